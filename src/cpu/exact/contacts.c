/* Counts the pairs of edges that meet at a site. The sweep has counted half a crossing for each pair of
 * segments that end at the same site, and for each pair that start at the same site. This file subtracts
 * those halves. It then counts each pair directly, at the first site that it shares, unless it shares a
 * node. */
#include "cpu/exact/slab.h"
#include "cpu/sort.h"

enum { FEW_RAYS = 8 };

/* It multiplies, since a branch on the end would be mispredicted. */
static contact contact_at(const slab_end *e, bool is_q, uint32_t rank, uint32_t carried) {
  return (contact){e->slope, rank, e->weight * is_q, e->weight * !is_q, carried * !is_q};
}

static void append_end(slab *s, size_t i, size_t *cursors) {
  const slab_end *e = &s->ends[i];
  const uint32_t rank = s->end_ranks[i];
  const uint32_t carried = s->plan->carried ? s->plan->carried[rank] : 0;
  const bool q_is_lower = e->q_slot < e->p_slot;
  const uint32_t high = higher_slot(e);
  s->contacts[cursors[lower_slot(e)]++] = contact_at(e, q_is_lower, rank, carried);
  if (high != OUTSIDE) s->contacts[cursors[high]++] = contact_at(e, !q_is_lower, rank, carried);
}

legible_status lg_group_contacts(slab *s) {
  TAKE_ZEROED(&s->worker->scratch, s->first_contact, (size_t)s->site_count + 1);
  size_t *cursors = s->first_contact + 1;
  size_t total = 0;
  for (const slab_end *e = s->ends; e < s->ends + s->end_count; e++) {
    cursors[lower_slot(e)]++;
    if (higher_slot(e) != OUTSIDE) cursors[higher_slot(e)]++;
  }
  for (size_t i = 0; i < s->incidence_count; i++) cursors[s->incidences[i].slot]++;
  for (size_t slot = 0; slot < s->site_count; slot++) {
    const size_t count = cursors[slot];
    cursors[slot] = total;
    total += count;
  }
  TAKE(&s->worker->scratch, s->contacts, total);

  size_t end = 0;
  for (size_t i = 0; i < s->incidence_count; i++) {
    const incidence on = s->incidences[i];
    const segment *g = &s->plan->segments[on.rank];
    for (; end < s->end_count && s->end_ranks[end] < on.rank; end++) append_end(s, end, cursors);
    s->contacts[cursors[on.slot]++] = (contact){g->slope, on.rank, g->weight, g->weight, g->weight};
  }
  for (; end < s->end_count; end++) append_end(s, end, cursors);
  return LEGIBLE_OK;
}

/* ---- Sums over pairs ---- */

typedef struct {
  int32_t slope;
  uint32_t edges;
} ray;

typedef struct {
  wide count, deviations;
} pair_sum;

/* Over pairs of edges from different rays, which are sorted by slope. */
static inline pair_sum pairs_across(const ray *rays, size_t count, int64_t ideal) {
  int64_t pairs = 0;
  wide deviations = 0;
  if (count <= FEW_RAYS) {
    for (size_t i = 1; i < count; i++)
      for (size_t j = 0; j < i; j++) {
        const int64_t both = (int64_t)rays[i].edges * rays[j].edges;
        pairs += both;
        deviations += (wide)both * deviation_at((int64_t)rays[i].slope - rays[j].slope, ideal);
      }
    return (pair_sum){pairs, deviations};
  }

  tally before = {0, 0};
  for (size_t i = 0; i < count; i++) {
    pairs += rays[i].edges * before.count;
    deviations -= (wide)rays[i].edges * rise_over(before, rays[i].slope);
    before = (tally){before.count + rays[i].edges, before.sum + (int64_t)rays[i].edges * rays[i].slope};
  }
  for (int kink = 0; kink < KINKS; kink++) {
    const int64_t distance_behind = kink_at(kink, ideal);
    tally behind = {0, 0};
    wide rises = 0;
    /* Only rays from this index on have an earlier ray beyond their kink. */
    size_t i = count;
    while (rays[i - 1].slope - distance_behind > rays[0].slope) i--;
    for (const ray *next = rays; i < count; i++) {
      const int64_t at = rays[i].slope - distance_behind;
      for (; next->slope < at; next++)
        behind = (tally){behind.count + next->edges, behind.sum + (int64_t)next->edges * next->slope};
      rises += (wide)rays[i].edges * rise_over(behind, at);
    }
    deviations += kink_bend(kink) * rises;
  }
  return (pair_sum){pairs, deviations + (wide)pairs * ideal};
}

static void add_pairs(pair_sum *sum, int sign, pair_sum part) {
  sum->count += sign * part.count;
  sum->deviations += sign * part.deviations;
}

/* Pairs on one line, or with a zero-length edge, meet at the angle 0. */
static pair_sum flat_pairs(int64_t count, int64_t ideal) {
  return (pair_sum){count, (wide)count * ideal};
}

