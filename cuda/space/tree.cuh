// A tree of boxes over the nodes, for a warp to search. The nodes are sorted along a Hilbert curve, and a
// node's index in that order is its *slot*. A box of level 0 holds 32 slots, and a box of each higher level
// holds 32 boxes. The curve runs through the ranks of the coordinates, so clusters and outliers do not
// matter.
#pragma once

#include "geometry/disc.h"
#include "sorting.cuh"

namespace legible {

struct node_tree {
  uint32_t count, levels;  // the top level has at most 32 boxes
  const uint32_t *nodes;   // by slot
  const point *at;         // by slot
  const disc_bounds *bounds;

  // A box of this level holds 2^shift slots.
  __host__ __device__ static uint32_t shift_of(uint32_t level) { return WARP_BITS * (level + 1); }

  __host__ __device__ uint32_t boxes_in(uint32_t level) const { return ((count - 1) >> shift_of(level)) + 1; }

  __host__ __device__ uint32_t first_of(uint32_t level) const {
    return level ? boxes_in(0) + (level - 1) * boxes_in(1) : 0;
  }

  // Every lane calls this. opens(bounds, number of nodes) is called with a lane for each box, and says
  // whether to go into it. visit(slot) is called with a lane for each node of a box of level 0.
  template <class Opens, class Visit>
  __device__ void search(Opens opens, Visit visit) const {
    const auto open_in = [&](uint32_t level, uint32_t parent) {
      const uint32_t i = parent * WARP + lane(), shift = shift_of(level);
      return __ballot_sync(ALL_LANES, i < boxes_in(level) && opens(bounds[first_of(level) + i],
                                                                   min(count - (i << shift), 1U << shift)));
    };
    uint32_t level = levels - 1, parent = 0;
    unsigned open = open_in(level, parent), stack = 0;  // lane i keeps the boxes that wait at level i
    for (;;) {
      while (!open && ++level < levels) {
        open = __shfl_sync(ALL_LANES, stack, level);
        parent /= WARP;
      }
      if (!open) return;
      const uint32_t next = parent * WARP + lowest_bit(open);
      open &= open - 1;
      if (level == 0) {
        if (next * WARP + lane() < count) visit(next * WARP + lane());
        continue;
      }
      if (lane() == level) stack = open;
      level--;
      parent = next;
      open = open_in(level, parent);
    }
  }
};

// The nodes' sizes, on the device.
struct node_sizes {
  double radius;
  const double *radii;
  const outline *outlines;

  __device__ outline of(uint32_t node) const {
    const double own = radii ? radii[node] : radius;
    return outlines ? outlines[node] : outline{{own, own}, false};
  }
};

// Every lane calls this, and every lane gets the bounds around all of theirs.
__device__ inline disc_bounds warp_bounds(disc_bounds b) {
  for (unsigned step = WARP / 2; step > 0; step /= 2) {
    const auto there = [=](double value) { return __shfl_xor_sync(ALL_LANES, value, step); };
    b = bounds_around(b, {{{there(b.centres.low.x), there(b.centres.low.y)},
                           {there(b.centres.high.x), there(b.centres.high.y)}},
                          there(b.least_radius),
                          there(b.greatest_radius)});
  }
  return b;
}

}  // namespace legible
