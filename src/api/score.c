/* Scoring: plan the job, compute this process's share, add all shares, derive the scores. After each step
 * that can fail the ranks agree on how it went, so none is ever left waiting for another. */
#include <stdio.h>

#include "api/context.h"
#include "base/random.h"
#include "geometry/outline.h"

enum { LONG_WAIT = 100 }; /* seconds */

legible_status lg_prepare_job(legible_context *context, const double *xy, const options *o, job *j) {
  messages *log = &context->log;
  const legible_status setup = context->setup_status;
  if (setup != LEGIBLE_OK) return FAILURE(log, setup, "%s", context->setup_error);
  if (!context->has_graph) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "set a graph first");
  if (!xy && context->graph.node_count) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "the positions are NULL");
  lg_empty_arena(&context->job_memory, 0);
  const job_input input = {&context->graph, &context->searches, context->radii, context->outlines,
                           context->routes.is_set ? &context->routes : NULL};
  return lg_plan_job(j, input, xy, o, &context->job_memory, log);
}

int lg_thread_count(const legible_context *context, const job *j) {
  job largest = *j;
  if (j->routes && j->routes->pieces.graph.edge_count > j->graph->edge_count + j->graph->node_count)
    largest = lg_job_on(j, &j->routes->pieces, STEP_CROSSINGS);
  return lg_cpu_threads(&largest, context->options.threads, context->group.local_peers + 1);
}

static uint64_t hash_of_point(point at, size_t index) {
  return scramble(scramble(bits_of(at.x) + index) + bits_of(at.y));
}

static uint64_t hash_of(const job *j) {
  const double settings[] = {j->radius,         (double)j->ideal,  (double)j->metrics, j->method,
                             j->grids[0].width, j->grids[1].width, j->radii != NULL,   j->neighbourhood_hops,
                             j->sample.count,   (double)j->seed};
  const graph *g = drawn_graph(j);
  uint64_t hash = g->node_count;
  for (size_t i = 0; i < g->edge_count; i++)
    hash += scramble(((uint64_t)g->edges[i].u << 32 | g->edges[i].v) ^ i << 20);
  for (size_t i = 0; i < LENGTH(settings); i++) hash = scramble(hash + bits_of(settings[i]));
  for (size_t i = 0; i < g->node_count; i++)
    hash += scramble(hash_of_point(j->at[i], i) + (j->radii ? 3 * bits_of(j->radii[i]) : 0) +
                     (j->outlines ? hash_of_point(j->outlines[i].half, j->outlines[i].is_box) : 0));
  for (size_t i = 0; j->routes && i < j->routes->first_point[g->edge_count]; i++)
    hash += hash_of_point(j->routes->points[i], ~i);
  return hash >> 1;
}

/* Finds the most threads that any rank has, and checks that all have the same job. */
static legible_status check_same_job(legible_context *context, const job *j, int *threads) {
  if (!context->group.peers) return LEGIBLE_OK;
  const uint64_t hash = hash_of(j);
  uint64_t least[] = {(uint64_t)(INT32_MAX - *threads), hash, INT64_MAX - hash};
  TRY(lg_ranks_reduce(&context->group, least, LENGTH(least), LEAST, &context->log));
  *threads = INT32_MAX - (int)least[0];
  if (least[1] == INT64_MAX - least[2]) return LEGIBLE_OK;
  return FAILURE(&context->log, LEGIBLE_BAD_ARGUMENT,
                 "the ranks were given different graphs, positions or options");
}

/* A score's totals, as its parts are added up. */
typedef struct {
  legible_context *context;
  cpu_request request;
  totals sum;
  bool on_gpus;
  bit_set cpu_steps;
} adding;

