// Routes and shapes, against a plain count of places and cases worked on paper.
#include <gmock/gmock.h>

#include <numeric>

#include "base/random.h"
#include "geometry/outline.h"
#include "support/further.hpp"
#include "support/routed.hpp"
#include "support/scorer.hpp"

using testing::ElementsAre;
using testing::HasSubstr;

namespace {

metrics all_of(const drawing &d) {
  return scorer().set(LEGIBLE_OPTION_METRICS, -1).score(d);
}

TEST(Routed, CrossingsAreTheConnectedPlaces) {
  for (uint64_t seed = 0; seed < 400; seed++) {
    SCOPED_TRACE(seed);
    const drawing d =
        make_routed(2 + seed % 9, 1 + seed % 23 + (seed % 40 ? 0 : 100), 2 + int(seed % 7), seed);
    const scorer s;
    const metrics found = s.set(LEGIBLE_OPTION_METRICS, -1).set(LEGIBLE_OPTION_THREADS, 1).score(d);
    const places wanted = places_by_definition(kept_by(s.get()));
    ASSERT_EQ(found[LEGIBLE_EDGE_CROSSINGS], wanted.count);
    ASSERT_EQ(found[LEGIBLE_TOUCHING], wanted.count - wanted.proper);
    ASSERT_NEAR(found[LEGIBLE_CROSSING_ANGLE], 1 - wanted.deviation / std::max(wanted.proper, 1.0), 1e-8);
    for (const uint32_t slabs : {0, 1, 3}) {
      s.tune().sweep_slabs = slabs;
      s.tune().always_nearby = slabs == 0;
      ASSERT_EQ(s.score(d), found) << slabs << " slabs";
      ASSERT_EQ(s.details(d, LEGIBLE_PER_EDGE_CROSSINGS), wanted.on_edge) << slabs << " slabs";
    }
    ASSERT_EQ(s.set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_PAIRS).score(d), found);
  }
}

TEST(Routed, ABendInLineOrAReversedEdgeChangesNothing) {
  for (uint64_t seed = 0; seed < 60; seed++) {
    const drawing d = make_routed(8, 25, 6, seed);
    drawing bent = d, reversed = d;
    for (size_t edge = 0; edge < d.routes.size(); edge++) {
      const point a = d.routes[edge][0], b = d.routes[edge][1];
      bent.routes[edge].insert(bent.routes[edge].begin() + 1, {(a.x + b.x) / 2, (a.y + b.y) / 2});
      if (edge % 3 == 0) continue;
      std::reverse(reversed.routes[edge].begin(), reversed.routes[edge].end());
      std::swap(reversed.ends[2 * edge], reversed.ends[2 * edge + 1]);
    }
    ASSERT_EQ(all_of(bent), all_of(d)) << seed;
    ASSERT_EQ(all_of(reversed), all_of(d)) << seed;
  }
}

TEST(Routed, StraightOnesScoreAsEdgesDo) {
  const drawing plain = make_drawing(shape::random, 300, 900, 1);
  drawing d = plain;
  for (size_t i = 0; i < d.ends.size(); i += 2) d.routes.push_back({d.at[d.ends[i]], d.at[d.ends[i + 1]]});
  EXPECT_THAT(all_of(d), testing::Pointwise(testing::DoubleNear(1e-12), all_of(plain)));
}

TEST(Routed, HaveTheSameDigitsOnAnyThreads) {
  const drawing d = make_routed(300, 1200, 40, 1);
  const scorer s;
  s.set(LEGIBLE_OPTION_METRICS, -1).set(LEGIBLE_OPTION_RADIUS, 1.5).tune().grain = 50;
  const metrics wanted = s.set(LEGIBLE_OPTION_THREADS, 1).score(d);
  EXPECT_EQ(s.set(LEGIBLE_OPTION_THREADS, 7).score(d), wanted);
}

// Two edges join the first two nodes: one straight, and one up, over and down through the third node.
TEST(Routed, AWorkedCase) {
  const drawing d = {
      {{0, 0}, {4, 0}, {2, 3}},
      {0, 1, 1, 0, 0, 1, 2, 2},
      {},
      {{{0, 0}, {4, 0}}, {{4, 0}, {4, 3}, {0, 3}, {0, 0}}, {{0, 0}, {1, 0}, {4, 0}}, {{2, 3}, {9, 9}}}};
  const scorer s;
  const metrics found = s.set(LEGIBLE_OPTION_METRICS, -1).score(d);
  EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_EDGES), 2);
  EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_DUPLICATE_EDGES), 1);
  EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_SELF_LOOPS), 1);
  EXPECT_EQ(found[LEGIBLE_BENDING], 2);
  EXPECT_EQ(found[LEGIBLE_EDGE_ORTHOGONALITY], 1);
  EXPECT_EQ(found[LEGIBLE_MINIMUM_ANGLE], 0.5);
  EXPECT_EQ(found[LEGIBLE_CROSSLESSNESS], 1);
  EXPECT_DOUBLE_EQ(found[LEGIBLE_EDGE_LENGTH_VARIATION], 3.0 / 7);
  EXPECT_THAT(s.details(d, LEGIBLE_PER_EDGE_LENGTH), ElementsAre(4, 10));
  EXPECT_THAT(s.details(d, LEGIBLE_PER_NODE_SMALLEST_ANGLE), ElementsAre(90, 90, testing::IsNan()));
  EXPECT_THAT(s.details(d, LEGIBLE_PER_NODE_EDGES_THROUGH), ElementsAre(0, 0, 1));
}

