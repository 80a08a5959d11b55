/* Finds the cells of a slab that each segment passes through, and a segment's standing at a site. Segments
 * are handled in batches, so that the compiler can vectorise the loops and cache misses overlap. The
 * functions are inline so that each instruction set gets its own copy. */
#pragma once

#include "cpu/exact/slab.h"
#include "geometry/course.h"

/* A course for each segment. Cells before the first are wholly below it, and those after the last above. */
typedef struct {
  size_t count;
  double x[BATCH], y[BATCH], gradient[BATCH], slack[BATCH];
  uint32_t first_cell[BATCH], last_cell[BATCH];
  uint32_t rank[BATCH];
  segment of[BATCH];
} traces;

/* Narrows each of `cells` to the number of borders under its height, or at it too if `inclusive`. */
static inline void search_borders(const cell_finder *f, const double *heights, size_t count, bool inclusive,
                                  uint32_t *cells) {
  for (uint32_t step = f->search_step; step > 0; step /= 2)
    for (size_t i = 0; i < count; i++) {
      const double border = f->borders[cells[i] + step - 1];
      const bool is_under = inclusive ? border <= heights[i] : border < heights[i];
      cells[i] += step & (0 - (uint32_t)is_under); /* `step` or 0, without a branch */
    }
}

/* The ends of some segments, with their heights on a ladder. */
typedef struct {
  point p[BATCH], q[BATCH];
  double error[BATCH]; /* in the height of the line between them within the slab, and in those of its sites */
} traced_ends;

static inline void tilt_ends(const slab *s, size_t count, traced_ends *restrict e) {
  const baseline tilt = s->tilt;
  for (size_t i = 0; i < count; i++) {
    e->p[i].y = height_over(tilt, e->p[i]);
    e->q[i].y = height_over(tilt, e->q[i]);
  }
}

static inline void load_ends(const slab *s, const ladder *l, const traces *t, traced_ends *restrict e) {
  const point *at = l == &s->tilted ? s->plan->at : s->plan->sheared;
  for (size_t i = 0; i < t->count; i++) {
    memcpy(&e->p[i], &at[t->of[i].p], sizeof *at);
    memcpy(&e->q[i], &at[t->of[i].q], sizeof *at);
  }
  if (l == &s->tilted) tilt_ends(s, t->count, e);
  const baseline line = l == &s->tilted ? s->tilt : s->plan->step->job->survey.shear;
  const double left = s->left, right = s->right;
  if (line.unit == 0)
    memset(e->error, 0, t->count * sizeof *e->error);
  else
    for (size_t i = 0; i < t->count; i++) e->error[i] = height_error(line, left, right, e->p[i].x, e->q[i].x);
}

