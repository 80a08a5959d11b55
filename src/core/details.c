/* The table of details, and the formula that derives each from its words. */
#include "core/details.h"

static void counts(const job *j, const uint64_t *words, size_t count, double *values) {
  (void)j;
  for (size_t i = 0; i < count; i++) values[i] = (double)words[i];
}

static void measures(const job *j, const uint64_t *words, size_t count, double *values) {
  (void)j;
  memcpy(values, words, count * sizeof *values);
}

static void crossings(const job *j, const uint64_t *words, size_t count, double *values) {
  (void)words;
  for (size_t i = 0; i < count; i++) values[i] = (double)crossings_on(j, i);
}

static void smallest_angles(const job *j, const uint64_t *words, size_t count, double *values) {
  measures(j, words, count, values);
  for (uint32_t node = 0; node < count; node++)
    if (degree_of(j->graph, node) == 0) values[node] = NAN;
}

static void preservations(const job *j, const uint64_t *words, size_t count, double *values) {
  measures(j, words, count, values);
  for (uint32_t node = 0; node < count; node++)
    if (!is_source(j, node)) values[node] = NAN;
}

static ratio_sums sums_at(const hop_job *h, const uint64_t *words, uint32_t component_index, size_t number) {
  const int shift = h->shifts[component_index];
  return (ratio_sums){
      ldexp((double)words[WORDS_PER_NODE * number + RATIOS] / h->scales.ratios, shift),
      ldexp((double)words[WORDS_PER_NODE * number + SQUARED_RATIOS] / h->scales.squares, 2 * shift)};
}

/* A node's share of the stress, at the scale that is best for the whole. Their mean is the stress.
 * A sample draws only nodes that have edges, and leaves every other node without a value. */
static void stresses(const job *j, const uint64_t *words, size_t count, double *values) {
  const search_plan *plan = j->hops.plan;
  const component *components = plan->components;
  ratio_sums all = {0, 0};
  for (uint32_t i = 0; i < plan->component_count; i++)
    for (uint32_t number = components[i].first; number < components[i].first + components[i].size; number++) {
      const ratio_sums own = sums_at(&j->hops, words, i, number);
      all = (ratio_sums){all.ratios + own.ratios, all.squares + own.squares};
    }
  const double scale = all.squares > 0 ? all.ratios / all.squares : 0;
  for (size_t node = 0; node < count; node++) values[node] = j->sample.turn_of ? NAN : 0;
  for (uint32_t i = 0; i < plan->component_count; i++)
    for (uint32_t number = components[i].first; number < components[i].first + components[i].size; number++) {
      const ratio_sums own = sums_at(&j->hops, words, i, number);
      const double stress = components[i].size - 1 - scale * (2 * own.ratios - scale * own.squares);
      if (is_source(j, plan->node_at[number]))
        values[plan->node_at[number]] = greater(stress, 0) / (double)count;
    }
}

/* ---- The table ---- */

enum { MEASURE, COUNT };
enum { HIGHER, LOWER }; /* is better */
enum { PER_NODE, PER_EDGE };

/* clang-format off */
static const struct {
  legible_detail_info about;
  void (*derive)(const job *j, const uint64_t *words, size_t count, double *values);
} details[LEGIBLE_DETAIL_COUNT] = {
  [LEGIBLE_PER_NODE_OCCLUSIONS] = {
    {"occlusions", "Overlaps", "Most occluded nodes",
     LEGIBLE_NODE_OCCLUSION, PER_NODE, COUNT, LOWER, 0}, counts},
  [LEGIBLE_PER_NODE_SMALLEST_ANGLE] = {
    {"smallest_angle", "Degrees", "Narrowest angles",
     LEGIBLE_MINIMUM_ANGLE, PER_NODE, MEASURE, HIGHER, 360}, smallest_angles},
  [LEGIBLE_PER_EDGE_LENGTH] = {
    {"length", "Length", "Longest edges",
     LEGIBLE_EDGE_LENGTH_VARIATION, PER_EDGE, MEASURE, LOWER, 0}, measures},
  [LEGIBLE_PER_EDGE_CROSSINGS] = {
    {"crossings", "Crossings", "Most crossed edges",
     LEGIBLE_EDGE_CROSSINGS, PER_EDGE, COUNT, LOWER, 0}, crossings},
  [LEGIBLE_PER_NODE_STRESS] = {
    {"stress", "Stress", "Most stressed nodes",
     LEGIBLE_STRESS, PER_NODE, MEASURE, LOWER, 0}, stresses},
  [LEGIBLE_PER_NODE_NEIGHBORHOOD_PRESERVATION] = {
    {"neighborhood_preservation", "Preserved", "Least preserved neighbourhoods",
     LEGIBLE_NEIGHBORHOOD_PRESERVATION, PER_NODE, MEASURE, HIGHER, 1}, preservations},
  [LEGIBLE_PER_NODE_EDGES_THROUGH] = {
    {"edges_through", "Edges", "Nodes that most edges pass through",
     LEGIBLE_NODE_EDGE_OCCLUSION, PER_NODE, COUNT, LOWER, 0}, counts},
};
/* clang-format on */

const legible_detail_info *legible_about_detail(legible_detail detail) {
  return (unsigned)detail < LEGIBLE_DETAIL_COUNT ? &details[detail].about : NULL;
}

bit_set lg_details_for(bit_set metrics) {
  bit_set found = 0;
  for (unsigned detail = 0; detail < LEGIBLE_DETAIL_COUNT; detail++)
    if (has(metrics, details[detail].about.metric)) found |= only(detail);
  return found;
}

bit_set lg_details_of_steps(bit_set steps) {
  return lg_details_for(lg_metrics_of_steps(KNOWN_METRICS, steps));
}

size_t lg_value_count(const job *j, legible_detail detail) {
  return details[detail].about.is_per_edge ? drawn_graph(j)->edge_count : j->graph->node_count;
}

static size_t words_needed(const job *j, legible_detail detail) {
  return (detail == LEGIBLE_PER_NODE_STRESS ? WORDS_PER_NODE : 1) * lg_value_count(j, detail);
}

size_t lg_word_count(const job *j, legible_detail detail) {
  return j->words[detail] ? words_needed(j, detail) : 0;
}

legible_status lg_take_words(job *j, bit_set wanted, arena *memory) {
  for (legible_detail detail = 0; detail < LEGIBLE_DETAIL_COUNT; detail++) {
    j->words[detail] = NULL;
    if (has(wanted, detail)) TAKE_ZEROED(memory, j->words[detail], words_needed(j, detail));
  }
  return LEGIBLE_OK;
}

void lg_derive_detail(const job *j, legible_detail detail, double *values) {
  details[detail].derive(j, j->words[detail], lg_value_count(j, detail), values);
}
