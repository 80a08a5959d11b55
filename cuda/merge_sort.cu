#include "merge_sort.cuh"

namespace legible {
namespace {

// Of two sorted runs, keys[begin, middle) and keys[middle, end): how many of the other run go before item
// i. Ties go to the left run.
__device__ uint32_t overtaken_by(const uint64_t *keys, uint32_t begin, uint32_t middle, uint32_t end,
                                 uint32_t i) {
  const uint64_t key = keys[i];
  if (i < middle) return first_not_below(keys, middle, end, key) - middle;
  return partition_point(begin, middle, [=](uint32_t j) { return keys[j] <= key; }) - begin;
}

__device__ void add_inversions(limb *inversions, uint64_t count) {
  if (inversions) warp_add(inversions, 2 * wide{count});
}

// Each item finds its index in the merged run by a binary search of the other run.
__global__ void __launch_bounds__(BLOCK) sort_tile_kernel(keyed_items items, limb *inversions) {
  __shared__ uint64_t keys[2][MERGE_TILE];
  __shared__ uint32_t values[2][MERGE_TILE];
  const uint32_t first = blockIdx.x * MERGE_TILE, count = min(items.count - first, MERGE_TILE);
  for (uint32_t i = threadIdx.x; i < count; i += BLOCK) {
    keys[0][i] = items.keys[first + i];
    values[0][i] = items.values[first + i];
  }

  uint64_t found = 0;
  uint32_t from = 0;
  for (uint32_t width = 1; width < count; width *= 2, from ^= 1) {
    __syncthreads();
    for (uint32_t i = threadIdx.x; i < count; i += BLOCK) {
      const uint32_t begin = merge_begin(i, width), middle = min(begin + width, count);
      const uint32_t ahead = overtaken_by(keys[from], begin, middle, min(middle + width, count), i);
      const uint32_t index = i + ahead - (i < middle ? 0 : middle - begin);
      keys[from ^ 1][index] = keys[from][i];
      values[from ^ 1][index] = values[from][i];
      found += i < middle ? ahead : 0;
    }
  }
  __syncthreads();
  for (uint32_t i = threadIdx.x; i < count; i += BLOCK) {
    items.keys[first + i] = keys[from][i];
    items.values[first + i] = values[from][i];
  }
  add_inversions(inversions, found);
}

// A block makes one tile of the output, from the parts of the two runs that the merge path gives it.
__global__ void __launch_bounds__(BLOCK)
    merge_kernel(keyed_items from, keyed_items to, uint32_t width, limb *inversions) {
  __shared__ uint64_t keys[MERGE_TILE];
  __shared__ uint32_t cuts[2];
  const uint32_t first = blockIdx.x * MERGE_TILE, count = min(from.count - first, MERGE_TILE);
  const uint32_t begin = merge_begin(first, width), middle = min(begin + width, from.count);
  if (threadIdx.x < 2)
    cuts[threadIdx.x] = taken_from_left(
        middle - begin, min(width, from.count - middle), first - begin + threadIdx.x * count,
        [=](uint32_t i, uint32_t k) { return from.keys[begin + i] <= from.keys[middle + k]; });
  __syncthreads();

  const uint32_t left_count = cuts[1] - cuts[0], right_before = first - begin - cuts[0];
  const auto source = [&](uint32_t i) {
    return i < left_count ? begin + cuts[0] + i : middle + right_before + (i - left_count);
  };
  for (uint32_t i = threadIdx.x; i < count; i += BLOCK) keys[i] = from.keys[source(i)];
  __syncthreads();

  uint64_t found = 0;
  for (uint32_t i = threadIdx.x; i < count; i += BLOCK) {
    const uint32_t ahead = overtaken_by(keys, 0, left_count, count, i);
    const uint32_t index = first + i + ahead - (i < left_count ? 0 : left_count);
    to.keys[index] = keys[i];
    to.values[index] = from.values[source(i)];
    found += i < left_count ? right_before + ahead : 0;
  }
  add_inversions(inversions, found);
}

}  // namespace

void sort_tiles(const task &t, keyed_items items, limb *inversions) {
  t.launch(sort_tile_kernel, blocks_for(items.count, MERGE_TILE), BLOCK, items, inversions);
}

void merge_runs(const task &t, keyed_items &items, keyed_items &spare, size_t width, limb *inversions) {
  INVARIANT(spare.count == items.count);
  INVARIANT(width >= MERGE_TILE && __builtin_popcountll(width) == 1);  // so a tile lies within one merge
  t.launch(merge_kernel, blocks_for(items.count, MERGE_TILE), BLOCK, items, spare,
           static_cast<uint32_t>(width), inversions);
  std::swap(items, spare);
}

}  // namespace legible
