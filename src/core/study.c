/* The public functions that sum up a study. The command, the report and Python all use these. */
#include "core/study.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/metrics.h"

static legible_status copy_names(const char *const *names, size_t count, const char ***copies,
                                 arena *memory) {
  TAKE(memory, *copies, count);
  for (size_t i = 0; i < count; i++) {
    if (!names || !names[i]) return LEGIBLE_BAD_ARGUMENT;
    char *copy;
    TAKE(memory, copy, strlen(names[i]) + 1);
    (*copies)[i] = memcpy(copy, names[i], strlen(names[i]) + 1);
  }
  return LEGIBLE_OK;
}

legible_study *legible_study_create(size_t graph_count, const char *const *graphs, size_t method_count,
                                    const char *const *methods) {
  if (method_count && graph_count > SIZE_MAX / method_count) return NULL;
  legible_study *study = calloc(1, sizeof *study);
  if (!study) return NULL;
  study->graph_count = graph_count;
  study->method_count = method_count;
  if (copy_names(graphs, graph_count, &study->graphs, &study->memory) == LEGIBLE_OK &&
      copy_names(methods, method_count, &study->methods, &study->memory) == LEGIBLE_OK)
    return study;
  legible_study_destroy(study);
  return NULL;
}

void legible_study_destroy(legible_study *study) {
  if (!study) return;
  lg_free_arena(&study->memory);
  free(study->page);
  free(study);
}

legible_status legible_study_add(legible_study *study, legible_metric metric, size_t graph, size_t method,
                                 double value, legible_accuracy accuracy) {
  if (!study || !legible_about_metric(metric) || graph >= study->graph_count || method >= study->method_count)
    return LEGIBLE_BAD_ARGUMENT;
  if (isnan(value)) return LEGIBLE_OK;
  if (isinf(value) || (unsigned)accuracy >= LEGIBLE_IS_MISSING) return LEGIBLE_BAD_ARGUMENT;
  if (!study->cells[metric])
    TAKE_ZEROED(&study->memory, study->cells[metric], study->graph_count * study->method_count);
  study_cell *c = &study->cells[metric][graph * study->method_count + method];
  if (c->runs == 0) *c = (study_cell){.least = value, .most = value, .accuracy = accuracy};
  if (c->accuracy != accuracy) c->accuracy = LEGIBLE_IS_ESTIMATE;
  const double deviation = value - c->running_mean;
  c->runs++;
  c->sum += value;
  c->least = fmin(c->least, value);
  c->most = fmax(c->most, value);
  c->running_mean += deviation / (double)c->runs;
  c->squared_deviations += deviation * (value - c->running_mean);
  return LEGIBLE_OK;
}

/* Ties must stay ties: counts add up exactly, and equal runs give their own value. */
static double mean_of(const study_cell *c) {
  return c->runs ? fmin(fmax(c->sum / (double)c->runs, c->least), c->most) : NAN;
}

/* How the cells of a row compare with one of them. */
typedef struct {
  size_t better, equal, worse;
} standing;

static standing standing_of(const legible_study *study, legible_metric metric, size_t graph, size_t method) {
  const study_cell *row = study->cells[metric] + graph * study->method_count;
  const double sign = lg_metrics[metric].about.lower_is_better ? 1 : -1;
  const double own = sign * mean_of(&row[method]);
  standing found = {0};
  for (const study_cell *c = row; c < row + study->method_count; c++) {
    const double other = sign * mean_of(c);
    found.better += other < own;
    found.equal += other == own;
    found.worse += other > own;
  }
  return found;
}

static double rank_of(standing s) {
  return s.equal ? (double)s.better + (double)(s.equal + 1) / 2 : NAN;
}

static double over_full_rows(const legible_study *study, legible_metric metric, size_t method,
                             legible_statistic statistic) {
  double rows = 0;
  double ranks = 0;
  for (size_t graph = 0; study->cells[metric] && graph < study->graph_count; graph++) {
    const standing s = standing_of(study, metric, graph, method);
    if (s.better + s.equal + s.worse < study->method_count) continue;
    rows++;
    ranks += rank_of(s);
  }
  if (statistic == LEGIBLE_STUDY_RANKED_GRAPHS) return rows;
  return rows > 0 ? ranks / rows : NAN;
}

double legible_study_get(const legible_study *study, legible_metric metric, size_t graph, size_t method,
                         legible_statistic statistic) {
  static const study_cell empty = {.accuracy = LEGIBLE_IS_MISSING};
  if (!study || !legible_about_metric(metric) || method >= study->method_count) return NAN;
  if (statistic == LEGIBLE_STUDY_MEAN_RANK || statistic == LEGIBLE_STUDY_RANKED_GRAPHS)
    return over_full_rows(study, metric, method, statistic);
  if (graph >= study->graph_count) return NAN;
  const study_cell *c =
      study->cells[metric] ? &study->cells[metric][graph * study->method_count + method] : &empty;
  if (c->runs == 0) c = &empty;
  const standing s = c->runs ? standing_of(study, metric, graph, method) : (standing){0};
  switch (statistic) {
    case LEGIBLE_STUDY_RUNS:
      return (double)c->runs;
    case LEGIBLE_STUDY_MEAN:
      return mean_of(c);
    case LEGIBLE_STUDY_SD:
      return c->runs > 1 ? sqrt(c->squared_deviations / (double)(c->runs - 1)) : NAN;
    case LEGIBLE_STUDY_ACCURACY:
      return c->accuracy;
    case LEGIBLE_STUDY_RANK:
      return rank_of(s);
    case LEGIBLE_STUDY_IS_BEST:
      return s.better == 0 && s.worse > 0;
    default:
      return NAN;
  }
}
