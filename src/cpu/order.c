/* Sorts the nodes by x, then y. */
#include "base/random.h"
#include "cpu/sort.h"
#include "cpu/steps.h"

enum { SAMPLE_PER_SHARE = 64 };

typedef struct {
  const point *at;
  keyed *items, *spare;
  size_t first, count; /* the range of the order that this share fills */
  uint32_t *sorted_nodes;
  point *sorted_points;
} ordering;

static void key_by_x(void *data, item_run run) {
  const ordering *o = data;
  for (size_t i = run.begin; i < run.end; i++) o->items[i] = (keyed){sort_key(o->at[i].x), i};
}

/* The shares split the nodes at quantiles of a sample of x. Every share draws the same sample. */
static legible_status key_own_nodes(ordering *o, share part, arena *memory) {
  const size_t n = o->count, size = SAMPLE_PER_SHARE * (size_t)part.count;
  keyed *sample;
  TAKE(memory, sample, 2 * size);
  for (size_t i = 0; i < size; i++) sample[i] = (keyed){sort_key(o->at[scramble(i) % n].x), 0};
  lg_sort(sample, sample + size, size);
  const uint64_t low = part.index ? sample[share_begin(part, size)].key : 0;
  const uint64_t past = part.index + 1 < part.count ? sample[share_end(part, size)].key : UINT64_MAX;
  size_t below = 0, own = 0;
  for (size_t i = 0; i < n; i++) {
    const uint64_t key = sort_key(o->at[i].x);
    o->items[own] = (keyed){key, i};
    own += key - low < past - low;
    below += key < low;
  }
  o->first = below;
  o->count = own;
  return LEGIBLE_OK;
}

static void gather_points(void *data, item_run run) {
  const ordering *o = data;
  for (size_t i = run.begin; i < run.end; i++) {
    o->sorted_nodes[o->first + i] = (uint32_t)o->items[i].payload;
    o->sorted_points[o->first + i] = o->at[o->items[i].payload];
  }
}

static void break_ties_by_y(const ordering *o) {
  for (size_t begin = 0, end = 1; begin < o->count; begin = end++) {
    while (end < o->count && o->items[end].key == o->items[begin].key) end++;
    if (end - begin == 1) continue;
    for (size_t i = begin; i < end; i++) o->items[i].key = sort_key(o->at[o->items[i].payload].y);
    lg_sort(o->items + begin, o->spare, end - begin);
  }
}

legible_status lg_order_nodes(step_context *s, const exchange *peers) {
  if (s->order.node && !peers) return LEGIBLE_OK;
  arena *memory = &s->pool->shared;
  ordering o = {.at = s->job->at, .count = s->job->graph->node_count};
  TAKE(memory, o.sorted_nodes, o.count);
  TAKE(memory, o.sorted_points, o.count);
  s->lasting = lg_mark(memory);
  TAKE(memory, o.items, o.count);
  TAKE(memory, o.spare, o.count);

  if (peers)
    TRY(key_own_nodes(&o, peers->part, memory));
  else
    TRY(lg_for_runs(s->pool, o.count, key_by_x, &o));
  TRY(lg_sort_together(s->pool, o.items, o.spare, o.count));
  break_ties_by_y(&o);
  TRY(lg_for_runs(s->pool, o.count, gather_points, &o));
  const index_range own = {(uint32_t)o.first, (uint32_t)(o.first + o.count)};
  TRY(gather_runs(peers, o.sorted_nodes, sizeof *o.sorted_nodes, own));
  TRY(gather_runs(peers, o.sorted_points, sizeof *o.sorted_points, own));
  lg_release(memory, s->lasting);
  s->order = (node_order){o.sorted_nodes, o.sorted_points};
  return LEGIBLE_OK;
}
