// Adds the devices' sums through NCCL. The communicators are non-blocking, so that a rank whose peer has
// failed can stop waiting and abort. Each is used by its device's thread alone, so no call needs a group.
#include <nccl.h>

#include "backend.hpp"

namespace legible {
namespace {

static_assert(sizeof(ncclUniqueId) == GPU_TICKET_SIZE);

void check_nccl(ncclResult_t code, const char *call) {
  if (code != ncclSuccess && code != ncclInProgress)
    throw failure{LEGIBLE_GPU_ERROR, std::string(call) + " failed: " + ncclGetErrorString(code)};
}

#define CHECK_NCCL(function, ...) check_nccl(function(__VA_ARGS__), #function)

ncclComm_t communicator_of(const open_device &d) {
  return static_cast<ncclComm_t>(d.communicator);
}

void connect(open_device &d, const char *ticket, share first) {
  ncclUniqueId id;
  memcpy(&id, ticket, sizeof id);
  ncclConfig_t config = NCCL_CONFIG_INITIALIZER;
  config.blocking = 0;
  d.is_connecting = true;
  CHECK_NCCL(ncclCommInitRankConfig, reinterpret_cast<ncclComm_t *>(&d.communicator),
             static_cast<int>(first.count), id, static_cast<int>(first.index + d.index), &config);
}

// Until a communicator is ready, its work may not even be on the stream.
bool has_finished(open_device &d) {
  ncclResult_t state = ncclSuccess;
  CHECK_NCCL(ncclCommGetAsyncError, communicator_of(d), &state);
  check_nccl(state, "NCCL");
  if (state == ncclInProgress) return false;
  d.is_connecting = false;
  const cudaError_t code = cudaStreamQuery(d.stream);
  if (code != cudaErrorNotReady) check(code, "cudaStreamQuery");
  return code == cudaSuccess;
}

}  // namespace
}  // namespace legible

using namespace legible;

bool lg_gpu_has_nccl(void) {
  return true;
}

bool lg_gpu_is_connected(const gpu_backend *gpus) {
  return gpus->devices[0].communicator != nullptr;
}

legible_status lg_gpu_make_ticket(char ticket[GPU_TICKET_SIZE], messages *log) {
  return guarded(log, [&] {
    ncclUniqueId id;
    CHECK_NCCL(ncclGetUniqueId, &id);
    memcpy(ticket, &id, sizeof id);
  });
}

legible_status lg_gpu_connect(gpu_backend *gpus, const char *ticket, share first, messages *log) {
  return guarded(log, [&] { gpus->run([&](open_device &d) { connect(d, ticket, first); }); });
}

legible_status lg_gpu_all_reduce(gpu_backend *gpus, messages *log) {
  return guarded(log, [&] {
    gpus->run([](open_device &d) {
      CHECK_NCCL(ncclAllReduce, d.sums, d.sums, d.own.size(), ncclUint64, ncclSum, communicator_of(d),
                 d.stream);
    });
  });
}

legible_status lg_gpu_poll(gpu_backend *gpus, bool *finished, messages *log) {
  return guarded(log, [&] {
    std::atomic<size_t> ready = 0;
    gpus->run([&](open_device &d) { ready += has_finished(d); });
    *finished = ready == gpus->devices.size();
  });
}

// NCCL refuses to destroy a communicator that is still connecting, so that one is aborted.
// A communicator that cannot be destroyed or aborted is beyond help, and the scores do not depend on it.
void lg_gpu_disconnect(gpu_backend *gpus, bool failed) {
  if (gpus->is_inherited()) return;
  gpus->run([failed](open_device &d) {
    if (d.communicator)
      (void)(failed || d.is_connecting ? ncclCommAbort : ncclCommDestroy)(communicator_of(d));
    d.communicator = nullptr;
    d.is_connecting = false;
  });
}
