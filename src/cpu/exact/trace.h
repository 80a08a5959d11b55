/* Finds where segments run in a slab: their lines, and the cells that they pass through. Segments are handled
 * in batches, so that the loops use SIMD and cache misses overlap. The functions are inline so that each
 * instruction set gets its own copy. */
#pragma once

#include "cpu/exact/slab.h"
#include "cpu/vector/lanes.h"
#include "geometry/course.h"

enum { VECTOR_CELLS = (NARROW_LANES + CELL_SLOTS - 1) / CELL_SLOTS }; /* that are tested together */

_Static_assert((int)VECTOR_CELLS <= MOST_VECTOR_CELLS && BATCH % LANES == 0, "arrays hold whole vectors");

typedef struct {
  size_t count;
  uint32_t rank[BATCH];
  segment of[BATCH];
  /* The ends, with their heights on the ladder. */
  double p_x[BATCH], p_y[BATCH], q_x[BATCH], q_y[BATCH];
  double error[BATCH]; /* in the height of the line between them within the slab, and in those of its sites */
  double low[BATCH], high[BATCH]; /* as in a `course` */
  /* The filter: a spanned site is above the segment if its rough_y + fall * rough_x > over, and below it if
   * that is < under. The ends in the slab are neither. */
  float fall[BATCH], over[BATCH], under[BATCH];
  /* Whole vectors of cells. Those before the first are wholly below the segment, and those after the last
   * above. */
  uint32_t first_cell[BATCH], last_cell[BATCH];
  uint32_t extra_cells[BATCH]; /* that a passing segment would not need on a ladder of its own slope */
} traces;

/* ---- Lines ---- */

/* Repeats the last segment, to fill a vector. */
static inline void load_ends(const slab *s, const point *at, traces *restrict t) {
  const segment *segments = s->plan->segments;
  for (size_t i = t->count; i % LANES; i++) t->rank[i] = t->rank[i - 1];
  for (size_t i = 0; i < divide_up(t->count, LANES) * LANES; i++) {
    const segment *g = &segments[t->rank[i]];
    memcpy(&t->of[i], g, sizeof *g);
    t->p_x[i] = at[g->p].x;
    t->p_y[i] = at[g->p].y;
    t->q_x[i] = at[g->q].x;
    t->q_y[i] = at[g->q].y;
  }
}

static inline void find_heights(const slab *s, bool is_tilted, traces *restrict t) {
  const size_t count = divide_up(t->count, LANES) * LANES;
  const baseline line = is_tilted ? s->tilt : s->plan->step->job->survey.shear;
  const double left = s->left;
  const double right = s->right;
  load_ends(s, is_tilted ? s->plan->at : s->plan->sheared, t);
  if (is_tilted)
    for (size_t i = 0; i < count; i++) {
      t->p_y[i] = height_over(line, (point){t->p_x[i], t->p_y[i]});
      t->q_y[i] = height_over(line, (point){t->q_x[i], t->q_y[i]});
    }
  if (line.unit == 0)
    memset(t->error, 0, count * sizeof *t->error);
  else
    for (size_t i = 0; i < count; i++) t->error[i] = height_error(line, left, right, t->p_x[i], t->q_x[i]);
}

static inline course course_of(const slab *s, const traces *t, size_t i) {
  return course_between((point){t->p_x[i], t->p_y[i]}, (point){t->q_x[i], t->q_y[i]}, s->left, s->right,
                        t->error[i]);
}

typedef struct {
  reals x, y, gradient, slack;
  reals left, right; /* of the part in the slab */
  ints is_vertical;
} courses;

/* course_of() in each lane. Compilers turn its choices into several times as many instructions. */
INLINE courses find_courses(traces *t, size_t i, double left_border, double right_border) {
  const reals zero = {0};
  const reals p_x = REALS(t->p_x + i), p_y = REALS(t->p_y + i);
  const reals q_x = REALS(t->q_x + i), q_y = REALS(t->q_y + i);
  courses c = {.left = greater_reals(p_x, zero + left_border),
               .right = lesser_reals(q_x, zero + right_border),
               .is_vertical = p_x == q_x};
  const ints from_p = c.left - p_x <= q_x - c.right;
  c.x = (reals)choose(from_p, (ints)p_x, (ints)q_x);
  c.y = (reals)choose(from_p, (ints)p_y, (ints)q_y);
  c.gradient = (reals)((ints)((q_y - p_y) / (q_x - p_x)) & ~c.is_vertical);
  const reals to_left = c.gradient * (c.left - c.x);
  const reals to_right =
      (reals)choose(c.is_vertical, (ints)(q_y - p_y), (ints)(c.gradient * (c.right - c.x)));
  const reals farthest = greater_reals(magnitude(to_left), magnitude(to_right));
  c.slack = COURSE_SLACK(magnitude(c.y) + farthest, REALS(t->error + i));
  REALS_AT(t->low + i) = c.y + lesser_reals(to_left, to_right) - c.slack;
  REALS_AT(t->high + i) = c.y + greater_reals(to_left, to_right) + c.slack;
  return c;
}

INLINE void store_floats(float *to, ints is_chosen, reals chosen, double otherwise) {
  const reals values = (reals)choose(is_chosen, (ints)chosen, (ints)((reals){0} + otherwise));
  *(half_floats *)to = __builtin_convertvector(values, half_floats);
}

