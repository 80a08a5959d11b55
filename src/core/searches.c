#include "core/searches.h"

#include <string.h>

#include "geometry/point.h"

#define UNNUMBERED UINT32_MAX

typedef struct {
  search_plan *plan;
  const graph *graph;
  uint32_t *number_of;
  uint32_t *seeds, *queue, *reached_from; /* for cutting deep components; `queue` also for their depths */
} planning;

/* Prefetches in three stages, since each would miss the cache: a node's offset, its neighbours, and their
 * BFS numbers. */
static inline void fetch_ahead(const planning *p, const uint32_t *queue, uint32_t queued) {
  enum { NEAR = 3, MIDDLE = 12, FAR = 24 };
  if (queued <= FAR) return;
  const uint32_t *first = p->graph->first_neighbour, *neighbours = p->graph->neighbours;
  const uint32_t begin = first[queue[MIDDLE]], end = first[queue[MIDDLE] + 1];
  __builtin_prefetch(&first[queue[FAR]]);
  __builtin_prefetch(&neighbours[begin]);
  __builtin_prefetch(&neighbours[(begin + end) / 2]);
  __builtin_prefetch(&neighbours[end - 1]);
  for (uint32_t k = first[queue[NEAR]]; k < first[queue[NEAR] + 1]; k++)
    __builtin_prefetch(&p->number_of[neighbours[k]]);
}

/* Numbers a component in the order of a BFS from its root, and renumbers its edges on the way. */
static component number_component(const planning *p, uint32_t root) {
  const graph *g = p->graph;
  search_plan *plan = p->plan;
  uint32_t *node_at = plan->node_at;
  uint32_t *number_of = p->number_of;
  uint32_t numbered = plan->numbered_count;
  component c = {numbered};
  number_of[root] = numbered;
  node_at[numbered++] = root;
  for (uint32_t i = c.first, level_end = i + 1, ends = plan->first_neighbour[i]; i < numbered; i++) {
    if (i == level_end) {
      c.depth++;
      level_end = numbered;
    }
    fetch_ahead(p, node_at + i, numbered - i);
    p->queue[i - c.first] = c.depth;
    const uint32_t end = g->first_neighbour[node_at[i] + 1];
    for (uint32_t k = g->first_neighbour[node_at[i]]; k < end; k++) {
      const uint32_t next = g->neighbours[k];
      if (number_of[next] == UNNUMBERED) {
        number_of[next] = numbered;
        node_at[numbered++] = next;
      }
      plan->neighbours[ends++] = number_of[next] - c.first;
    }
    plan->first_neighbour[i + 1] = ends;
  }
  plan->numbered_count = numbered;
  c.size = numbered - c.first;
  c.usual_depth = p->queue[c.size / 2];
  return c;
}

/* Sources that are equally far from a hub are about equally far from everything, so they need few passes. */
static component number_from_hub(const planning *p, uint32_t member) {
  const component c = number_component(p, member);
  const uint32_t *first = p->plan->node_at + c.first;
  uint32_t hub = member;
  for (const uint32_t *node = first; node < first + c.size; node++)
    if (degree_of(p->graph, *node) > degree_of(p->graph, hub)) hub = *node;
  if (hub == member) return c;
  for (const uint32_t *node = first; node < first + c.size; node++) p->number_of[*node] = UNNUMBERED;
  p->plan->numbered_count = c.first;
  return number_component(p, hub);
}

/* Numbers the unnumbered nodes that are nearest to a seed, from `first` on, and returns how many. */
static uint32_t gather_batch(const planning *p, uint32_t seed, uint32_t first) {
  const graph *g = p->graph;
  uint32_t count = 0, queued = 1;
  p->queue[0] = seed;
  p->reached_from[seed] = seed + 1;
  for (uint32_t i = 0, level = 0, level_end = 1; i < queued && count < BATCH_SOURCES; i++) {
    if (i == level_end) {
      level++;
      level_end = queued;
    }
    const uint32_t node = p->queue[i];
    if (p->number_of[node] == UNNUMBERED) {
      p->number_of[node] = first + count;
      p->plan->node_at[first + count++] = node;
    }
    if (level >= MOST_BATCH_RADIUS) continue;
    for (uint32_t k = g->first_neighbour[node]; k < g->first_neighbour[node + 1]; k++)
      if (p->reached_from[g->neighbours[k]] != seed + 1) {
        p->reached_from[g->neighbours[k]] = seed + 1;
        p->queue[queued++] = g->neighbours[k];
      }
  }
  return count;
}

static void renumber_edges(const planning *p, component c) {
  const graph *g = p->graph;
  search_plan *plan = p->plan;
  uint32_t count = plan->first_neighbour[c.first];
  for (uint32_t number = c.first; number < c.first + c.size; number++) {
    const uint32_t node = plan->node_at[number];
    for (uint32_t k = g->first_neighbour[node]; k < g->first_neighbour[node + 1]; k++)
      plan->neighbours[count++] = p->number_of[g->neighbours[k]] - c.first;
    plan->first_neighbour[number + 1] = count;
  }
}

