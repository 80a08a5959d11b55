/* Merge-sorts a strip's edges, and sums the angles of the pairs that swap without visiting each pair.
 *
 * Let turning(order) be the sum, over each edge e and each g before it, of
 * sign(slope e - slope g) * (deviation - ideal). A pair that keeps its order adds the same before the sort
 * and after. In one that swaps, the steeper edge ends on top, so the difference between the sums is twice the
 * total of (deviation - ideal) over the crossings. */
#include "cpu/sort.h"
#include "cpu/strips/order.h"

typedef struct {
  int64_t member;
  uint32_t below_kink[KINKS]; /* how many members lie below each kink_slope() */
} ranked_member;

typedef struct {
  size_t count;
  ranked_member *by_slope;
  keyed *order, *spare; /* heights, and indices in `by_slope` */
  tally *tree;          /* a Fenwick tree over those indices */
  int64_t ideal;
} merging;

static void rank_members(const merging *m, const strip_order *o) {
  for (size_t i = 0; i < m->count; i++) m->order[i] = (keyed){span_in(o->members[i]), i};
  lg_sort(m->order, m->spare, m->count);
  for (size_t rank = 0; rank < m->count; rank++) {
    const size_t i = (size_t)m->order[rank].payload;
    m->by_slope[rank].member = o->members[i];
    m->spare[i] = (keyed){(uint64_t)o->heights[i], rank};
  }
  memcpy(m->order, m->spare, m->count * sizeof *m->order);
}

static void find_kinks(const merging *m) {
  for (int kink = 0; kink < KINKS; kink++) {
    int64_t last = INT64_MAX;
    for (size_t i = 0, below = 0; i < m->count; i++) {
      const int64_t slope = kink_slope(slope_of_member(m->by_slope[i].member), kink, m->ideal);
      if (slope < last) below = 0;
      while (below < m->count && slope_of_member(m->by_slope[below].member) < slope) below++;
      m->by_slope[i].below_kink[kink] = (uint32_t)below;
      last = slope;
    }
  }
}

static wide turning(const merging *m) {
  memset(m->tree, 0, (m->count + 1) * sizeof *m->tree);
  tally all = {0, 0};
  wide sum = 0;
  for (size_t i = 0; i < m->count; i++) {
    const ranked_member *e = &m->by_slope[m->order[i].payload];
    const int32_t slope = slope_of_member(e->member);
    sum -= rise_over(all, slope);
    for (int kink = 0; kink < KINKS; kink++) {
      tally below = {0, 0};
      for (uint32_t at = e->below_kink[kink]; at > 0; at &= at - 1)
        below = (tally){below.count + m->tree[at].count, below.sum + m->tree[at].sum};
      sum += kink_term(below, all, slope, kink, m->ideal);
    }
    for (size_t at = (size_t)m->order[i].payload + 1; at <= m->count; at += at & (0 - at))
      m->tree[at] = (tally){m->tree[at].count + 1, m->tree[at].sum + slope};
    all = (tally){all.count + 1, all.sum + slope};
  }
  return sum;
}

static bool lower_key(const void *unused, keyed a, keyed b) {
  (void)unused;
  return a.key < b.key;
}

legible_status lg_merge_members(strip_order *o, arena *scratch) {
  const arena_mark kept = lg_mark(scratch);
  merging m = {o->count, .ideal = o->ideal};
  TAKE(scratch, m.by_slope, m.count);
  TAKE(scratch, m.order, m.count);
  TAKE(scratch, m.spare, m.count);
  TAKE(scratch, m.tree, m.count + 1);
  rank_members(&m, o);
  if (o->wants_angles) find_kinks(&m);
  const wide before = o->wants_angles ? turning(&m) : 0;
  const uint64_t swaps = merge_sort(m.order, m.spare, m.count, lower_key, NULL);
  o->swaps += swaps;
  if (o->wants_angles) o->deviations += (wide)swaps * o->ideal + (turning(&m) - before) / 2;
  for (size_t i = 0; i < m.count; i++) {
    o->heights[i] = (int64_t)m.order[i].key;
    o->members[i] = m.by_slope[m.order[i].payload].member;
  }
  lg_release(scratch, kept);
  return LEGIBLE_OK;
}
