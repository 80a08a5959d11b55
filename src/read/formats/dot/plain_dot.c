/* The fast path for DOT. It reads whole statements such as
 *
 *     a [height=0.5, pos="27,18", width=0.75];     a -- "b c" [pos="27,18 30,20 40,25 54,36"];     a -> b;
 *
 * Any with a comment, a port, a chain of edges, HTML or an attribute that needs more thought is left to the
 * parser. As drawn, so is any with attributes. */
#include "base/threads.h"
#include "read/formats/batch.h"
#include "read/formats/dot/dot_graph.h"
#include "read/formats/unread.h"

/* The marks of an edge are EDGE_STYLE, EDGE_POS and this. */
enum { MARK_BENT = 4 };

/* Those of a node. Its quantities X and Y are those of its "pos". */
enum { MARK_STYLE = 1, MARK_SHAPE = 2, MARK_BOX = 4 };

/* ---- Scanning ---- */

/* Any escapes are left in the text. */
static inline const char *scan_id(const char *at, bool *has_escapes, slice *text) {
  if (*at != '"') {
    int kind;
    const char *end = past_bare_token(at, &kind);
    *text = slice_between(at, end);
    return kind == ID && keyword_or_id(*text) == ID ? skip_space(end) : NULL;
  }
  const char *end = at + 1 + strcspn(at + 1, "\"\\");
  while (*end == '\\' && end[1]) {
    *has_escapes = true;
    end += 2 + strcspn(end + 2, "\"\\");
  }
  *text = slice_between(at + 1, end);
  return *end == '"' && text->size <= LONGEST_ID ? skip_space(end + 1) : NULL;
}

static inline const char *scan_node_id(const reader *r, const char *at, plain_id *id) {
  bool has_escapes = false;
  slice text;
  at = scan_id(at, &has_escapes, &text);
  if (!at || has_escapes) return NULL;
  *id = id_between(r, text.at, text.at + text.size);
  return at;
}

static inline const char *scan_point(const char *at, const char *end, point *found) {
  at = lg_scan_real(at, end, &found->x);
  return at && at < end && *at == ',' ? lg_scan_real(at + 1, end, &found->y) : NULL;
}

/* Points with one blank between them, after any tips of arrows. */
static bool take_spline(slice text, uint8_t *marks) {
  enum { MOST_POINTS = 64 };
  point points[MOST_POINTS];
  size_t count = 0;
  const char *end = text.at + text.size;
  for (const char *at = text.at; at <= end; at++) {
    const bool is_tip = count == 0 && end - at > 2 && (*at == 'e' || *at == 's') && at[1] == ',';
    if (count == MOST_POINTS) return false;
    at = scan_point(is_tip ? at + 2 : at, end, &points[count]);
    if (!at || (at < end && *at != ' ')) return false;
    count += !is_tip;
  }
  if (count == 0 || *marks & EDGE_POS) return false;
  const chord line = lg_chord_of(points[0], points[count - 1], true);
  *marks |= EDGE_POS;
  for (size_t i = 1; i < count; i++) *marks |= is_off_chord(line, points[i]) ? MARK_BENT : 0;
  return true;
}

static bool take_edge_attribute(const reader *r, slice name, slice text, uint8_t *marks) {
  if (spells(name, "pos")) return take_spline(text, marks);
  if (spells(name, "key") || spells(name, "lhead") || spells(name, "ltail")) return false;
  if (!spells(name, "style")) return !lg_would_notice(r, ON_EDGE | ON_ROUTE, name, text);
  *marks |= EDGE_STYLE;
  return !lg_is_invisible(text);
}

static bool take_node_attribute(const reader *r, slice name, slice text, plain_node *node) {
  if (spells(name, "pos")) {
    point at;
    if (scan_point(text.at, text.at + text.size, &at) != text.at + text.size) return false;
    *give_quantity(node, X) = at.x;
    *give_quantity(node, Y) = at.y;
    return true;
  }
  if (spells(name, "width")) return take_plain_quantity(r, node, WIDTH, text);
  if (spells(name, "height")) return take_plain_quantity(r, node, HEIGHT, text);
  if (spells(name, "style")) {
    node->marks |= MARK_STYLE;
    return !lg_is_invisible(text);
  }
  if (spells(name, "shape")) {
    const bool is_first = !(node->marks & MARK_SHAPE);
    node->marks |= MARK_SHAPE | (text.size && !is_round_shape(text) ? MARK_BOX : 0);
    return is_first;
  }
  return !spells(name, "x") && !spells(name, "y") && !spells(name, "z") &&
         !lg_would_notice(r, ON_NODE, name, text);
}

/* After the '['. Only a label or a tooltip may have escapes, since nothing reads those. */
static const char *scan_attributes(const reader *r, const char *at, plain_element *found) {
  for (at = skip_space(at); *at != ']'; at = skip_space(at + (*at == ',' || *at == ';'))) {
    slice name, text;
    bool has_escapes = false;
    at = scan_id(at, &has_escapes, &name);
    if (!at || has_escapes || *at != '=') return NULL;
    at = scan_id(skip_space(at + 1), &has_escapes, &text);
    if (!at) return NULL;
    if (spells(name, "label") || spells(name, "tooltip")) continue;
    if (has_escapes) return NULL;
    const bool is_plain = found->is_edge ? take_edge_attribute(r, name, text, &found->edge_marks)
                                         : take_node_attribute(r, name, text, &found->node);
    if (!is_plain) return NULL;
  }
  return found->is_edge || has_plain_position(&found->node) ? skip_space(at + 1) : NULL;
}

