/* The main loops of the `exact` crossing count. A sweep takes some of a slab's segments in order of slope.
 * Each adds its standing to the tally of every site in the slab, so a tally always sums the segments of lower
 * slope. Between segments, the sweep answers the slab's queries.
 *
 * The totals are linear in the tallies. So the segments that end in the slab have one sweep, and the passing
 * segments another, and each has only one ladder to keep in the cache.
 *
 * docs/sweep.md defines these terms and has an example. This file is compiled once for each instruction
 * set. */
#include "cpu/exact/adding.h"
#include "cpu/exact/answers.h"

typedef struct {
  bool is_passing;
  size_t ranks, kinks; /* how many queries of each list are answered without a branch before each segment */
} segment_kind;

static const segment_kind ENDING = {.is_passing = false, .ranks = 1, .kinks = 5};
static const segment_kind PASSING = {.is_passing = true, .ranks = 1, .kinks = 2};

typedef struct {
  traces batch;
  uint64_t once[BATCH];       /* what each adds for a standing of 1 */
  const slab_end *ends;       /* of the batch, unless its segments are passing */
  const uint32_t *next_ranks; /* of as many ends, to prefetch */
  query_queue ranks, kinks;
  slab *slab;
  tallies tallies;
} sweep;

/* ---- Adding a run of the batch ---- */

/* Returns the end of the run, or of the part before the slab should tilt. */
INLINE size_t add_packed(sweep *w, size_t i, size_t end, segment_kind kind, int levels) {
  slab *s = w->slab;
  const segment *segments = s->plan->segments;
  const traces *t = &w->batch;
  const open_ladder on = {&w->tallies, *w->tallies.ladder, levels};
  size_t ranks = w->ranks.answered;
  size_t kinks = w->kinks.answered;
  for (bool tilts = false; i < end && !tilts; i++) {
    /* A segment's own queries do not see it. */
    ranks = answer_before(&w->ranks, ranks, &on, key_of_rank(t->rank[i] + 1), kind.ranks);
    kinks = answer_before(&w->kinks, kinks, &on, t->of[i].slope, kind.kinks);
    const slab_end *e = kind.is_passing ? &NO_ENDS : &w->ends[i];
    adding a = start_adding(&on.ladder, levels, t, i, w->once[i]);
    if (kind.is_passing) {
      __builtin_prefetch(&segments[s->upcoming[i]]);
      add_passing(&a);
    } else {
      __builtin_prefetch(&segments[w->next_ranks[i]]);
      add_ending(&a, *e);
    }
    finish_adding(&a, s, w->tallies.ladder, e);
    tilts = kind.is_passing && charge_extra_tests(s, t, i);
  }
  w->ranks.answered = ranks;
  w->kinks.answered = kinks;
  return i;
}

static void start_packing(sweep *w, segment first) {
  sum_answers(&w->ranks, &w->tallies);
  sum_answers(&w->kinks, &w->tallies);
  settle(&w->tallies, first.weight, first.slope);
}

/* Adds the segments from `begin` on that fit in one packing, and returns as add_packed() does. The usual
 * depths of the tree get copies whose loops over it are unrolled. */
INLINE size_t add_run(sweep *w, size_t begin, segment_kind kind) {
  const segment *first = &w->batch.of[begin];
  if (!has_room(&w->tallies, first)) start_packing(w, *first);
  const size_t end = begin + pack(&w->tallies, first, w->batch.count - begin, w->once + begin);
  const int levels = w->tallies.ladder->levels;
  if (levels == 2) return add_packed(w, begin, end, kind, 2);
  if (levels == 3) return add_packed(w, begin, end, kind, 3);
  if (levels == 4) return add_packed(w, begin, end, kind, 4);
  return add_packed(w, begin, end, kind, levels);
}

/* ---- The two sweeps ---- */

static void fill_queues(sweep *w) {
  fill_queue(&w->ranks, &w->tallies);
  fill_queue(&w->kinks, &w->tallies);
}

static legible_status start_sweep(sweep *w, const slab_queries *queries) {
  TRY(open_tallies(&w->tallies, w->slab));
  w->ranks.rest = queries->at_ranks;
  w->kinks.rest = queries->at_kinks;
  fill_queues(w);
  return LEGIBLE_OK;
}

