/* Neighbourhood preservation: numbers the graph by the slots of the k-d tree, and sums the preservation of
 * each node. */
#include "cpu/space/neighbourhoods.h"

/* A hub is adjacent to at least 1/128 of the nodes. So the hubs' sets take at most 32 bytes an edge. */
enum { NODES_PER_HUB_EDGE = 128, LEAST_HUB_DEGREE = 16 };

static uint32_t hub_degree_of(const graph *g) {
  return MAX(g->node_count / NODES_PER_HUB_EDGE, LEAST_HUB_DEGREE);
}

typedef struct {
  neighbourhood_search *search;
  uint32_t *slot_of;
} numbering;

static void renumber_edges(void *data, item_run run) {
  const numbering *by = data;
  const neighbourhood_search *all = by->search;
  const graph *g = all->step->job->graph;
  for (size_t slot = run.begin; slot < run.end; slot++) {
    const uint32_t node = all->tree->nodes[slot], degree = degree_of(g, node);
    uint32_t *to = all->neighbours + all->first_neighbour[slot];
    for (uint32_t i = 0; i < degree; i++) to[i] = by->slot_of[g->neighbours[g->first_neighbour[node] + i]];
    if (degree < all->hub_degree) continue;
    uint64_t *set = all->hub_sets + all->hub_number[slot] * all->words;
    memset(set, 0, all->words * sizeof *set);
    for (uint32_t i = 0; i < degree; i++) set[to[i] / 64] |= UINT64_C(1) << to[i] % 64;
  }
}

static legible_status renumber_graph(neighbourhood_search *all, arena *memory) {
  const graph *g = all->step->job->graph;
  numbering by = {all};
  TAKE(memory, by.slot_of, g->node_count);
  TAKE(memory, all->hub_number, g->node_count);
  TAKE(memory, all->first_neighbour, (size_t)g->node_count + 1);
  TAKE(memory, all->neighbours, 2 * (size_t)g->edge_count);
  uint32_t hubs = 0;
  all->first_neighbour[0] = 0;
  for (uint32_t slot = 0; slot < g->node_count; slot++) {
    const uint32_t node = all->tree->nodes[slot];
    by.slot_of[node] = slot;
    all->first_neighbour[slot + 1] = all->first_neighbour[slot] + degree_of(g, node);
    all->hub_number[slot] = hubs;
    hubs += degree_of(g, node) >= all->hub_degree;
  }
  TAKE(memory, all->hub_sets, hubs * all->words);
  return lg_for_runs(all->step->pool, g->node_count, renumber_edges, &by);
}

static legible_status prepare(neighbourhood_search *all, thread_pool *pool) {
  const site_tree *t = all->tree;
  const graph *g = all->step->job->graph;
  arena *memory = &pool->shared;
  enum { VECTOR_WORDS = 8, SPARE_WORDS = 2 }; /* a search may read a word past that of the last node */
  all->words = VECTOR_WORDS * divide_up(divide_up(g->node_count, 64) + SPARE_WORDS, VECTOR_WORDS);
  all->hub_degree = hub_degree_of(g);
  TRY(renumber_graph(all, memory));
  TAKE_ZEROED(memory, all->x, (size_t)t->shape.count + BLOCK_SITES);
  TAKE_ZEROED(memory, all->y, (size_t)t->shape.count + BLOCK_SITES);
  for (size_t i = 0; i < t->shape.count; i++) {
    all->x[i] = t->sites[i].at.x;
    all->y[i] = t->sites[i].at.y;
  }
  TAKE(memory, all->of_thread, (size_t)pool->size);
  for (nearest_buffers *own = all->of_thread; own < all->of_thread + pool->size; own++) {
    TAKE_ZEROED(memory, own->members, all->words);
    TAKE(memory, own->queue, (size_t)g->connected_nodes + 1);
    own->finds.count = 0;
    TAKE(memory, own->finds.away, (size_t)t->shape.count + FAN);
    TAKE(memory, own->finds.counts, (size_t)t->shape.count + FAN);
    for (int i = 0; i < 2; i++) TAKE(memory, own->lists[i], t->blocks.first_leaf);
  }
  return LEGIBLE_OK;
}

static legible_status visit_node(void *data, uint32_t slot, size_t leaf, worker *w) {
  const neighbourhood_search *all = data;
  const step_context *s = all->step;
  const uint32_t node = all->tree->nodes[slot];
  if (!is_source(s->job, node)) return LEGIBLE_OK;
  const double preservation = s->vector->preservation_at(all, slot, leaf, thread_of(w));
  if (s->each) s->each[node] = bits_of(preservation);
  w->sum.of[TOTAL_PRESERVATION] += in_fractions(preservation);
  w->sum.of[TOTAL_PRESERVATION_SQUARES] += in_fractions(preservation * preservation);
  return s->job->neighbourhood_hops > DEFAULT_HOPS ? lg_checkpoint(w) : LEGIBLE_OK;
}

legible_status lg_compare_neighbourhoods(step_context *s) {
  TRY(lg_build_tree(s));
  neighbourhood_search all = {s, s->tree};
  TRY(prepare(&all, s->pool));
  return lg_for_each_node(s, visit_node, &all);
}

/* Hubs save most of the last hop, and a node that reaches all others needs no selection. */
double lg_neighbourhood_seconds(const job *j) {
  const graph *g = j->graph;
  const double edges = lg_neighbourhood_edges(j), degree = 2.0 * g->edge_count / MAX(g->connected_nodes, 1);
  const bool has_hubs = g->greatest_degree >= hub_degree_of(g) && j->neighbourhood_hops <= 2;
  const double followed = has_hubs ? lesser(edges, degree * hub_degree_of(g) / 8) : edges;
  const double selected =
      has_hubs && lesser(edges, g->greatest_degree) > 0.9 * g->node_count ? 0 : lesser(edges, g->node_count);
  return j->sample.count *
         (1e-6 + 2e-9 * followed + 1e-7 * sqrt(selected) + 1e-11 * has_hubs * g->node_count);
}
