/* The formula that derives each metric from the totals, and the table of metrics. */
#include "core/metrics.h"

#include "core/parts.h"
#include "core/scores.h"
#include "geometry/angle.h"

static score counted(wide count) {
  return (score){(double)count, (int64_t)count};
}

static score measured(double value) {
  return (score){value, -1};
}

static score one_minus_ratio(wide part, double whole) {
  return measured(whole > 0 ? 1 - (double)part / whole : 1);
}

static score node_occlusion(const summary *s) {
  return counted(s->sum->of[TOTAL_OCCLUSIONS]);
}

static score minimum_angle(const summary *s) {
  return one_minus_ratio(s->sum->of[TOTAL_WORST_SHORTFALLS],
                         (double)FULL_TURN * s->job->graph->connected_nodes);
}

static score angular_deviation(const summary *s) {
  return one_minus_ratio(s->sum->of[TOTAL_SPREADS], (double)FULL_TURN * s->job->graph->connected_nodes);
}

/* Squares are summed about the mean's whole part, in 192 bits, so nearly equal lengths do not cancel:
 * sum (l - mean)^2 = sum l^2 - whole * (sum l + rest) - rest^2 / m. */
static score edge_length_variation(const summary *s) {
  const uint32_t m = drawn_graph(s->job)->edge_count;
  const wide lengths = s->sum->of[TOTAL_LENGTHS];
  if (m < 2 || lengths == 0) return measured(0);
  const wide whole = lengths / m, rest = lengths % m, factor = lengths + rest;
  const wide low = s->sum->of[TOTAL_SQUARES_LOW] - whole * (uint64_t)factor;
  const wide high = s->sum->of[TOTAL_SQUARES_HIGH] - whole * (factor >> 64) + (low >> 64);
  const double squares = ldexp((double)high, 64) + (double)(uint64_t)low - (double)(rest * rest) / m;
  return measured(sqrt(greater(squares, 0) / m / (m - 1)) / ((double)lengths / m));
}

static wide crossings_in(const summary *s) {
  return s->sum->of[crossings_total(s->orientation)] / 2;
}

static score edge_crossings(const summary *s) {
  return counted(crossings_in(s));
}

static score crossing_angle(const summary *s) {
  const wide angles = crossings_in(s) - (s->job->proper_angles ? s->sum->of[TOTAL_TOUCHING] / 2 : 0);
  return one_minus_ratio(s->sum->of[deviations_total(s->orientation)] / 2,
                         (double)angles * s->job->ideal_degrees * DEGREE);
}

static score touching(const summary *s) {
  return counted(s->sum->of[TOTAL_TOUCHING] / 2);
}

/* Routes can cross more often than that is possible for straight edges. */
static score crosslessness(const summary *s) {
  const int64_t possible = drawn_graph(s->job)->possible_crossings;
  return crossings_in(s) > possible ? measured(0) : one_minus_ratio(crossings_in(s), (double)possible);
}

static score stress(const summary *s) {
  const double n = s->job->graph->node_count;
  const double pairs = (double)s->job->hops.plan->connected_pairs;
  return lg_estimate(&s->job->hops, &s->job->sample, lg_mean_stress, n > 0 ? 2 * pairs / n / n : 0);
}

static score kruskal_stress(const summary *s) {
  return lg_estimate(&s->job->hops, &s->job->sample, lg_kruskal_stress, 1);
}

static score weighted_stress(const summary *s) {
  const job *j = s->job;
  const double n = j->graph->node_count;
  const double pairs = (double)j->hops.plan->connected_pairs;
  return lg_estimate_by_lengths(j->source_sums, &j->sample, j->graph, n > 0 ? 2 * pairs / n / n : 0);
}

static double mean_term(const summary *s, total_kind kind, double count) {
  return (double)s->sum->of[kind] / FRACTIONS / count;
}

static score neighborhood_preservation(const summary *s) {
  const source_sample *sample = &s->job->sample;
  if (sample->count == 0) return measured(1);
  const double mean = mean_term(s, TOTAL_PRESERVATION, sample->count);
  const double variance = greater(mean_term(s, TOTAL_PRESERVATION_SQUARES, sample->count) - mean * mean, 0);
  return (score){mean, -1, .error = sqrt(sample->unsampled * variance / (sample->count - 1))};
}

static score gabriel_shape(const summary *s) {
  const uint32_t n = s->job->graph->node_count;
  return measured(n < 2 ? 1 : mean_term(s, TOTAL_SIMILARITY, n));
}

