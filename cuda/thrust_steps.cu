#include <thrust/scan.h>
#include <thrust/sort.h>
#include <thrust/system/cuda/execution_policy.h>

#include <cub/device/device_radix_sort.cuh>

#include "geometry/angle.h"
#include "thrust_steps.hpp"

namespace legible {
namespace {

// Thrust's scratch memory comes from the task's, and goes back when this ends.
class scratch_allocator {
 public:
  using value_type = char;
  explicit scratch_allocator(const task &t) : task_(t), temporary_(t.memory) {}
  char *allocate(std::ptrdiff_t size) const { return task_.take<char>(static_cast<size_t>(size)); }
  static void deallocate(char * /*bytes*/, size_t /*size*/) {}

 private:
  const task &task_;
  scratch temporary_;
};

struct less_steep {
  const point *at;

  __host__ __device__ bool operator()(segment a, segment b) const {
    if (a.slope != b.slope) return a.slope < b.slope;
    return cross_sign(at[a.p], at[a.q], at[b.p], at[b.q]) > 0;
  }
};

}  // namespace

void stable_sort(const task &t, keyed from, keyed to, int bits) {
  if (from.count == 0) return;
  const scratch temporary(t.memory);
  size_t size = 0;
  const auto sort_in = [&](void *bytes) {
    CHECK_CUDA(cub::DeviceRadixSort::SortPairs, bytes, size, from.keys, to.keys, from.values, to.values,
               static_cast<int>(from.count), 0, bits, t.stream);
  };
  sort_in(nullptr);  // which only sets the size
  sort_in(t.take<char>(size));
}

void exclusive_scan(const task &t, uint64_t *values, size_t count) {
  scratch_allocator memory(t);
  thrust::exclusive_scan(thrust::cuda::par_nosync(memory).on(t.stream), values, values + count, values,
                         uint64_t{0});
}

void sort_by_slope(const task &t, segment *segments, size_t count, const point *site_at) {
  scratch_allocator memory(t);
  thrust::stable_sort(thrust::cuda::par_nosync(memory).on(t.stream), segments, segments + count,
                      less_steep{site_at});
}

}  // namespace legible
