#include "core/survey.h"

#include "base/random.h"

enum { MOST_EDGES = 4096, POINTS = 64 };

/* What the CPU takes, in nanoseconds. */
#define GRID_EDGE 25.0
#define GRID_ENTRY 30.0 /* an edge in a cell */
#define GRID_PAIR 2.0
#define SWEEP_EDGE 330.0
#define SWEEP_ROOT 13.0  /* for each edge, times the root of the sites in its bounding box */
#define SWEEP_DOUBT 50.0 /* likewise, for the sites that lie on it but for rounding */
#define RECENT_CORE 0.7  /* the estimate's factor, since those times are a 2 GHz Xeon's */

typedef struct {
  const graph *graph;
  const point *at;
  size_t edge_count, point_count;
  point points[POINTS];        /* ends of the edges */
  double x[POINTS], y[POINTS]; /* theirs, sorted; y is the height over any shear, once that is chosen */
} sample;

/* Edges are drawn independently, since those that crowd one cell are often neighbours in the list. */
static ordered_ends drawn_edge(const sample *s, size_t turn) {
  const uint64_t fraction = scramble(turn + 1) >> 32; /* of 2^32 */
  const edge e = s->graph->edges[fraction * s->graph->edge_count >> 32];
  return in_point_order(s->at[e.u], s->at[e.v]);
}

static void insert_sorted(double *sorted, size_t count, double value) {
  for (; count > 0 && sorted[count - 1] > value; count--) sorted[count] = sorted[count - 1];
  sorted[count] = value;
}

static void draw_points(sample *s) {
  s->point_count = MIN(s->edge_count, POINTS);
  for (size_t i = 0; i < s->point_count; i++) {
    const ordered_ends e = drawn_edge(s, MOST_EDGES + i);
    s->points[i] = i % 2 ? e.p : e.q;
    insert_sorted(s->x, i, s->points[i].x);
    insert_sorted(s->y, i, s->points[i].y);
  }
}

/* ---- The bulk and its grid ---- */

/* Narrows a range to that of the sample without its extreme values, plus a margin. */
static void narrow(double *low, double *high, const double *sorted, size_t count) {
  const double from = sorted[count / 16];
  const double to = sorted[count - 1 - count / 16];
  const double margin = (to - from) / 2;
  *low = greater(*low, from - margin);
  *high = lesser(*high, to + margin);
}

static grid_axis axis_over(double low, double high, double cell_side) {
  if (!(high > low)) return (grid_axis){low, 0, 1};
  const double lines = lesser(floor((high - low) / cell_side) + 1, MOST_GRID_LINES);
  return (grid_axis){low, lines / (high - low), (uint32_t)lines};
}

static grid_axes grid_over(box b, size_t edge_count) {
  const double cells = (double)divide_up(edge_count + 1, EDGES_PER_CELL);
  const double side =
      greater(sqrt((b.high.x - b.low.x) * (b.high.y - b.low.y) / cells), longer_side(b) / cells);
  return (grid_axes){axis_over(b.low.x, b.high.x, side), axis_over(b.low.y, b.high.y, side)};
}

typedef struct {
  int16_t first[MOST_EDGES], last[MOST_EDGES];
} line_ranges;

static inline int16_t lines_shared(const line_ranges *r, size_t i, size_t k) {
  const int16_t more = (int16_t)(MIN(r->last[i], r->last[k]) - MAX(r->first[i], r->first[k]));
  return (int16_t)(more < 0 ? 0 : more + 1);
}

/* The grid's cost per edge, or any value over `limit` if it exceeds that. The sample has about m pairs, so
 * the number of them that share a cell estimates the tests per edge. */
static double grid_cost(const sample *s, grid_axes grid, double limit) {
  line_ranges columns, rows;
  const double count = (double)s->edge_count;
  double cost = GRID_EDGE;
  for (size_t i = 0; i < s->edge_count && cost <= limit; i++) {
    const ordered_ends e = drawn_edge(s, i);
    const fine_box b = fine_box_of(grid, e.p, e.q);
    columns.first[i] = (int16_t)line_at(b.left);
    columns.last[i] = (int16_t)line_at(b.right);
    rows.first[i] = (int16_t)line_at(b.bottom);
    rows.last[i] = (int16_t)line_at(b.top);
    int64_t shared = 0;
    for (size_t k = 0; k < i; k++) shared += lines_shared(&columns, i, k) * lines_shared(&rows, i, k);
    cost += (GRID_ENTRY * columns_in(b) * rows_in(b) +
             GRID_PAIR * (double)shared * s->graph->edge_count / count) /
            count;
  }
  return cost;
}

