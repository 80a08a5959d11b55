/* The plan for running BFS from every node, for stress. It depends only on the graph, so a context reuses it
 * for every layout.
 *
 * Each node that has edges gets a *BFS number*, which the stress code uses instead of its index. A component
 * has consecutive numbers, and nodes that are few hops apart get close ones. A *batch* is a range of numbers
 * whose nodes are BFS sources together. */
#pragma once

#include "core/graph.h"

enum {
  BATCH_SOURCES = 256,
  MOST_COMPACT_DEPTH = 14,
  MOST_SHALLOW_DEPTH = 127, /* so that any number of hops fits in a byte */
  MOST_BATCH_RADIUS = 126,  /* so that an offset fits in a byte */
  SMALL_COMPONENT = 32      /* up to here, one search at a time is quicker */
};

typedef struct {
  uint32_t first, size; /* its range of BFS numbers */
  uint32_t depth;       /* the hops from its first node to the farthest */
  uint32_t usual_depth; /* and to the median node */
} component;

/* Whether at least half of the nodes are within a few hops of the first, however far the others are. */
static inline bool is_compact(component c) {
  return c.usual_depth <= MOST_COMPACT_DEPTH;
}

/* A shallow component is searched with one bit for each source, and any other with one byte. */
static inline bool is_shallow(component c) {
  return is_compact(c) && c.depth <= MOST_SHALLOW_DEPTH;
}

/* A batch lies within one component, or else covers several small components. In a deep component, all its
 * sources are within MOST_BATCH_RADIUS hops of the first. */
typedef struct {
  uint32_t first, count;
} source_batch;

typedef struct {
  bool is_made, has_batches;
  uint32_t numbered_count;
  uint32_t *node_at;                      /* by BFS number */
  uint32_t *first_neighbour, *neighbours; /* CSR, by number; neighbours count from their component's first */
  component *components;
  source_batch *batches;
  uint32_t component_count, batch_count;
  uint32_t hop_limit; /* every distance is less */
  int64_t connected_pairs;
  arena memory;
} search_plan;

/* Does nothing if the plan already serves. O(n + m) without batches, and with them far less than the
 * searches. */
legible_status lg_plan_searches(search_plan *plan, const graph *g, bool with_batches);

/* The component that has this BFS number. O(log components). */
const component *lg_component_at(const search_plan *plan, uint32_t number);
