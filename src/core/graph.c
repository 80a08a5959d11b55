/* Builds a graph with two counting sorts: one groups the edges by their lower end, so that repeats can be
 * dropped, and one lists the neighbours. Threads each take a part of the edges, with cursors of their own, so
 * the order does not depend on their number. */
#include "core/graph.h"

#include <string.h>

#include "base/threads.h"
#include "geometry/point.h"

/* A scatter finds and prefetches the slots of this many edges, before it writes to any. */
enum { BATCH = 256 };

typedef struct {
  graph *graph;
  const uint32_t *ends;
  size_t count, parts;
  uint32_t *cursors;                                               /* a row of the nodes for each part. */
  size_t counted_to[MOST_BRIEF_THREADS], kept[MOST_BRIEF_THREADS]; /* of each part's edges */
} builder;

static uint32_t *cursors_of(const builder *b, size_t part) {
  return b->cursors + part * b->graph->node_count;
}

static index_range run_of(const builder *b, size_t part, size_t count) {
  return (index_range){(uint32_t)(count * part / b->parts), (uint32_t)(count * (part + 1) / b->parts)};
}

static uint32_t *zeroed_cursors(const builder *b, size_t part) {
  return memset(cursors_of(b, part), 0, b->graph->node_count * sizeof *b->cursors);
}

/* Turns the parts' counts into cursors. Once the groups are filled, the last part's cursors are their ends.
 */
static void counts_to_cursors(const builder *b) {
  uint32_t total = 0;
  for (size_t node = 0; node < b->graph->node_count; node++)
    for (size_t part = 0; part < b->parts; part++) {
      const uint32_t count = cursors_of(b, part)[node];
      cursors_of(b, part)[node] = total;
      total += count;
    }
}

static void cursors_to_offsets(const builder *b) {
  b->graph->first_neighbour[0] = 0;
  memmove(b->graph->first_neighbour + 1, cursors_of(b, b->parts - 1),
          b->graph->node_count * sizeof *b->cursors);
}

/* ---- The distinct edges ---- */

/* Returns the highest end. */
static inline uint32_t sort_ends(const uint32_t *restrict ends, size_t count, uint32_t *restrict low,
                                 uint32_t *restrict high) {
  uint32_t highest = 0;
  for (size_t i = 0; i < count; i++) {
    const uint32_t u = ends[2 * i], v = ends[2 * i + 1];
    low[i] = MIN(u, v);
    high[i] = MAX(u, v);
    highest = MAX(highest, high[i]);
  }
  return highest;
}

/* Stops at a batch with an edge that ends on no node. */
static void count_lower_ends(void *data, size_t part) {
  builder *b = data;
  uint32_t *counts = zeroed_cursors(b, part);
  uint32_t low[BATCH];
  uint32_t high[BATCH];
  index_range r = run_of(b, part, b->count);
  while (r.begin < r.end) {
    const uint32_t count = MIN(r.end - r.begin, BATCH);
    if (sort_ends(b->ends + 2 * (size_t)r.begin, count, low, high) >= b->graph->node_count) break;
    for (size_t i = 0; i < count; i++) counts[low[i]] += low[i] != high[i];
    r.begin += count;
  }
  b->counted_to[part] = r.begin;
}

/* Lists each edge's higher end under its lower end, in the adjacency arrays. */
static void list_higher_ends(void *data, size_t part) {
  const builder *b = data;
  uint32_t *cursors = cursors_of(b, part), *neighbours = b->graph->neighbours;
  uint32_t low[BATCH], high[BATCH], slots[BATCH];
  index_range r = run_of(b, part, b->count);
  while (r.begin < r.end) {
    const uint32_t count = MIN(r.end - r.begin, BATCH);
    sort_ends(b->ends + 2 * (size_t)r.begin, count, low, high);
    for (size_t i = 0; i < count; i++) {
      slots[i] = cursors[low[i]];
      cursors[low[i]] = slots[i] + (low[i] != high[i]); /* a self loop takes no slot */
      __builtin_prefetch(&neighbours[slots[i]], 1);
    }
    for (size_t i = 0; i < count; i++)
      if (low[i] != high[i]) neighbours[slots[i]] = high[i];
    r.begin += count;
  }
}

/* A part now takes the nodes whose lists start in its run of the ends. */
static uint32_t first_node_of(const builder *b, size_t part) {
  const graph *g = b->graph;
  return (uint32_t)values_below(g->first_neighbour, g->node_count,
                                run_of(b, part, g->first_neighbour[g->node_count]).begin);
}

/* The part's edges are written from where its lists start, so gaps may remain between the parts. */
static void keep_distinct_edges(void *data, size_t part) {
  builder *b = data;
  const graph *g = b->graph;
  uint32_t *last_seen_from = zeroed_cursors(b, part);
  const uint32_t first = first_node_of(b, part);
  const uint32_t past = first_node_of(b, part + 1);
  edge *kept = g->edges + g->first_neighbour[first];
  for (uint32_t u = first; u < past; u++)
    for (uint32_t i = g->first_neighbour[u], end = g->first_neighbour[u + 1]; i < end; i++) {
      const uint32_t v = g->neighbours[i];
      if (last_seen_from[v] != u + 1) *kept++ = (edge){u, v};
      last_seen_from[v] = u + 1;
    }
  b->kept[part] = (size_t)(kept - g->edges) - g->first_neighbour[first];
}

