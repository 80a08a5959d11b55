// The executor and the NCCL double catch the faults that they exist to catch.
#include <gmock/gmock.h>
#include <nccl.h>

#include <numeric>

#include "collectives.cuh"
#include "emulator.hpp"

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
  Executor() { emulator::reset({2}); }
  ~Executor() override { emulator::reset(); }

  template <class Body>
  static std::string fault_in(Body body) {
    messages log = {};
    guarded(&log, body);
    return log.error;
  }

  emulated_stream stream = {0, nullptr};
  job no_job = {};
  std::atomic<bool> given_up = false;
  const task t = {no_job, {0, 1}, &stream, nullptr, nullptr, given_up};
};

TEST_F(Executor, AMissingBarrierReadsPoisonUnderEverySeed) {
  std::vector<unsigned> reversed(THREADS);
  std::iota(reversed.rbegin(), reversed.rend(), 0);
  const array<unsigned> out(THREADS);
  EXPECT_THAT(t.download(out.get(), THREADS), testing::Each(0xA5A5A5A5));
  for (uint64_t seed = 0; seed < 20; seed++) {
    emulator::current_machine().seed = seed;
    t.launch(reverse_kernel, 1, THREADS, out.get(), true);
    EXPECT_EQ(t.download(out.get(), THREADS), reversed);
    t.launch(reverse_kernel, 1, THREADS, out.get(), false);
    EXPECT_THAT(t.download(out.get(), THREADS), testing::Contains(0xA5A5A5A5));
  }
}

TEST_F(Executor, ABarrierOrBallotThatOnlySomeReachFails) {
  EXPECT_THAT(fault_in([&] { t.launch(divergent_barrier_kernel, 1, THREADS); }),
              HasSubstr("only some threads"));
  EXPECT_THAT(fault_in([&] { t.launch(divergent_ballot_kernel, 1, THREADS); }), HasSubstr("only some lanes"));
}

TEST_F(Executor, AnOutOfBoundsWriteFails) {
  for (const int shift : {-1, 1}) {
    const array<unsigned> out(THREADS);
    EXPECT_EQ(fault_in([&] { t.launch(write_kernel, 1, THREADS, out.get(), 0); }), "");
#ifdef __SANITIZE_ADDRESS__
    EXPECT_DEATH(t.launch(write_kernel, 1, THREADS, out.get(), shift), "AddressSanitizer");
#else
    EXPECT_THAT(fault_in([&] { t.launch(write_kernel, 1, THREADS, out.get(), shift); }),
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
  array<unsigned> elsewhere;
  {
    const device_scope scope(1);
    elsewhere = array<unsigned>(THREADS);
  }
  EXPECT_THAT(fault_in([&] { t.launch(write_kernel, 1, THREADS, elsewhere.get(), 0); }),
              HasSubstr("another device"));
}

TEST_F(Executor, LaunchLimitsHold) {
  EXPECT_THAT(fault_in([&] { t.launch(divergent_barrier_kernel, 1, 1025); }), HasSubstr("limits"));
  EXPECT_THAT(fault_in([&] { t.launch(divergent_barrier_kernel, dim3(1, 65536), 32); }), HasSubstr("limits"));
}

TEST_F(Executor, TheSeedDecidesTheOrder) {
  const auto order_under = [&](uint64_t seed) {
    emulator::current_machine().seed = seed;
    const array<unsigned> order(size_t{4} * THREADS), next = t.zeroed<unsigned>(1);
    t.launch(arrival_kernel, 4, THREADS, order.get(), next.get());
    return t.download(order.get(), order.size());
  };
  EXPECT_EQ(order_under(1), order_under(1));
  EXPECT_NE(order_under(1), order_under(2));
}

TEST_F(Executor, TheNcclDoubleEnforcesTheManual) {
  ncclComm_t pair[2];
  EXPECT_EQ(ncclCommInitAll(pair, 2, std::array{0, 0}.data()), ncclInvalidUsage);
  ASSERT_EQ(ncclCommInitAll(pair, 2, std::array{0, 1}.data()), ncclSuccess);
  const array<uint64_t> first = t.zeroed<uint64_t>(2);
  const auto reduce_first = [&] {
    return ncclAllReduce(first.get(), first.get(), 2, ncclUint64, ncclSum, pair[0], &stream);
  };
  EXPECT_EQ(reduce_first(), ncclInvalidUsage) << "outside a group";
  ncclGroupStart();
  EXPECT_EQ(reduce_first(), ncclSuccess);
  EXPECT_EQ(ncclGroupEnd(), ncclInvalidUsage) << "without the second rank";
  EXPECT_THAT(fault_in([&] { t.download(first.get(), 2); }),
              HasSubstr("before its collective was waited for"));

  const device_scope scope(1);
  emulated_stream other = {1, nullptr};
  const array<uint64_t> second(1);
  ncclGroupStart();
  EXPECT_EQ(ncclAllReduce(second.get(), second.get(), 1, ncclUint64, ncclSum, pair[1], &other), ncclSuccess);
  ncclGroupEnd();
  for (int poll = 0; poll < 5; poll++) EXPECT_EQ(cudaStreamQuery(&stream), cudaErrorNotReady);
  ncclResult_t state = ncclSuccess;
  ncclCommGetAsyncError(pair[0], &state);
  EXPECT_EQ(state, ncclInvalidUsage) << "the counts differ";
  EXPECT_EQ(ncclCommDestroy(pair[0]), ncclInvalidUsage);
  for (ncclComm_t communicator : pair) ncclCommAbort(communicator);
}

}  // namespace
