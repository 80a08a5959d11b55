/* Builds a graph with two counting sorts: one groups the edges by their lower end, so that repeats can be
 * dropped, and one lists the neighbours. Between them, threads each take a run of the edges. */
#include "core/graph.h"

#include <string.h>

#include "base/random.h"
#include "base/threads.h"
#include "core/grouping.h"
#include "geometry/point.h"

_Static_assert(sizeof(edge) == sizeof(keyed_value), "the edges' array first serves as room for sorting");

#define NO_NODE UINT32_MAX

typedef struct {
  graph *graph;
  const uint32_t *ends;
  size_t count;
  atomic_bool has_bad_end;
  uint32_t *kept; /* for each run, how many edges it keeps, and then where they go */
} builder;

/* ---- The distinct edges ---- */

/* Leaves out loops, and a batch with an edge that ends on no node. */
static size_t load_by_lower_end(void *data, size_t first, size_t count, keyed_value *to) {
  builder *b = data;
  const uint32_t *ends = b->ends + 2 * first;
  uint32_t highest = 0;
  uint32_t loops = 0;
  for (size_t i = 0; i < count; i++) {
    to[i] = (keyed_value){MIN(ends[2 * i], ends[2 * i + 1]), MAX(ends[2 * i], ends[2 * i + 1])};
    highest = MAX(highest, to[i].value);
    loops += to[i].key == to[i].value;
  }
  if (highest >= b->graph->node_count) {
    b->has_bad_end = true;
    return 0;
  }
  if (!loops) return count;
  size_t kept = 0;
  for (size_t i = 0; i < count; i++)
    if (to[i].key != to[i].value) to[kept++] = to[i];
  return kept;
}

static legible_status refuse_bad_end(const builder *b, messages *log) {
  const uint32_t *e = b->ends;
  while (MAX(e[0], e[1]) < b->graph->node_count) e += 2;
  return FAILURE(log, LEGIBLE_BAD_INPUT, "edge %zu ends on node %u, but there are only %u nodes",
                 (size_t)(e - b->ends) / 2, MAX(e[0], e[1]), b->graph->node_count);
}

/* The entry is neither NO_NODE nor the node. One test costs less than two that are hard to predict. */
static bool holds_another(uint32_t entry, uint32_t node) {
  return MIN(entry ^ NO_NODE, entry ^ node) != 0;
}

/* Replaces each node that came earlier in the list by NO_NODE, and returns how many. `spare` has room for
 * twice the list. A short list gets a sparser table, in which the search seldom takes a second step. */
static uint32_t strike_repeats(uint32_t *list, uint32_t count, uint32_t *spare) {
  enum { SPARSE_SIZE = 4096, SPARSENESS = 16 };
  uint32_t sparse[SPARSE_SIZE];
  const bool is_short = 2 * (size_t)count < SPARSE_SIZE;
  uint32_t *table = is_short ? sparse : spare;
  const size_t size = is_short ? MIN(SPARSENESS * count, SPARSE_SIZE) : 2 * (size_t)count;
  memset(table, 0xFF, size * sizeof *table);
  uint32_t repeats = 0;
  for (uint32_t i = 0; i < count; i++) {
    const uint32_t node = list[i];
    size_t slot = (size_t)((scramble(node) >> 32) * size >> 32);
    while (holds_another(table[slot], node)) slot = slot + 1 < size ? slot + 1 : 0;
    const uint32_t is_repeat = table[slot] == node;
    table[slot] = node;
    list[i] = node | (0 - is_repeat); /* NO_NODE for a repeat, without a branch */
    repeats += is_repeat;
  }
  return repeats;
}

/* A run of the grouped edges takes the nodes whose lists start in it. */
static index_range nodes_of_run(const graph *g, item_range run) {
  return (index_range){(uint32_t)values_below(g->first_neighbour, g->node_count, run.begin),
                       (uint32_t)values_below(g->first_neighbour, g->node_count, run.end)};
}

/* Most lists have no two nodes with the same low bits, and so no repeats. */
static void count_distinct_edges(void *data, item_range run) {
  enum { FILTER_SIZE = 4096 };
  const builder *b = data;
  const graph *g = b->graph;
  const index_range nodes = nodes_of_run(g, run);
  uint32_t *table = (uint32_t *)(g->edges + g->first_neighbour[nodes.begin]);
  uint32_t kept = g->first_neighbour[nodes.end] - g->first_neighbour[nodes.begin];
  uint32_t last_seen_from[FILTER_SIZE];
  memset(last_seen_from, 0xFF, MIN(g->node_count, FILTER_SIZE) * sizeof *last_seen_from);
  for (uint32_t u = nodes.begin; u < nodes.end; u++) {
    uint32_t *list = g->neighbours + g->first_neighbour[u];
    const uint32_t count = degree_of(g, u);
    bool may_repeat = false;
    for (uint32_t i = 0; i < count; i++) {
      may_repeat |= last_seen_from[list[i] % FILTER_SIZE] == u;
      last_seen_from[list[i] % FILTER_SIZE] = u;
    }
    if (may_repeat) kept -= strike_repeats(list, count, table);
  }
  b->kept[run.index] = kept;
}

