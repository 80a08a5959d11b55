/* Scores a job that may have routes. Some steps know only straight edges, so each of them gets a straight
 * layout that is built to give the same totals: from the routes' pieces, from their directions at the nodes,
 * or from their lengths. */
#include <string.h>

#include "api/workspace.h"

#define STRAIGHT_STEPS \
  (only(STEP_CROSSINGS) | only(STEP_MOST_CROSSINGS) | only(STEP_FANS) | only(STEP_LENGTHS))

static job straight_job(const job *j, step_kind step) {
  const routes *r = j->routes;
  return lg_job_on(j, step == STEP_FANS ? &r->fans : step == STEP_LENGTHS ? &r->lengths : &r->pieces, step);
}

/* ---- The correction at bends ----
 *
 * The places where routes meet are the pairs of pieces that meet, less the bends that lie on other pieces,
 * plus the pairs of bends at one point. The probes of core/routes.h add both of those terms to a count. */

/* The arguments count each meeting once for each of its two parts, over one route or over all. */
static wide places_from(wide of_pieces, wide with_probes, wide among_bends) {
  return 2 * of_pieces - with_probes + 2 * among_bends;
}

/* Both terms are 0 unless some pieces touch. */
static bool needs_probes(const job *j, const totals *of_pieces) {
  return of_pieces->of[TOTAL_TOUCHING] && piece_count(j) > drawn_graph(j)->edge_count;
}

static legible_status probe(const scoring *s, probed_pieces *probed, job *counting) {
  TRY(lg_probe_bends(probed, s->job.routes, &s->space->job_memory));
  *counting = lg_job_on(&s->job, &probed->layout, STEP_CROSSINGS);
  counting->graph_version = 0;
  counting->metrics = only(LEGIBLE_EDGE_CROSSINGS);
  return LEGIBLE_OK;
}

static legible_status correct_total(scoring *s, totals *sum) {
  probed_pieces probed;
  job counting;
  totals found = {{0}};
  const legible_status status = probe(s, &probed, &counting);
  TRY(lg_ranks_agree(&s->space->group, status, &s->space->log));
  TRY(status);
  TRY(lg_add_totals(s, &counting, &found));
  const wide plain = sum->of[TOTAL_CROSSINGS];
  sum->of[TOTAL_CROSSINGS] = places_from(plain, found.of[TOTAL_CROSSINGS], 2 * (wide)probed.coincident_pairs);
  sum->of[TOTAL_TOUCHING] += sum->of[TOTAL_CROSSINGS] - plain;
  return LEGIBLE_OK;
}

/* ---- Details ---- */

/* `*values` has room for each node and each edge of the job. */
static legible_status detail_of(const scoring *s, const job *j, legible_detail detail, double **values) {
  TAKE(&s->space->job_memory, *values, MAX(j->graph->node_count, j->graph->edge_count));
  return lg_cpu_details(s->space->cpu, j, s->request, detail, *values);
}

static wide sum_of(const double *counts, size_t begin, size_t end) {
  wide sum = 0;
  for (size_t i = begin; i < end; i++) sum += (wide)counts[i];
  return sum;
}

static legible_status count_on_each_route(const scoring *s, double *each) {
  const routes *r = s->job.routes;
  job counting = straight_job(&s->job, STEP_CROSSINGS);
  probed_pieces probed = {0};
  double *plain, *with_probes;
  totals sum;
  TRY(lg_cpu_totals(s->space->cpu, &counting, s->request, &sum));
  TRY(detail_of(s, &counting, LEGIBLE_PER_EDGE_CROSSINGS, &plain));
  with_probes = plain;
  if (needs_probes(&s->job, &sum)) TRY(probe(s, &probed, &counting));
  if (probed.others) TRY(detail_of(s, &counting, LEGIBLE_PER_EDGE_CROSSINGS, &with_probes));
  for (uint32_t route = 0; route < r->graph.edge_count; route++) {
    const uint32_t begin = first_piece(r, route), end = first_piece(r, route + 1);
    wide on_probes = 0, among_bends = 0;
    for (uint32_t bend = first_bend(r, route); probed.others && bend < first_bend(r, route + 1); bend++) {
      on_probes += (wide)with_probes[piece_count(&s->job) + bend];
      among_bends += probed.others[bend];
    }
    each[route] = (double)places_from(sum_of(plain, begin, end), sum_of(with_probes, begin, end) + on_probes,
                                      among_bends);
  }
  return LEGIBLE_OK;
}

legible_status lg_find_detail(const scoring *s, legible_detail detail, double *values) {
  const legible_detail_info *about = legible_about_detail(detail);
  const step_kind step = lg_metrics[about->metric].step;
  if (are_straight(&s->job) || !has(STRAIGHT_STEPS, step))
    return lg_cpu_details(s->space->cpu, &s->job, s->request, detail, values);
  if (step == STEP_CROSSINGS) return count_on_each_route(s, values);
  const job straight = straight_job(&s->job, step); /* which has the real nodes or edges first */
  double *all;
  TRY(detail_of(s, &straight, detail, &all));
  memcpy(values, all,
         (about->is_per_edge ? straight.graph->edge_count : s->job.graph->node_count) * sizeof *all);
  return LEGIBLE_OK;
}

/* ---- Totals ---- */

/* Maxima do not add, so each rank finds this alone. */
static legible_status find_most_crossings(scoring *s, totals *sum) {
  double *each;
  TAKE(&s->space->job_memory, each, drawn_graph(&s->job)->edge_count);
  TRY(count_on_each_route(s, each));
  for (size_t i = 0; i < drawn_graph(&s->job)->edge_count; i++) keep_greatest(sum, MOST_CROSSINGS, each[i]);
  s->cpu_steps |= only(STEP_MOST_CROSSINGS);
  return LEGIBLE_OK;
}

legible_status lg_find_totals(scoring *s, totals *sum) {
  if (are_straight(&s->job)) return lg_add_totals(s, &s->job, sum);
  progress *reporter = s->request.progress;
  const progress_span whole = reporter->span;
  double done = 0;
  for (step_kind step = 0; step < STEP_COUNT; step++) {
    if (!has(s->job.steps & STRAIGHT_STEPS, step)) continue;
    const double size = step == STEP_CROSSINGS ? 0.5 : step == STEP_MOST_CROSSINGS ? 0.3 : 0.02;
    reporter->span = part_of(whole, done, size);
    done += size;
    if (step == STEP_MOST_CROSSINGS) {
      TRY(lg_ranks_agree(&s->space->group, find_most_crossings(s, sum), &s->space->log));
      continue;
    }
    const job straight = straight_job(&s->job, step);
    TRY(lg_add_totals(s, &straight, sum));
    if (step == STEP_CROSSINGS && needs_probes(&s->job, sum)) TRY(correct_total(s, sum));
  }
  job rest = s->job;
  rest.steps &= ~STRAIGHT_STEPS;
  reporter->span = part_of(whole, done, 1 - done);
  return lg_add_totals(s, &rest, sum);
}
