// Every fast path against the simple one, and the simple one against the definitions.
#include <algorithm>
#include <numeric>
#include <random>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#include "support/reference.hpp"
#include "support/scorer.hpp"
#include "sweep_probe.h"

FOR_EACH_SHAPE(Properties);

namespace {

metrics by_pairs(const drawing &d, double ideal = 70) {
  const scorer s;
  return s.set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_PAIRS).set(LEGIBLE_OPTION_IDEAL_ANGLE, ideal).score(d);
}

std::array<double, 3> counts_of(const metrics &m) {
  return {m[LEGIBLE_NODE_OCCLUSION], m[LEGIBLE_EDGE_CROSSINGS], m[LEGIBLE_TOUCHING]};
}

TEST_P(Properties, PairsFollowsTheDefinitions) {
  for (uint64_t seed = 0; seed < 6; seed++) {
    const drawing d = make_drawing(GetParam(), 5 + 20 * seed, 10 + 25 * seed, seed);
    const double ideal = 90 - 12.5 * double(seed);
    const scorer s;
    const metrics found =
        s.set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_PAIRS).set(LEGIBLE_OPTION_IDEAL_ANGLE, ideal).score(d);
    const reference wanted = score_by_definition(d, legible_get(s.get(), LEGIBLE_FACT_RADIUS), ideal);
    for (size_t i = 0; i < wanted.value.size(); i++)
      ASSERT_NEAR(found[i], wanted.value[i], i == LEGIBLE_CROSSING_ANGLE ? 6e-9 : 1e-12)
          << "metric " << i << ", seed " << seed;
  }
}

TEST_P(Properties, ExactEqualsPairsInEveryVariant) {
  for (uint64_t seed = 0; seed < 40; seed++) {
    const drawing d = make_drawing(GetParam(), 2 + seed * seed / 3, 3 + seed * seed / 2, seed);
    const double ideal = std::array{70.0, 90.0, 45.0, 0.001, 33.3}[seed % 5];
    const metrics wanted = by_pairs(d, ideal);
    for (int variant = 0; lg_cpu_variant_name(variant); variant++) {
      SCOPED_TRACE(testing::Message() << lg_cpu_variant_name(variant) << ", seed " << seed);
      const scorer s;
      s.set(LEGIBLE_OPTION_IDEAL_ANGLE, ideal).tune().vector_variant = variant + 1;
      for (const uint32_t slabs : {0, 1, 3, 40}) {
        s.tune().sweep_slabs = slabs;
        ASSERT_EQ(s.score(d), wanted) << slabs << " slabs";
      }
      for (const uint32_t slabs : {4, 9}) {
        s.tune().sweep_slabs = slabs;
        s.tune().tilt_patience = 1 + seed % 7;
        ASSERT_EQ(s.score(d), wanted) << slabs << " slabs that tilt";
      }
      s.tune().sweep_slabs = 0;
      s.tune().always_nearby = true;
      ASSERT_EQ(s.score(d), wanted) << "on the grid";
      ASSERT_EQ(s.set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_PAIRS).score(d), wanted);
    }
  }
}

TEST_P(Properties, ExactEqualsPairsOnLargeDrawingsWithAnyThreads) {
  const drawing d = make_drawing(GetParam(), 5000, 2500, 7);
  const metrics wanted = by_pairs(d);
  for (const int threads : {1, 2, 7}) {
    const scorer s;
    s.set(LEGIBLE_OPTION_THREADS, threads).tune().grain = 50;
    EXPECT_EQ(s.score(d), wanted) << threads << " threads";
    s.tune().sweep_slabs = threads;
    EXPECT_EQ(s.score(d), wanted) << threads << " threads and slabs";
  }
}

TEST_P(Properties, EveryMetricHasTheSameDigitsOnAnyThreads) {
  const drawing d = make_drawing(GetParam(), 1100, GetParam() == shape::star ? 500 : 1700, 13);
  for (const int sample : {0, 70}) {
    const scorer s;
    s.set(LEGIBLE_OPTION_METRICS, -1).set(LEGIBLE_OPTION_SAMPLE, sample).tune().grain = 50;
    const metrics wanted = s.set(LEGIBLE_OPTION_THREADS, 1).score(d);
    for (const int threads : {2, 7})
      EXPECT_EQ(s.set(LEGIBLE_OPTION_THREADS, threads).score(d), wanted) << threads;
  }
}

