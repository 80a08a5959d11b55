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
    INVARIANT(i == 0 || s->end_ranks[i - 1] < s->end_ranks[i]);
    s->ends[i] = (slab_end){g->slope, g->weight, slot_or_outside(s, g->p), slot_or_outside(s, g->q)};
  }
  return LEGIBLE_OK;
}

legible_status lg_open_slab(slab *s, const sweep_plan *plan, size_t index, worker *w) {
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
  return gather_ends(s);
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

legible_status lg_merge_incidences(slab *s, size_t count) {
  if (count == 0 || count == s->incidence_count) return LEGIBLE_OK;
  const arena_mark kept = lg_mark(&s->worker->scratch);
  incidence *all = s->incidences;
  incidence *first;
  TAKE(&s->worker->scratch, first, count);
  memcpy(first, all, count * sizeof *first);
  for (size_t i = 0, j = count, to = 0; i < count; to++)
    all[to] = j < s->incidence_count && all[j].rank < first[i].rank ? all[j++] : first[i++];
  lg_release(&s->worker->scratch, kept);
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
