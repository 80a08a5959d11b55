// The executor and the NCCL double catch the faults that they exist to catch.
#include <gmock/gmock.h>

#include <numeric>

#include "collectives.cuh"
#include "emulator.hpp"
#include "nccl_library.hpp"

using namespace legible;
using testing::HasSubstr;

namespace {

constexpr unsigned THREADS = 64;

__global__ void reverse_kernel(unsigned *out, bool with_barrier) {
  __shared__ unsigned staged[THREADS];
  staged[threadIdx.x] = threadIdx.x;
  if (with_barrier) __syncthreads();
  out[threadIdx.x] = staged[THREADS - 1 - threadIdx.x];
}

__global__ void divergent_barrier_kernel() {
  if (threadIdx.x < 40) __syncthreads();
}

__global__ void divergent_ballot_kernel() {
  if (threadIdx.x % 2) __ballot_sync(ALL_LANES, 1);
}

__global__ void write_kernel(unsigned *out, int shift) {
  out[static_cast<int>(threadIdx.x) + shift] = 1;
}

__global__ void arrival_kernel(unsigned *order, unsigned *next) {
  order[atomicAdd(next, 1U)] = blockIdx.x * blockDim.x + threadIdx.x;
}

class Executor : public testing::Test {
 protected:
  Executor() {
    emulator::reset({2});
    cudaSetDevice(0);
    memory.start(1, true);
  }

  ~Executor() override {
    memory.release({0, 0});
    emulator::reset();
  }

  template <class Body>
  static std::string fault_in(Body body) {
    messages log = {};
    guarded(&log, body);
    return log.error;
  }

