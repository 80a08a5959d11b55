/* Adds the pairs of a batch of BFS sources to stress's totals, given the hops from every source to a target
 * node. The files that include it are compiled once for each instruction set. */
#pragma once

#include "cpu/stress/search.h"
#include "cpu/vector/lanes.h"

enum { WORDS = BATCH_SOURCES / 64, VECTORS = BATCH_SOURCES / sizeof(bytes), CHECK_EVERY = 1 << 14 };

typedef struct {
  _Alignas(64) uint8_t of[BATCH_SOURCES];
} row;

typedef struct {
  hop_search *search;
  const uint32_t *first_neighbour, *neighbours; /* by BFS number within the component */
  uint32_t size;
  uint32_t first_source, source_count, first_target; /* within the component too */
  const rough_point *at;
  _Alignas(64) float x[BATCH_SOURCES], y[BATCH_SOURCES];
  double ratios[BATCH_SOURCES], squares[BATCH_SOURCES]; /* of each source, if those of each node are wanted */
} batch;

/* The pairs of one target with the sources. A source is `base` hops away, plus its byte. A pair of two
 * sources is counted once, when the later one is the target, so only the first `count` are pairs. */
typedef struct {
  row hops;
  _Alignas(64) uint32_t distances[BATCH_SOURCES];
  int32_t base;
  uint32_t count;
} target_pairs;

/* Adds each pair's ratio to both of its nodes. The target's sum has the same order for any size of vector. */
static inline void add_to_both_nodes(batch *restrict b, uint32_t target, const target_pairs *restrict t) {
  enum { RUN = 16 };
  _Alignas(64) float each[BATCH_SOURCES];
  for (int i = 0; i < BATCH_SOURCES; i++)
    each[i] = (float)(int32_t)t->distances[i] / (float)MAX(t->base + t->hops.of[i], 1);
  double ratios[RUN] = {0}, squares[RUN] = {0};
  for (int first = 0; first < BATCH_SOURCES; first += RUN)
    for (int i = 0; i < RUN; i += LANES) {
      const reals ratio = widened(each + first + i);
      REALS_AT(ratios + i) += ratio;
      REALS_AT(b->ratios + first + i) += ratio;
      REALS_AT(squares + i) += ratio * ratio;
      REALS_AT(b->squares + first + i) += ratio * ratio;
    }
#pragma GCC unroll 4
  for (int half = RUN / 2; half > 0; half /= 2)
    for (int i = 0; i < half; i++) {
      ratios[i] += ratios[half + i];
      squares[i] += squares[half + i];
    }
  add_to_node(b->search->step, b->search->component.first + target, (ratio_sums){ratios[0], squares[0]});
}

/* Given the hops, finds the rest. The distance is 0 where there is no pair. */
static inline void measure_pairs(batch *restrict b, uint32_t target, target_pairs *restrict t) {
  const rough_point to = b->at[target];
  t->count = MIN(target - b->first_source, b->source_count);
  for (size_t i = 0; i < BATCH_SOURCES; i++)
    t->distances[i] = rounded_distance(b->x[i] - to.x, b->y[i] - to.y);
  for (size_t i = t->count; i < BATCH_SOURCES; i++) t->distances[i] = 0;
  if (b->search->step->words) add_to_both_nodes(b, target, t);
}

/* Adds the pairs to the bins one by one. Their bytes are below `span`. */
static inline void bin_pairs(const batch *restrict b, const target_pairs *restrict t, size_t span) {
  enum { RUN = 32 };
  hop_bin(*restrict bins)[BIN_COPIES] = bins_at(b->search, t->base, span, BATCH_SOURCES / BIN_COPIES);
  for (uint32_t first = 0; first < t->count; first += RUN) {
    _Alignas(64) uint64_t terms[RUN][2];
    for (size_t i = 0; i < RUN; i++) {
      const uint64_t distance = t->distances[first + i];
      terms[i][0] = distance * distance;
      terms[i][1] = distance | UINT64_C(1) << COUNT_SHIFT;
    }
    for (size_t i = t->count - first; i < RUN; i++) terms[i][1] = 0;
#pragma GCC unroll 32
    for (size_t i = 0; i < RUN; i++) {
      hop_bin term;
      memcpy(&term, terms[i], sizeof term);
      bins[t->hops.of[first + i]][i % BIN_COPIES] += term;
    }
  }
}

/* ---- Around a search ---- */

static inline legible_status search_batch(hop_search *s, legible_status (*search)(batch *)) {
  const component c = s->component;
  const uint32_t first = s->batch.first - c.first;
  batch b = {.search = s,
             .first_neighbour = s->plan->first_neighbour + c.first,
             .neighbours = s->plan->neighbours,
             .size = c.size,
             .first_source = first,
             .source_count = s->batch.count,
             .first_target = first + 1,
             .at = s->step->job->at + c.first};
  for (uint32_t i = 0; i < b.source_count; i++) {
    b.x[i] = b.at[first + i].x;
    b.y[i] = b.at[first + i].y;
  }
  TRY(search(&b));
  for (uint32_t i = 0; s->step->words && i < b.source_count; i++)
    add_to_node(s->step, s->batch.first + i, (ratio_sums){b.ratios[i], b.squares[i]});
  return LEGIBLE_OK;
}
