#include "cpu/exact/slab.h"

enum { PREFETCH_AHEAD = 24, LEAST_INCIDENCES = 4096 };

/* The budget is the cost of one tilt, so the slab tilts when the extra tests have cost that much. */
static int64_t full_tilt_budget(const slab *s) {
  const uint32_t forced = s->plan->step->job->tuning.tilt_patience;
  return forced ? forced : (int64_t)(TILT_COST / TEST_COST) * (s->upright.cell_count + 4);
}

static uint32_t slot_or_outside(const slab *s, uint32_t site) {
  const uint32_t i = site - s->first_site;
  const uint32_t outside = 0 - (uint32_t)(i >= s->site_count); /* OUTSIDE or 0, which saves a branch */
  return s->upright.slot_of[i & ~outside] | outside;
}

static legible_status find_ends(slab *s) {
  const sweep_plan *plan = s->plan;
  if (plan->ending) {
    s->end_ranks = plan->ending + plan->first_ending[s->index];
    s->end_count = plan->first_ending[s->index + 1] - plan->first_ending[s->index];
    return LEGIBLE_OK;
  }
  uint32_t *ranks;
  TAKE(&s->worker->scratch, ranks, (size_t)plan->segment_count + 1);
  s->end_count = plan->step->vector->find_ends(s, ranks);
  s->end_ranks = ranks;
  return LEGIBLE_OK;
}

static legible_status gather_ends(slab *s) {
  const sweep_plan *plan = s->plan;
  TRY(find_ends(s));
  TAKE(&s->worker->scratch, s->ends, s->end_count);
  for (size_t i = 0; i < s->end_count; i++) {
    __builtin_prefetch(&plan->segments[s->end_ranks[MIN(i + PREFETCH_AHEAD, s->end_count - 1)]]);
    const segment *g = &plan->segments[s->end_ranks[i]];
    s->ends[i] = (slab_end){g->slope, g->weight, slot_or_outside(s, g->p), slot_or_outside(s, g->q)};
  }
  return LEGIBLE_OK;
}

/* A list that ends with NO_KINK. It is sorted by slope alone, so whole kinks must not be compared. */
typedef struct {
  const packed_kink *kinks;
  size_t count;
} kink_list;

/* One kink of each end, by slope: those that wrap around come last. */
static kink_list list_kink(const slab *s, size_t count, int kink, packed_kink *to) {
  const kink_list list = {to, count};
  const int64_t behind = kink_at(kink, s->plan->ideal);
  const bool bends_up = kink_bend(kink) > 0;
  size_t wrapping = 0;
  while (wrapping < count && s->ends[wrapping].slope - behind < -QUARTER_TURN) wrapping++;
  for (size_t i = wrapping; i < count; i++) *to++ = make_kink(s->ends[i].slope - behind, bends_up, i);
  for (size_t i = 0; i < wrapping; i++)
    *to++ = make_kink(s->ends[i].slope - behind + HALF_TURN, !bends_up, i);
  *to = NO_KINK;
  return list;
}

