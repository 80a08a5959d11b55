/* Adds a segment's standings to the words of a ladder's sites, with SIMD. The same loads give the segment's
 * *credit*: the sum over the sites of standing * word, from which the crossings of each edge follow.
 *
 * Sites are tested in single precision. finish_adding() corrects those that were too near the segment for
 * that. Until then such a site counts as below the segment, unless the segment has exactly one end in the
 * slab and the site is in a higher slot than that end. */
#pragma once

#include "cpu/exact/standing.h"
#include "cpu/vector/truths.h"

/* A segment, as it is being added to a ladder. All sums are modulo 2^64. */
typedef struct {
  const ladder *ladder;
  int levels; /* of its tree; a constant, so that the loops over them are unrolled */
  const traces *traces;
  size_t index;
  size_t first_slot, past_slot; /* of its cells */
  uint64_t once;                /* what it adds for a standing of 1 */
  truths doubts;
  naturals credit; /* the sum of standing * word. The compiler drops it where it is not used */
} adding;

INLINE adding start_adding(const ladder *on, int levels, const traces *t, size_t i, uint64_t once) {
  const size_t first = t->first_cell[i];
  const size_t last = t->last_cell[i];
  return (adding){on, levels, t, i, first * CELL_SLOTS, (last + 1) * CELL_SLOTS, once};
}

/* ---- A vector of slots, from a given one on ---- */

INLINE floats rough_heights(const adding *a, size_t slot) {
  return plus_product(FLOATS(a->ladder->rough_y + slot), a->traces->fall[a->index],
                      FLOATS(a->ladder->rough_x + slot));
}

INLINE truths is_above_line(const adding *a, size_t slot) {
  return floats_over(rough_heights(a, slot), a->traces->over[a->index]);
}

INLINE truths is_below_line(const adding *a, size_t slot) {
  return floats_under(rough_heights(a, slot), a->traces->under[a->index]);
}

INLINE truths is_in_doubt(const adding *a, size_t slot) {
  return ~(is_above_line(a, slot) | is_below_line(a, slot));
}

INLINE truths is_past_site(const adding *a, size_t slot, uint32_t site) {
  return narrows_over(NARROWS(a->ladder->site + slot), (int32_t)site);
}

INLINE truths is_past_slot(size_t slot, uint32_t other) {
  return narrows_over(narrow_lane_numbers() + (int32_t)slot, (int32_t)other);
}

INLINE truths is_spanned(const adding *a, size_t slot) {
  const segment *g = &a->traces->of[a->index];
  return is_past_site(a, slot, g->p) & ~is_past_site(a, slot, g->q - 1);
}

/* The standing is `everywhere`, plus `factor` where the truths hold. */
INLINE void add_where(adding *a, size_t slot, truths where, uint64_t factor, int64_t everywhere) {
  uint64_t *own = tree_level(a->ladder, a->levels, 0) + slot;
  for (int half = 0; half < 2; half++, own += LANES) {
    const naturals words = NATURALS(own);
    a->credit = plus_where(a->credit + (uint64_t)everywhere * words, where, half, factor * words);
    NATURALS(own) =
        plus_where(words + (uint64_t)everywhere * a->once, where, half, (naturals){0} + factor * a->once);
  }
}

/* add_where() in a range of slots, at the sites above the segment's whole line, or else at those below it.
 *
 * A site's margin is its distance from the bound on that side, and is negative beyond it. The site is in
 * doubt if the margin is from 0 to the width between the bounds. As unsigned integers, only such floats are
 * at most that width. */
INLINE void add_beyond_line(adding *a, size_t slot, size_t end, bool below, uint64_t factor,
                            int64_t everywhere) {
  const float bounds[2] = {a->traces->over[a->index], a->traces->under[a->index]};
  const float sign = (float)(2 * below - 1);
  const floats offset = (floats){0} - sign * bounds[below]; /* never -0, so neither is a margin */
  narrow_naturals least = ~(narrow_naturals){0};
  for (; slot < end; slot += NARROW_LANES) {
    const floats margins = plus_product(offset, sign, rough_heights(a, slot));
    least = lesser_naturals(least, (narrow_naturals)margins);
    add_where(a, slot, has_sign_bit((narrows)margins), factor, everywhere);
  }
  a->doubts |= naturals_up_to(least, (narrow_naturals)((bounds[0] - bounds[1]) - (floats){0}));
}

/* ---- The tree ---- */

