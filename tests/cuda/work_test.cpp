// How much the GPU back end asks of an emulated machine: launches, uploads, devices opened and NCCL's starts.
#include <gmock/gmock.h>

#include <utility>

#include "emulator.hpp"
#include "support/gpu_check.hpp"
#include "support/routed.hpp"
#include "support/scorer.hpp"
#include "support/tracking.hpp"

using emulator::counted;
using testing::HasSubstr;

namespace {

class Work : public testing::Test {
 protected:
  Work() { emulator::reset(); }
  ~Work() override {
    s = scorer();
    EXPECT_EQ(counted().live_allocations + counted().live_communicators, 0);
    emulator::reset();
  }

  static emulator::machine &machine() { return emulator::current_machine(); }

  void use_devices(int count) const {
    machine().devices = count;
    ASSERT_EQ(legible_set_gpus(s.get(), std::array{0, 1, 2}.data(), size_t(count)), LEGIBLE_OK);
  }

  double reduction() const { return legible_get(s.get(), LEGIBLE_FACT_REDUCE); }

  scorer s;
  const drawing small = make_drawing(shape::frame, 30, 50, 1);
};

constexpr int STRESSES = 1 << LEGIBLE_STRESS | 1 << LEGIBLE_KRUSKAL_STRESS;

TEST_F(Work, StressIsSharedBySourcesAndAddedEitherWay) {
  const drawing d = make_drawing(shape::random, 600, 700, 1);
  for (const int sample : {0, 40}) {
    const metrics wanted =
        scorer().set(LEGIBLE_OPTION_METRICS, STRESSES).set(LEGIBLE_OPTION_SAMPLE, sample).score(d);
    s.set(LEGIBLE_OPTION_METRICS, STRESSES).set(LEGIBLE_OPTION_SAMPLE, sample);
    use_devices(3);
    for (const legible_reduce way : {LEGIBLE_REDUCE_NCCL, LEGIBLE_REDUCE_HOST}) {
      EXPECT_EQ(s.set(LEGIBLE_OPTION_REDUCE, way).score(d), wanted);
      EXPECT_EQ(std::exchange(counted().all_reduces, 0), way == LEGIBLE_REDUCE_NCCL ? 3 : 0);
      EXPECT_EQ(reduction(), way);
      EXPECT_EQ(s.note(), "");
    }
  }
}

// A path's fronts stay narrow, and a star has one wide front.
TEST_F(Work, ALaunchIsBoundedBetweenHopsAndWithinOne) {
  for (const bool is_star : {false, true}) {
    drawing d = make_drawing(shape::random, is_star ? 3000 : 100, 0, 1);
    for (uint32_t node = 1; node < d.at.size(); node++)
      d.ends.insert(d.ends.end(), {is_star ? 0 : node - 1, node});
    s = scorer();
    const metrics wanted = s.set(LEGIBLE_OPTION_METRICS, STRESSES).set(LEGIBLE_OPTION_SAMPLE, 20).score(d);
    counted().launches = 0;
    EXPECT_EQ(s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CUDA).score(d), wanted);
    EXPECT_LT(std::exchange(counted().launches, 0), 10);
    s.tune().gpu_launch_work = 1;
    EXPECT_EQ(s.score(d), wanted);
    EXPECT_GT(counted().launches, 90);
  }
}

TEST_F(Work, ASampleFillsItsWordsAndSpreadsOverTheDevice) {
  const drawing d = make_drawing(shape::random, 4000, 16000, 1);
  const metrics wanted = s.set(LEGIBLE_OPTION_METRICS, STRESSES).set(LEGIBLE_OPTION_SAMPLE, 64).score(d);
  machine().multiprocessors = 7;
  s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CUDA).tune().gpu_separate_arrays = true;
  EXPECT_EQ(s.score(d), wanted);
  EXPECT_EQ(counted().most_blocks, 7 * 8U) << "one search fills the device";
  EXPECT_LT(counted().peak_bytes, 1U << 20) << "a search for each source would take 8 MB";
}

// There are over 2^15 edges, since the executor would take a count just below that for half of a pointer.
TEST_F(Work, TheColumnsOfATallTableAreCutIntoParts) {
  const drawing d = make_drawing(shape::random, 400, 50000, 1);
  const metrics wanted = s.score(d);
  machine().multiprocessors = 100;
  s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CUDA);
  EXPECT_EQ(s.score(d), wanted);
  EXPECT_GT(counted().most_threads, 256U);
}

