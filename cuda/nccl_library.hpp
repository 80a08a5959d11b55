// The part of NCCL's binary interface that legible uses. NCCL is loaded when it is first needed, so neither a
// build nor a program needs it, and any copy serves, such as PyTorch's. tests/cuda/nccl_test.cpp compares
// this file with NCCL's header.
#pragma once

#include "failure.hpp"

namespace legible {

constexpr int NCCL_SUCCESS = 0;
constexpr int NCCL_IN_PROGRESS = 7;
constexpr int NCCL_UINT64 = 5;
constexpr int NCCL_SUM = 0;

struct nccl_unique_id {
  char internal[NCCL_ID_SIZE];
};

// As of NCCL 2.14. Later versions read `size` and `version`, and give their further fields defaults.
struct nccl_config {
  size_t size = sizeof(nccl_config);
  unsigned magic = 0xCAFEBEEF;
  unsigned version = 21400;
  int blocking = 0;
};

struct nccl_library {
  const char *(*ncclGetErrorString)(int result);
  int (*ncclGetUniqueId)(nccl_unique_id *id);
  int (*ncclCommInitRankConfig)(void **communicator, int ranks, nccl_unique_id id, int rank,
                                nccl_config *config);
  int (*ncclCommGetAsyncError)(void *communicator, int *state);
  int (*ncclAllReduce)(const void *from, void *to, size_t count, int type, int operation, void *communicator,
                       cudaStream_t stream);
  int (*ncclCommAbort)(void *communicator);
  int (*ncclCommDestroy)(void *communicator);
};

// Takes the copy that the process has loaded, or else the first on the loader's path. Throws if there is
// none, or if it is too old. It stays loaded, since its threads may outlive a communicator.
nccl_library load_nccl(const char *file = "libnccl.so.2");

}  // namespace legible
