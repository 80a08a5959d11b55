/* The sums of the edges' lengths and of their squares. */
#include "cpu/steps.h"

typedef struct {
  const job *job;
  const edge *edges; /* of this share */
  double *each;
} lengths;

static void measure_edges(void *data, item_run run) {
  const lengths *l = data;
  totals sum = {{0}};
  for (size_t i = run.begin; i < run.end; i++) {
    const point a = l->job->at[l->edges[i].u], b = l->job->at[l->edges[i].v];
    if (l->each)
      l->each[i] = distance(a, b);
    else
      add_length(&sum, a, b, l->job->length_scale);
  }
  add_totals(&run.worker->sum, &sum);
}

legible_status lg_measure_lengths(step_context *s, double *each) {
  const graph *g = s->job->graph;
  const size_t begin = share_begin(s->share, g->edge_count), end = share_end(s->share, g->edge_count);
  lengths l = {s->job, g->edges + begin, each};
  return lg_for_runs(s->pool, end - begin, measure_edges, &l);
}
