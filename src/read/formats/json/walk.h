/* Walks the outer levels of a JSON file to find its lists of nodes, edges and styles, and records the keys
 * that show which tool wrote it. */
#pragma once

#include "read/formats/json/document.h"
#include "read/formats/json/find_lists.h"

typedef enum {
  NODES,
  EDGES,
  MIXED,
  OWN_NODES, /* which the code of one dialect reads */
  PLACEMENTS,
  GROUPS,
  ROOT_PORTS,
  CSS_RULES,
  CX_RULES,
  NODE_BYPASSES,
  EDGE_BYPASSES,
  HOLDER,
  NO_LIST
} list_kind;

typedef struct {
  json_document document;
  graph_location location; /* if an earlier walk was lost */
  bool is_lost;            /* the usual keys did not lead to a graph with positions */
  list_kind kind;          /* of the list being read */
  const dialect *owner;    /* that has the key of that list as its own, or NULL */
  bool is_weak, is_array;
  bool is_in_weak_holder, has_weak_edges;
  size_t stray_edges;        /* elements of a weak list of edges that have no ends */
  size_t next_try, patience; /* of the short way, in elements */
  int depth;
  bool has_nodes, has_strong_nodes, has_edge_list;
  uint64_t subgraphs; /* with which Graphviz's objects start */
  size_t groups;
  bool is_chart;             /* of ECharts */
  char layout[EXAMPLE_SIZE]; /* the value of that key */
} walk;

/* Reads the value at the scanner, and adds the elements of each list in it to the document. */
legible_status lg_walk_json(json_scanner *s, walk *w);
