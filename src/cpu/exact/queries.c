#include "cpu/exact/queries.h"

static query make_query(int64_t key, size_t index, bool bends_down) {
  return key * (INT64_C(1) << 32) + (int64_t)(index << 1 | bends_down);
}

/* ---- Merging. Each list has LAST_KEY after it. ---- */

/* How many of the first `merged` queries of both lists are from `a`. */
static size_t share_of_first(query_list a, query_list b, size_t merged) {
  size_t low = merged - MIN(merged, b.count);
  for (size_t high = MIN(merged, a.count); low < high;) {
    const size_t middle = low + (high - low) / 2;
    if (key_of(a.items[middle]) < key_of(b.items[merged - middle - 1]))
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static query take_lesser(query_list a, query_list b, size_t merged, size_t *from_a) {
  const query first = a.items[*from_a];
  const query second = b.items[merged - *from_a];
  const int64_t takes_a = key_of(first) < key_of(second);
  *from_a += (size_t)takes_a;
  return second ^ ((first ^ second) & -takes_a); /* MIN() would become a branch */
}

/* Each step of a merge waits for the one before, so several parts of the result are merged side by side. */
static query_list merge_lists(query_list a, query_list b, query *to) {
  enum { PARTS = 4 };
  const size_t count = a.count + b.count;
  const size_t each = count / PARTS;
  size_t from_a[PARTS];
  for (size_t part = 0; part < PARTS; part++) from_a[part] = share_of_first(a, b, part * each);
  for (size_t i = 0; i < each; i++)
    for (size_t part = 0; part < PARTS; part++)
      to[part * each + i] = take_lesser(a, b, part * each + i, &from_a[part]);
  for (size_t part = 0; part < PARTS; part++)
    INVARIANT(from_a[part] == share_of_first(a, b, (part + 1) * each));
  for (size_t i = PARTS * each; i < count; i++) to[i] = take_lesser(a, b, i, &from_a[PARTS - 1]);
  to[count] = make_query(LAST_KEY, 0, false);
  return (query_list){to, count};
}

/* ---- Listing ---- */

/* One kink of each asker, by slope: those that wrap around come last. */
static query_list list_kink(const int32_t *slopes, size_t count, int kink, int64_t ideal, query *to) {
  const query_list list = {to, count};
  const int64_t behind = kink_at(kink, ideal);
  const bool bends_down = kink_bend(kink) < 0;
  size_t wrapping = 0;
  while (wrapping < count && slopes[wrapping] - behind < -QUARTER_TURN) wrapping++;
  for (size_t i = wrapping; i < count; i++) *to++ = make_query(slopes[i] - behind, i, bends_down);
  for (size_t i = 0; i < wrapping; i++) *to++ = make_query(slopes[i] - behind + HALF_TURN, i, !bends_down);
  *to = make_query(LAST_KEY, 0, false);
  return list;
}

/* `all` has room for the kinks and two more. */
static legible_status list_kinks(const slab *s, const int32_t *slopes, size_t count, query *all) {
  query *two, *third;
  TAKE(&s->worker->scratch, two, 2 * count + 1);
  TAKE(&s->worker->scratch, third, count + 1);
  const int64_t ideal = s->plan->ideal;
  const query_list first = list_kink(slopes, count, 0, ideal, all);
  const query_list second = list_kink(slopes, count, 1, ideal, all + count + 1);
  merge_lists(merge_lists(first, second, two), list_kink(slopes, count, 2, ideal, third), all);
  return LEGIBLE_OK;
}

/* To save a branch, it also writes the ends outside the slab. The next end overwrites them, so each array
 * needs one item to spare. */
static void list_askers(const slab *s, asker *askers, query *at_ranks, int32_t *slopes) {
  size_t count = 0;
  for (size_t i = 0; i < s->end_count; i++) {
    const slab_end e = s->ends[i];
    const int32_t key = key_of_rank(s->end_ranks[i]);
    const asker both[2] = {{e.p_slot, -(int32_t)e.weight}, {e.q_slot, (int32_t)e.weight}};
    for (int end = 0; end < 2; end++) {
      askers[count] = both[end];
      at_ranks[count] = make_query(key, count, false);
      slopes[count] = e.slope;
      count += both[end].slot != OUTSIDE;
    }
  }
}

static bool is_sorted(query_list list) {
  for (size_t i = 1; i < list.count; i++)
    if (key_of(list.items[i - 1]) > key_of(list.items[i])) return false;
  return true;
}

legible_status lg_list_queries(const slab *s, slab_queries *found) {
  arena *memory = &s->worker->scratch;
  size_t count = s->end_count;
  for (size_t i = 0; i < s->end_count; i++) count += higher_slot(&s->ends[i]) != OUTSIDE;
  const size_t with_kinks = wants_angles(s->plan->step->job) ? count : 0;
  asker *askers;
  query *at_ranks, *at_kinks;
  int32_t *slopes;
  TAKE(memory, askers, count + 1);
  TAKE(memory, at_ranks, count + 1);
  TAKE(memory, at_kinks, KINKS * with_kinks + 2);
  TAKE(memory, slopes, count + 1);
  const arena_mark kept = lg_mark(memory);
  list_askers(s, askers, at_ranks, slopes);
  TRY(list_kinks(s, slopes, with_kinks, at_kinks));
  lg_release(memory, kept);
  *found = (slab_queries){askers, slopes, {at_ranks, count}, {at_kinks, KINKS * with_kinks}};
  INVARIANT(is_sorted(found->at_ranks) && is_sorted(found->at_kinks));
  return LEGIBLE_OK;
}
