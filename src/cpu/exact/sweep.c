/* The main loop of the `exact` crossing count: it processes one slab's segments in order of slope. Each
 * segment adds its standing to the tally of every site in the slab, so a tally always sums the segments of
 * lower slope. A segment that ends in the slab reads the tallies at its ends four times: when the sweep
 * reaches its own slope, for the count, and at each of its three kinks, for the angles.
 *
 * docs/sweep.md defines these terms and has an example. This file is compiled once for each instruction
 * set. */
#include "cpu/exact/tallies.h"
#include "cpu/exact/trace.h"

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

/* ---- Adding a segment ---- */

typedef struct {
  double x, slope, over, under;
} line;

INLINE line line_of(const traces *t, size_t i) {
  return (line){t->x[i], t->gradient[i], t->y[i] + t->slack[i], t->y[i] - t->slack[i]};
}

INLINE reals along_line(line l, const cell *c, int lane) {
  return minus_product(REALS(c->y + lane), l.slope, REALS(c->x + lane) - l.x);
}

/* A segment, as it is being added to a ladder. */
typedef struct {
  slab *slab;
  const ladder *ladder;
  const traces *traces;
  size_t index;
  line line;
  int64_t once; /* its pack() */
  ints doubts;  /* in each lane: whether any site was too near it for the filter, and taken to be below it */
} adding;

INLINE adding start_adding(sweep *w, const ladder *on, const traces *t, size_t i) {
  return (adding){w->slab, on, t, i, line_of(t, i), pack(w->tallies, t->of[i].weight, t->of[i].slope), {0}};
}

INLINE ints is_above_line(adding *a, const cell *c, int lane) {
  const reals height = along_line(a->line, c, lane);
  const ints above = height > a->line.over;
  a->doubts |= above ^ (height >= a->line.under);
  return above;
}

/* Finds the sites that the filter could not decide, and corrects their tallies with the exact test. */
static __attribute__((noinline)) void settle_doubts(slab *s, const ladder *on, const traces *t, size_t i,
                                                    int64_t once) {
  const line l = line_of(t, i);
  for (uint32_t slot = t->first_cell[i] * CELL_SLOTS; slot < (t->last_cell[i] + 1) * CELL_SLOTS;
       slot += LANES) {
    const cell *c = &on->cells[slot / CELL_SLOTS];
    const reals height = along_line(l, c, slot % CELL_SLOTS), site = REALS(c->site + slot % CELL_SLOTS);
    for (unsigned doubts = lane_bits((height <= l.over) & (height >= l.under) & (site > (double)t->of[i].p) &
                                     (site < (double)t->of[i].q));
         doubts; doubts &= doubts - 1) {
      const uint32_t at = slot + (uint32_t)__builtin_ctz(doubts);
      *own_part(on, at) += (side_in_doubt(s, t, i, site_in(on, at)) + 1) * once;
    }
  }
}

INLINE void finish_adding(const adding *a) {
  if (__builtin_expect(lane_bits(a->doubts) != 0, 0))
    settle_doubts(a->slab, a->ladder, a->traces, a->index, a->once);
}

/* The standing of a segment that passes right through the slab is -1 + 2 [the site is above it]. */
INLINE void add_passing(sweep *w, const ladder *on, const traces *t, size_t i) {
  INVARIANT(is_constant_outside(w->slab, on, t, i, &(slab_end){.p_slot = OUTSIDE, .q_slot = OUTSIDE}));
  adding a = start_adding(w, on, t, i);
  w->tallies->outside += a.once;
  add_above_cell(on, w->levels, t->last_cell[i], 2 * a.once);
  for (cell *c = on->cells + t->first_cell[i], *last = on->cells + t->last_cell[i]; c <= last; c++)
    for (int lane = 0; lane < CELL_SLOTS; lane += LANES)
      INTS(c->own + lane) += is_above_line(&a, c, lane) & 2 * a.once;
  finish_adding(&a);
}

/* The vector form of standing(), for some cells. An end outside the slab needs no test. */
INLINE void add_standings(adding *a, const slab_end *e, bool enters, bool leaves, uint32_t first,
                          uint32_t last) {
  const double p = a->traces->of[a->index].p, q = a->traces->of[a->index].q, p_slot = e->p_slot,
               q_slot = e->q_slot;
  const ints none = {0}, every = ~none;
  reals slot = lane_numbers() + (double)first * CELL_SLOTS;
  for (cell *c = a->ladder->cells + first, *past = a->ladder->cells + last + 1; c < past; c++)
    for (int lane = 0; lane < CELL_SLOTS; lane += LANES, slot += LANES) {
      const reals site = REALS(c->site + lane);
      const ints past_p = enters ? every : site > p, spanned = past_p & (leaves ? every : site < q);
      const ints p_astray = enters ? every : past_p ^ (slot > p_slot);
      const ints q_astray = leaves ? none : (site > q) ^ (slot > q_slot);
      const ints doubts = a->doubts, above = spanned & is_above_line(a, c, lane);
      a->doubts &= doubts | spanned;
      INTS(c->own + lane) +=
          (above & 2 * a->once) - (spanned & a->once) + (p_astray & a->once) - (q_astray & a->once);
    }
}

/* With one end in the slab, standing() comes to 0 in the cells below that end's and to 1 in those above,
 * except at spanned sites that lie between the end's height and the line: there it is 2, or -1. */
INLINE void add_one_ended(sweep *w, adding *a, const slab_end *e, bool enters) {
  const uint32_t own = (enters ? e->q_slot : e->p_slot) / CELL_SLOTS;
  const double end = enters ? a->traces->of[a->index].q : a->traces->of[a->index].p;
  cell *cells = a->ladder->cells;
  w->tallies->outside += enters ? a->once : 0;
  add_above_cell(a->ladder, w->levels, own, a->once);
  add_standings(a, e, enters, !enters, own, own);
  for (cell *c = cells + a->traces->first_cell[a->index]; c < cells + own; c++)
    for (int lane = 0; lane < CELL_SLOTS; lane += LANES) {
      const ints spanned = enters ? REALS(c->site + lane) < end : REALS(c->site + lane) > end;
      INTS(c->own + lane) += spanned & is_above_line(a, c, lane) & 2 * a->once;
    }
  for (cell *c = cells + a->traces->last_cell[a->index]; c > cells + own; c--)
    for (int lane = 0; lane < CELL_SLOTS; lane += LANES) {
      const ints spanned = enters ? REALS(c->site + lane) < end : REALS(c->site + lane) > end;
      INTS(c->own + lane) -= spanned & ~is_above_line(a, c, lane) & 2 * a->once;
    }
}

INLINE void add_ending(sweep *w, const slab_end *e, const traces *t, size_t i) {
  INVARIANT(is_constant_outside(w->slab, &w->slab->upright, t, i, e));
  adding a = start_adding(w, &w->slab->upright, t, i);
  if (e->p_slot == OUTSIDE)
    add_one_ended(w, &a, e, true);
  else if (e->q_slot == OUTSIDE)
    add_one_ended(w, &a, e, false);
  else
    add_standings(&a, e, false, false, t->first_cell[i], t->last_cell[i]);
  finish_adding(&a);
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
    if (w->levels > CACHED_LEVELS) prefetch_tally(w->tallies, MIN(soon->p_slot, soon->q_slot));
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
    add_ending(w, e, w->end_traces, w->next_end % BATCH);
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
    add_passing(w, on, passing, i);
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
  return levels == 4 ? sweep_slab(s, 4, sum) : sweep_slab(s, levels, sum);
}
