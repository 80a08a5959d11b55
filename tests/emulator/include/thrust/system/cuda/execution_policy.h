// thrust::cuda::par_nosync, played by Thrust's host system. Scratch memory still comes from the caller's
// allocator.
#pragma once

#include <cuda_runtime.h>
#include <thrust/system/cpp/execution_policy.h>

THRUST_NAMESPACE_BEGIN
namespace cuda {

template <class Allocator>
struct par_with {
  Allocator &allocator;

  auto on(cudaStream_t /*stream*/) const { return thrust::cpp::par(allocator); }
};

template <class Allocator>
par_with<Allocator> par_nosync(Allocator &allocator) {
  return {allocator};
}

}  // namespace cuda
THRUST_NAMESPACE_END
