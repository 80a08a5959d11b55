/* The splitmix64 generator, which defines --random-layout. */
#pragma once

#include <stdint.h>

static inline uint64_t scramble(uint64_t z) {
  z = (z ^ (z >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
  z = (z ^ (z >> 27)) * UINT64_C(0x94D049BB133111EB);
  return z ^ (z >> 31);
}

static inline uint64_t next_random(uint64_t *state) {
  *state += UINT64_C(0x9E3779B97F4A7C15);
  return scramble(*state);
}

/* In [0, 1). */
static inline double next_fraction(uint64_t *state) {
  return (double)(next_random(state) >> 11) * 0x1p-53;
}

static inline uint64_t hash_of_text(uint64_t hash, const char *text) {
  for (; *text; text++) hash = scramble(hash + (unsigned char)*text);
  return scramble(hash + 1);
}
