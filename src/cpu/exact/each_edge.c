/* Turns the half crossings of each segment into the crossings of each edge. Corrects each edge's count for
 * the edges that meet it at a node's position. All sums are modulo 2^32. */
#include "cpu/exact/slab.h"

enum { PREFETCH_AHEAD = 16 };

/* The edges at a site: those that come from earlier sites, those that go on to later ones, and all. */
typedef struct {
  uint32_t arriving, leaving, present;
} site_edges;

/* Subtracts the halves of segments that start or end together, and adds to an arriving segment the edges that
 * it meets at the site for the first time. */
static uint32_t at_arrival(site_edges at, uint32_t weight) {
  return 2 * (at.present - weight) - (at.arriving - weight);
}

static uint32_t at_departure(site_edges at, uint32_t weight) {
  return weight - at.leaving;
}

static legible_status count_site_edges(const slab *s, site_edges **counts) {
  const sweep_plan *plan = s->plan;
  site_edges *at;
  TAKE_ZEROED(&s->worker->scratch, at, (size_t)s->site_count + 1); /* the last is for the ends outside */
  for (size_t i = 0; i < s->end_count; i++) {
    const slab_end *e = &s->ends[i];
    site_edges *p = &at[MIN(e->p_slot, s->site_count)], *q = &at[MIN(e->q_slot, s->site_count)];
    p->leaving += e->weight;
    p->present += e->weight - (plan->carried ? plan->carried[s->end_ranks[i]] : 0);
    q->arriving += e->weight;
    q->present += e->weight;
  }
  for (const incidence *on = s->incidences; on < s->incidences + s->incidence_count; on++) {
    const uint32_t weight = plan->segments[on->rank].weight;
    at[on->slot].arriving += weight;
    at[on->slot].leaving += weight;
    at[on->slot].present += weight;
  }
  for (uint32_t slot = 0; slot < s->site_count; slot++) {
    const uint32_t site = site_in(&s->upright, slot);
    at[slot].present += plan->point_edges ? plan->point_edges[site] : 0;
    plan->edges_at[site] = at[slot].present;
  }
  *counts = at;
  return LEGIBLE_OK;
}

legible_status lg_credit_ends(const slab *s, const uint32_t *credits) {
  const sweep_plan *plan = s->plan;
  site_edges *at;
  TRY(count_site_edges(s, &at));
  for (size_t i = 0; i < s->end_count; i++) {
    const slab_end *e = &s->ends[i];
    __builtin_prefetch(&plan->halves[s->end_ranks[MIN(i + PREFETCH_AHEAD, s->end_count - 1)]], 1);
    const uint32_t at_p = e->p_slot == OUTSIDE ? 0 : at_departure(at[e->p_slot], e->weight);
    const uint32_t at_q = e->q_slot == OUTSIDE ? 0 : at_arrival(at[e->q_slot], e->weight);
    add_to_word(&plan->halves[s->end_ranks[i]], credits[i] + at_p + at_q);
  }
  for (size_t i = 0; i < s->incidence_count; i++) {
    const incidence on = s->incidences[i];
    const uint32_t weight = plan->segments[on.rank].weight;
    add_to_word(&plan->halves[on.rank], at_arrival(at[on.slot], weight) + at_departure(at[on.slot], weight));
  }
  return LEGIBLE_OK;
}

/* An edge also meets the others at its first site. Those that share a node with it are no crossings, and one
 * share subtracts them. */
static void credit_edges(void *data, item_run run) {
  const sweep_plan *plan = data;
  const step_context *s = plan->step;
  const graph *g = s->job->graph;
  for (size_t i = run.begin; i < run.end; i++) {
    const edge e = g->edges[i];
    const index_range along = plan->edge_segments[i];
    const uint32_t at_start = plan->edges_at[MIN(plan->site_of[e.u], plan->site_of[e.v])];
    const uint32_t itself_and_neighbours = s->share.index ? 0 : degree_of(g, e.u) + degree_of(g, e.v) - 1;
    s->each[i] = plan->halves[along.end] - plan->halves[along.begin] +
                 2 * (uint64_t)(at_start - itself_and_neighbours);
  }
}

legible_status lg_credit_edges(sweep_plan *plan) {
  uint64_t before = 0;
  for (size_t rank = 0; rank <= plan->segment_count; rank++) {
    const uint64_t own = plan->halves[rank];
    plan->halves[rank] = before;
    before += own;
  }
  return lg_for_runs(plan->step->pool, plan->step->job->graph->edge_count, credit_edges, plan);
}
