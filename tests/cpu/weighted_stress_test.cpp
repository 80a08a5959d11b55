// Weighted stress against Floyd and Warshall's shortest paths.
#include <gmock/gmock.h>

#include "base/random.h"
#include "support/scorer.hpp"

FOR_EACH_SHAPE(WeightedStress);

namespace {

double weighted_by_definition(const drawing &d, const std::vector<double> &lengths) {
  const size_t n = d.at.size();
  std::vector<std::vector<long double>> path(n, std::vector<long double>(n, INFINITY));
  for (size_t i = 0; i < d.ends.size(); i++) {
    long double &known = path[d.ends[i]][d.ends[i ^ 1]];
    known = std::min<long double>(known, lengths[i / 2]);
  }
  for (size_t via = 0; via < n; via++)
    for (size_t u = 0; u < n; u++)
      for (size_t v = 0; v < n && std::isfinite(path[u][via]); v++)
        if (std::isfinite(path[via][v])) path[u][v] = std::min(path[u][v], path[u][via] + path[via][v]);
  long double pairs = 0, ratios = 0, squares = 0;
  for (size_t u = 0; u < n; u++)
    for (size_t v = 0; v < u; v++) {
      if (path[u][v] == 0 || std::isinf(path[u][v])) continue;
      const long double ratio = hypotl(d.at[u].x - d.at[v].x, d.at[u].y - d.at[v].y) / path[u][v];
      pairs++;
      ratios += ratio;
      squares += ratio * ratio;
    }
  return static_cast<double>(2 * (pairs - (squares > 0 ? ratios * ratios / squares : 0)) / n / n);
}

// One in eight is 0. The rest are spread over so many powers of ten.
std::vector<double> lengths_for(const drawing &d, double decades, uint64_t seed) {
  std::vector<double> lengths(d.edge_count());
  for (double &length : lengths)
    length = next_random(&seed) % 8 ? pow(10, decades * (next_fraction(&seed) - 0.5)) : 0;
  return lengths;
}

double weighted(const scorer &s, const drawing &d, const std::vector<double> &lengths) {
  EXPECT_EQ(legible_set_graph(s.get(), d.at.size(), d.edge_count(), d.ends.data()), LEGIBLE_OK);
  EXPECT_EQ(legible_set_lengths(s.get(), lengths.data()), LEGIBLE_OK);
  EXPECT_EQ(legible_score(s.get(), d.xy()), LEGIBLE_OK) << s.error();
  return legible_value(s.get(), LEGIBLE_WEIGHTED_STRESS);
}

constexpr int BY_LENGTHS = 1 << LEGIBLE_WEIGHTED_STRESS;

TEST_P(WeightedStress, FollowsTheDefinition) {
  const scorer s;
  s.set(LEGIBLE_OPTION_METRICS, BY_LENGTHS);
  for (const size_t edges : {1U, 40U, 90U, 600U})
    for (const double decades : {0, 2, 190}) {
      const drawing d = make_drawing(GetParam(), 60, edges, edges);
      const std::vector<double> lengths = lengths_for(d, decades, edges);
      EXPECT_NEAR(weighted(s, d, lengths), weighted_by_definition(d, lengths), 1e-9)
          << edges << " " << decades;
    }
}

TEST(WeightedStresses, HaveTheSameDigitsOnAnyThreadsAndBesideAnyMetric) {
  const drawing d = make_drawing(shape::short_edges, 900, 1500, 1);
  const std::vector<double> lengths = lengths_for(d, 1, 1);
  const scorer s;
  const double wanted =
      weighted(s.set(LEGIBLE_OPTION_METRICS, BY_LENGTHS).set(LEGIBLE_OPTION_THREADS, 1), d, lengths);
  s.tune().grain = 1;
  EXPECT_EQ(weighted(s.set(LEGIBLE_OPTION_THREADS, 5), d, lengths), wanted);
  EXPECT_EQ(weighted(s.set(LEGIBLE_OPTION_METRICS, -1), d, lengths), wanted);
}

TEST(WeightedStresses, WithEqualLengthsAreTheStressAlsoFromASample) {
  const drawing d = make_drawing(shape::random, 400, 700, 1);
  for (const int sample : {0, 50, 200}) {
    const scorer s;
    s.set(LEGIBLE_OPTION_METRICS, BY_LENGTHS | 1 << LEGIBLE_STRESS).set(LEGIBLE_OPTION_SAMPLE, sample);
    const double found = weighted(s, d, std::vector<double>(d.edge_count(), 2.5));
    EXPECT_NEAR(found, legible_value(s.get(), LEGIBLE_STRESS), 1e-6);
    EXPECT_THAT(legible_standard_error(s.get(), LEGIBLE_WEIGHTED_STRESS),
                testing::NanSensitiveDoubleNear(legible_standard_error(s.get(), LEGIBLE_STRESS), 1e-6));
  }
}

TEST(WeightedStresses, AreLeftOutWithoutLengthsAndRefuseBadOnes) {
  const drawing d = {{{0, 0}, {1, 0}}, {0, 1}};
  const scorer s;
  EXPECT_EQ(s.set(LEGIBLE_OPTION_METRICS, -1).score(d)[LEGIBLE_WEIGHTED_STRESS], -1);
  EXPECT_EQ(s.notes(), "");
  EXPECT_EQ(s.score_one(d, LEGIBLE_WEIGHTED_STRESS), -1);
  EXPECT_THAT(s.notes(), testing::HasSubstr("no lengths"));
  for (const double bad : {-1.0, double(NAN), double(INFINITY)}) {
    EXPECT_EQ(legible_set_lengths(s.get(), &bad), LEGIBLE_BAD_INPUT);
    EXPECT_EQ(legible_score(s.get(), d.xy()), LEGIBLE_BAD_INPUT);
    EXPECT_THAT(s.error(), testing::HasSubstr("the length of edge 0"));
  }
}

}  // namespace