static void record_scores(const adding *a, const job *j) {
  legible_context *context = a->context;
  const bit_set sampled = j->is_estimate ? j->metrics & lg_sampled_metrics() : 0;
  context->last.scores = lg_derive_scores(j, &a->sum);
  const strip_grid grid = j->grids[context->last.scores.orientation];
  double *facts = context->last.facts;
  facts[LEGIBLE_FACT_RADIUS] = j->radii ? NAN : j->radius;
  facts[LEGIBLE_FACT_IDEAL_ANGLE] = context->options.ideal_angle;
  facts[LEGIBLE_FACT_METHOD] = j->method;
  facts[LEGIBLE_FACT_BACKEND] = a->on_gpus ? LEGIBLE_BACKEND_CUDA : LEGIBLE_BACKEND_CPU;
  facts[LEGIBLE_FACT_RANKS] = context->group.peers + 1;
  facts[LEGIBLE_FACT_STRIP_WIDTH] = grid.count ? grid.width : NAN;
  facts[LEGIBLE_FACT_ORIENTATION] = grid.count ? (double)context->last.scores.orientation : NAN;
  facts[LEGIBLE_FACT_HOPS] = has(j->steps, STEP_NEIGHBOURHOODS) ? (double)j->neighbourhood_hops : NAN;
  facts[LEGIBLE_FACT_SAMPLE] = sampled ? (double)j->sample.count : NAN;
  facts[LEGIBLE_FACT_SEED] = sampled ? (double)j->seed : NAN;
  facts[LEGIBLE_FACT_CPU_METRICS] = a->on_gpus ? (double)lg_metrics_of_steps(j->metrics, a->cpu_steps) : 0;
  facts[LEGIBLE_FACT_AS_DRAWN] = context->options.as_drawn || j->routes || j->outlines;
  context->last.hops = has(j->steps, STEP_STRESS) ? lg_profile_hops(&j->hops) : (hop_profile){0};
  context->has_scores = true;
}

static void note_metrics_on_cpu(bit_set metrics, messages *log) {
  char keys[MESSAGE_SIZE] = "";
  for (unsigned metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++) {
    const size_t used = strlen(keys);
    if (has(metrics, metric))
      snprintf(keys + used, sizeof keys - used, "%s%s", used ? ", " : "", lg_metrics[metric].about.key);
  }
  if (metrics) lg_add_note(log, "computed on the CPU, for want of a GPU kernel: %s", keys);
}

/* The kernel for occlusion knows only discs. */
static bit_set gpu_steps(const job *j) {
  return j->steps & lg_gpu_steps() & ~j->tuning.cpu_steps & ~(j->outlines ? only(STEP_OCCLUSION) : 0);
}

/* GPUs, if any are used, do the steps that they have, and the CPU does the rest. */
static legible_status add_up(adding *a, const job *j) {
  legible_context *context = a->context;
  const process_group *group = &context->group;
  messages *log = &context->log;
  job part = *j;
  part.steps = gpu_steps(j);
  TRY(lg_ranks_agree(group, lg_choose_gpus(context, &part, a->request.threads_per_share * (group->peers + 1)),
                     log));
  totals found = {{0}};
  bool on_gpus;
  TRY(lg_total_on_gpus(context, &part, a->request.progress, &found, &on_gpus));
  add_totals(&a->sum, &found);
  a->on_gpus |= on_gpus;

  part.steps = j->steps & ~(on_gpus ? part.steps : 0);
  a->cpu_steps |= part.steps;
  if (!part.steps) return LEGIBLE_OK;
  rank_exchange ranks;
  cpu_request request = a->request;
  request.peers = lg_begin_exchange(&ranks, group, &context->job_memory, log);
  TRY(lg_end_exchange(&ranks, lg_cpu_totals(context->cpu, &part, request, &found)));
  TRY(lg_ranks_add(group, &part, &found, log));
  add_totals(&a->sum, &found);
  return LEGIBLE_OK;
}

/* ---- Routes ---- */

static legible_status add_part(adding *a, job part, double of_progress) {
  progress *p = a->request.progress;
  p->size = of_progress;
  TRY(add_up(a, &part));
  p->from += of_progress;
  return LEGIBLE_OK;
}

/* The places where routes meet are the pairs of pieces that do, less the bends on other pieces, plus the
 * pairs of bends at one point. There are neither of those unless some pieces touch. */
