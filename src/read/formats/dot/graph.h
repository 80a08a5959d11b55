/* A DOT graph as its statements build it up. Any statement may change a node or an edge that an earlier one
 * made, so they are handed to the reader only at the end. Of the attributes, only those that shape the
 * drawing are kept, already parsed. */
#pragma once

#include "read/formats/reader.h"

/* The first few are the quantities, each from its own attribute. */
typedef enum { NODE_POS = RADIUS, NODE_STYLE, NODE_SHAPE, NODE_ATTRIBUTES } node_attribute;

/* Of a node, or a list or scope that gives them to nodes. */
typedef struct {
  double of[RADIUS], pos[Z + 1];
  uint32_t faults[3]; /* of x, y and pos: 1 + the name of a text that was no number */
  uint8_t declared;   /* a bit for each node_attribute that was set, even to "" */
  uint8_t given, pos_given;
  bool is_invisible, is_box;
} node_values;

enum { EDGE_STYLE = 1, EDGE_POS = 2 };

typedef struct {
  uint32_t key;     /* 1 + a name, or 0 */
  uint32_t route;   /* 1 + its place in the sketch, or 0 */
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
  bool is_laid_out;      /* by Graphviz, which gives the graph a "bb" */
  size_t bend_lists;     /* edges whose pos is as OGDF writes it */
  bool has_chosen_names; /* an attribute is called as --x-column or --y-column says */
} dot_graph;

legible_status lg_set_node_value(dot_graph *g, node_values *v, slice name, slice text, int *stray_numbers);
legible_status lg_set_edge_value(dot_graph *g, edge_values *v, slice name, slice text);

/* Overwrites what `from` declares. */
void lg_overlay_node(node_values *to, const node_values *from);
void lg_overlay_edge(edge_values *to, const edge_values *from);

legible_status lg_hand_over_graph(dot_graph *g);
void lg_free_dot_graph(dot_graph *g);
