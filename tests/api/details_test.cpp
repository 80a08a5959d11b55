// The details that a score keeps, and when they are computed again.
#include "support/routed.hpp"
#include "support/scorer.hpp"

FOR_EACH_SHAPE(KeptDetails);

namespace {

void expect_kept_to_equal_computed(const drawing &d, const scorer &s) {
  const metrics plain = s.set(LEGIBLE_OPTION_METRICS, -1).set(LEGIBLE_OPTION_DETAILS, 0).score(d);
  std::vector<std::vector<uint64_t>> computed(LEGIBLE_DETAIL_COUNT);
  for (int detail = 0; detail < LEGIBLE_DETAIL_COUNT; detail++)
    computed[detail] = digits_of(s.details(d, legible_detail(detail)));
  EXPECT_EQ(s.set(LEGIBLE_OPTION_DETAILS, EVERY_DETAIL).score(d), plain);
  for (int detail = 0; detail < LEGIBLE_DETAIL_COUNT; detail++)
    EXPECT_EQ(digits_of(s.kept(legible_detail(detail))), computed[detail]) << "detail " << detail;
}

TEST_P(KeptDetails, EqualThoseComputedAlone) {
  const scorer s;
  expect_kept_to_equal_computed(make_drawing(GetParam(), 400, 700, 1), s);
  s.tune().sweep_slabs = 5;
  expect_kept_to_equal_computed(make_drawing(GetParam(), 400, 700, 2), s.set(LEGIBLE_OPTION_SAMPLE, 90));
}

TEST(Kept, DetailsOfRoutesEqualThoseComputedAlone) {
  for (const int side : {3, 30}) expect_kept_to_equal_computed(make_routed(20, 70, side, side), scorer());
}

// Computing always reports progress, so a callback that cancels shows whether a call computes.
class Keeping : public testing::Test {
 protected:
  Keeping() {
    s.set(LEGIBLE_OPTION_METRICS, 1 << LEGIBLE_STRESS).set(LEGIBLE_OPTION_DETAILS, EVERY_DETAIL).score(d);
  }

  bool computes(legible_detail detail) {
    legible_set_progress(
        s.get(), [](double, void *) { return 1; }, nullptr);
    std::vector<double> values(d.ends.size());
    const legible_status status = legible_details(s.get(), d.xy(), detail, values.data());
    legible_set_progress(s.get(), nullptr, nullptr);
    return status == LEGIBLE_CANCELLED;
  }

  drawing d = make_drawing(shape::random, 100, 300, 1);
  scorer s;
};

TEST_F(Keeping, ADetailIsComputedOnce) {
  EXPECT_FALSE(computes(LEGIBLE_PER_NODE_STRESS));
  EXPECT_FALSE(computes(LEGIBLE_PER_EDGE_CROSSINGS));
  EXPECT_TRUE(computes(LEGIBLE_PER_NODE_OCCLUSIONS));
  s.details(d, LEGIBLE_PER_NODE_OCCLUSIONS);
  EXPECT_FALSE(computes(LEGIBLE_PER_NODE_OCCLUSIONS));
  EXPECT_FALSE(computes(LEGIBLE_PER_NODE_STRESS));
}

TEST_F(Keeping, OtherPositionsForgetThem) {
  const drawing before = d;
  const std::vector<double> crossings = s.details(d, LEGIBLE_PER_EDGE_CROSSINGS);
  d.at.back().y += 7;
  EXPECT_TRUE(computes(LEGIBLE_PER_NODE_STRESS));
  s.details(d, LEGIBLE_PER_NODE_STRESS);
  EXPECT_NE(s.details(d, LEGIBLE_PER_EDGE_CROSSINGS), crossings);
  EXPECT_EQ(s.details(before, LEGIBLE_PER_EDGE_CROSSINGS), crossings);
}

TEST_F(Keeping, AnOptionForgetsThem) {
  s.set(LEGIBLE_OPTION_SAMPLE, 10);
  EXPECT_TRUE(computes(LEGIBLE_PER_NODE_STRESS));
}

TEST_F(Keeping, AnotherGraphForgetsThem) {
  ASSERT_EQ(legible_set_graph(s.get(), d.at.size(), 200, d.ends.data()), LEGIBLE_OK);
  EXPECT_TRUE(computes(LEGIBLE_PER_EDGE_CROSSINGS));
}

TEST_F(Keeping, TheStripsKeepNoCrossingsOfEdges) {
  const std::vector<double> exact = s.kept(LEGIBLE_PER_EDGE_CROSSINGS);
  s.set(LEGIBLE_OPTION_METRICS, 0).set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_STRIPS).score(d);
  EXPECT_EQ(s.details(d, LEGIBLE_PER_EDGE_CROSSINGS), exact);
}

}  // namespace
