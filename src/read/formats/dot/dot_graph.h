/* A DOT graph as its statements build it up. Any statement may change a node or an edge that an earlier one
 * made, so they are handed to the reader only at the end. Of the attributes, only those that shape the
 * drawing are kept, already parsed. */
#pragma once

#include "read/formats/dot/label_attributes.h"
#include "read/formats/dot/lexer.h"

/* The first few are the quantities, each from its own attribute. */
typedef enum { NODE_POS = RADIUS, NODE_STYLE, NODE_SHAPE, NODE_ATTRIBUTES } node_attribute;

enum { KEPT_LENGTH = ATTRIBUTE_COUNT, KEPT_COUNT };

/* The label and cluster attributes of a node, an edge or a subgraph, which are kept only as drawn, and an
 * edge's length if that is wanted. An integer called `attributes` is 1 + the index of such a set, or 0. */
typedef struct {
  uint32_t starts[KEPT_COUNT]; /* 1 + where each starts in `attribute_texts`, or 0 */
} kept_attributes;

/* The first is the graph itself. */
typedef struct {
  uint32_t parent, attributes;
  uint32_t name, id; /* among `texts`, and among the reader's names once it is handed over */
} dot_subgraph;

enum { FAULT_OF_POS = Y + 1, FAULT_COUNT }; /* after those of X and Y */

/* Of a node, or a list or scope that gives them to nodes. */
typedef struct {
  double of[RADIUS], pos[Z + 1];
  uint32_t faults[FAULT_COUNT]; /* of x, y and pos: 1 + the name of a text that was no number */
  uint32_t attributes;
  uint8_t declared; /* a bit for each node_attribute that was set, even to "" */
  uint8_t given, pos_given;
  bool is_invisible : 1, is_box : 1;
  bool is_rough : 1; /* which only the general parser finds, and only a layout as drawn needs */
} node_values;

enum { EDGE_STYLE = 1, EDGE_POS = 2 };

typedef struct {
  uint32_t key;   /* 1 + a name, or 0 */
  uint32_t route; /* 1 + its index in the sketch, or 0 */
  uint32_t attributes;
  uint8_t declared; /* the flags above */
  bool is_invisible, is_bent;
} edge_values;

typedef struct {
  uint32_t tail, head;
  edge_values values; /* `declared` has only what its own statement set */
} dot_edge;

typedef struct {
  reader *reader;
  bool is_strict, is_directed, has_keys;
  node_values *nodes; /* a node's number is that of its name */
  size_t node_count, node_capacity;
  dot_edge *edges;
  size_t edge_count, edge_capacity;
  names texts;           /* keys, faults and the names of subgraphs */
  bool has_lengths;      /* some edge gives its own */
  bool is_laid_out;      /* by Graphviz, which gives the graph a "bb" */
  size_t bend_lists;     /* edges whose pos is as OGDF writes it */
  bool has_chosen_names; /* an attribute is called as --x-column or --y-column says */

  kept_attributes *attribute_sets;
  size_t attribute_set_count, attribute_set_capacity;
  buffer attribute_texts;
  graphviz_attributes attributes; /* that were last spelt out */
  dot_subgraph *subgraphs;
  size_t subgraph_count, subgraph_capacity;
  name_list members; /* pairs: a node, and a subgraph that mentions it */
} dot_graph;

legible_status lg_set_node_value(dot_graph *g, node_values *v, slice name, slice text, int *stray_numbers);
legible_status lg_set_edge_value(dot_graph *g, edge_values *v, slice name, slice text);

/* Overwrites what `from` declares. */
legible_status lg_overlay_node(dot_graph *g, node_values *to, const node_values *from);
legible_status lg_overlay_edge(dot_graph *g, edge_values *to, const edge_values *from);
void lg_overlay_node_values(node_values *to, const node_values *from); /* without its `attributes` */

legible_status lg_make_room_for_dot_edges(dot_graph *g, uint64_t count);

/* What the fast path needs of the scope that it is in. */
typedef struct {
  dot_graph *graph;
  const node_values *node; /* the defaults */
  const edge_values *edge;
  name_list *mentions; /* or NULL. Their order does not matter */
} plain_scope;

/* Between two statements. */
legible_status lg_take_plain_statements(const plain_scope *scope, const char **at);

legible_status lg_hand_over_graph(dot_graph *g);
void lg_free_dot_graph(dot_graph *g);

/* ---- Labels and clusters ---- */

/* `owner` is NODE, EDGE or GRAPH. This changes the set itself, so nothing may share it yet. */
legible_status lg_keep_attribute(dot_graph *g, uint32_t *attributes, int owner, slice name, slice text);
legible_status lg_overlay_attributes(dot_graph *g, uint32_t *to, uint32_t from);

/* Gives the edge that was just handed over its length. An edge with no "len" has 1, as in Graphviz. */
legible_status lg_hand_over_length(dot_graph *g, uint32_t attributes);

/* `first` and `second` are the names that a label's escapes stand for. Valid until a name is added. */
graphviz_attributes *lg_spell_out(dot_graph *g, uint32_t attributes, uint32_t first, uint32_t second);

legible_status lg_add_subgraph(dot_graph *g, uint32_t parent, slice name, uint32_t *index);
legible_status lg_hand_over_subgraphs(dot_graph *g); /* after the nodes */
