// Cases worked out on paper, through each way of counting exactly.
#include <fstream>

#include "geometry/angle.h"
#include "support/scorer.hpp"
#include "sweep_probe.h"

namespace {

class Worked : public testing::TestWithParam<const char *> {
 protected:
  Worked() {
    const std::string way = GetParam();
    s.set(LEGIBLE_OPTION_METHOD, way == "pairs" ? LEGIBLE_METHOD_PAIRS : LEGIBLE_METHOD_EXACT);
    s.tune().sweep_slabs = way == "sweep" ? 2 : 0;
    s.tune().always_nearby = way == "grid";
  }

  void expect_crossings(const drawing &d, double all, double touching, double angle_score) const {
    const metrics m = s.score(d);
    EXPECT_EQ(m[LEGIBLE_EDGE_CROSSINGS], all);
    EXPECT_EQ(m[LEGIBLE_TOUCHING], touching);
    EXPECT_NEAR(m[LEGIBLE_CROSSING_ANGLE], angle_score, 1e-15);
  }

  scorer s;
};

INSTANTIATE_TEST_SUITE_P(Ways, Worked, testing::Values("pairs", "sweep", "grid"),
                         [](const auto &way) { return std::string(way.param); });

TEST_P(Worked, SquareWithDiagonals) {
  const metrics m = s.score({{{0, 0}, {1, 0}, {1, 1}, {0, 1}}, {0, 1, 1, 2, 2, 3, 3, 0, 0, 2, 1, 3}});
  const double mean = (4 + 2 * M_SQRT2) / 6, sigma = sqrt(8.0 / 6 - mean * mean);
  EXPECT_EQ(m[LEGIBLE_NODE_OCCLUSION], 0);
  EXPECT_EQ(m[LEGIBLE_EDGE_CROSSINGS], 1);
  EXPECT_DOUBLE_EQ(m[LEGIBLE_CROSSING_ANGLE], 1 - 20.0 / 70);
  EXPECT_DOUBLE_EQ(m[LEGIBLE_CROSSLESSNESS], 1 - 1.0 / 3);
  EXPECT_DOUBLE_EQ(m[LEGIBLE_MINIMUM_ANGLE], 45.0 / 120);
  EXPECT_DOUBLE_EQ(m[LEGIBLE_ANGULAR_DEVIATION], 1 - (75.0 + 75 + 150) / 120 / 4);
  EXPECT_NEAR(m[LEGIBLE_EDGE_LENGTH_VARIATION], sigma / mean / sqrt(5), 1e-14);
  EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_RADIUS), 0.05);
}

TEST(WorkedSweep, TheManualsExampleIsWhatTheCodeDoes) {
  const drawing d = {{{0, 4}, {1, 2}, {2, 1}, {4, 0}, {6, 3}, {6, 5}, {7, 2}}, {0, 3, 1, 6, 2, 5, 4, 5}};
  const scorer s;
  s.tune().sweep_slabs = 1;
  EXPECT_EQ(s.score(d)[LEGIBLE_EDGE_CROSSINGS], 3);
  EXPECT_DOUBLE_EQ(s.score(d)[LEGIBLE_CROSSING_ANGLE], 2.0 / 3);

  int standings[4][7];
  totals swept = {};
  const job j = s.plan(d);
  ASSERT_EQ(probe_sweep(&j, standings[0], &swept), LEGIBLE_OK);
  EXPECT_EQ(int64_t(swept.of[TOTAL_CROSSINGS]), 7);
  EXPECT_EQ(int64_t(swept.of[TOTAL_DEVIATIONS]), 165 * DEGREE);
  std::string table, page;
  for (int rank = 0; rank < 4; rank++) {
    table += std::string("| ") + "abcd"[rank] + " |";
    for (const int standing : standings[rank]) table += " " + std::to_string(standing) + " |";
    table += "\n";
  }
  std::getline(std::ifstream(SOURCE_FOLDER "/docs/sweep.md"), page, '\0');
  EXPECT_NE(page.find(table), std::string::npos) << table;
}

