#include "fiber.hpp"

#include <sys/mman.h>

#include <new>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define __sanitizer_start_switch_fiber(...) ((void)0)
#define __sanitizer_finish_switch_fiber(...) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(...) ((void)0)
#endif

#ifdef __x86_64__
// swapcontext() makes a system call, and a test switches fibers a hundred million times.
extern "C" void switch_stacks(void **save, void *load);
asm(R"(
  .text
  .type switch_stacks, @function
switch_stacks:
  push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15
  mov %rsp, (%rdi)
  mov %rsi, %rsp
  pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp
  ret
)");
#endif

namespace emulator {

constexpr size_t STACK_SIZE = 64 << 10, GUARD_SIZE = 64 << 10;

fiber::~fiber() {
  if (stack_) munmap(stack_, GUARD_SIZE + STACK_SIZE);
}

void fiber::start(void (*entry)(), size_t stagger) {
  if (!stack_) {
    void *memory =
        mmap(nullptr, GUARD_SIZE + STACK_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED || mprotect(memory, GUARD_SIZE, PROT_NONE) != 0) throw std::bad_alloc();
    stack_ = static_cast<char *>(memory);
  }
  // Stacks that all started on a page boundary would fight over the same cache sets.
  bottom_ = stack_ + GUARD_SIZE;
  size_ = STACK_SIZE - stagger % 32 * 384;
  ASAN_UNPOISON_MEMORY_REGION(bottom_, STACK_SIZE);
#ifdef __x86_64__
  void **top = reinterpret_cast<void **>(stack_ + GUARD_SIZE + size_);
  top[-2] = reinterpret_cast<void *>(entry);
  stack_pointer_ = top - 8;  // six registers, the entry, and a slot that aligns it as a call would
#else
  getcontext(&context_);
  context_.uc_stack.ss_sp = stack_ + GUARD_SIZE;
  context_.uc_stack.ss_size = size_;
  makecontext(&context_, entry, 0);
#endif
}

void fiber::switch_to(fiber &next) {
  [[maybe_unused]] void *fake_stack = nullptr;
  __sanitizer_start_switch_fiber(&fake_stack, next.bottom_, next.size_);
#ifdef __x86_64__
  switch_stacks(&stack_pointer_, next.stack_pointer_);
#else
  swapcontext(&context_, &next.context_);
#endif
  __sanitizer_finish_switch_fiber(fake_stack, nullptr, nullptr);
}

void fiber::entered_from([[maybe_unused]] fiber &previous) {
  __sanitizer_finish_switch_fiber(nullptr, previous.stack_ ? nullptr : &previous.bottom_,
                                  previous.stack_ ? nullptr : &previous.size_);
}

}  // namespace emulator
