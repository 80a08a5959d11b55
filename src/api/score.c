/* Scores one layout: plans the job, checks that all ranks have the same one, finds its totals, and derives
 * the result from them. */
#include <stdio.h>
#include <string.h>

#include "api/workspace.h"
#include "base/random.h"
#include "base/threads.h"
#include "geometry/outline.h"

enum { LONG_WAIT = 100 }; /* seconds */

static uint64_t hash_of_point(point at, size_t index) {
  return scramble(scramble(bits_of(at.x) + index) + bits_of(at.y));
}

/* The job shows what became of the metrics and of as-drawn, which can each be given in several ways. */
static bool decides_scores(const legible_option_info *about) {
  if (about->option < 0 || about->option == LEGIBLE_OPTION_METRICS ||
      about->option == LEGIBLE_OPTION_AS_DRAWN)
    return false;
  return about->section && strcmp(about->section, "Scoring") == 0;
}

/* A sum of hashes, which threads add to in any order. */
typedef struct {
  const job *job;
  _Atomic uint64_t sum;
} job_hash;

static void hash_edges(void *data, item_range run) {
  job_hash *hash = data;
  const job *j = hash->job;
  const edge *edges = drawn_graph(j)->edges;
  uint64_t sum = 0;
  for (size_t i = run.begin; i < run.end; i++)
    sum += scramble(((uint64_t)edges[i].u << 32 | edges[i].v) ^ (uint64_t)i << 20);
  for (uint32_t path = (uint32_t)run.begin; path < run.end && !are_straight(j); path++)
    for (uint32_t i = 0; i <= pieces_in(j, path); i++)
      sum += hash_of_point(point_on(j, path, i), ~(first_piece_of(j, path) + i));
  hash->sum += sum;
}

static void hash_nodes(void *data, item_range run) {
  job_hash *hash = data;
  const job *j = hash->job;
  uint64_t sum = 0;
  for (size_t i = run.begin; i < run.end; i++)
    sum += scramble(hash_of_point(j->at[i], i) + (j->radii ? 3 * bits_of(j->radii[i]) : 0) +
                    (j->outlines ? hash_of_point(j->outlines[i].half, j->outlines[i].is_box) : 0));
  hash->sum += sum;
}

static uint64_t hash_of(const scoring *s) {
  const job *j = &s->job;
  const double settings[] = {j->radius, (double)j->metrics, j->radii != NULL, (double)details_of(j),
                             s->options->details != 0};
  const graph *g = drawn_graph(j);
  uint64_t hash = g->node_count + lg_hash_diagram(&j->drawing->diagram, g->node_count);
  for (size_t i = 0; j->metrics & FOR_DIAGRAMS_ONLY && i < 2 * j->drawing->given_count; i++)
    hash += scramble((uint64_t)i << 32 | j->drawing->given_ends[i]);
  for (size_t i = 0; j->metrics & NEED_LENGTHS && i < 2 * (size_t)j->graph->edge_count; i++)
    hash += scramble(bits_of(j->drawing->lengths[i]) + scramble(i));
  for (size_t i = 0; legible_about_option(i); i++)
    if (decides_scores(legible_about_option(i)))
      hash = scramble(hash + bits_of(s->options->of[legible_about_option(i)->option]));
  for (size_t i = 0; i < LENGTH(settings); i++) hash = scramble(hash + bits_of(settings[i]));
  job_hash all = {j, hash};
  spread_runs(j->planning_threads, g->edge_count, hash_edges, &all);
  spread_runs(j->planning_threads, g->node_count, hash_nodes, &all);
  return all.sum;
}

legible_status lg_check_same_job(scoring *s, uint64_t more) {
  workspace *w = s->space;
  if (!w->group.peers) return LEGIBLE_OK;
  const uint64_t hash = (hash_of(s) + more) >> 1; /* at most INT64_MAX */
  /* A value that is subtracted from a limit comes back as the greatest of all ranks. */
  enum { MOST_THREADS, LEAST_HASH, GREATEST_HASH };
  uint64_t least[] = {[MOST_THREADS] = (uint64_t)(INT32_MAX - s->request.threads),
                      [LEAST_HASH] = hash,
                      [GREATEST_HASH] = INT64_MAX - hash};
  TRY(lg_ranks_reduce(&w->group, least, LENGTH(least), LEAST, &w->log));
  s->request.threads_per_share = INT32_MAX - (int)least[MOST_THREADS];
  INVARIANT(s->request.threads_per_share >= s->request.threads);
  if (least[LEAST_HASH] == INT64_MAX - least[GREATEST_HASH]) return LEGIBLE_OK;
  return FAILURE(&w->log, LEGIBLE_BAD_ARGUMENT,
                 "the ranks were given different graphs, positions or options");
}