static score node_edge_occlusion(const summary *s) {
  return counted(s->sum->of[TOTAL_EDGES_THROUGH]);
}

static score max_edge_crossings(const summary *s) {
  int64_t most = 0;
  for (size_t i = 0; i < drawn_graph(s->job)->edge_count; i++) most = MAX(most, crossings_on(s->job, i));
  return counted(most);
}

static score bending(const summary *s) {
  return measured(mean_term(s, TOTAL_TURNS, 1));
}

static score aspect_ratio(const summary *s) {
  const box b = drawn_bounds(s->job);
  return measured(longer_side(b) > 0 ? lesser(b.high.x - b.low.x, b.high.y - b.low.y) / longer_side(b) : 1);
}

static score node_resolution(const summary *s) {
  const double farthest = greatest_in(s->sum, FARTHEST_PAIR);
  if (s->job->graph->node_count < 2) return measured(1);
  return measured(farthest > 0 ? sqrt(least_in(s->sum, NEAREST_PAIR)) / sqrt(farthest) : 0);
}

static score edge_orthogonality(const summary *s) {
  return one_minus_ratio(s->sum->of[TOTAL_SLANTS], FRACTIONS * drawn_graph(s->job)->edge_count);
}

/* ---- Diagrams. The last three have no step: each is one pass over the drawing, in a fixed order. ---- */

static score of_labels(const summary *s, total_kind kind) {
  score found = counted(s->sum->of[kind]);
  found.accuracy = s->job->estimated_labels ? LEGIBLE_IS_ESTIMATE : LEGIBLE_IS_EXACT;
  return found;
}

static score label_occlusion(const summary *s) {
  return of_labels(s, TOTAL_ON_LABELS);
}

static score label_edge_occlusion(const summary *s) {
  return of_labels(s, TOTAL_THROUGH_LABELS);
}

static score group_occlusion(const summary *s) {
  return counted(s->sum->of[TOTAL_ON_GROUPS]);
}

static score group_edge_occlusion(const summary *s) {
  return counted(s->sum->of[TOTAL_THROUGH_GROUPS]);
}

static score flow(const summary *s) {
  const graph_drawing *d = s->job->drawing;
  uint32_t left = 0, right = 0, down = 0, up = 0;
  for (const uint32_t *ends = d->given_ends; ends < d->given_ends + 2 * d->given_count; ends += 2) {
    const point from = s->job->at[ends[0]], to = s->job->at[ends[1]];
    left += to.x < from.x;
    right += to.x > from.x;
    down += to.y < from.y;
    up += to.y > from.y;
  }
  const size_t count = d->given_count - d->graph.self_loops;
  return measured(count ? MAX(MAX(left, right), MAX(down, up)) / (double)count : 1);
}

static score compactness(const summary *s) {
  const job *j = s->job;
  double covered = 0;
  for (uint32_t node = 0; node < j->graph->node_count; node++) {
    const outline o = shape_of(j, node);
    if (!stands_for_group(diagram_of(j), node)) covered += o.half.x * o.half.y * (o.is_box ? 4 : HALF_CIRCLE);
  }
  const point size = size_of_box(lg_picture_bounds(j));
  const double area = size.x * size.y;
  return measured(area > 0 ? lesser(covered / area, 1) : 1);
}

static score detour(const summary *s) {
  const job *j = s->job;
  double direct = 0, length = 0;
  for (uint32_t path = 0; path < drawn_graph(j)->edge_count; path++) {
    direct += distance(point_on(j, path, 0), point_on(j, path, pieces_in(j, path)));
    for (uint32_t i = 0; i < pieces_in(j, path); i++)
      length += distance(point_on(j, path, i), point_on(j, path, i + 1));
  }
  return measured(length > 0 ? greater(1 - direct / length, 0) : 0);
}

/* ---- The table ---- */

enum { MEASURE, COUNT };
enum { HIGHER, LOWER }; /* is better */
enum { ON_REQUEST, BY_DEFAULT };
enum { SAMPLED = 1 };
#define FOR_DIAGRAMS .is_for_diagrams = 1

_Static_assert(LEGIBLE_METRIC_COUNT <= 53, "a set of metrics is passed as a double");

