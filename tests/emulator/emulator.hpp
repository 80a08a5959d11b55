// A host executor for CUDA, for the tests alone. It runs each thread of a block as a fiber, in a seeded
// shuffled order. It poisons fresh shared and device memory, and fails a launch that breaks CUDA's limits,
// passes a pointer that is not the device's, writes next to an allocation, or has threads that wait at
// different barriers. It shows that the kernels' logic is right, and nothing about their speed.
#pragma once

#include <cuda_runtime.h>

#include <mutex>
#include <string>

namespace emulator {

constexpr unsigned char POISON = 0xA5;

// Read from LEGIBLE_EMULATED_DEVICES, _MEMORY, _SEED, _FAILING_ALLOCATION and _FAULT at start. The last two
// apply only to the MPI rank in _FAULTY_RANK, if that is set. CUDA_VISIBLE_DEVICES is honoured.
struct machine {
  int devices = 1;
  size_t memory = size_t{2} << 30;  // of each
  uint64_t seed = 1;
  int word_bits = 64;            // at which a 64-bit atomic addition wraps round
  long failing_allocation = -1;  // counted from 0
  int multiprocessors = 1;
  int driver = CUDART_VERSION;  // 0 for none
  // One of: kill, kernel (a launch fails), wrong (results are corrupted), nccl-absent, nccl-error, nccl-hang,
  // nccl-id, nccl-init, nccl-init-hang.
  std::string fault;
};

machine &current_machine();
void reset(const machine &next = {});

struct counters {
  long allocations = 0, live_allocations = 0, launches = 0, all_reduces = 0, aborts = 0,
       live_communicators = 0, streams = 0, nccl_starts = 0, launches_before_nccl = 0;
  size_t peak_bytes = 0, uploaded_bytes = 0;
  size_t most_blocks = 0, most_threads = 0;  // of one launch, and of one block
};

counters &counted();

// ---- Between the emulator's own files ----

// Records why, which cudaGetErrorString() then gives.
cudaError_t fail(cudaError_t code, const std::string &why);
int current_device();  // -1 on a thread that has selected none
std::recursive_mutex &machine_lock();
int physical_device(int device);
bool is_on_device(const void *bytes, size_t size, int device);

// Runs every thread of a grid. Returns what went wrong, or nothing.
std::string run_grid(dim3 grid, dim3 block, const std::function<void()> &thread, uint64_t &seed);

}  // namespace emulator
