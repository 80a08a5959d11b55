/* The `pairs` crossing count: tests every edge against every earlier edge. */
#include "cpu/pairs.h"

#include "cpu/steps.h"
#include "geometry/angle.h"

enum { ROWS_PER_TASK = 32 };

typedef struct {
  const step_context *step;
  size_t count;
  edge_columns edges;
} all_pairs;

legible_status lg_take_columns(edge_columns *c, size_t count, arena *memory) {
  double **columns[] = {&c->px, &c->py, &c->qx, &c->qy, &c->u, &c->v, &c->slope};
  for (size_t i = 0; i < LENGTH(columns); i++) TAKE_ZEROED(memory, *columns[i], count + COLUMN_PADDING);
  return LEGIBLE_OK;
}

static inline void fill_row(const edge_columns *c, size_t row, edge e, ordered_ends ends, int32_t slope) {
  c->px[row] = ends.p.x;
  c->py[row] = ends.p.y;
  c->qx[row] = ends.q.x;
  c->qy[row] = ends.q.y;
  c->u[row] = e.u;
  c->v[row] = e.v;
  c->slope[row] = slope;
}

void lg_set_row(const edge_columns *c, size_t row, edge e, const point *at) {
  const ordered_ends ends = in_point_order(at[e.u], at[e.v]);
  fill_row(c, row, e, ends, slope_of(ends.p, ends.q));
}

static void fill_columns(void *data, item_run run) {
  const all_pairs *all = data;
  const job *j = all->step->job;
  point p[ROWS_PER_TASK], q[ROWS_PER_TASK];
  int32_t slopes[ROWS_PER_TASK];
  for (size_t first = run.begin; first < run.end; first += ROWS_PER_TASK) {
    const edge *edges = j->graph->edges + first;
    const size_t count = MIN(run.end - first, ROWS_PER_TASK);
    for (size_t i = 0; i < ROWS_PER_TASK; i++) { /* whole vectors, which repeat the last edge */
      const edge e = edges[MIN(i, count - 1)];
      const ordered_ends ends = in_point_order(j->at[e.u], j->at[e.v]);
      p[i] = ends.p;
      q[i] = ends.q;
    }
    all->step->vector->find_slopes(p, q, ROWS_PER_TASK, slopes);
    for (size_t i = 0; i < count; i++)
      fill_row(&all->edges, first + i, edges[i], (ordered_ends){p[i], q[i]}, slopes[i]);
  }
}

static legible_status test_rows(void *data, size_t task, worker *w) {
  const all_pairs *all = data;
  const step_context *s = all->step;
  const size_t begin = dealt_item(s->share, task) * ROWS_PER_TASK;
  uint32_t *met = NULL;
  if (s->each) TAKE(&w->scratch, met, all->count);
  for (size_t row = begin; row < MIN(begin + ROWS_PER_TASK, all->count); row++) {
    const size_t count =
        s->vector->test_edge(&all->edges, row, (index_range){0, (uint32_t)row}, &w->sum, met);
    if (!met) continue;
    add_to_word(&s->each[row], 2 * count);
    for (size_t i = 0; i < count; i++) add_to_word(&s->each[met[i]], 2);
  }
  return LEGIBLE_OK;
}

legible_status lg_count_by_pairs(const step_context *s) {
  all_pairs all = {s, s->job->graph->edge_count, {.angles = {s->job->ideal, s->job->proper_angles}}};
  TRY(lg_take_columns(&all.edges, all.count, &s->pool->shared));
  TRY(lg_for_runs(s->pool, all.count, fill_columns, &all));
  lg_advance_to(s->pool, 1);
  return lg_for_each(s->pool, dealt_count(s->share, divide_up(all.count, ROWS_PER_TASK)), test_rows, &all);
}
