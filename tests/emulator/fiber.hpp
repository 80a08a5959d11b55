// A stack to run on, and switching between stacks.
#pragma once

#include <cstddef>

#ifndef __x86_64__
#include <ucontext.h>
#endif

namespace emulator {

class fiber {
 public:
  fiber() = default;  // stands for the caller's own stack, until start() gives it another
  fiber(const fiber &) = delete;
  fiber &operator=(const fiber &) = delete;
  ~fiber();

  // The next switch to this fiber calls `entry`, which must never return.
  void start(void (*entry)(), size_t stagger);
  void switch_to(fiber &next);

  // For `entry` to call first, with the fiber that switched to it.
  static void entered_from(fiber &previous);

 private:
  char *stack_ = nullptr;
  const void *bottom_ = nullptr;  // as ASan knows it
  size_t size_ = 0;
#ifdef __x86_64__
  void *stack_pointer_ = nullptr;
#else
  ucontext_t context_ = {};
#endif
};

}  // namespace emulator
