/* The tally (running count and sum of slopes) of each site of a slab. A tally is stored in
 * parts, so that adding a segment writes only to the cells that it passes through:
 *
 *     tally  =  settled  +  unpack( own + tree, on each ladder  -  outside )
 *
 * All parts but `settled` pack the count and the sum into one word, which halves the work of an addition:
 *
 *     63                                shift                0
 *     | sum of weight * (slope - base)  |  sum of weight     |      both times the standings, so signed
 *
 * Two sites' standings differ by at most 4, so a packing holds a weight under 2^(shift - 3), with slopes
 * under base + 2^(64 - 2 shift). Before it would overflow, the packed parts are moved to `settled` and a new
 * packing begins. */
#pragma once

#include "cpu/exact/slab.h"
#include "cpu/vector/lanes.h"

enum {
  LEAST_SHIFT = 16,
  MOST_SHIFT = 32,
  MOST_SHIFT_FOR_SITES = 18,
  STANDING_BITS = 3, /* for a difference of standings, with its sign */
  SEGMENT_BITS = 8   /* a new packing has room for 2^this segments like its first, if the shift allows */
};

typedef struct {
  const slab *slab;
  tally *settled;   /* of each slot; and one more, which stays 0 */
  uint64_t outside; /* minus the part that all sites share */
  int shift;
  int64_t base, slope_limit, room;
} tallies;

INLINE tally unpack(const tallies *all, uint64_t packed) {
  const int64_t count = (int64_t)(packed << (64 - all->shift)) >> (64 - all->shift);
  return (tally){count, (((int64_t)packed - count) >> all->shift) + all->base * count};
}

/* ---- A ladder's part. `levels` is its own, as a constant where that is known. ---- */

INLINE uint64_t from_below_cell(const ladder *l, int levels, uint32_t k) {
  uint64_t packed = 0;
  for (int level = 0; level < levels; level++, k /= BRANCHES) packed += l->tree[level][k];
  return packed;
}

INLINE uint64_t ladder_part(const ladder *l, int levels, uint32_t slot) {
  return *own_part(l, slot) + from_below_cell(l, levels, slot / CELL_SLOTS);
}

/* ---- Reading ---- */

INLINE uint64_t packed_at(const slab *s, int levels, uint32_t slot) {
  return ladder_part(&s->upright, levels, slot) +
         (s->tilted_slot ? ladder_part(&s->tilted, levels, s->tilted_slot[slot]) : 0);
}

INLINE void prefetch_tally(const tallies *all, uint32_t slot) {
  const slab *s = all->slab;
  __builtin_prefetch(&all->settled[slot]);
  __builtin_prefetch(own_part(&s->upright, slot));
  if (s->tilted_slot) __builtin_prefetch(own_part(&s->tilted, s->tilted_slot[slot]));
}

/* The tally at the end with the lower slot, minus that at the other, which is 0 outside the slab. */
INLINE tally read_ends(const tallies *all, int levels, const slab_end *e) {
  const uint32_t low = lower_slot(e);
  const uint32_t high = higher_slot(e);
  tally settled = all->settled[low];
  uint64_t other = all->outside;
  if (high != OUTSIDE) {
    settled = (tally){settled.count - all->settled[high].count, settled.sum - all->settled[high].sum};
    other = packed_at(all->slab, levels, high);
  }
  const tally recent = unpack(all, packed_at(all->slab, levels, low) - other);
  return (tally){settled.count + recent.count, settled.sum + recent.sum};
}

/* ---- Settling ---- */

static inline void push_tree_down(const ladder *l) {
  for (uint32_t k = 0; k < l->cell_count; k++) {
    const uint64_t shared = from_below_cell(l, l->levels, k);
    for (int lane = 0; lane < CELL_SLOTS; lane += LANES) NATURALS(l->cells[k].own + lane) += shared;
  }
  clear_tree(l);
}

/* Moves the packed parts to `settled`, and starts a packing that suits this weight and slope. */
static __attribute__((noinline)) void settle(tallies *all, uint32_t weight, int32_t slope) {
  const slab *s = all->slab;
  push_tree_down(&s->upright);
  if (s->tilted_slot) push_tree_down(&s->tilted);
  for (uint32_t slot = 0; slot < s->site_count; slot++) {
    const tally recent = unpack(all, packed_at(s, 0, slot) - all->outside);
    all->settled[slot].count += recent.count;
    all->settled[slot].sum += recent.sum;
  }
  clear_cells(&s->upright);
  if (s->tilted_slot) clear_cells(&s->tilted);

  /* Leave room for several hundred such segments, and for more segments than the slab has sites if enough
   * bits remain for the slopes. */
  const int site_bits = 32 - __builtin_clz(s->site_count);
  const int weight_bits = 32 - __builtin_clz(weight);
  const int for_sites = MIN(site_bits + 1 + STANDING_BITS, MOST_SHIFT_FOR_SITES);
  const int for_weight = weight_bits + SEGMENT_BITS + STANDING_BITS;
  const int shift = MIN(MAX(MAX(for_weight, for_sites), LEAST_SHIFT), MOST_SHIFT);
  *all = (tallies){.slab = s,
                   .settled = all->settled,
                   .shift = shift,
                   .base = slope,
                   .slope_limit = slope + (INT64_C(1) << (64 - 2 * shift)),
                   .room = INT64_C(1) << (shift - STANDING_BITS)};
}

static inline legible_status open_tallies(tallies *all, const slab *s) {
  *all = (tallies){.slab = s,
                   .shift = LEAST_SHIFT,
                   .base = -QUARTER_TURN,
                   .slope_limit = QUARTER_TURN + 1,
                   .room = INT64_C(1) << (LEAST_SHIFT - STANDING_BITS)};
  TAKE_ZEROED(&s->worker->scratch, all->settled, (size_t)s->site_count + 1);
  return LEGIBLE_OK;
}

/* What a segment adds for a standing of 1. Segments must come in order of slope. */
INLINE uint64_t pack(tallies *all, uint32_t weight, int32_t slope) {
  if (__builtin_expect(weight >= all->room || slope >= all->slope_limit, 0)) settle(all, weight, slope);
  all->room -= weight;
  return weight * (((uint64_t)(slope - all->base) << all->shift) + 1);
}
