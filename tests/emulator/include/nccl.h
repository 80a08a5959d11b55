// The part of NCCL that cuda/ uses. nccl_double.cpp is a test double that enforces the rules of NCCL's
// manual.
#pragma once

#include <cuda_runtime.h>

enum ncclResult_t {
  ncclSuccess,
  ncclSystemError,
  ncclInvalidArgument,
  ncclInvalidUsage,
  ncclRemoteError,
  ncclInProgress
};
enum ncclDataType_t { ncclUint64 };
enum ncclRedOp_t { ncclSum };

struct ncclUniqueId {
  char internal[128];
};

struct ncclConfig_t {
  int blocking;
};

#define NCCL_CONFIG_INITIALIZER \
  { 1 }

using ncclComm_t = struct emulated_communicator *;

ncclResult_t ncclGetUniqueId(ncclUniqueId *id);
ncclResult_t ncclCommInitRankConfig(ncclComm_t *made, int count, ncclUniqueId id, int rank,
                                    ncclConfig_t *config);
ncclResult_t ncclAllReduce(const void *from, void *to, size_t count, ncclDataType_t type,
                           ncclRedOp_t operation, ncclComm_t communicator, cudaStream_t stream);
ncclResult_t ncclCommGetAsyncError(ncclComm_t communicator, ncclResult_t *state);
ncclResult_t ncclCommDestroy(ncclComm_t communicator);
ncclResult_t ncclCommAbort(ncclComm_t communicator);
const char *ncclGetErrorString(ncclResult_t code);
