/* Scores: the one place where totals become metrics. */
#pragma once

#include "core/job.h"
#include "core/totals.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
  double value[METRIC_COUNT];  /* NaN if not computed */
  int64_t count[METRIC_COUNT]; /* -1 if not computed, or not a count */
  legible_orientation orientation;
} scores;

scores lg_derive_scores(const job *j, const totals *sum, double ideal_degrees);

#ifdef __cplusplus
}
#endif
