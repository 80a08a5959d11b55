/* Counts the pairs of edges that meet at a busy site. The sweep has counted half a crossing for each pair of
 * segments that end at the same site, and for each pair that start at the same site. This file subtracts
 * those halves. It then counts each pair directly, at the first site that it shares, unless it shares a
 * node. */
#include "cpu/exact/contacts.h"

#include "cpu/sort.h"

enum { FEW_RAYS = 8 };

/* A segment's edges at one of its sites. */
typedef struct {
  int32_t slope;
  uint32_t arriving, leaving; /* from earlier sites, and to later ones */
  uint32_t through;           /* of those leaving, how many did not start here */
} contact;

typedef struct {
  bool *is_busy;  /* each slot */
  contact *items; /* of the busy sites, slot by slot, and each slot's by rank */
  size_t *first;  /* site_count + 1 */
} contact_list;

/* Returns whether there are any. */
static bool find_busy_sites(const slab *s, bool *is_busy) {
  const sweep_plan *plan = s->plan;
  for (uint32_t site = s->first_site; site < s->first_site + s->site_count; site++)
    is_busy[s->upright.slot_of[site - s->first_site]] =
        plan->first_node[site + 1] - plan->first_node[site] > 1;
  for (size_t i = 0; i < s->incidence_count; i++) is_busy[s->incidences[i].slot] = true;
  for (size_t i = 0; plan->carried && i < s->end_count; i++) {
    const slab_end *e = &s->ends[i];
    if (e->weight == 1 && plan->carried[s->end_ranks[i]] == 0) continue;
    is_busy[lower_slot(e)] = true;
    if (higher_slot(e) != OUTSIDE) is_busy[higher_slot(e)] = true;
  }
  return memchr(is_busy, true, s->site_count) != NULL;
}

static bool is_busy_slot(const contact_list *list, uint32_t slot) {
  return slot != OUTSIDE && list->is_busy[slot];
}

/* It multiplies, since a branch on the end would be mispredicted. */
static contact contact_at(const slab *s, size_t i, bool is_q) {
  const slab_end *e = &s->ends[i];
  const uint32_t carried = s->plan->carried ? s->plan->carried[s->end_ranks[i]] : 0;
  return (contact){e->slope, e->weight * is_q, e->weight * !is_q, carried * !is_q};
}

static void append_end(const slab *s, size_t i, const contact_list *list, size_t *cursors) {
  const slab_end *e = &s->ends[i];
  const bool q_is_lower = e->q_slot < e->p_slot;
  if (is_busy_slot(list, lower_slot(e))) list->items[cursors[lower_slot(e)]++] = contact_at(s, i, q_is_lower);
  if (is_busy_slot(list, higher_slot(e)))
    list->items[cursors[higher_slot(e)]++] = contact_at(s, i, !q_is_lower);
}

static legible_status group_contacts(const slab *s, const slab_queries *queries, contact_list *list) {
  TAKE_ZEROED(&s->worker->scratch, list->first, (size_t)s->site_count + 1);
  size_t *cursors = list->first + 1;
  size_t total = 0;
  for (size_t i = 0; i < queries->at_ranks.count; i++) cursors[queries->askers[i].slot]++;
  for (size_t i = 0; i < s->incidence_count; i++) cursors[s->incidences[i].slot]++;
  for (size_t slot = 0; slot < s->site_count; slot++) {
    const size_t count = list->is_busy[slot] ? cursors[slot] : 0;
    cursors[slot] = total;
    total += count;
  }
  TAKE(&s->worker->scratch, list->items, total);

  size_t end = 0;
  for (size_t i = 0; i < s->incidence_count; i++) {
    const incidence on = s->incidences[i];
    const segment *g = &s->plan->segments[on.rank];
    for (; end < s->end_count && s->end_ranks[end] < on.rank; end++) append_end(s, end, list, cursors);
    list->items[cursors[on.slot]++] = (contact){g->slope, g->weight, g->weight, g->weight};
  }
  for (; end < s->end_count; end++) append_end(s, end, list, cursors);
  return LEGIBLE_OK;
}

/* ---- Sums over pairs ---- */

typedef struct {
  int32_t slope;
  uint32_t edges;
} ray;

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
  bool is_shared = t->plan->first_node[site + 1] - t->plan->first_node[site] > 1;
  for (size_t i = 0; i < count; i++) {
    t->rays[arriving] = (ray){contacts[i].slope, contacts[i].arriving};
    t->more_rays[leaving] = (ray){contacts[i].slope, contacts[i].leaving};
    arriving += contacts[i].arriving > 0;
    leaving += contacts[i].leaving > 0;
    met_before += pairs_among(contacts[i].arriving);
    is_shared |= contacts[i].through > 0;
  }
  add_pairs(&t->halves, 1, pairs_across(t->rays, arriving, t->plan->ideal));
  add_pairs(&t->halves, 1, pairs_across(t->more_rays, leaving, t->plan->ideal));
  if (met_before) add_pairs(&t->meeting, -1, flat_pairs(met_before, t->plan->ideal));
  if (is_shared) add_shared_site(t, site, contacts, count);
}

static legible_status add_busy_sites(const slab *s, const contact_list *list, site_terms *t) {
  arena *memory = &s->worker->scratch;
  const size_t greatest_degree = s->plan->step->job->graph->greatest_degree;
  size_t most = greatest_degree;
  for (size_t slot = 0; slot < s->site_count; slot++)
    most = MAX(most, list->first[slot + 1] - list->first[slot]);
  TAKE(memory, t->rays, most);
  TAKE(memory, t->more_rays, most);
  TAKE(memory, t->slopes, greatest_degree);
  TAKE(memory, t->spare, greatest_degree);
  for (uint32_t slot = 0; slot < s->site_count; slot++)
    if (list->is_busy[slot])
      add_site(t, site_in(&s->upright, slot), list->items + list->first[slot],
               list->first[slot + 1] - list->first[slot]);
  return LEGIBLE_OK;
}

legible_status lg_add_site_terms(const slab *s, const slab_queries *queries, totals *sum) {
  const sweep_plan *plan = s->plan;
  site_terms t = {.plan = plan};
  contact_list list;
  TAKE(&s->worker->scratch, list.is_busy, s->site_count);
  const bool any_is_busy = find_busy_sites(s, list.is_busy);
  const arena_mark kept = lg_mark(&s->worker->scratch);
  TRY(lg_sum_plain_pairs(s, queries, list.is_busy, &t.halves));
  lg_release(&s->worker->scratch, kept);
  if (any_is_busy) {
    TRY(group_contacts(s, queries, &list));
    TRY(add_busy_sites(s, &list, &t));
  }
  sum->of[TOTAL_CROSSINGS] += 2 * t.meeting.count - t.halves.count;
  sum->of[TOTAL_DEVIATIONS] +=
      2 * (plan->step->job->proper_angles ? t.proper : t.meeting).deviations - t.halves.deviations;
  sum->of[TOTAL_TOUCHING] += 2 * (t.meeting.count - t.proper.count);
  return LEGIBLE_OK;
}
