// The part of CUDA that cuda/ uses, for the host compiler. See emulator.hpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <tuple>
#include <type_traits>

#define __host__
#define __device__
#define __global__
#define __launch_bounds__(...)
// One section holds all shared memory, so that it can be poisoned. GCC ignores a section inside a template,
// so kernels that have shared memory must not be templates.
#define __shared__ static __attribute__((section("emulated_shared")))

enum cudaError_t {
  cudaSuccess,
  cudaErrorInvalidValue,
  cudaErrorMemoryAllocation,
  cudaErrorInvalidConfiguration,
  cudaErrorInsufficientDriver,
  cudaErrorNoDevice,
  cudaErrorInvalidDevice,
  cudaErrorNotReady,
  cudaErrorIllegalAddress,
  cudaErrorLaunchFailure
};

enum cudaMemcpyKind { cudaMemcpyHostToDevice, cudaMemcpyDeviceToHost };

enum cudaDeviceAttr { cudaDevAttrMultiProcessorCount };

constexpr unsigned cudaStreamNonBlocking = 1;

struct dim3 {
  constexpr dim3(unsigned across = 1, unsigned up = 1, unsigned deep = 1) : x(across), y(up), z(deep) {}
  unsigned x, y, z;
};

struct emulated_stream {
  int device;
  std::function<bool()> pending;  // a collective under way; true once it has finished
};

using cudaStream_t = emulated_stream *;

struct cudaLaunchConfig_t {
  dim3 gridDim, blockDim;
  size_t dynamicSmemBytes;
  cudaStream_t stream;
};

struct cudaDeviceProp {
  char name[256];
  struct {
    char bytes[16];
  } uuid;
  size_t totalGlobalMem;
  int major, minor;
};

#define CUDART_VERSION 12000

cudaError_t cudaDriverGetVersion(int *version);
cudaError_t cudaGetDeviceCount(int *count);
cudaError_t cudaGetDeviceProperties(cudaDeviceProp *about, int device);
cudaError_t cudaDeviceGetAttribute(int *value, cudaDeviceAttr attribute, int device);
cudaError_t cudaSetDevice(int device);
cudaError_t cudaMalloc(void **bytes, size_t size);
cudaError_t cudaFree(void *bytes);
cudaError_t cudaMemGetInfo(size_t *available, size_t *installed);
cudaError_t cudaMemcpyAsync(void *to, const void *from, size_t size, cudaMemcpyKind kind,
                            cudaStream_t stream);
cudaError_t cudaMemsetAsync(void *bytes, int value, size_t size, cudaStream_t stream);
cudaError_t cudaStreamCreateWithFlags(cudaStream_t *stream, unsigned flags);
cudaError_t cudaStreamDestroy(cudaStream_t stream);
cudaError_t cudaStreamQuery(cudaStream_t stream);
cudaError_t cudaStreamSynchronize(cudaStream_t stream);
cudaError_t cudaGetLastError();
const char *cudaGetErrorString(cudaError_t code);

// ---- Inside a kernel ----

extern dim3 threadIdx, blockIdx, blockDim, gridDim;

namespace emulator {

cudaError_t launch(const cudaLaunchConfig_t &config, const void *parameters, size_t size,
                   const std::function<void()> &thread);

// The bits that a 64-bit atomic addition keeps.
extern uint64_t word_mask;

void block_barrier(int line);

// Waits for the lanes in `mask`, and returns the value that each gave.
const uint64_t *exchange(unsigned mask, uint64_t value, int line);
unsigned ballot(unsigned mask, bool vote, int line);

template <class T>
T shuffle(unsigned mask, T value, unsigned from, int line) {
  static_assert(std::is_arithmetic_v<T> && sizeof(T) <= sizeof(uint64_t), "CUDA shuffles no wider type");
  uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof value);
  std::memcpy(&value, exchange(mask, bits, line) + (from < 32 ? from : threadIdx.x % 32), sizeof value);
  return value;
}

template <class T>
constexpr size_t bytes_in = sizeof(T);  // NOLINT(bugprone-sizeof-expression): T may well be a pointer

// Appends a parameter's bytes, on a word boundary and with no stale pointer left in its padding.
template <class T>
void pack(unsigned char *&to, T value) {
#if __has_builtin(__builtin_clear_padding)
  __builtin_clear_padding(&value);
#endif
  std::memcpy(to, static_cast<const void *>(&value), bytes_in<T>);
  to += (bytes_in<T> + 7) / 8 * 8;
}

}  // namespace emulator

template <class... Parameters, class... Arguments>
cudaError_t cudaLaunchKernelEx(const cudaLaunchConfig_t *config, void (*kernel)(Parameters...),
                               Arguments &&...arguments) {
  static_assert((std::is_trivially_copyable_v<Parameters> && ...), "a launch copies its parameters as bytes");
  const std::tuple<Parameters...> parameters(arguments...);
  unsigned char bytes[(8 + ... + ((emulator::bytes_in<Parameters> + 7) / 8 * 8))] = {}, *end = bytes;
  std::apply([&](const auto &...each) { (emulator::pack(end, each), ...); }, parameters);
  return emulator::launch(*config, bytes, static_cast<size_t>(end - bytes),
                          [&] { std::apply(kernel, parameters); });
}

inline void __syncthreads(int line = __builtin_LINE()) {
  emulator::block_barrier(line);
}

inline unsigned __ballot_sync(unsigned mask, int vote, int line = __builtin_LINE()) {
  return emulator::ballot(mask, vote != 0, line);
}

inline void __syncwarp(int line = __builtin_LINE()) {
  emulator::ballot(0xFFFFFFFF, false, line);
}

template <class T>
T __shfl_xor_sync(unsigned mask, T value, unsigned lanes, int line = __builtin_LINE()) {
  return emulator::shuffle(mask, value, (threadIdx.x % 32) ^ lanes, line);
}

template <class T>
T __shfl_down_sync(unsigned mask, T value, unsigned lanes, int line = __builtin_LINE()) {
  return emulator::shuffle(mask, value, threadIdx.x % 32 + lanes, line);
}

template <class T>
T __shfl_sync(unsigned mask, T value, unsigned from, int line = __builtin_LINE()) {
  return emulator::shuffle(mask, value, from % 32, line);
}

inline int __popc(unsigned bits) {
  return __builtin_popcount(bits);
}

inline unsigned __funnelshift_l(unsigned low, unsigned high, unsigned shift) {
  return static_cast<unsigned>((uint64_t{high} << 32 | low) << shift % 32 >> 32);
}

inline int __ffs(int bits) {
  return __builtin_ffs(bits);
}

template <class T>
T min(T a, T b) {
  return b < a ? b : a;
}

template <class T>
T max(T a, T b) {
  return a < b ? b : a;
}

// Threads only change places at barriers and warp operations, so these need no lock.
template <class T>
T atomicAdd(T *address, T value) {
  const T old = *address;
  *address = static_cast<T>((old + value) & emulator::word_mask);
  return old;
}

template <class T>
T atomicOr(T *address, T value) {
  const T old = *address;
  *address = old | value;
  return old;
}

template <class T>
T atomicMax(T *address, T value) {
  const T old = *address;
  *address = max(old, value);
  return old;
}