/* Over all pairs among the rays' edges and `points` zero-length edges. */
static pair_sum all_pairs(const ray *rays, size_t count, int64_t points, int64_t ideal) {
  pair_sum sum = pairs_across(rays, count, ideal);
  int64_t flat = pairs_among(points);
  for (size_t i = 0; i < count; i++) flat += pairs_among(rays[i].edges) + points * rays[i].edges;
  add_pairs(&sum, 1, flat_pairs(flat, ideal));
  return sum;
}

/* ---- Sites ---- */

typedef struct {
  const sweep_plan *plan;
  ray *rays, *more_rays;
  keyed *slopes, *spare;
  pair_sum halves; /* that the sweep gave */
  pair_sum meeting;
  pair_sum proper; /* of those meeting */
} site_terms;

static pair_sum pairs_sharing_node(const site_terms *t, uint32_t node) {
  const job *j = t->plan->step->job;
  size_t count = 0;
  for (uint32_t i = j->graph->first_neighbour[node]; i < j->graph->first_neighbour[node + 1]; i++) {
    const ordered_ends e = in_point_order(j->at[node], j->at[j->graph->neighbours[i]]);
    const int32_t slope = slope_of(e.p, e.q);
    if (slope != NO_SLOPE) t->slopes[count++] = (keyed){(uint64_t)(slope + QUARTER_TURN), 0};
  }
  lg_sort(t->slopes, t->spare, count);
  for (size_t i = 0; i < count; i++)
    t->rays[i] = (ray){(int32_t)((int64_t)t->slopes[i].key - QUARTER_TURN), 1};
  return all_pairs(t->rays, count, (int64_t)(degree_of(j->graph, node) - count), j->ideal);
}

/* For a site with several nodes, or with an edge through it. At any other, all pairs share the node. */
static void add_shared_site(site_terms *t, uint32_t site, const contact *contacts, size_t count) {
  const sweep_plan *plan = t->plan;
  size_t through = 0;
  for (size_t i = 0; i < count; i++) {
    t->rays[i] = (ray){contacts[i].slope, contacts[i].arriving + contacts[i].leaving - contacts[i].through};
    t->more_rays[through] = (ray){contacts[i].slope, contacts[i].through};
    through += contacts[i].through > 0;
  }
  add_pairs(&t->proper, 1, pairs_across(t->more_rays, through, plan->ideal));
  add_pairs(&t->meeting, 1,
            all_pairs(t->rays, count, plan->point_edges ? plan->point_edges[site] : 0, plan->ideal));
  for (uint32_t i = plan->first_node[site]; i < plan->first_node[site + 1]; i++)
    add_pairs(&t->meeting, -1, pairs_sharing_node(t, plan->nodes[i]));
}

static void add_site(site_terms *t, uint32_t site, const contact *contacts, size_t count) {
  size_t arriving = 0, leaving = 0;
  int64_t met_before = 0;
  bool busy = t->plan->first_node[site + 1] - t->plan->first_node[site] > 1;
  for (size_t i = 0; i < count; i++) {
    t->rays[arriving] = (ray){contacts[i].slope, contacts[i].arriving};
    t->more_rays[leaving] = (ray){contacts[i].slope, contacts[i].leaving};
    arriving += contacts[i].arriving > 0;
    leaving += contacts[i].leaving > 0;
    met_before += pairs_among(contacts[i].arriving);
    busy |= contacts[i].through > 0;
  }
  add_pairs(&t->halves, 1, pairs_across(t->rays, arriving, t->plan->ideal));
  add_pairs(&t->halves, 1, pairs_across(t->more_rays, leaving, t->plan->ideal));
  if (met_before) add_pairs(&t->meeting, -1, flat_pairs(met_before, t->plan->ideal));
  if (busy) add_shared_site(t, site, contacts, count);
}

legible_status lg_add_site_terms(const slab *s, totals *sum) {
  const sweep_plan *plan = s->plan;
  size_t most = plan->step->job->graph->greatest_degree;
  for (size_t slot = 0; slot < s->site_count; slot++)
    most = MAX(most, s->first_contact[slot + 1] - s->first_contact[slot]);
  site_terms t = {.plan = plan};
  TAKE(&s->worker->scratch, t.rays, most);
  TAKE(&s->worker->scratch, t.more_rays, most);
  TAKE(&s->worker->scratch, t.slopes, plan->step->job->graph->greatest_degree);
  TAKE(&s->worker->scratch, t.spare, plan->step->job->graph->greatest_degree);

  for (uint32_t slot = 0; slot < s->site_count; slot++)
    add_site(&t, site_in(&s->upright, slot), s->contacts + s->first_contact[slot],
             s->first_contact[slot + 1] - s->first_contact[slot]);
  sum->of[TOTAL_CROSSINGS] += 2 * t.meeting.count - t.halves.count;
  sum->of[TOTAL_DEVIATIONS] +=
      2 * (plan->step->job->proper_angles ? t.proper : t.meeting).deviations - t.halves.deviations;
  sum->of[TOTAL_TOUCHING] += 2 * (t.meeting.count - t.proper.count);
  return LEGIBLE_OK;
}
