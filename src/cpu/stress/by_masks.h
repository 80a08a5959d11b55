/* Adds up the pairs of a run of targets, where each target's sources are at only a few different hops. For
 * each of those hops in turn, a mask selects its sources, and vectors add them all.
 *
 * A distance x is split into two 16-bit digits, x = 2^12 high + low. Then the three products that make up its
 * square have at most 23 bits, and the processor multiplies and adds them in pairs. */
#pragma once

#include "cpu/stress/add_batch.h"

enum {
  DIGIT_BITS = 12,
  SHORT_LANES = 2 * NARROW_LANES,
  SHORTS_PER_SUM = 8, /* digits, which are at most 2^11 in size, that add up in 16 bits */
  /* So many targets give a lane no more distances than add up in 32 bits. */
  TARGETS_PER_RUN = ((1 << (32 - DISTANCE_BITS)) - 1) / (BATCH_SOURCES / NARROW_LANES),
  FEW_HOPS = 12
};

/* One hop's sums over a run. They wrap, and the distances come out as unsigned numbers. */
typedef struct {
  narrow_naturals count, distances, high_high, high_low, low_low;
} hop_lanes;

typedef struct {
  _Alignas(64) int16_t hops[BATCH_SOURCES], high[BATCH_SOURCES], low[BATCH_SOURCES];
} pair_digits;

INLINE void add_one_hop(hop_lanes *restrict to, const pair_digits *restrict d, int16_t hop) {
  const shorts zero = {0};
  hop_lanes sum = *to;
  for (size_t first = 0; first < BATCH_SOURCES; first += (size_t)SHORTS_PER_SUM * SHORT_LANES) {
    shorts count = zero, highs = zero, lows = zero;
#pragma GCC unroll 8
    for (size_t i = first; i < first + (size_t)SHORTS_PER_SUM * SHORT_LANES; i += SHORT_LANES) {
      const shorts is_here = SHORTS(d->hops + i) == hop;
      const shorts high = SHORTS(d->high + i) & is_here, low = SHORTS(d->low + i) & is_here;
      count -= is_here;
      highs += high;
      lows += low;
      sum.high_high += paired_products(high, high);
      sum.high_low += paired_products(high, low);
      sum.low_low += paired_products(low, low);
    }
    sum.count += paired_products(count, zero + 1);
    sum.distances += paired_products(highs, zero + (1 << DIGIT_BITS)) + paired_products(lows, zero + 1);
  }
  *to = sum;
}

/* `sums` is by hop. Returns false, and adds nothing, if the hops are too many for this to pay. */
INLINE bool add_by_masks(hop_lanes *restrict sums, const target_pairs *restrict t) {
  uint8_t least = UINT8_MAX, most = 0;
  for (size_t i = 0; i < BATCH_SOURCES; i++) {
    least = MIN(least, t->hops.of[i]);
    most = MAX(most, t->hops.of[i]);
  }
  if (t->count < BATCH_SOURCES || most - least >= FEW_HOPS) return false;
  pair_digits d;
  for (size_t i = 0; i < BATCH_SOURCES; i++) {
    const uint32_t high = (t->distances[i] + (1 << (DIGIT_BITS - 1))) >> DIGIT_BITS;
    d.hops[i] = t->hops.of[i];
    d.high[i] = (int16_t)high;
    d.low[i] = (int16_t)(t->distances[i] - (high << DIGIT_BITS));
  }
  for (int16_t hop = least; hop <= most; hop++) add_one_hop(&sums[hop], &d, hop);
  return true;
}

INLINE hop_bin bin_of_lanes(const hop_lanes *sum) {
  int64_t squares = 0;
  uint64_t count = 0, distances = 0;
  for (int lane = 0; lane < NARROW_LANES; lane++) {
    count += sum->count[lane];
    distances += sum->distances[lane];
    squares += ((int64_t)sum->high_high[lane] << 2 * DIGIT_BITS) +
               (int32_t)sum->high_low[lane] * (INT64_C(2) << DIGIT_BITS) + sum->low_low[lane];
  }
  return (hop_bin){(uint64_t)squares, distances | count << COUNT_SHIFT};
}
