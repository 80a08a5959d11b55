/* Finds the segments of a slab that has no list of them, by scanning all segments. This file is compiled once
 * for each instruction set. */
#include "cpu/exact/slab.h"
#include "cpu/vector/lanes.h"

enum { PAIRS_AHEAD = 512 }; /* about those of the next call */

_Static_assert((int)NARROW_LANES <= SEARCH_RUN, "a vector may begin at the last segment");

/* Each lane holds a slab_pair. Which of its halves is the first slab depends on the byte order. */
static inline narrows low_slabs(narrows pairs) {
  return pairs & UINT16_MAX;
}

static inline narrows high_slabs(narrows pairs) {
  return pairs >> 16;
}

size_t OF_VARIANT(lg_find_ends)(const slab *s, uint32_t *ranks) {
  const int32_t index = (int32_t)s->index;
  const uint32_t total = s->plan->segment_count;
  size_t count = 0;
  for (uint32_t first = 0; first < total; first += NARROW_LANES) {
    narrows pairs;
    memcpy(&pairs, s->plan->slabs_of + first, sizeof pairs);
    const narrows ends_here = (low_slabs(pairs) == index) | (high_slabs(pairs) == index);
    for (unsigned here = narrow_bits(ends_here); here; here &= here - 1) {
      ranks[count] = first + (uint32_t)__builtin_ctz(here);
      count += ranks[count] < total;
    }
  }
  return count;
}

/* Branch-free: about a third of long segments cross a given slab, so a branch would be mispredicted. The
 * table is faster than AVX-512's instruction for this, whose wide stores cross cache lines. */
static inline size_t keep_ranks(uint32_t first, narrows passes, uint32_t *to) {
  typedef uint32_t four __attribute__((vector_size(16)));
  static const four set_bits[16] = {{0},    {0},       {1},       {0, 1},      {2},    {0, 2},
                                    {1, 2}, {0, 1, 2}, {3},       {0, 3},      {1, 3}, {0, 1, 3},
                                    {2, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 2, 3}};
  static const uint8_t bit_counts[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
  const unsigned all = narrow_bits(passes);
  size_t count = 0;
  for (uint32_t lane = 0; lane < NARROW_LANES; lane += 4) {
    const unsigned bits = all >> lane & 15;
    const four ranks = set_bits[bits] + (first + lane);
    memcpy(to + count, &ranks, sizeof ranks);
    count += bit_counts[bits];
  }
  return count;
}

void OF_VARIANT(lg_find_passing)(slab *s) {
  const int32_t index = (int32_t)s->index;
  const slab_pair *slabs_of = s->plan->slabs_of;
  const size_t total = s->plan->segment_count;
  size_t count = 0, next = s->next_passing;
  for (; count + NARROW_LANES <= BATCH && next < total; next += NARROW_LANES) {
    narrows pairs;
    __builtin_prefetch(slabs_of + MIN(next + PAIRS_AHEAD, total));
    memcpy(&pairs, slabs_of + next, sizeof pairs);
    const narrows one = low_slabs(pairs), other = high_slabs(pairs);
    const narrows passes = ((one < index) & (other > index)) | ((one > index) & (other < index));
    count += keep_ranks((uint32_t)next, passes, s->upcoming + count);
  }
  s->next_passing = next;
  s->upcoming_count = count;
}
