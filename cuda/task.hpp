// One device's work on one share of a job, as the host sees it. Everything is queued on one stream.
#pragma once

#include <atomic>
#include <exception>

#include "memory.hpp"
#include "tuning.hpp"

namespace legible {

using limb = unsigned long long;  // the type that atomicAdd() knows

// What a device's thread and the thread that called the library tell each other.
struct signals {
  std::atomic<double> done = 0;
  std::atomic<bool> given_up = false;
};

struct task {
  const ::job &job;
  ::share share;
  cudaStream_t stream;
  device_memory &memory;
  kept_arrays &kept;
  signals &news;
  unsigned multiprocessors = 1;
  limb *sums = nullptr;  // on the device: the totals, and then stress's for each hop
  size_t sum_count = 0;
  limb *halves = nullptr;     // after those: the words of GPU_DETAIL, if the job has it
  double from = 0, size = 1;  // the part of the share's progress that this stands for

  task part(double begin, double end) const {
    task made = *this;
    made.from = from + begin * size;
    made.size = (end - begin) * size;
    return made;
  }

  uint64_t launch_work() const {
    return job.tuning.gpu_launch_work ? job.tuning.gpu_launch_work : LAUNCH_WORK;
  }

  // Tells the caller's thread, and throws if the job has been given up.
  void report(double done) const {
    news.done = from + done * size;
    if (news.given_up) throw failure{LEGIBLE_CANCELLED, "cancelled"};
  }

  // Uninitialised, and valid until the innermost `scratch` ends.
  template <class T>
  T *take(size_t count) const {
    return static_cast<T *>(memory.take(count * sizeof(T)));
  }

  template <class T>
  T *zeroed(size_t count) const {
    T *made = take<T>(count);
    CHECK_CUDA(cudaMemsetAsync, made, 0, count * sizeof(T), stream);
    return made;
  }

  // The items must outlive the task, as the job's do.
  template <class T>
  T *upload(const T *items, size_t count) const {
    T *made = take<T>(count);
    CHECK_CUDA(cudaMemcpyAsync, made, items, count * sizeof(T), cudaMemcpyHostToDevice, stream);
    return made;
  }

  // For the arrays of the job's graph, which stay on the device for as long as the graph is the same.
  template <class T>
  const T *upload_once(const T *items, size_t count) const {
    if (!job.graph_version) return upload(items, count);
    return static_cast<const T *>(kept.copy_of(items, count * sizeof(T), stream));
  }

  template <class T>
  T *upload(const std::vector<T> &items) const {
    T *made = upload(items.data(), items.size());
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
  void launch(void (*kernel)(Parameters...), unsigned blocks, unsigned threads,
              Arguments... arguments) const {
    if (blocks == 0) return;
    INVARIANT(threads > 0 && threads % WARP == 0);  // shuffles and votes name all lanes
    cudaLaunchConfig_t config = {};
    config.gridDim = dim3(blocks);
    config.blockDim = dim3(threads);
    config.stream = stream;
    CHECK_CUDA(cudaLaunchKernelEx, &config, kernel, arguments...);
  }
};

// If an exception ends its life, it waits for the stream, where a copy may still be reading the host's
// arrays.
class awaited {
 public:
  explicit awaited(cudaStream_t stream) : stream_(stream) {}
  ~awaited() {
    if (std::uncaught_exceptions())
      (void)cudaStreamSynchronize(stream_);  // the first failure is the one reported
  }
  awaited(const awaited &) = delete;
  awaited &operator=(const awaited &) = delete;

 private:
  cudaStream_t stream_;
};

// Brings every limb of the sums back to 32 bits, waits for the work so far, reports it, and throws if the job
// has been given up. Between two of these, a limb must get under 2^32 additions.
void checkpoint(const task &t, double done);

// Does the share, and leaves its sums on the device.
void run_steps(const task &t);

inline unsigned blocks_for(size_t count, size_t per_block) {
  return static_cast<unsigned>(divide_up(count, per_block));
}

}  // namespace legible