TEST_P(Properties, SharesAddUpToTheWhole) {
  const drawing d = make_drawing(GetParam(), 900, 2200, 8);
  for (const legible_method method : {LEGIBLE_METHOD_EXACT, LEGIBLE_METHOD_PAIRS, LEGIBLE_METHOD_STRIPS}) {
    const scorer s;
    s.set(LEGIBLE_OPTION_METHOD, method).score(d);
    const double width = legible_get(s.get(), LEGIBLE_FACT_STRIP_WIDTH);
    const metrics wanted =
        s.set(LEGIBLE_OPTION_STRIP_WIDTH, width > 0 ? std::min(50 * width, 1e100) : 0).score(d);
    job j = s.plan(d);
    for (const uint32_t count : {3, 70}) {
      totals sum = {}, part;
      progress silent = {};
      for (uint32_t index = 0; index < count; index++) {
        ASSERT_EQ(lg_cpu_totals(s.get()->space.cpu, &j,
                                {{index, count}, 1 + int(index % 2), 2, &silent, &s.get()->space.log}, &part),
                  LEGIBLE_OK);
        add_totals(&sum, &part);
      }
      const scores found = lg_derive_scores(&j, &sum);
      for (size_t i = 0; i < wanted.size(); i++)
        EXPECT_EQ(std::isnan(found.of[i].value) ? -1 : found.of[i].value, wanted[i])
            << "method " << method << ", metric " << i;
    }
  }
}

TEST_P(Properties, RelabellingChangesNoScore) {
  const drawing d = make_drawing(GetParam(), 300, 900, 9);
  std::vector<uint32_t> label(d.at.size());
  std::iota(label.begin(), label.end(), 0);
  std::shuffle(label.begin(), label.end(), std::mt19937(1));
  drawing other = d;
  for (size_t node = 0; node < d.at.size(); node++) other.at[label[node]] = d.at[node];
  std::transform(d.ends.rbegin(), d.ends.rend(), other.ends.begin(),
                 [&](uint32_t node) { return label[node]; });
  const scorer s;
  s.set(LEGIBLE_OPTION_METRICS, -1);
  EXPECT_EQ(s.score(other), s.score(d));
}

TEST_P(Properties, ReflectingAndScalingChangeNoCount) {
  const drawing d = make_drawing(GetParam(), 300, 900, 10);
  const auto wanted = counts_of(scorer().score(d));
  for (point (*move)(point) : {+[](point a) {
                                 return point{-a.x, a.y};
                               },
                               +[](point a) {
                                 return point{a.x, -a.y};
                               },
                               +[](point a) {
                                 return point{a.y, a.x};
                               },
                               +[](point a) {
                                 return point{a.x / 1024, a.y / 1024};
                               }}) {
    drawing moved = d;
    std::transform(d.at.begin(), d.at.end(), moved.at.begin(), move);
    EXPECT_EQ(counts_of(scorer().score(moved)), wanted);
  }
}

TEST_P(Properties, OcclusionEqualsBruteForce) {
  drawing d = make_drawing(GetParam(), 1500, 0, 11);
  for (const double radius : {1e-3, 0.5, 2.0, 40.0}) {
    const scorer s;
    s.set(LEGIBLE_OPTION_RADIUS, radius);
    for (const bool own_radii : {false, true}) {
      d.radii.clear();
      for (size_t node = 0; own_radii && node < d.at.size(); node++)
        d.radii.push_back(node % 97 ? radius * double(node % 4) / 4 : 9 * radius);
      const reference wanted = score_by_definition(d, radius, 70);
      for (int variant = 0; lg_cpu_variant_name(variant); variant++) {
        s.tune().vector_variant = variant + 1;
        EXPECT_EQ(s.score(d)[LEGIBLE_NODE_OCCLUSION], wanted.value[LEGIBLE_NODE_OCCLUSION]) << radius;
        EXPECT_EQ(s.details(d, LEGIBLE_PER_NODE_OCCLUSIONS), wanted.occlusions) << radius;
      }
    }
  }
}

// Two small crowds, a diameter apart to within the digits that single or double precision has.
TEST(Occlusion, IsExactWhereSinglePrecisionIsNot) {
  for (const double size : {1e-2, 1e-6, 1e-9, 1e-14, 1e-16}) {
    drawing d = make_drawing(shape::random, 256, 0, 14);
    for (size_t node = 0; node < d.at.size(); node++)
      d.at[node] = {size * floor(d.at[node].x) + 0.6 * double(node % 2),
                    size * floor(d.at[node].y) + 0.8 * double(node % 2)};
    const scorer s;
    EXPECT_EQ(s.set(LEGIBLE_OPTION_RADIUS, 0.5).score(d)[LEGIBLE_NODE_OCCLUSION],
              score_by_definition(d, 0.5, 70).value[LEGIBLE_NODE_OCCLUSION])
        << size;
  }
}

