// Both stresses against their definitions, in each way of searching; and estimates from a sample.
#include <gmock/gmock.h>

#include <cstring>
#include <numeric>
#include <set>

#include "base/random.h"
#include "support/further.hpp"
#include "support/scorer.hpp"

using testing::HasSubstr;
using testing::NanSensitiveDoubleNear;
using testing::Pointwise;

FOR_EACH_SHAPE(Stress);

namespace {

constexpr int BOTH = 1 << LEGIBLE_STRESS | 1 << LEGIBLE_KRUSKAL_STRESS;
constexpr std::array SAMPLED = {LEGIBLE_STRESS, LEGIBLE_KRUSKAL_STRESS, LEGIBLE_NEIGHBORHOOD_PRESERVATION};

void expect_definition(const drawing &d, int sample) {
  SCOPED_TRACE(testing::Message() << "a sample of " << sample);
  const scorer s;
  const metrics found = s.set(LEGIBLE_OPTION_METRICS, BOTH).set(LEGIBLE_OPTION_SAMPLE, sample).score(d);
  std::vector<bool> is_source;
  for (const double part : s.details(d, LEGIBLE_PER_NODE_STRESS)) is_source.push_back(!std::isnan(part));
  std::set<uint32_t> connected;
  for (size_t i = 0; i < d.ends.size(); i++)
    if (d.ends[i] != d.ends[i ^ 1]) connected.insert(d.ends[i]);
  EXPECT_EQ(std::count(is_source.begin(), is_source.end(), true),
            sample && size_t(sample) < connected.size() ? sample : int(d.at.size()));

  const stresses wanted = stress_by_definition(d, is_source);
  EXPECT_NEAR(found[LEGIBLE_STRESS], wanted.stress.value, 1e-6);
  EXPECT_NEAR(pow(found[LEGIBLE_KRUSKAL_STRESS], 2), pow(wanted.kruskal, 2), 1e-6);
  for (int variant = 0; lg_cpu_variant_name(variant); variant++) {
    s.tune().vector_variant = variant + 1;
    EXPECT_EQ(s.score(d), found) << lg_cpu_variant_name(variant);
    EXPECT_THAT(s.details(d, LEGIBLE_PER_NODE_STRESS),
                Pointwise(NanSensitiveDoubleNear(1e-4), wanted.stress.each));
  }
}

void expect_definition(const drawing &d) {
  for (const int sample : {0, 128}) expect_definition(d, sample);
}

// Each node is joined to `links` of the `reach` before it, so a short reach makes a deep graph.
drawing linked_in_line(shape kind, uint32_t node_count, uint32_t reach, int links, uint64_t seed) {
  drawing d = make_drawing(kind, node_count, 0, seed);
  for (uint32_t node = 1; node < node_count; node++)
    for (int i = 0; i < links; i++)
      d.ends.insert(d.ends.end(), {node, node - 1 - uint32_t(next_random(&seed) % std::min(node, reach))});
  return d;
}

TEST_P(Stress, FollowsTheDefinitionOnConnectedAndDisconnectedGraphs) {
  for (const auto &[nodes, edges] :
       {std::pair{1, 0}, {2, 1}, {9, 30}, {70, 200}, {400, 150}, {330, 330}, {300, 900}}) {
    SCOPED_TRACE(testing::Message() << nodes << " nodes, " << edges << " edges");
    expect_definition(make_drawing(GetParam(), nodes, edges, nodes));
  }
}

TEST(Stresses, FollowTheDefinitionAtEveryDepth) {
  uint64_t seed = 0;
  for (const uint32_t reach : {1, 2, 7, 25, 40, 60, 700})
    for (const int links : {1, 2}) {
      SCOPED_TRACE(testing::Message() << "reach " << reach << ", links " << links);
      drawing d = linked_in_line(shape::short_edges, 700, reach, links, seed++);
      expect_definition(d);
      d.ends.insert(d.ends.end(), {0, 699, 100, 400});  // the searches then meet themselves
      expect_definition(d);
    }
}

TEST(Stresses, FollowTheDefinitionOnACoreWithTwoTails) {
  for (const uint32_t tail : {30, 122, 140}) {
    drawing d = linked_in_line(shape::random, 600, 600, 3, tail);
    for (const point &at : make_drawing(shape::random, 2 * size_t{tail}, 0, 5).at) {
      const auto node = uint32_t(d.at.size());
      d.ends.insert(d.ends.end(), {node, (node - 600) % tail ? node - 1 : node % 600});
      d.at.push_back(at);
    }
    expect_definition(d);
  }
}

TEST(Stresses, APathDeeperThanTheBinsIsStraight) {
  drawing d = linked_in_line(shape::one_point, 9000, 1, 1, 0);
  for (size_t node = 0; node < d.at.size(); node++) d.at[node] = {3.0 * double(node), 4.0 * double(node)};
  for (const int sample : {0, 5}) {
    const metrics found =
        scorer().set(LEGIBLE_OPTION_METRICS, BOTH).set(LEGIBLE_OPTION_SAMPLE, sample).score(d);
    EXPECT_NEAR(found[LEGIBLE_STRESS], 0, 1e-6);
    EXPECT_NEAR(found[LEGIBLE_KRUSKAL_STRESS], 0, 1e-3);
  }
}

TEST(Stresses, ComponentsMayDifferInSizeAndBeFarApart) {
  for (const double scale : {1e-9, 1e-3, 1.0, 3e4}) {
    drawing d = linked_in_line(shape::random, 300, 300, 2, 1);
    for (const point &at : make_drawing(shape::random, 40, 0, 2).at) {
      if (d.at.size() % 10) d.ends.insert(d.ends.end(), {uint32_t(d.at.size()), uint32_t(d.at.size() - 1)});
      d.at.push_back({1e9 + scale * at.x, scale * at.y});
    }
    expect_definition(d);
  }
}

TEST(Stresses, AContextFollowsItsGraphAndItsPositions) {
  const scorer s;
  s.set(LEGIBLE_OPTION_METRICS, BOTH);
  for (const uint32_t reach : {3, 400}) {
    drawing d = linked_in_line(shape::random, 400, reach, 2, 3);
    s.set(LEGIBLE_OPTION_SAMPLE, 9).score(d);
    d.at = make_drawing(shape::circle, 400, 0, 4).at;
    ASSERT_EQ(legible_score(s.set(LEGIBLE_OPTION_SAMPLE, 0).get(), d.xy()), LEGIBLE_OK);
    EXPECT_EQ(legible_value(s.get(), LEGIBLE_STRESS), scorer().score_one(d, LEGIBLE_STRESS));
  }
}

scorer sampler(int count) {
  scorer s;
  s.set(LEGIBLE_OPTION_THREADS, 1)
      .set(LEGIBLE_OPTION_METRICS, BOTH | 1 << LEGIBLE_NEIGHBORHOOD_PRESERVATION)
      .set(LEGIBLE_OPTION_SAMPLE, count);
  return s;
}

TEST(Sample, FollowsTheDefinitionAroundMultiplesOf64Sources) {
  for (const int count : {2, 63, 64, 65, 499})
    expect_definition(linked_in_line(shape::random, 500, 500, 2, count), count);
}

TEST(Sample, LeavesIsolatedNodesWithoutAValue) {
  drawing d = linked_in_line(shape::random, 400, 400, 2, 1);
  d.at = make_drawing(shape::random, 1000, 0, 1).at;
  const scorer s = sampler(100);
  const double stress = s.score(d)[LEGIBLE_STRESS];
  std::vector<double> each = s.details(d, LEGIBLE_PER_NODE_STRESS);
  const auto is_nan = [](double value) { return std::isnan(value); };
  EXPECT_TRUE(std::all_of(each.begin() + 400, each.end(), is_nan));
  each.erase(std::remove_if(each.begin(), each.end(), is_nan), each.end());
  ASSERT_EQ(each.size(), 100);
  EXPECT_NEAR(std::accumulate(each.begin(), each.end(), 0.0) / 100 * 0.4, stress, 0.01 * stress);
}

// One thread fills its searches with 64 sources. With many threads, each search has fewer, or only one.
TEST(Sample, HasTheSameDigitsHoweverItsSourcesAreCut) {
  const drawing d = make_drawing(shape::random, 3000, 3500, 7);
  const scorer one = sampler(200), many = sampler(200);
  for (const int threads : {7, 60}) {
    many.set(LEGIBLE_OPTION_THREADS, threads).tune().grain = 50;
    EXPECT_EQ(many.score(d), one.score(d));
    for (const legible_metric i : SAMPLED)
      EXPECT_EQ(legible_standard_error(many.get(), i), legible_standard_error(one.get(), i));
    const std::vector<double> each = many.details(d, LEGIBLE_PER_NODE_STRESS);
    EXPECT_EQ(
        memcmp(each.data(), one.details(d, LEGIBLE_PER_NODE_STRESS).data(), each.size() * sizeof(double)), 0);
  }
}

// Every target of a run is at one hop and as far away as a unit allows.
TEST(Sample, OfAStarAtTwoCornersDoesNotOverflow) {
  drawing d = make_drawing(shape::one_point, 700, 0, 0);
  for (uint32_t node = 1; node < d.at.size(); node++) {
    d.at[node] = node < 20 ? d.at[0] : point{d.at[0].x + 0.99999999, d.at[0].y};
    d.ends.insert(d.ends.end(), {0, node});
  }
  expect_definition(d, 300);
}

// An honest error is the size of the misses, and two of it hold the truth about 19 times in 20.
TEST(Sample, TheStandardErrorIsHonest) {
  constexpr int TRIALS = 200;
  for (const drawing &d :
       {make_drawing(shape::short_edges, 500, 1500, 1), make_drawing(shape::random, 500, 600, 2)})
    for (const int count : {40, 200}) {
      const metrics truth = sampler(0).score(d);
      const scorer s = sampler(count);
      metrics misses = {}, errors = {}, held = {};
      for (int seed = 0; seed < TRIALS; seed++) {
        const metrics found = s.set(LEGIBLE_OPTION_SEED, seed).score(d);
        for (const legible_metric i : SAMPLED) {
          const double error = legible_standard_error(s.get(), i);
          misses[i] += pow(found[i] - truth[i], 2);
          errors[i] += error * error;
          held[i] += fabs(found[i] - truth[i]) <= 2 * error;
        }
      }
      for (const legible_metric i : SAMPLED) {
        EXPECT_NEAR(sqrt(errors[i] / misses[i]), 1, 0.2) << legible_metric_name(i) << ", " << count;
        EXPECT_GE(held[i] / TRIALS, 0.88) << legible_metric_name(i) << ", " << count;
      }
    }
}

TEST(Sample, OfEveryNodeIsTheTruthAndStillMarked) {
  const drawing d = make_drawing(shape::random, 100, 130, 3);
  const scorer exact = sampler(0), s = sampler(5000);
  EXPECT_EQ(s.score(d), exact.score(d));
  for (const legible_metric i : SAMPLED) {
    EXPECT_EQ(legible_accuracy_of(s.get(), i), LEGIBLE_IS_ESTIMATE);
    EXPECT_EQ(legible_standard_error(s.get(), i), 0);
    EXPECT_TRUE(std::isnan(legible_standard_error(exact.get(), i)));
  }
}

TEST(Sample, IsDoubtedWhereOneSmallComponentHasMostPairs) {
  drawing d = linked_in_line(shape::random, 60, 1, 1, 0);
  d.at = make_drawing(shape::random, 2060, 0, 6).at;
  for (uint32_t node = 60; node < d.at.size(); node++) d.ends.push_back(node);
  const scorer s = sampler(100);
  s.score(d);
  EXPECT_THAT(s.note(), HasSubstr("LEGIBLE_OPTION_SAMPLE 425 or more"));
  s.set(LEGIBLE_OPTION_SAMPLE, 425).score(d);
  EXPECT_EQ(s.note(), "");
}

TEST(Sample, IsNamedAtTheStartOfALongWait) {
  drawing star = make_drawing(shape::random, 600000, 0, 4);
  for (uint32_t node = 1; node < star.at.size(); node++) star.ends.insert(star.ends.end(), {0, node});
  const scorer s;
  s.set(LEGIBLE_OPTION_METRICS, BOTH).set(LEGIBLE_OPTION_THREADS, 1);
  legible_set_progress(
      s.get(),
      [](double, void *user) {
        EXPECT_THAT(static_cast<const scorer *>(user)->note(),
                    HasSubstr("minutes here: LEGIBLE_OPTION_SAMPLE"));
        return 1;
      },
      const_cast<scorer *>(&s));
  EXPECT_EQ(s.try_to_score(star), LEGIBLE_CANCELLED);
}

}  // namespace