/* A mask over a tree node's entries, which keeps those from the nth on. Each lies within one cache line. */
INLINE const int64_t *entries_from(size_t n) {
  _Static_assert(BRANCHES == 8, "the masks are written out");
  static const _Alignas(64) int64_t masks[BRANCHES + 1][BRANCHES] = {
      {-1, -1, -1, -1, -1, -1, -1, -1}, {0, -1, -1, -1, -1, -1, -1, -1}, {0, 0, -1, -1, -1, -1, -1, -1},
      {0, 0, 0, -1, -1, -1, -1, -1},    {0, 0, 0, 0, -1, -1, -1, -1},    {0, 0, 0, 0, 0, -1, -1, -1},
      {0, 0, 0, 0, 0, 0, -1, -1},       {0, 0, 0, 0, 0, 0, 0, -1},       {0, 0, 0, 0, 0, 0, 0, 0}};
  return masks[n];
}

/* The standing is `everywhere`, plus `factor` where the mask holds. */
INLINE void add_to_node(adding *a, uint64_t *node, const int64_t *mask, uint64_t factor, int64_t everywhere) {
  for (int i = 0; i < BRANCHES; i += LANES) {
    const naturals words = NATURALS(node + i);
    const naturals where = (naturals)INTS(mask + i);
    a->credit += (words & where) * factor + words * (uint64_t)everywhere;
    NATURALS(node + i) = words + ((where & factor * a->once) + (uint64_t)everywhere * a->once);
  }
}

/* The standing is `everywhere` at all sites, plus `factor` in the cells after the kth. */
INLINE void add_above_cell(adding *a, size_t k, uint64_t factor, int64_t everywhere) {
  for (int height = 1; height < a->levels; height++, k /= BRANCHES) {
    uint64_t *node = tree_level(a->ladder, a->levels, height) + (k - k % BRANCHES);
    add_to_node(a, node, entries_from(k % BRANCHES + 1), factor, 0);
  }
  add_to_node(a, a->ladder->words, entries_from(k + 1), factor, everywhere);
}

/* ---- The three kinds of segment ---- */

/* The standing of a segment that passes right through the slab is -1 + 2 [the site is above it]. */
INLINE void add_passing(adding *a) {
  add_above_cell(a, a->past_slot / CELL_SLOTS - 1, 2, -1);
  add_beyond_line(a, a->first_slot, a->past_slot, false, 2, 0);
}

/* The vector form of relative_standing(), for a range of slots. A mask is -1 where it holds. */
INLINE void add_standings(adding *a, slab_end e, size_t begin, size_t end) {
  const segment g = a->traces->of[a->index];
  for (size_t slot = begin; slot < end; slot += NARROW_LANES) {
    const truths spanned = is_spanned(a, slot);
    const truths p_astray = is_past_site(a, slot, g.p) ^ is_past_slot(slot, e.p_slot);
    const truths q_astray = is_past_site(a, slot, g.q) ^ is_past_slot(slot, e.q_slot);
    const narrows sides = mask_of(spanned) - 2 * mask_of(spanned & is_above_line(a, slot));
    const narrows standings = sides - mask_of(p_astray) + mask_of(q_astray);
    a->doubts |= spanned & is_in_doubt(a, slot);
    uint64_t *own = tree_level(a->ladder, a->levels, 0) + slot;
    for (int half = 0; half < 2; half++, own += LANES) {
      a->credit += (naturals)widened_half(standings, half) * NATURALS(own);
      NATURALS(own) += (naturals)widened_half(standings, half) * a->once;
    }
  }
}

/* The whole vectors between the slots of two ends in the slab, if there are enough to deserve a loop. */
INLINE index_range between_ends(const slab_end *e) {
  enum { FEWEST = 4 * NARROW_LANES };
  const uint32_t begin = lower_slot(e) - lower_slot(e) % NARROW_LANES + NARROW_LANES;
  const uint32_t end = higher_slot(e) - higher_slot(e) % NARROW_LANES;
  return higher_slot(e) != OUTSIDE && end >= begin + FEWEST ? (index_range){begin, end} : (index_range){0, 0};
}

/* Between the ends' heights, the standing is the site's side of the whole line. A site that is not spanned
 * lies beyond an end in both x and height, so its side is the one that its correction gives. The filter
 * cannot say the opposite: it has that end in doubt, and rounding keeps the order of numbers. */
INLINE void add_two_ended(adding *a, slab_end e) {
  const index_range between = between_ends(&e);
  if (between.end == 0) {
    add_standings(a, e, a->first_slot, a->past_slot);
    return;
  }
  add_standings(a, e, a->first_slot, between.begin);
  add_beyond_line(a, between.begin, between.end, false, 2, -1);
  add_standings(a, e, between.end, a->past_slot);
}

/* `a` if the flag is set, and otherwise `b`, without a branch. */
INLINE size_t select_slot(bool flag, size_t a, size_t b) {
  return b ^ ((a ^ b) & (0 - (size_t)flag));
}

