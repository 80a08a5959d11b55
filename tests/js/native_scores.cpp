// Prints each kind of drawing with the native library's scores and details, as a line of JSON, for the
// JavaScript package to match.
#include <legible/legible.h>

#include <cmath>
#include <iostream>

#include "support/drawing.hpp"

namespace {

template <class Number>
void print_list(const char *key, const Number *values, size_t count) {
  std::cout << '"' << key << "\": [";
  for (size_t i = 0; i < count; i++) {
    if (i) std::cout << ',';
    if (std::isnan(values[i]))
      std::cout << "null";
    else
      std::cout << values[i];
  }
  std::cout << "], ";
}

bool print_scores(legible_context *context, const drawing &d) {
  print_list("xy", d.xy(), 2 * d.at.size());
  print_list("ends", d.ends.data(), d.ends.size());
  if (legible_set_graph(context, d.at.size(), d.edge_count(), d.ends.data()) != LEGIBLE_OK) return false;
  std::vector<double> lengths(d.edge_count() + 1);
  for (size_t i = 0; i < lengths.size(); i++) lengths[i] = static_cast<double>(i % 7) / 3;
  print_list("lengths", lengths.data(), d.edge_count());
  if (legible_set_lengths(context, lengths.data()) != LEGIBLE_OK) return false;
  if (legible_score(context, d.xy()) != LEGIBLE_OK) return false;
  std::vector<double> values(LEGIBLE_METRIC_COUNT);
  for (size_t metric = 0; metric < values.size(); metric++)
    values[metric] = legible_value(context, legible_metric(metric));
  print_list("scores", values.data(), values.size());
  values.resize(d.at.size());
  for (int detail = 0; detail < LEGIBLE_DETAIL_COUNT; detail++) {
    const legible_detail_info *about = legible_about_detail(legible_detail(detail));
    if (about->is_per_edge) continue;
    if (legible_details(context, d.xy(), legible_detail(detail), values.data()) != LEGIBLE_OK) return false;
    print_list(about->key, values.data(), values.size());
  }
  return true;
}

}  // namespace

int main() {
  legible_context *context = legible_create();
  bool is_sound = legible_set_metrics(context, LEGIBLE_ALL_METRICS) == LEGIBLE_OK &&
                  legible_set(context, LEGIBLE_OPTION_AS_DRAWN, 1) == LEGIBLE_OK;
  std::cout.precision(17);
  for (const shape kind : all_shapes())
    for (const auto &[nodes, edges] : {std::pair{3, 2}, {30, 90}, {400, 1500}, {1500, 5000}}) {
      std::cout << '{';
      is_sound = is_sound && print_scores(context, make_drawing(kind, nodes, edges, nodes));
      std::cout << "\"name\": \"" << kind << ' ' << nodes << "\"}\n";
    }
  legible_destroy(context);
  return !is_sound;
}