/* Leaves the whole tallies settled, with a base of 0, and the ladder's words 0. */
static legible_status finish_sweep(sweep *w) {
  const open_ladder on = {&w->tallies, *w->tallies.ladder, w->tallies.ladder->levels};
  w->ranks.answered = answer_before(&w->ranks, w->ranks.answered, &on, LAST_KEY, 0);
  w->kinks.answered = answer_before(&w->kinks, w->kinks.answered, &on, LAST_KEY, 0);
  start_packing(w, (segment){.weight = 1});
  INVARIANT(w->ranks.rest.count == 0 && w->kinks.rest.count == 0);
  return w->slab->status;
}

static __attribute__((noinline)) legible_status sweep_ends(sweep *w) {
  slab *s = w->slab;
  for (size_t first = 0; first < s->end_count; first += BATCH) {
    trace_ends(s, first, &w->batch);
    w->ends = s->ends + first;
    w->next_ranks = s->end_ranks + MIN(first + BATCH, s->end_count - w->batch.count);
    for (size_t done = 0; done < w->batch.count;) done = add_run(w, done, ENDING);
    TRY(lg_checkpoint(s->worker));
  }
  return finish_sweep(w);
}

static legible_status tilt(sweep *w, size_t last_added) {
  start_packing(w, w->batch.of[last_added]);
  TRY(tilt_after(w->slab, &w->batch, last_added));
  w->tallies.ladder = &w->slab->tilted;
  w->tallies.tilted_slot = w->slab->tilted_slot;
  fill_queues(w);
  return LEGIBLE_OK;
}

static __attribute__((noinline)) legible_status sweep_passing(sweep *w) {
  slab *s = w->slab;
  if (!trace_passing(s, &w->batch)) return LEGIBLE_OK; /* so every answer would be 0 */
  do {
    for (size_t done = 0; done < w->batch.count;) {
      done = add_run(w, done, PASSING);
      if (s->tilt_budget < 0) {
        TRY(tilt(w, done - 1));
        done = 0;
      }
    }
    TRY(lg_checkpoint(s->worker));
  } while (trace_passing(s, &w->batch));
  return finish_sweep(w);
}

/* ---- The totals ---- */

/* Segments that were not yet tallied when a query was answered count against it: before - after = 2 before -
 * all, where `all` must leave out the segment's standing at its own ends. The kinks that wrap add the part of
 * their kink_term() that is in `all`. */
static void add_final_tallies(const slab *s, const tally *settled, totals *sum) {
  const int64_t ideal = s->plan->ideal;
  wide count = 0, turning = 0;
  for (size_t i = 0; i < s->end_count; i++) {
    const slab_end *e = &s->ends[i];
    const tally p = settled[MIN(e->p_slot, s->site_count)], q = settled[MIN(e->q_slot, s->site_count)];
    const tally all = {q.count - p.count, q.sum - p.sum};
    const int64_t own = 2 * (int64_t)e->weight * ((e->p_slot != OUTSIDE) & (e->q_slot < e->p_slot));
    count += (wide)e->weight * (own - all.count);
    turning -= (wide)e->weight * rise_over(all, e->slope);
    for (int kink = 0; kink < KINKS; kink++) {
      const int64_t at = kink_slope(e->slope, kink, ideal);
      if (at >= e->slope) turning += (wide)(kink_bend(kink) * e->weight) * rise_over(all, at);
    }
  }
  sum->of[TOTAL_CROSSINGS] += count;
  sum->of[TOTAL_DEVIATIONS] += count * ideal + turning;
}

legible_status OF_VARIANT(lg_sweep)(slab *s, const slab_queries *queries, totals *sum) {
  sweep w = {
      .slab = s, .ranks.askers = queries->askers, .kinks = {.askers = queries->askers, .is_of_kinks = true}};
  TRY(start_sweep(&w, queries));
  TRY(sweep_ends(&w));
  tally *whole = w.tallies.settled;
  const size_t on_ending_segments = s->incidence_count;
  TRY(start_sweep(&w, queries));
  TRY(sweep_passing(&w));

  for (size_t slot = 0; slot < s->site_count; slot++) {
    whole[slot].count += w.tallies.settled[slot].count;
    whole[slot].sum += w.tallies.settled[slot].sum;
  }
  add_final_tallies(s, whole, sum);
  sum->of[TOTAL_CROSSINGS] += 2 * w.ranks.sum;
  sum->of[TOTAL_DEVIATIONS] += 2 * w.ranks.sum * s->plan->ideal + 2 * w.kinks.sum;
  return lg_merge_incidences(s, on_ending_segments);
}
