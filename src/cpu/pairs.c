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

static void fill_columns(void *data, item_run run) {
  const all_pairs *all = data;
  const job *j = all->step->job;
  for (size_t i = run.begin; i < run.end; i++) {
    const edge e = j->graph->edges[i];
    const ordered_ends ends = in_point_order(j->at[e.u], j->at[e.v]);
    const edge_columns *c = &all->edges;
    c->px[i] = ends.p.x;
    c->py[i] = ends.p.y;
    c->qx[i] = ends.q.x;
    c->qy[i] = ends.q.y;
    c->u[i] = e.u;
    c->v[i] = e.v;
    c->slope[i] = slope_of(ends.p, ends.q);
  }
}

static legible_status test_rows(void *data, size_t task, worker *w) {
  const all_pairs *all = data;
  const size_t begin = dealt_item(all->step->share, task) * ROWS_PER_TASK;
  all->step->vector->test_edges(&all->edges, begin, MIN(begin + ROWS_PER_TASK, all->count), &w->sum);
  return LEGIBLE_OK;
}

legible_status lg_count_by_pairs(const step_context *s) {
  all_pairs all = {
      s, s->job->graph->edge_count, {.angles = {s->job->ideal, s->job->proper_angles}, .on_edge = s->each}};
  edge_columns *c = &all.edges;
  double **columns[] = {&c->px, &c->py, &c->qx, &c->qy, &c->u, &c->v, &c->slope};
  for (size_t i = 0; i < LENGTH(columns); i++)
    TAKE_ZEROED(&s->pool->shared, *columns[i], all.count + COLUMN_PADDING);
  TRY(lg_for_runs(s->pool, all.count, fill_columns, &all));
  lg_advance_to(s->pool, 1);
  return lg_for_each(s->pool, dealt_count(s->share, divide_up(all.count, ROWS_PER_TASK)), test_rows, &all);
}