static const char *scan_statement(const reader *r, const void *how, const char *at, plain_element *found) {
  const plain_scope *scope = how;
  start_plain_node(found);
  at = scan_node_id(r, skip_space(at), &found->ids[0]);
  if (at && at[0] == '-' && at[1] == (scope->graph->is_directed ? '>' : '-')) {
    start_plain_edge(found);
    at = scan_node_id(r, skip_space(at + 2), &found->ids[1]);
  }
  char *const *settings = r->input->settings;
  const bool may_have_attributes = !is_as_drawn(r) && !settings[SET_X_COLUMN] && !settings[SET_Y_COLUMN];
  if (at && *at == '[' && may_have_attributes) at = scan_attributes(r, at + 1, found);
  return at && *at == ';' ? at + 1 : NULL;
}

static const char *guess_start(const char *at, const char *end) {
  const char *semicolon = memchr(at, ';', (size_t)(end - at));
  return semicolon ? semicolon + 1 : NULL;
}

/* ---- Storing ---- */

typedef struct {
  const plain_scope *scope;
  const plain_batch *batch;
  size_t owners;     /* tasks among which the nodes are divided; a power of two */
  size_t name_count; /* the graph's node_count is still that from before the batch */
} dot_storing;

static void store_edges(const dot_storing *s, const plain_run *run) {
  const dot_graph *g = s->scope->graph;
  for (size_t i = 0; i < run->edge_count; i++) {
    const uint8_t marks = run->edge_marks[i];
    edge_values values = *s->scope->edge;
    values.declared = marks & (EDGE_STYLE | EDGE_POS);
    values.key = 0;
    if (marks & EDGE_STYLE) values.is_invisible = false;
    if (marks & EDGE_POS) values.is_bent = marks & MARK_BENT;
    g->edges[g->edge_count + run->first_edge + i] =
        (dot_edge){run->ends[2 * i], run->ends[2 * i + 1], values};
  }
}

static void overlay_plain_node(node_values *to, const plain_node *node) {
  if (!node->given) return;
  node_values given = {.pos = {node->of[X], node->of[Y]},
                       .declared = 1U << NODE_POS,
                       .pos_given = (uint8_t)(quantity_bit(X) | quantity_bit(Y)),
                       .is_box = node->marks & MARK_BOX};
  for (quantity q = WIDTH; q <= HEIGHT; q++) {
    if (!(node->given & quantity_bit(q))) continue;
    given.of[q] = node->of[q];
    given.given |= (uint8_t)quantity_bit(q);
  }
  given.declared |= given.given;
  if (node->marks & MARK_STYLE) given.declared |= 1U << NODE_STYLE;
  if (node->marks & MARK_SHAPE) given.declared |= 1U << NODE_SHAPE;
  lg_overlay_node_values(to, &given);
}

/* A node may be stated twice, so one task does all that concerns it, in order. */
static void store_nodes(const dot_storing *s, size_t owner) {
  enum { BLOCK = 256 }; /* of nodes that have one owner */
  const dot_graph *g = s->scope->graph;
  for (size_t block = g->node_count / BLOCK; block * BLOCK < s->name_count; block++) {
    if ((block & (s->owners - 1)) != owner) continue;
    for (size_t node = MAX(block * BLOCK, g->node_count); node < MIN((block + 1) * BLOCK, s->name_count);
         node++)
      g->nodes[node] = *s->scope->node;
  }
  for (const plain_run *run = s->batch->runs; run < s->batch->runs + s->batch->run_count; run++)
    for (const plain_node *node = run->nodes; node < run->nodes + run->node_count; node++)
      if ((node->name / BLOCK & (s->owners - 1)) == owner) overlay_plain_node(&g->nodes[node->name], node);
}

static bool store_part(void *data, size_t task, int thread) {
  (void)thread;
  const dot_storing *s = data;
  if (task < s->owners)
    store_nodes(s, task);
  else
    store_edges(s, &s->batch->runs[task - s->owners]);
  return true;
}

static legible_status list_mentions(name_list *mentions, const plain_run *run) {
  for (size_t i = 0; i < run->node_count; i++) TRY(push_name(mentions, run->nodes[i].name));
  for (size_t i = 0; i < 2 * run->edge_count; i++) TRY(push_name(mentions, run->ends[i]));
  return LEGIBLE_OK;
}

static legible_status store_statements(const void *how, const plain_batch *batch) {
  const plain_scope *scope = how;
  dot_graph *g = scope->graph;
  dot_storing s = {scope, batch, 1, g->reader->input->names.count};
  while (2 * s.owners <= (size_t)batch->threads) s.owners *= 2;
  RESERVE(g->nodes, g->node_capacity, s.name_count);
  TRY(lg_make_room_for_dot_edges(g, batch->edge_count));
  spread_tasks(batch->threads, s.owners + batch->run_count, store_part, &s);
  g->node_count = s.name_count;
  g->edge_count += batch->edge_count;
  for (size_t i = 0; scope->mentions && i < batch->run_count; i++)
    TRY(list_mentions(scope->mentions, &batch->runs[i]));
  return LEGIBLE_OK;
}

legible_status lg_take_plain_statements(const plain_scope *scope, const char **at) {
  static const plain_syntax syntax = {guess_start, scan_statement, store_statements};
  return lg_take_plain_elements(scope->graph->reader, at, &syntax, scope);
}
