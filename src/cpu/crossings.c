/* Chooses the way to count the crossings of straight edges: in total, or on each edge. */
#include "cpu/steps.h"

static bool is_for_pairs(const job *j) {
  return j->method == LEGIBLE_METHOD_PAIRS || (j->method == LEGIBLE_METHOD_EXACT && !has_many_edges(j));
}

/* `on_edge` is NULL, or zeroed. If the pairs were tested, they are counted there too. */
static legible_status try_testing_pairs(const step_context *s, _Atomic uint32_t *on_edge, bool *counted) {
  *counted = is_for_pairs(s->job) || takes_grid(s->job);
  if (is_for_pairs(s->job)) return lg_count_by_pairs(s, on_edge);
  return *counted ? lg_count_on_grid(s, on_edge, counted) : LEGIBLE_OK;
}

static legible_status count_each_edge(step_context *s) {
  const size_t m = s->job->graph->edge_count;
  const arena_mark kept = lg_mark(&s->pool->shared);
  _Atomic uint32_t *on_edge;
  bool counted;
  TAKE_ZEROED(&s->pool->shared, on_edge, m);
  TRY(try_testing_pairs(s, on_edge, &counted));
  for (size_t i = 0; counted && i < m; i++) s->each[i] = on_edge[i];
  lg_release(&s->pool->shared, kept);
  return counted ? LEGIBLE_OK : lg_count_by_sweeps(s);
}

legible_status lg_count_crossings(step_context *s) {
  if (s->each) return count_each_edge(s);
  if (s->job->method == LEGIBLE_METHOD_STRIPS) {
    TRY(lg_count_by_strips(s, LEGIBLE_STRIPS_VERTICAL));
    return lg_count_by_strips(s, LEGIBLE_STRIPS_HORIZONTAL);
  }
  bool counted;
  TRY(try_testing_pairs(s, NULL, &counted));
  return counted ? LEGIBLE_OK : lg_count_by_sweeps(s);
}

/* An edge's crossings would be spread over all shares, and maxima do not add, so the first does it all. */
legible_status lg_find_most_crossings(step_context *s) {
  const size_t m = s->job->graph->edge_count;
  if (s->share.index > 0) return LEGIBLE_OK;
  TRY(lg_order_nodes(s, NULL));
  step_context whole = *s;
  whole.share = (share){0, 1};
  TAKE(&s->pool->shared, whole.each, m);
  TRY(count_each_edge(&whole));
  for (size_t i = 0; i < m; i++) keep_greatest(&s->pool->workers->sum, MOST_CROSSINGS, whole.each[i]);
  return LEGIBLE_OK;
}

double lg_crossing_seconds(const job *j) {
  const double m = j->graph->edge_count, strips = (double)j->grids[0].count + j->grids[1].count;
  if (j->method == LEGIBLE_METHOD_EXACT) return j->survey.seconds;
  return m * (j->method == LEGIBLE_METHOD_PAIRS ? 1e-9 * m : 3e-7 * j->survey.spanned * strips);
}