// Nodes miss each other's edges, and each other's heights, by about the precision of a float. The scales
// reach past its range, and with a gap there are two crowds that it cannot resolve.
TEST(Sweep, IsExactWhereSinglePrecisionIsNot) {
  uint64_t seed = 0;
  for (const double miss : {0.0, 1e-5, 1e-6, 1e-7, 1e-12})
    for (const auto &[scale, gap] :
         {std::pair{0.3, 0.0}, {0.3, 1e7}, {1e-42, 0.0}, {1e17, 0.0}, {1e39, 0.0}}) {
      drawing d = make_drawing(shape::integer_grid, 300, 500, ++seed);
      const drawing noise = make_drawing(shape::random, 300, 0, seed);
      for (size_t node = 0; node < d.at.size(); node++)
        d.at[node] = {scale * (d.at[node].x + miss * noise.at[node].x),
                      scale * (d.at[node].y + miss * noise.at[node].y + gap * double(node % 2))};
      const scorer pairs;
      pairs.set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_PAIRS);
      const metrics wanted = pairs.score(d);
      const std::vector<double> each = pairs.details(d, LEGIBLE_PER_EDGE_CROSSINGS);
      for (int variant = 0; lg_cpu_variant_name(variant); variant++)
        for (const uint32_t slabs : {1, 2, 6}) {
          SCOPED_TRACE(testing::Message()
                       << lg_cpu_variant_name(variant) << ", seed " << seed << ", " << slabs);
          const scorer s;
          s.tune().vector_variant = variant + 1;
          s.tune().sweep_slabs = slabs;
          s.tune().tilt_patience = 50;
          ASSERT_EQ(s.score(d), wanted);
          ASSERT_EQ(s.details(d, LEGIBLE_PER_EDGE_CROSSINGS), each);
        }
    }
}

#ifdef __SSE2__
// A library that was linked with -ffast-math sets these flags for the whole program.
TEST(Sweep, IsExactWhenFloatsFlushToZero) {
  const unsigned flush_to_zero = 0x8040;
  const unsigned usual = _mm_getcsr();
  for (const point scale : {point{1e16, 1e-23}, {1e-39, 1e-22}, {1e-38, 1e-38}}) {
    drawing d = make_drawing(shape::random, 1000, 1000, 17);
    for (point &at : d.at) at = {at.x * scale.x, at.y * scale.y};
    const metrics wanted = by_pairs(d);
    const scorer s;
    s.set(LEGIBLE_OPTION_THREADS, 1).tune().sweep_slabs = 3;
    _mm_setcsr(usual | flush_to_zero);
    const metrics found = s.score(d);
    _mm_setcsr(usual);
    EXPECT_EQ(found, wanted) << scale.x;
  }
}
#endif

TEST(Sweep, IsExactWithTreesOfEveryDepth) {
  for (const size_t nodes : {40, 300, 2000, 20000, 120000}) {
    const drawing d = make_drawing(shape::random, nodes, 400, nodes);
    const scorer s;
    s.tune().sweep_slabs = 3;
    s.tune().tilt_patience = nodes;
    EXPECT_EQ(s.score(d), by_pairs(d)) << nodes;
  }
}

// More weight than one packing of the tallies holds: in many light segments, and in a few heavy ones.
TEST(Sweep, SettlesItsTalliesBeforeTheyOverflow) {
  drawing heavy = make_drawing(shape::random, 400, 1500, 15);
  for (uint32_t node = 0; node < 200; node++) heavy.at[node] = {node % 2 ? 4.9 : -4.9, double(node % 4 == 3)};
  for (uint32_t u = 0; u < 200; u += 2)
    for (uint32_t v = 1; v < 200; v += 2) heavy.ends.insert(heavy.ends.end(), {u, v});
  for (const drawing &d : {make_drawing(shape::random, 300, 14000, 16), heavy}) {
    const metrics wanted = by_pairs(d);
    const scorer s;
    for (const uint32_t slabs : {1, 5}) {
      s.tune().sweep_slabs = slabs;
      EXPECT_EQ(s.score(d), wanted) << slabs;
    }
  }
}

