/* The tables of a study: graphs by methods, for each metric. */
#pragma once

#include "core/memory.h"

typedef struct {
  size_t runs;
  double sum, least, most;
  double running_mean, squared_deviations; /* as in Welford's method */
  legible_accuracy accuracy;
} study_cell;

struct legible_study {
  size_t graph_count, method_count;
  const char **graphs, **methods;
  study_cell *cells[LEGIBLE_METRIC_COUNT]; /* row by row, or NULL until the metric has a score */
  arena memory;
  char *page; /* the last that was written */
};
