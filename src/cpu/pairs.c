/* The `pairs` method: every edge against every earlier one. */
#include "cpu/pairs.h"

#include "cpu/steps.h"
#include "geometry/angle.h"

enum { ROWS_PER_TASK = 32 };

typedef struct {
  const step_context *step;
  edge_columns edges;
} all_pairs;

static void fill_columns(void *data, size_t begin, size_t end, worker *w) {
  (void)w;
  const all_pairs *all = data;
  const job *j = all->step->job;
  const edge_columns *c = &all->edges;
  for (size_t i = begin; i < end; i++) {
    const edge e = j->graph->edges[MIN(i, c->count - 1)];
    const bool forward = precedes(j->at[e.u], j->at[e.v]);
    const point p = j->at[forward ? e.u : e.v], q = j->at[forward ? e.v : e.u];
    c->px[i] = p.x;
    c->py[i] = p.y;
    c->qx[i] = q.x;
    c->qy[i] = q.y;
    c->u[i] = e.u;
    c->v[i] = e.v;
    c->slope[i] = slope_of(p, q);
  }
}

static legible_status test_rows(void *data, size_t task, worker *w) {
  const all_pairs *all = data;
  const size_t begin = dealt_item(all->step->share, task) * ROWS_PER_TASK;
  for (size_t row = begin; row < MIN(begin + ROWS_PER_TASK, all->edges.count); row++)
    all->step->vector->test_earlier_edges(&all->edges, row, &w->sum);
  return LEGIBLE_OK;
}

legible_status lg_count_by_pairs(const step_context *s) {
  all_pairs all = {s, {.count = s->job->graph->edge_count, .ideal = s->job->ideal}};
  edge_columns *c = &all.edges;
  if (c->count < 2) return LEGIBLE_OK;
  double **columns[] = {&c->px, &c->py, &c->qx, &c->qy, &c->u, &c->v, &c->slope};
  for (size_t i = 0; i < LENGTH(columns); i++) TAKE(&s->crew->shared, *columns[i], c->count + PAIRS_PADDING);
  TRY(lg_for_runs(s->crew, c->count + PAIRS_PADDING, fill_columns, &all));
  lg_next_step(s->crew, 1);
  return lg_for_each(s->crew, dealt_count(s->share, divide_up(c->count, ROWS_PER_TASK)), test_rows, &all);
}
