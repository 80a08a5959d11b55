// The host's side of one device: errors, memory and launches. Inside cuda/ a failure is an exception,
// which guarded() turns back into a status before it can reach C.
#pragma once

#include <cuda_runtime.h>

#include <atomic>
#include <string>
#include <utility>
#include <vector>

#include "gpu.h"
#include "tuning.cuh"

namespace legible {

struct failure {
  legible_status status;
  std::string message;
};

void check(cudaError_t code, const char *call);

#define CHECK_CUDA(function, ...) ::legible::check(function(__VA_ARGS__), #function)

// Sets the message for the exception being handled, and returns its status.
legible_status describe_exception(messages *log) noexcept;

template <class Body>
legible_status guarded(messages *log, Body body) noexcept {
  try {
    body();
    return LEGIBLE_OK;
  } catch (...) {
    return describe_exception(log);
  }
}

// Makes a device current, and gives the caller's thread its own back afterwards.
class device_scope {
 public:
  explicit device_scope(int device);
  ~device_scope();
  device_scope(const device_scope &) = delete;
  device_scope &operator=(const device_scope &) = delete;

 private:
  int previous_ = -1;
};

void *allocate_bytes(size_t size);
void free_bytes(void *bytes) noexcept;

// Owns uninitialised memory on the current device.
template <class T>
class array {
 public:
  array() = default;
  explicit array(size_t count) : items_(static_cast<T *>(allocate_bytes(count * sizeof(T)))), count_(count) {}
  array(array &&other) noexcept { *this = std::move(other); }
  array &operator=(array &&other) noexcept {
    std::swap(items_, other.items_);
    std::swap(count_, other.count_);
    return *this;
  }
  ~array() { free_bytes(items_); }

  T *get() const { return items_; }
  size_t size() const { return count_; }

 private:
  T *items_ = nullptr;
  size_t count_ = 0;
};

using limb = unsigned long long;  // the type that atomicAdd() knows

// One device's work on one share of a job. Everything is queued on its stream.
struct task {
  const ::job &job;
  ::share share;
  cudaStream_t stream;
  limb *totals;                 // on the device
  progress *reporter;           // null but on the thread that called the library
  std::atomic<bool> &given_up;  // by any device

  // Waits for the work so far, reports it, and throws if the job has been cancelled.
  void checkpoint(double done) const;
  size_t free_memory() const;

  template <class T>
  array<T> zeroed(size_t count) const {
    array<T> made(count);
    CHECK_CUDA(cudaMemsetAsync, made.get(), 0, count * sizeof(T), stream);
    return made;
  }

  template <class T>
  array<T> upload(const T *items, size_t count) const {
    array<T> made(count);
    CHECK_CUDA(cudaMemcpyAsync, made.get(), items, count * sizeof(T), cudaMemcpyHostToDevice, stream);
    CHECK_CUDA(cudaStreamSynchronize, stream);
    return made;
  }

  template <class T>
  std::vector<T> download(const T *items, size_t count) const {
    std::vector<T> copy(count);
    CHECK_CUDA(cudaMemcpyAsync, copy.data(), items, count * sizeof(T), cudaMemcpyDeviceToHost, stream);
    CHECK_CUDA(cudaStreamSynchronize, stream);
    return copy;
  }

  template <class... Parameters, class... Arguments>
  void launch(void (*kernel)(Parameters...), dim3 blocks, unsigned threads, Arguments... arguments) const {
    if (blocks.x == 0 || blocks.y == 0) return;
    cudaLaunchConfig_t config = {};
    config.gridDim = blocks;
    config.blockDim = dim3(threads);
    config.stream = stream;
    CHECK_CUDA(cudaLaunchKernelEx, &config, kernel, arguments...);
  }
};

inline unsigned blocks_for(size_t count, size_t per_block) {
  return static_cast<unsigned>(divide_up(count, per_block));
}

}  // namespace legible
