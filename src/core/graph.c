#include "core/graph.h"

#include <string.h>

#include "geometry/point.h"

enum { AHEAD = 16 }; /* edges; a scatter asks this early for its slot, and twice as early for its cursor */

/* Turns counts at [1, n] into the offset at which each group starts, still shifted by one, so that
 * filling group i through offsets[i + 1]++ leaves the true offsets behind. */
static void counts_to_cursors(uint32_t *offsets, uint32_t groups) {
  uint32_t total = 0;
  for (uint32_t i = 1; i <= groups; i++) {
    const uint32_t count = offsets[i];
    offsets[i] = total;
    total += count;
  }
}

/* Lists each edge's higher end under its lower end, in the adjacency arrays. */
static legible_status group_by_lower_end(graph *g, size_t count, const uint32_t *ends, messages *log) {
  for (size_t i = 0; i < count; i++) {
    const uint32_t u = ends[2 * i], v = ends[2 * i + 1];
    if (MAX(u, v) >= g->node_count)
      return FAILURE(log, LEGIBLE_BAD_INPUT, "edge %zu ends on node %u, but there are only %u nodes", i,
                     MAX(u, v), g->node_count);
    g->self_loops += u == v;
    g->first_neighbour[MIN(u, v) + 1] += u != v;
  }
  counts_to_cursors(g->first_neighbour, g->node_count);
  for (size_t i = 0; i < count; i++) {
    const uint32_t *far = ends + 2 * MIN(i + 2 * AHEAD, count - 1),
                   *near = ends + 2 * MIN(i + AHEAD, count - 1);
    __builtin_prefetch(&g->first_neighbour[MIN(far[0], far[1]) + 1]);
    __builtin_prefetch(&g->neighbours[g->first_neighbour[MIN(near[0], near[1]) + 1]]);
    const uint32_t u = ends[2 * i], v = ends[2 * i + 1];
    if (u != v) g->neighbours[g->first_neighbour[MIN(u, v) + 1]++] = MAX(u, v);
  }
  return LEGIBLE_OK;
}

static legible_status keep_distinct_edges(graph *g, arena *memory) {
  uint32_t *last_seen_from, kept = 0;
  TAKE_ZEROED(memory, last_seen_from, g->node_count);
  for (uint32_t u = 0; u < g->node_count; u++)
    for (uint32_t i = g->first_neighbour[u]; i < g->first_neighbour[u + 1]; i++) {
      const uint32_t v = g->neighbours[i];
      g->edges[kept] = (edge){u, v};
      kept += last_seen_from[v] != u + 1;
      last_seen_from[v] = u + 1;
    }
  g->edge_count = kept;
  g->duplicate_edges = g->first_neighbour[g->node_count] - kept;
  return LEGIBLE_OK;
}

static void list_neighbours(graph *g) {
  uint32_t *cursor = g->first_neighbour + 1;
  memset(cursor, 0, g->node_count * sizeof *cursor);
  for (uint32_t i = 0; i < g->edge_count; i++) {
    cursor[g->edges[i].u]++;
    cursor[g->edges[i].v]++;
  }
  g->possible_crossings = pairs_among(g->edge_count);
  for (uint32_t node = 0; node < g->node_count; node++) {
    g->connected_nodes += cursor[node] > 0;
    g->greatest_degree = MAX(g->greatest_degree, cursor[node]);
    g->possible_crossings -= pairs_among(cursor[node]);
  }
  counts_to_cursors(g->first_neighbour, g->node_count);
  for (uint32_t i = 0; i < g->edge_count; i++) {
    __builtin_prefetch(&cursor[g->edges[MIN(i + 2 * AHEAD, g->edge_count - 1)].v]);
    __builtin_prefetch(&g->neighbours[cursor[g->edges[MIN(i + AHEAD, g->edge_count - 1)].v]]);
    const edge e = g->edges[i];
    g->neighbours[cursor[e.u]++] = e.v;
    g->neighbours[cursor[e.v]++] = e.u;
  }
}

legible_status lg_index_edges(graph *g, uint32_t node_count, uint32_t edge_count, edge *edges,
                              arena *memory) {
  *g = (graph){node_count, edge_count, edges};
  TAKE(memory, g->neighbours, 2 * (size_t)edge_count);
  TAKE(memory, g->first_neighbour, (size_t)node_count + 1);
  g->first_neighbour[0] = 0;
  list_neighbours(g);
  return LEGIBLE_OK;
}

legible_status lg_build_graph(graph *g, size_t node_count, size_t edge_count, const uint32_t *ends,
                              arena *memory, messages *log) {
  if (node_count > MOST_ITEMS || edge_count > MOST_ITEMS)
    return FAILURE(log, LEGIBLE_BAD_INPUT, "%zu nodes and %zu edges: the limit is %d of each", node_count,
                   edge_count, MOST_ITEMS);
  *g = (graph){.node_count = (uint32_t)node_count};
  lg_empty_arena(memory, 16 * edge_count + 8 * node_count + 1024);
  TAKE(memory, g->edges, edge_count);
  TAKE(memory, g->neighbours, 2 * edge_count);
  TAKE_ZEROED(memory, g->first_neighbour, node_count + 1);

  TRY(group_by_lower_end(g, edge_count, ends, log));
  TRY(keep_distinct_edges(g, memory));
  list_neighbours(g);
  return LEGIBLE_OK;
}
