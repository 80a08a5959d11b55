/* Splits one array of edges into the edge lists of several graphs. */
#pragma once

#include "core/memory.h"

typedef struct {
  const size_t *first_node; /* of each graph, and one past the last */
  size_t *first_edge;       /* likewise */
  uint32_t *ends;           /* counted from their graph's first node */
} graph_list;

/* The edges of each graph keep their order. The list borrows `starts`. */
legible_status lg_split_graphs(graph_list *l, size_t count, const size_t *starts, size_t edge_count,
                               const uint32_t *ends, arena *memory, messages *log);

static inline size_t nodes_in(const graph_list *l, size_t index) {
  return l->first_node[index + 1] - l->first_node[index];
}

static inline size_t edges_in(const graph_list *l, size_t index) {
  return l->first_edge[index + 1] - l->first_edge[index];
}
