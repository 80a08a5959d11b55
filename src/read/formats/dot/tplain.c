/* Graphviz's -Tplain and -Tplain-ext. Lengths are in inches, and become points, as DOT has them.
 *
 *     graph SCALE WIDTH HEIGHT
 *     node NAME X Y WIDTH HEIGHT LABEL STYLE SHAPE COLOUR FILL
 *     edge TAIL[:PORT] HEAD[:PORT] N X1 Y1 ... XN YN [LABEL X Y] STYLE COLOUR
 *     stop */
#include <stdlib.h>

#include "read/formats/dot/lexer.h"
#include "read/formats/formats.h"

typedef struct {
  reader *reader;
  const char *at;
  slice *fields; /* of one statement, as they are written */
  size_t count, capacity;
  buffer names[2];
} plain;

/* The indices of a statement's fields. */
enum { NODE_NAME = 1, NODE_X = 2, NODE_STYLE = 7, NODE_FIELDS = 11 };
enum { EDGE_TAIL = 1, EDGE_POINT_COUNT = 3, EDGE_POINTS = 4, LEAST_EDGE_FIELDS = 6 };

/* Where the field ends, or with `at_colon` its name. Quotes and HTML may hold blanks and line ends. */
static const char *past_field(const char *at, bool at_colon) {
  size_t depth = 0;
  for (bool quoted = false; *at; at++) {
    const bool is_separator = is_space(*at) || (at_colon && *at == ':');
    if (is_separator && !quoted && !depth) break;
    if (!depth && *at == '"') quoted = !quoted;
    if (!quoted && *at == '<') depth++;
    if (!quoted && *at == '>' && depth) depth--;
    if (quoted && *at == '\\' && at[1]) at++;
  }
  return at;
}

static legible_status next_statement(plain *p) {
  for (;;) {
    p->at = skip_space(p->at);
    p->reader->file.at = p->at;
    const char *at = p->at;
    for (p->count = 0; *at && *at != '\n'; at += strspn(at, " \t\f")) {
      RESERVE(p->fields, p->capacity, p->count + 1);
      p->fields[p->count] = slice_between(at, past_field(at, false));
      at += p->fields[p->count++].size;
    }
    if (*at || !p->reader->file.more) {
      p->at = at;
      return LEGIBLE_OK;
    }
    TRY(lg_slide(&p->reader->file, &p->at));
  }
}

static legible_status name_in(slice field, buffer *room, slice *name) {
  *name = slice_between(field.at, past_field(field.at, true));
  if (name->size < 2 || (*field.at != '"' && *field.at != '<')) return LEGIBLE_OK;
  const slice inside = {name->at + 1, name->size - 2};
  room->size = 0;
  TRY(*field.at == '"' ? lg_append_unescaped(room, inside) : append(room, inside.at, inside.size));
  *name = contents_of(room);
  return LEGIBLE_OK;
}

/* A style may be several fields, and so may the colours after it: 0.65 0.2 1 is one, in HSV. */
static bool is_style(slice field) {
  return is_one_of(next_token(&field, ",("),
                   "solid|dashed|dotted|bold|tapered|invis|invisible|filled|rounded|diagonals|striped|wedged|"
                   "radial|setlinewidth");
}

/* Moves `*field` past the style that starts there, and says whether it is invisible. */
static bool pass_style(const plain *p, size_t *field, size_t fields_after) {
  bool is_invisible = false;
  for (bool more = true; more && *field + fields_after < p->count;) {
    const slice part = p->fields[(*field)++];
    is_invisible |= lg_is_invisible(part);
    more = *field < p->count &&
           (part.at[part.size - 1] == ',' || *p->fields[*field].at == ',' || is_style(p->fields[*field]));
  }
  return is_invisible;
}

static legible_status read_node(plain *p) {
  static const quantity order[] = {X, Y, WIDTH, HEIGHT};
  if (p->count < NODE_FIELDS) return REFUSE(p->reader, "a node needs ten fields: is the file cut short?");
  size_t shape = NODE_STYLE;
  const bool is_invisible = pass_style(p, &shape, 3);
  quantities f = {.is_round = is_round_shape(p->fields[shape]), .is_rough = is_rough_shape(p->fields[shape])};
  slice name;
  for (size_t i = 0; i < LENGTH(order); i++) {
    lg_take_quantity(p->reader, &f, order[i], p->fields[NODE_X + i]);
    f.of[order[i]] *= POINTS_PER_INCH;
  }
  TRY(name_in(p->fields[NODE_NAME], &p->names[0], &name));
  TRY(lg_add_node(p->reader, name, (slice){0}, &f));
  last_record(p->reader)->flags = is_invisible ? IS_HIDDEN : 0;
  return LEGIBLE_OK;
}

