/* One metric's table of a study, and how its numbers are shown to people, in the command and in the report.
 */
#pragma once

#include <legible/legible.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "base/grouped.h"

typedef struct {
  const legible_study *study;
  size_t graph_count, method_count;
  const char *const *graphs, *const *methods;
  legible_metric metric;
  int decimals; /* once choose_decimals() has run */
} study_table;

static inline double in_cell(const study_table *t, size_t graph, size_t method, legible_statistic statistic) {
  return legible_study_get(t->study, t->metric, graph, method, statistic);
}

static inline legible_accuracy accuracy_in(const study_table *t, size_t graph, size_t method) {
  return (legible_accuracy)in_cell(t, graph, method, LEGIBLE_STUDY_ACCURACY);
}

/* The fewest and the most runs in a cell that has any, and a bit for each legible_accuracy that one has. */
typedef struct {
  double fewest_runs, most_runs;
  unsigned accuracies;
} table_survey;

static inline table_survey survey_table(const study_table *t) {
  table_survey found = {.fewest_runs = INFINITY};
  for (size_t graph = 0; graph < t->graph_count; graph++)
    for (size_t method = 0; method < t->method_count; method++) {
      const double runs = in_cell(t, graph, method, LEGIBLE_STUDY_RUNS);
      if (runs > 0) found.fewest_runs = fmin(found.fewest_runs, runs);
      found.most_runs = fmax(found.most_runs, runs);
      found.accuracies |= 1U << accuracy_in(t, graph, method);
    }
  return found;
}

/* A count over a thousand gets commas, and no decimals. */
static inline const char *shown_number(char text[NUMBER_SIZE], const study_table *t, double mean,
                                       double value) {
  if (legible_about_metric(t->metric)->is_count && mean >= 1000) return grouped(text, llround(value));
  snprintf(text, NUMBER_SIZE, "%.*f", t->decimals, value);
  return text;
}

/* Whether a mean would look like 0 or like the best of its row, and is not. */
static inline bool needs_more_decimals(const study_table *t, size_t graph) {
  char best[NUMBER_SIZE] = "";
  char other[NUMBER_SIZE];
  for (size_t method = 0; method < t->method_count; method++) {
    const double mean = in_cell(t, graph, method, LEGIBLE_STUDY_MEAN);
    if (mean > 0 && mean * pow(10, t->decimals) < 10) return true;
    if (in_cell(t, graph, method, LEGIBLE_STUDY_IS_BEST) == 1) shown_number(best, t, mean, mean);
  }
  for (size_t method = 0; method < t->method_count; method++) {
    const double mean = in_cell(t, graph, method, LEGIBLE_STUDY_MEAN);
    if (in_cell(t, graph, method, LEGIBLE_STUDY_IS_BEST) == 0 &&
        strcmp(shown_number(other, t, mean, mean), best) == 0)
      return true;
  }
  return false;
}

static inline void choose_decimals(study_table *t) {
  enum { LEAST_DECIMALS = 3, MOST_DECIMALS = 6 };
  if (legible_about_metric(t->metric)->is_count) {
    t->decimals = survey_table(t).most_runs > 1;
    return;
  }
  t->decimals = LEAST_DECIMALS;
  for (size_t graph = 0; graph < t->graph_count; graph++)
    while (t->decimals < MOST_DECIMALS && needs_more_decimals(t, graph)) t->decimals++;
}
