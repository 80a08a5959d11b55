// Integer slopes and directions against the maths library, and the limbs that carry wide totals.
#include "geometry/angle.h"

#include <gtest/gtest.h>

#include "base/random.h"
#include "core/totals.h"
#include "support/reference.hpp"

TEST(Angles, MatchTheMathsLibrary) {
  uint64_t seed = 1;
  for (int i = 0; i < 100000; i++) {
    const double dx = next_fraction(&seed) - 0.5, dy = next_fraction(&seed) - 0.5;
    const double turns = atan2(dy, dx) / (2 * M_PI);
    ASSERT_NEAR(double(direction_of(dx, dy)) / FULL_TURN, turns < 0 ? turns + 1 : turns, 1e-15);
    ASSERT_NEAR(double(slope_of({0, 0}, {fabs(dx), dy})) / DEGREE * M_PI / 180, atan2(dy, fabs(dx)), 1.3e-9);
  }
}

TEST(Angles, AxesAndDiagonalsAreExact) {
  EXPECT_EQ(slope_of({0, 0}, {3, 0}), 0);
  EXPECT_EQ(slope_of({0, 0}, {3, 3}), 45 * DEGREE);
  EXPECT_EQ(slope_of({0, 0}, {3, -3}), -45 * DEGREE);
  EXPECT_EQ(slope_of({0, 0}, {0, 3}), QUARTER_TURN);
  EXPECT_EQ(slope_of({1, 1}, {1, 1}), NO_SLOPE);
  EXPECT_EQ(direction_of(-1, -1), FULL_TURN / 8 * 5);
  EXPECT_EQ(direction_of(1, -1e-90), 0U);
}

TEST(Angles, SlopeIsMonotoneWhereRoundingIsClosest) {
  uint64_t seed = 2;
  int steps_seen = 0;
  for (int i = 0; i < 50000; i++) {
    const double halfway = floor((2 * next_fraction(&seed) - 1) * SLOPE_GRID) + 0.5;
    const auto near_border = [&] {
      const double scale = 1 + next_fraction(&seed);
      return point{(SLOPE_GRID - halfway) * scale, (i % 2 ? 1 : -1) * (SLOPE_GRID + halfway) * scale};
    };
    const point origin = {0, 0}, a = near_border(), b = near_border();
    const int order = sign_of(slope_of(origin, b) - double(slope_of(origin, a)));
    ASSERT_TRUE(order == 0 || order == rational_cross_sign(origin, a, origin, b)) << i;
    steps_seen += order != 0;
  }
  EXPECT_GT(steps_seen, 1000);
}

TEST(Limbs, CarryWideAndNegativeTotalsThroughASum) {
  totals a = {}, b = {}, sum = {};
  a.of[TOTAL_DEVIATIONS] = (wide{1} << 100) - 1;
  b.of[TOTAL_DEVIATIONS] = -(wide{1} << 70);
  a.of[TOTAL_CROSSINGS] = -5;
  b.of[TOTAL_CROSSINGS] = 3;
  uint64_t first[LIMB_COUNT], second[LIMB_COUNT];
  to_limbs(a.of, TOTAL_COUNT, first);
  to_limbs(b.of, TOTAL_COUNT, second);
  for (int i = 0; i < LIMB_COUNT; i++) first[i] = 1000 * (first[i] + second[i]);
  from_limbs(sum.of, TOTAL_COUNT, first);
  EXPECT_TRUE(sum.of[TOTAL_DEVIATIONS] == 1000 * ((wide{1} << 100) - (wide{1} << 70) - 1));
  EXPECT_TRUE(sum.of[TOTAL_CROSSINGS] == -2000);
}
