// Building blocks for kernels: warp reductions, binary search, and parallel loops over items.
#pragma once

#include <algorithm>

#include "task.hpp"

namespace legible {

// ---- Warp ----

__device__ inline unsigned lane() {
  return threadIdx.x % WARP;
}

__device__ inline unsigned lowest_bit(unsigned bits) {
  return static_cast<unsigned>(__ffs(static_cast<int>(bits)) - 1);
}

// Every lane calls these, and every lane gets the sum.
template <class T>
__device__ T warp_sum(T value) {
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

// Of this lane's value and those of the lanes before it.
__device__ inline uint32_t warp_prefix_sum(uint32_t value) {
  for (unsigned step = 1; step < WARP; step *= 2) {
    const uint32_t before = __shfl_sync(ALL_LANES, value, (lane() - step) % WARP);
    value += lane() >= step ? before : 0;
  }
  return value;
}

// The lanes hold the rows of a 32 x 32 matrix of bits, and get its columns. Each step swaps the off-diagonal
// blocks of one size.
__device__ inline uint32_t warp_transpose(uint32_t row) {
  uint32_t low = UINT16_MAX;  // the columns of the left-hand blocks
  for (unsigned step = WARP / 2; step > 0; step /= 2, low ^= low << step) {
    const uint32_t other = __shfl_xor_sync(ALL_LANES, row, step);
    const uint32_t kept = lane() & step ? ~low : low, turn = lane() & step ? WARP - step : step;
    row = (row & kept) | (__funnelshift_l(other, other, turn) & ~kept);
  }
  return row;
}

// ---- Sums, each in its limbs ----

__host__ __device__ inline limb *limbs_of(limb *sums, size_t which) {
  return sums + which * LIMBS_PER_TOTAL;
}

__device__ inline wide value_of(const limb *limbs) {
  const uint64_t parts[LIMBS_PER_TOTAL] = {limbs[0], limbs[1], limbs[2], limbs[3]};
  wide value;
  from_limbs(&value, 1, parts);
  return value;
}

__device__ inline void add_to_limbs(limb *limbs, wide value) {
  for (int i = 0; i < LIMBS_PER_TOTAL; i++)
    if (limb_of(value, i)) atomicAdd(&limbs[i], limb{limb_of(value, i)});
}

// Every lane of a warp calls this with its part.
__device__ inline void warp_add(limb *limbs, wide value) {
  if (!__ballot_sync(ALL_LANES, value != 0)) return;
  value = warp_sum(value);
  if (lane() == 0) add_to_limbs(limbs, value);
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

// Where the two runs begin that item i is merged from. Their `width` is a power of two.
__device__ inline uint32_t merge_begin(uint32_t i, uint32_t width) {
  return i & ~(2 * width - 1);
}

// The merge path: how many of the first `outputs` items of a merge come from the left of two sorted runs.
// goes_first(i, k) is whether the left's item i goes before the right's item k.
template <class Order>
__device__ uint32_t taken_from_left(uint32_t left_count, uint32_t right_count, uint32_t outputs,
                                    Order goes_first) {
  return partition_point(outputs - min(outputs, right_count), min(outputs, left_count),
                         [=](uint32_t i) { return goes_first(i, outputs - 1 - i); });
}

// ---- Device ----

template <class Body>
__global__ void __launch_bounds__(BLOCK, FEW_BLOCKS) for_each_kernel(uint32_t count, Body body) {
  for (uint32_t i = blockIdx.x * BLOCK + threadIdx.x; i < count; i += gridDim.x * BLOCK) body(i);
}

template <class Body, total_kind... Kinds>
__global__ void __launch_bounds__(BLOCK) sum_kernel(uint32_t begin, uint32_t end, Body body, limb *all) {
  totals mine = {};
  for (uint32_t i = begin + blockIdx.x * BLOCK + threadIdx.x; i < end; i += gridDim.x * BLOCK) body(i, mine);
  (warp_add(limbs_of(all, Kinds), mine.of[Kinds]), ...);
}

inline unsigned striding_blocks(size_t count) {
  return std::min(blocks_for(count, size_t{BLOCK} * ITEMS_PER_THREAD), MOST_BLOCKS);
}

// body(i) for each i < count.
template <class Body>
void for_each(const task &t, size_t count, Body body) {
  INVARIANT(count <= INT32_MAX);  // so that a 32-bit index cannot wrap as it strides
  t.launch(for_each_kernel<Body>, striding_blocks(count), BLOCK, static_cast<uint32_t>(count), body);
}

// body(i, totals) for each i in [begin, end). What it adds to the named totals goes to `all`.
template <total_kind... Kinds, class Body>
void sum_over(const task &t, size_t begin, size_t end, limb *all, Body body) {
  INVARIANT(begin <= end && end <= INT32_MAX);
  t.launch(sum_kernel<Body, Kinds...>, striding_blocks(end - begin), BLOCK, static_cast<uint32_t>(begin),
           static_cast<uint32_t>(end), body, all);
}

// For work that can grow faster than its input. A thread takes at most about `steps`, and the kernel's first
// parameter is the number of the slice's first block.
template <class Kernel, class... Arguments>
void launch_in_slices(const task &t, Kernel kernel, uint64_t blocks, unsigned threads, uint64_t steps,
                      Arguments... arguments) {
  const uint64_t least = t.job.tuning.gpu_launch_work ? 1 : LEAST_BLOCKS;
  const uint64_t slice = std::max(t.launch_work() / (threads * steps), least);
  for (uint64_t first = 0; first < blocks; first += slice) {
    if (first) checkpoint(t, static_cast<double>(first) / static_cast<double>(blocks));
    t.launch(kernel, static_cast<unsigned>(std::min(slice, blocks - first)), threads, first, arguments...);
  }
}

}  // namespace legible
