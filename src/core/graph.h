/* A simple undirected graph in CSR form: the caller's edges without self loops and repeated edges. */
#pragma once

#include "core/memory.h"

#if SIZE_MAX > UINT32_MAX
/* Keeps twice the edges within 31 bits, and sums of 32-bit slopes over all edges within 63. */
#define MOST_ITEMS 500000000
#else
/* Keeps the bytes of a job's arrays, up to about 200 for each node and edge, within a size_t. */
#define MOST_ITEMS 10000000
#endif

typedef struct {
  uint32_t u, v; /* u < v */
} edge;

typedef struct {
  uint32_t node_count, edge_count;
  edge *edges;
  uint32_t *first_neighbour; /* node_count + 1 offsets into `neighbours` */
  uint32_t *neighbours;

  uint32_t self_loops, duplicate_edges, greatest_degree;
  uint32_t connected_nodes;   /* of degree 1 or more */
  int64_t possible_crossings; /* pairs of edges that share no node */
} graph;

enum { EDGES_PER_BUILDER = 1 << 16 }; /* the fewest that are worth a thread */

/* The result is the same for any number of threads. */
legible_status lg_build_graph(graph *g, size_t node_count, size_t edge_count, const uint32_t *ends,
                              int threads, arena *memory, messages *log);

/* Makes a graph of exactly these edges, in their order. */
legible_status lg_index_edges(graph *g, uint32_t node_count, uint32_t edge_count, edge *edges, arena *memory);

static inline uint32_t degree_of(const graph *g, uint32_t node) {
  return g->first_neighbour[node + 1] - g->first_neighbour[node];
}

/* Binary search: how many of the sorted values are less than `limit`. */
static inline size_t values_below(const uint32_t *sorted, size_t count, size_t limit) {
  size_t low = 0;
  for (size_t high = count; low < high;) {
    const size_t middle = (low + high) / 2;
    if (sorted[middle] < limit)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}
