// The CUDA back end against the CPU's, digit for digit. Linked twice: with the executor, and with the real
// runtime, where it skips if there is no GPU.
#include <gmock/gmock.h>

#include "support/gpu_check.hpp"
#include "support/routed.hpp"
#include "support/scorer.hpp"

namespace {

class Gpu : public each_shape {
 protected:
  void SetUp() override {
    char name[100];
    if (legible_gpu_name(s.get(), 0, name, sizeof name) != LEGIBLE_OK) GTEST_SKIP() << s.error();
    s.tune().gpu_separate_arrays = true;
  }

  void expect_agreement(const drawing &d) const {
    const metrics wanted = s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CPU).score(d);
    const std::vector<double> of_edges = s.kept(LEGIBLE_PER_EDGE_CROSSINGS);
    EXPECT_EQ(s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CUDA).score(d), wanted)
        << d.at.size() << " nodes, " << legible_get(s.get(), LEGIBLE_FACT_EDGES) << " edges";
    EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_BACKEND), LEGIBLE_BACKEND_CUDA);
    EXPECT_EQ(s.kept(LEGIBLE_PER_EDGE_CROSSINGS), of_edges);
  }

  void keep_each_edge() const { s.set(LEGIBLE_OPTION_DETAILS, 1 << LEGIBLE_PER_EDGE_CROSSINGS); }

  void use_strips(const drawing &d, double count) const {
    box bounds = box_of(d.at[0]);
    for (const point a : d.at) bounds = box_around(bounds, box_of(a));
    s.set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_STRIPS)
        .set(LEGIBLE_OPTION_STRIP_WIDTH, longer_side(bounds) / count);
  }

  scorer s;
};

INSTANTIATE_TEST_SUITE_P(Shapes, Gpu, testing::ValuesIn(all_shapes()), testing::PrintToStringParamName());

TEST_P(Gpu, ExactAndPairsAgree) {
  keep_each_edge();
  for (const legible_method method : {LEGIBLE_METHOD_EXACT, LEGIBLE_METHOD_PAIRS})
    for (const auto &[nodes, edges, ideal] : {std::tuple{3, 5, 70.0}, {40, 140, 90.0}, {420, 500, 25.5}}) {
      s.set(LEGIBLE_OPTION_METHOD, method).set(LEGIBLE_OPTION_IDEAL_ANGLE, ideal);
      expect_agreement(make_drawing(GetParam(), nodes, edges, nodes));
    }
}

TEST_P(Gpu, ExactAgreesOverSeveralCellsBucketsAndBatches) {
  keep_each_edge();
  s.tune().sweep_slabs = 1;
  s.tune().gpu_launch_work = 1 << 19;
  s.set(LEGIBLE_OPTION_METRICS,
        1 << LEGIBLE_CROSSING_ANGLE | 1 << LEGIBLE_EDGE_CROSSINGS | 1 << LEGIBLE_TOUCHING);
  expect_agreement(make_drawing(GetParam(), 2500, 900, 1));
}

TEST_P(Gpu, TheGridAgrees) {
  keep_each_edge();
  s.tune().always_nearby = true;
  s.tune().gpu_launch_work = 1 << 20;
  for (const size_t edges : {2, 45, 420})
    expect_agreement(make_drawing(GetParam(), edges / 2 + 2, edges, edges));
}

TEST_P(Gpu, StripsAgree) {
  const drawing d = make_drawing(GetParam(), 150, 500, 1);
  use_strips(d, 7.5);
  s.set(LEGIBLE_OPTION_ORIENTATION, LEGIBLE_STRIPS_BOTH).set(LEGIBLE_OPTION_IDEAL_ANGLE, 50);
  expect_agreement(d);
}