TEST_F(Work, AGraphIsUploadedOnce) {
  drawing d = make_drawing(shape::random, 100, 3000, 1);
  const double all_on_gpu = 255 | STRESSES;
  s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CUDA).set(LEGIBLE_OPTION_METRICS, all_on_gpu);
  const auto expect_cpus_scores = [&](int sample) {
    const metrics wanted =
        scorer().set(LEGIBLE_OPTION_METRICS, all_on_gpu).set(LEGIBLE_OPTION_SAMPLE, sample).score(d);
    ASSERT_EQ(legible_score(s.set(LEGIBLE_OPTION_SAMPLE, sample).get(), d.xy()), LEGIBLE_OK);
    for (const legible_metric m : {LEGIBLE_EDGE_CROSSINGS, LEGIBLE_MINIMUM_ANGLE, LEGIBLE_STRESS})
      EXPECT_EQ(legible_value(s.get(), m), wanted[m]);
  };
  s.set(LEGIBLE_OPTION_SAMPLE, 10).score(d);
  const size_t first = std::exchange(counted().uploaded_bytes, 0);
  d.at = make_drawing(shape::random, 100, 0, 2).at;
  expect_cpus_scores(10);
  EXPECT_LT(counted().uploaded_bytes, first / 8);
  expect_cpus_scores(0);  // which makes a new plan of the searches

  for (uint32_t &end : d.ends) end = 99 - end;  // the same sizes, and likely the same addresses
  for (int round = 0; round < 2; round++)
    ASSERT_EQ(legible_set_graph(s.get(), 100, d.edge_count(), d.ends.data()), LEGIBLE_OK);
  expect_cpus_scores(0);
}

TEST_F(Work, EachOfManyGraphsIsUploaded) {
  const drawing first = make_drawing(shape::random, 30, 90, 1),
                second = make_drawing(shape::random, 30, 90, 2);
  drawing both = first;
  both.at.insert(both.at.end(), second.at.begin(), second.at.end());
  for (const uint32_t end : second.ends) both.ends.push_back(30 + end);
  const size_t starts[] = {0, 30, 60};
  s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CUDA);
  ASSERT_EQ(legible_score_graphs(s.get(), 2, starts, both.xy(), both.edge_count(), both.ends.data()),
            LEGIBLE_OK);
  ASSERT_EQ(legible_select(s.get(), 1), LEGIBLE_OK);
  EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_BACKEND), LEGIBLE_BACKEND_CUDA);
  EXPECT_EQ(legible_count(s.get(), LEGIBLE_EDGE_CROSSINGS), scorer().score(second)[LEGIBLE_EDGE_CROSSINGS]);
  ASSERT_EQ(legible_set_graph(s.get(), 0, 0, nullptr),
            LEGIBLE_OK);  // a version that began again would next be 2
  EXPECT_EQ(s.score(first), scorer().score(first));
}

TEST_F(Work, ATrackerMayStartOnTheGpu) {
  drawing d = make_drawing(shape::integer_grid, 60, 300, 1);
  s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CUDA).set(LEGIBLE_OPTION_METRICS, TRACKED_METRICS).score(d);
  const scorer cpu;
  cpu.set(LEGIBLE_OPTION_METRICS, TRACKED_METRICS).score(d);
  EXPECT_EQ(tracker(s, d).tried(5, {{1, 2}}), tracker(cpu, d).tried(5, {{1, 2}}));
}

TEST_F(Work, GraphsThatFitAloneFitInTurn) {
  const drawing sparse = make_drawing(shape::random, 3000, 3000, 1),
                dense = make_drawing(shape::random, 300, 40000, 1);
  machine().memory = 600000;
  s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CUDA)
      .set(LEGIBLE_OPTION_METRICS, STRESSES)
      .set(LEGIBLE_OPTION_SAMPLE, 256);
  for (const drawing &d : {sparse, dense, sparse}) EXPECT_EQ(s.try_to_score(d), LEGIBLE_OK) << s.error();
}

// Other ranks would wait for this one in ncclCommDestroy.
TEST_F(Work, AFailedCheckLeavesNcclOpen) {
  const with_gpu_check checked;
  s.set(LEGIBLE_OPTION_REDUCE, LEGIBLE_REDUCE_NCCL).tune().gpu_threshold = 1e-12;
  s.score(small);
  machine().fault = "wrong";
  s.set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_PAIRS).score(small);
  EXPECT_THAT(s.note(), HasSubstr("failed its check"));
  EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_BACKEND), LEGIBLE_BACKEND_CPU);
  EXPECT_EQ(counted().live_communicators, 1);
}

