/* Chooses the way to count crossings: in all, or on each edge. */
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

static legible_status count_each_edge(step_context *s, double *each) {
  const size_t m = s->job->graph->edge_count;
  const arena_mark kept = lg_mark(&s->pool->shared);
  _Atomic uint32_t *on_edge;
  bool counted;
  TAKE_ZEROED(&s->pool->shared, on_edge, m);
  TRY(try_testing_pairs(s, on_edge, &counted));
  for (size_t i = 0; counted && i < m; i++) each[i] = on_edge[i];
  lg_release(&s->pool->shared, kept);
  return counted ? LEGIBLE_OK : lg_count_by_sweeps(s, each);
}

static legible_status count_each_of(const step_context *s, const stand_in *layout, double *each) {
  const job straight = lg_job_on(s->job, layout, STEP_CROSSINGS);
  step_context on_pieces = {&straight, s->share, s->threads_per_share, s->pool, s->vector, s->log};
  const arena_mark kept = lg_mark(&s->pool->shared);
  TRY(lg_order_nodes(&on_pieces));
  TRY(count_each_edge(&on_pieces, each));
  lg_release(&s->pool->shared, kept);
  return LEGIBLE_OK;
}

/* As for the total, in api/score.c: a bend on a piece takes a crossing from both routes, and two bends at one
 * point give one back. What the probes add to a piece is the bends on it. */
static legible_status count_each_route(step_context *s, double *each) {
  const routes *r = s->job->routes;
  const uint32_t pieces = r->pieces.graph.edge_count;
  arena *memory = &s->pool->shared;
  const arena_mark kept = lg_mark(memory);
  probed_pieces probed;
  double *plain, *with_probes;
  TRY(lg_probe_bends(&probed, r, memory));
  TAKE(memory, plain, pieces);
  TAKE(memory, with_probes, probed.layout.graph.edge_count);
  TRY(count_each_of(s, &r->pieces, plain));
  TRY(count_each_of(s, &probed.layout, with_probes));
  for (uint32_t route = 0; route < r->graph.edge_count; route++) {
    each[route] = 0;
    for (uint32_t i = first_piece(r, route); i < first_piece(r, route + 1); i++)
      each[route] += 2 * plain[i] - with_probes[i];
    for (uint32_t i = first_bend(r, route); i < first_bend(r, route + 1); i++)
      each[route] += 2.0 * probed.others[i] - with_probes[pieces + i];
  }
  lg_release(memory, kept);
  return LEGIBLE_OK;
}

legible_status lg_count_crossings(step_context *s, double *each) {
  if (each) return s->job->routes ? count_each_route(s, each) : count_each_edge(s, each);
  if (s->job->method == LEGIBLE_METHOD_STRIPS) {
    TRY(lg_count_by_strips(s, LEGIBLE_STRIPS_VERTICAL));
    return lg_count_by_strips(s, LEGIBLE_STRIPS_HORIZONTAL);
  }
  bool counted;
  TRY(try_testing_pairs(s, NULL, &counted));
  return counted ? LEGIBLE_OK : lg_count_by_sweeps(s, NULL);
}

/* An edge's crossings would be spread over all shares, and maxima do not add, so the first does it all. */
legible_status lg_find_most_crossings(step_context *s, double *each) {
  const size_t m = drawn_graph(s->job)->edge_count;
  if (s->share.index > 0) return LEGIBLE_OK;
  TRY(lg_order_nodes(s));
  step_context whole = *s;
  whole.share = (share){0, 1};
  const arena_mark kept = lg_mark(&s->pool->shared);
  TAKE(&s->pool->shared, each, m + 1);
  TRY(lg_count_crossings(&whole, each));
  for (size_t i = 0; i < m; i++) keep_greatest(&s->pool->workers->sum, MOST_CROSSINGS, each[i]);
  lg_release(&s->pool->shared, kept);
  return LEGIBLE_OK;
}

double lg_crossing_seconds(const job *j) {
  const double m = j->graph->edge_count, strips = (double)j->grids[0].count + j->grids[1].count;
  if (j->method == LEGIBLE_METHOD_EXACT) return j->survey.seconds;
  return m * (j->method == LEGIBLE_METHOD_PAIRS ? 1e-9 * m : 3e-7 * j->survey.spanned * strips);
}
