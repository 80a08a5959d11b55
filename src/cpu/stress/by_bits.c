/* Multi-source BFS for a shallow component (one of small diameter). Each source is one bit, and each pass
 * advances all sources by one hop. See "Stress" in docs/algorithms.md. */
#include "cpu/stress/batch.h"

enum { PLANES = 8, TARGETS_PER_RUN = 31 };
_Static_assert(2 * MOST_SHALLOW_DEPTH < 1 << PLANES, "the planes hold any number of hops");

typedef uint64_t source_bits __attribute__((vector_size(8 * WORDS)));

typedef struct {
  source_bits all;
  /* Each node's sources that have reached it: before this pass, and after it. A node that has seen all is not
   * copied from one to the other, since its neighbours have seen all one pass later. */
  source_bits *seen, *next;
  uint32_t *waiting, *reached; /* the nodes that miss a source, and those that the last pass reached */
  size_t waiting_count, reached_count, waiting_edges, reached_edges;
  /* The hops from each source to each target, as bit planes. They are in Gray code, so a pass changes only
   * one plane. */
  source_bits *planes[PLANES];
  int plane_count;
} bit_search;

static inline bool is_empty(const source_bits *bits) {
#ifdef __AVX2__
  return _mm256_testz_si256((__m256i)*bits, (__m256i)*bits);
#else
  return !((*bits)[0] | (*bits)[1] | (*bits)[2] | (*bits)[3]);
#endif
}

static void push_front(const batch *b, const bit_search *s) {
  for (size_t i = 0; i < s->reached_count; i++) {
    const uint32_t node = s->reached[i];
    const source_bits front = s->seen[node];
    for (uint32_t k = b->first_neighbour[node]; k < b->first_neighbour[node + 1]; k++)
      s->next[b->neighbours[k]] |= front;
  }
}

/* A small frontier pushes its bits to its neighbours. Otherwise the unfinished nodes pull them. */
static void take_pass(const batch *b, bit_search *s, source_bits *plane) {
  const bool pulls = 3 * s->reached_edges > s->waiting_edges;
  if (!pulls) push_front(b, s);
  const bit_search old = *s;
  const uint32_t *first_neighbour = b->first_neighbour, *neighbours = b->neighbours;
  const uint32_t first_target = b->first_target;
  size_t waiting = 0, reached = 0, waiting_edges = 0, reached_edges = 0;
  for (size_t i = 0; i < old.waiting_count; i++) {
    const uint32_t node = old.waiting[i], begin = first_neighbour[node], end = first_neighbour[node + 1];
    const source_bits before = old.seen[node];
    source_bits after = pulls ? before : before | old.next[node];
    if (node >= first_target) plane[node - first_target] ^= before ^ old.all;
    for (uint32_t k = pulls ? begin : end; k < end; k++) after |= old.seen[neighbours[k]];
    old.next[node] = after;
    const source_bits arriving = after ^ before, missing = after ^ old.all;
    const bool is_reached = !is_empty(&arriving), waits = !is_empty(&missing);
    old.waiting[waiting] = old.reached[reached] = node;
    waiting += waits;
    reached += is_reached;
    waiting_edges += waits * (end - begin);
    reached_edges += is_reached * (end - begin);
  }
  s->seen = old.next, s->next = old.seen;
  s->waiting_count = waiting, s->waiting_edges = waiting_edges;
  s->reached_count = reached, s->reached_edges = reached_edges;
}

static inline void read_planes(const batch *b, const bit_search *s, uint32_t target, target_pairs *t) {
  bytes hops[VECTORS] = {0};
  source_bits digits = {0};
  for (int i = s->plane_count - 1; i >= 0; i--) {
    digits ^= s->planes[i][target - b->first_target];
    for (size_t v = 0, first = 0; v < VECTORS; v++, first += sizeof(bytes))
      hops[v] |= bytes_of_bits(digits[first / 64] >> first % 64) & (uint8_t)(1 << i);
  }
  memcpy(t->hops.of, hops, sizeof hops);
  t->base = 0;
}

#if LANES == 8 && defined(__AVX512DQ__)
/* A target's sources are at only a few different hops, so masked additions take all those at one hop
 * together. A square is added in two halves, so that all three sums have 32-bit lanes and use the same masks.
 */
typedef struct {
  __m512i distances, low, high;
} hop_lanes;

_Static_assert((uint64_t)TARGETS_PER_RUN *BATCH_SOURCES / NARROW_LANES << DISTANCE_BITS <= UINT32_MAX,
               "a lane holds a run's sum");

static inline hop_lanes terms_of(const uint32_t *distances) {
  const __m512i x = _mm512_load_si512(distances), odd = _mm512_srli_epi64(x, 32);
  const __m512i high =
      _mm512_mask_blend_epi32(0xAAAA, _mm512_srli_epi64(_mm512_mul_epu32(x, x), DISTANCE_BITS),
                              _mm512_slli_epi64(_mm512_mul_epu32(odd, odd), 32 - DISTANCE_BITS));
  return (hop_lanes){x, _mm512_mullo_epi32(x, x) & _mm512_set1_epi32((1 << DISTANCE_BITS) - 1), high};
}

