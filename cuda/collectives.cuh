// What kernels are built from: warp sums, searches, and loops over items as kernels.
#pragma once

#include <algorithm>

#include "device.cuh"

namespace legible {

// ---- Warp ----

__device__ inline unsigned lane() {
  return threadIdx.x % WARP;
}

// Every lane calls these, and every lane gets the sum.
__device__ inline int64_t warp_sum(int64_t value) {
  for (unsigned step = WARP / 2; step > 0; step /= 2) value += __shfl_xor_sync(ALL_LANES, value, step);
  return value;
}

__device__ inline wide warp_sum(wide value) {
  for (unsigned step = WARP / 2; step > 0; step /= 2) {
    const uint64_t low = __shfl_xor_sync(ALL_LANES, static_cast<uint64_t>(value), step);
    const int64_t high = __shfl_xor_sync(ALL_LANES, static_cast<int64_t>(value >> 64), step);
    value += high * (wide{1} << 64) + low;
  }
  return value;
}

__device__ inline void add_to_total(limb *all, total_kind kind, wide value) {
  for (int i = 0; i < LIMBS_PER_TOTAL; i++)
    if (limb_of(value, i)) atomicAdd(&all[kind * LIMBS_PER_TOTAL + i], limb{limb_of(value, i)});
}

// Every lane of a warp calls this with its part.
__device__ inline void warp_add_to_total(limb *all, total_kind kind, wide value) {
  if (!__ballot_sync(ALL_LANES, value != 0)) return;
  value = warp_sum(value);
  if (lane() == 0) add_to_total(all, kind, value);
}

// ---- Thread ----

// The first index in [low, high) at which `is_before` is false.
template <class Predicate>
__device__ uint32_t partition_point(uint32_t low, uint32_t high, Predicate is_before) {
  while (low < high) {
    const uint32_t middle = low + (high - low) / 2;
    if (is_before(middle))
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

template <class T>
__device__ uint32_t first_not_below(const T *sorted, uint32_t low, uint32_t high, T value) {
  return partition_point(low, high, [=](uint32_t i) { return sorted[i] < value; });
}

// ---- Device ----

template <class Body>
__global__ void __launch_bounds__(BLOCK) for_each_kernel(uint32_t count, Body body) {
  for (uint32_t i = blockIdx.x * BLOCK + threadIdx.x; i < count; i += gridDim.x * BLOCK) body(i);
}

template <class Body, total_kind... Kinds>
__global__ void __launch_bounds__(BLOCK) sum_kernel(uint32_t begin, uint32_t end, Body body, limb *all) {
  totals mine = {};
  for (uint32_t i = begin + blockIdx.x * BLOCK + threadIdx.x; i < end; i += gridDim.x * BLOCK) body(i, mine);
  (warp_add_to_total(all, Kinds, mine.of[Kinds]), ...);
}

inline unsigned striding_blocks(size_t count) {
  return std::min(blocks_for(count, size_t{BLOCK} * ITEMS_PER_THREAD), MOST_BLOCKS);
}

// body(i) for each i < count.
template <class Body>
void for_each(const task &t, size_t count, Body body) {
  t.launch(for_each_kernel<Body>, striding_blocks(count), BLOCK, static_cast<uint32_t>(count), body);
}

// body(i, totals) for each i in [begin, end). What it adds to the named totals goes to `all`.
template <total_kind... Kinds, class Body>
void sum_over(const task &t, size_t begin, size_t end, limb *all, Body body) {
  t.launch(sum_kernel<Body, Kinds...>, striding_blocks(end - begin), BLOCK, static_cast<uint32_t>(begin),
           static_cast<uint32_t>(end), body, all);
}

}  // namespace legible
