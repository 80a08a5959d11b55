// Adds the devices' sums through NCCL. The communicators are non-blocking, so that a rank whose peer has
// failed can stop waiting and abort. Each is used by its device's thread alone, so no call needs a group.
#include "backend.hpp"

namespace legible {
namespace {

void check_nccl(const nccl_library &nccl, int code, const char *call) {
  if (code != NCCL_SUCCESS && code != NCCL_IN_PROGRESS)
    throw failure{LEGIBLE_GPU_ERROR, std::string(call) + " failed: " + nccl.ncclGetErrorString(code)};
}

#define CHECK_NCCL(nccl, function, ...) check_nccl(nccl, (nccl).function(__VA_ARGS__), #function)

void connect(const nccl_library &nccl, open_device &d, const char *nccl_id, share first) {
  nccl_unique_id id;
  memcpy(&id, nccl_id, sizeof id);
  nccl_config config;
  d.is_connecting = true;
  CHECK_NCCL(nccl, ncclCommInitRankConfig, &d.communicator, static_cast<int>(first.count), id,
             static_cast<int>(first.index + d.index), &config);
}

// Until a communicator is ready, its work may not even be on the stream.
bool has_finished(const nccl_library &nccl, open_device &d) {
  int state = NCCL_SUCCESS;
  CHECK_NCCL(nccl, ncclCommGetAsyncError, d.communicator, &state);
  check_nccl(nccl, state, "NCCL");
  if (state == NCCL_IN_PROGRESS) return false;
  d.is_connecting = false;
  const cudaError_t code = cudaStreamQuery(d.stream);
  if (code != cudaErrorNotReady) check(code, "cudaStreamQuery");
  return code == cudaSuccess;
}

}  // namespace
}  // namespace legible

using namespace legible;

legible_status lg_gpu_find_nccl(messages *log) {
  return guarded(log, [] { load_nccl(); });
}

bool lg_gpu_is_connected(const gpu_backend *gpus) {
  return gpus->devices[0].communicator != nullptr;
}

legible_status lg_gpu_make_nccl_id(char nccl_id[NCCL_ID_SIZE], messages *log) {
  return guarded(log, [&] {
    const nccl_library nccl = load_nccl();
    nccl_unique_id id;
    CHECK_NCCL(nccl, ncclGetUniqueId, &id);
    memcpy(nccl_id, &id, sizeof id);
  });
}

legible_status lg_gpu_connect(gpu_backend *gpus, const char *nccl_id, share first, messages *log) {
  return guarded(log, [&] {
    gpus->nccl = load_nccl();
    gpus->run([&](open_device &d) { connect(gpus->nccl, d, nccl_id, first); });
  });
}

legible_status lg_gpu_all_reduce(gpu_backend *gpus, messages *log) {
  return guarded(log, [&] {
    gpus->run([&](open_device &d) {
      CHECK_NCCL(gpus->nccl, ncclAllReduce, d.sums, d.sums, d.own.size(), NCCL_UINT64, NCCL_SUM,
                 d.communicator, d.stream);
    });
  });
}

legible_status lg_gpu_poll(gpu_backend *gpus, bool *finished, messages *log) {
  return guarded(log, [&] {
    std::atomic<size_t> ready = 0;
    gpus->run([&](open_device &d) { ready += has_finished(gpus->nccl, d); });
    *finished = ready == gpus->devices.size();
  });
}

// NCCL refuses to destroy a communicator that is still connecting, so that one is aborted.
// A communicator that cannot be destroyed or aborted is beyond help, and the scores do not depend on it.
void lg_gpu_disconnect(gpu_backend *gpus, bool failed) {
  if (gpus->is_inherited()) return;
  gpus->run([&nccl = gpus->nccl, failed](open_device &d) {
    const auto end = failed || d.is_connecting ? nccl.ncclCommAbort : nccl.ncclCommDestroy;
    if (d.communicator) (void)end(d.communicator);
    d.communicator = nullptr;
    d.is_connecting = false;
  });
}