static legible_status correct_at_bends(adding *a, const job *j) {
  legible_context *context = a->context;
  if (a->sum.of[TOTAL_TOUCHING] == 0 || first_bend(j->routes, j->routes->graph.edge_count) == 0)
    return LEGIBLE_OK;
  probed_pieces probed;
  const legible_status status = lg_probe_bends(&probed, j->routes, &context->job_memory);
  TRY(lg_ranks_agree(&context->group, status, &context->log));
  TRY(status);
  job counting = lg_job_on(j, &probed.layout, STEP_CROSSINGS);
  counting.metrics = only(LEGIBLE_EDGE_CROSSINGS);
  adding with_probes = {context, a->request};
  TRY(add_part(&with_probes, counting, 0.3));
  const wide added = with_probes.sum.of[TOTAL_CROSSINGS] - a->sum.of[TOTAL_CROSSINGS];
  const wide halves = 4 * (wide)probed.coincident_pairs - added;
  a->sum.of[TOTAL_CROSSINGS] += halves;
  a->sum.of[TOTAL_TOUCHING] += halves;
  return LEGIBLE_OK;
}

static legible_status add_up_routes(adding *a, const job *j) {
  for (step_kind step = 0; step < STEP_COUNT; step++) {
    if (!has(j->steps & STAND_IN_STEPS, step)) continue;
    TRY(add_part(a, lg_job_on(j, lg_stand_in_for(j->routes, step), step),
                 step == STEP_CROSSINGS ? 0.4 : 0.02));
    if (step == STEP_CROSSINGS) TRY(correct_at_bends(a, j));
  }
  job rest = *j;
  rest.steps &= ~STAND_IN_STEPS;
  return add_part(a, rest, 1 - a->request.progress->from);
}

/* ---- Scores ---- */

static void note_long_wait(legible_context *context, const job *j) {
  job slow = *j;
  slow.steps &= lg_steps_for(lg_sampled_metrics());
  const double cores = (double)lg_thread_count(context, j) * (context->group.peers + 1),
               seconds = lg_cpu_seconds(&slow) / cores;
  if (seconds > LONG_WAIT && !j->is_estimate)
    lg_add_note(&context->log,
                "the exact metrics that use hops will take roughly %.0f minutes here: --sample 1000 "
                "estimates them, with a standard error",
                ceil(seconds / 60));
}

legible_status lg_score(legible_context *context, const double *xy) {
  const process_group *group = &context->group;
  messages *log = &context->log;
  progress reporter = start_progress(&context->options);
  job j;
  lg_note_contradictions(&context->options, log);
  legible_status status = lg_prepare_job(context, xy, &context->options, &j);
  if (status == LEGIBLE_OK) note_long_wait(context, &j);
  TRY(lg_ranks_agree(group, status == LEGIBLE_OK ? report_progress(&reporter, 0) : status, log));
  TRY(status);

  const int threads = lg_thread_count(context, &j);
  adding a = {context,
              {{(uint32_t)group->rank, (uint32_t)group->peers + 1}, threads, threads, &reporter, log}};
  TRY(check_same_job(context, &j, &a.request.threads_per_share));
  TRY(j.routes ? add_up_routes(&a, &j) : add_up(&a, &j));
  record_scores(&a, &j);
  if (a.on_gpus) note_metrics_on_cpu(lg_metrics_of_steps(j.metrics, j.steps & ~gpu_steps(&j)), log);
  return LEGIBLE_OK;
}

legible_status legible_score(legible_context *context, const double *xy) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  lg_clear_messages(&context->log);
  context->has_scores = false;
  return lg_conclude(&context->log, lg_score(context, xy));
}

legible_status legible_score_once(size_t node_count, const double *xy, size_t edge_count,
                                  const uint32_t *ends, double *scores_out, size_t score_count) {
  if (score_count && !scores_out) return LEGIBLE_BAD_ARGUMENT;
  legible_context *context = legible_create();
  legible_status status =
      context ? legible_set_graph(context, node_count, edge_count, ends) : LEGIBLE_NO_MEMORY;
  if (status == LEGIBLE_OK) status = legible_score(context, xy);
  for (size_t i = 0; i < score_count; i++)
    scores_out[i] = i < LEGIBLE_METRIC_COUNT ? legible_value(context, (legible_metric)i) : NAN;
  legible_destroy(context);
  return status;
}
