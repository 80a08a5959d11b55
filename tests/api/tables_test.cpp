// The tables of metrics and details, and the options that the library settles.
#include <gmock/gmock.h>

#include <set>

#include "support/scorer.hpp"

using testing::HasSubstr;

namespace {

TEST(MetricTables, EachMetricIsWhatItsRowSays) {
  const scorer s;
  s.set(LEGIBLE_OPTION_METRICS, EVERY_METRIC).score(make_drawing(shape::integer_grid, 50, 200, 1));
  const scorer drawn;
  drawn.set(LEGIBLE_OPTION_AS_DRAWN, 1);
  std::set<std::string> keys;
  for (int i = 0; i < LEGIBLE_METRIC_COUNT; i++) {
    const auto metric = static_cast<legible_metric>(i);
    const legible_metric_info *about = legible_about_metric(metric);
    ASSERT_TRUE(about->key && about->title && about->meaning) << i;
    EXPECT_TRUE(keys.insert(about->key).second) << about->key;
    EXPECT_EQ(legible_count(s.get(), metric) >= 0, about->is_count) << about->key;
    if (legible_about_metric(metric)->needs_lengths) continue;  // see cpu/weighted_stress_test.cpp
    EXPECT_EQ(legible_accuracy_of(s.get(), metric), LEGIBLE_IS_EXACT) << about->key;
    EXPECT_EQ(has(FOR_DIAGRAMS_ONLY, i), about->is_for_diagrams) << about->key;
    EXPECT_EQ(has(LEGIBLE_FAULT_METRICS, i), std::string(about->key).find("occlusion") != std::string::npos)
        << about->key;
    EXPECT_EQ(has(LEGIBLE_DIAGRAM_METRICS, i),
              about->is_for_diagrams || has(legible_chosen_metrics(drawn.get()), i))
        << about->key;
  }
  EXPECT_EQ(legible_about_metric(LEGIBLE_METRIC_COUNT), nullptr);
}

TEST(MetricTables, EachDetailFillsExactlyItsNodesOrEdges) {
  const double untouched = -7;
  for (const auto &[nodes, edges] : {std::pair{30, 200}, {200, 30}}) {
    const drawing d = make_drawing(shape::random, nodes, edges, 2);
    const scorer s;
    s.score(d);
    for (int i = 0; i < LEGIBLE_DETAIL_COUNT; i++) {
      const legible_detail_info *about = legible_about_detail(static_cast<legible_detail>(i));
      ASSERT_TRUE(about->key && about->title && about->worst) << i;
      std::vector<double> values(300, untouched);
      ASSERT_EQ(legible_details(s.get(), d.xy(), static_cast<legible_detail>(i), values.data()), LEGIBLE_OK);
      EXPECT_EQ(300 - std::count(values.begin(), values.end(), untouched),
                legible_get(s.get(), about->is_per_edge ? LEGIBLE_FACT_EDGES : LEGIBLE_FACT_NODES))
          << about->key;
    }
  }
  EXPECT_EQ(legible_about_detail(LEGIBLE_DETAIL_COUNT), nullptr);
}

TEST(MetricTables, StripsMarksWhatItBounds) {
  const scorer s;
  s.set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_STRIPS).score(make_drawing(shape::random, 20, 40, 3));
  EXPECT_EQ(s.note(), "");
  EXPECT_EQ(legible_chosen_metrics(s.get()), 255 - (1 << LEGIBLE_TOUCHING));
  for (const auto &[metric, accuracy] : {std::pair{LEGIBLE_NODE_OCCLUSION, LEGIBLE_IS_EXACT},
                                         {LEGIBLE_EDGE_CROSSINGS, LEGIBLE_IS_LOWER_BOUND},
                                         {LEGIBLE_CROSSLESSNESS, LEGIBLE_IS_UPPER_BOUND},
                                         {LEGIBLE_CROSSING_ANGLE, LEGIBLE_IS_ESTIMATE},
                                         {LEGIBLE_TOUCHING, LEGIBLE_IS_MISSING}})
    EXPECT_EQ(legible_accuracy_of(s.get(), metric), accuracy) << metric;
}

void expect_contradiction(const scorer &s, const std::string &words) {
  EXPECT_EQ(legible_check_options(s.set(LEGIBLE_OPTION_SPELLING, LEGIBLE_SPELL_FLAGS).get()),
            LEGIBLE_BAD_ARGUMENT);
  EXPECT_THAT(s.error(), HasSubstr(words));
  s.score(make_drawing(shape::random, 20, 40, 4));
  EXPECT_THAT(s.note(), HasSubstr(words));
}

TEST(Options, ContradictionsAreRefusedWhenCheckedAndNotedWhenScored) {
  EXPECT_EQ(legible_check_options(scorer().set(LEGIBLE_OPTION_ORIENTATION, LEGIBLE_STRIPS_VERTICAL).get()),
            LEGIBLE_OK);
  expect_contradiction(scorer().set(LEGIBLE_OPTION_STRIP_WIDTH, 1), "need --method strips");
  expect_contradiction(scorer().set(LEGIBLE_OPTION_ORIENTATION, LEGIBLE_STRIPS_BOTH), "need --method strips");
  expect_contradiction(scorer()
                           .set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_STRIPS)
                           .set(LEGIBLE_OPTION_METRICS, 1 << LEGIBLE_TOUCHING),
                       "does not count touching");
  const scorer s;
  const int device = 0;
  ASSERT_EQ(legible_set_gpus(s.get(), &device, 1), LEGIBLE_OK);
  expect_contradiction(s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CPU), "--gpus");
}

TEST(Options, AreNamedAsTheCallerSpellsThem) {
  const scorer s;
  EXPECT_EQ(legible_check_options(s.set(LEGIBLE_OPTION_STRIP_WIDTH, 1).get()), LEGIBLE_BAD_ARGUMENT);
  EXPECT_EQ(s.error(),
            "LEGIBLE_OPTION_STRIP_WIDTH and LEGIBLE_OPTION_ORIENTATION need LEGIBLE_METHOD_STRIPS");
  legible_check_options(s.set(LEGIBLE_OPTION_SPELLING, LEGIBLE_SPELL_KEYWORDS).get());
  EXPECT_EQ(s.error(), "strip_width= and orientation= need method=\"strips\"");
}

TEST(Options, TheTypedSetterChoosesMetrics) {
  const scorer s;
  const uint64_t usual = legible_chosen_metrics(s.get()), stress = uint64_t{1} << LEGIBLE_STRESS;
  for (const auto &[given, chosen] :
       {std::pair{LEGIBLE_ALL_METRICS, uint64_t(EVERY_METRIC) & ~FOR_DIAGRAMS_ONLY & ~NEED_LENGTHS},
        {0, usual},
        {stress, stress}}) {
    EXPECT_EQ(legible_set_metrics(s.get(), given), LEGIBLE_OK);
    EXPECT_EQ(legible_chosen_metrics(s.get()), chosen);
  }
  EXPECT_EQ(legible_set_metrics(s.get(), uint64_t{1} << 60 | 1), LEGIBLE_BAD_ARGUMENT);
  EXPECT_EQ(legible_chosen_metrics(s.get()), stress);
}

}  // namespace
