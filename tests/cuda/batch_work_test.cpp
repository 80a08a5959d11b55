// Where the layouts of a batch go on an emulated machine, and what they ask of it.
#include <gmock/gmock.h>

#include <utility>

#include "emulator.hpp"
#include "support/batches.hpp"
#include "support/gpu_check.hpp"

using emulator::counted;
using testing::HasSubstr;

namespace {

class BatchWork : public testing::Test {
 protected:
  BatchWork() {
    emulator::reset();
    s.set(LEGIBLE_OPTION_METRICS, EIGHT_AND_STRESSES).set(LEGIBLE_OPTION_THREADS, 2);
  }

  ~BatchWork() override {
    s = scorer();
    EXPECT_EQ(counted().live_allocations, 0);
    emulator::reset();
  }

  static emulator::machine &machine() { return emulator::current_machine(); }

  void use_devices(int count) const {
    machine().devices = count;
    ASSERT_EQ(legible_set_gpus(s.get(), std::array{0, 1, 2}.data(), size_t(count)), LEGIBLE_OK);
  }

  // Returns how many were scored on a GPU.
  size_t expect_cpus_scores(const std::vector<drawing> &graphs) const {
    const scorer cpu;
    cpu.get()->options = s.get()->options;
    EXPECT_EQ(joined_graphs(graphs).score(cpu.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CPU)), LEGIBLE_OK);
    EXPECT_EQ(joined_graphs(graphs).score(s), LEGIBLE_OK) << s.error();
    notes = s.notes();
    EXPECT_TRUE(batch_scores(s) == batch_scores(cpu));
    return layouts_with(s, LEGIBLE_FACT_BACKEND, LEGIBLE_BACKEND_CUDA);
  }

  static std::vector<drawing> copies(size_t count, size_t nodes, size_t edges) {
    std::vector<drawing> all;
    while (all.size() < count) all.push_back(make_drawing(shape::short_edges, nodes, edges, all.size()));
    return all;
  }

  scorer s;
  mutable std::string notes;
};

TEST_F(BatchWork, EachDeviceTakesALaunchAStep) {
  const std::vector<drawing> graphs = graphs_of_every_shape();
  for (const int devices : {1, 3}) {
    use_devices(devices);
    EXPECT_EQ(expect_cpus_scores(graphs), graphs.size());
    EXPECT_EQ(std::exchange(counted().launches, 0), 5 * devices);
    EXPECT_EQ(std::exchange(counted().most_blocks, 0), divide_up(graphs.size(), devices));
  }
}

TEST_F(BatchWork, ChunksFitTheDeviceAndTheHost) {
  use_devices(1);
  s.set(LEGIBLE_OPTION_METRICS, 1 << LEGIBLE_EDGE_CROSSINGS);
  expect_cpus_scores(copies(2100, 4, 5));
  EXPECT_EQ(std::exchange(counted().launches, 0), 2);
  s = scorer();
  use_devices(1);
  machine().memory = 200000;
  EXPECT_EQ(expect_cpus_scores(copies(40, 50, 100)), 40U);
  EXPECT_GT(counted().launches, 3 * 4);
}

TEST_F(BatchWork, ALaunchIsBoundedAndALongPathGoesAlone) {
  use_devices(1);
  s.set(LEGIBLE_OPTION_METRICS, 1 << LEGIBLE_STRESS).tune().gpu_launch_work = uint64_t{4} * 2 * 50 * 50;
  expect_cpus_scores(copies(12, 50, 0));
  EXPECT_EQ(std::exchange(counted().launches, 0), 3);
  drawing path = make_drawing(shape::random, 460, 0, 1);
  for (uint32_t node = 1; node < 460; node++) path.ends.insert(path.ends.end(), {node - 1, node});
  s.tune().gpu_launch_work = 0;
  EXPECT_EQ(expect_cpus_scores({path}), 1U);
  EXPECT_GT(counted().launches, 1) << "it took the kernels for large graphs";
}

TEST_F(BatchWork, TheFirstBlockGrowsOnceToFitABatch) {
  use_devices(1);
  s.set(LEGIBLE_OPTION_METRICS, 1 << LEGIBLE_EDGE_LENGTH_VARIATION).score(copies(1, 9, 9)[0]);
  const std::vector<drawing> graphs = copies(100, 1000, 100);
  expect_cpus_scores(graphs);
  const long allocations = counted().allocations;
  expect_cpus_scores(graphs);
  EXPECT_EQ(counted().allocations, allocations);
}

