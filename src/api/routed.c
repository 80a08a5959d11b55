/* Scores a job that may have routes. Some steps know only straight edges, so each of them gets a straight
 * layout that is built to give the same totals: from the routes' pieces, from their directions at the nodes,
 * or from their lengths. */
#include <string.h>

#include "api/workspace.h"

#define STRAIGHT_STEPS (only(STEP_CROSSINGS) | only(STEP_FANS) | only(STEP_LENGTHS))

/* Collective, unless the job is this process's alone. */
static legible_status agree(const scoring *s, legible_status status) {
  if (!s->is_alone) TRY(lg_ranks_agree(&s->space->group, status, &s->space->log));
  return status;
}

/* Runs a job on a straight layout, with words of its own for the details of its step. */
static legible_status run_straight(scoring *s, job *straight, totals *sum) {
  const bit_set details = details_of(&s->job) & lg_details_of_steps(straight->steps);
  TRY(agree(s, lg_take_words(straight, details, &s->space->job_memory)));
  return lg_add_totals(s, straight, sum);
}

/* These layouts have the real nodes or edges first. */
static legible_status measure(scoring *s, const straight_layout *layout, step_kind step, totals *sum) {
  job straight = lg_job_on(&s->job, layout, step);
  TRY(run_straight(s, &straight, sum));
  for (legible_detail detail = 0; detail < LEGIBLE_DETAIL_COUNT; detail++)
    if (straight.words[detail])
      memcpy(s->job.words[detail], straight.words[detail], lg_word_count(&s->job, detail) * sizeof(uint64_t));
  return LEGIBLE_OK;
}

/* ---- Crossings ----
 *
 * The meetings of routes are the pairs of pieces that meet, less the bends that lie on other pieces,
 * plus the pairs of bends at one point. The probes of core/routes.h add both of those terms to a count. */

/* The arguments count each meeting once for each of its two parts, over one route or over all. */
static wide meetings_from(wide of_pieces, wide with_probes, wide among_bends) {
  return 2 * of_pieces - with_probes + 2 * among_bends;
}

static wide crossings_between(const job *straight, size_t begin, size_t end) {
  wide sum = 0;
  for (size_t i = begin; i < end; i++) sum += crossings_on(straight, i);
  return sum;
}

static void count_on_each_route(const job *j, const job *plain, const job *with_probes,
                                const uint32_t *others) {
  const routes *r = j->routes;
  for (uint32_t route = 0; route < r->graph.edge_count; route++) {
    const uint32_t begin = first_piece(r, route);
    const uint32_t end = first_piece(r, route + 1);
    wide probed = crossings_between(with_probes, begin, end), among_bends = 0;
    for (uint32_t bend = first_bend(r, route); others && bend < first_bend(r, route + 1); bend++) {
      probed += crossings_on(with_probes, piece_count(j) + bend);
      among_bends += others[bend];
    }
    j->words[LEGIBLE_PER_EDGE_CROSSINGS][route] =
        2 * (uint64_t)meetings_from(crossings_between(plain, begin, end), probed, among_bends);
  }
}

/* Both corrections are 0 unless some pieces touch. The totals tell, so they are always counted. */
static legible_status count_crossings(scoring *s, totals *sum) {
  const job *j = &s->job;
  job plain = lg_job_on(j, &j->routes->pieces, STEP_CROSSINGS);
  plain.metrics |= only(LEGIBLE_TOUCHING);
  TRY(run_straight(s, &plain, sum));
  job with_probes = plain;
  probed_pieces probed = {0};
  if (sum->of[TOTAL_TOUCHING] && piece_count(j) > drawn_graph(j)->edge_count) {
    totals found = {{0}};
    TRY(agree(s, lg_probe_bends(&probed, j->routes, &s->space->job_memory)));
    with_probes = lg_job_on(j, &probed.layout, STEP_CROSSINGS);
    with_probes.graph_version = 0;
    with_probes.metrics = only(LEGIBLE_EDGE_CROSSINGS);
    TRY(run_straight(s, &with_probes, &found));
    const wide before = sum->of[TOTAL_CROSSINGS];
    sum->of[TOTAL_CROSSINGS] =
        meetings_from(before, found.of[TOTAL_CROSSINGS], 2 * (wide)probed.coincident_pairs);
    INVARIANT(sum->of[TOTAL_CROSSINGS] >= 0 && sum->of[TOTAL_CROSSINGS] % 2 == 0);
    sum->of[TOTAL_TOUCHING] += sum->of[TOTAL_CROSSINGS] - before;
  }
  if (j->words[LEGIBLE_PER_EDGE_CROSSINGS]) count_on_each_route(j, &plain, &with_probes, probed.others);
  return LEGIBLE_OK;
}

legible_status lg_find_totals(scoring *s, totals *sum) {
  if (are_straight(&s->job)) return lg_add_totals(s, &s->job, sum);
  const routes *r = s->job.routes;
  const bit_set steps = s->job.steps;
  job rest = s->job;
  rest.steps &= ~STRAIGHT_STEPS;
  progress *reporter = s->request.progress;
  const progress_span whole = reporter->span;
  const double first = steps ? 1 - lg_cpu_seconds(&rest) / lg_cpu_seconds(&s->job) : 0;

  reporter->span = part_of(whole, 0, first);
  if (has(steps, STEP_CROSSINGS)) TRY(count_crossings(s, sum));
  reporter->span = part_of(whole, first, 0);
  if (has(steps, STEP_FANS)) TRY(measure(s, &r->fans, STEP_FANS, sum));
  if (has(steps, STEP_LENGTHS)) TRY(measure(s, &r->lengths, STEP_LENGTHS, sum));
  reporter->span = part_of(whole, first, 1 - first);
  return lg_add_totals(s, &rest, sum);
}
