/* Graphviz's DOT, by recursive descent:
 *
 *     graph      [strict] (graph | digraph) [ID] body
 *     body       { (statement [;])* }
 *     statement  (graph | node | edge) list+  |  ID = ID  |  side ((-- | ->) side)* list*
 *     side       [subgraph [ID]] body  |  node (, node)*
 *     node       ID [: ID [: ID]]
 *     list       [ (ID = ID [, | ;])* ]
 *
 * A node or an edge takes the defaults of the scope in which it is first mentioned. */
#include <stdlib.h>

#include "read/formats/dot/dot_graph.h"
#include "read/formats/formats.h"
#include "read/formats/unread.h"

/* What sides such as {a b} -- {c d} may expand to: this much, and so much more for each byte read. */
enum { FREE_EXPANSION = 1 << 23, EXPANSION_PER_BYTE = 4 };

typedef struct {
  node_values node;
  edge_values edge;
} defaults;

/* A run of `mentions`. A subgraph that is opened again has several, chained from the last. */
typedef struct {
  size_t begin, end;
  uint32_t earlier; /* or NONE */
} mention_run;

/* One with a name, which a later statement in the same scope may open again. */
typedef struct {
  defaults own;
  uint32_t last_run;
  uint64_t serial;
  uint32_t kept; /* as in a scope */
} subgraph;

typedef struct {
  defaults in_force, own;
  uint64_t serial;
  int depth;
  uint32_t kept; /* its index among the graph's subgraphs, which are kept only as drawn; or 0 */
} scope;

typedef struct {
  mention_run nodes;
  uint32_t subgraph; /* that has a name, or NONE */
  bool is_body;
} side;

typedef struct {
  dot_lexer lexer;
  dot_graph graph;
  buffer id; /* kept while the next token is looked at */

  name_list mentions; /* the nodes of the statement, and of every subgraph with a name */
  size_t pinned;      /* so many of those are for good */
  side *sides;        /* of the statements that are open */
  size_t side_count, side_capacity;

  names subgraph_names; /* each after its scope's serial */
  subgraph *subgraphs;
  mention_run *runs;
  size_t subgraph_capacity, run_count, run_capacity;
  uint64_t serials, expansion;

  name_list tails, heads;
  uint8_t *is_listed; /* each node, while those are made */
  size_t listed_capacity;
} dot;

static legible_status advance(dot *d) {
  return lg_next_token(&d->lexer);
}

static legible_status expect(dot *d, int kind) {
  return d->lexer.kind == kind ? advance(d) : lg_refuse_token(&d->lexer);
}

static legible_status take_id(dot *d, slice *id) {
  *id = d->lexer.text;
  TRY(keep_in(&d->id, id));
  return expect(d, ID);
}

/* ---- Attributes ---- */

/* At the '=' after a name. */
static legible_status parse_value(dot *d, const scope *here, int owner, slice name, defaults *to,
                                  int *stray_numbers) {
  TRY(expect(d, '='));
  const slice text = d->lexer.text;
  if (d->lexer.kind != ID) return lg_refuse_token(&d->lexer);
  if (owner == NODE) TRY(lg_set_node_value(&d->graph, &to->node, name, text, stray_numbers));
  if (owner == EDGE) TRY(lg_set_edge_value(&d->graph, &to->edge, name, text));
  if (is_as_drawn(d->graph.reader) || wants_lengths(d->graph.reader->input)) {
    uint32_t *attributes = &d->graph.subgraphs[here->kept].attributes;
    if (owner == NODE) attributes = &to->node.attributes;
    if (owner == EDGE) attributes = &to->edge.attributes;
    TRY(lg_keep_attribute(&d->graph, attributes, owner, name, text));
  }
  if (owner == GRAPH) lg_notice(d->graph.reader, ON_GRAPH, name, text);
  d->graph.is_laid_out |= owner == GRAPH && spells(name, "bb");
  if (owner == GRAPH && spells(name, "charset"))
    d->graph.reader->declares_charset =
        is_one_of(text, "latin1|latin-1|l1|iso-8859-1|iso_8859-1|iso8859-1|iso-ir-100");
  return advance(d);
}