TEST_F(BatchWork, LargeLayoutsGoWholeOnlyIfThereAreEnough) {
  s.set(LEGIBLE_OPTION_METRICS, 1 << LEGIBLE_MINIMUM_ANGLE).set(LEGIBLE_OPTION_REDUCE, LEGIBLE_REDUCE_NCCL);
  use_devices(3);
  expect_cpus_scores(copies(7, 1500, 1500));
  EXPECT_EQ(counted().all_reduces, 0);
  EXPECT_THAT(notes, HasSubstr("nothing for NCCL to add"));
  expect_cpus_scores(copies(2, 1500, 1500));
  EXPECT_EQ(counted().all_reduces, 2 * 3);
}

TEST_F(BatchWork, AutoJudgesAllTheWorkAndChargesTheStartOnce) {
  s.tune().gpu_threshold = 2e-3;  // far more than one of these takes
  EXPECT_EQ(expect_cpus_scores(copies(3, 60, 150)), 0U);
  EXPECT_EQ(expect_cpus_scores(copies(200, 60, 150)), 200U);
  EXPECT_EQ(expect_cpus_scores(copies(3, 60, 150)), 3U) << "the device is open";
  s.score(copies(1, 60, 150)[0]);
  EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_BACKEND), LEGIBLE_BACKEND_CUDA);
}

// With the real constants. The batch is cancelled once the GPU has been chosen.
TEST_F(BatchWork, ManyLargeLayoutsReachTheGpuThoughOneDoesNot) {
  const drawing d = make_drawing(shape::short_edges, 20000, 40000, 1);
  s.set(LEGIBLE_OPTION_METRICS, 0).set(LEGIBLE_OPTION_THREADS, 1).score(d);
  EXPECT_EQ(counted().streams, 0);
  std::vector<point> all;
  for (int i = 0; i < 400; i++) all.insert(all.end(), d.at.begin(), d.at.end());
  legible_set_progress(
      s.get(), [](double, void *) { return 1; }, nullptr);
  EXPECT_EQ(legible_score_many(s.get(), 400, &all[0].x), LEGIBLE_CANCELLED);
  EXPECT_EQ(counted().streams, 1);
}

TEST_F(BatchWork, AutoKeepsLayoutsOnTheCpuThatALaunchWouldSlow) {
  std::vector<drawing> graphs = copies(200, 60, 150);
  graphs.push_back(make_drawing(shape::random, 1300, 0, 1));
  s.set(LEGIBLE_OPTION_METRICS, 0).set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CUDA).score(graphs[0]);
  s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_AUTO);
  EXPECT_EQ(expect_cpus_scores(graphs), 200U);
}

TEST_F(BatchWork, AFailedGpuCostsOnlyTimeUnlessItWasDemanded) {
  const std::vector<drawing> graphs = copies(9, 20, 30);
  machine().fault = "kernel";
  s.tune().gpu_threshold = 1e-12;
  EXPECT_EQ(expect_cpus_scores(graphs), 0U);
  EXPECT_THAT(notes, HasSubstr("computed on the CPU, since the GPU failed"));
  use_devices(2);
  EXPECT_EQ(joined_graphs(graphs).score(s), LEGIBLE_GPU_ERROR);
  EXPECT_EQ(legible_select(s.get(), 0), LEGIBLE_BAD_ARGUMENT);
}

TEST_F(BatchWork, EachDeviceAllocationMayFail) {
  const joined_graphs graphs(copies(3, 20, 30));
  use_devices(1);
  s.tune().gpu_separate_arrays = true;
  ASSERT_EQ(graphs.score(s), LEGIBLE_OK);
  for (long failing = counted().allocations; failing-- > 0;) {
    machine().failing_allocation = counted().allocations + failing;
    ASSERT_EQ(graphs.score(s), LEGIBLE_NO_MEMORY) << failing;
    ASSERT_EQ(counted().live_allocations, 0);
  }
}

TEST_F(BatchWork, ABadLayoutIsNamed) {
  use_devices(1);
  for (const size_t bad : {1, 4}) {  // the second is the typical one
    std::vector<drawing> graphs = copies(9, 20, 0);
    graphs[bad].at[2].x = NAN;
    EXPECT_EQ(joined_graphs(graphs).score(s), LEGIBLE_BAD_INPUT);
    EXPECT_EQ(s.error(), "graph " + std::to_string(bad) + ": the position of node 2 is NaN");
  }
}

}  // namespace
