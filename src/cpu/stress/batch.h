/* Code shared by by_bits.c and by_offsets.c, the two ways to run BFS from a whole batch of sources. Both give
 * the hops from every source to a target node, and this file adds those pairs to the totals. The files that
 * include it are compiled once for each instruction set. */
#pragma once

#include "cpu/stress/search.h"
#include "cpu/vector/lanes.h"

enum { WORDS = BATCH_SOURCES / 64, VECTORS = BATCH_SOURCES / sizeof(bytes), CHECK_EVERY = 1 << 14 };

typedef struct {
  _Alignas(64) uint8_t of[BATCH_SOURCES];
} row;

typedef struct {
  hop_search *search;
  const uint32_t *first_neighbour, *neighbours; /* by place within the component */
  uint32_t size;
  uint32_t first_source, source_count, first_target; /* within the component too */
  const rough_point *at;
  _Alignas(64) float x[BATCH_SOURCES], y[BATCH_SOURCES];
  double ratios[BATCH_SOURCES], squares[BATCH_SOURCES];
} batch;

/* ---- Adding up: a source is `base` hops from the target, plus its byte, which is below `span` ---- */

static inline void add_to_sources(batch *restrict b, rough_point to, int32_t base, const row *restrict hops) {
  for (int i = 0; i < BATCH_SOURCES; i++) {
    const double apart = base + hops->of[i];
    const double ratio = (int32_t)rounded_distance(b->x[i] - to.x, b->y[i] - to.y) / greater(apart, 1);
    b->ratios[i] += ratio;
    b->squares[i] += ratio * ratio;
  }
}

/* A pair of two sources is counted once, when the later one is the target. */
static inline uint32_t sources_before(const batch *b, uint32_t target) {
  return MIN(target - b->first_source, b->source_count);
}

static inline void add_target(batch *restrict b, uint32_t target, int32_t base, size_t span,
                              const row *restrict hops) {
  enum { RUN = 32 };
  const rough_point to = b->at[target];
  if (b->search->step->sums) {
    add_to_sources(b, to, base, hops);
    return;
  }
  const uint32_t count = sources_before(b, target);
  hop_bin(*restrict bins)[BIN_COPIES] = bins_at(b->search, base, span, BATCH_SOURCES / BIN_COPIES);
  for (uint32_t first = 0; first < count; first += RUN) {
    _Alignas(64) uint64_t terms[RUN][2];
    const float *x = b->x + first, *y = b->y + first;
    for (size_t i = 0; i < RUN; i++) {
      const uint64_t distance = rounded_distance(x[i] - to.x, y[i] - to.y);
      terms[i][0] = distance * distance;
      terms[i][1] = distance | UINT64_C(1) << COUNT_SHIFT;
    }
    for (size_t i = count - first; i < RUN; i++) terms[i][0] = terms[i][1] = 0;
#pragma GCC unroll 32
    for (size_t i = 0; i < RUN; i++) {
      hop_bin term;
      memcpy(&term, terms[i], sizeof term);
      bins[hops->of[first + i]][i % BIN_COPIES] += term;
    }
  }
}

/* ---- Around a search ---- */

static inline legible_status search_batch(hop_search *s, legible_status (*search)(batch *)) {
  const component c = s->component;
  const uint32_t first = s->batch.first - c.first;
  ratio_sums *sums = s->step->sums;
  batch b = {s,
             s->plan->first_neighbour + c.first,
             s->plan->neighbours,
             c.size,
             first,
             s->batch.count,
             sums ? 0 : first + 1,
             s->step->job->at + c.first};
  for (uint32_t i = 0; i < b.source_count; i++) {
    b.x[i] = b.at[first + i].x;
    b.y[i] = b.at[first + i].y;
  }
  TRY(search(&b));
  for (uint32_t i = 0; sums && i < b.source_count; i++)
    sums[s->batch.first + i] = (ratio_sums){b.ratios[i], b.squares[i]};
  return LEGIBLE_OK;
}