/* How many of the first `merged` kinks of both lists are from `a`. */
static size_t share_of_first(kink_list a, kink_list b, size_t merged) {
  size_t low = merged - MIN(merged, b.count);
  for (size_t high = MIN(merged, a.count); low < high;) {
    const size_t middle = low + (high - low) / 2;
    if (kink_slope_of(a.kinks[middle]) < kink_slope_of(b.kinks[merged - middle - 1]))
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static packed_kink take_lesser(kink_list a, kink_list b, size_t merged, size_t *from_a) {
  const packed_kink first = a.kinks[*from_a];
  const packed_kink second = b.kinks[merged - *from_a];
  const int64_t takes_a = kink_slope_of(first) < kink_slope_of(second);
  *from_a += (size_t)takes_a;
  return second ^ ((first ^ second) & -takes_a); /* MIN() would become a branch */
}

/* Each step of a merge waits for the one before, so several parts of the result are merged side by side. */
static kink_list merge_kinks(kink_list a, kink_list b, packed_kink *to) {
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
  to[count] = NO_KINK;
  return (kink_list){to, count};
}

/* One list costs the sweep one unpredictable branch for each segment, where three would cost three. */
static legible_status list_kinks(slab *s, size_t count) {
  arena *memory = &s->worker->scratch;
  packed_kink *all, *two, *third;
  TAKE(memory, all, 3 * count + 2 + KINKS_AHEAD);
  const arena_mark kept = lg_mark(memory);
  TAKE(memory, two, 2 * count + 1);
  TAKE(memory, third, count + 1);
  const kink_list first = list_kink(s, count, 0, all);
  const kink_list second = list_kink(s, count, 1, all + count + 1);
  merge_kinks(merge_kinks(first, second, two), list_kink(s, count, 2, third), all);
  lg_release(memory, kept);
  memset(all + 3 * count + 1, 0, KINKS_AHEAD * sizeof *all);
  s->kinks = all;
  return LEGIBLE_OK;
}

/* The sweep passes once over the ends and the kinks, so each must be in order. */
static bool is_in_order(const slab *s) {
  for (size_t i = 1; i < s->end_count; i++)
    if (s->end_ranks[i - 1] >= s->end_ranks[i]) return false;
  for (const packed_kink *kink = s->kinks; *kink != NO_KINK; kink++)
    if (kink_slope_of(kink[0]) > kink_slope_of(kink[1])) return false;
  return true;
}

legible_status lg_open_slab(slab *s, const sweep_plan *plan, size_t index, bool with_kinks, worker *w) {
  const uint32_t first = plan->first_site[index], past = plan->first_site[index + 1];
  *s = (slab){.plan = plan,
              .worker = w,
              .status = LEGIBLE_OK,
              .index = (uint32_t)index,
              .first_site = first,
              .site_count = past - first,
              .left = plan->at[first].x,
              .right = plan->at[past - 1].x,
              .next_passing = plan->passing ? plan->first_passing[index] : 0};
  TRY(lg_make_ladder(&s->upright, first, past - first, &w->scratch));
  TRY(lg_fill_ladder(&s->upright, plan->sheared + first, &w->scratch));
  s->tilt_budget = full_tilt_budget(s);
  TRY(gather_ends(s));
  TRY(list_kinks(s, with_kinks ? s->end_count : 0));
  INVARIANT(is_in_order(s));
  return LEGIBLE_OK;
}

/* Chooses the line of the next tilt. That tilt should serve about as many ranks as the last did, so it takes
 * the slope half that many ranks ahead. The line passes through a point of the current segment, so that the
 * heights of sites very close to that segment stay accurate. */
static baseline next_tilt(const slab *s, uint32_t rank) {
  const sweep_plan *plan = s->plan;
  const size_t ahead = MIN(rank + (size_t)(rank - s->tilt_rank) / 2, plan->segment_count - 1);
  const point p = plan->at[plan->segments[rank].p], q = plan->at[plan->segments[rank].q];
  const point from = plan->at[plan->segments[ahead].p], to = plan->at[plan->segments[ahead].q];
  return baseline_along(s->left - p.x <= q.x - s->right ? p : q,
                        to.x > from.x ? (point){to.x - from.x, to.y - from.y} : (point){1, 0});
}

legible_status lg_tilt_slab(slab *s, uint32_t rank) {
  arena *memory = &s->worker->scratch;
  if (!s->tilted_slot) {
    TRY(lg_make_ladder(&s->tilted, s->first_site, s->site_count, memory));
    TAKE(memory, s->tilted_slot, s->site_count);
  }
  s->tilt = next_tilt(s, rank);
  s->tilt_rank = rank;
  s->tilt_budget = full_tilt_budget(s);

  const arena_mark kept = lg_mark(memory);
  point *sheared;
  TAKE(memory, sheared, s->site_count);
  s->plan->step->vector->shear(s->tilt, s->plan->at + s->first_site, s->site_count, sheared);
  TRY(lg_fill_ladder(&s->tilted, sheared, memory));
  for (uint32_t i = 0; i < s->site_count; i++) s->tilted_slot[s->upright.slot_of[i]] = s->tilted.slot_of[i];
  lg_release(memory, kept);
  return LEGIBLE_OK;
}

/* The list grows into fresh blocks of scratch, fourfold so that it takes few of them. */
static legible_status record_incidence(slab *s, incidence found) {
  if (s->incidence_count == s->incidence_capacity) {
    incidence *larger;
    const size_t capacity = MAX(4 * s->incidence_capacity, LEAST_INCIDENCES);
    TAKE(&s->worker->scratch, larger, capacity);
    if (s->incidence_count) memcpy(larger, s->incidences, s->incidence_count * sizeof *larger);
    s->incidences = larger;
    s->incidence_capacity = capacity;
  }
  s->incidences[s->incidence_count++] = found;
  return LEGIBLE_OK;
}

int lg_exact_side(slab *s, uint32_t rank, uint32_t site) {
  const point *at = s->plan->at;
  const segment *g = &s->plan->segments[rank];
  const int side = side_of(at[g->p], at[g->q], at[site]);
  if (side == 0 && s->status == LEGIBLE_OK)
    s->status = record_incidence(s, (incidence){s->upright.slot_of[site - s->first_site], rank});
  return side;
}