static legible_status add_route(reader *r, slice points) {
  sketch *s = &r->sketch;
  sketched_route route = {WHOLE_PATH};
  TRY(lg_sketch_points(s, points, &route.kind));
  for (size_t i = s->open; i < s->step_count; i++)
    s->steps[i].at = (point){s->steps[i].at.x * POINTS_PER_INCH, s->steps[i].at.y * POINTS_PER_INCH};
  const size_t count = s->step_count - s->open;
  if (count % 3 == 1) lg_make_spline(s, s->open, s->step_count);
  if (count % 3 != 1 && count > 4)
    route.kind = BROKEN_PATH; /* several splines, which this format runs together */
  return lg_end_route_of(s, edges_so_far(r), route);
}

static legible_status read_edge(plain *p) {
  uint64_t points;
  slice ends[2];
  if (p->count < LEAST_EDGE_FIELDS || !lg_parse_count(p->fields[EDGE_POINT_COUNT], &points) ||
      points > (p->count - LEAST_EDGE_FIELDS) / 2)
    return REFUSE(p->reader,
                  "an edge needs two ends, its points, a style and a colour: is the file cut short?");
  size_t style = EDGE_POINTS + 2 * points;
  const bool has_label =
      style + 5 <= p->count && is_number(p->fields[style + 1]) && !is_number(p->fields[style + 3]);
  if (has_label) style += 3; /* its text, x and y */
  if (pass_style(p, &style, 1)) {
    p->reader->hidden_edges++;
    return LEGIBLE_OK;
  }
  for (int end = 0; end < 2; end++) TRY(name_in(p->fields[EDGE_TAIL + end], &p->names[end], &ends[end]));
  const slice path = slice_between(p->fields[EDGE_POINTS].at, p->fields[EDGE_POINTS + 2 * points].at);
  if (is_as_drawn(p->reader))
    TRY(add_route(p->reader, path));
  else
    p->reader->bent_edges += !same_text(ends[0], ends[1]) && lg_path_is_bent(path, true);
  return lg_add_edge(p->reader, ends[0], ends[1]);
}

/* Of an edge that has no spline, only the end of the line is written: any label, a style and a colour. */
static bool is_nameless_edge(const plain *p) {
  size_t colour = p->count - (p->count > 0);
  while (colour > 1 && is_number(p->fields[colour]) && is_number(p->fields[colour - 1])) colour--;
  return colour > 0 && is_style(p->fields[colour - 1]);
}

static legible_status read_statements(plain *p) {
  TRY(next_statement(p));
  if (!p->count || !spells(p->fields[0], "graph"))
    return REFUSE(p->reader, "the first word should be \"graph\"");
  size_t nameless = 0;
  for (;;) {
    TRY(next_statement(p));
    enum { UNKNOWN, A_NODE, AN_EDGE, STOP };
    const int kind = p->count ? rank_among(p->fields[0], "node|edge|stop") : UNKNOWN;
    if (kind == UNKNOWN && is_nameless_edge(p)) {
      nameless++;
      continue;
    }
    if (kind == UNKNOWN)
      return REFUSE(p->reader, "\"node\", \"edge\" or \"stop\" should come here: is the file cut short?");
    if (kind == STOP) break;
    TRY(kind == A_NODE ? read_node(p) : read_edge(p));
  }
  if (nameless)
    DOUBT(p->reader, "%zu edge%s left out, as Graphviz drew no line and wrote no ends", COUNTED(nameless));
  TRY(next_statement(p));
  return p->count ? REFUSE(p->reader, "a second graph starts here: give one layout a file") : LEGIBLE_OK;
}

legible_status lg_read_plain(reader *r) {
  plain p = {r, r->file.text};
  r->route_slack = POINTS_PER_INCH / 3.0; /* for arrows, whose tips this format leaves out */
  const legible_status status = read_statements(&p);
  free(p.fields);
  free(p.names[0].bytes);
  free(p.names[1].bytes);
  return status;
}