TEST(Grid, HandsAMeshWithUnseenLongEdgesToTheSweep) {
  drawing d;
  for (uint32_t node = 0; node < 150 * 150; node++) {
    d.at.push_back({double(node % 150), double(node / 150 % 150) + 0.001 * node / 150});
    if (node % 150) d.ends.insert(d.ends.end(), {node - 1, node});
  }
  for (uint32_t i = 0; i < 30; i++) d.ends.insert(d.ends.end(), {i, 150 * 150 - 1 - 2 * i});
  const scorer s;
  const metrics found = s.score(d);
  job j = s.plan(d);
  ASSERT_TRUE(j.survey.suits_grid) << "the sample must miss the long edges";
  int slabs = 0;
  ASSERT_EQ(count_swept_slabs(&j, &slabs), LEGIBLE_OK);
  EXPECT_GT(slabs, 0) << "the grid must hand the mesh over";
  j.tuning.always_nearby = true;
  ASSERT_EQ(count_swept_slabs(&j, &slabs), LEGIBLE_OK);
  EXPECT_EQ(slabs, 0) << "unless it is forced to keep it";

  s.tune().always_nearby = true;
  EXPECT_EQ(found, s.score(d));
  EXPECT_GT(found[LEGIBLE_EDGE_CROSSINGS], 30 * 100);
}

TEST_P(Properties, DetailsEqualBruteForce) {
  for (uint64_t seed = 0; seed < 8; seed++) {
    const drawing d = make_drawing(GetParam(), 3 + 4 * seed * seed, 4 + 4 * seed * seed, seed);
    const scorer s;
    s.tune().sweep_slabs = seed % 4 * 3;
    s.tune().grain = 16;
    s.tune().tilt_patience = seed / 2;
    const metrics totals = s.score(d);
    const reference wanted = score_by_definition(d, legible_get(s.get(), LEGIBLE_FACT_RADIUS), 70);
    const std::vector<double> angles = s.details(d, LEGIBLE_PER_NODE_SMALLEST_ANGLE);
    for (size_t node = 0; node < d.at.size(); node++)
      ASSERT_NEAR(std::fmin(angles[node], 999), std::fmin(wanted.smallest_angle[node], 999), 1e-12) << node;

    const std::vector<double> crossings = s.details(d, LEGIBLE_PER_EDGE_CROSSINGS),
                              lengths = s.details(d, LEGIBLE_PER_EDGE_LENGTH);
    const uint32_t *ends = legible_edges(s.get());
    ASSERT_EQ(crossings.size(), wanted.crossings.size());
    for (size_t i = 0; i < crossings.size(); i++) {
      const point a = d.at[ends[2 * i]], b = d.at[ends[2 * i + 1]];
      ASSERT_EQ(crossings[i], wanted.crossings.at({ends[2 * i], ends[2 * i + 1]}))
          << "edge " << i << ", seed " << seed;
      ASSERT_DOUBLE_EQ(lengths[i], hypot(a.x - b.x, a.y - b.y));
    }
    EXPECT_EQ(std::accumulate(crossings.begin(), crossings.end(), 0.0), 2 * totals[LEGIBLE_EDGE_CROSSINGS]);
  }
}

TEST_P(Properties, StripsSortsAlikeByInsertionAndByMerging) {
  const drawing d = make_drawing(GetParam(), 200, 700, 17);
  const scorer s;
  s.set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_STRIPS).score(d);
  const double width = legible_get(s.get(), LEGIBLE_FACT_STRIP_WIDTH);
  s.set(LEGIBLE_OPTION_STRIP_WIDTH, std::min(25 * width, 1e100)).tune().strip_swaps = 1;
  const metrics merged = s.score(d);
  for (int variant = 0; lg_cpu_variant_name(variant); variant++)
    for (const uint32_t swaps : {0, 1500}) {
      s.tune().vector_variant = variant + 1;
      s.tune().strip_swaps = swaps;
      EXPECT_EQ(s.score(d), merged) << lg_cpu_variant_name(variant) << ", " << swaps;
    }
}

TEST_P(Properties, StripsIsALowerBound) {
  const drawing d = make_drawing(GetParam(), 60, 150, 12);
  const scorer s;
  s.set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_STRIPS).set(LEGIBLE_OPTION_ORIENTATION, LEGIBLE_STRIPS_BOTH);
  const metrics exact = by_pairs(d), found = s.score(d);
  EXPECT_LE(found[LEGIBLE_EDGE_CROSSINGS], exact[LEGIBLE_EDGE_CROSSINGS] - exact[LEGIBLE_TOUCHING]);
  EXPECT_EQ(found[LEGIBLE_TOUCHING], -1);
}

}  // namespace
