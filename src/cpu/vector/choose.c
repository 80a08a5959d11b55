/* Detects which instruction sets this CPU supports: AVX-512, AVX2, or only the portable code. */
#include "cpu/vector/variant.h"

extern const vector_variant lg_loops_portable, lg_loops_avx2, lg_loops_avx512;

/* Index 0 is the best that the CPU has. NULL past the last. */
const vector_variant *lg_vector_variant(int index) {
#ifdef __x86_64__
  const bool avx2 =
      __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2");
  const bool avx512 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw");
  if (avx512 && index == 0) return &lg_loops_avx512;
  if (avx512) index--;
  if (avx2 && index == 0) return &lg_loops_avx2;
  if (avx2) index--;
#endif
  return index == 0 ? &lg_loops_portable : NULL;
}