static void cut_deep_component(const planning *p, component c) {
  search_plan *plan = p->plan;
  memcpy(p->seeds, plan->node_at + c.first, c.size * sizeof *p->seeds);
  for (uint32_t i = 0; i < c.size; i++) p->number_of[p->seeds[i]] = UNNUMBERED;
  for (uint32_t i = 0, next = c.first; i < c.size; i++)
    if (p->number_of[p->seeds[i]] == UNNUMBERED) {
      const source_batch batch = {next, gather_batch(p, p->seeds[i], next)};
      plan->batches[plan->batch_count++] = batch;
      next += batch.count;
    }
  renumber_edges(p, c);
}

/* A counting sort, with the highest degree first. */
static void sort_by_degree(const planning *p, source_batch batch) {
  enum { MANY_EDGES = 63 };
  uint32_t nodes[BATCH_SOURCES], before[MANY_EDGES + 1] = {0};
  memcpy(nodes, p->plan->node_at + batch.first, batch.count * sizeof *nodes);
  for (uint32_t i = 0; i < batch.count; i++) before[MIN(degree_of(p->graph, nodes[i]), MANY_EDGES) - 1]++;
  for (uint32_t degree = MANY_EDGES; degree-- > 0;) before[degree] += before[degree + 1];
  for (uint32_t i = 0; i < batch.count; i++) {
    const uint32_t number = batch.first + before[MIN(degree_of(p->graph, nodes[i]), MANY_EDGES)]++;
    p->number_of[nodes[i]] = number;
    p->plan->node_at[number] = nodes[i];
  }
}

/* A pass of the search loops over the edges of each node in turn. Among nodes in order of degree, the
 * processor predicts where those loops end. */
static void cut_shallow_component(const planning *p, component c) {
  search_plan *plan = p->plan;
  for (uint32_t done = 0; done < c.size; done += BATCH_SOURCES) {
    const source_batch batch = {c.first + done, MIN(c.size - done, BATCH_SOURCES)};
    plan->batches[plan->batch_count++] = batch;
    if (c.size > BATCH_SOURCES) sort_by_degree(p, batch);
  }
  if (c.size > BATCH_SOURCES) renumber_edges(p, c);
}

static void cut_into_batches(const planning *p, component c, bool follows_a_small_one) {
  search_plan *plan = p->plan;
  if (c.size <= SMALL_COMPONENT && follows_a_small_one &&
      plan->batches[plan->batch_count - 1].count < BATCH_SOURCES)
    plan->batches[plan->batch_count - 1].count += c.size;
  else if (c.size > SMALL_COMPONENT && !is_shallow(c))
    cut_deep_component(p, c);
  else
    cut_shallow_component(p, c);
}

legible_status lg_plan_searches(search_plan *plan, const graph *g, bool with_batches) {
  if (plan->is_made && (plan->has_batches || !with_batches)) return LEGIBLE_OK;
  *plan = (search_plan){.hop_limit = 1, .memory = plan->memory};
  arena *memory = &plan->memory;
  planning p = {plan, g};
  lg_empty_arena(memory, 0);
  TAKE(memory, plan->node_at, g->connected_nodes);
  TAKE(memory, plan->first_neighbour, (size_t)g->connected_nodes + 1);
  TAKE(memory, plan->neighbours, 2 * (size_t)g->edge_count);
  TAKE(memory, plan->components, g->connected_nodes / 2);
  TAKE(memory, plan->batches, with_batches ? g->connected_nodes : 0);
  const arena_mark kept = lg_mark(memory);
  TAKE(memory, p.number_of, g->node_count);
  TAKE(memory, p.seeds, g->connected_nodes);
  TAKE(memory, p.queue, g->connected_nodes);
  TAKE_ZEROED(memory, p.reached_from, with_batches ? g->node_count : 0);

  plan->first_neighbour[0] = 0;
  for (uint32_t node = 0; node < g->node_count; node++) p.number_of[node] = UNNUMBERED;
  uint32_t hub = 0; /* starting from it saves the largest component a search, as a rule */
  while (hub < g->node_count && degree_of(g, hub) < g->greatest_degree) hub++;
  for (uint32_t turn = 0, last_size = UINT32_MAX; turn < g->node_count; turn++) {
    const uint32_t node = turn < g->node_count - hub ? hub + turn : turn - (g->node_count - hub);
    if (p.number_of[node] != UNNUMBERED || degree_of(g, node) == 0) continue;
    const component c = number_from_hub(&p, node);
    plan->components[plan->component_count++] = c;
    plan->hop_limit = MAX(plan->hop_limit, MIN(2 * c.depth + 1, c.size));
    plan->connected_pairs += pairs_among(c.size);
    if (with_batches) cut_into_batches(&p, c, last_size <= SMALL_COMPONENT);
    last_size = c.size;
  }
  INVARIANT(plan->numbered_count == g->connected_nodes);
  lg_release(memory, kept);
  plan->has_batches = with_batches;
  plan->is_made = true;
  return LEGIBLE_OK;
}

const component *lg_component_at(const search_plan *plan, uint32_t number) {
  const component *low = plan->components;
  for (uint32_t count = plan->component_count; count > 1; count -= count / 2)
    low += low[count / 2].first <= number ? count / 2 : 0;
  return low;
}
