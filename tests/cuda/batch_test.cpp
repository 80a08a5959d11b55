// Batches on all the GPUs against the CPU, digit for digit. Linked twice, as gpu_test.cpp is.
#include <gmock/gmock.h>

#include <functional>

#include "support/batches.hpp"
#include "support/gpu_check.hpp"
#include "support/routed.hpp"

namespace {

class GpuBatch : public each_shape {
 protected:
  void SetUp() override {
    std::vector<int> devices;
    for (char name[100]; legible_gpu_name(s.get(), int(devices.size()), name, sizeof name) == LEGIBLE_OK;)
      devices.push_back(int(devices.size()));
    if (devices.empty()) GTEST_SKIP() << s.error();
    ASSERT_EQ(legible_set_gpus(s.get(), devices.data(), devices.size()), LEGIBLE_OK);
    s.set(LEGIBLE_OPTION_METRICS, EIGHT_AND_STRESSES).tune().gpu_separate_arrays = true;
  }

  void expect_agreement(size_t count, const std::function<legible_status()> &score) const {
    s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CPU);
    ASSERT_EQ(score(), LEGIBLE_OK) << s.error();
    const auto wanted = batch_scores(s);
    s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CUDA);
    ASSERT_EQ(score(), LEGIBLE_OK) << s.error();
    const auto found = batch_scores(s);
    ASSERT_EQ(found.size(), count);
    for (size_t i = 0; i < count; i++) ASSERT_EQ(found[i], wanted[i]) << "layout " << i;
    EXPECT_EQ(layouts_with(s, LEGIBLE_FACT_BACKEND, LEGIBLE_BACKEND_CUDA), count);
  }

  void expect_agreement_on_layouts_of(const drawing &d) const {
    const std::vector<point> all = layouts_of(d);
    s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CPU).score(d);
    const size_t count = all_shapes().size();
    expect_agreement(count, [&] { return legible_score_many(s.get(), count, &all[0].x); });
  }

  void expect_agreement_on(const std::vector<drawing> &graphs) const {
    expect_agreement(graphs.size(), [&] { return joined_graphs(graphs).score(s); });
  }

  scorer s;
};

INSTANTIATE_TEST_SUITE_P(Shapes, GpuBatch, testing::ValuesIn(all_shapes()),
                         testing::PrintToStringParamName());

TEST_P(GpuBatch, GraphsAgreeAroundWarpsAndBlocks) {
  std::vector<drawing> graphs;
  for (const size_t size : {1, 2, 3, 4, 31, 32, 33, 127, 128, 129, 257})
    graphs.push_back(make_drawing(GetParam(), size, size % 2 ? size : 2 * size, size));
  s.set(LEGIBLE_OPTION_IDEAL_ANGLE, 55);
  expect_agreement_on(graphs);
  EXPECT_EQ(layouts_with(s, LEGIBLE_FACT_CPU_METRICS, 0), graphs.size());
}

using GpuBatches = GpuBatch;

TEST_F(GpuBatches, LayoutsOfOneGraphAgree) {
  drawing d = make_drawing(shape::random, 60, 150, 1);
  expect_agreement_on_layouts_of(d);
  EXPECT_EQ(s.notes(), "");
  for (size_t node = 0; node < d.at.size(); node++) d.radii.push_back(0.5 * double(node % 5));
  expect_agreement_on_layouts_of(d);
}

TEST_F(GpuBatches, EachMetricAloneAndAllTogether) {
  const std::vector<drawing> graphs = {
      make_drawing(shape::integer_grid, 40, 90, 1), {}, make_drawing(shape::star, 9, 20, 2)};
  for (int metric = 0; metric <= LEGIBLE_METRIC_COUNT; metric++) {
    s.set(LEGIBLE_OPTION_METRICS, metric < LEGIBLE_METRIC_COUNT ? 1 << metric : EVERY_METRIC);
    expect_agreement_on(graphs);
  }
  EXPECT_THAT(s.notes(), testing::HasSubstr("for want of a GPU kernel"));
}

// A sample that takes every node is no sample, so these graphs differ in who measures their stress.
TEST_F(GpuBatches, TheCpuTakesSamplesStripsAndShapes) {
  s.set(LEGIBLE_OPTION_SAMPLE, 20).set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_STRIPS);
  expect_agreement_on({make_drawing(shape::random, 9, 20, 1), make_drawing(shape::random, 50, 90, 2),
                       make_drawing(shape::random, 12, 20, 3)});
  s.set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_EXACT);
  drawing d = make_drawing(shape::random, 20, 30, 1);
  d.sizes.assign(d.at.size(), {3, 1});
  expect_agreement_on_layouts_of(d);
}

TEST_F(GpuBatches, StressAgreesOnAPathAndOnComponentsOfManySizes) {
  drawing path = make_drawing(shape::random, 70, 0, 1);
  for (uint32_t node = 1; node < 70; node++) path.ends.insert(path.ends.end(), {node - 1, node});
  drawing parts = make_drawing(shape::random, 90, 0, 2);
  for (uint32_t node = 0; node < 90; node++) {
    const int size = int(node / 5);
    parts.at[node] = {std::ldexp(parts.at[node].x, size), std::ldexp(parts.at[node].y, size)};
    if (node % 5 > 1) parts.ends.insert(parts.ends.end(), {node - 1, node});
  }
  expect_agreement_on({path, parts});
}

TEST_F(GpuBatches, SmallAndLargeGraphsAndRoutesAgree) {
  s.set(LEGIBLE_OPTION_METRICS, 255 | 1 << LEGIBLE_MAX_EDGE_CROSSINGS);
  std::vector<drawing> graphs;
  for (const size_t nodes : {1280, 20, 1281, 1300, 0, 9000})
    graphs.push_back(make_drawing(shape::short_edges, nodes, std::min<size_t>(nodes, 300), nodes));
  expect_agreement_on(graphs);
  expect_agreement_on_layouts_of(make_routed(6, 8, 9, 1));
}

}  // namespace
