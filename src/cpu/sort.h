/* Stable sorts of 64-bit keys with payloads, and quickselect. In each sort, `spare` is scratch
 * space as long as `items`. */
#pragma once

#include "base/random.h"
#include "core/graph.h"
#include "cpu/pool.h"

typedef struct {
  uint64_t key, payload;
} keyed;

void lg_sort(keyed *items, keyed *spare, size_t count);
/* The same order, and quicker where the keys are the sort_key() of numbers that are spread evenly. */
void lg_sort_reals(keyed *items, keyed *spare, size_t count);
legible_status lg_sort_together(thread_pool *pool, keyed *items, keyed *spare, size_t count);

/* A merge sort, for orders that no key captures. Returns how many pairs were out of order. */
typedef bool before_function(const void *data, keyed a, keyed b);

static inline uint64_t merge_sort(keyed *items, keyed *spare, size_t count, before_function *before,
                                  const void *data) {
  uint64_t inversions = 0;
  for (size_t width = 1; width < count; width *= 2)
    for (size_t begin = 0; begin + width < count; begin += 2 * width) {
      const size_t end = MIN(begin + 2 * width, count);
      size_t left = 0, right = begin + width, out = begin;
      if (!before(data, items[right], items[right - 1])) continue;
      memcpy(spare, items + begin, width * sizeof *items);
      while (left < width && right < end) {
        const bool overtakes = before(data, items[right], spare[left]);
        items[out++] = *(overtakes ? &items[right] : &spare[left]);
        inversions += overtakes ? width - left : 0;
        right += overtakes;
        left += !overtakes;
      }
      memcpy(items + out, spare + left, (width - left) * sizeof *items);
    }
  return inversions;
}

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
