/* Adds a segment's standings to the words of a ladder's sites, with SIMD. The same loads give the segment's
 * *credit*: the sum over the sites of standing * word, from which the crossings of each edge follow. */
#pragma once

#include "cpu/exact/trace.h"
#include "cpu/vector/lanes.h"

typedef struct {
  double x, slope, over, under;
} line;

INLINE line line_of(const traces *t, size_t i) {
  return (line){t->x[i], t->gradient[i], t->y[i] + t->slack[i], t->y[i] - t->slack[i]};
}

INLINE reals along_line(line l, const cell *c, int lane) {
  return minus_product(REALS(c->y + lane), l.slope, REALS(c->x + lane) - l.x);
}

/* A segment, as it is being added to a ladder. All sums are modulo 2^64. */
typedef struct {
  slab *slab;
  const ladder *ladder;
  int levels; /* of its tree; a constant, so that the loops over them are unrolled */
  const traces *traces;
  size_t index;
  line line;
  uint64_t once; /* what it adds for a standing of 1 */
  ints doubts;   /* in each lane: whether any site was too near it for the filter, and taken to be below it */
  naturals credit; /* the sum of standing * word. The compiler drops it where it is not used */
} adding;

INLINE adding start_adding(slab *s, const ladder *on, int levels, const traces *t, size_t i, uint64_t once) {
  return (adding){s, on, levels, t, i, line_of(t, i), once, {0}, {0}};
}

/* The standing is `factor` where the mask holds, and 0 elsewhere. */
INLINE void add_where(adding *a, uint64_t *words, ints mask, int64_t factor) {
  a->credit += (NATURALS(words) & (naturals)mask) * (uint64_t)factor;
  NATURALS(words) += (naturals)mask & (uint64_t)factor * a->once;
}

INLINE ints is_above_line(adding *a, const cell *c, int lane) {
  const reals height = along_line(a->line, c, lane);
  const ints above = height > a->line.over;
  a->doubts |= above ^ (height >= a->line.under);
  return above;
}

/* ---- The tree ---- */

/* A mask over a tree node's entries, which keeps those after the nth. Each lies within one cache line. */
INLINE const int64_t *entries_after(uint32_t n) {
  _Static_assert(BRANCHES == 8, "the masks are written out");
  static const _Alignas(64) int64_t masks[BRANCHES][BRANCHES] = {
      {0, -1, -1, -1, -1, -1, -1, -1}, {0, 0, -1, -1, -1, -1, -1, -1}, {0, 0, 0, -1, -1, -1, -1, -1},
      {0, 0, 0, 0, -1, -1, -1, -1},    {0, 0, 0, 0, 0, -1, -1, -1},    {0, 0, 0, 0, 0, 0, -1, -1},
      {0, 0, 0, 0, 0, 0, 0, -1},       {0, 0, 0, 0, 0, 0, 0, 0}};
  return masks[n];
}

INLINE void add_above_cell(adding *a, uint32_t k, int64_t factor) {
  for (int level = 0; level < a->levels; level++, k /= BRANCHES) {
    uint64_t *siblings = &a->ladder->tree[level][k - k % BRANCHES];
    const int64_t *mask = entries_after(k % BRANCHES);
    for (int i = 0; i < BRANCHES; i += LANES) add_where(a, siblings + i, INTS(mask + i), factor);
  }
}

/* ---- The cells ---- */

/* Finds the sites that the filter could not decide, and corrects their words with the exact test. Returns the
 * correction of the credit. */
static __attribute__((noinline)) uint64_t settle_doubts(slab *s, const ladder *on, const traces *t, size_t i,
                                                        uint64_t once) {
  const line l = line_of(t, i);
  uint64_t credit = 0;
  for (uint32_t slot = t->first_cell[i] * CELL_SLOTS; slot < (t->last_cell[i] + 1) * CELL_SLOTS;
       slot += LANES) {
    const cell *c = &on->cells[slot / CELL_SLOTS];
    const reals height = along_line(l, c, slot % CELL_SLOTS), site = REALS(c->site + slot % CELL_SLOTS);
    const ints in_doubt =
        (height <= l.over) & (height >= l.under) & (site > (double)t->of[i].p) & (site < (double)t->of[i].q);
    for (unsigned doubts = lane_bits(in_doubt); doubts; doubts &= doubts - 1) {
      const uint32_t at = slot + (uint32_t)__builtin_ctz(doubts);
      const uint64_t more = (uint64_t)side_in_doubt(s, t, i, site_in(on, at)) + 1;
      credit += more * *own_part(on, at);
      *own_part(on, at) += more * once;
    }
  }
  return credit;
}

