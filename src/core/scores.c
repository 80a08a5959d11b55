#include "core/scores.h"

static legible_orientation richer_orientation(const job *j, const totals *sum) {
  if (!j->grids[LEGIBLE_STRIPS_HORIZONTAL].count) return LEGIBLE_STRIPS_VERTICAL;
  if (!j->grids[LEGIBLE_STRIPS_VERTICAL].count) return LEGIBLE_STRIPS_HORIZONTAL;
  return sum->of[TOTAL_HORIZONTAL_CROSSINGS] > sum->of[TOTAL_CROSSINGS] ? LEGIBLE_STRIPS_HORIZONTAL
                                                                        : LEGIBLE_STRIPS_VERTICAL;
}

static score derive(const metric_row *row, const summary *from) {
  score found = row->derive(from);
  if (from->job->method == LEGIBLE_METHOD_STRIPS && row->step == STEP_CROSSINGS)
    found.accuracy = row->under_strips;
  if (from->job->is_estimate && row->about.can_be_sampled)
    found.accuracy = LEGIBLE_IS_ESTIMATE;
  else
    found.error = NAN;
  return found;
}

scores lg_derive_scores(const job *j, const totals *sum) {
  const summary from = {j, sum, richer_orientation(j, sum)};
  scores found = {.orientation = from.orientation};
  for (unsigned metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++)
    found.of[metric] = has(j->metrics, metric) ? derive(&lg_metrics[metric], &from) : missing_score();
  return found;
}