/* clang-format off */
const metric_row lg_metrics[LEGIBLE_METRIC_COUNT] = {
  [LEGIBLE_NODE_OCCLUSION] = {
    {"node_occlusion", "Node occlusion", "pairs of nodes that overlap",
     COUNT, LOWER, BY_DEFAULT}, STEP_OCCLUSION, node_occlusion},
  [LEGIBLE_MINIMUM_ANGLE] = {
    {"minimum_angle", "Minimum angle", "the narrowest angle at each node, against the ideal",
     MEASURE, HIGHER, BY_DEFAULT}, STEP_FANS, minimum_angle},
  [LEGIBLE_EDGE_LENGTH_VARIATION] = {
    {"edge_length_variation", "Edge length variation", "how much the lengths differ",
     MEASURE, LOWER, BY_DEFAULT}, STEP_LENGTHS, edge_length_variation},
  [LEGIBLE_EDGE_CROSSINGS] = {
    {"edge_crossings", "Edge crossings", "pairs of edges that meet and share no node",
     COUNT, LOWER, BY_DEFAULT}, STEP_CROSSINGS, edge_crossings, LEGIBLE_IS_LOWER_BOUND},
  [LEGIBLE_CROSSING_ANGLE] = {
    {"crossing_angle", "Crossing angle", "how near crossings are to the ideal angle",
     MEASURE, HIGHER, BY_DEFAULT}, STEP_CROSSINGS, crossing_angle, LEGIBLE_IS_ESTIMATE},
  [LEGIBLE_TOUCHING] = {
    {"touching", "Touching", "crossings at an end or along a line",
     COUNT, LOWER, BY_DEFAULT}, STEP_CROSSINGS, touching, LEGIBLE_IS_MISSING},
  [LEGIBLE_CROSSLESSNESS] = {
    {"crosslessness", "Crosslessness", "the share of possible crossings avoided",
     MEASURE, HIGHER, BY_DEFAULT}, STEP_CROSSINGS, crosslessness, LEGIBLE_IS_UPPER_BOUND},
  [LEGIBLE_ANGULAR_DEVIATION] = {
    {"angular_deviation", "Angular deviation", "how evenly edges spread around nodes",
     MEASURE, HIGHER, BY_DEFAULT}, STEP_FANS, angular_deviation},
  [LEGIBLE_STRESS] = {
    {"stress", "Stress", "how much drawn distances differ from hops",
     MEASURE, LOWER, ON_REQUEST, SAMPLED}, STEP_STRESS, stress},
  [LEGIBLE_KRUSKAL_STRESS] = {
    {"kruskal_stress", "Kruskal stress", "how much distances fail to rise with hops",
     MEASURE, LOWER, ON_REQUEST, SAMPLED}, STEP_STRESS, kruskal_stress},
  [LEGIBLE_NEIGHBORHOOD_PRESERVATION] = {
    {"neighborhood_preservation", "Neighbourhood preservation", "whether neighbours are drawn nearest",
     MEASURE, HIGHER, ON_REQUEST, SAMPLED}, STEP_NEIGHBOURHOODS, neighborhood_preservation},
  [LEGIBLE_GABRIEL_SHAPE] = {
    {"gabriel_shape", "Gabriel shape", "how well the edges match the Gabriel graph",
     MEASURE, HIGHER, ON_REQUEST}, STEP_GABRIEL, gabriel_shape},
  [LEGIBLE_NODE_EDGE_OCCLUSION] = {
    {"node_edge_occlusion", "Node-edge occlusion", "passes of an edge through another node",
     COUNT, LOWER, ON_REQUEST}, STEP_EDGES_THROUGH, node_edge_occlusion},
  [LEGIBLE_MAX_EDGE_CROSSINGS] = {
    {"max_edge_crossings", "Max edge crossings", "the most crossings on one edge",
     COUNT, LOWER, ON_REQUEST}, STEP_CROSSINGS, max_edge_crossings, LEGIBLE_IS_MISSING},
  [LEGIBLE_BENDING] = {
    {"bending", "Bending", "how much all edges turn, in right angles",
     MEASURE, LOWER, ON_REQUEST}, STEP_SLANTS, bending},
  [LEGIBLE_ASPECT_RATIO] = {
    {"aspect_ratio", "Aspect ratio", "the shorter side of the drawing over the longer",
     MEASURE, HIGHER, ON_REQUEST}, NO_STEP, aspect_ratio},
  [LEGIBLE_NODE_RESOLUTION] = {
    {"node_resolution", "Node resolution", "the least distance of two nodes over the greatest",
     MEASURE, HIGHER, ON_REQUEST}, STEP_RESOLUTION, node_resolution},
  [LEGIBLE_EDGE_ORTHOGONALITY] = {
    {"edge_orthogonality", "Edge orthogonality", "how near the edges are to the axes",
     MEASURE, HIGHER, ON_REQUEST}, STEP_SLANTS, edge_orthogonality},
  [LEGIBLE_LABEL_OCCLUSION] = {
    {"label_occlusion", "Label occlusion", "labels on other labels or on nodes",
     COUNT, LOWER, FOR_DIAGRAMS}, STEP_LABELS, label_occlusion},
  [LEGIBLE_LABEL_EDGE_OCCLUSION] = {
    {"label_edge_occlusion", "Label-edge occlusion", "passes of an edge through another's label",
     COUNT, LOWER, FOR_DIAGRAMS}, STEP_LABELS, label_edge_occlusion},
  [LEGIBLE_GROUP_OCCLUSION] = {
    {"group_occlusion", "Group occlusion", "strangers on a group, and members that stick out",
     COUNT, LOWER, FOR_DIAGRAMS}, STEP_GROUPS, group_occlusion},
  [LEGIBLE_GROUP_EDGE_OCCLUSION] = {
    {"group_edge_occlusion", "Group-edge occlusion", "passes through a group that holds neither end",
     COUNT, LOWER, FOR_DIAGRAMS}, STEP_GROUPS, group_edge_occlusion},
  [LEGIBLE_FLOW] = {
    {"flow", "Flow", "the share of edges that point the same way",
     MEASURE, HIGHER, FOR_DIAGRAMS}, NO_STEP, flow},
  [LEGIBLE_COMPACTNESS] = {
    {"compactness", "Compactness", "the share of the picture that nodes cover",
     MEASURE, HIGHER, FOR_DIAGRAMS}, NO_STEP, compactness},
  [LEGIBLE_DETOUR] = {
    {"detour", "Detour", "the share of the routes' length that is a detour",
     MEASURE, LOWER, FOR_DIAGRAMS}, NO_STEP, detour},
  [LEGIBLE_WEIGHTED_STRESS] = {
    {"weighted_stress", "Weighted stress", "how much drawn distances differ from those by the edges' lengths",
     MEASURE, LOWER, ON_REQUEST, SAMPLED, .needs_lengths = 1}, STEP_WEIGHTED_STRESS, weighted_stress},
};
/* clang-format on */

