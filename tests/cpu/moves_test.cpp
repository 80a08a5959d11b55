// Seeded walks of moves, against a fresh score at every step.
#include <random>

#include "support/tracking.hpp"

namespace {

class walk {
 public:
  walk(drawing start, uint64_t chosen, int variant = 0, double radius = 0)
      : d_(std::move(start)), first_(d_.at), chosen_(chosen) {
    fresh_.set(LEGIBLE_OPTION_METRICS, double(chosen))
        .set(LEGIBLE_OPTION_IDEAL_ANGLE, 63)
        .set(LEGIBLE_OPTION_RADIUS, radius);
    fresh_.set(LEGIBLE_OPTION_THREADS, 1).score(d_);
    fresh_.tune().vector_variant = variant;
    tracker_ = std::make_unique<tracker>(fresh_, d_);
    if (d_.radii.empty())
      fresh_.get()->options.of[LEGIBLE_OPTION_RADIUS] = legible_tracker_radius(tracker_->get());
    fresh_.tune().vector_variant = 0;
    fresh_.set(LEGIBLE_OPTION_DETAILS, 1 << LEGIBLE_PER_EDGE_CROSSINGS);
  }

  // Tries two places at each step, and mostly moves to the second.
  void take(int steps, size_t movable = SIZE_MAX) {
    ASSERT_EQ(tracker_->status, LEGIBLE_OK);
    ASSERT_NO_FATAL_FAILURE(compare(tracker_->scores()));
    for (size_t node = 0; steps--; node = below(4) ? below(std::min(d_.at.size(), movable)) : node) {
      SCOPED_TRACE(steps);
      const point from = d_.at[node], other = place_for(node), to = place_for(node);
      const std::vector<double> before = tracker_->scores(), rows = tracker_->tried(node, {other, to});
      const std::vector<double> second(rows.begin() + long(tracker_->columns), rows.end());
      ASSERT_EQ(tracker_->scores(), before);
      d_.at[node] = to;
      ASSERT_NO_FATAL_FAILURE(compare(second));
      if (below(5) == 0) {
        d_.at[node] = from;
        continue;
      }
      ASSERT_EQ(legible_move(tracker_->get(), node, to.x, to.y), LEGIBLE_OK);
      ASSERT_EQ(tracker_->scores(), second);
      std::vector<double> on_edges(on_edges_.size());
      ASSERT_EQ(legible_tracker_details(tracker_->get(), LEGIBLE_PER_EDGE_CROSSINGS, on_edges.data()),
                LEGIBLE_OK);
      ASSERT_EQ(on_edges, on_edges_);
    }
  }

 private:
  size_t below(size_t count) { return random_() % count; }

  // Most are places of the first drawing, which keeps the walk as degenerate as that is.
  point place_for(size_t node) {
    const point a = d_.at[below(d_.at.size())], own = d_.at[node];
    const size_t e = d_.ends.empty() ? 0 : 2 * below(d_.edge_count());
    const point u = d_.ends.empty() ? a : d_.at[d_.ends[e]], v = d_.ends.empty() ? a : d_.at[d_.ends[e + 1]];
    const double far = std::pow(10.0, double(below(101)));
    const double radius = fresh_.get()->options.of[LEGIBLE_OPTION_RADIUS];
    if (below(150) == 0) return {below(2) ? -std::min(far, 1e100) : own.x, far / 3};
    const point special[] = {a,
                             {(u.x + v.x) / 2, (u.y + v.y) / 2},
                             {std::min(a.x + double(1 + below(2)) * radius, 1e100), a.y},
                             {std::nextafter(own.x, 0), std::nextafter(own.y, 0)},
                             {own.x * 0.99 + a.x * 0.01, own.y * 0.97 + u.y * 0.02}};
    return below(2) ? first_[below(first_.size())] : special[below(std::size(special))];
  }