static legible_status parse_lists(dot *d, const scope *here, int owner, defaults *to) {
  int stray_numbers = 0;
  while (d->lexer.kind == '[') {
    TRY(advance(d));
    while (d->lexer.kind != ']') {
      slice name;
      TRY(take_id(d, &name));
      TRY(parse_value(d, here, owner, name, to, &stray_numbers));
      if (d->lexer.kind == ',' || d->lexer.kind == ';') TRY(advance(d));
    }
    TRY(advance(d));
  }
  return LEGIBLE_OK;
}

static legible_status overlay(dot *d, defaults *to, const defaults *from) {
  TRY(lg_overlay_node(&d->graph, &to->node, &from->node));
  return lg_overlay_edge(&d->graph, &to->edge, &from->edge);
}

static legible_status parse_defaults(dot *d, scope *here) {
  const int owner = d->lexer.kind;
  defaults given = {0};
  TRY(advance(d));
  if (d->lexer.kind == ID) { /* the name of a macro, which Graphviz allows and ignores */
    TRY(advance(d));
    TRY(expect(d, '='));
  }
  if (d->lexer.kind != '[') return lg_refuse_token(&d->lexer);
  TRY(parse_lists(d, here, owner, &given));
  TRY(overlay(d, &here->in_force, &given));
  return overlay(d, &here->own, &given);
}

/* ---- Sides ---- */

static legible_status mention(dot *d, const scope *here, slice name) {
  dot_graph *g = &d->graph;
  uint32_t node;
  TRY(lg_intern_id(g->reader, name, &node));
  if (node == g->node_count) {
    RESERVE(g->nodes, g->node_capacity, g->node_count + 1);
    g->nodes[g->node_count++] = here->in_force.node;
  }
  if (here->kept) TRY(push_names(&g->members, node, here->kept));
  return push_name(&d->mentions, node);
}

/* After the first node's name. */
static legible_status parse_nodes(dot *d, const scope *here, slice name) {
  for (;;) {
    TRY(mention(d, here, name));
    for (int part = 0; part < 2 && d->lexer.kind == ':'; part++) { /* a port, and a point of the compass */
      TRY(advance(d));
      TRY(expect(d, ID));
    }
    if (d->lexer.kind != ',') return LEGIBLE_OK;
    TRY(advance(d));
    TRY(take_id(d, &name));
  }
}

static legible_status find_subgraph(dot *d, const scope *parent, uint32_t *found) {
  const size_t known = d->subgraph_names.count;
  TRY(join_in(&d->id, DECIMAL(parent->serial), " ", d->lexer.text));
  TRY(lg_intern(&d->subgraph_names, contents_of(&d->id), found));
  RESERVE(d->subgraphs, d->subgraph_capacity, known + 1);
  if (*found == known) {
    d->serials++;
    d->subgraphs[known] = (subgraph){.last_run = NONE, .serial = d->serials};
    if (is_as_drawn(d->graph.reader))
      TRY(lg_add_subgraph(&d->graph, parent->kept, d->lexer.text, &d->subgraphs[known].kept));
  }
  return advance(d);
}

static legible_status parse_body(dot *d, scope *here);

