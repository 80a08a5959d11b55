#include "support/allocations.hpp"

#include <cerrno>
#include <cstdlib>
#include <cstring>

std::atomic<long> allocation_count = 0;
std::atomic<long> failing_allocation = -1;

namespace {

// For a command under test.
__attribute__((constructor)) void read_environment() {
  const char *number = std::getenv("LEGIBLE_TEST_FAILING_ALLOCATION");
  if (number) failing_allocation = std::strtol(number, nullptr, 10);
}

bool refuses() {
  if (allocation_count++ != failing_allocation) return false;
  errno = ENOMEM;
  return true;
}

}  // namespace

#define WRAP(result, name, parameters, arguments)         \
  extern "C" result __real_##name parameters;             \
  extern "C" result __wrap_##name parameters {            \
    return refuses() ? nullptr : __real_##name arguments; \
  }

using memory = void *;
using text = char *;
WRAP(memory, malloc, (size_t size), (size))
WRAP(memory, calloc, (size_t count, size_t size), (count, size))
WRAP(memory, realloc, (void *old, size_t size), (old, size))
WRAP(memory, aligned_alloc, (size_t alignment, size_t size), (alignment, size))
WRAP(text, strdup, (const char *from), (from))
