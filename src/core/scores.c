#include "core/scores.h"

#include "geometry/angle.h"

const char *legible_metric_name(legible_metric metric) {
  static const char *const names[METRIC_COUNT] = {
      "node_occlusion", "minimum_angle", "edge_length_variation", "edge_crossings",
      "crossing_angle", "touching",      "crosslessness",         "angular_deviation"};
  return (unsigned)metric < METRIC_COUNT ? names[metric] : NULL;
}

static double one_minus_ratio(wide part, double whole) {
  return whole > 0 ? 1 - (double)part / whole : 1;
}

/* Squares are summed about the mean's whole part, in 192 bits, so nearly equal lengths do not cancel:
 * sum (l - mean)^2 = sum l^2 - whole * (sum l + rest) - rest^2 / m. */
static double length_variation(const totals *sum, uint32_t m) {
  const wide lengths = sum->of[TOTAL_LENGTHS];
  if (m < 2 || lengths == 0) return 0;
  const wide whole = lengths / m, rest = lengths % m, factor = lengths + rest;
  const wide low = sum->of[TOTAL_SQUARES_LOW] - whole * (uint64_t)factor;
  const wide high = sum->of[TOTAL_SQUARES_HIGH] - whole * (factor >> 64) + (low >> 64);
  const double squares = ldexp((double)high, 64) + (double)(uint64_t)low - (double)(rest * rest) / m;
  return sqrt(greater(squares, 0) / m / (m - 1)) / ((double)lengths / m);
}

static legible_orientation richer_orientation(const job *j, const totals *sum) {
  if (!j->grids[LEGIBLE_STRIPS_HORIZONTAL].count) return LEGIBLE_STRIPS_VERTICAL;
  if (!j->grids[LEGIBLE_STRIPS_VERTICAL].count) return LEGIBLE_STRIPS_HORIZONTAL;
  return sum->of[TOTAL_HORIZONTAL_CROSSINGS] > sum->of[TOTAL_CROSSINGS] ? LEGIBLE_STRIPS_HORIZONTAL
                                                                        : LEGIBLE_STRIPS_VERTICAL;
}

static void set_count(scores *s, legible_metric metric, wide count) {
  s->count[metric] = (int64_t)count;
  s->value[metric] = (double)count;
}

scores lg_derive_scores(const job *j, const totals *sum, double ideal_degrees) {
  scores s = {.orientation = richer_orientation(j, sum)};
  const wide crossings = sum->of[crossings_total(s.orientation)] / 2;
  const wide deviations = sum->of[deviations_total(s.orientation)] / 2;
  const double turns = (double)FULL_TURN * j->graph->connected_nodes;

  for (int metric = 0; metric < METRIC_COUNT; metric++) s.count[metric] = -1;
  set_count(&s, LEGIBLE_NODE_OCCLUSION, sum->of[TOTAL_OCCLUSIONS]);
  set_count(&s, LEGIBLE_EDGE_CROSSINGS, crossings);
  set_count(&s, LEGIBLE_TOUCHING, sum->of[TOTAL_TOUCHING] / 2);
  s.value[LEGIBLE_MINIMUM_ANGLE] = one_minus_ratio(sum->of[TOTAL_WORST_SHORTFALLS], turns);
  s.value[LEGIBLE_ANGULAR_DEVIATION] = one_minus_ratio(sum->of[TOTAL_SPREADS], turns);
  s.value[LEGIBLE_EDGE_LENGTH_VARIATION] = length_variation(sum, j->graph->edge_count);
  s.value[LEGIBLE_CROSSING_ANGLE] = one_minus_ratio(deviations, (double)crossings * ideal_degrees * DEGREE);
  s.value[LEGIBLE_CROSSLESSNESS] = one_minus_ratio(crossings, (double)j->graph->possible_crossings);

  for (int metric = 0; metric < METRIC_COUNT; metric++)
    if (!(j->metrics >> metric & 1U)) {
      s.value[metric] = NAN;
      s.count[metric] = -1;
    }
  return s;
}
