/* Multi-source BFS for a shallow component (one of small diameter). Each source is one bit, and each pass
 * advances all sources by one hop. See "Stress" in docs/algorithms.md. */
#include "cpu/stress/batch.h"

enum { PLANES = 8 };
_Static_assert(2 * MOST_SHALLOW_DEPTH < 1 << PLANES, "the planes hold any number of hops");

typedef uint64_t source_bits __attribute__((vector_size(8 * WORDS)));

typedef struct {
  source_bits *missing;        /* each node's sources that have yet to reach it */
  source_bits *front, *next;   /* those that reached it in the last pass and in this; older ones do no harm */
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
    const source_bits front = s->front[node];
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
    source_bits arriving = old.next[node], missing = old.missing[node];
    if (node >= first_target) plane[node - first_target] ^= missing;
    for (uint32_t k = pulls ? begin : end; k < end; k++) arriving |= old.front[neighbours[k]];
    old.next[node] = arriving &= missing;
    old.missing[node] = missing ^= arriving;
    const bool is_reached = !is_empty(&arriving), waits = !is_empty(&missing);
    old.waiting[waiting] = old.reached[reached] = node;
    waiting += waits;
    reached += is_reached;
    waiting_edges += waits * (end - begin);
    reached_edges += is_reached * (end - begin);
  }
  s->front = old.next, s->next = old.front;
  s->waiting_count = waiting, s->waiting_edges = waiting_edges;
  s->reached_count = reached, s->reached_edges = reached_edges;
}

#if LANES == 8 && defined(__AVX512DQ__)
/* A target's sources are at only a few different distances, and the bits of the sources at one distance can
 * be used directly as a mask register. */
static inline void add_by_masks(const batch *restrict b, uint32_t target, const source_bits *digits,
                                int digit_count, size_t span) {
  _Alignas(64) int32_t distances[BATCH_SOURCES];
  _Alignas(64) int64_t squares[BATCH_SOURCES];
  const rough_point to = b->at[target];
  for (size_t i = 0; i < BATCH_SOURCES; i++)
    distances[i] = (int32_t)rounded_distance(b->x[i] - to.x, b->y[i] - to.y);
  for (size_t i = 0; i < BATCH_SOURCES; i += LANES) {
    const __m512i widened = _mm512_cvtepu32_epi64(_mm256_loadu_epi32(distances + i));
    INTS(squares + i) = (ints)_mm512_mul_epu32(widened, widened);
  }
  const int64_t count = sources_before(b, target);
  source_bits left;
  for (int64_t word = 0; word < WORDS; word++)
    left[word] = _bzhi_u64(UINT64_MAX, (unsigned)MIN(MAX(count - 64 * word, 0), 64));

  hop_bin(*bins)[BIN_COPIES] = bins_at(b->search, 0, span, BATCH_SOURCES);
  while (!is_empty(&left)) {
    const int word = __builtin_ctz(_mm256_test_epi64_mask((__m256i)left, (__m256i)left));
    const int bit = __builtin_ctzll(left[word]);
    source_bits alike = left;
    uint64_t hop = 0, pairs = 0;
    for (int i = 0; i < digit_count; i++) {
      const uint64_t digit = digits[i][word] >> bit & 1;
      alike &= digits[i] ^ (digit - 1);
      hop |= digit << i;
    }
    left ^= alike;
    __m512i sums = {0}, low = {0}, high = {0};
    for (size_t i = 0; i < WORDS; i++) pairs += (uint64_t)__builtin_popcountll(alike[i]);
#pragma GCC unroll 16
    for (size_t i = 0; i < BATCH_SOURCES; i += NARROW_LANES) {
      const __mmask16 mask = (__mmask16)(alike[i / 64] >> i % 64);
      sums = _mm512_mask_add_epi32(sums, mask, sums, _mm512_load_si512(distances + i));
      low = _mm512_mask_add_epi64(low, (__mmask8)mask, low, _mm512_load_si512(squares + i));
      high = _mm512_mask_add_epi64(high, (__mmask8)_kshiftri_mask16(mask, 8), high,
                                   _mm512_load_si512(squares + i + LANES));
    }
    sums = (sums & UINT32_MAX) + _mm512_srli_epi64(sums, 32);
    bins[hop][0] += (hop_bin){(uint64_t)_mm512_reduce_add_epi64(low + high),
                              (uint64_t)_mm512_reduce_add_epi64(sums) | pairs << COUNT_SHIFT};
  }
}
#endif

static inline void add_from_planes(batch *b, const bit_search *s, uint32_t target, size_t span) {
  source_bits digits[PLANES], above = {0};
  for (int i = s->plane_count - 1; i >= 0; i--) digits[i] = above ^= s->planes[i][target - b->first_target];
#if LANES == 8 && defined(__AVX512DQ__)
  if (!b->search->step->sums) {
    add_by_masks(b, target, digits, s->plane_count, span);
    return;
  }
#endif
  row hops;
  for (size_t first = 0; first < BATCH_SOURCES; first += sizeof(bytes)) {
    bytes sum = {0};
    for (int i = 0; i < s->plane_count; i++)
      sum |= bytes_of_bits(digits[i][first / 64] >> first % 64) & (uint8_t)(1 << i);
    BYTES(hops.of + first) = sum;
  }
  add_target(b, target, 0, span, &hops);
}

static legible_status search_by_bits(batch *b) {
  worker *w = b->search->worker;
  bit_search s = {.waiting_count = b->size, .reached_count = b->source_count, .waiting_edges = SIZE_MAX};
  TAKE(&w->scratch, s.missing, b->size);
  TAKE_ZEROED(&w->scratch, s.front, b->size);
  TAKE_ZEROED(&w->scratch, s.next, b->size);
  TAKE(&w->scratch, s.waiting, b->size);
  TAKE(&w->scratch, s.reached, b->size);
  source_bits all = {0};
  for (uint32_t i = 0; i < b->source_count; i++) {
    s.reached[i] = b->first_source + i;
    s.front[b->first_source + i][i / 64] = UINT64_C(1) << i % 64;
    all |= s.front[b->first_source + i];
  }
  for (uint32_t node = 0; node < b->size; node++) {
    s.missing[node] = all ^ s.front[node];
    s.waiting[node] = node;
  }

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
  for (uint32_t target = b->first_target; target < b->size; target++) {
    if (target % CHECK_EVERY == 0) TRY(lg_checkpoint(w));
    add_from_planes(b, &s, target, hops + 1);
  }
  return LEGIBLE_OK;
}

legible_status OF_VARIANT(lg_search_by_bits)(hop_search *s) {
  return search_batch(s, search_by_bits);
}
