// A tracker for tests.
#pragma once

#include "support/scorer.hpp"

constexpr uint64_t TRACKED_METRICS =
    0xFF | 1 << LEGIBLE_NODE_EDGE_OCCLUSION | 1 << LEGIBLE_MAX_EDGE_CROSSINGS;

class tracker {
 public:
  // Of the drawing that `s` last scored.
  tracker(const scorer &s, const drawing &d) {
    legible_tracker *made;
    status = legible_track(s.get(), d.xy(), &made);
    tracker_.reset(made);
    while (legible_tracker_column(made, columns)) columns++;
  }

  legible_tracker *get() const { return tracker_.get(); }
  std::string error() const { return legible_tracker_error(get()); }
  std::vector<double> scores() const {
    return {legible_tracker_scores(get()), legible_tracker_scores(get()) + columns};
  }

  std::vector<double> tried(size_t node, const std::vector<point> &places) const {
    std::vector<double> rows(places.size() * columns);
    EXPECT_EQ(legible_try_moves(get(), node, places.size(), &places[0].x, rows.data()), LEGIBLE_OK)
        << error();
    return rows;
  }

  legible_status status;
  size_t columns = 0;

 private:
  std::unique_ptr<legible_tracker, decltype(&legible_tracker_destroy)> tracker_{nullptr,
                                                                                legible_tracker_destroy};
};