TEST_P(Gpu, OcclusionAgreesInCrowdsAndWithOwnRadii) {
  drawing d = make_drawing(GetParam(), 1300, 0, 2);
  for (const double radius : {0.01, 1.0, 30.0}) {
    s.set(LEGIBLE_OPTION_RADIUS, radius);
    expect_agreement(d);
  }
  for (size_t node = 0; node < d.at.size(); node++)
    d.radii.push_back(node % 300 ? 0.1 * double(node % 5) : 4);
  expect_agreement(d);
}

TEST_P(Gpu, NeighbourhoodsAgree) {
  s.set(LEGIBLE_OPTION_METRICS, 1 << LEGIBLE_NEIGHBORHOOD_PRESERVATION).tune().gpu_launch_work = 1 << 16;
  for (const auto &[nodes, edges, hops, sample] :
       {std::tuple{2, 3, 2, 0}, {33, 70, 1, 0}, {70, 90, 9, 0}, {1100, 4000, 2, 25}, {1100, 4000, 3, 10}}) {
    s.set(LEGIBLE_OPTION_HOPS, hops).set(LEGIBLE_OPTION_SAMPLE, sample);
    expect_agreement(make_drawing(GetParam(), nodes, edges, nodes));
    EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_CPU_METRICS), 0);
  }
}

// On integers, a radius of 1 leaves more pairs in doubt than one launch has room for.
TEST_P(Gpu, EdgesThroughNodesAgree) {
  s.set(LEGIBLE_OPTION_METRICS, 1 << LEGIBLE_NODE_EDGE_OCCLUSION);
  for (const auto &[nodes, edges, radius] :
       {std::tuple{2, 3, 0.0}, {32, 200, 1.0}, {1100, 40, 0.0}, {1100, 40, 5.0}}) {
    s.set(LEGIBLE_OPTION_RADIUS, radius);
    expect_agreement(make_drawing(GetParam(), nodes, edges, nodes));
    EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_CPU_METRICS), 0);
  }
  drawing d = make_drawing(GetParam(), 200, 40, 1);
  for (size_t node = 0; node < d.at.size(); node++) d.radii.push_back(0.5 * double(node % 5));
  expect_agreement(d);
  for (size_t node = 0; node < d.at.size(); node++) {
    d.sizes.push_back({double(node % 5), double(node % 3 * 2)});
    d.boxes.push_back(node % 2);
  }
  expect_agreement(d);
}

using GpuBoundaries = Gpu;

// A dense core, a mesh, a long path, many small components of very different sizes, and lone nodes.
drawing of_many_components() {
  drawing d = make_drawing(shape::star, 150, 2500, 1);
  const auto append = [&](const drawing &more, double scale) {
    for (const uint32_t end : more.ends) d.ends.push_back(end + uint32_t(d.at.size()));
    for (const point a : more.at) d.at.push_back({a.x * scale, a.y * scale});
  };
  append(make_drawing(shape::short_edges, 400, 900, 2), 3);
  drawing path = make_drawing(shape::random, 140, 0, 3);
  for (uint32_t node = 1; node < 140; node++) path.ends.insert(path.ends.end(), {node - 1, node});
  append(path, 1);
  for (int i = 0; i < 40; i++)
    append(make_drawing(shape::random, 2 + i % 7, i % 9, i), std::ldexp(1, i / 2 - 12));
  append(make_drawing(shape::random, 100, 2000, 4), 50);
  return d;
}

TEST_F(GpuBoundaries, StressAgreesWholeAndSampled) {
  const drawing d = of_many_components();
  s.set(LEGIBLE_OPTION_METRICS, 1 << LEGIBLE_STRESS | 1 << LEGIBLE_KRUSKAL_STRESS);
  for (const int sample : {0, 2, 70}) {
    s.set(LEGIBLE_OPTION_SAMPLE, sample).tune().gpu_launch_work = sample == 70 ? 0 : 1 << 24;
    expect_agreement(d);
    EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_CPU_METRICS), 0);
  }
  expect_agreement(make_drawing(shape::random, 5, 0, 1));
}

