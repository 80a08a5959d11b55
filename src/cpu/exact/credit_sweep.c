/* The sweep that credits each segment with its own crossings. Every term of the crossing count involves two
 * segments: a *reader*, which reads a tally at its end, and a segment that was added to that tally. This
 * sweep gives the term to both. For that, each word of a ladder holds two numbers, both modulo 2^32:
 *
 *     63                     32                                                              0
 *     | its part of a tally  | the weight of its readers still to come, minus the past ones  |
 *
 * A segment that adds to a word is credited with that word's readers. This file is compiled once for each
 * instruction set. docs/sweep.md defines ladders, tallies and a segment's standing. */
#include "cpu/exact/adding.h"

#define LOW_HALF UINT64_C(0xFFFFFFFF)

typedef struct {
  slab *slab;
  int levels; /* of either ladder's tree */
  uint64_t *halves;
  uint32_t *end_credits;
  size_t next_end;
  traces *end_traces;
} credit_sweep;

/* ---- The two halves of the words ---- */

INLINE uint32_t high_half(uint64_t word) {
  return (uint32_t)(word >> 32);
}

INLINE uint64_t in_high_half(uint32_t value) {
  return (uint64_t)value << 32;
}

INLINE uint32_t ladder_tally(const ladder *l, int levels, uint32_t slot) {
  uint32_t sum = 0;
  for (int height = 0; height <= levels; height++, slot /= BRANCHES)
    sum += high_half(tree_level(l, levels, height)[slot]);
  return sum;
}

INLINE void add_to_low_half(uint64_t *word, uint32_t weight) {
  *word = (*word & ~LOW_HALF) | ((*word + weight) & LOW_HALF);
}

INLINE void add_ladder_reader(const ladder *l, int levels, uint32_t slot, uint32_t weight) {
  for (int height = 0; height <= levels; height++, slot /= BRANCHES)
    add_to_low_half(&tree_level(l, levels, height)[slot], weight);
}

INLINE uint32_t tally_at(const credit_sweep *w, uint32_t slot) {
  const slab *s = w->slab;
  if (slot == OUTSIDE) return 0;
  return ladder_tally(&s->upright, w->levels, slot) +
         (s->tilted_slot ? ladder_tally(&s->tilted, w->levels, s->tilted_slot[slot]) : 0);
}

INLINE void add_reader(credit_sweep *w, uint32_t slot, uint32_t weight) {
  const slab *s = w->slab;
  if (slot == OUTSIDE) return;
  add_ladder_reader(&s->upright, w->levels, slot, weight);
  if (s->tilted_slot) add_ladder_reader(&s->tilted, w->levels, s->tilted_slot[slot], weight);
}

INLINE uint32_t read_ends(const credit_sweep *w, const slab_end *e) {
  return tally_at(w, e->q_slot) - tally_at(w, e->p_slot);
}

INLINE void add_readers(credit_sweep *w, const slab_end *e, uint32_t weight) {
  add_reader(w, e->q_slot, weight);
  add_reader(w, e->p_slot, 0 - weight);
}

/* Moves the old tilted ladder's tallies to the upright ladder, and copies the readers from the upright ladder
 * to the new tilted one. */
static legible_status tilt(slab *s, traces *passing, size_t i) {
  const int levels = s->upright.levels;
  if (s->tilted_slot) {
    for (uint32_t slot = 0; slot < s->site_count; slot++)
      s->upright.own[slot] += in_high_half(ladder_tally(&s->tilted, levels, s->tilted_slot[slot]));
    clear_words(&s->tilted);
  }
  TRY(tilt_after(s, passing, i));
  for (uint32_t slot = 0; slot < s->site_count; slot++)
    add_ladder_reader(&s->tilted, levels, s->tilted_slot[slot], (uint32_t)s->upright.own[slot]);
  return LEGIBLE_OK;
}

/* ---- The sweep ---- */

/* A reader gets the tally before it minus the tally after it, which is 2 before - all. sweep_slab() subtracts
 * `all`. That includes the segment's standing at its own ends, so the segment is added while those ends still
 * count as readers to come. */
INLINE void sweep_ends_before(credit_sweep *w, uint32_t rank) {
  slab *s = w->slab;
  for (; w->next_end < s->end_count && s->end_ranks[w->next_end] < rank; w->next_end++) {
    const size_t i = w->next_end;
    const slab_end *e = &s->ends[i];
    const uint32_t before = read_ends(w, e);
    if (i % BATCH == 0) trace_ends(s, i, w->end_traces);
    adding a = start_adding(&s->upright, w->levels, w->end_traces, i % BATCH, in_high_half(e->weight));
    add_ending(&a, *e);
    const uint64_t credit = finish_adding(&a, s, &s->upright, e);
    w->end_credits[i] = 2 * before + (uint32_t)credit;
    add_readers(w, e, 0 - 2 * e->weight); /* from +weight, still to come, to -weight, past */
  }
}

/* Leaves in `passing` what it has not added. Atomic additions would stall the loop, so they come after it. */
INLINE legible_status sweep_batch(credit_sweep *w, traces *passing) {
  slab *s = w->slab;
  const ladder *on = passing_ladder(s);
  uint32_t credits[BATCH];
  size_t done = 0;
  bool tilts = false;
  for (; done < passing->count && !tilts; done++) {
    const uint32_t weight = passing->of[done].weight;
    sweep_ends_before(w, passing->rank[done]);
    __builtin_prefetch(&w->halves[passing->rank[done]], 1);
    adding a = start_adding(on, w->levels, passing, done, in_high_half(weight));
    add_passing(&a);
    credits[done] = (uint32_t)finish_adding(&a, s, on, &NO_ENDS);
    tilts = charge_extra_tests(s, passing, done);
  }
  for (size_t i = 0; i < done; i++) add_to_word(&w->halves[passing->rank[i]], credits[i]);
  if (tilts) return tilt(s, passing, done - 1);
  passing->count = 0;
  return lg_checkpoint(s->worker);
}

INLINE legible_status sweep_slab(slab *s, int levels) {
  traces passing = {0}, ending = {0};
  credit_sweep w = {s, levels, s->plan->halves, .end_traces = &ending};
  TAKE(&s->worker->scratch, w.end_credits, s->end_count);
  for (size_t i = 0; i < s->end_count; i++) add_readers(&w, &s->ends[i], s->ends[i].weight);
  while (passing.count || trace_passing(s, &passing)) TRY(sweep_batch(&w, &passing));
  sweep_ends_before(&w, UINT32_MAX);
  for (size_t i = 0; i < s->end_count; i++) w.end_credits[i] -= read_ends(&w, &s->ends[i]);
  TRY(s->status);
  return lg_credit_ends(s, w.end_credits);
}

legible_status OF_VARIANT(lg_credit_sweep)(slab *s) {
  const int levels = s->upright.levels; /* as a constant, it lets the loops over them unroll */
  if (levels == 2) return sweep_slab(s, 2);
  if (levels == 3) return sweep_slab(s, 3);
  if (levels == 4) return sweep_slab(s, 4);
  return sweep_slab(s, levels);
}
