// What only an emulated machine can show: little memory, several devices, and faults.
#include <gmock/gmock.h>
#include <sys/wait.h>
#include <unistd.h>

#include <thread>
#include <utility>

#include "emulator.hpp"
#include "support/gpu_check.hpp"
#include "support/scorer.hpp"

using emulator::counted;
using testing::HasSubstr;

namespace {

class Emulated : public testing::TestWithParam<legible_method> {
 protected:
  Emulated() { emulator::reset(); }
  ~Emulated() override {
    EXPECT_EQ(counted().live_allocations, 0);
    EXPECT_EQ(counted().live_communicators, 0);
    emulator::reset();
  }

  static scorer on(legible_backend backend, const std::vector<int> &devices = {}) {
    scorer s;
    s.set(LEGIBLE_OPTION_BACKEND, backend)
        .set(LEGIBLE_OPTION_METHOD, GetParam())
        .set(LEGIBLE_OPTION_STRIP_WIDTH, GetParam() == LEGIBLE_METHOD_STRIPS ? 0.7 : 0);
    EXPECT_EQ(legible_set_gpus(s.get(), devices.data(), devices.size()), LEGIBLE_OK);
    return s;
  }

  // Each array is then an allocation, which can fail and whose bytes are counted.
  static scorer exacting(legible_backend backend) {
    scorer s = on(backend);
    s.tune().gpu_separate_arrays = true;
    s.tune().gpu_threshold = 1e-12;
    return s;
  }

  static emulator::machine &machine() { return emulator::current_machine(); }

  const drawing small = make_drawing(shape::frame, 30, 50, 1);
};

INSTANTIATE_TEST_SUITE_P(Methods, Emulated,
                         testing::Values(LEGIBLE_METHOD_EXACT, LEGIBLE_METHOD_PAIRS, LEGIBLE_METHOD_STRIPS));

TEST_P(Emulated, AnyOrderOfThreadsGivesTheSameDigits) {
  const drawing d = make_drawing(shape::frame, 300, 400, 2);
  for (uint64_t seed = 0; seed < 4; seed++) {
    machine().seed = seed;
    EXPECT_EQ(on(LEGIBLE_BACKEND_CUDA).score(d), on(LEGIBLE_BACKEND_CPU).score(d));
  }
}

TEST_P(Emulated, LittleMemoryMeansMoreBatches) {
  if (GetParam() == LEGIBLE_METHOD_PAIRS) return SUCCEED() << "its batches need no memory";
  const drawing d = make_drawing(shape::random, 2500, 1500, 3);
  const metrics wanted = on(LEGIBLE_BACKEND_CPU).score(d);
  EXPECT_EQ(exacting(LEGIBLE_BACKEND_CUDA).score(d), wanted);
  const emulator::counters roomy = counted();
  emulator::reset();
  machine().memory = roomy.peak_bytes * 3 / 4;
  EXPECT_EQ(on(LEGIBLE_BACKEND_CUDA).score(d), wanted);
  EXPECT_GT(counted().launches, roomy.launches);
}

TEST_P(Emulated, ProcessesThatShareADeviceTakeTheirPartOfItsMemory) {
  if (GetParam() == LEGIBLE_METHOD_PAIRS) return SUCCEED() << "its batches need no memory";
  const drawing d = make_drawing(shape::random, 2500, 1500, 3);
  const metrics wanted = exacting(LEGIBLE_BACKEND_CUDA).score(d);
  const size_t alone = counted().peak_bytes;
  emulator::reset();
  machine().memory = 2 * alone;
  EXPECT_EQ(on(LEGIBLE_BACKEND_CUDA).set(LEGIBLE_OPTION_LOCAL_RANKS, 3).score(d), wanted);
  EXPECT_LE(counted().peak_bytes, machine().memory / 3);
}

TEST_P(Emulated, ASecondScoreOfAMeshAllocatesNothing) {
  const drawing d = make_drawing(shape::short_edges, 900, 1500, 3);
  const scorer s = on(LEGIBLE_BACKEND_CUDA);
  s.score(d);
  const long first = counted().allocations;
  s.score(d);
  EXPECT_LE(first, 3);
  EXPECT_EQ(counted().allocations, first);
}

TEST(EmulatedScratch, IsGivenBackAfterAScore) {
  emulator::reset();
  emulator::current_machine().multiprocessors = 8;
  const scorer s;
  s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CUDA).set(LEGIBLE_OPTION_METRICS, 1 << LEGIBLE_STRESS);
  s.score(make_drawing(shape::random, 2500, 4000, 3));
  EXPECT_GT(counted().allocations, 2) << "the searches outgrow the first block";
  EXPECT_EQ(counted().live_allocations, 2) << "the first block, and the graph";
  emulator::reset();
}