static void write_distinct_edges(void *data, item_range run) {
  const builder *b = data;
  const graph *g = b->graph;
  const index_range nodes = nodes_of_run(g, run);
  edge *to = g->edges + b->kept[run.index];
  for (uint32_t u = nodes.begin; u < nodes.end; u++)
    for (uint32_t i = g->first_neighbour[u], end = g->first_neighbour[u + 1]; i < end; i++)
      if (g->neighbours[i] != NO_NODE) *to++ = (edge){u, g->neighbours[i]};
}

/* The adjacency arrays hold each node's higher neighbours meanwhile. */
static legible_status find_distinct_edges(graph *g, const uint32_t *ends, size_t count, int threads,
                                          messages *log) {
  uint32_t kept[MOST_RUNS];
  builder b = {g, ends, count, false, kept};
  const grouping by_lower_end = {load_by_lower_end, &b,      count,
                                 g->node_count,     threads, (keyed_value *)g->edges};
  TRY(lg_group(by_lower_end, g->neighbours, g->first_neighbour));
  if (b.has_bad_end) return refuse_bad_end(&b, log);
  const uint32_t grouped = g->first_neighbour[g->node_count];
  memset(kept, 0, run_count(grouped) * sizeof *kept);
  spread_runs_briefly(threads, grouped, count_distinct_edges, &b);
  for (size_t run = 0; run < run_count(grouped); run++) {
    const uint32_t own = kept[run];
    kept[run] = g->edge_count;
    g->edge_count += own;
  }
  spread_runs_briefly(threads, grouped, write_distinct_edges, &b);
  g->self_loops = (uint32_t)count - grouped;
  g->duplicate_edges = grouped - g->edge_count;
  return LEGIBLE_OK;
}

/* ---- The neighbours ---- */

static size_t load_by_both_ends(void *data, size_t first, size_t count, keyed_value *to) {
  const edge *edges = ((const graph *)data)->edges + first;
  for (size_t i = 0; i < count; i++) {
    to[2 * i] = (keyed_value){edges[i].u, edges[i].v};
    to[2 * i + 1] = (keyed_value){edges[i].v, edges[i].u};
  }
  return 2 * count;
}

typedef struct {
  uint32_t connected, greatest;
  int64_t pairs; /* of edges that share a node */
} degree_sums;

typedef struct {
  const graph *graph;
  degree_sums *of_run;
} degree_survey;

static void sum_degrees(void *data, item_range run) {
  const degree_survey *survey = data;
  degree_sums sums = {0};
  for (size_t node = run.begin; node < run.end; node++) {
    const uint32_t degree = degree_of(survey->graph, (uint32_t)node);
    sums.connected += degree > 0;
    sums.greatest = MAX(sums.greatest, degree);
    sums.pairs += pairs_among(degree);
  }
  survey->of_run[run.index] = sums;
}

static legible_status list_neighbours(graph *g, int threads) {
  TRY(lg_group((grouping){load_by_both_ends, g, g->edge_count, g->node_count, threads}, g->neighbours,
               g->first_neighbour));
  INVARIANT(g->first_neighbour[g->node_count] == 2 * g->edge_count);
  degree_sums sums[MOST_RUNS];
  memset(sums, 0, run_count(g->node_count) * sizeof *sums);
  spread_runs_briefly(threads, g->node_count, sum_degrees, &(degree_survey){g, sums});
  g->possible_crossings = pairs_among(g->edge_count);
  for (size_t run = 0; run < run_count(g->node_count); run++) {
    g->connected_nodes += sums[run].connected;
    g->greatest_degree = MAX(g->greatest_degree, sums[run].greatest);
    g->possible_crossings -= sums[run].pairs;
  }
  return LEGIBLE_OK;
}

legible_status lg_index_edges(graph *g, uint32_t node_count, uint32_t edge_count, edge *edges,
                              arena *memory) {
  *g = (graph){node_count, edge_count, edges};
  TAKE(memory, g->neighbours, 2 * (size_t)edge_count);
  TAKE(memory, g->first_neighbour, (size_t)node_count + 1);
  return list_neighbours(g, 1);
}

legible_status lg_build_graph(graph *g, size_t node_count, size_t edge_count, const uint32_t *ends,
                              int threads, arena *memory, messages *log) {
  if (node_count > MOST_ITEMS || edge_count > MOST_ITEMS)
    return FAILURE(log, LEGIBLE_BAD_INPUT, "%zu nodes and %zu edges: the limit is %d of each", node_count,
                   edge_count, MOST_ITEMS);
  *g = (graph){.node_count = (uint32_t)node_count};
  const size_t edge_bytes = edge_count * (sizeof *g->edges + 2 * sizeof *g->neighbours);
  lg_empty_arena(memory,
                 edge_bytes + node_count * sizeof *g->first_neighbour + 1024); /* with room for padding */
  TAKE(memory, g->edges, edge_count);
  TAKE(memory, g->neighbours, 2 * edge_count);
  TAKE(memory, g->first_neighbour, node_count + 1);
  TRY(find_distinct_edges(g, ends, edge_count, threads, log));
  return list_neighbours(g, threads);
}