static void record_scores(const scoring *s, const totals *sum, score_result *result) {
  const job *j = &s->job;
  const bit_set sampled = j->is_estimate ? j->metrics & lg_sampled_metrics() : 0;
  result->scores = lg_derive_scores(j, sum);
  const strip_grid grid = j->grids[result->scores.orientation];
  double *facts = result->facts;
  for (unsigned fact = 0; fact < GRAPH_FACTS; fact++) facts[fact] = graph_fact(drawn_graph(j), fact);
  facts[LEGIBLE_FACT_RADIUS] = j->radii ? NAN : j->radius;
  facts[LEGIBLE_FACT_IDEAL_ANGLE] = s->options->of[LEGIBLE_OPTION_IDEAL_ANGLE];
  facts[LEGIBLE_FACT_METHOD] = j->method;
  facts[LEGIBLE_FACT_BACKEND] = s->used_gpus ? LEGIBLE_BACKEND_CUDA : LEGIBLE_BACKEND_CPU;
  const legible_reduce reduce = s->used_nccl ? LEGIBLE_REDUCE_NCCL : LEGIBLE_REDUCE_HOST;
  facts[LEGIBLE_FACT_REDUCE] = s->used_gpus ? (double)reduce : NAN;
  facts[LEGIBLE_FACT_RANKS] = s->space->group.peers + 1;
  facts[LEGIBLE_FACT_STRIP_WIDTH] = grid.count ? grid.width : NAN;
  facts[LEGIBLE_FACT_ORIENTATION] = grid.count ? (double)result->scores.orientation : NAN;
  facts[LEGIBLE_FACT_HOPS] = has(j->steps, STEP_NEIGHBOURHOODS) ? (double)j->neighbourhood_hops : NAN;
  facts[LEGIBLE_FACT_SAMPLE] = sampled ? (double)j->sample.count : NAN;
  facts[LEGIBLE_FACT_SEED] = sampled ? (double)j->seed : NAN;
  facts[LEGIBLE_FACT_CPU_METRICS] = s->used_gpus ? (double)lg_metrics_of_steps(j->metrics, s->cpu_steps) : 0;
  facts[LEGIBLE_FACT_AS_DRAWN] = lg_scores_as_drawn(s->options) || !are_straight(j) || j->drawing->outlines;
  facts[LEGIBLE_FACT_MARGIN] = j->margin;
  facts[LEGIBLE_FACT_ESTIMATED_LABELS] = j->estimated_labels;
  result->hops = has(j->steps, STEP_STRESS) ? lg_profile_hops(&j->hops) : (hop_profile){0};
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

void lg_conclude_score(const scoring *s, const totals *sum, score_result *result) {
  const job *j = &s->job;
  messages *log = &s->space->log;
  record_scores(s, sum, result);
  if (j->drawing->diagram.was_not_read && j->metrics & FOR_DIAGRAMS_ONLY)
    lg_add_note(log, "the layout was read without as-drawn, so it has no labels, groups or routes");
  if (s->used_gpus) note_metrics_on_cpu(lg_metrics_of_steps(j->metrics, j->steps & ~s->kernel_steps), log);
}

static void note_long_wait(const scoring *s) {
  job slow = s->job;
  slow.steps &= lg_steps_for(lg_sampled_metrics());
  const double seconds = lg_cpu_seconds(&slow) / (s->request.threads * (s->space->group.peers + 1));
  if (seconds > LONG_WAIT && !slow.is_estimate)
    lg_add_note(&s->space->log,
                "the exact metrics that use paths will take roughly %.0f minutes here: {sample 1000} "
                "estimates them, with a standard error",
                ceil(seconds / 60));
}

legible_status lg_keep_details(kept_details *kept, const scoring *s, const double *xy) {
  const job *j = &s->job;
  const size_t numbers = 2 * (size_t)j->graph->node_count;
  RESERVE(kept->xy, kept->xy_capacity, numbers);
  if (numbers) memcpy(kept->xy, xy, numbers * sizeof *xy);
  for (legible_detail detail = 0; detail < LEGIBLE_DETAIL_COUNT; detail++) {
    if (!has(details_of(j) & s->options->details & ~s->lost_details, detail)) continue;
    RESERVE(kept->of[detail].values, kept->of[detail].capacity, lg_value_count(j, detail) + 1);
    lg_derive_detail(j, detail, kept->of[detail].values);
    kept->known |= only(detail);
  }
  return LEGIBLE_OK;
}

legible_status lg_score(workspace *w, const graph_drawing *d, const options *o, const double *xy,
                        progress *reporter, score_result *result, kept_details *kept) {
  INVARIANT(kept || !o->details);
  scoring s;
  totals sum = {{0}};
  lg_check_contradictions(o, ONLY_NOTE, &w->log);
  const legible_status status = lg_begin_scoring(&s, w, d, o, xy, reporter);
  if (status == LEGIBLE_OK) note_long_wait(&s);
  TRY(lg_ranks_agree(&w->group, status == LEGIBLE_OK ? report_progress(reporter, 0) : status, &w->log));
  TRY(status);
  TRY(lg_check_same_job(&s, 0));
  TRY(lg_find_totals(&s, &sum));
  lg_conclude_score(&s, &sum, result);
  return o->details ? lg_ranks_agree(&w->group, lg_keep_details(kept, &s, xy), &w->log) : LEGIBLE_OK;
}
