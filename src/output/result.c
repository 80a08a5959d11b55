#include "output/result.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const method_names[3] = {"exact", "pairs", "strips"};
const char *const backend_names[3] = {"auto", "cpu", "cuda"};
const char *const orientation_names[3] = {"vertical", "horizontal", "both"};

int compare_metric(const result *a, const result *b, int metric) {
  const int order = about_metric(metric)->is_count
                        ? (a->count[metric] > b->count[metric]) - (a->count[metric] < b->count[metric])
                        : (a->value[metric] > b->value[metric]) - (a->value[metric] < b->value[metric]);
  return about_metric(metric)->lower_is_better ? order : -order;
}

leaders find_leaders(const result_table *t) {
  leaders found = {{NULL}};
  for (int metric = 0; metric < METRICS; metric++)
    for (const result *row = t->rows + 1, *best = t->rows; row < t->rows + t->count; row++) {
      const int order = compare_metric(row, best, metric);
      if (order < 0) best = row;
      if (order != 0) found.best[metric] = best;
    }
  return found;
}

bool leads(const leaders *l, const result *row, int metric) {
  return l->best[metric] && compare_metric(row, l->best[metric], metric) == 0;
}

bool is_lower_bound(const result *r) {
  return !isnan(r->fact[LEGIBLE_FACT_STRIP_WIDTH]);
}

bool is_sampled(const result *r) {
  return !isnan(r->fact[LEGIBLE_FACT_SAMPLE]);
}

const char *round_trip(char text[NUMBER_SIZE], double value) {
  for (int digits = 15; digits <= 17; digits++) {
    snprintf(text, NUMBER_SIZE, "%.*g", digits, value);
    if (strtod(text, NULL) == value) break;
  }
  return text;
}

const char *metric_for_people(char text[NUMBER_SIZE], const result *r, int metric) {
  char number[NUMBER_SIZE];
  if (about_metric(metric)->is_count)
    grouped(number, r->count[metric]);
  else
    snprintf(number, sizeof number, fabs(r->value[metric]) < 1e9 ? "%.6f" : "%.6g", r->value[metric]);
  static const char *const marks[] = {[LEGIBLE_IS_EXACT] = "",
                                      [LEGIBLE_IS_LOWER_BOUND] = ">= ",
                                      [LEGIBLE_IS_UPPER_BOUND] = "<= ",
                                      [LEGIBLE_IS_ESTIMATE] = "~ ",
                                      [LEGIBLE_IS_MISSING] = ""};
  const int size = snprintf(text, NUMBER_SIZE, "%s%.40s", marks[r->accuracy[metric]], number);
  if (!isnan(r->error[metric]))
    snprintf(text + size, (size_t)(NUMBER_SIZE - size), " +- %.6f", r->error[metric]);
  return text;
}

const char *metric_for_programs(char text[NUMBER_SIZE], const result *r, int metric) {
  if (!about_metric(metric)->is_count) return round_trip(text, r->value[metric]);
  snprintf(text, NUMBER_SIZE, "%" PRId64, r->count[metric]);
  return text;
}