const legible_metric_info *legible_about_metric(legible_metric metric) {
  return (unsigned)metric < LEGIBLE_METRIC_COUNT ? &lg_metrics[metric].about : NULL;
}

const char *legible_metric_name(legible_metric metric) {
  return (unsigned)metric < LEGIBLE_METRIC_COUNT ? lg_metrics[metric].about.key : NULL;
}

const char *legible_accuracy_name(legible_accuracy accuracy) {
  static const char *const names[] = {[LEGIBLE_IS_EXACT] = "exact",
                                      [LEGIBLE_IS_LOWER_BOUND] = "lower bound",
                                      [LEGIBLE_IS_UPPER_BOUND] = "upper bound",
                                      [LEGIBLE_IS_ESTIMATE] = "estimate",
                                      [LEGIBLE_IS_MISSING] = "missing"};
  return (unsigned)accuracy <= LEGIBLE_IS_MISSING ? names[accuracy] : NULL;
}

bit_set lg_default_metrics(void) {
  bit_set found = 0;
  for (unsigned metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++)
    if (lg_metrics[metric].about.is_default) found |= only(metric);
  return found;
}

bit_set lg_sampled_metrics(void) {
  bit_set found = 0;
  for (unsigned metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++)
    if (lg_metrics[metric].about.can_be_sampled) found |= only(metric);
  return found;
}

bit_set lg_metrics_of_steps(bit_set metrics, bit_set steps) {
  for (unsigned metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++)
    if (!has(steps, lg_metrics[metric].step)) metrics &= ~only(metric);
  return metrics;
}

bit_set lg_metrics_of_method(legible_method method) {
  bit_set found = 0;
  for (unsigned metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++)
    if (method != LEGIBLE_METHOD_STRIPS || lg_metrics[metric].under_strips != LEGIBLE_IS_MISSING)
      found |= only(metric);
  return found;
}

bit_set lg_steps_for(bit_set metrics) {
  bit_set found = 0;
  for (unsigned metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++)
    if (has(metrics, metric)) found |= only(lg_metrics[metric].step);
  return found & ~only(NO_STEP);
}
