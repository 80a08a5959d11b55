#include <thrust/scan.h>
#include <thrust/sort.h>
#include <thrust/system/cuda/execution_policy.h>

#include "geometry/angle.h"
#include "thrust_steps.cuh"

namespace legible {
namespace {

// Thrust's scratch memory comes from the same checked calls as the rest.
struct scratch_allocator {
  using value_type = char;
  static char *allocate(std::ptrdiff_t size) { return static_cast<char *>(allocate_bytes(size)); }
  static void deallocate(char *bytes, size_t /*size*/) { free_bytes(bytes); }
};

struct less_steep {
  const point *at;

  __host__ __device__ bool operator()(segment a, segment b) const {
    if (a.slope != b.slope) return a.slope < b.slope;
    return cross_sign(at[a.p], at[a.q], at[b.p], at[b.q]) > 0;
  }
};

}  // namespace

void stable_sort(const task &t, keyed &items) {
  scratch_allocator scratch;
  thrust::stable_sort_by_key(thrust::cuda::par(scratch).on(t.stream), items.keys.get(),
                             items.keys.get() + items.keys.size(), items.values.get());
}

void exclusive_scan(const task &t, uint64_t *values, size_t count) {
  scratch_allocator scratch;
  thrust::exclusive_scan(thrust::cuda::par(scratch).on(t.stream), values, values + count, values,
                         uint64_t{0});
}

void sort_by_slope(const task &t, segment *segments, size_t count, const point *site_at) {
  scratch_allocator scratch;
  thrust::stable_sort(thrust::cuda::par(scratch).on(t.stream), segments, segments + count,
                      less_steep{site_at});
}

}  // namespace legible
