// A context for tests, which throws where a call fails unexpectedly.
#pragma once

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <memory>
#include <stdexcept>

extern "C" {
#include "api/context.h"
#include "core/passing.h"
}
#include "support/drawing.hpp"

// A metric that was not computed is -1, so that two of these can be compared digit for digit.
using metrics = std::array<double, LEGIBLE_METRIC_COUNT>;

constexpr double EVERY_METRIC = (uint64_t{1} << LEGIBLE_METRIC_COUNT) - 1;

constexpr double EVERY_DETAIL = (1 << LEGIBLE_DETAIL_COUNT) - 1;

// To compare values of which some are NaN.
inline std::vector<uint64_t> digits_of(const std::vector<double> &values) {
  std::vector<uint64_t> digits(values.size());
  std::transform(values.begin(), values.end(), digits.begin(), bits_of);
  return digits;
}

// The first few, and no others.
inline metrics first_metrics(std::initializer_list<double> values) {
  metrics made;
  made.fill(-1);
  std::copy(values.begin(), values.end(), made.begin());
  return made;
}

class scorer {
 public:
  legible_context *get() const { return context_.get(); }
  tuning &tune() const { return context_->options.tuning; }

  const scorer &set(legible_option option, double value) const {
    require(legible_set(get(), option, value));
    return *this;
  }

  legible_status try_to_score(const drawing &d) const {
    std::vector<size_t> starts = {0};
    std::vector<point> points;
    for (const std::vector<point> &route : d.routes) {
      points.insert(points.end(), route.begin(), route.end());
      starts.push_back(points.size());
    }
    if (legible_set_routed_graph(get(), d.at.size(), d.edge_count(), d.ends.data(),
                                 points.empty() ? nullptr : starts.data(),
                                 reinterpret_cast<const double *>(points.data())) == LEGIBLE_OK) {
      if (!d.radii.empty()) legible_set_radii(get(), d.radii.data());
      if (!d.sizes.empty())
        legible_set_shapes(get(), &d.sizes[0].x, d.boxes.empty() ? nullptr : d.boxes.data());
    }
    return legible_score(get(), d.xy());
  }

  metrics score(const drawing &d) const {
    require(try_to_score(d));
    metrics found;
    for (size_t i = 0; i < found.size(); i++) {
      const double value = legible_value(get(), static_cast<legible_metric>(i));
      found[i] = std::isnan(value) ? -1 : value;
    }
    return found;
  }

  double score_one(const drawing &d, legible_metric metric) const {
    return set(LEGIBLE_OPTION_METRICS, 1 << metric).score(d)[metric];
  }

  // Of the drawing last scored. The job is valid until the next one.
  job plan(const drawing &d) const {
    scoring s;
    require(lg_begin_scoring(&s, &get()->space, &get()->drawing, &get()->options, d.xy(), nullptr));
    return s.job;
  }

  // Of the drawing last scored.
  std::vector<double> details(const drawing &d, legible_detail detail) const {
    const bool of_edges = legible_about_detail(detail)->is_per_edge;
    std::vector<double> values(
        static_cast<size_t>(legible_get(get(), of_edges ? LEGIBLE_FACT_EDGES : LEGIBLE_FACT_NODES)));
    require(legible_details(get(), d.xy(), detail, values.data()));
    return values;
  }

  // What the last score kept of a detail, without computing anything. Empty if it kept nothing.
  std::vector<double> kept(legible_detail detail) const {
    const double count = legible_get(
        get(), legible_about_detail(detail)->is_per_edge ? LEGIBLE_FACT_EDGES : LEGIBLE_FACT_NODES);
    const double *values = get()->details.of[detail].values;
    return {values, values + (has(get()->details.known, detail) ? static_cast<size_t>(count) : 0)};
  }

  std::string error() const { return legible_error(get()); }
  std::string note() const { return legible_note(get(), 0) ? legible_note(get(), 0) : ""; }

  std::string notes() const {
    std::string all;
    for (size_t i = 0; legible_note(get(), i); i++) all += std::string(legible_note(get(), i)) + "\n";
    return all;
  }

 private:
  void require(legible_status status) const {
    if (status != LEGIBLE_OK) throw std::runtime_error(error());
  }

  std::unique_ptr<legible_context, decltype(&legible_destroy)> context_{legible_create(), legible_destroy};
};

class each_shape : public testing::TestWithParam<shape> {};

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is the name of a type
#define FOR_EACH_SHAPE(suite) \
  using suite = each_shape;   \
  INSTANTIATE_TEST_SUITE_P(Shapes, suite, testing::ValuesIn(all_shapes()), testing::PrintToStringParamName())
// NOLINTEND(bugprone-macro-parentheses)