static legible_status parse_subgraph(dot *d, const scope *parent, uint32_t *named) {
  if (d->lexer.kind == SUBGRAPH) {
    TRY(advance(d));
    if (d->lexer.kind == ID) TRY(find_subgraph(d, parent, named));
  }
  d->serials++;
  scope inner = {parent->in_force, .serial = d->serials, .depth = parent->depth + 1};
  const size_t begin = d->mentions.count;
  if (*named == NONE && is_as_drawn(d->graph.reader))
    TRY(lg_add_subgraph(&d->graph, parent->kept, (slice){0}, &inner.kept));
  if (*named == NONE) return parse_body(d, &inner);

  inner.own = d->subgraphs[*named].own;
  inner.serial = d->subgraphs[*named].serial;
  inner.kept = d->subgraphs[*named].kept;
  TRY(overlay(d, &inner.in_force, &inner.own));
  TRY(parse_body(d, &inner));
  RESERVE(d->runs, d->run_capacity, d->run_count + 1);
  d->pinned = d->mentions.count;
  d->runs[d->run_count] = (mention_run){begin, d->mentions.count, d->subgraphs[*named].last_run};
  d->subgraphs[*named] = (subgraph){inner.own, (uint32_t)d->run_count, inner.serial, inner.kept};
  d->run_count++;
  return LEGIBLE_OK;
}

/* `first` is the name of its first node, if that has been taken. */
static legible_status parse_side(dot *d, const scope *here, slice first) {
  side found = {.nodes = {.begin = d->mentions.count, .earlier = NONE},
                .subgraph = NONE,
                .is_body = !first.at && d->lexer.kind != ID};
  if (!first.at && !found.is_body) TRY(take_id(d, &first));
  TRY(found.is_body ? parse_subgraph(d, here, &found.subgraph) : parse_nodes(d, here, first));
  found.nodes.end = d->mentions.count;
  RESERVE(d->sides, d->side_capacity, d->side_count + 1);
  d->sides[d->side_count++] = found;
  return LEGIBLE_OK;
}

/* ---- Edges ---- */

static char arrow_of(const dot *d) {
  return d->graph.is_directed ? '>' : '-';
}

static legible_status charge_expansion(dot *d, uint64_t expansion) {
  reader *r = d->graph.reader;
  const uint64_t limit = FREE_EXPANSION + EXPANSION_PER_BYTE * offset_of(&r->file, d->lexer.at);
  d->expansion += expansion;
  if (d->expansion <= limit) return LEGIBLE_OK;
  return REFUSE(r,
                "sets of nodes, as in {a b} -- {c d}, expand over the limit of %llu edges for a file of this "
                "size: write the edges out",
                (unsigned long long)limit);
}

/* A subgraph has each of its nodes once, and a list as often as it names it. */
static legible_status list_nodes(dot *d, const side *s, name_list *to) {
  const size_t known = d->listed_capacity;
  RESERVE(d->is_listed, d->listed_capacity, s->is_body ? d->graph.node_count : 0);
  if (d->listed_capacity > known) memset(d->is_listed + known, 0, d->listed_capacity - known);
  to->count = 0;
  mention_run part = s->subgraph == NONE ? s->nodes : d->runs[d->subgraphs[s->subgraph].last_run];
  for (;;) {
    if (s->is_body) TRY(charge_expansion(d, part.end - part.begin + 1));
    for (size_t i = part.begin; i < part.end; i++) {
      const uint32_t node = d->mentions.items[i];
      if (!s->is_body || !d->is_listed[node]) TRY(push_name(to, node));
      if (s->is_body) d->is_listed[node] = true;
    }
    if (part.earlier == NONE) break;
    part = d->runs[part.earlier];
  }
  for (size_t i = 0; s->is_body && i < to->count; i++) d->is_listed[to->items[i]] = false;
  return LEGIBLE_OK;
}

static legible_status join_sides(dot *d, const side *pair, edge_values values) {
  dot_graph *g = &d->graph;
  TRY(list_nodes(d, &pair[0], &d->tails));
  TRY(list_nodes(d, &pair[1], &d->heads));
  const uint64_t count = (uint64_t)d->tails.count * d->heads.count;
  TRY(charge_expansion(d, count));
  TRY(lg_make_room_for_dot_edges(g, count));
  for (size_t tail = 0; tail < d->tails.count; tail++)
    for (size_t head = 0; head < d->heads.count; head++)
      g->edges[g->edge_count++] = (dot_edge){d->tails.items[tail], d->heads.items[head], values};
  return LEGIBLE_OK;
}

/* ---- Statements ---- */

