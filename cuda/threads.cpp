// The host threads that drive the devices, one for each device.
#include <algorithm>
#include <utility>

#include "backend.hpp"

namespace legible {

constexpr std::chrono::milliseconds REPORT_INTERVAL(20);

void device_threads::add(int number) {
  open_device &d = devices.emplace_back();
  d.index = static_cast<uint32_t>(threads_.size());
  d.number = number;
  threads_.emplace_back([this, &d] { serve(d); });
}

device_threads::~device_threads() {
  {
    const std::lock_guard held(lock_);
    order_ = nullptr;
    round_++;
  }
  changed_.notify_all();
  for (std::thread &thread : threads_) thread.join();
}

void device_threads::give_up(std::exception_ptr cause) {
  if (!cause_) cause_ = std::move(cause);
  for (open_device &d : devices) d.news.given_up = true;
}

void device_threads::serve(open_device &d) {
  std::unique_lock held(lock_);
  for (uint64_t served = 0;; served++) {
    changed_.wait(held, [&] { return round_ > served; });
    if (!order_) return;
    held.unlock();
    try {
      (*order_)(d);
      held.lock();
    } catch (...) {
      held.lock();
      give_up(std::current_exception());
    }
    busy_--;
    changed_.notify_all();
  }
}

void device_threads::report(progress *reporter, std::unique_lock<std::mutex> &held) {
  if (!reporter || cause_) return;
  double least = 1;
  for (const open_device &d : devices) least = std::min(least, d.news.done.load());
  held.unlock();
  const bool goes_on = report_progress(reporter, least) == LEGIBLE_OK;
  held.lock();
  if (!goes_on) give_up(std::make_exception_ptr(failure{LEGIBLE_CANCELLED, "cancelled"}));
}

void device_threads::run(const order &what, progress *reporter) {
  if (is_inherited())
    throw failure{LEGIBLE_GPU_ERROR,
                  "a child of fork() cannot use CUDA once its parent has: spawn the process instead"};
  std::unique_lock held(lock_);
  INVARIANT(busy_ == 0 && !cause_);  // the last round is over
  for (open_device &d : devices) {
    d.news.done = 0;
    d.news.given_up = false;
  }
  order_ = &what;
  busy_ = threads_.size();
  round_++;
  changed_.notify_all();
  bool finished = false;
  while (!finished) {
    finished = changed_.wait_for(held, REPORT_INTERVAL, [&] { return busy_ == 0; });
    report(reporter, held);
  }
  if (cause_) std::rethrow_exception(std::exchange(cause_, nullptr));
}

}  // namespace legible