TEST_P(Worked, NothingToScoreIsPerfect) {
  EXPECT_EQ(s.score({}), first_metrics({0, 1, 0, 0, 1, 0, 1, 1}));
  EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_RADIUS), 1);
  EXPECT_EQ(s.score({{{0, 0}, {3, 1}}, {0, 1}}), first_metrics({0, 1, 0, 0, 1, 0, 1, 1}));
}

TEST_P(Worked, EndOnAnEdgeTouches) {
  expect_crossings({{{0, 0}, {2, 0}, {1, 0}, {2, 1}}, {0, 1, 2, 3}}, 1, 1, 1 - 25.0 / 70);
}

TEST_P(Worked, CollinearEdgesMeetOnlyIfTheyOverlap) {
  expect_crossings({{{0, 0}, {4, 2}, {2, 1}, {6, 3}}, {0, 1, 2, 3}}, 1, 1, 0);
  expect_crossings({{{0, 0}, {2, 1}, {4, 2}, {6, 3}}, {0, 1, 2, 3}}, 0, 0, 1);
  expect_crossings({{{0, 0}, {0, 1}, {0, 1}, {0, 3}}, {0, 1, 2, 3}}, 1, 1, 0);
}

TEST_P(Worked, EdgesThatShareANodeNeverCross) {
  expect_crossings({{{0, 0}, {1, 0}, {2, 0}}, {0, 1, 0, 2, 1, 2}}, 0, 0, 1);
}

TEST_P(Worked, ZeroLengthEdgeIsAPoint) {
  expect_crossings({{{0, 0}, {2, 2}, {1, 1}, {1, 1}}, {0, 1, 2, 3}}, 1, 1, 0);
  EXPECT_EQ(s.score({{{0, 0}, {0, 0}, {1, 0}}, {0, 1, 0, 2}})[LEGIBLE_MINIMUM_ANGLE], 1 - 1.0 / 3);
}

TEST_P(Worked, CrossingOnAnotherNodeIsStillProper) {
  expect_crossings({{{-1, 0}, {1, 0}, {0, -1}, {0, 1}, {0, 0}}, {0, 1, 2, 3}}, 1, 0, 1 - 20.0 / 70);
}

TEST_P(Worked, ConvexCompleteGraphCrossesOnceForEachFourNodes) {
  drawing d;
  for (uint32_t i = 0; i < 30; i++) {
    d.at.push_back({double(i), double(i * i)});
    for (uint32_t j = 0; j < i; j++) d.ends.insert(d.ends.end(), {j, i});
  }
  EXPECT_EQ(s.score(d)[LEGIBLE_EDGE_CROSSINGS], 30 * 29 * 28 * 27 / 24);
}

TEST_P(Worked, CirclesThatOnlyTouchDoNotOverlap) {
  s.set(LEGIBLE_OPTION_RADIUS, 2.5);
  EXPECT_EQ(s.score({{{0, 0}, {3, 4}}, {}})[LEGIBLE_NODE_OCCLUSION], 0);
  EXPECT_EQ(s.score({{{0, 0}, {3, nextafter(4, 0) - 1e-15}}, {}})[LEGIBLE_NODE_OCCLUSION], 1);
  EXPECT_EQ(s.score({{{0, 0}, {3, 4}, {-3, 4}}, {}, {1, 4, 4.5}})[LEGIBLE_NODE_OCCLUSION], 2);
}

TEST_P(Worked, NearlyEqualLengthsDoNotCancel) {
  EXPECT_EQ(s.score({{{0, 0}, {0.1, 0}, {0, 0.1}}, {0, 1, 0, 2}})[LEGIBLE_EDGE_LENGTH_VARIATION], 0);
  const double tiny = 0x1p-45;
  EXPECT_DOUBLE_EQ(s.score({{{0, 0}, {1 - tiny, 0}, {0, 1 + tiny}, {1e90, 0}},
                            {0, 1, 0, 2}})[LEGIBLE_EDGE_LENGTH_VARIATION],
                   tiny);
}

TEST_P(Worked, LoopsAndRepeatsAreDroppedAndCounted) {
  s.score({{{0, 0}, {1, 0}, {0, 1}}, {0, 1, 1, 0, 0, 1, 2, 2, 1, 2}});
  EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_EDGES), 2);
  EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_SELF_LOOPS), 1);
  EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_DUPLICATE_EDGES), 2);
}

}  // namespace
