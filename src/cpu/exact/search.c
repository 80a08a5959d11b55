/* Finds a slab's ends without a list. This file is compiled once for each vector variant. */
#include "cpu/exact/slab.h"
#include "cpu/vector/lanes.h"

size_t OF_VARIANT(lg_find_ends)(const slab *s, uint32_t *ranks) {
  const int32_t index = (int32_t)s->index;
  const uint32_t total = s->plan->segment_count;
  size_t count = 0;
  for (uint32_t first = 0; first < total; first += NARROW_LANES) {
    narrows pairs;
    memcpy(&pairs, s->plan->slabs_of + first, sizeof pairs);
    for (unsigned here = narrow_bits(((pairs & 0xFFFF) == index) | (pairs >> 16 == index)); here;
         here &= here - 1) {
      ranks[count] = first + (uint32_t)__builtin_ctz(here);
      count += ranks[count] < total;
    }
  }
  return count;
}