/* Returns the credit. */
INLINE uint64_t finish_adding(const adding *a) {
  uint64_t credit = 0;
  for (int lane = 0; lane < LANES; lane++) credit += a->credit[lane];
  if (__builtin_expect(lane_bits(a->doubts) != 0, 0))
    credit += settle_doubts(a->slab, a->ladder, a->traces, a->index, a->once);
  return credit;
}

/* The standing of a segment that passes right through the slab is -1 + 2 [the site is above it]. The caller
 * takes care of the -1. */
INLINE uint64_t add_passing(adding a) {
  const ladder *on = a.ladder;
  const uint32_t first = a.traces->first_cell[a.index], last = a.traces->last_cell[a.index];
  INVARIANT(
      is_constant_outside(a.slab, on, a.traces, a.index, &(slab_end){.p_slot = OUTSIDE, .q_slot = OUTSIDE}));
  add_above_cell(&a, last, 2);
  for (cell *c = on->cells + first, *past = on->cells + last + 1; c < past; c++)
    for (int lane = 0; lane < CELL_SLOTS; lane += LANES)
      add_where(&a, c->own + lane, is_above_line(&a, c, lane), 2);
  return finish_adding(&a);
}

/* standing() * value, from the masks of its terms. */
INLINE naturals times_standing(naturals value, ints above, ints spanned, ints p_astray, ints q_astray) {
  return ((naturals)above & 2 * value) - ((naturals)spanned & value) + ((naturals)p_astray & value) -
         ((naturals)q_astray & value);
}

/* The vector form of standing(), for some cells. An end outside the slab needs no test. */
INLINE void add_standings(adding *a, const slab_end *e, bool enters, bool leaves, uint32_t first,
                          uint32_t last) {
  const double p = a->traces->of[a->index].p;
  const double q = a->traces->of[a->index].q;
  const double p_slot = e->p_slot;
  const double q_slot = e->q_slot;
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
      a->credit += times_standing(NATURALS(c->own + lane), above, spanned, p_astray, q_astray);
      NATURALS(c->own + lane) += times_standing((naturals)none + a->once, above, spanned, p_astray, q_astray);
    }
}

/* With one end in the slab, standing() comes to 0 in the cells below that end's and to 1 in those above,
 * except at spanned sites that lie between the end's height and the line: there it is 2, or -1. */
INLINE void add_one_ended(adding *a, const slab_end *e, bool enters) {
  const uint32_t own = (enters ? e->q_slot : e->p_slot) / CELL_SLOTS;
  const double end = enters ? a->traces->of[a->index].q : a->traces->of[a->index].p;
  cell *cells = a->ladder->cells;
  add_above_cell(a, own, 1);
  add_standings(a, e, enters, !enters, own, own);
  for (cell *c = cells + a->traces->first_cell[a->index]; c < cells + own; c++)
    for (int lane = 0; lane < CELL_SLOTS; lane += LANES) {
      const ints spanned = enters ? REALS(c->site + lane) < end : REALS(c->site + lane) > end;
      add_where(a, c->own + lane, spanned & is_above_line(a, c, lane), 2);
    }
  for (cell *c = cells + a->traces->last_cell[a->index]; c > cells + own; c--)
    for (int lane = 0; lane < CELL_SLOTS; lane += LANES) {
      const ints spanned = enters ? REALS(c->site + lane) < end : REALS(c->site + lane) > end;
      add_where(a, c->own + lane, spanned & ~is_above_line(a, c, lane), -2);
    }
}

/* For a segment that enters from the left, the caller takes care of the -1 that all sites share. */
INLINE uint64_t add_ending(adding a, const slab_end *e) {
  INVARIANT(is_constant_outside(a.slab, a.ladder, a.traces, a.index, e));
  if (e->p_slot == OUTSIDE)
    add_one_ended(&a, e, true);
  else if (e->q_slot == OUTSIDE)
    add_one_ended(&a, e, false);
  else
    add_standings(&a, e, false, false, a.traces->first_cell[a.index], a.traces->last_cell[a.index]);
  return finish_adding(&a);
}