static legible_status find_distinct_edges(builder *b, messages *log) {
  graph *g = b->graph;
  run_on_brief_threads(b->parts, count_lower_ends, b);
  for (size_t part = 0; part < b->parts; part++)
    for (size_t i = 2 * b->counted_to[part]; i < 2 * (size_t)run_of(b, part, b->count).end; i += 2)
      if (MAX(b->ends[i], b->ends[i + 1]) >= g->node_count)
        return FAILURE(log, LEGIBLE_BAD_INPUT, "edge %zu ends on node %u, but there are only %u nodes", i / 2,
                       MAX(b->ends[i], b->ends[i + 1]), g->node_count);
  counts_to_cursors(b);
  run_on_brief_threads(b->parts, list_higher_ends, b);
  cursors_to_offsets(b);
  run_on_brief_threads(b->parts, keep_distinct_edges, b);
  for (size_t part = 0; part < b->parts; part++) {
    if (part)
      memmove(g->edges + g->edge_count, g->edges + g->first_neighbour[first_node_of(b, part)],
              b->kept[part] * sizeof *g->edges);
    g->edge_count += (uint32_t)b->kept[part];
  }
  g->self_loops = (uint32_t)b->count - g->first_neighbour[g->node_count];
  g->duplicate_edges = g->first_neighbour[g->node_count] - g->edge_count;
  return LEGIBLE_OK;
}

/* ---- The neighbours ---- */

static void count_ends(void *data, size_t part) {
  const builder *b = data;
  const edge *edges = b->graph->edges;
  uint32_t *counts = zeroed_cursors(b, part);
  for (index_range r = run_of(b, part, b->graph->edge_count); r.begin < r.end; r.begin++) {
    counts[edges[r.begin].u]++;
    counts[edges[r.begin].v]++;
  }
}

static void list_ends(void *data, size_t part) {
  const builder *b = data;
  uint32_t *cursors = cursors_of(b, part), *neighbours = b->graph->neighbours;
  edge slots[BATCH];
  index_range r = run_of(b, part, b->graph->edge_count);
  while (r.begin < r.end) {
    const uint32_t count = MIN(r.end - r.begin, BATCH);
    const edge *edges = b->graph->edges + r.begin;
    for (size_t i = 0; i < count; i++) {
      slots[i] = (edge){cursors[edges[i].u]++, cursors[edges[i].v]++};
      __builtin_prefetch(&neighbours[slots[i].v], 1);
    }
    for (size_t i = 0; i < count; i++) {
      neighbours[slots[i].u] = edges[i].v;
      neighbours[slots[i].v] = edges[i].u;
    }
    r.begin += count;
  }
}

static void list_neighbours(builder *b) {
  graph *g = b->graph;
  run_on_brief_threads(b->parts, count_ends, b);
  counts_to_cursors(b);
  run_on_brief_threads(b->parts, list_ends, b);
  cursors_to_offsets(b);
  INVARIANT(g->first_neighbour[g->node_count] == 2 * g->edge_count);
  g->possible_crossings = pairs_among(g->edge_count);
  for (uint32_t node = 0; node < g->node_count; node++) {
    g->connected_nodes += degree_of(g, node) > 0;
    g->greatest_degree = MAX(g->greatest_degree, degree_of(g, node));
    g->possible_crossings -= pairs_among(degree_of(g, node));
  }
}

legible_status lg_index_edges(graph *g, uint32_t node_count, uint32_t edge_count, edge *edges,
                              arena *memory) {
  *g = (graph){node_count, edge_count, edges};
  TAKE(memory, g->neighbours, 2 * (size_t)edge_count);
  TAKE(memory, g->first_neighbour, (size_t)node_count + 1);
  list_neighbours(&(builder){g, .parts = 1, .cursors = g->first_neighbour + 1});
  return LEGIBLE_OK;
}

legible_status lg_build_graph(graph *g, size_t node_count, size_t edge_count, const uint32_t *ends,
                              int threads, arena *memory, messages *log) {
  if (node_count > MOST_ITEMS || edge_count > MOST_ITEMS)
    return FAILURE(log, LEGIBLE_BAD_INPUT, "%zu nodes and %zu edges: the limit is %d of each", node_count,
                   edge_count, MOST_ITEMS);
  *g = (graph){.node_count = (uint32_t)node_count};
  /* A part's cursors must cost less than its edges. */
  const size_t worth = edge_count / MAX(node_count, EDGES_PER_BUILDER);
  const size_t most_parts = MIN((size_t)threads, MOST_BRIEF_THREADS);
  builder b = {g, ends, edge_count, MAX(MIN(worth, most_parts), 1)};
  const size_t edge_bytes = edge_count * (sizeof *g->edges + 2 * sizeof *g->neighbours);
  const size_t node_bytes = node_count * (sizeof *g->first_neighbour + b.parts * sizeof *b.cursors);
  lg_empty_arena(memory, edge_bytes + node_bytes + 1024); /* with room for padding */
  TAKE(memory, g->edges, edge_count);
  TAKE(memory, g->neighbours, 2 * edge_count);
  TAKE(memory, g->first_neighbour, node_count + 1);
  const arena_mark kept = lg_mark(memory);
  TAKE(memory, b.cursors, b.parts * node_count);
  TRY(find_distinct_edges(&b, log));
  list_neighbours(&b);
  lg_release(memory, kept);
  return LEGIBLE_OK;
}
