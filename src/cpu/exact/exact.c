/* Runs the `exact` crossing count by sweeps, which works for any layout. Each slab is swept, counting in half
 * crossings. The totals are then corrected for the pairs of edges that meet at a site. */
#include "cpu/exact/contacts.h"

static legible_status add_totals_of_slab(const sweep_plan *plan, size_t index, worker *w) {
  slab s;
  slab_queries queries;
  TRY(lg_open_slab(&s, plan, index, w));
  TRY(lg_list_queries(&s, &queries));
  TRY(plan->step->vector->sweep(&s, &queries, &w->sum));
  return lg_add_site_terms(&s, &queries, &w->sum);
}

static legible_status count_slab(void *data, size_t task, worker *w) {
  const sweep_plan *plan = data;
  const size_t index = dealt_item(plan->step->share, task);
  if (wants_crossing_totals(plan->step->job)) TRY(add_totals_of_slab(plan, index, w));
  if (!plan->halves) return LEGIBLE_OK; /* no one wants each edge's own count */
  slab s;
  lg_empty_arena(&w->scratch, 0);
  TRY(lg_open_slab(&s, plan, index, w));
  return plan->step->vector->credit_sweep(&s);
}

/* Ranks follow the exact slopes, so the rounded ones never fall, and each range of angles is one run. */
static bool is_ranked(const sweep_plan *plan) {
  for (const segment *g = plan->segments; g < plan->segments + plan->segment_count; g++)
    if (g->p >= g->q || g->weight == 0 || (g > plan->segments && g[-1].slope > g->slope)) return false;
  return true;
}

legible_status lg_count_by_sweeps(step_context *s) {
  const uint32_t m = s->job->graph->edge_count;
  if (m == 0) return LEGIBLE_OK;
  sweep_plan plan = {.step = s, .peers = s->peers, .ideal = s->job->ideal};
  TRY(lg_order_nodes(s, plan.peers));
  TRY(lg_find_sites(&plan, &s->order));
  if (s->each) TAKE_ZEROED(&s->pool->shared, plan.edge_segments, m);
  TRY(lg_rank_segments(&plan));
  INVARIANT(is_ranked(&plan));
  TRY(lg_cut_slabs(&plan));
  if (s->each) TAKE_ZEROED(&s->pool->shared, plan.halves, (size_t)plan.segment_count + 1);
  if (s->each) TAKE_ZEROED(&s->pool->shared, plan.edges_at, plan.site_count);
  lg_advance_to(s->pool, 1);
  TRY(lg_for_each(s->pool, dealt_count(s->share, plan.slab_count), count_slab, &plan));
  return s->each ? lg_credit_edges(&plan) : LEGIBLE_OK;
}