TEST_F(Work, ADemandedGpuIsCheckedOnceUnlessTheEnvironmentSaysNot) {
  use_devices(2);
  const metrics wanted = s.score(small);
  EXPECT_EQ(counted().streams, 2);
  const with_gpu_check checked;
  for (int round = 0; round < 2; round++) EXPECT_EQ(s.score(small), wanted);
  EXPECT_EQ(counted().streams, 4) << "a check opens its device once more";
  s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CPU).score(small);
  s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CUDA).score(small);
  EXPECT_EQ(counted().streams, 6) << "both were closed, and are opened without a check";

  s = scorer();
  machine().fault = "wrong";
  s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CUDA);
  for (int round = 0; round < 2; round++) {
    EXPECT_EQ(s.try_to_score(small), LEGIBLE_GPU_ERROR);
    EXPECT_THAT(s.error(), HasSubstr("GPU 0 failed its check: node_occlusion is"));
  }
  machine().fault = "";
  ASSERT_EQ(legible_set_gpus(s.get(), std::array{1}.data(), 1), LEGIBLE_OK);
  EXPECT_EQ(s.score(small), wanted) << "the other device is sound";
}

TEST_F(Work, NcclStartsBeforeTheKernelsAndOnlyWhereItPays) {
  use_devices(2);
  const metrics wanted = s.score(small);
  EXPECT_EQ(counted().nccl_starts, 0);
  EXPECT_EQ(reduction(), LEGIBLE_REDUCE_HOST);

  s.tune().gpu_threshold = 1e-12;  // so that the job counts as long
  EXPECT_EQ(s.set(LEGIBLE_OPTION_REDUCE, LEGIBLE_REDUCE_HOST).score(small), wanted);
  EXPECT_EQ(counted().nccl_starts, 0);
  const long launches = counted().launches;
  EXPECT_EQ(s.set(LEGIBLE_OPTION_REDUCE, LEGIBLE_REDUCE_AUTO).score(small), wanted);
  EXPECT_EQ(counted().launches_before_nccl, launches);
  EXPECT_EQ(reduction(), LEGIBLE_REDUCE_NCCL);

  s.tune().gpu_threshold = 0;
  EXPECT_EQ(s.score(small), wanted);
  EXPECT_EQ(reduction(), LEGIBLE_REDUCE_NCCL) << "it is open";
  EXPECT_EQ(counted().nccl_starts, 2);
}

TEST_F(Work, NcclsCheckCallsItEvenForOneDeviceAndFailsWithIt) {
  EXPECT_EQ(legible_check_nccl(s.get()), LEGIBLE_OK);
  EXPECT_GT(counted().all_reduces, 0);
  machine().fault = "nccl-init";
  EXPECT_EQ(legible_check_nccl(s.get()), LEGIBLE_GPU_ERROR);
  EXPECT_THAT(s.error(), HasSubstr("ncclCommInitRankConfig"));
}

TEST_F(Work, SmallScoresBetweenLargeOnesForgetNothing) {
  const with_gpu_check checked;
  for (const std::string fault : {"nccl-init-hang", "wrong"}) {
    s = scorer();
    emulator::reset();
    machine().fault = fault;
    const metrics wanted =
        s.set(LEGIBLE_OPTION_REDUCE, LEGIBLE_REDUCE_NCCL).set(LEGIBLE_OPTION_TIMEOUT, 0.05).score(small);
    for (int round = 0; round < 6; round++) {
      s.tune().gpu_threshold = round % 2 ? 0 : 1e-12;
      EXPECT_EQ(s.score(small), wanted);
      EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_BACKEND) == LEGIBLE_BACKEND_CUDA,
                round % 2 == 0 && fault != "wrong");
      EXPECT_EQ(s.note().empty(), round % 2 == 1) << s.note();
    }
    EXPECT_EQ(counted().streams, 2) << "one for the check, and one for the scores";
    EXPECT_EQ(counted().nccl_starts, fault != "wrong");
  }
}

// Their crossings are worth a GPU here, and their other steps are not.
TEST_F(Work, RoutesKeepTheDeviceOpen) {
  const with_gpu_check checked;
  const drawing d = make_routed(60, 500, 1000, 1);
  const metrics wanted = s.set(LEGIBLE_OPTION_THREADS, 1).score(d);
  s.tune().gpu_threshold = 1e-12;
  s.tune().cpu_steps = ~only(STEP_CROSSINGS);
  for (int round = 0; round < 2; round++) EXPECT_EQ(s.score(d), wanted);
  EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_BACKEND), LEGIBLE_BACKEND_CUDA);
  EXPECT_EQ(counted().streams, 2);
}

}  // namespace
