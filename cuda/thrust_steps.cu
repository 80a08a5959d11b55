#include <thrust/scan.h>
#include <thrust/system/cuda/execution_policy.h>

#include <cub/device/device_radix_sort.cuh>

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

}  // namespace

void stable_sort(const task &t, keyed_items from, keyed_items to, int bits) {
  if (from.count == 0) return;
  INVARIANT(from.count == to.count && from.count <= INT32_MAX);
  INVARIANT(from.keys != to.keys && from.values != to.values);  // CUB cannot overwrite its input
  INVARIANT(bits > 0 && bits <= 64);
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

}  // namespace legible
