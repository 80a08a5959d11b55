// Inputs for legible_score_many() and legible_score_graphs(), and their results.
#pragma once

#include "support/scorer.hpp"

inline std::vector<point> layouts_of(const drawing &d) {
  std::vector<point> all;
  for (const shape kind : all_shapes())
    for (const point at : make_drawing(kind, d.at.size(), 0, 1).at) all.push_back(at);
  return all;
}

// As bits, so that NaN equals NaN.
inline std::vector<uint64_t> last_score(const scorer &s) {
  std::vector<uint64_t> found;
  for (int i = 0; i < LEGIBLE_METRIC_COUNT; i++) {
    const auto metric = legible_metric(i);
    found.insert(found.end(),
                 {bits_of(legible_value(s.get(), metric)), uint64_t(legible_count(s.get(), metric)),
                  bits_of(legible_standard_error(s.get(), metric))});
  }
  for (int fact = 0; fact < LEGIBLE_FACT_COUNT; fact++)
    found.push_back(bits_of(legible_get(s.get(), legible_fact(fact))));
  return found;
}

// Graphs joined into one, with their edges mixed.
struct joined_graphs {
  explicit joined_graphs(const std::vector<drawing> &all) {
    size_t most = 0;
    for (const drawing &d : all) {
      at.insert(at.end(), d.at.begin(), d.at.end());
      starts.push_back(at.size());
      most = std::max(most, d.edge_count());
    }
    for (size_t e = 0; e < most; e++)
      for (size_t i = 0; i < all.size(); i++)
        for (size_t end = 0; end < 2 && e < all[i].edge_count(); end++)
          ends.push_back(uint32_t(starts[i]) + all[i].ends[2 * e + end]);
  }

  legible_status score(const scorer &s) const {
    return legible_score_graphs(s.get(), starts.size() - 1, starts.data(), &at[0].x, ends.size() / 2,
                                ends.data());
  }

  std::vector<size_t> starts = {0};
  std::vector<point> at;
  std::vector<uint32_t> ends;
};

// Empty graphs, and every kind of drawing at several sizes.
inline std::vector<drawing> graphs_of_every_shape() {
  std::vector<drawing> all = {{}, {{{1, 1}}, {}}};
  for (const shape kind : all_shapes())
    for (const size_t nodes : {2, 33, 130})
      all.push_back(make_drawing(kind, nodes, nodes + all.size(), all.size()));
  return all;
}

// The values, counts and errors of each layout of the last batch, without the facts that say who scored it.
inline std::vector<std::vector<uint64_t>> batch_scores(const scorer &s) {
  std::vector<std::vector<uint64_t>> all;
  while (legible_select(s.get(), all.size()) == LEGIBLE_OK) {
    all.push_back(last_score(s));
    for (const int fact :
         {LEGIBLE_FACT_BACKEND, LEGIBLE_FACT_RANKS, LEGIBLE_FACT_REDUCE, LEGIBLE_FACT_CPU_METRICS})
      all.back()[3 * LEGIBLE_METRIC_COUNT + fact] = 0;
  }
  return all;
}

inline size_t layouts_with(const scorer &s, legible_fact fact, double value) {
  size_t count = 0;
  for (size_t i = 0; legible_select(s.get(), i) == LEGIBLE_OK; i++)
    count += legible_get(s.get(), fact) == value;
  return count;
}

constexpr double EIGHT_AND_STRESSES = 255 | 1 << LEGIBLE_STRESS | 1 << LEGIBLE_KRUSKAL_STRESS;
