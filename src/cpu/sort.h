/* Stable sorts of 64-bit keys with payloads. In each sort, `spare` is scratch
 * space as long as `items`. */
#pragma once

#include "core/graph.h"
#include "core/quickselect.h"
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