static legible_status finish_statement(dot *d, const scope *here, size_t first_side) {
  const side *sides = d->sides + first_side;
  const size_t count = d->side_count - first_side;
  defaults given = {0};
  TRY(parse_lists(d, here, count > 1 ? EDGE : NODE, &given));
  for (size_t i = sides->nodes.begin; count == 1 && !sides->is_body && i < sides->nodes.end; i++)
    TRY(lg_overlay_node(&d->graph, &d->graph.nodes[d->mentions.items[i]], &given.node));

  edge_values values = here->in_force.edge;
  TRY(lg_overlay_edge(&d->graph, &values, &given.edge));
  values.declared = given.edge.declared;
  values.key = given.edge.key;
  for (size_t i = 0; i + 1 < count; i++) TRY(join_sides(d, sides + i, values));
  d->side_count = first_side;
  if (here->depth == 0) d->mentions.count = d->pinned;
  return LEGIBLE_OK;
}

static legible_status parse_statement(dot *d, scope *here) {
  const int kind = d->lexer.kind;
  if (kind == GRAPH || kind == NODE || kind == EDGE) return parse_defaults(d, here);
  slice first = {0};
  if (kind == ID) TRY(take_id(d, &first));
  if (kind == ID && d->lexer.kind == '=') return parse_value(d, here, GRAPH, first, NULL, NULL);

  const size_t first_side = d->side_count;
  TRY(parse_side(d, here, first));
  while (d->lexer.kind == EDGE_OPERATOR) {
    if (d->lexer.text.at[1] != arrow_of(d)) return lg_refuse_token(&d->lexer);
    TRY(advance(d));
    TRY(parse_side(d, here, (slice){0}));
  }
  return finish_statement(d, here, first_side);
}

static legible_status parse_body(dot *d, scope *here) {
  if (here->depth == DEEPEST_NESTING)
    return REFUSE(d->graph.reader, "the nesting is over the limit of %d", DEEPEST_NESTING);
  TRY(expect(d, '{'));
  const plain_scope plain = {&d->graph, &here->in_force.node, &here->in_force.edge,
                             here->depth ? &d->mentions : NULL};
  while (d->lexer.kind != '}') {
    TRY(parse_statement(d, here));
    if (d->lexer.kind != ';') continue;
    if (!here->kept) TRY(lg_take_plain_statements(&plain, &d->lexer.at));
    TRY(advance(d));
  }
  return advance(d);
}

static legible_status parse_graph(dot *d) {
  const int *kind = &d->lexer.kind;
  TRY(advance(d));
  d->graph.is_strict = *kind == STRICT;
  if (d->graph.is_strict) TRY(advance(d));
  d->graph.is_directed = *kind == DIGRAPH;
  TRY(expect(d, d->graph.is_directed ? DIGRAPH : GRAPH));
  if (*kind == ID) TRY(advance(d));
  scope root = {0};
  TRY(lg_add_subgraph(&d->graph, 0, (slice){0}, &root.kept));
  TRY(parse_body(d, &root));
  if (*kind == STRICT || *kind == GRAPH || *kind == DIGRAPH)
    return REFUSE(d->graph.reader, "a second graph starts here: give one layout a file");
  return *kind == END || *kind == '@' ? lg_hand_over_graph(&d->graph) : lg_refuse_token(&d->lexer);
}

legible_status lg_read_dot(reader *r) {
  dot d = {{r, r->file.text}, {r}};
  r->settings_taken |= only(SET_LENGTH_COLUMN);
  const legible_status status = parse_graph(&d);
  void *const arrays[] = {d.lexer.string.bytes, d.id.bytes,    d.mentions.items, d.sides, d.subgraphs, d.runs,
                          d.tails.items,        d.heads.items, d.is_listed};
  for (size_t i = 0; i < LENGTH(arrays); i++) free(arrays[i]);
  lg_free_names(&d.subgraph_names);
  lg_free_dot_graph(&d.graph);
  return status;
}
