/* Merges nodes at the same point into sites. If the layout lies close to one line, also makes a sheared copy
 * of the sites for the floating-point filters. */
#include "cpu/exact/plan.h"

static legible_status shear_sites(sweep_plan *plan) {
  const survey *found = &plan->step->job->survey;
  plan->sheared = plan->at;
  if (!found->is_sheared) return LEGIBLE_OK;
  point *sheared;
  TAKE(&plan->step->pool->shared, sheared, plan->site_count);
  plan->step->vector->shear(found->shear, plan->at, plan->site_count, sheared);
  plan->sheared = sheared;
  return LEGIBLE_OK;
}

static void map_nodes_to_sites(void *data, item_run run) {
  const sweep_plan *plan = data;
  for (size_t site = run.begin; site < run.end; site++)
    for (size_t i = plan->first_node[site]; i < plan->first_node[site + 1]; i++)
      plan->site_of[plan->nodes[i]] = (uint32_t)site;
}

/* Reuses the sorted nodes' array of points, unless some nodes coincide. */
static legible_status gather_points(sweep_plan *plan, const node_order *order) {
  plan->at = order->at;
  if (plan->site_count == plan->step->job->graph->node_count) return LEGIBLE_OK;
  point *at;
  TAKE(&plan->step->pool->shared, at, plan->site_count);
  for (size_t site = 0; site < plan->site_count; site++) at[site] = order->at[plan->first_node[site]];
  plan->at = at;
  return LEGIBLE_OK;
}

legible_status lg_find_sites(sweep_plan *plan, const node_order *order) {
  const uint32_t n = plan->step->job->graph->node_count;
  thread_pool *pool = plan->step->pool;
  TAKE(&pool->shared, plan->first_node, (size_t)n + 1);
  TAKE(&pool->shared, plan->site_of, n);

  uint32_t count = 0;
  for (uint32_t i = 0; i < n; i++)
    if (i == 0 || !same_point(order->at[i], order->at[i - 1])) plan->first_node[count++] = i;
  plan->first_node[count] = n;
  plan->site_count = count;
  plan->nodes = order->node;
  TRY(gather_points(plan, order));
  TRY(lg_for_runs(pool, count, map_nodes_to_sites, plan));
  return shear_sites(plan);
}
