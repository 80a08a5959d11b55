// CUB's radix sort, played by the standard library. Like CUB's it heeds only the bits that it is told to.
#pragma once

#include <cuda_runtime.h>

#include <algorithm>
#include <numeric>
#include <vector>

namespace cub {

struct DeviceRadixSort {
  static cudaError_t SortPairs(void *scratch, size_t &scratch_size, const uint64_t *keys,
                               uint64_t *sorted_keys, const uint32_t *values, uint32_t *sorted_values,
                               int count, int first_bit, int past_bit, cudaStream_t /*stream*/) {
    const size_t needed = count * (sizeof *keys + sizeof *values);
    if (!scratch) {
      scratch_size = needed;
      return cudaSuccess;
    }
    if (scratch_size < needed || keys == sorted_keys || past_bit <= first_bit || past_bit > 64)
      return cudaErrorInvalidValue;
    std::memset(scratch, 0xEE, needed);
    const auto digits = [&](int i) { return keys[i] << (64 - past_bit) >> (64 - past_bit + first_bit); };
    std::vector<int> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return digits(a) < digits(b); });
    for (int i = 0; i < count; i++) {
      sorted_keys[i] = keys[order[i]];
      sorted_values[i] = values[order[i]];
    }
    return cudaSuccess;
  }
};

}  // namespace cub
