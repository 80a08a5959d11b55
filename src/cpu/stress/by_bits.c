/* Multi-source BFS for a shallow component (one of small diameter). Each source is one bit, and each pass
 * advances all sources by one hop. See "Stress" in docs/algorithms.md. */
#include "cpu/stress/by_masks.h"

enum { PLANES = 8 };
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
    old.reached[reached] = node;
    old.waiting[waiting] = node;
    waiting += waits;
    reached += is_reached;
    waiting_edges += waits * (end - begin);
    reached_edges += is_reached * (end - begin);
  }
  s->seen = old.next;
  s->next = old.seen;
  s->waiting_count = waiting;
  s->waiting_edges = waiting_edges;
  s->reached_count = reached;
  s->reached_edges = reached_edges;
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

static void add_run(batch *b, const bit_search *s, index_range targets, size_t span) {
  hop_lanes sums[1 << PLANES];
  memset(sums, 0, span * sizeof *sums);
  for (uint32_t target = targets.begin; target < targets.end; target++) {
    target_pairs pairs;
    read_planes(b, s, target, &pairs);
    measure_pairs(b, target, &pairs);
    if (!add_by_masks(sums, &pairs)) bin_pairs(b, &pairs, span);
  }
  hop_bin(*bins)[BIN_COPIES] = bins_at(b->search, 0, span, (size_t)TARGETS_PER_RUN * BATCH_SOURCES);
  for (size_t hop = 0; hop < span; hop++)
    if (narrow_bits(sums[hop].count != 0)) bins[hop][0] += bin_of_lanes(&sums[hop]);
}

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
    hops++;
    const int plane = __builtin_ctz(hops); /* the bit of the Gray code that changes */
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