TEST_P(Emulated, LessWorkInALaunchMeansSmallerLaunches) {
  const drawing d = make_drawing(shape::random, 2500, 1500, 3);
  const scorer s = on(LEGIBLE_BACKEND_CUDA);
  const metrics wanted = s.score(d);
  const size_t unbounded = std::exchange(counted().most_blocks, 0);
  s.tune().gpu_launch_work = 1 << 16;
  EXPECT_EQ(s.score(d), wanted);
  EXPECT_LE(counted().most_blocks, unbounded * 2 / 3);
}

TEST_P(Emulated, TheCallersThreadKeepsItsDeviceOrItsLackOfOne) {
  machine().devices = 2;
  on(LEGIBLE_BACKEND_CUDA, {1, 0}).score(small);
  EXPECT_EQ(emulator::current_device(), -1);
  ASSERT_EQ(cudaSetDevice(1), cudaSuccess);
  on(LEGIBLE_BACKEND_CUDA).score(small);
  EXPECT_EQ(emulator::current_device(), 1);
}

// Python names the device of a tensor in this way, which does not demand a GPU.
TEST_P(Emulated, ALocalRankAloneChoosesTheDevice) {
  machine().devices = 4;
  const scorer s = on(LEGIBLE_BACKEND_CUDA);
  s.set(LEGIBLE_OPTION_LOCAL_RANK, 3).score(small);
  EXPECT_EQ(s.get()->space.gpus.devices[0], 3);
  EXPECT_EQ(s.get()->space.gpus.sharers, 1U);
}

// With 38-bit words, a limb takes 64 additions where it would take 2^32. A tile pair makes four.
TEST(EmulatedLimbs, AreCarriedBetweenLaunches) {
  const drawing d = make_drawing(shape::random, 500, 1500, 3);
  const scorer s;
  s.set(LEGIBLE_OPTION_METHOD, LEGIBLE_METHOD_PAIRS).set(LEGIBLE_OPTION_METRICS, 1 << LEGIBLE_CROSSING_ANGLE);
  const metrics wanted = s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CPU).score(d);
  emulator::reset();
  emulator::current_machine().word_bits = 38;
  EXPECT_NE(s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CUDA).score(d), wanted) << "one launch overflows";
  s.tune().gpu_launch_work = uint64_t{15} * 128 * 128;
  EXPECT_EQ(s.score(d), wanted);
  emulator::reset();
}

TEST_P(Emulated, EachDeviceAllocationMayFail) {
  const metrics wanted = exacting(LEGIBLE_BACKEND_CUDA).score(small);
  const long allocations = counted().allocations;
  ASSERT_GT(allocations, 20);
  for (long failing = 0; failing < allocations; failing++) {
    emulator::reset();
    machine().failing_allocation = failing;
    {
      const scorer s = exacting(LEGIBLE_BACKEND_CUDA);
      ASSERT_EQ(s.try_to_score(small), LEGIBLE_NO_MEMORY) << failing;
      ASSERT_THAT(s.error(), HasSubstr("out of memory"));
      ASSERT_EQ(counted().live_allocations, 0) << failing;
      if (failing % 10 == 0) {
        ASSERT_EQ(s.score(small), wanted);
      }
    }
  }
}

TEST_P(Emulated, CancelsBetweenBatches) {
  const scorer s = on(LEGIBLE_BACKEND_CUDA);
  legible_set_progress(
      s.get(),
      [](double done, void *) -> int {
        std::this_thread::sleep_for(std::chrono::milliseconds(25));  // so that the next call is due
        return done > 0.1;
      },
      nullptr);
  EXPECT_EQ(s.try_to_score(small), LEGIBLE_CANCELLED);
}

