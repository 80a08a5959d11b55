/* One metric's value for one layout, and the ranking of layouts by that value. The command and the report
 * both use this ranking. */
#pragma once

#include <legible/legible.h>
#include <math.h>
#include <stdbool.h>

typedef struct {
  double value;
  int64_t count; /* -1 unless the metric is a count */
  legible_accuracy accuracy;
  double error; /* standard, of an estimate from a sample */
} score;

/* Negative if `a` is the better, and positive if `b` is. A missing score is the worst. */
static inline int compare_scores(score a, score b, const legible_metric_info *metric) {
  if (isnan(a.value) || isnan(b.value)) return (isnan(a.value) != 0) - (isnan(b.value) != 0);
  const int by_count = (a.count > b.count) - (a.count < b.count);
  const int by_value = (a.value > b.value) - (a.value < b.value);
  const int order = by_count ? by_count : by_value;
  return metric->lower_is_better ? order : -order;
}

/* The best of some layouts' scores. */
typedef struct {
  score best;
  bool has_any, differs;
} best_score;

static inline void update_best(best_score *b, score next, const legible_metric_info *metric) {
  const int order = b->has_any ? compare_scores(next, b->best, metric) : 0;
  if (order < 0 || !b->has_any) b->best = next;
  b->differs |= order != 0;
  b->has_any = true;
}

/* Whether a score is marked as the best, which none is if all are equal. */
static inline bool is_best(const best_score *b, score s, const legible_metric_info *metric) {
  return b->differs && compare_scores(s, b->best, metric) == 0;
}
