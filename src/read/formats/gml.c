/* GML: nested lists of keys and values. A node's x and y are its centre. */
#include <stdlib.h>

#include "read/formats/formats.h"
#include "read/formats/unread.h"
#include "read/text/entities.h"

typedef enum {
  IN_FILE,
  IN_GRAPH,
  IN_NODE,
  IN_SHAPE,
  IN_EDGE,
  IN_EDGE_SHAPE,
  IN_POINT,
  IN_ANCHOR,
  IN_OTHER
} context;

enum { ID, LABEL, GROUP, SOURCE, TARGET, TEXTS };

typedef struct {
  slice texts[TEXTS];
  attribute_set plain;
  quantities drawn; /* from its "graphics", which outrank the node's own attributes */
  int position_parts, points;
  bool is_group, is_round, is_rough;
  point at; /* of the open "point" */
  sketched_route route;
  bool is_curved; /* through its bends, when it is painted */
} element;

typedef struct {
  reader *reader;
  const char *at;
  bool has_graph;
  element element;
  buffer texts[TEXTS], key, label;
} gml;

static legible_status skip_blanks(gml *g) {
  for (;;) {
    g->at = skip_space(g->at);
    const char *end = *g->at == '#' ? g->at + strcspn(g->at, "\n") : g->at;
    if (!*end && g->reader->file.more)
      TRY(lg_slide(&g->reader->file, &g->at));
    else if (end > g->at)
      g->at = end;
    else
      return LEGIBLE_OK;
  }
}

static legible_status peek_until(gml *g, const char *stops, slice *text) {
  for (;;) {
    *text = (slice){g->at, strcspn(g->at, stops)};
    if (g->at[text->size] || !g->reader->file.more) return LEGIBLE_OK;
    TRY(lg_slide(&g->reader->file, &g->at));
  }
}

/* With `may_have_blanks`, the token is the rest of the line, unless that has quotes or brackets. */
static legible_status take_token(gml *g, bool may_have_blanks, slice *token) {
  if (may_have_blanks) TRY(peek_until(g, "\n[]\"", token));
  if (!may_have_blanks || g->at[token->size] != '\n') TRY(peek_until(g, " \t\n\f[]\"", token));
  g->at += token->size;
  *token = trimmed(*token);
  return LEGIBLE_OK;
}

/* GML has no escapes, but OGDF writes \" for a quote. One that ends a line is the end of a path. */
static const char *closing_quote(const char *at) {
  for (;;) {
    at = strchr(at + 1, '"');
    if (!at || at[-1] != '\\') return at;
    const char next = at[1 + strspn(at + 1, " \t")];
    if (!next || next == '\n' || next == ']') return at;
  }
}

static legible_status take_string(gml *g, slice *string) {
  const char *end = closing_quote(g->at);
  /* What follows a quote decides whether it closes, so that must be in the window too. */
  while ((!end || !end[1 + strspn(end + 1, " \t")]) && g->reader->file.more) {
    TRY(lg_slide(&g->reader->file, &g->at));
    end = closing_quote(g->at);
  }
  if (!end) return REFUSE(g->reader, "a string starts here and never ends: is the file cut short?");
  *string = slice_between(g->at + 1, end);
  g->at = end + 1;
  return LEGIBLE_OK;
}

static legible_status keep_text(gml *g, int which, slice value) {
  g->element.texts[which] = value;
  return keep_in(&g->texts[which], &g->element.texts[which]);
}

static void take_attribute(gml *g, slice key, slice value) {
  element *e = &g->element;
  const meaning what = lg_meaning_of(g->reader, key);
  double number;
  if (what.quantity != POSITION || !lg_parse_real(value, &number))
    lg_take_attribute(g->reader, &e->plain, what, key, value);
  else if (e->position_parts <= Z) /* NetworkX writes a list as one key, repeated */
    set_quantity(&e->plain.by[what.spelling], (quantity)e->position_parts++, number);
}

/* yEd's anchors are ports, as fractions of half the node's size. */
static void take_route_value(element *e, context where, slice key, slice value) {
  point *ports = e->route.ports;
  double *const numbers[] = {&e->at.x, &e->at.y, &ports[0].x, &ports[0].y, &ports[1].x, &ports[1].y};
  const int which = where == IN_EDGE_SHAPE ? 0 : rank_among(key, "x|y|xsource|ysource|xtarget|ytarget");
  if (which && !lg_parse_real(value, numbers[which - 1])) e->route.kind = BROKEN_PATH;
  e->route.ports_are_scaled |= which > 2;
  if (where != IN_EDGE_SHAPE || !is_one_of(key, "type")) return;
  e->is_curved = is_one_of(value, "spline|bezier|quadcurve");
  if (is_one_of(value, "arc")) e->route.kind = PAINTED_PATH;
}