TEST_P(Emulated, FourDevicesEqualOneCoreThroughNccl) {
  machine().devices = 4;
  const scorer s = on(LEGIBLE_BACKEND_CUDA, {3, 0, 2, 1});
  s.set(LEGIBLE_OPTION_REDUCE, LEGIBLE_REDUCE_NCCL);
  for (const drawing &d : {make_drawing(shape::frame, 1200, 1000, 4),
                           make_drawing(shape::short_on_a_grid, 900, 2000, 4), small, drawing{}})
    EXPECT_EQ(s.score(d), on(LEGIBLE_BACKEND_CPU).score(d));
  EXPECT_EQ(counted().all_reduces, 16);
  EXPECT_EQ(counted().live_communicators, 4);
}

TEST_P(Emulated, TheHostAddsWhatNcclCannotAndNcclIsNotWaitedForAgain) {
  const metrics wanted = on(LEGIBLE_BACKEND_CPU).set(LEGIBLE_OPTION_METRICS, -1).score(small);
  for (const auto &[fault, cause, aborts] : {std::tuple{"nccl-id", "ncclGetUniqueId", 0},
                                             {"nccl-absent", "cannot be loaded", 0},
                                             {"nccl-init", "ncclCommInitRankConfig", 0},
                                             {"nccl-init-hang", "time limit", 2},
                                             {"nccl-error", "asynchronous", 2},
                                             {"nccl-hang", "time limit", 2}}) {
    emulator::reset({2});
    machine().fault = fault;
    const scorer s = on(LEGIBLE_BACKEND_CUDA, {0, 1});
    s.set(LEGIBLE_OPTION_TIMEOUT, *cause == 't' ? 0.1 : 60).set(LEGIBLE_OPTION_METRICS, -1);
    s.set(LEGIBLE_OPTION_REDUCE, LEGIBLE_REDUCE_NCCL);
    for (int round = 0; round < 2; round++) {
      EXPECT_EQ(s.score(small), wanted) << fault;
      EXPECT_THAT(s.notes(), testing::ContainsRegex(std::string("through the hosts.*") + cause));
      EXPECT_EQ(counted().aborts, aborts) << fault;
      EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_REDUCE), LEGIBLE_REDUCE_HOST);
    }
  }
}

TEST_P(Emulated, AFailedKernelIsAnErrorAndTheContextRecovers) {
  machine().devices = 2;
  machine().fault = "kernel";
  const scorer s = on(LEGIBLE_BACKEND_CUDA, {0, 1});
  s.set(LEGIBLE_OPTION_REDUCE, LEGIBLE_REDUCE_NCCL);  // which is then still starting
  EXPECT_EQ(s.try_to_score(small), LEGIBLE_GPU_ERROR);
  EXPECT_THAT(s.error(), HasSubstr("injected"));
  EXPECT_EQ(legible_count(s.get(), LEGIBLE_EDGE_CROSSINGS), -1);
  machine().fault = "";
  EXPECT_EQ(s.score(small), on(LEGIBLE_BACKEND_CPU).score(small));
}

// Whether `work` returns true in a child of fork(), and does not hang.
bool holds_in_a_child(const std::function<bool()> &work) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(20);
    _exit(work() ? 0 : 1);
  }
  int status = -1;
  return waitpid(child, &status, 0) == child && status == 0;
}

TEST_P(Emulated, AChildOfForkGoesOnWithoutItsParentsGpu) {
  const scorer s = on(LEGIBLE_BACKEND_CUDA);
  s.set(LEGIBLE_OPTION_THREADS, 1).set(LEGIBLE_OPTION_REDUCE, LEGIBLE_REDUCE_NCCL);
  const metrics wanted = s.score(small);
  EXPECT_TRUE(holds_in_a_child([&] {
    legible_destroy(s.get());
    return true;
  }));
  EXPECT_TRUE(holds_in_a_child(
      [&] { return s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CPU).score(small) == wanted; }));
  EXPECT_TRUE(holds_in_a_child([&] {
    s.set(LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_AUTO).tune().gpu_threshold = 1e-12;
    return s.score(small) == wanted && s.notes().find("fork()") != std::string::npos;
  }));
  EXPECT_TRUE(holds_in_a_child([&] {
    return s.try_to_score(small) == LEGIBLE_GPU_ERROR && s.error().find("fork()") != std::string::npos;
  }));
  EXPECT_EQ(s.score(small), wanted);
}

