/* The tally (running count and sum of slopes) of each site of a slab. A tally is stored in parts, so that
 * adding a segment writes only to the cells that it passes through:
 *
 *     tally  =  settled  +  unpack( own + tree )
 *
 * All parts but `settled` pack the count and the sum into one word, which halves the work of an addition:
 *
 *     63                                shift                0
 *     | sum of weight * (slope - base)  |  sum of weight     |      both times the standings, so signed
 *
 * The settled sums measure slopes from `base` too.
 *
 * A standing is from -2 to 2, so a packing holds a weight under 2^(shift - 3), with slopes
 * under base + 2^(64 - 2 shift). Before it would overflow, the packed parts are moved to `settled` and a new
 * packing begins. */
#pragma once

#include "cpu/exact/slab.h"
#include "cpu/vector/lanes.h"

enum {
  LEAST_SHIFT = 16,
  MOST_SHIFT = 32,
  MOST_SHIFT_FOR_SITES = 18,
  STANDING_BITS = 3, /* for a standing, with its sign */
  SEGMENT_BITS = 8   /* a new packing has room for 2^this segments like its first, if the shift allows */
};

typedef struct {
  const ladder *ladder;
  const uint32_t *tilted_slot; /* of each upright slot; NULL if the ladder is the upright one */
  tally *settled;              /* of each upright slot; and one more, which stays 0 */
  int shift;
  int64_t base, slope_limit, room;
} tallies;

INLINE uint32_t slot_in_ladder(const tallies *all, uint32_t upright_slot) {
  return all->tilted_slot ? all->tilted_slot[upright_slot] : upright_slot;
}

INLINE tally unpack(const tallies *all, uint64_t packed) {
  const int64_t count = (int64_t)(packed << (64 - all->shift)) >> (64 - all->shift);
  return (tally){count, (((int64_t)packed - count) >> all->shift)};
}

/* own + tree. `levels` is the ladder's, as a constant where that is known. */
INLINE uint64_t ladder_part(const ladder *l, int levels, size_t slot) {
  uint64_t packed = 0;
  for (int height = 0; height <= levels; height++, slot /= BRANCHES)
    packed += tree_level(l, levels, height)[slot];
  return packed;
}

/* ---- Settling ---- */

static inline void push_tree_down(const ladder *l) {
  for (int height = l->levels; height > 0; height--) {
    const uint64_t *parents = tree_level(l, l->levels, height);
    uint64_t *children = tree_level(l, l->levels, height - 1);
    for (size_t k = 0; k <= (l->slot_count - 1) >> BRANCH_BITS * height; k++)
      for (int lane = 0; lane < BRANCHES; lane += LANES)
        NATURALS(children + k * BRANCHES + lane) += parents[k];
  }
}

/* Moves the packed parts to `settled`, and starts a packing that suits this weight and slope. */
static __attribute__((noinline)) void settle(tallies *all, uint32_t weight, int32_t slope) {
  const ladder *l = all->ladder;
  const tallies old = *all;
  push_tree_down(l);
  for (uint32_t slot = 0; slot < l->site_count; slot++) {
    const tally recent = unpack(&old, l->own[slot_in_ladder(&old, slot)]);
    old.settled[slot].count += recent.count;
    old.settled[slot].sum += recent.sum - (slope - old.base) * old.settled[slot].count;
  }
  clear_words(l);

  /* Leave room for several hundred such segments, and for more segments than the slab has sites if enough
   * bits remain for the slopes. */
  const int site_bits = 32 - __builtin_clz(l->site_count);
  const int weight_bits = 32 - __builtin_clz(weight);
  const int for_sites = MIN(site_bits + 1 + STANDING_BITS, MOST_SHIFT_FOR_SITES);
  const int for_weight = weight_bits + SEGMENT_BITS + STANDING_BITS;
  const int shift = MIN(MAX(MAX(for_weight, for_sites), LEAST_SHIFT), MOST_SHIFT);
  *all = (tallies){.ladder = l,
                   .tilted_slot = old.tilted_slot,
                   .settled = old.settled,
                   .shift = shift,
                   .base = slope,
                   .slope_limit = slope + (INT64_C(1) << (64 - 2 * shift)),
                   .room = INT64_C(1) << (shift - STANDING_BITS)};
}

static inline legible_status open_tallies(tallies *all, const slab *s) {
  *all = (tallies){.ladder = &s->upright,
                   .shift = LEAST_SHIFT,
                   .base = -QUARTER_TURN,
                   .slope_limit = QUARTER_TURN + 1,
                   .room = INT64_C(1) << (LEAST_SHIFT - STANDING_BITS)};
  TAKE_ZEROED(&s->worker->scratch, all->settled, (size_t)s->site_count + 1);
  return LEGIBLE_OK;
}

/* Segments must come in order of slope. */
INLINE bool has_room(const tallies *all, const segment *g) {
  return g->weight < all->room && g->slope < all->slope_limit;
}

/* Writes what each segment adds for a standing of 1, for the first and as many more as the packing has room
 * for. Returns how many. */
static inline size_t pack(tallies *all, const segment *g, size_t count, uint64_t *restrict once) {
  const tallies now = *all;
  int64_t room = now.room;
  for (size_t i = 0; i < count; i++) {
    once[i] = g[i].weight * (((uint64_t)(g[i].slope - now.base) << now.shift) + 1);
    room -= g[i].weight;
  }
  for (; count > 1 && (room <= 0 || g[count - 1].slope >= now.slope_limit); count--)
    room += g[count - 1].weight;
  all->room = room;
  return count;
}
