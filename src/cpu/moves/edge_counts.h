/* The crossings of each edge while one node moves, and the most that any has.
 *
 * An edge's count is the sum of two parts. One is from the moving node's edges, and is known for the node's
 * present place and for the place being tried. The rest does not depend on the place, and has a histogram. So
 * finding the maximum takes only the edges that the place touches. */
#pragma once

#include "core/memory.h"

/* Counts of which most are 0. */
typedef struct {
  uint32_t *on_edge;
  uint32_t *touched; /* the edges whose count is not */
  size_t touched_count;
} sparse_counts;

typedef struct {
  uint32_t crossings, edges; /* the greatest count, and how many edges have it */
} most_crossed;

typedef struct {
  sparse_counts present, tried;
  uint32_t *rest;
  uint32_t *histogram, greatest; /* of `rest` */
} edge_counts;

/* All counts start at 0. */
legible_status lg_start_counts(edge_counts *c, uint32_t edge_count, arena *memory);
void lg_set_rest(edge_counts *c, uint32_t edge_index, uint32_t count);

/* Adds the present part to the rest (1), or takes it from the rest (-1). */
void lg_shift_present(edge_counts *c, int sign);

void lg_clear_counts(sparse_counts *s);

/* Of the sum of the rest and `part`. */
most_crossed lg_most_crossed(const edge_counts *c, const sparse_counts *part);

/* Whether the histogram agrees with `rest`, and each part lists the edges that it touches. O(m). */
bool lg_are_valid_counts(const edge_counts *c, uint32_t edge_count);

static inline void add_count(sparse_counts *s, uint32_t edge_index, uint32_t count) {
  s->touched[s->touched_count] = edge_index;
  s->touched_count += count > 0 && s->on_edge[edge_index] == 0;
  s->on_edge[edge_index] += count;
}
