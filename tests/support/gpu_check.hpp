// The library compares a GPU with the CPU before it uses it. The tests of a file that includes this skip
// that, and so do the commands that they run, since they count the work or inject faults.
#pragma once

#include <cstdlib>

inline int skip_gpu_check() {
  return setenv("LEGIBLE_NO_GPU_CHECK", "1", 1);
}

inline const int gpu_check_skipped = skip_gpu_check();

// Brings the check back for as long as it lives.
struct with_gpu_check {
  with_gpu_check() { unsetenv("LEGIBLE_NO_GPU_CHECK"); }
  ~with_gpu_check() { skip_gpu_check(); }
  with_gpu_check(const with_gpu_check &) = delete;
  with_gpu_check &operator=(const with_gpu_check &) = delete;
};