/* Adds `factor` at the sites of a wedge, apart from those in the vector `near`. A site that is higher than
 * the end and below the segment's line, or lower and above it, is always spanned. So only the line is tested.
 * That holds for the filter too, as it does between two ends. */
INLINE void add_rest_of_wedge(adding *a, size_t near, bool rises, uint64_t factor) {
  const traces *t = a->traces;
  /* On the end's other side, only a site of about the end's own height can be in doubt. If there is no slot
   * on that side, the top one stands in, which at worst gives a needless doubt. */
  const size_t behind = MIN(select_slot(rises, near - 1, near + NARROW_LANES), a->ladder->slot_count - 1);
  const double height = a->ladder->y[behind];
  a->doubts |= in_each_lane((height >= t->low[a->index]) & (height <= t->high[a->index]));

  const size_t begin = select_slot(rises, near + NARROW_LANES, a->first_slot);
  add_beyond_line(a, begin, select_slot(rises, a->past_slot, near), rises, factor, 0);
}

/* With one end in the slab, relative_standing() comes to 0 in the slots below that end's and to 1 in those
 * above, except in the wedge between the segment and the end's height. There it is -1 if the segment rises
 * from the end, and 2 if it falls. A segment that enters from the left adds -1 at all sites besides.
 *
 * The flags are used as numbers, because branches on them would be mispredicted. */
INLINE void add_one_ended(adding *a, slab_end e) {
  const uint32_t end = lower_slot(&e);
  const bool leaves = e.q_slot == OUTSIDE;
  uint64_t *cell = tree_level(a->ladder, a->levels, 0) + (end - end % CELL_SLOTS);
  add_to_node(a, cell, entries_from(end % CELL_SLOTS + leaves), 1, 0);
  add_above_cell(a, end / CELL_SLOTS, 1, leaves - 1);

  const bool rises = (a->traces->fall[a->index] < 0) == leaves;
  const uint64_t factor = 2 - 4 * (uint64_t)rises;
  const size_t near = end - end % NARROW_LANES;
  const truths spanned = is_spanned(a, near);
  const truths higher = is_past_slot(near, end);
  a->doubts = spanned & is_in_doubt(a, near);
  add_where(a, near, spanned & ((higher & is_below_line(a, near)) | (~higher & is_above_line(a, near))),
            factor, 0);
  add_rest_of_wedge(a, near, rises, factor);
}

INLINE void add_ending(adding *a, slab_end e) {
  if (higher_slot(&e) == OUTSIDE)
    add_one_ended(a, e);
  else
    add_two_ended(a, e);
}

/* ---- Doubts ---- */

/* Finds the sites that the filter could not decide, and corrects their words. Returns the correction of the
 * credit. */
static __attribute__((noinline)) uint64_t settle_doubts(slab *s, const ladder *on, const traces *t, size_t i,
                                                        const slab_end *e, uint64_t once) {
  const adding a = start_adding(on, on->levels, t, i, once);
  const course c = course_of(s, t, i);
  const uint32_t last_taken_as_below = higher_slot(e) == OUTSIDE ? lower_slot(e) : OUTSIDE;
  const index_range between = between_ends(e);
  uint64_t credit = 0;
  for (size_t first = a.first_slot; first < a.past_slot; first += NARROW_LANES) {
    const bool is_between = first >= between.begin && first < between.end;
    const truths tested = is_spanned(&a, first) | in_each_lane(is_between);
    for (unsigned doubts = truth_bits(tested & is_in_doubt(&a, first)); doubts; doubts &= doubts - 1) {
      const uint32_t slot = (uint32_t)first + (uint32_t)__builtin_ctz(doubts);
      const int side =
          is_between ? relative_standing(s, on, t, i, c, e, slot) : side_in_slot(s, on, t, i, c, slot);
      const uint64_t more = (uint64_t)(side - (slot > last_taken_as_below ? 1 : -1));
      credit += more * on->own[slot];
      on->own[slot] += more * once;
    }
  }
  return credit;
}

/* Returns the credit. `on` is the ladder itself, where `a` may have a copy that stays in registers. */
INLINE uint64_t finish_adding(const adding *a, slab *s, const ladder *on, const slab_end *e) {
  INVARIANT(is_constant_outside(s, on, a->traces, a->index, e));
  uint64_t credit = 0;
  for (int lane = 0; lane < LANES; lane++) credit += a->credit[lane];
  if (__builtin_expect(truth_bits(a->doubts) != 0, 0))
    credit += settle_doubts(s, on, a->traces, a->index, e, a->once);
  return credit;
}
