// Sorted (group, slope) keys, with prefix sums of their slopes. Two binary searches give the count and the
// sum of a group's slopes in any range of angles.
#pragma once

#include "steps.cuh"

namespace legible {

__device__ inline uint64_t slope_key(uint64_t group, int64_t slope) {
  return group << 32 | static_cast<uint64_t>(slope + QUARTER_TURN);
}

// No key of the group is less.
__device__ inline uint64_t least_key_of(uint64_t group) {
  return group << 32;
}

__device__ inline uint64_t group_in(uint64_t key) {
  return key >> 32;
}

__device__ inline int64_t slope_in(uint64_t key) {
  return static_cast<int64_t>(key & UINT32_MAX) - QUARTER_TURN;
}

struct slope_table {
  const uint64_t *keys, *sums;

  __device__ tally between(uint32_t begin, uint32_t end) const {
    return {end - begin, static_cast<int64_t>(sums[end] - sums[begin])};
  }

  // The sum of sign(slope - s) * (deviation - ideal) over the slopes s of the key's group in [begin, end).
  __device__ wide turning(uint32_t begin, uint32_t end, uint64_t key, int64_t ideal) const {
    const uint64_t group = group_in(key);
    const int64_t slope = slope_in(key);
    begin = first_not_below(keys, begin, end, least_key_of(group));
    end = first_not_below(keys, begin, end, least_key_of(group + 1));
    const tally all = between(begin, end);
    wide sum = -rise_over(all, slope);
    for (int kink = 0; kink < KINKS; kink++) {
      const uint32_t at = first_not_below(keys, begin, end, slope_key(group, kink_slope(slope, kink, ideal)));
      sum += kink_term(between(begin, at), all, slope, kink, ideal);
    }
    return sum;
  }
};

}  // namespace legible
