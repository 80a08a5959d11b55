// What a tracker promises, apart from its values, which cpu/moves_test.cpp checks.
#include <gmock/gmock.h>

#include "support/allocations.hpp"
#include "support/routed.hpp"
#include "support/tracking.hpp"

namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const drawing &diagonals() {
  static const drawing d = {{{0, 0}, {4, 0}, {4, 4}, {0, 4}}, {0, 2, 1, 3, 0, 1}};
  return d;
}

TEST(Tracker, AWorkedCaseOutlivesItsContext) {
  auto s = std::make_unique<scorer>();
  s->set(LEGIBLE_OPTION_METRICS, 1 << LEGIBLE_EDGE_CROSSINGS | 1 << LEGIBLE_MAX_EDGE_CROSSINGS)
      .score(diagonals());
  const tracker t(*s, diagonals());
  EXPECT_EQ(legible_count(s->get(), LEGIBLE_EDGE_CROSSINGS), 1);
  s.reset();
  EXPECT_STREQ(legible_tracker_column(t.get(), 2)->key, "most_crossed_edges");
  EXPECT_THAT(t.scores(), ElementsAre(1, 1, 2));
  EXPECT_THAT(t.tried(2, {{1, 1}, {2, 2}}), ElementsAre(0, 0, 3, 1, 1, 2));
  ASSERT_EQ(legible_move(t.get(), 2, -30, -40), LEGIBLE_OK);
  EXPECT_THAT(t.scores(), ElementsAre(0, 0, 3));
  EXPECT_EQ(legible_tracker_positions(t.get())[5], -40);
  EXPECT_DOUBLE_EQ(legible_tracker_radius(t.get()), 0.2);
  double lengths[3];
  ASSERT_EQ(legible_tracker_details(t.get(), LEGIBLE_PER_EDGE_LENGTH, lengths), LEGIBLE_OK);
  EXPECT_EQ(lengths[0], 50);
}

TEST(Tracker, ARefusedMoveChangesNothing) {
  const scorer s;
  s.score(diagonals());
  const tracker t(s, diagonals());
  const std::vector<double> before = t.scores();
  EXPECT_EQ(legible_move(t.get(), 1, 2, NAN), LEGIBLE_BAD_INPUT);
  EXPECT_EQ(t.error(), "the position of node 1 is NaN");
  EXPECT_EQ(legible_move(t.get(), 1, 2e100, 0), LEGIBLE_BAD_INPUT);
  EXPECT_EQ(legible_move(t.get(), 4, 0, 0), LEGIBLE_BAD_ARGUMENT);
  EXPECT_EQ(t.error(), "there is no node 4: the graph has 4 nodes");
  EXPECT_EQ(legible_try_moves(t.get(), 0, 1, nullptr, nullptr), LEGIBLE_BAD_ARGUMENT);
  EXPECT_EQ(t.scores(), before);
  EXPECT_EQ(t.tried(0, {diagonals().at[0]}), before);
  EXPECT_EQ(t.error(), "");
}

TEST(Tracker, RefusesByNameWhatItDoesNotServe) {
  const auto refusal = [](const drawing &d, legible_option option, double value) {
    const scorer s;
    s.set(option, value).score(d);
    const tracker t(s, d);
    EXPECT_EQ(t.status, LEGIBLE_BAD_ARGUMENT);
    EXPECT_EQ(t.get(), nullptr);
    return s.error();
  };
  for (unsigned metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++)
    if (!has(TRACKED_METRICS, metric)) {
      EXPECT_THAT(refusal(diagonals(), LEGIBLE_OPTION_METRICS, 1 << metric),
                  HasSubstr(legible_metric_name(legible_metric(metric))));
    }
  drawing boxes = diagonals();
  boxes.sizes.assign(4, {1, 1});
  EXPECT_THAT(refusal(boxes, LEGIBLE_OPTION_THREADS, 1), HasSubstr("shapes"));
  EXPECT_THAT(refusal(make_routed(9, 12, 3, 1), LEGIBLE_OPTION_THREADS, 1), HasSubstr("routes"));
  EXPECT_THAT(refusal(diagonals(), LEGIBLE_OPTION_MARGIN, 1), HasSubstr("MARGIN"));
  EXPECT_THAT(refusal(diagonals(), LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_STRIPS), HasSubstr("STRIPS"));
  EXPECT_EQ(tracker(scorer(), diagonals()).status, LEGIBLE_BAD_ARGUMENT);
}

TEST(Tracker, AnyAllocationMayFail) {
  const drawing d = make_drawing(shape::random, 400, 900, 1);
  const scorer s;
  s.set(LEGIBLE_OPTION_METRICS, TRACKED_METRICS).score(d);
  const std::vector<double> wanted = tracker(s, d).tried(7, {{0, 0}});
  for (long skipped = 0;; skipped++) {
    const long failing = failing_allocation = allocation_count + skipped;
    const tracker t(s, d);
    const legible_status status = t.get() ? legible_move(t.get(), 7, 0, 0) : t.status;
    failing_allocation = -1;
    ASSERT_THAT(status, testing::AnyOf(LEGIBLE_OK, LEGIBLE_NO_MEMORY));
    if (t.get()) {
      ASSERT_EQ(t.tried(7, {{0, 0}}), wanted);
      ASSERT_EQ(t.scores() == wanted, status == LEGIBLE_OK);
    }
    if (allocation_count <= failing) break;
  }
}

}  // namespace
