/* Puts the least items of an array first, for building trees. */
#pragma once

#include <stddef.h>

#include "base/random.h"

/* Turns 64 random bits into a number below `count`, which is at most 2^32, without a division. */
static inline uint64_t random_below(uint64_t bits, uint64_t count) {
  return (bits >> 32) * count >> 32;
}

/* How quickselect() reads and swaps items of any type. */
typedef struct {
  void *items;
  double (*key)(const void *items, ptrdiff_t i, int axis);
  void (*swap)(void *items, ptrdiff_t i, ptrdiff_t k);
  int axis;
} item_access;

/* Hoare's quickselect. Afterwards, no key before `middle` is greater than any key from `middle` on. Both
 * scans stop at ties, so equal keys are split evenly too. It is inlined so that its callbacks are inlined. */
__attribute__((always_inline)) static inline void quickselect(item_access s, size_t count, size_t wanted) {
  const ptrdiff_t middle = (ptrdiff_t)wanted;
  uint64_t seed = (uint64_t)count;
  for (ptrdiff_t low = 0, high = (ptrdiff_t)count - 1; low < high;) {
    const uint64_t drawn = random_below(next_random(&seed), (uint64_t)(high - low + 1));
    const double pivot = s.key(s.items, low + (ptrdiff_t)drawn, s.axis);
    ptrdiff_t i = low, k = high;
    while (i <= k) {
      while (s.key(s.items, i, s.axis) < pivot) i++;
      while (s.key(s.items, k, s.axis) > pivot) k--;
      if (i <= k) s.swap(s.items, i++, k--);
    }
    if (k < middle) low = i;
    if (middle < i) high = k;
  }
}
