// One thread's part of the three crossing totals. They are doubled: a crossing counts as two halves.
#pragma once

#include "steps.cuh"

namespace legible {

struct angle_options {
  int64_t ideal;
  bool is_wanted, proper_only;
};

inline angle_options angle_options_of(const job &j) {
  return {j.ideal, wants_angles(&j), j.proper_angles};
}

// Gives a pair's two halves to each of its edges, if `words` is not null.
__device__ inline void credit_pair(limb *words, meeting kind, uint32_t edge, uint32_t other_edge) {
  if (!words || kind == APART) return;
  atomicAdd(&words[edge], limb{2});
  atomicAdd(&words[other_edge], limb{2});
}

struct meetings {
  int64_t crossings, touching;
  wide deviations;

  __device__ void add(meeting kind, int32_t slope, int32_t other_slope, angle_options angles) {
    if (kind == APART) return;
    crossings += 2;
    touching += kind == TOUCHING ? 2 : 0;
    if (kind == CROSSING || !angles.proper_only)
      deviations += 2 * deviation_between(slope, other_slope, angles.ideal);
  }

  // Every lane of a warp calls this.
  __device__ void add_to(limb *all) const {
    warp_add(limbs_of(all, TOTAL_CROSSINGS), crossings);
    warp_add(limbs_of(all, TOTAL_TOUCHING), touching);
    warp_add(limbs_of(all, TOTAL_DEVIATIONS), deviations);
  }
};

}  // namespace legible
