/* The edges that span a strip, called its members, from the bottom up. Sorting them from their order on the
 * left border into their order on the right border swaps exactly the pairs that cross. */
#pragma once

#include "cpu/pool.h"
#include "geometry/angle.h"

enum { ORDER_PADDING = 8 }; /* zeroed entries before the first, for a vector to read */

typedef struct strip_order {
  size_t count;
  int64_t *heights; /* rounded, and so never negative */
  int64_t *members; /* each is a make_member() */
  bool wants_angles;
  int64_t ideal;

  bool is_sorted;
  uint64_t swaps; /* so far, with the sum of their deviations */
  wide deviations;
} strip_order;

/* Spans are numbered by slope, so members sort by it too. */
static inline int64_t make_member(int32_t slope, size_t span) {
  return (int64_t)span << 32 | (slope + QUARTER_TURN);
}

static inline size_t span_in(int64_t member) {
  return (size_t)(member >> 32);
}

static inline int32_t slope_of_member(int64_t member) {
  return (int32_t)((uint32_t)member - QUARTER_TURN);
}

/* Finishes the sort in n log n steps, however many swaps are left. */
legible_status lg_merge_members(strip_order *order, arena *scratch);
