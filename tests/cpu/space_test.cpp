// The metrics that search the plane, against their definitions.
#include <gmock/gmock.h>

#include <numeric>

#include "support/further.hpp"
#include "support/scorer.hpp"

using testing::NanSensitiveDoubleNear;

FOR_EACH_SHAPE(Space);

namespace {

TEST_P(Space, NeighbourhoodsFollowTheDefinition) {
  for (uint64_t seed = 0; seed < 9; seed++) {
    const drawing d =
        make_drawing(GetParam(), 1 + 7 * seed * seed, 2 + (seed % 2 ? 5 : 12) * seed * seed, seed);
    const int hops = int(seed % 3) + 1;
    const by_node wanted = preservation_by_definition(d, hops);
    const scorer s;
    s.set(LEGIBLE_OPTION_HOPS, hops);
    ASSERT_NEAR(s.score_one(d, LEGIBLE_NEIGHBORHOOD_PRESERVATION), wanted.value, 1e-12) << seed;
    const std::vector<double> each = s.details(d, LEGIBLE_PER_NODE_NEIGHBORHOOD_PRESERVATION);
    for (size_t node = 0; node < each.size(); node++)
      ASSERT_THAT(each[node], NanSensitiveDoubleNear(wanted.each[node], 1e-12)) << node << ", seed " << seed;
  }
}

template <class Check>
void on_each_variant(Check check) {
  for (int variant = 0; lg_cpu_variant_name(variant); variant++) {
    SCOPED_TRACE(lg_cpu_variant_name(variant));
    const scorer s;
    s.tune().vector_variant = variant + 1;
    check(s);
  }
}

// The tree has two steps of branches above its blocks, and some hubs have sets.
TEST_P(Space, NeighbourhoodsOfHubsFollowTheDefinition) {
  drawing d = make_drawing(GetParam(), 1300, 400, 3);
  for (uint32_t node = 0; node < 1000; node++)
    d.ends.insert(d.ends.end(), {node, 1299U - __builtin_ctz(node + 1)});
  const by_node wanted = preservation_by_definition(d, 2);
  on_each_variant([&](const scorer &s) {
    s.set(LEGIBLE_OPTION_DETAILS, EVERY_DETAIL).score_one(d, LEGIBLE_NEIGHBORHOOD_PRESERVATION);
    EXPECT_THAT(s.kept(LEGIBLE_PER_NODE_NEIGHBORHOOD_PRESERVATION),
                testing::Pointwise(NanSensitiveDoubleNear(1e-12), wanted.each));
  });
}

TEST_P(Space, TheRestFollowTheirDefinitions) {
  for (uint64_t seed = 0; seed < 8; seed++) {
    const drawing d = make_drawing(GetParam(), 1 + 3 * seed * seed, 1 + 9 * seed * seed, seed);
    const scorer s;
    s.tune().sweep_slabs = seed % 3;
    const metrics found = s.set(LEGIBLE_OPTION_METRICS, -1).score(d);
    EXPECT_NEAR(found[LEGIBLE_GABRIEL_SHAPE], gabriel_by_definition(d), 1e-12) << seed;
    EXPECT_DOUBLE_EQ(found[LEGIBLE_NODE_RESOLUTION], resolution_by_definition(d)) << seed;
    EXPECT_NEAR(found[LEGIBLE_EDGE_ORTHOGONALITY], orthogonality_by_definition(d), 1e-12) << seed;
    EXPECT_EQ(found[LEGIBLE_BENDING], 0);
    std::vector<double> crossings = s.details(d, LEGIBLE_PER_EDGE_CROSSINGS);
    crossings.push_back(0);
    EXPECT_EQ(found[LEGIBLE_MAX_EDGE_CROSSINGS], *std::max_element(crossings.begin(), crossings.end()));
  }
}

// In a complete graph, every Gabriel edge that is missed or made up shows in the score.
TEST_P(Space, GabrielNeighboursAreFoundAcrossManyLeaves) {
  drawing d = make_drawing(GetParam(), 260, 0, 20);
  for (uint32_t u = 0; u < d.at.size(); u++)
    for (uint32_t v = 0; v < u; v++) d.ends.insert(d.ends.end(), {u, v});
  const double wanted = gabriel_by_definition(d);
  on_each_variant(
      [&](const scorer &s) { EXPECT_NEAR(s.score_one(d, LEGIBLE_GABRIEL_SHAPE), wanted, 1e-12); });
}

// Here the discs are large and only touch the lines and arcs, which the bands of the branches then rule out.
TEST(Gabriel, FollowsTheDefinitionOnRingsWheelsAndSlopingLines) {
  constexpr uint32_t COUNT = 240;
  const auto around = [](double i, double radius) {
    return point{radius * cos(0.3 + i * 2 * M_PI / COUNT), radius * sin(0.3 + i * 2 * M_PI / COUNT)};
  };
  const std::function<point(double)> places[] = {
      [&](double i) { return around(i, 1); },
      [&](double i) {
        return i == 0 ? point{0, 0} : around(i, 1);
      },
      [&](double i) { return around(i, 1 + fmod(i, 3)); },
      [&](double i) {
        return point{4 * floor(i / 2) - 300 * fmod(i, 2), 3 * floor(i / 2) + 400 * fmod(i, 2)};
      },
      [&](double i) {
        return point{1e9 + 0.4 * floor(i / 2) + 30 * fmod(i, 2), -0.3 * floor(i / 2) + 40 * fmod(i, 2)};
      }};
  for (const auto &place : places) {
    drawing d;
    for (uint32_t u = 0; u < COUNT; u++) {
      d.at.push_back(place(u));
      for (uint32_t v = 0; v < u; v++) d.ends.insert(d.ends.end(), {u, v});
    }
    EXPECT_NEAR(scorer().score_one(d, LEGIBLE_GABRIEL_SHAPE), gabriel_by_definition(d), 1e-12)
        << &place - places;
  }
}

TEST_P(Space, EdgesThroughNodesFollowTheDefinition) {
  for (uint64_t seed = 0; seed < 6; seed++) {
    drawing d = make_drawing(GetParam(), 2 + 14 * seed, 40, seed);
    const double radius = std::array{1.0, 0.05, 5.0}[seed % 3];
    for (size_t node = 0; seed >= 3 && node < d.at.size(); node++)
      d.radii.push_back(radius * double(node % 5) / 4);
    const by_node wanted = tunnels_by_definition(d, radius);
    const scorer s;
    ASSERT_EQ(s.set(LEGIBLE_OPTION_RADIUS, radius).score_one(d, LEGIBLE_NODE_EDGE_OCCLUSION), wanted.value)
        << seed;
    ASSERT_EQ(s.details(d, LEGIBLE_PER_NODE_EDGES_THROUGH), wanted.each) << seed;
  }
}

// Against enters() on every pair, which the test below compares with rationals. Some radii graze an edge.
TEST_P(Space, TheSearchFindsEveryNodeThatAnEdgeEnters) {
  drawing d = make_drawing(GetParam(), 4500, 12, 4);
  const point p = d.at[d.ends[0]], q = d.at[d.ends[1]];
  const auto grazing = [&](point c) {
    const double across = fabs((q.x - p.x) * (c.y - p.y) - (q.y - p.y) * (c.x - p.x));
    return flush_tiny(lesser(across > 0 ? across / distance(p, q) : distance(p, c), 1e100));
  };
  for (const double radius : {1e-7, 0.02, 1.0, 40.0, 0.0}) {
    if (radius == 0) std::transform(d.at.begin(), d.at.end(), std::back_inserter(d.radii), grazing);
    std::vector<double> wanted;
    on_each_variant([&](const scorer &s) {
      s.set(LEGIBLE_OPTION_DETAILS, EVERY_DETAIL).set(LEGIBLE_OPTION_RADIUS, radius);
      const double total = s.score_one(d, LEGIBLE_NODE_EDGE_OCCLUSION);
      const graph &g = s.get()->drawing.graph;
      for (size_t node = wanted.size(); node < d.at.size(); node++) {
        const double own = radius == 0 ? d.radii[node] : radius;
        wanted.push_back(double(std::count_if(g.edges, g.edges + g.edge_count, [&](edge e) {
          return e.u != node && e.v != node && enters(d.at[e.u], d.at[e.v], d.at[node], {{own, own}, false});
        })));
      }
      EXPECT_EQ(s.kept(LEGIBLE_PER_NODE_EDGES_THROUGH), wanted) << "radius " << radius;
      EXPECT_EQ(total, std::accumulate(wanted.begin(), wanted.end(), 0.0));
    });
  }
}

// Each radius is the distance to the line or to an end as doubles give it, or the double beside that.
TEST_P(Space, AGrazingEdgeIsDecidedExactly) {
  const std::vector<point> at = make_drawing(GetParam(), 150, 0, 1).at;
  for (size_t i = 0; i + 2 < at.size(); i++) {
    const point p = at[i], q = at[i + 1], c = at[i + 2];
    const double across = fabs((q.x - p.x) * (c.y - p.y) - (q.y - p.y) * (c.x - p.x));
    for (const double reach : {distance(p, c), distance(q, c), across > 0 ? across / distance(p, q) : 0})
      for (const double radius : {nextafter(reach, 0), reach, nextafter(reach, INFINITY)}) {
        const bool wanted = rational_passes_through(p, q, c, radius);
        ASSERT_EQ(enters(p, q, c, {{radius, radius}, false}), wanted) << i << ", radius " << radius;
        ASSERT_EQ(lg_passes_through_exactly(p, q, {c, radius}), wanted) << i << ", radius " << radius;
      }
  }
}

TEST(Outline, AspectRatioIsTheShorterSideOverTheLonger) {
  for (const auto &[at, wanted] :
       std::vector<std::pair<std::vector<point>, double>>{{{{0, 0}, {4, 1}, {2, -2}}, 0.75},
                                                          {{{1, 0}, {2, 4}}, 0.25},
                                                          {{{0, 0}, {3, 0}}, 0},
                                                          {{{5, 5}}, 1},
                                                          {{{0, 0}, {4e-101, 1e-101}}, 1},
                                                          {{}, 1}})
    EXPECT_EQ(scorer().score_one({at, {}}, LEGIBLE_ASPECT_RATIO), wanted);
}

}  // namespace