  emulated_stream stream = {0, nullptr};
  job no_job = {};
  device_memory memory;
  kept_arrays kept;
  signals news;
  const task t = {no_job, {0, 1}, &stream, memory, kept, news};
};

TEST_F(Executor, AMissingBarrierReadsPoisonUnderEverySeed) {
  std::vector<unsigned> reversed(THREADS);
  std::iota(reversed.rbegin(), reversed.rend(), 0);
  unsigned *out = t.take<unsigned>(THREADS);
  EXPECT_THAT(t.download(out, THREADS), testing::Each(0xA5A5A5A5));
  for (uint64_t seed = 0; seed < 20; seed++) {
    emulator::current_machine().seed = seed;
    t.launch(reverse_kernel, 1, THREADS, out, true);
    EXPECT_EQ(t.download(out, THREADS), reversed);
    t.launch(reverse_kernel, 1, THREADS, out, false);
    EXPECT_THAT(t.download(out, THREADS), testing::Contains(0xA5A5A5A5));
  }
}

TEST_F(Executor, ABarrierOrBallotThatOnlySomeReachFails) {
  EXPECT_THAT(fault_in([&] { t.launch(divergent_barrier_kernel, 1, THREADS); }),
              HasSubstr("only some threads"));
  EXPECT_THAT(fault_in([&] { t.launch(divergent_ballot_kernel, 1, THREADS); }), HasSubstr("only some lanes"));
}

TEST_F(Executor, AnOutOfBoundsWriteFails) {
  for (const int shift : {-1, 1}) {
    const scratch temporary(memory);
    unsigned *out = t.take<unsigned>(THREADS);
    EXPECT_EQ(fault_in([&] { t.launch(write_kernel, 1, THREADS, out, 0); }), "");
#ifdef __SANITIZE_ADDRESS__
    EXPECT_DEATH(t.launch(write_kernel, 1, THREADS, out, shift), "AddressSanitizer");
#else
    EXPECT_THAT(fault_in([&] { t.launch(write_kernel, 1, THREADS, out, shift); }),
                HasSubstr("out of bounds"));
#endif
  }
}

TEST_F(Executor, AHostPointerFailsEvenInsideALambda) {
  std::vector<unsigned> host(THREADS);
  unsigned *pointer = host.data();
  EXPECT_THAT(fault_in([&] { t.launch(write_kernel, 1, THREADS, pointer, 0); }), HasSubstr("host pointer"));
  EXPECT_THAT(fault_in([&] { for_each(t, THREADS, [=](uint32_t i) { pointer[i] = 1; }); }),
              HasSubstr("host pointer"));
  EXPECT_THAT(host, testing::Each(0));
}

TEST_F(Executor, AnotherDevicesPointerFails) {
  cudaSetDevice(1);
  unsigned *elsewhere = t.take<unsigned>(THREADS);
  cudaSetDevice(0);
  EXPECT_THAT(fault_in([&] { t.launch(write_kernel, 1, THREADS, elsewhere, 0); }),
              HasSubstr("another device"));
}

TEST_F(Executor, LaunchLimitsHold) {
  EXPECT_THAT(fault_in([&] { t.launch(divergent_barrier_kernel, 1, 1024 + 32); }), HasSubstr("limits"));
  EXPECT_THAT(fault_in([&] { t.launch(divergent_barrier_kernel, 1U << 31, 32); }), HasSubstr("limits"));
}

TEST_F(Executor, TheSeedDecidesTheOrder) {
  const auto order_under = [&](uint64_t seed) {
    emulator::current_machine().seed = seed;
    unsigned *order = t.take<unsigned>(size_t{4} * THREADS), *next = t.zeroed<unsigned>(1);
    t.launch(arrival_kernel, 4, THREADS, order, next);
    return t.download(order, size_t{4} * THREADS);
  };
  EXPECT_EQ(order_under(1), order_under(1));
  EXPECT_NE(order_under(1), order_under(2));
}

constexpr int INVALID_USAGE = 5;

int polled(void *communicator) {
  int state = NCCL_IN_PROGRESS;
  for (int poll = 0; poll < 5; poll++) load_nccl().ncclCommGetAsyncError(communicator, &state);
  return state;
}

TEST_F(Executor, TheNcclDoubleEnforcesTheManual) {
  const nccl_library nccl = load_nccl();
  nccl_unique_id id;
  void *pair[2];
  nccl_config config;
  config.blocking = 1;
  ASSERT_EQ(nccl.ncclGetUniqueId(&id), NCCL_SUCCESS);
  EXPECT_EQ(nccl.ncclCommInitRankConfig(&pair[0], 2, id, 0, &config), INVALID_USAGE) << "blocking";
  config.blocking = 0;
  ASSERT_EQ(nccl.ncclCommInitRankConfig(&pair[0], 2, id, 0, &config), NCCL_IN_PROGRESS);
  uint64_t *first = t.zeroed<uint64_t>(2);
  EXPECT_EQ(nccl.ncclAllReduce(first, first, 2, NCCL_UINT64, NCCL_SUM, pair[0], &stream), INVALID_USAGE)
      << "too soon";
  cudaSetDevice(1);
  EXPECT_EQ(nccl.ncclCommInitRankConfig(&pair[1], 2, id, 1, &config), INVALID_USAGE) << "on the same thread";
  for (void *communicator : pair) ASSERT_EQ(polled(communicator), NCCL_SUCCESS);

  emulated_stream other = {1, nullptr};
  uint64_t *second = t.take<uint64_t>(1);
  EXPECT_EQ(nccl.ncclAllReduce(second, second, 1, NCCL_UINT64, NCCL_SUM, pair[1], &other), NCCL_IN_PROGRESS);
  cudaSetDevice(0);
  EXPECT_EQ(nccl.ncclAllReduce(first, first, 2, NCCL_UINT64, NCCL_SUM, pair[0], &stream), NCCL_IN_PROGRESS);
  EXPECT_THAT(fault_in([&] { t.download(first, 2); }), HasSubstr("before its collective was waited for"));
  for (int poll = 0; poll < 5; poll++) EXPECT_EQ(cudaStreamQuery(&stream), cudaErrorNotReady);
  EXPECT_EQ(polled(pair[0]), INVALID_USAGE) << "the counts differ";
  EXPECT_EQ(nccl.ncclCommDestroy(pair[0]), INVALID_USAGE);
  for (void *communicator : pair) nccl.ncclCommAbort(communicator);
}

}  // namespace
