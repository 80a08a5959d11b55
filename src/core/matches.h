/* Asks a drawing whether its edges are matched to the right positions. A layout puts neighbours near each
 * other, so a wrong match makes the edges long. A *rival* is another match. It is evidence against the usual
 * one if its edges are a fifth shorter, and also shorter than chance would make them. Only a sample of the
 * edges is measured. */
#pragma once

#include <stddef.h>

#include "core/error.h"
#include "geometry/point.h"

enum { SAMPLED_EDGES = 1024 };

#define NO_EVIDENCE 1.0

/* Positions that may be parts of larger records. Each is an x and then a y. */
typedef struct {
  const double *first;
  size_t stride; /* in doubles */
  size_t count;
} position_rows;

/* The rows of the ends of some edges. */
typedef struct {
  uint32_t ends[2 * SAMPLED_EDGES];
  size_t count;
} edge_sample;

/* Edge `i` of a sample of `edge_count` edges. The sample has them all, up to SAMPLED_EDGES. */
size_t lg_sampled_edge(size_t i, size_t edge_count);

void lg_sample_edges(const uint32_t *ends, size_t edge_count, edge_sample *sample);

/* NaN for a loop, and for an edge with an end that has no position. */
double lg_sampled_length(position_rows rows, const edge_sample *sample, size_t edge);

/* The rival's mean length as a part of the usual one's, or NO_EVIDENCE. */
double lg_weigh_rival(position_rows rows, const edge_sample *usual, const edge_sample *rival);

/* The same for the rows in another order. The nodes are numbered from `first_number`, and usually have the
 * rows in turn. `ends` are rows of that usual order. */
legible_status lg_weigh_order(position_rows rows, const uint32_t *ends, size_t edge_count,
                              legible_order order, uint32_t first_number, double *ratio);

/* The index of the end that is seen in this turn. By column, all sources come before the first target. */
static inline size_t end_in_turn(size_t turn, size_t edge_count, bool is_by_column) {
  if (!is_by_column) return turn;
  return turn < edge_count ? 2 * turn : 2 * (turn - edge_count) + 1;
}

/* How many of the `count` numbers from `first` on come before this one as text, as 10 comes before 2. */
uint32_t lg_rank_as_text(uint64_t number, uint64_t first, uint64_t count);