static void notice(const gml *g, context where, slice key, slice value) {
  if (where >= IN_NODE && where <= IN_EDGE_SHAPE)
    lg_notice(g->reader, where < IN_EDGE ? ON_NODE : ON_EDGE | ON_ROUTE, key, value);
}

static bool is_from(const gml *g, const char *writer) {
  return begins_with(g->reader->writer, writer);
}

static legible_status take_value(gml *g, context where, slice key, slice value) {
  element *e = &g->element;
  if (where == IN_EDGE && is_one_of(key, "source|target"))
    return keep_text(g, is_one_of(key, "source") ? SOURCE : TARGET, value);
  if (where >= IN_EDGE_SHAPE && where <= IN_ANCHOR && is_as_drawn(g->reader))
    take_route_value(e, where, key, value);
  if ((where == IN_SHAPE && is_one_of(key, "type")) || (where == IN_NODE && is_one_of(key, "shape"))) {
    e->is_round = is_round_shape(value);
    e->is_rough = is_rough_shape(value);
  }
  const int shape_key = where == IN_SHAPE ? rank_among(key, "x|y|z|w|h") : 0;
  if (shape_key) lg_take_quantity(g->reader, &e->drawn, (quantity)(shape_key - 1), value);
  if (where <= IN_GRAPH && is_one_of(key, "creator")) lg_keep_example(g->reader->writer, value);
  declare_undirected(g->reader, where == IN_GRAPH && is_one_of(key, "directed") && spells(value, "0"));
  if (where == IN_EDGE && is_as_drawn(g->reader) && is_one_of(key, "label") && is_from(g, "yfiles"))
    g->reader->labels.unplaced += !lg_is_blank(value);
  notice(g, where, key, value);
  if (where != IN_NODE) return LEGIBLE_OK;

  if (is_one_of(key, "gid")) return keep_text(g, GROUP, value);
  if (is_one_of(key, "id")) return keep_text(g, ID, value);
  if (is_one_of(key, "label") || (is_one_of(key, "name") && !e->texts[LABEL].at))
    return keep_text(g, LABEL, value);
  if (is_one_of(key, "isgroup"))
    e->is_group = !is_one_of(value, "0");
  else
    take_attribute(g, key, value);
  return LEGIBLE_OK;
}

static context context_within(context where, slice key) {
  switch (where) {
    case IN_FILE:
      return is_one_of(key, "graph") ? IN_GRAPH : IN_OTHER;
    case IN_GRAPH:
      if (is_one_of(key, "node")) return IN_NODE;
      return is_one_of(key, "edge") ? IN_EDGE : IN_OTHER;
    case IN_NODE:
    case IN_SHAPE:
      return is_one_of(key, "graphics|center|pos|position") ? IN_SHAPE : IN_OTHER;
    case IN_EDGE:
    case IN_EDGE_SHAPE:
      if (is_one_of(key, "edgeanchor")) return IN_ANCHOR;
      if (where == IN_EDGE_SHAPE && is_one_of(key, "point")) return IN_POINT;
      return is_one_of(key, "graphics|line") ? IN_EDGE_SHAPE : IN_OTHER;
    default:
      return IN_OTHER;
  }
}

static legible_status add_node(gml *g) {
  element *e = &g->element;
  if (!e->texts[ID].at) return REFUSE(g->reader, "a node has no id");
  if (e->is_group) TRY(lg_mark_container(g->reader, e->texts[ID]));
  const bool is_drawn =
      (has_quantity(&e->drawn, X) || e->drawn.fault[0]) && !is_placed(&e->plain.by[CHOSEN_NAME]);
  quantities f = is_drawn ? e->drawn : lg_best_quantities(g->reader, &e->plain, NULL);
  const bool is_gephis = is_from(g, "gephi"); /* whose w and h are the radius of a circle */
  for (quantity q = WIDTH; q <= HEIGHT; q++)
    if (has_quantity(&e->drawn, q)) set_quantity(&f, q, (is_gephis ? 2 : 1) * e->drawn.of[q]);
  f.is_round = e->is_round || is_gephis;
  f.is_rough = e->is_rough;
  /* Diagram editors give their nodes a width, and use a screen's axes. Gephi does only the first. */
  g->reader->input->y_points_down |= has_quantity(&e->drawn, WIDTH) && !is_gephis;
  TRY(lg_decode_entities(&e->texts[LABEL], &g->label));
  TRY(lg_add_node(g->reader, e->texts[ID], e->texts[LABEL], &f));
  if (is_as_drawn(g->reader))
    TRY(lg_add_inscription(&g->reader->labels, last_record(g->reader)->id, e->texts[LABEL]));
  if (!e->texts[GROUP].at) return LEGIBLE_OK;
  uint32_t group;
  TRY(lg_intern_id(g->reader, e->texts[GROUP], &group));
  return lg_add_member(g->reader, last_record(g->reader)->id, group);
}