TEST(Routed, PassThroughNodesAsTheirPiecesAndBendsDo) {
  for (uint64_t seed = 0; seed < 10; seed++) {
    const drawing d = make_routed(60, 20, 15, seed);
    const scorer s;
    const double found = s.set(LEGIBLE_OPTION_RADIUS, 2).score_one(d, LEGIBLE_NODE_EDGE_OCCLUSION);
    const drawing kept = kept_by(s.get());
    std::vector<double> wanted(d.at.size());
    for (size_t edge = 0; edge < kept.routes.size(); edge++)
      for (size_t node = 0; node < d.at.size(); node++) {
        const std::vector<point> &r = kept.routes[edge];
        for (size_t i = 1; i < r.size() && node != kept.ends[2 * edge] && node != kept.ends[2 * edge + 1];
             i++)
          wanted[node] += rational_passes_through(r[i - 1], r[i], d.at[node], 2) -
                          (i > 1 && rational_passes_through(r[i - 1], r[i - 1], d.at[node], 2));
      }
    ASSERT_EQ(s.details(d, LEGIBLE_PER_NODE_EDGES_THROUGH), wanted) << seed;
    ASSERT_EQ(found, std::accumulate(wanted.begin(), wanted.end(), 0.0)) << seed;
  }
}

TEST(Routed, AndShapesAreChecked) {
  const std::vector<point> at = {{0, 0}, {1, 1}};
  for (const auto &[bad, cause] : std::vector<std::pair<drawing, std::string>>{
           {{at, {0, 1}, {}, {{{0, 0}}}}, "fewer than two points"},
           {{at, {0, 1}, {}, {{{0, 0}, {NAN, 1}}}}, "edge 0 has a point"},
           {{at, {0, 2}, {}, {at}}, "ends on node 2"},
           {{at, {0, 1}, {}, {}, {{1, 1}, {1, -1}}}, "size of node 1"}}) {
    const scorer s;
    EXPECT_EQ(s.try_to_score(bad), LEGIBLE_BAD_INPUT);
    EXPECT_THAT(s.error(), HasSubstr(cause));
  }
  EXPECT_EQ(scorer().set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_STRIPS).try_to_score({at, {0, 1}, {}, {at}}),
            LEGIBLE_BAD_ARGUMENT);
}

TEST(Shapes, TouchingIsNotOverlapping) {
  const struct {
    point second, size;
    std::vector<uint8_t> boxes;
  } touching[] = {{{10, 0}, {10, 4}, {0, 0}}, {{0, 7}, {2, 4}, {0, 0}}, {{6, 8}, {10, 10}, {0, 0}},
                  {{4, 6}, {2, 4}, {0, 1}},   {{6, 7}, {2, 4}, {1, 1}}, {{11, 8}, {12, 6}, {1, 1}}};
  for (const auto &[second, size, boxes] : touching)
    for (const double scale : {1.0, 0.999}) {
      const drawing d = {{{0, 0}, {scale * second.x, scale * second.y}}, {}, {}, {}, {{10, 10}, size}, boxes};
      EXPECT_EQ(scorer().score(d)[LEGIBLE_NODE_OCCLUSION], scale < 1) << second.x << ", " << second.y;
    }
  for (const uint8_t is_box : {0, 1})
    for (const double y : {3.0, 2.999}) {
      const drawing d = {{{0, 0}, {-20, y}, {20, y}},   {1, 2},        {}, {},
                         {{14, 6}, {NAN, NAN}, {0, 0}}, {is_box, 0, 0}};
      EXPECT_EQ(scorer().score_one(d, LEGIBLE_NODE_EDGE_OCCLUSION), y < 3);
    }
}

// Two shapes overlap if a point of one's rim, or its centre, is inside the other.
TEST(Shapes, EllipsesOverlapWhereTheirRimsDo) {
  uint64_t seed = 1;
  const auto any = [&] { return point{0.2 + 3 * next_fraction(&seed), 0.2 + 3 * next_fraction(&seed)}; };
  for (int trial = 0; trial < 500; trial++) {
    const point a = any(), b = any(), apart = any();
    double least = hypot(apart.x / a.x, apart.y / a.y);
    for (int i = 0; i < 1000; i++)
      least = std::min(least, hypot((apart.x + b.x * cos(i * M_PI / 500)) / a.x,
                                    (apart.y + b.y * sin(i * M_PI / 500)) / a.y));
    if (fabs(least - 1) < 0.01) continue;
    EXPECT_EQ(outlines_overlap({0, 0}, {a, false}, apart, {b, false}),
              least < 1 || hypot(apart.x / b.x, apart.y / b.y) < 1)
        << trial;
  }
}

TEST(Shapes, TheIndexFindsWhatAllPairsDo) {
  for (const shape kind : all_shapes()) {
    drawing d = make_drawing(kind, 400, 0, 3);
    uint64_t seed = 4;
    for (size_t node = 0; node < d.at.size(); node++) {
      d.sizes.push_back({double(1 + next_random(&seed) % 4) * (node == 7 ? 30 : 0.5),
                         double(1 + next_random(&seed) % 4) / 2});
      d.boxes.push_back(next_random(&seed) % 2);
    }
    const auto of = [&](size_t i) { return outline{{d.sizes[i].x / 2, d.sizes[i].y / 2}, d.boxes[i] != 0}; };
    std::vector<double> wanted(d.at.size());
    for (size_t u = 0; u < d.at.size(); u++)
      for (size_t v = 0; v < d.at.size(); v++)
        wanted[u] += u != v && outlines_overlap(d.at[u], of(u), d.at[v], of(v));
    const scorer s;
    EXPECT_EQ(2 * s.score(d)[LEGIBLE_NODE_OCCLUSION], std::accumulate(wanted.begin(), wanted.end(), 0.0))
        << kind;
    EXPECT_EQ(s.details(d, LEGIBLE_PER_NODE_OCCLUSIONS), wanted) << kind;
  }
}

}  // namespace
