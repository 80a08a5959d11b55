// The `strips` method against its definition, and the crossings that it is known to lose.
#include <gmock/gmock.h>

#include "support/reference.hpp"
#include "support/scorer.hpp"

namespace {

class Strips : public testing::Test {
 protected:
  Strips() { s.set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_STRIPS); }
  scorer s;
};

TEST_F(Strips, FollowsItsDefinitionAtAnyIdealAngle) {
  for (const shape kind : {shape::random, shape::integer_grid, shape::tiny_grid, shape::sloping_line,
                           shape::frame, shape::two_columns, shape::short_on_a_grid, shape::star})
    for (const auto &[width, ideal] : {std::pair{1.0, 70.0}, {0.75, 90.0}, {2.5, 20.0}}) {
      SCOPED_TRACE(testing::Message() << kind << ", width " << width);
      const drawing d = make_drawing(kind, 50, 120, 1);
      const metrics found =
          s.set(LEGIBLE_OPTION_STRIP_WIDTH, width).set(LEGIBLE_OPTION_IDEAL_ANGLE, ideal).score(d);
      const auto [count, angle] = strips_by_definition(d, width, ideal);
      EXPECT_EQ(found[LEGIBLE_EDGE_CROSSINGS], count);
      EXPECT_NEAR(found[LEGIBLE_CROSSING_ANGLE], angle, 1e-8);
    }
}

TEST_F(Strips, LosesACrossingOnABorderOrWhereAnEdgeEnds) {
  const drawing cross = {{{0, 0}, {4, 4}, {0, 4}, {4, 0}}, {0, 1, 2, 3}};
  EXPECT_EQ(s.set(LEGIBLE_OPTION_STRIP_WIDTH, 3).score(cross)[LEGIBLE_EDGE_CROSSINGS], 1);
  EXPECT_EQ(s.set(LEGIBLE_OPTION_STRIP_WIDTH, 2).score(cross)[LEGIBLE_EDGE_CROSSINGS], 0);
  EXPECT_EQ(s.set(LEGIBLE_OPTION_STRIP_WIDTH, 5).score(cross)[LEGIBLE_EDGE_CROSSINGS], 0);
}

TEST_F(Strips, HorizontalSwapsTheAxesAndBothKeepsTheLarger) {
  drawing d = make_drawing(shape::random, 80, 200, 2);
  for (point &at : d.at) at.y *= 3;
  s.set(LEGIBLE_OPTION_STRIP_WIDTH, 1);
  const metrics vertical = s.score(d);
  const metrics horizontal = s.set(LEGIBLE_OPTION_ORIENTATION, LEGIBLE_STRIPS_HORIZONTAL).score(d);
  ASSERT_GT(horizontal[LEGIBLE_EDGE_CROSSINGS], vertical[LEGIBLE_EDGE_CROSSINGS]);
  EXPECT_EQ(s.set(LEGIBLE_OPTION_ORIENTATION, LEGIBLE_STRIPS_BOTH).score(d), horizontal);
  EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_ORIENTATION), LEGIBLE_STRIPS_HORIZONTAL);
  for (point &at : d.at) at = transposed(at);
  EXPECT_EQ(s.score(d)[LEGIBLE_CROSSING_ANGLE], horizontal[LEGIBLE_CROSSING_ANGLE]);
  EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_ORIENTATION), LEGIBLE_STRIPS_VERTICAL);
}

TEST_F(Strips, WarnsOfShortEdgesAndRefusesAnAbsurdWidth) {
  const drawing d = make_drawing(shape::short_edges, 400, 600, 3);
  s.score(d);
  EXPECT_EQ(s.note(), "");
  s.set(LEGIBLE_OPTION_STRIP_WIDTH, 2).score(d);
  EXPECT_THAT(s.note(), testing::HasSubstr("too short"));
  EXPECT_EQ(s.set(LEGIBLE_OPTION_STRIP_WIDTH, 1e-9).try_to_score(d), LEGIBLE_BAD_INPUT);
  EXPECT_THAT(s.error(), testing::HasSubstr("strips"));
}

}  // namespace
