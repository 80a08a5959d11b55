/* Where segments run within a slab, worked out a batch at a time so that the compiler can vectorise it
 * and cache misses overlap. Inline, so that each vector variant has its own copy. */
#pragma once

#include "cpu/exact/slab.h"
#include "geometry/course.h"

enum { BATCH = 128 };

/* A course for each segment. Cells before the first are wholly below it, and those after the last above. */
typedef struct {
  size_t count;
  double x[BATCH], y[BATCH], gradient[BATCH], slack[BATCH];
  uint32_t first_cell[BATCH], last_cell[BATCH];
  uint32_t rank[BATCH], p[BATCH], q[BATCH], weight[BATCH];
  int32_t slope[BATCH];
} traces;

/* Narrows each of `cells` to the number of borders under its height, or at it too if `inclusive`. */
static inline void search_borders(const cell_finder *f, const double *heights, size_t count, bool inclusive,
                                  uint32_t *cells) {
  for (uint32_t step = f->search_step; step > 0; step /= 2)
    for (size_t i = 0; i < count; i++) {
      const double border = f->borders[cells[i] + step - 1];
      cells[i] += step & (0 - (uint32_t)(inclusive ? border <= heights[i] : border < heights[i]));
    }
}

static inline void trace_segments(const slab *s, const uint32_t *ranks, size_t count, traces *restrict t) {
  const sweep_plan *plan = s->plan;
  point first[BATCH], last[BATCH];
  t->count = count;
  for (size_t i = 0; i < count; i++) {
    const segment *g = &plan->segments[ranks[i]];
    t->rank[i] = ranks[i];
    t->p[i] = g->p;
    t->q[i] = g->q;
    t->weight[i] = g->weight;
    t->slope[i] = g->slope;
  }
  for (size_t i = 0; i < count; i++) {
    first[i] = plan->sheared[t->p[i]];
    last[i] = plan->sheared[t->q[i]];
  }

  const cell_finder f = s->finder;
  const double left = s->left, right = s->right, shear_error = plan->shear_error;
  double low[BATCH], high[BATCH];
  int32_t low_bin[BATCH], high_bin[BATCH];
  for (size_t i = 0; i < count; i++) {
    const course c = course_between((point){first[i].x, first[i].y}, (point){last[i].x, last[i].y}, left,
                                    right, shear_error);
    t->x[i] = c.x;
    t->y[i] = c.y;
    t->gradient[i] = c.gradient;
    t->slack[i] = c.slack;
    low[i] = c.low;
    high[i] = c.high;
    low_bin[i] = bin_at(&f, low[i]);
    high_bin[i] = bin_at(&f, high[i]);
  }
  for (size_t i = 0; i < count; i++) {
    t->first_cell[i] = f.borders_before[low_bin[i]];
    t->last_cell[i] = f.borders_before[high_bin[i] + !f.search_step];
  }
  search_borders(&f, low, count, false, t->first_cell);
  search_borders(&f, high, count, true, t->last_cell);
}

/* Traces the next batch of the segments that pass right through the slab. False if none is left. */
static inline bool trace_passing(slab *s, traces *t) {
  const sweep_plan *plan = s->plan;
  uint32_t found[BATCH];
  const uint32_t *ranks = found;
  size_t count = 0, next = s->next_passing;
  if (plan->passing) {
    ranks = plan->passing + next;
    count = MIN(BATCH, plan->first_passing[s->index + 1] - next);
    next += count;
  } else {
    for (; count + SEARCH_RUN <= BATCH && next < plan->segment_count; next += SEARCH_RUN) {
      const slab_pair *ends = plan->slabs_of + next;
      const uint16_t index = (uint16_t)s->index;
      uint32_t passes[SEARCH_RUN];
      for (uint32_t i = 0; i < SEARCH_RUN; i++) passes[i] = (ends[i].first < index) & (ends[i].last > index);
#pragma GCC unroll 32
      for (uint32_t i = 0; i < SEARCH_RUN; i++) {
        found[count] = (uint32_t)next + i;
        count += passes[i];
      }
    }
  }
  s->next_passing = next;
  trace_segments(s, ranks, count, t);
  return count > 0;
}

/* A segment's standing at the site in a slot, plus 1 if the segment enters the slab from the left.
 *
 * The standing is the site's side of the segment if the segment spans it, corrected by 1 for each end that
 * is astray: before the site in x but after it in height, or the reverse. The corrections cancel between
 * pairs of ends, and they make the standing the same at all sites above the segment's cells, and at all
 * sites below them, even though it spans only some. */
static inline int standing(slab *s, const traces *t, size_t i, const slab_end *e, uint32_t slot) {
  const cell *c = &s->cells[slot / CELL_SLOTS];
  const uint32_t site = site_in(s, slot);
  int side = 0;
  if (t->p[i] < site && site < t->q[i]) {
    const double height = c->y[slot % CELL_SLOTS] - t->gradient[i] * (c->x[slot % CELL_SLOTS] - t->x[i]);
    side = (height > t->y[i] + t->slack[i]) - (height < t->y[i] - t->slack[i]);
    if (side == 0) side = lg_exact_side(s, t->rank[i], slot);
  }
  return side + ((site > t->p[i]) != (slot > e->p_slot)) - ((site > t->q[i]) != (slot > e->q_slot));
}

/* Whether the standings next to a segment's cells are those that it gives, untested, to all beyond them. */
static inline bool is_even_beyond_cells(slab *s, const traces *t, size_t i, const slab_end *e) {
  const uint32_t first = t->first_cell[i] * CELL_SLOTS, past = (t->last_cell[i] + 1) * CELL_SLOTS;
  return first < past && t->last_cell[i] < s->cell_count &&
         (first == 0 || standing(s, t, i, e, first - 1) == 0) &&
         (past >= s->site_count ||
          standing(s, t, i, e, past) == (e->p_slot == OUTSIDE) + (e->q_slot == OUTSIDE));
}
