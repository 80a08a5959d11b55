/* The sums of the edges' lengths and of their squares. */
#include "cpu/steps.h"

static void measure_edges(void *data, item_run run) {
  const step_context *s = data;
  const job *j = s->job;
  const size_t first = share_begin(s->share, j->graph->edge_count);
  totals sum = {{0}};
  for (size_t i = first + run.begin; i < first + run.end; i++) {
    const point a = j->at[j->graph->edges[i].u], b = j->at[j->graph->edges[i].v];
    add_length(&sum, a, b, j->length_scale);
    if (s->each) s->each[i] = bits_of(distance(a, b));
  }
  add_totals(&run.worker->sum, &sum);
}

legible_status lg_measure_lengths(step_context *s) {
  const size_t m = s->job->graph->edge_count;
  return lg_for_runs(s->pool, share_end(s->share, m) - share_begin(s->share, m), measure_edges, s);
}
