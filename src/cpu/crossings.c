/* Chooses the way to count the crossings of straight edges: in total, or on each edge. */
#include "cpu/steps.h"

static legible_status count_exactly(step_context *s) {
  if (s->job->method == LEGIBLE_METHOD_PAIRS || !has_many_edges(s->job)) return lg_count_by_pairs(s);
  bool counted = false;
  if (takes_grid(s->job)) TRY(lg_count_on_grid(s, &counted));
  return counted ? LEGIBLE_OK : lg_count_by_sweeps(s);
}

legible_status lg_count_crossings(step_context *s) {
  if (s->job->method != LEGIBLE_METHOD_STRIPS) return count_exactly(s);
  TRY(lg_count_by_strips(s, LEGIBLE_STRIPS_VERTICAL));
  return lg_count_by_strips(s, LEGIBLE_STRIPS_HORIZONTAL);
}

double lg_crossing_seconds(const job *j) {
  const double m = piece_count(j), strips = (double)j->grids[0].count + j->grids[1].count;
  const bool sweeps_twice =
      wants_crossing_totals(j) && j->words[LEGIBLE_PER_EDGE_CROSSINGS] && !takes_grid(j);
  if (j->method == LEGIBLE_METHOD_STRIPS) return 2e-7 * m * j->survey.spanned * strips;
  if (j->method == LEGIBLE_METHOD_PAIRS || m <= FEW_EDGES) return 7e-10 * m * m;
  return j->survey.seconds * (sweeps_twice ? 1.6 : 1);
}