TEST_F(GpuBoundaries, ASampleWithSeveralWordsInAGroupHasTheCpusError) {
  drawing d = make_drawing(shape::random, 4400, 0, 1);
  for (uint32_t node = 0; node < 4400; node++) d.ends.insert(d.ends.end(), {node, node - node % 4});
  s.set(LEGIBLE_OPTION_METRICS, 1 << LEGIBLE_STRESS).set(LEGIBLE_OPTION_SAMPLE, 4200);
  expect_agreement(d);
  const double error = legible_standard_error(s.get(), LEGIBLE_STRESS);
  s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CPU).score(d);
  EXPECT_GT(error, 0);
  EXPECT_EQ(error, legible_standard_error(s.get(), LEGIBLE_STRESS));
}

// Exactly `count` edges, all from the left side to the right, so that one strip holds them all.
drawing ladder(uint32_t count) {
  drawing d = make_drawing(shape::random, 2 * size_t{count}, 0, count);
  for (uint32_t node = 0; node < 2 * count; node++) {
    d.at[node].x = node % 2;
    d.ends.push_back(node);
  }
  return d;
}

TEST_F(GpuBoundaries, EveryMethodAroundWarpsBlocksAndMerges) {
  for (const uint32_t size : {1, 32, 64, 128, 256, 512, 1024})
    for (const uint32_t count : {size - 1, size, size + 1})
      for (const legible_method method :
           {LEGIBLE_METHOD_EXACT, LEGIBLE_METHOD_PAIRS, LEGIBLE_METHOD_STRIPS}) {
        s.set(LEGIBLE_OPTION_METHOD, method).set(LEGIBLE_OPTION_STRIP_WIDTH, 1);
        expect_agreement(ladder(count));
      }
}

TEST_F(GpuBoundaries, OneStripThroughManyMerges) {
  s.set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_STRIPS).set(LEGIBLE_OPTION_STRIP_WIDTH, 1);
  expect_agreement(ladder(5000));
}

TEST_F(GpuBoundaries, SeveralCellsInAStripAndTilesInABucket) {
  keep_each_edge();
  s.tune().gpu_tile = 256;
  expect_agreement(make_drawing(shape::random, 7000, 2000, 3));
}

// Most nodes are exactly on a line, and some are off it by the least amount, or by much.
TEST_F(GpuBoundaries, WholeCellsOnALine) {
  keep_each_edge();
  for (const point step : {point{1, 0}, {0, 1}, {3, 1}, {1, -7}})
    for (const double scale : {1.0, 0x1p200, 0x1p-200}) {
      drawing d = make_drawing(shape::random, 1800, 700, 2);
      for (size_t node = 0; node < d.at.size(); node++) {
        const point on = {(5 + step.x * double(node)) * scale, (9 + step.y * double(node)) * scale};
        const double off =
            node % 3 ? std::nextafter(on.y, node % 2 ? 1e300 : -1e300) : on.y + d.at[node].y * scale;
        d.at[node] = {on.x, node % 17 ? on.y : off};
      }
      expect_agreement(d);
    }
}

// All these slopes round to one or two integers, and most edges cross.
TEST_F(GpuBoundaries, SlopesThatOnlyTheExactPredicateTellsApart) {
  keep_each_edge();
  s.tune().sweep_slabs = 1;
  for (const uint32_t count : {2, 3, 8, 9, 17, 700}) {
    drawing d = ladder(count);
    for (point &at : d.at) at.y = at.x + std::floor(at.y) * 0x1p-50;
    expect_agreement(d);
  }
}

TEST_F(GpuBoundaries, AHubAcrossManyBlocks) {
  s.set(LEGIBLE_OPTION_METRICS, 1 << LEGIBLE_MINIMUM_ANGLE | 1 << LEGIBLE_ANGULAR_DEVIATION);
  expect_agreement(make_drawing(shape::star, 30000, 30000, 4));
}