/* A "Line" is the whole path. yEd's runs between the centres, for which its anchors then stand.
 * Cytoscape's has only the bends, and in either order. */
static legible_status add_route(gml *g, element *e) {
  reader *r = g->reader;
  sketch *s = &r->sketch;
  if (is_from(g, "cytoscape") && e->route.kind == WHOLE_PATH) {
    e->route =
        (sketched_route){e->is_curved && e->points ? PAINTED_PATH : BENDS_ONLY, .may_be_backwards = true};
    return lg_end_route_of(s, edges_so_far(r), e->route);
  }
  if (e->is_curved && e->points > 2) e->route.kind = PAINTED_PATH;
  if (e->route.kind == WHOLE_PATH && (e->route.ports_are_scaled || e->points == 1))
    e->route.kind = BENDS_ONLY;
  if (e->route.kind == BENDS_ONLY && e->points > 1) { /* without the first and last points */
    s->open++;
    s->step_count--;
  }
  return lg_end_route_of(s, edges_so_far(r), e->route);
}

static legible_status read_list(gml *g, context where, int depth);

static legible_status read_inner_list(gml *g, context outer, slice key, int depth) {
  const context where = context_within(outer, key);
  if (depth == DEEPEST_NESTING) return REFUSE(g->reader, "the nesting is over the limit of %d", depth);
  if (where == IN_GRAPH) {
    if (g->has_graph) return REFUSE(g->reader, "a second graph starts here: give one layout a file");
    g->has_graph = true;
  }
  if (where == IN_OTHER) notice(g, outer, key, slice_of(ANY_VALUE));
  if (where == IN_NODE || where == IN_EDGE) g->element = (element){0};
  g->element.points += where == IN_POINT && g->element.points < 3;
  if (where == IN_POINT) g->element.at = (point){0, 0};

  g->at++;
  TRY(read_list(g, where, depth + 1));
  g->reader->file.at = g->at++;
  if (where == IN_NODE) return add_node(g);
  if (where == IN_POINT && is_as_drawn(g->reader))
    return lg_add_step(&g->reader->sketch, STEP_TO, g->element.at);
  if (where != IN_EDGE) return LEGIBLE_OK;
  if (is_as_drawn(g->reader))
    TRY(add_route(g, &g->element));
  else
    g->reader->bent_edges += g->element.points > (is_from(g, "cytoscape") ? 0 : 2);
  return lg_add_edge(g->reader, g->element.texts[SOURCE], g->element.texts[TARGET]);
}

static legible_status read_list(gml *g, context where, int depth) {
  for (;;) {
    slice key, value;
    TRY(skip_blanks(g));
    if (*g->at == (depth ? ']' : '\0')) return LEGIBLE_OK;
    g->reader->file.at = g->at;
    if (!*g->at) return REFUSE(g->reader, "a closing bracket is missing: is the file cut short?");
    TRY(take_token(g, false, &key));
    if (!key.size || !(is_letter(*key.at) || *key.at == '_' || is_beyond_ascii(*key.at)))
      return REFUSE(g->reader, "a key should stand before \"%.*s\"", (int)MIN(strcspn(key.at, "\n"), 20),
                    key.at);
    TRY(keep_in(&g->key, &key));
    TRY(skip_blanks(g));
    if (*g->at == '[') {
      TRY(read_inner_list(g, where, key, depth));
      continue;
    }
    /* Gephi puts no quotes around an id. */
    TRY(take_token(g, is_from(g, "gephi") && is_one_of(key, "id|source|target"), &value));
    if (!value.size && *g->at != '"') return REFUSE(g->reader, "the key \"%.*s\" has no value", SHOWN(key));
    if (!value.size) TRY(take_string(g, &value));
    TRY(take_value(g, where, key, value));
  }
}

legible_status lg_read_gml(reader *r) {
  gml g = {.reader = r, .at = r->file.text};
  r->labels_name_nodes = true;
  const legible_status status = read_list(&g, IN_FILE, 0);
  for (int i = 0; i < TEXTS; i++) free(g.texts[i].bytes);
  free(g.key.bytes);
  free(g.label.bytes);
  return status != LEGIBLE_OK || g.has_graph ? status : REFUSE(r, "there is no \"graph\" list");
}