  void compare(const std::vector<double> &row) {
    ASSERT_EQ(legible_score(fresh_.get(), d_.xy()), LEGIBLE_OK);
    on_edges_ = fresh_.kept(LEGIBLE_PER_EDGE_CROSSINGS);
    size_t column = 0;
    for (unsigned i = 0; i < LEGIBLE_METRIC_COUNT; i++) {
      const auto metric = legible_metric(i);
      if (!has(chosen_, i)) continue;
      ASSERT_NEAR(row.at(column++), legible_value(fresh_.get(), metric),
                  metric == LEGIBLE_EDGE_LENGTH_VARIATION ? 1e-12 : 0)
          << legible_metric_name(metric);
    }
    if (has(chosen_, LEGIBLE_MAX_EDGE_CROSSINGS)) {
      ASSERT_EQ(row.at(column++), std::count(on_edges_.begin(), on_edges_.end(),
                                             legible_value(fresh_.get(), LEGIBLE_MAX_EDGE_CROSSINGS)));
    }
    ASSERT_EQ(column, row.size());
  }

  drawing d_;
  std::vector<point> first_;
  uint64_t chosen_;
  scorer fresh_;
  std::unique_ptr<tracker> tracker_;
  std::vector<double> on_edges_;
  std::mt19937_64 random_{1};
};

FOR_EACH_SHAPE(Walks);

TEST_P(Walks, EqualAFreshScoreAtEveryStep) {
  walk(make_drawing(GetParam(), 70, 160, 1), TRACKED_METRICS).take(2000);
}

TEST_P(Walks, OfNodesWithTheirOwnRadii) {
  drawing d = make_drawing(GetParam(), 60, 90, 2);
  for (size_t i = 0; i < d.at.size(); i++)
    d.radii.push_back(i % 4 ? distance(d.at[i], d.at[0]) / double(i % 4 * 4) : 0);
  walk(d, TRACKED_METRICS).take(300);
}

TEST(Walk, WithEachInstructionSetAndDeepTrees) {
  for (int variant = 1; lg_cpu_variant_name(variant - 1); variant++)
    for (const shape kind : {shape::integer_grid, shape::short_on_a_grid})
      walk(make_drawing(kind, 600, 1500, 3), TRACKED_METRICS, variant, 1).take(60);
}

TEST(Walk, OfNodesWithMoreEdgesThanOneStar) {
  for (int variant = 1; lg_cpu_variant_name(variant - 1); variant++)
    walk(make_drawing(shape::integer_grid, 100, 5500, 6), TRACKED_METRICS, variant).take(25);
}

TEST(Walk, OfHubsWithMoreStarsThanAreKept) {
  drawing d = make_drawing(shape::integer_grid, 1300, 2000, 8);
  for (uint32_t node = 2; node < 1300; node++)
    d.ends.insert(d.ends.end(), {node < 1060 ? 1U : 2U, node, 0, node});
  walk(d, TRACKED_METRICS).take(12, 3);
}

TEST(Walk, BesideOneVeryFarNode) {
  for (const double far : {1e15, 1e17, 1e19, 1e60})
    for (const point direction : {point{1, -1}, point{-1, 0.3}, point{0, 1}}) {
      drawing d = make_drawing(shape::integer_grid, 64, 80, 7);
      d.at[31] = {far * direction.x, far * direction.y};
      walk(d, TRACKED_METRICS, 0, 0.4).take(100);
    }
}

TEST(Walk, WithEachMetricAlone) {
  for (unsigned metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++)
    if (has(TRACKED_METRICS, metric))
      walk(make_drawing(shape::integer_grid, 90, 300, 4), only(metric)).take(60);
}

TEST(Walk, OfTinyGraphs) {
  for (size_t nodes = 1; nodes < 6; nodes++)
    for (const size_t edges : {0U, 1U, 6U})
      walk(make_drawing(shape::tiny_grid, nodes, edges, 5), TRACKED_METRICS).take(300);
}

}  // namespace
