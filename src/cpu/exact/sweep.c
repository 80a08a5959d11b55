/* The main loop of the `exact` crossing count: it processes one slab's segments in order of slope. Each
 * segment adds its standing to the tally of every site in the slab, so a tally always sums the segments of
 * lower slope. A segment that ends in the slab reads the tallies at its ends four times: when the sweep
 * reaches its own slope, for the count, and at each of its three kinks, for the angles.
 *
 * docs/sweep.md defines these terms and has an example. This file is compiled once for each instruction
 * set. */
#include "cpu/exact/adding.h"
#include "cpu/exact/tallies.h"

enum { CACHED_LEVELS = 3 }; /* a ladder with no more levels stays in cache, and needs no prefetching */

/* Nearly everything is inlined into sweep_slab(), so that this stays in registers. */
typedef struct {
  slab *slab;
  tallies *tallies;
  int levels; /* of either ladder's tree */
  const slab_end *ends;
  size_t next_end;
  traces *end_traces;
  const packed_kink *next_kink;
  wide count, turning; /* the sums of sign(slope e - slope g) times 1, and times (deviation - ideal) */
} sweep;

/* Turns read_ends() into the last end's tally minus the first's, for all the segment's edges. */
INLINE int64_t signed_weight(const slab_end *e) {
  return (2 * (int64_t)(e->q_slot < e->p_slot) - 1) * e->weight;
}

/* The segment's standing at all sites below its cells is -1 if it enters from the left, and otherwise 0. */
INLINE adding start_packed(sweep *w, const ladder *on, const traces *t, size_t i, bool enters) {
  const uint64_t once = pack(w->tallies, t->of[i].weight, t->of[i].slope);
  w->tallies->outside += enters ? once : 0;
  return start_adding(w->slab, on, w->levels, t, i, once);
}

/* ---- The ends, and their kinks ---- */

/* A kink_term() is linear in its two tallies. This is the part in `below`; finish_ends() adds the other. */
INLINE void read_kinks(sweep *w, int32_t up_to) {
  const packed_kink *next = w->next_kink;
  wide turning = w->turning;
  for (; kink_slope_of(*next) <= up_to; next++) {
    const slab_end *e = &w->ends[kink_end_of(*next)], *soon = &w->ends[kink_end_of(next[KINKS_AHEAD])];
    __builtin_prefetch(next + 4 * KINKS_AHEAD);
    __builtin_prefetch(soon + 2 * KINKS_AHEAD);
    if (w->levels > CACHED_LEVELS) prefetch_tally(w->tallies, lower_slot(soon));
    turning += (wide)(kink_bend_of(*next) * signed_weight(e)) *
               rise_over(read_ends(w->tallies, w->levels, e), kink_slope_of(*next));
  }
  w->next_kink = next;
  w->turning = turning;
}

INLINE void sweep_ends_before(sweep *w, uint32_t rank) {
  slab *s = w->slab;
  for (; w->next_end < s->end_count && s->end_ranks[w->next_end] < rank; w->next_end++) {
    const slab_end *e = &s->ends[w->next_end];
    if (w->next_end % BATCH == 0)
      trace_segments(s, &s->upright, s->end_ranks + w->next_end, MIN(BATCH, s->end_count - w->next_end),
                     w->end_traces);
    read_kinks(w, e->slope);
    w->count += (wide)(2 * signed_weight(e)) * read_ends(w->tallies, w->levels, e).count;
    add_ending(start_packed(w, &s->upright, w->end_traces, w->next_end % BATCH, e->p_slot == OUTSIDE), e);
  }
}

INLINE uint32_t next_end_rank(const sweep *w) {
  return w->next_end < w->slab->end_count ? w->slab->end_ranks[w->next_end] : UINT32_MAX;
}

/* Segments that were not yet tallied when an end was read count against it: before - after = 2 before - all,
 * where `all` must leave out the segment's standing at its own ends. */
INLINE void finish_ends(sweep *w) {
  const slab *s = w->slab;
  const tally *settled = w->tallies->settled;
  wide count = 0, turning = 0;
  for (size_t i = 0; i < s->end_count; i++) {
    const slab_end *e = &s->ends[i];
    const tally p = settled[MIN(e->p_slot, s->site_count)], q = settled[MIN(e->q_slot, s->site_count)];
    const tally all = {q.count - p.count, q.sum - p.sum};
    const int64_t own = 2 * (int64_t)e->weight * ((e->p_slot != OUTSIDE) & (e->q_slot < e->p_slot));
    count += (wide)e->weight * (own - all.count);
    wide rises = -rise_over(all, e->slope);
    for (int kink = 0; kink < KINKS; kink++)
      rises += kink_term((tally){0, 0}, all, e->slope, kink, s->plan->ideal);
    turning += rises * e->weight;
  }
  w->count += count;
  w->turning += turning;
}

/* Leaves in `passing` what it has not added. */
INLINE legible_status sweep_batch(sweep *w, traces *passing) {
  slab *s = w->slab;
  const ladder *on = passing_ladder(s);
  uint32_t end_rank = next_end_rank(w);
  for (size_t i = 0; i < passing->count; i++) {
    if (end_rank < passing->rank[i]) {
      sweep_ends_before(w, passing->rank[i]);
      end_rank = next_end_rank(w);
    }
    read_kinks(w, passing->of[i].slope);
    prefetch_passing(s, on, passing, i);
    add_passing(start_packed(w, on, passing, i, true));
    if (charge_extra_tests(s, passing, i)) {
      settle(w->tallies, passing->of[i].weight, passing->of[i].slope);
      return tilt_after(s, passing, i);
    }
  }
  passing->count = 0;
  return lg_checkpoint(s->worker);
}

INLINE legible_status sweep_slab(slab *s, int levels, totals *sum) {
  traces passing = {0}, ending = {0};
  tallies all;
  TRY(open_tallies(&all, s));
  sweep w = {s, &all, levels, s->ends, .end_traces = &ending, .next_kink = s->kinks};
  while (passing.count || trace_passing(s, &passing)) TRY(sweep_batch(&w, &passing));
  sweep_ends_before(&w, UINT32_MAX);
  read_kinks(&w, QUARTER_TURN);
  INVARIANT(w.next_end == s->end_count && *w.next_kink == NO_KINK);
  settle(&all, 1, 0);
  finish_ends(&w);

  sum->of[TOTAL_CROSSINGS] += w.count;
  sum->of[TOTAL_DEVIATIONS] += w.count * s->plan->ideal + w.turning;
  return s->status;
}

/* The usual depths of the tree get copies whose loops over it are unrolled. */
legible_status OF_VARIANT(lg_sweep)(slab *s, totals *sum) {
  const int levels = s->upright.levels;
  if (levels == 2) return sweep_slab(s, 2, sum);
  if (levels == 3) return sweep_slab(s, 3, sum);
  if (levels == 4) return sweep_slab(s, 4, sum);
  return sweep_slab(s, levels, sum);
}
