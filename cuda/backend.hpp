// The C++ state behind the gpu_backend handle. Each device has its own host thread, which makes all CUDA and
// NCCL calls for it. So the caller's current device never changes, and its thread is free to report progress.
#pragma once

#include <unistd.h>

#include <condition_variable>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>

#include "nccl_library.hpp"
#include "task.hpp"

namespace legible {

struct open_device {
  uint32_t index = 0;  // among this process's
  int number = 0;      // CUDA's
  unsigned multiprocessors = 0;
  cudaStream_t stream = nullptr;
  device_memory memory;
  kept_arrays kept;
  signals news;

  limb *sums = nullptr;   // of the last job, on the device
  std::vector<limb> own;  // a copy of them, which outlasts whatever NCCL does
  void *communicator = nullptr;
  bool is_connecting = false;  // until NCCL has been seen to be ready
};

class device_threads {
 public:
  using order = std::function<void(open_device &)>;

  ~device_threads();

  // Adds a device, and starts its thread.
  void add(int number);

  // Runs `what` on all the threads at once. The first failure tells the others to stop, and is thrown when
  // all have finished. A cancellation is handled in the same way.
  void run(const order &what, progress *reporter = nullptr);

  // A child of fork() has this object without its threads, and CUDA allows it no call. There run() throws,
  // and the object must not be destroyed.
  bool is_inherited() const { return getpid() != process_; }

  std::deque<open_device> devices;

 private:
  void serve(open_device &d);
  void give_up(std::exception_ptr cause);
  void report(progress *reporter, std::unique_lock<std::mutex> &held);

  const pid_t process_ = getpid();
  std::vector<std::thread> threads_;
  std::mutex lock_;
  std::condition_variable changed_;
  const order *order_ = nullptr;  // null in the last round, which ends the threads
  uint64_t round_ = 0;
  size_t busy_ = 0;
  std::exception_ptr cause_;
};

}  // namespace legible

struct gpu_backend : legible::device_threads {
  legible::nccl_library nccl = {};  // from the first connection on
};
