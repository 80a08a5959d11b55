/* The table of the CPU's steps, and the loop that runs them. */
#include "cpu/cpu.h"

#include <stdlib.h>

#include "base/threads.h"
#include "cpu/steps.h"

enum {
  GRAIN = 2048, /* items: about 100 microseconds of work, several times what waking a thread costs */
  ITEMS_PER_SECOND = 20000000,
  PAIRS_PER_ITEM = 256,
  MANY_EDGES = 20000, /* from here, a worker touches enough scratch to be worth huge pages */
  FIRST_SCRATCH = 16 << 20,
  BYTES_PER_NODE = 72, /* of shared memory, in the usual case */
  BYTES_PER_EDGE = 48
};

cpu_backend *lg_cpu_create(void) {
  return calloc(1, sizeof(cpu_backend));
}

void lg_cpu_destroy(cpu_backend *cpu) {
  if (cpu) lg_free_pool(cpu);
  free(cpu);
}

const char *lg_cpu_variant_name(int index) {
  const vector_variant *variant = lg_vector_variant(index);
  return variant ? variant->name : NULL;
}

static size_t grain_of(const job *j) {
  return j->tuning.grain ? j->tuning.grain : GRAIN;
}

int lg_cpu_threads(const job *j, int limit, int processes) {
  const uint64_t m = piece_count(j);
  const uint64_t per_edge = j->method == LEGIBLE_METHOD_EXACT ? 1 : 1 + m / PAIRS_PER_ITEM;
  job slow = *j;
  slow.steps &= ~lg_steps_for(lg_default_metrics());
  const uint64_t slow_items = (uint64_t)(lg_cpu_seconds(&slow) * ITEMS_PER_SECOND);
  const uint64_t deserved = (j->graph->node_count + m * per_edge + slow_items) / grain_of(j);
  if (deserved < 2) return 1;
  const size_t allowed = (size_t)(limit ? limit : usable_cores(processes));
  return (int)MIN(deserved, allowed);
}

static legible_status prepare(step_context *s, cpu_backend *cpu, const job *j, cpu_request request) {
  *s = (step_context){.job = j,
                      .share = request.share,
                      .threads_per_share = request.threads_per_share,
                      .pool = cpu,
                      .vector = variant_for(j),
                      .log = request.log,
                      .peers = request.peers};
  if (!s->vector) return LEGIBLE_BAD_ARGUMENT;
  lg_empty_arena(&s->pool->shared, BYTES_PER_NODE * (size_t)j->graph->node_count +
                                       BYTES_PER_EDGE * (size_t)j->graph->edge_count);
  s->pool->expected_scratch = j->graph->edge_count > MANY_EDGES ? FIRST_SCRATCH : 0;
  return lg_start_pool(s->pool, request.threads, grain_of(j), request.progress);
}

/* ---- The steps ---- */

/* The times are for one core, between those of a 2 GHz Xeon and of a recent EPYC. bench/ compares them. */
/* clang-format off */
static const struct {
  step_function *run;
  double per_node, per_piece;      /* nanoseconds */
  double (*seconds)(const job *j); /* beyond those; may be NULL */
} steps[STEP_COUNT] = {
  [STEP_CROSSINGS]      = {lg_count_crossings,          0,   0, lg_crossing_seconds},
  [STEP_OCCLUSION]      = {lg_count_occlusions,        90,   0},
  [STEP_FANS]           = {lg_measure_fans,            10,  30},
  [STEP_LENGTHS]        = {lg_measure_lengths,          5,   8},
  [STEP_SLANTS]         = {lg_measure_slants,           5,  25},
  [STEP_EDGES_THROUGH]  = {lg_count_edges_through,    300, 300, lg_edges_through_seconds},
  [STEP_RESOLUTION]     = {lg_measure_resolution,     250,   0},
  [STEP_GABRIEL]        = {lg_compare_with_gabriel,  1300,   0},
  [STEP_NEIGHBOURHOODS] = {lg_compare_neighbourhoods, 300,  10, lg_neighbourhood_seconds},
  [STEP_STRESS]         = {lg_measure_stress,          30,  20, lg_stress_seconds},
  [STEP_LABELS]         = {lg_count_on_labels,          0,   0, lg_label_seconds},
  [STEP_GROUPS]         = {lg_count_on_groups,          0,   0, lg_group_seconds},
  [STEP_WEIGHTED_STRESS] = {lg_measure_weighted_stress, 30,  20, lg_weighted_stress_seconds},
};
/* clang-format on */

static double step_seconds(const job *j, step_kind step) {
  const double pass =
      100 + steps[step].per_node * j->graph->node_count + steps[step].per_piece * piece_count(j);
  return 1e-9 * pass + (steps[step].seconds ? steps[step].seconds(j) : 0);
}

double lg_cpu_seconds(const job *j) {
  double sum = 0;
  for (step_kind step = 0; step < STEP_COUNT; step++) sum += has(j->steps, step) ? step_seconds(j, step) : 0;
  return sum;
}

static legible_status run_steps(step_context *s) {
  const double whole = lg_cpu_seconds(s->job);
  for (step_kind step = 0; step < STEP_COUNT; step++) {
    if (!has(s->job->steps, step)) continue;
    if (!steps[step].run)
      return FAILURE(s->log, LEGIBLE_BAD_ARGUMENT, "the CPU back end lacks step %d", step);
    lg_begin_step(s->pool, step_seconds(s->job, step) / whole);
    const bit_set detail = lg_details_of_steps(only(step));
    s->each = detail ? s->job->words[__builtin_ctzll(detail)] : NULL;
    TRY(steps[step].run(s));
    lg_release(&s->pool->shared, s->lasting);
  }
  return LEGIBLE_OK;
}

/* Over all shares, the halves of each crossing pair up. */
static bool has_whole_crossings(const totals *sum) {
  const wide halves = sum->of[TOTAL_CROSSINGS], touching = sum->of[TOTAL_TOUCHING];
  return halves % 2 == 0 && touching % 2 == 0 && touching >= 0 && halves >= touching;
}

legible_status lg_cpu_totals(cpu_backend *cpu, const job *j, cpu_request request, totals *sum) {
  step_context s;
  TRY(prepare(&s, cpu, j, request));
  TRY(run_steps(&s));
  *sum = (totals){{0}};
  for (int i = 0; i < s.pool->size; i++) add_totals(sum, &s.pool->workers[i].sum);
  INVARIANT(request.share.count > 1 || has_whole_crossings(sum));
  return LEGIBLE_OK;
}

legible_status lg_cpu_faults(cpu_backend *cpu, const job *j, cpu_request request, fault_list *list) {
  step_context s;
  TRY(prepare(&s, cpu, j, request));
  return lg_list_faults(&s, list);
}

legible_status lg_cpu_crossings(cpu_backend *cpu, const job *j, cpu_request request, crossing_list *list) {
  step_context s;
  TRY(prepare(&s, cpu, j, request));
  return lg_list_crossings(&s, list);
}