TEST_P(Emulated, AutoFallsBackOnTheCpuWhenTheDeviceIsTooSmall) {
  const drawing d = make_drawing(shape::random, 40000, 300, 3);
  machine().memory = 2 << 20;  // enough for the check, and not for this
  const scorer s = exacting(LEGIBLE_BACKEND_AUTO);
  EXPECT_EQ(s.score(d), on(LEGIBLE_BACKEND_CPU).score(d));
  EXPECT_THAT(s.notes(), HasSubstr("computed on the CPU, since the GPU failed: the GPU is out of memory"));
  EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_BACKEND), LEGIBLE_BACKEND_CPU);
}

TEST(EmulatedAuto, TellsAMeshFromARandomLayoutOfItsSize) {
  const with_gpu_check checked;
  emulator::reset();
  emulator::current_machine().fault = "kernel";  // so that trying the GPU is quick, and leaves a note
  const scorer s;
  s.set(LEGIBLE_OPTION_THREADS, 1).tune().gpu_threshold = 0.1;
  s.score(make_drawing(shape::short_edges, 70000, 150000, 1));
  EXPECT_EQ(s.note(), "");
  s.score(make_drawing(shape::random, 70000, 150000, 1));
  EXPECT_THAT(s.note(), HasSubstr("not using the GPU"));
  emulator::reset();
}

TEST_P(Emulated, AutoTakesASoundGpuOnlyForALargeJob) {
  const with_gpu_check checked;
  const metrics wanted = on(LEGIBLE_BACKEND_AUTO).score(small);
  EXPECT_EQ(counted().allocations, 0);
  for (const std::string fault : {"", "wrong", "kernel"}) {
    machine().fault = fault;
    const scorer s = on(LEGIBLE_BACKEND_AUTO);
    s.tune().gpu_threshold = 1e-12;
    EXPECT_EQ(s.score(small), wanted);
    EXPECT_EQ(legible_get(s.get(), LEGIBLE_FACT_BACKEND),
              fault.empty() ? LEGIBLE_BACKEND_CUDA : LEGIBLE_BACKEND_CPU);
    EXPECT_EQ(s.note().find("failed its check") != std::string::npos, !fault.empty());
  }
}

TEST_P(Emulated, AnOldDriverGetsANoteOnlyIfTheJobDeservesAGpu) {
  machine().driver = 11080;
  const scorer s = on(LEGIBLE_BACKEND_AUTO);
  const metrics wanted = s.score(small);
  EXPECT_EQ(s.note(), "");
  s.tune().gpu_threshold = 1e-12;
  EXPECT_EQ(s.score(small), wanted);
  EXPECT_THAT(s.note(),
              HasSubstr("runs CUDA up to 11.8, and legible was built with 12.0: update the driver"));
  machine().driver = 0;
  EXPECT_EQ(s.score(small), wanted);
  EXPECT_EQ(s.note(), "");
}

TEST_P(Emulated, NoDeviceIsAnErrorOnlyWhenOneIsDemanded) {
  EXPECT_EQ(on(LEGIBLE_BACKEND_AUTO, {1}).try_to_score(small), LEGIBLE_GPU_ERROR);
  machine().devices = 0;
  const scorer demanding = on(LEGIBLE_BACKEND_CUDA), easy = on(LEGIBLE_BACKEND_AUTO);
  EXPECT_EQ(demanding.try_to_score(small), LEGIBLE_GPU_ERROR);
  EXPECT_THAT(demanding.error(), HasSubstr("no usable CUDA device"));
  easy.tune().gpu_threshold = 1e-12;
  EXPECT_EQ(easy.try_to_score(small), LEGIBLE_OK);
  EXPECT_EQ(easy.note(), "");
}

}  // namespace