static inline unsigned least_byte(const row *r) {
  bytes least = BYTES(r->of);
  for (size_t v = 1; v < VECTORS; v++) least = lesser_bytes(least, BYTES(r->of + v * sizeof(bytes)));
  const __m256i half =
      _mm256_min_epu8(_mm512_castsi512_si256((__m512i)least), _mm512_extracti64x4_epi64((__m512i)least, 1));
  const __m128i quarter = _mm_min_epu8(_mm256_castsi256_si128(half), _mm256_extracti128_si256(half, 1));
  return (uint8_t)_mm_cvtsi128_si32(_mm_minpos_epu16(_mm_min_epu8(quarter, _mm_srli_epi16(quarter, 8))));
}

static inline void add_by_masks(target_pairs *restrict t, hop_lanes *restrict sums,
                                uint64_t *restrict counts) {
  hop_lanes terms[BATCH_SOURCES / NARROW_LANES];
  for (size_t i = 0; i < LENGTH(terms); i++) terms[i] = terms_of(t->distances + i * NARROW_LANES);
  for (size_t i = t->count; i < BATCH_SOURCES; i++) t->hops.of[i] = UINT8_MAX;
  for (uint64_t hop = least_byte(&t->hops), left = t->count; left; hop++) {
    hop_lanes sum = sums[hop];
    uint64_t pairs = 0;
#pragma GCC unroll 4
    for (size_t word = 0; word < WORDS; word++) {
      __mmask64 alike =
          _mm512_cmpeq_epi8_mask(_mm512_load_si512(t->hops.of + 64 * word), _mm512_set1_epi8((char)hop));
      pairs += (uint64_t)__builtin_popcountll(alike);
#pragma GCC unroll 4
      for (size_t i = 4 * word; i < 4 * word + 4; i++, alike = _kshiftri_mask64(alike, NARROW_LANES)) {
        sum.distances =
            _mm512_mask_add_epi32(sum.distances, (__mmask16)alike, sum.distances, terms[i].distances);
        sum.low = _mm512_mask_add_epi32(sum.low, (__mmask16)alike, sum.low, terms[i].low);
        sum.high = _mm512_mask_add_epi32(sum.high, (__mmask16)alike, sum.high, terms[i].high);
      }
    }
    sums[hop] = sum;
    counts[hop] += pairs;
    left -= pairs;
  }
}

static inline uint64_t sum_of_narrows(__m512i lanes) {
  return (uint64_t)_mm512_reduce_add_epi64((lanes & UINT32_MAX) + _mm512_srli_epi64(lanes, 32));
}

static inline void add_run(batch *b, const bit_search *s, index_range targets, size_t span) {
  hop_lanes sums[1 << PLANES];
  uint64_t counts[1 << PLANES];
  memset(sums, 0, span * sizeof *sums);
  memset(counts, 0, span * sizeof *counts);
  for (uint32_t target = targets.begin; target < targets.end; target++) {
    target_pairs pairs;
    read_planes(b, s, target, &pairs);
    measure_pairs(b, target, &pairs);
    add_by_masks(&pairs, sums, counts);
  }
  hop_bin(*bins)[BIN_COPIES] = bins_at(b->search, 0, span, (size_t)TARGETS_PER_RUN * BATCH_SOURCES);
  for (size_t hop = 0; hop < span; hop++)
    if (counts[hop])
      bins[hop][0] +=
          (hop_bin){sum_of_narrows(sums[hop].low) + (sum_of_narrows(sums[hop].high) << DISTANCE_BITS),
                    sum_of_narrows(sums[hop].distances) | counts[hop] << COUNT_SHIFT};
}
#else
static inline void add_run(batch *b, const bit_search *s, index_range targets, size_t span) {
  for (uint32_t target = targets.begin; target < targets.end; target++) {
    target_pairs pairs;
    read_planes(b, s, target, &pairs);
    measure_pairs(b, target, &pairs);
    bin_pairs(b, &pairs, span);
  }
}
#endif

static legible_status search_by_bits(batch *b) {
  worker *w = b->search->worker;
  bit_search s = {.waiting_count = b->size, .reached_count = b->source_count, .waiting_edges = SIZE_MAX};
  TAKE_ZEROED(&w->scratch, s.seen, b->size);
  TAKE_ZEROED(&w->scratch, s.next, b->size);
  TAKE(&w->scratch, s.waiting, b->size);
  TAKE(&w->scratch, s.reached, b->size);
  for (uint32_t i = 0; i < b->source_count; i++) {
    s.reached[i] = b->first_source + i;
    s.seen[b->first_source + i][i / 64] = UINT64_C(1) << i % 64;
    s.all |= s.seen[b->first_source + i];
  }
  for (uint32_t node = 0; node < b->size; node++) s.waiting[node] = node;

  unsigned hops = 0;
  while (s.waiting_count) {
    const int plane = __builtin_ctz(++hops);
    if (plane == s.plane_count) {
      TAKE_ZEROED(&w->scratch, s.planes[plane], b->size - b->first_target);
      s.plane_count++;
    }
    take_pass(b, &s, s.planes[plane]);
    TRY(lg_checkpoint(w));
  }
  for (uint32_t target = b->first_target; target < b->size; target += TARGETS_PER_RUN) {
    if (target % CHECK_EVERY < TARGETS_PER_RUN) TRY(lg_checkpoint(w));
    add_run(b, &s, (index_range){target, MIN(target + TARGETS_PER_RUN, b->size)}, hops + 1);
  }
  return LEGIBLE_OK;
}

legible_status OF_VARIANT(lg_search_by_bits)(hop_search *s) {
  return search_batch(s, search_by_bits);
}
