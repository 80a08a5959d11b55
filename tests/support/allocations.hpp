// The linker sends the library's allocations through here, to be counted and, on request, refused.
#pragma once

#include <atomic>

extern std::atomic<long> allocation_count;
extern std::atomic<long> failing_allocation;  // the count at which to fail, or -1