/* Measured from the ladder's centre, the line is height + gradient * x, and the second term is at most `rise`
 * in size. With u = 2^-24, a site near the line has four roundings of u * rise (gradient, x, their product,
 * and its share of y), and three of u * height (its share of y, the sum, and the bound). The course's slack
 * counts twice, because `height` has roundings of the same sizes. A float that underflows may become 0, if
 * the program has asked for that, so each number counts as at least `tiny`.
 *
 * A line that comes near the clamped coordinates, or a vertical one, leaves every site in doubt. */
INLINE void round_courses(traces *t, size_t i, courses c, point centre) {
  const double unit = 0x1p-24;
  const double tiny = 0x1p-100;
  const reals reach = greater_reals(centre.x - c.left, c.right - centre.x);
  const reals rise = (magnitude(c.gradient) + tiny) * (reach + tiny);
  const reals height = (c.y - centre.y) + c.gradient * (centre.x - c.x);
  const reals size = magnitude(height) + rise + tiny;
  const reals slack = 5 * unit * size + 2 * c.slack;
  const ints fits = (magnitude(c.gradient) + reach + size + slack < ROUGH_LIMIT / 2) & ~c.is_vertical;
  store_floats(t->fall + i, fits, -c.gradient, 0);
  store_floats(t->over + i, fits, height + slack, INFINITY);
  store_floats(t->under + i, fits, height - slack, -INFINITY);
}

static inline void find_lines(const slab *s, const ladder *l, traces *restrict t) {
  const double left = s->left;
  const double right = s->right;
  const point centre = l->centre;
  for (size_t i = 0; i < t->count; i += LANES) round_courses(t, i, find_courses(t, i, left, right), centre);
}

/* ---- Cells ---- */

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

/* bin_at() in each lane. */
INLINE void find_bins(const cell_finder *f, const double *heights, int32_t *bins) {
  const reals zero = {0};
  const reals bin =
      lesser_reals(greater_reals((REALS(heights) - f->origin) * f->scale, zero), zero + f->last_bin);
  *(half_narrows *)bins = __builtin_convertvector(bin, half_narrows);
}

static inline void find_cells(const ladder *l, traces *restrict t) {
  const cell_finder f = l->finder;
  const uint32_t *borders_up_to = f.borders_before + !f.search_step;
  int32_t low_bin[BATCH], high_bin[BATCH];
  for (size_t i = 0; i < t->count; i += LANES) {
    find_bins(&f, t->low + i, low_bin + i);
    find_bins(&f, t->high + i, high_bin + i);
  }
  for (size_t i = 0; i < t->count; i++) {
    t->first_cell[i] = f.borders_before[low_bin[i]];
    t->last_cell[i] = borders_up_to[high_bin[i]];
  }
  search_borders(&f, t->low, t->count, false, t->first_cell);
  search_borders(&f, t->high, t->count, true, t->last_cell);
}

/* Passing segments of like slope need about as many cells. Giving each the number that is enough for most of
 * them costs less than a mispredicted loop over its own. */
static inline void even_out(const ladder *l, traces *t) {
  const uint32_t last = l->slot_count / CELL_SLOTS - 1;
  size_t sum = 0;
  for (size_t i = 0; i < t->count; i++) {
    t->extra_cells[i] = t->last_cell[i] - t->first_cell[i];
    sum += t->extra_cells[i];
  }
  const uint32_t usual = MIN((uint32_t)(sum / MAX(t->count, 1)) + 1, last);
  for (size_t i = 0; i < t->count; i++) {
    const uint32_t extra = MAX(t->extra_cells[i], usual) | (VECTOR_CELLS - 1);
    t->last_cell[i] = MIN(t->first_cell[i] + extra, last);
    t->first_cell[i] = t->last_cell[i] - extra;
  }
}

/* ---- Batches ---- */

static __attribute__((noinline)) void trace_segments(const slab *s, const ladder *l, const uint32_t *ranks,
                                                     size_t count, traces *restrict t) {
  t->count = count;
  memcpy(t->rank, ranks, count * sizeof *ranks);
  find_heights(s, l == &s->tilted, t);
  find_lines(s, l, t);
  find_cells(l, t);
}

/* A batch of the segments that end in the slab. */
static inline void trace_ends(const slab *s, size_t first, traces *t) {
  trace_segments(s, &s->upright, s->end_ranks + first, MIN(BATCH, s->end_count - first), t);
  for (size_t i = 0; i < t->count; i++) {
    t->first_cell[i] -= t->first_cell[i] % VECTOR_CELLS;
    t->last_cell[i] |= VECTOR_CELLS - 1;
  }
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
  even_out(passing_ladder(s), t);
  find_upcoming(s);
  return t->count > 0;
}

/* Subtracts a passing segment's extra cells from the budget. True if it is time to tilt. */
static inline bool charge_extra_tests(slab *s, const traces *t, size_t i) {
  s->tilt_budget -= t->extra_cells[i];
  return s->tilt_budget < 0;
}

/* Tilts the slab after passing segment i, and traces the rest of the batch again on the new ladder. */
static inline legible_status tilt_after(slab *s, traces *t, size_t i) {
  uint32_t rest[BATCH];
  const size_t count = t->count - i - 1;
  memcpy(rest, t->rank + i + 1, count * sizeof *rest);
  TRY(lg_tilt_slab(s, t->rank[i]));
  trace_segments(s, &s->tilted, rest, count, t);
  even_out(&s->tilted, t);
  return LEGIBLE_OK;
}
