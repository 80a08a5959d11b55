/* The step for weighted stress: Dijkstra's search from each source. Nodes are known by their BFS numbers, so
 * that neighbours are near in memory. No choice depends on those numbers, so no digit does. */
#include "cpu/steps.h"

enum { NODES_PER_TASK = 1 << 15 }; /* reached from all its sources: about a millisecond */

typedef struct {
  double length;
  uint32_t to; /* from its component's first */
} arc;

typedef struct {
  const job *job;
  const search_plan *plan;
  arc *arcs;         /* in the order of the plan's neighbours */
  point *at;         /* by BFS number */
  uint32_t *sources; /* of this share */
  size_t source_count, sources_per_task;
  uint32_t largest_component;
  size_t most_arcs; /* of a component */
} weighted_graph;

/* ---- A binary heap. A node that is reached again is added again ---- */

/* The bits of a double that is not negative are in the order of its value. */
typedef struct {
  uint64_t *keys; /* from index 1 */
  uint32_t *nodes;
  size_t size;
} heap;

static inline void sift_up(const heap *h, size_t hole, uint64_t key, uint32_t node) {
  for (; h->keys[hole / 2] > key; hole /= 2) { /* keys[0] is 0, and stops this */
    h->keys[hole] = h->keys[hole / 2];
    h->nodes[hole] = h->nodes[hole / 2];
  }
  h->keys[hole] = key;
  h->nodes[hole] = node;
}

/* The hole sinks to the bottom with no branch on the keys, which would be mispredicted half the time. */
static inline void drop_least(heap *h) {
  const size_t last = h->size--;
  size_t hole = 1;
  while (2 * hole < last) {
    const size_t child = 2 * hole + (h->keys[2 * hole + 1] < h->keys[2 * hole]);
    h->keys[hole] = h->keys[child];
    h->nodes[hole] = h->nodes[child];
    hole = child;
  }
  if (hole < last) sift_up(h, hole, h->keys[last], h->nodes[last]);
}

/* ---- One source ---- */

typedef struct {
  heap front;
  double *path_length; /* of each node of the component */
  uint32_t *reached;   /* those nodes, in the order in which they were first reached */
  double *ratios;      /* in that order too */
} path_search;

static void find_paths(const weighted_graph *g, const path_search *s, component c, uint32_t source) {
  const uint32_t *first_arc = g->plan->first_neighbour + c.first;
  double *path_length = s->path_length;
  heap front = s->front;
  uint32_t count = 1;
  for (uint32_t node = 0; node < c.size; node++) path_length[node] = INFINITY;
  path_length[source] = 0;
  s->reached[0] = source;
  front.size = 1;
  sift_up(&front, 1, 0, source);
  while (front.size) {
    const uint32_t node = front.nodes[1];
    const double length = path_length[node];
    const bool is_stale = front.keys[1] != bits_of(length);
    drop_least(&front);
    if (is_stale) continue;
    for (const arc *a = g->arcs + first_arc[node], *end = g->arcs + first_arc[node + 1]; a < end; a++) {
      const double further = length + a->length;
      if (further >= path_length[a->to]) continue;
      s->reached[count] = a->to;
      count += path_length[a->to] == INFINITY;
      path_length[a->to] = further;
      if (first_arc[a->to + 1] - first_arc[a->to] == 1) continue; /* a leaf leads nowhere */
      front.size++;
      sift_up(&front, front.size, bits_of(further), a->to);
    }
  }
  INVARIANT(count == c.size);
}

static source_sums sum_ratios(const weighted_graph *g, const path_search *s, component c) {
  const point *at = g->at + c.first;
  const point from = at[s->reached[0]];
  source_sums sums = {.reached = c.size - 1};
  uint32_t count = 0;
  for (uint32_t turn = 1; turn < c.size; turn++) {
    const uint32_t node = s->reached[turn];
    if (s->path_length[node] == 0) continue;
    const double ratio = distance(from, at[node]) / s->path_length[node];
    s->ratios[count++] = ratio;
    sums.unit = greater(sums.unit, ratio);
  }
  sums.apart = count;
  const double scale = sums.unit > 0 ? 1 / sums.unit : 0;
  for (uint32_t i = 0; i < count; i++) {
    const double ratio = s->ratios[i] * scale;
    sums.in_units.ratios += ratio;
    sums.in_units.squares += ratio * ratio;
  }
  return sums;
}