TEST_F(GpuBoundaries, ACrowdWiderThanOneRoundOfCells) {
  s.set(LEGIBLE_OPTION_RADIUS, 6);
  expect_agreement(make_drawing(shape::random, 20000, 0, 5));
}

TEST_F(GpuBoundaries, ATreeOfThreeLevels) {
  s.set(LEGIBLE_OPTION_METRICS, 1 << LEGIBLE_NEIGHBORHOOD_PRESERVATION | 1 << LEGIBLE_NODE_EDGE_OCCLUSION);
  expect_agreement(make_drawing(shape::star, 33000, 60, 5));
}

TEST_F(GpuBoundaries, CountsPassThirtyTwoBits) {
  expect_agreement(make_drawing(shape::one_point, 100000, 0, 6));
  EXPECT_EQ(legible_count(s.get(), LEGIBLE_NODE_OCCLUSION), INT64_C(4999950000));
}

TEST_F(GpuBoundaries, EachMetricAlone) {
  for (int metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++) {
    s.set(LEGIBLE_OPTION_METRICS, 1 << metric);
    expect_agreement(make_drawing(shape::integer_grid, 60, 200, 7));
  }
}

TEST_F(GpuBoundaries, TheCpuDoesTheStepsThatAGpuLacks) {
  const drawing d = make_drawing(shape::integer_grid, 60, 200, 7);
  for (bit_set steps = 1; steps < only(STEP_SLANTS); steps++) {
    s.tune().cpu_steps = steps;
    expect_agreement(d);
  }
  s.tune().cpu_steps = only(STEP_FANS);
  s.score(d);
  EXPECT_EQ(s.note(), "computed on the CPU, for want of a GPU kernel: minimum_angle, angular_deviation");
}

TEST_F(GpuBoundaries, MetricsWithNoKernelRunBesideTheGpusWork) {
  const drawing d = make_drawing(shape::integer_grid, 60, 200, 7);
  const scorer cpu;
  cpu.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CPU).set(LEGIBLE_OPTION_METRICS, -1);
  s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CUDA).set(LEGIBLE_OPTION_METRICS, -1);
  EXPECT_EQ(s.score(d), cpu.score(d));
  EXPECT_THAT(s.note(), testing::HasSubstr("for want of a GPU kernel: gabriel_shape, bending"));
  EXPECT_EQ(uint64_t(legible_get(s.get(), LEGIBLE_FACT_CPU_METRICS)) % 16384, 1U << LEGIBLE_GABRIEL_SHAPE);
}

TEST_F(GpuBoundaries, RoutesAndShapes) {
  keep_each_edge();
  s.set(LEGIBLE_OPTION_AS_DRAWN, 1);
  for (const legible_method method : {LEGIBLE_METHOD_EXACT, LEGIBLE_METHOD_PAIRS})
    for (const int side : {2, 4, 7, 30}) {
      drawing d = make_routed(20, 70, side, side);
      if (side == 7) d.sizes.assign(d.at.size(), {3, 1});
      s.set(LEGIBLE_OPTION_METHOD, method).set(LEGIBLE_OPTION_IDEAL_ANGLE, side == 4 ? 30 : 70);
      s.tune().always_nearby = side == 7;
      expect_agreement(d);
    }
}

TEST_F(GpuBoundaries, AllDevicesTogether) {
  keep_each_edge();
  s.set(LEGIBLE_OPTION_METRICS, -1);
  std::vector<int> devices;
  for (char name[100]; legible_gpu_name(s.get(), int(devices.size()), name, sizeof name) == LEGIBLE_OK;)
    devices.push_back(int(devices.size()));
  ASSERT_EQ(legible_set_gpus(s.get(), devices.data(), devices.size()), LEGIBLE_OK);
  for (const legible_reduce way : {LEGIBLE_REDUCE_HOST, LEGIBLE_REDUCE_NCCL}) {
    s.set(LEGIBLE_OPTION_REDUCE, way);
    expect_agreement(make_drawing(shape::frame, 700, 900, 8));
  }
}

}  // namespace
