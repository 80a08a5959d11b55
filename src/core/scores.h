/* Derives the metrics from the totals. No other code does that. */
#pragma once

#include "core/details.h"
#include "core/totals.h"

/* What a metric is derived from. */
typedef struct summary {
  const job *job;
  const totals *sum; /* over all shares */
  legible_orientation orientation;
} summary;

typedef struct {
  score of[LEGIBLE_METRIC_COUNT];
  legible_orientation orientation; /* of `strips`: the one that found more */
} scores;

static inline score missing_score(void) {
  return (score){NAN, -1, LEGIBLE_IS_MISSING, NAN};
}

/* The result of scoring one layout. */
typedef struct {
  scores scores;
  double facts[LEGIBLE_FACT_COUNT];
  hop_profile hops; /* with no bins, unless stress was measured */
} score_result;

enum { GRAPH_FACTS = LEGIBLE_FACT_DUPLICATE_EDGES + 1 }; /* the first few, which need no score */

static inline double graph_fact(const graph *g, legible_fact fact) {
  const uint32_t sizes[GRAPH_FACTS] = {g->node_count, g->edge_count, g->self_loops, g->duplicate_edges};
  return sizes[fact];
}

scores lg_derive_scores(const job *j, const totals *sum);