static inline void trace_segments(const slab *s, const ladder *l, const uint32_t *ranks, size_t count,
                                  traces *restrict t) {
  const segment *segments = s->plan->segments;
  t->count = count;
  memcpy(t->rank, ranks, count * sizeof *ranks);
  for (size_t i = 0; i < count; i++) memcpy(&t->of[i], &segments[ranks[i]], sizeof *segments);
  traced_ends e;
  load_ends(s, l, t, &e);

  const cell_finder f = l->finder;
  const double left = s->left, right = s->right;
  double low[BATCH], high[BATCH];
  int32_t low_bin[BATCH], high_bin[BATCH];
  for (size_t i = 0; i < count; i++) {
    const course c = course_between(e.p[i], e.q[i], left, right, e.error[i]);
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

/* Finds the next batch of the segments that pass right through the slab. */
static inline void find_upcoming(slab *s) {
  const sweep_plan *plan = s->plan;
  if (!plan->passing) {
    plan->step->vector->find_passing(s);
    return;
  }
  s->upcoming_count = MIN(BATCH, plan->first_passing[s->index + 1] - s->next_passing);
  memcpy(s->upcoming, plan->passing + s->next_passing, s->upcoming_count * sizeof *s->upcoming);
  s->next_passing += s->upcoming_count;
}

/* Traces the upcoming batch, and finds the one after. False if none is left. */
static inline bool trace_passing(slab *s, traces *t) {
  if (s->upcoming_count == 0) find_upcoming(s);
  trace_segments(s, passing_ladder(s), s->upcoming, s->upcoming_count, t);
  find_upcoming(s);
  return t->count > 0;
}

/* The sweep is limited by memory latency. So each segment prefetches the cell of a segment shortly after it,
 * the ends of a segment in the next batch, and a segment about one batch beyond that. */
static inline void prefetch_passing(const slab *s, const ladder *on, const traces *t, size_t i) {
  enum { SEGMENTS_AHEAD = 4 };
  const cell *soon = &on->cells[t->first_cell[MIN(i + SEGMENTS_AHEAD, t->count - 1)]];
  __builtin_prefetch(soon->x);
  __builtin_prefetch(soon->y);
  __builtin_prefetch(soon->own);
  if (i >= s->upcoming_count) return;
  const sweep_plan *plan = s->plan;
  const segment *g = &plan->segments[s->upcoming[i]];
  __builtin_prefetch(&plan->at[g->p]);
  __builtin_prefetch(&plan->at[g->q]);
  __builtin_prefetch(&plan->segments[MIN(2 * (size_t)s->upcoming[i] - t->rank[i], plan->segment_count)]);
}

/* Subtracts a passing segment's tested cells, all but one, from the budget. True if it is time to tilt. */
static inline bool charge_extra_tests(slab *s, const traces *t, size_t i) {
  s->tilt_budget -= t->last_cell[i] - t->first_cell[i];
  return s->tilt_budget < 0;
}

/* Tilts the slab after passing segment i, and traces the rest of the batch again on the new ladder. */
static inline legible_status tilt_after(slab *s, traces *t, size_t i) {
  uint32_t rest[BATCH];
  const size_t count = t->count - i - 1;
  memcpy(rest, t->rank + i + 1, count * sizeof *rest);
  TRY(lg_tilt_slab(s, t->rank[i]));
  trace_segments(s, &s->tilted, rest, count, t);
  return LEGIBLE_OK;
}

/* Calls lg_exact_side() after a filter has failed. For a passing segment the cost is subtracted from the
 * budget, since a tilt may prevent such failures. */
static inline int side_in_doubt(slab *s, const traces *t, size_t i, uint32_t site) {
  if (t->of[i].p < s->first_site && t->of[i].q - s->first_site >= s->site_count)
    s->tilt_budget -= (int64_t)(DOUBT_COST / (CELL_SLOTS * TEST_COST));
  return lg_exact_side(s, t->rank[i], site);
}

/* A segment's standing at the site in a slot, plus 1 if the segment enters the slab from the left.
 *
 * The standing is the site's side of the segment if the segment spans it, corrected by 1 for each end that
 * is astray: before the site in x but after it in height, or the reverse. The corrections cancel between
 * pairs of ends, and they make the standing the same at all sites above the segment's cells, and at all
 * sites below them, even though it spans only some. */
static inline int standing(slab *s, const ladder *l, const traces *t, size_t i, const slab_end *e,
                           uint32_t slot) {
  const cell *c = &l->cells[slot / CELL_SLOTS];
  const uint32_t site = site_in(l, slot);
  int side = 0;
  if (t->of[i].p < site && site < t->of[i].q) {
    const double height = c->y[slot % CELL_SLOTS] - t->gradient[i] * (c->x[slot % CELL_SLOTS] - t->x[i]);
    side = (height > t->y[i] + t->slack[i]) - (height < t->y[i] - t->slack[i]);
    if (side == 0) side = side_in_doubt(s, t, i, site);
  }
  const bool p_astray = (site > t->of[i].p) != (slot > e->p_slot);
  const bool q_astray = (site > t->of[i].q) != (slot > e->q_slot);
  return side + p_astray - q_astray;
}

/* Checks that the standings just outside a segment's cells are those that the sweep assumes there. */
static inline bool is_constant_outside(slab *s, const ladder *l, const traces *t, size_t i,
                                       const slab_end *e) {
  const uint32_t first = t->first_cell[i] * CELL_SLOTS, past = (t->last_cell[i] + 1) * CELL_SLOTS;
  if (first >= past || t->last_cell[i] >= l->cell_count) return false;
  if (first > 0 && standing(s, l, t, i, e, first - 1) != 0) return false;
  const int ends_outside = (e->p_slot == OUTSIDE) + (e->q_slot == OUTSIDE);
  return past >= s->site_count || standing(s, l, t, i, e, past) == ends_outside;
}
