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

/* One kink of each end, by slope: those that wrap around come last. Leaves a sentinel after them. */
static void list_kink(const slab *s, size_t count, int kink, packed_kink *to) {
  const int64_t behind = kink_at(kink, s->plan->ideal);
  const bool bends_up = kink_bend(kink) > 0;
  size_t wrapping = 0;
  while (wrapping < count && s->ends[wrapping].slope - behind < -QUARTER_TURN) wrapping++;
  for (size_t i = wrapping; i < count; i++) *to++ = make_kink(s->ends[i].slope - behind, bends_up, i);
  for (size_t i = 0; i < wrapping; i++)
    *to++ = make_kink(s->ends[i].slope - behind + HALF_TURN, !bends_up, i);
  *to = NO_KINK;
}

static void merge_kinks(const packed_kink *a, const packed_kink *b, size_t count, packed_kink *to) {
  for (size_t i = 0, from_a = 0; i < count; i++) {
    const packed_kink first = a[from_a], second = b[i - from_a], takes_a = first < second;
    to[i] = second ^ ((first ^ second) & -takes_a); /* MIN() would become a branch */
    from_a += (size_t)takes_a;
  }
}

/* One list costs the sweep one unpredictable branch for each segment, where three would cost three. */
static legible_status list_kinks(slab *s, size_t count) {
  packed_kink *all, *two;
  TAKE(&s->worker->scratch, all, 3 * count + 2 + KINKS_AHEAD);
  const arena_mark kept = lg_mark(&s->worker->scratch);
  TAKE(&s->worker->scratch, two, 2 * count + 1);
  list_kink(s, count, 0, all);
  list_kink(s, count, 1, all + count + 1);
  merge_kinks(all, all + count + 1, 2 * count, two);
  two[2 * count] = NO_KINK;
  list_kink(s, count, 2, all + 2 * count);
  merge_kinks(two, all + 2 * count, 3 * count, all); /* never overtakes what it has yet to read */
  lg_release(&s->worker->scratch, kept);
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
