/* A SIMD insertion sort of a strip's edges. Most strips need few swaps per edge, and then this is the fastest
 * sort. This file is compiled once for each instruction set. */
#include "cpu/strips/order.h"
#include "cpu/vector/lanes.h"

/* The slope in the low half of each member, plus a constant. */
static inline reals slopes_in(ints members) {
  return (reals)((members & UINT32_MAX) | (int64_t)bits_of(WHOLE_NUMBERS));
}

/* The members before `index` are sorted. Moves this one below the higher ones, and returns their number. */
static inline size_t sift(strip_order *o, size_t index, bool angles) {
  int64_t *heights = o->heights + index, *members = o->members + index;
  const int64_t height = *heights, member = *members, ideal = o->ideal;
  const reals slope = slopes_in((ints){0} + member);
  ints deviations = {0};
  unsigned passed;
  do {
    const ints below = INTS(heights - LANES), others = INTS(members - LANES), higher = below > height;
    INTS(heights - LANES + 1) = choose(higher, below, INTS(heights - LANES + 1));
    INTS(members - LANES + 1) = choose(higher, others, INTS(members - LANES + 1));
    if (angles)
      deviations +=
          (ints)(deviations_at(slopes_in(others) - slope, ideal) + WHOLE_NUMBERS) & UINT32_MAX & higher;
    passed = lane_bits(higher);
    heights -= LANES;
    members -= LANES;
  } while (passed & 1); /* even the lowest lane was higher */
  const int stay = __builtin_ctz(passed | 1U << LANES);
  heights[stay] = height;
  members[stay] = member;
  if (angles) o->deviations += sum_of_lanes(deviations);
  return index - (size_t)(heights + stay - o->heights);
}

void OF_VARIANT(lg_insert_members)(strip_order *order, uint64_t most_swaps) {
  strip_order o = *order;
  size_t i = 1;
  for (; i < o.count && o.swaps <= most_swaps; i++)
    if (o.heights[i - 1] > o.heights[i]) o.swaps += o.wants_angles ? sift(&o, i, true) : sift(&o, i, false);
  o.is_sorted = i >= o.count;
  *order = o;
}