static legible_status search_from_some(void *data, size_t task, worker *w) {
  const weighted_graph *g = data;
  path_search s = {0};
  TAKE(&w->scratch, s.front.keys, g->most_arcs / 2 + 2); /* an edge adds an entry in one direction only */
  TAKE(&w->scratch, s.front.nodes, g->most_arcs / 2 + 2);
  TAKE(&w->scratch, s.path_length, g->largest_component);
  TAKE(&w->scratch, s.reached, (size_t)g->largest_component + 1);
  TAKE(&w->scratch, s.ratios, g->largest_component);
  s.front.keys[0] = 0;
  const size_t first = task * g->sources_per_task;
  for (size_t i = first; i < MIN(first + g->sources_per_task, g->source_count); i++) {
    const component c = *lg_component_at(g->plan, g->sources[i]);
    find_paths(g, &s, c, g->sources[i] - c.first);
    g->job->source_sums[g->plan->node_at[g->sources[i]]] = sum_ratios(g, &s, c);
  }
  return LEGIBLE_OK;
}

/* ---- The step ---- */

/* The plan keeps each node's neighbours in the graph's order. */
static void renumber_nodes(void *data, item_run run) {
  const weighted_graph *g = data;
  const search_plan *plan = g->plan;
  for (size_t number = run.begin; number < run.end; number++) {
    const uint32_t node = plan->node_at[number];
    const double *length = g->job->drawing->lengths + g->job->graph->first_neighbour[node];
    g->at[number] = g->job->at[node];
    for (uint32_t k = plan->first_neighbour[number]; k < plan->first_neighbour[number + 1]; k++)
      g->arcs[k] = (arc){*length++, plan->neighbours[k]};
  }
}

/* Ranks may number the nodes differently, so the sources are dealt by their indices. */
static void list_sources(weighted_graph *g, share part) {
  const job *j = g->job;
  for (uint32_t number = 0; number < g->plan->numbered_count; number++) {
    const uint32_t node = g->plan->node_at[number];
    const uint32_t turn = j->sample.turn_of ? j->sample.turn_of[node] : node;
    if (is_source(j, node) && turn % part.count == part.index) g->sources[g->source_count++] = number;
  }
}

legible_status lg_measure_weighted_stress(step_context *s) {
  const search_plan *plan = s->job->hops.plan;
  weighted_graph g = {s->job, plan};
  for (const component *c = plan->components; c < plan->components + plan->component_count; c++) {
    g.largest_component = MAX(g.largest_component, c->size);
    g.most_arcs =
        MAX(g.most_arcs, plan->first_neighbour[c->first + c->size] - plan->first_neighbour[c->first]);
  }
  g.sources_per_task = divide_up(NODES_PER_TASK, MAX(g.largest_component, 1));
  TAKE(&s->pool->shared, g.arcs, 2 * (size_t)s->job->graph->edge_count);
  TAKE(&s->pool->shared, g.at, plan->numbered_count);
  TAKE(&s->pool->shared, g.sources, s->job->sample.count);
  TRY(lg_for_runs(s->pool, plan->numbered_count, renumber_nodes, &g));
  list_sources(&g, s->share);
  lg_advance_to(s->pool, 1);
  return lg_for_each(s->pool, divide_up(g.source_count, g.sources_per_task), search_from_some, &g);
}

double lg_weighted_stress_seconds(const job *j) {
  const search_plan *plan = j->hops.plan;
  const double degree = (double)j->graph->edge_count / MAX(plan->numbered_count, 1);
  return 2 * (double)plan->connected_pairs * (1 - j->sample.unsampled) * (4e-8 + 1e-8 * degree);
}