/* ---- The sweep ---- */

static double quartile_range(const double *sorted, size_t count) {
  return sorted[count * 3 / 4] - sorted[count / 4];
}

static point point_with_x(const sample *s, double x) {
  const point *found = s->points;
  while (found->x != x) found++;
  return *found;
}

/* A sweep tests an edge against the sites within its range of heights. Along a sloping line, those are all
 * the sites that it spans. Far from the origin, the filter's error bound can be larger than the layout. A
 * shear solves both problems. */
static void choose_shear(survey *found, sample *s) {
  const size_t count = s->point_count;
  const point a = point_with_x(s, s->x[count / 4]);
  const point b = point_with_x(s, s->x[count * 3 / 4]);
  const double plain = quartile_range(s->y, count);
  double heights[POINTS] = {0};
  found->shear = baseline_along(a, b.x > a.x ? (point){b.x - a.x, b.y - a.y} : (point){1, 0});
  for (size_t i = 0; i < count; i++) insert_sorted(heights, i, height_over(found->shear, s->points[i]));
  found->is_sheared =
      quartile_range(heights, count) / (found->shear.direction.x * found->shear.unit) < plain / 8;
  if (!found->is_sheared && plain < 1e-8 * fabs(a.y)) {
    found->shear = baseline_along(a, (point){1, 0});
    found->is_sheared = true;
    for (size_t i = 0; i < count; i++) heights[i] = s->y[i] - a.y;
  }
  if (found->is_sheared)
    memcpy(s->y, heights, count * sizeof *heights);
  else
    found->shear = (baseline){0};
}

static double share_between(const double *values, size_t count, double a, double b) {
  const double low = lesser(a, b), high = greater(a, b);
  size_t within = 0;
  for (size_t i = 0; i < count; i++) within += (values[i] > low) & (values[i] < high);
  return (double)within / (double)count;
}

static double sweep_cost(survey *found, const sample *s) {
  const size_t count = MIN(s->edge_count, MOST_EDGES / 8);
  found->spanned = 0;
  found->risen = 0;
  for (size_t i = 0; i < count; i++) {
    ordered_ends e = drawn_edge(s, i);
    if (found->is_sheared) {
      e.p.y = height_over(found->shear, e.p);
      e.q.y = height_over(found->shear, e.q);
    }
    found->spanned += share_between(s->x, s->point_count, e.p.x, e.q.x) / (double)count;
    found->risen += share_between(s->y, s->point_count, e.p.y, e.q.y) / (double)count;
  }
  return SWEEP_EDGE + SWEEP_ROOT * sqrt(found->spanned * found->risen * s->graph->node_count);
}

/* The cost per edge of the exact tests, where sites lie on edges but for rounding, as along the axes of a
 * hive plot. A single line is sheared instead, and a level or upright one leaves no doubt. */
static double doubt_cost(const survey *found, const sample *s) {
  const size_t count = MIN(s->edge_count, POINTS);
  size_t close = 0;
  for (size_t i = 0; i < count && !found->is_sheared; i++) {
    const ordered_ends e = drawn_edge(s, i);
    for (const point *v = s->points; v < s->points + s->point_count; v++) {
      const double up = (e.q.x - e.p.x) * (v->y - e.p.y);
      const double across = (e.q.y - e.p.y) * (v->x - e.p.x);
      close += (v->x > e.p.x) & (v->x < e.q.x) & (fabs(up - across) < 1e-12 * fabs(across));
    }
  }
  return SWEEP_DOUBT * sqrt((double)close / (double)(count * s->point_count) * s->graph->node_count);
}

survey lg_survey(const graph *g, const point *at, box bounds, bool takes_sample) {
  survey found = {bounds, .spanned = 1.0 / 3, .risen = 1.0 / 3};
  if (!takes_sample || g->edge_count == 0) return found;
  sample s = {g, at, (size_t)lesser(sqrt(g->edge_count) + 8, MOST_EDGES)};
  draw_points(&s);
  narrow(&found.bulk.low.x, &found.bulk.high.x, s.x, s.point_count);
  narrow(&found.bulk.low.y, &found.bulk.high.y, s.y, s.point_count);
  found.grid = grid_over(found.bulk, g->edge_count);
  choose_shear(&found, &s);
  const double by_sweep = sweep_cost(&found, &s);
  const double by_grid = grid_cost(&s, found.grid, by_sweep);
  found.suits_grid = by_grid < by_sweep;
  found.seconds =
      1e-9 * RECENT_CORE * (found.suits_grid ? by_grid : by_sweep + doubt_cost(&found, &s)) * g->edge_count;
  return found;
}
