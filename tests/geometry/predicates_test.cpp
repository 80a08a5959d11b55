// The exact predicates and their filters, against rational arithmetic.
#include "geometry/predicates.h"

#include <gtest/gtest.h>

#include "geometry/border.h"
#include "geometry/rough.h"
#include "support/reference.hpp"
#include "support/scorer.hpp"

FOR_EACH_SHAPE(Predicates);

TEST_P(Predicates, CrossSignEqualsRationals) {
  const std::vector<point> at = make_drawing(GetParam(), 20000, 0, 1).at;
  for (size_t i = 0; i + 3 < at.size(); i++) {
    const point a = at[i], b = at[i + 1], c = at[i + 2], d = at[i + 3];
    ASSERT_EQ(cross_sign(a, b, c, d), rational_cross_sign(a, b, c, d)) << i;
    ASSERT_EQ(side_of(a, b, c), rational_cross_sign(a, b, a, c)) << i;
    ASSERT_EQ(side_of(a, b, b), 0) << i;
  }
}

TEST_P(Predicates, FloatFilterIsNeverWrong) {
  const std::vector<point> at = make_drawing(GetParam(), 20000, 0, 2).at;
  box bounds = box_of(at[0]);
  for (const point a : at) bounds = box_around(bounds, box_of(a));
  const rough_frame frame = rough_frame_for(bounds, bounds);
  for (size_t i = 0; i + 2 < at.size(); i++) {
    const point a = at[i];
    const point b = at[i + 1];
    const point between = {a.x + 0.3 * (b.x - a.x), a.y + (0.3 + 1e-9 * double(i)) * (b.y - a.y)};
    for (const point c : {at[i + 2], between}) {
      const int side = rough_side(roughly(frame, a), roughly(frame, b), roughly(frame, c));
      ASSERT_TRUE(side == 0 || side == rational_cross_sign(a, b, a, c)) << i;
    }
  }
}

TEST_P(Predicates, ARoundedHeightIsTheExactFloor) {
  const std::vector<point> at = make_drawing(GetParam(), 3000, 0, 3).at;
  for (size_t i = 0; i + 2 < at.size(); i++) {
    const point p = at[i], q = at[i + 1];
    for (const double x : {p.x, q.x, at[i + 2].x}) {
      if (!(p.x < q.x && p.x <= x && x <= q.x)) continue;
      const auto side_at = [&](uint64_t level) {
        return rational_cross_sign(p, q, p, {x, flush_tiny(from_sort_key(level << HEIGHT_SHIFT))});
      };
      ASSERT_LE(side_at(rounded_height_at(p, q, x)), 0) << i;
      ASSERT_GT(side_at(rounded_height_at(p, q, x) + 1), 0) << i;
    }
  }
}

TEST(Orientation, IsRightUlpByUlpAroundALine) {
  const point b = {12, 12}, c = {24, 24};
  for (int i = 0; i < 64; i++)
    for (int j = 0; j < 64; j++)
      ASSERT_EQ(side_of({0.5 + i * 0x1p-53, 0.5 + j * 0x1p-53}, b, c), (j > i) - (j < i));
}

TEST(Orientation, SeesTheSmallestCoordinateBesideTheLargest) {
  EXPECT_EQ(side_of({-1e100, -1e100}, {1e100, 1e100}, {1e-100, nextafter(1e-100, 1)}), 1);
  EXPECT_EQ(side_of({-1e100, -1e100}, {1e100, 1e100}, {1e-100, 1e-100}), 0);
}

TEST(Orientation, FloatFilterDecidesClearCases) {
  EXPECT_EQ(rough_side({0, 0}, {0.5F, 0}, {0.25F, 1e-4F}), 1);
  EXPECT_EQ(rough_side({0, 0}, {0.5F, 0}, {0.25F, -1e-4F}), -1);
}
