// The layout of a job's sums on a device. First come its totals, and then stress's totals for each hop, all
// in limbs. The words of GPU_DETAIL come last.
#pragma once

#include <algorithm>

#include "task.hpp"

namespace legible {

inline size_t values_in_sums(const job &j) {
  return TOTAL_COUNT + hop_value_count(&j);
}

inline size_t limbs_in_sums(const job &j) {
  return values_in_sums(j) * LIMBS_PER_TOTAL + lg_word_count(&j, GPU_DETAIL);
}

// Sets `sum`, the job's totals for each hop, and its words.
inline void unpack_sums(const limb *next, const job &j, totals *sum) {
  *sum = {};
  for (size_t i = 0; i < values_in_sums(j); i++, next += LIMBS_PER_TOTAL) {
    const uint64_t parts[LIMBS_PER_TOTAL] = {next[0], next[1], next[2], next[3]};
    if (i < TOTAL_COUNT)
      from_limbs(&sum->of[i], 1, parts);
    else
      from_limbs(&hop_values(&j)[i - TOTAL_COUNT], 1, parts);
  }
  std::copy_n(next, lg_word_count(&j, GPU_DETAIL), j.words[GPU_DETAIL]);
}

}  // namespace legible
