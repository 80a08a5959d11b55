/* The table of metrics. All code that lists metrics reads it. */
#pragma once

#include "base/bit_set.h"
#include "base/score.h"

/* A piece of work that adds to some totals, which no other step touches. Each back end has a table of the
 * steps that it can do. */
typedef enum {
  STEP_CROSSINGS,
  STEP_OCCLUSION,
  STEP_FANS,
  STEP_LENGTHS,
  STEP_SLANTS,
  STEP_EDGES_THROUGH,
  STEP_RESOLUTION,
  STEP_GABRIEL,
  STEP_NEIGHBOURHOODS,
  STEP_STRESS,
  STEP_LABELS,
  STEP_GROUPS,
  STEP_WEIGHTED_STRESS,
  STEP_COUNT,
  NO_STEP = STEP_COUNT
} step_kind;

/* Unlike LEGIBLE_ALL_METRICS, it has no bit that is not a metric's. */
#define KNOWN_METRICS (only(LEGIBLE_METRIC_COUNT) - 1)

/* The seven that are for diagrams. */
#define FOR_DIAGRAMS_ONLY (only(LEGIBLE_DETOUR + 1) - only(LEGIBLE_LABEL_OCCLUSION))

#define NEED_LENGTHS only(LEGIBLE_WEIGHTED_STRESS)

struct summary;

typedef struct { /* NOLINT(clang-analyzer-optin.performance.Padding): the table reads in this order */
  legible_metric_info about;
  step_kind step;
  score (*derive)(const struct summary *from);
  legible_accuracy under_strips; /* to be given for any that depends on the crossings */
} metric_row;

extern const metric_row lg_metrics[LEGIBLE_METRIC_COUNT];

bit_set lg_default_metrics(void);
bit_set lg_sampled_metrics(void);
bit_set lg_metrics_of_steps(bit_set metrics, bit_set steps);
bit_set lg_metrics_of_method(legible_method method);
bit_set lg_steps_for(bit_set metrics);
