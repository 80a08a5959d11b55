// Adds the devices' totals through NCCL. Between processes the communicators are non-blocking, so that a
// rank whose peer has failed can stop waiting and abort.
#include <nccl.h>

#include "backend.cuh"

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

// One thread drives several devices, so their calls must be grouped. A group is closed whatever happens.
template <class Call>
void for_each_device_in_a_group(gpu_backend &gpus, Call call) {
  check_nccl(ncclGroupStart(), "ncclGroupStart");
  try {
    for (size_t i = 0; i < gpus.devices.size(); i++) {
      const device_scope scope(gpus.devices[i].number);
      call(gpus.devices[i], i);
    }
  } catch (...) {
    (void)ncclGroupEnd();
    throw;
  }
  check_nccl(ncclGroupEnd(), "ncclGroupEnd");
}

void connect_alone(gpu_backend &gpus) {
  std::vector<int> numbers;
  numbers.reserve(gpus.devices.size());
  for (const open_device &d : gpus.devices) numbers.push_back(d.number);
  std::vector<ncclComm_t> made(numbers.size());
  CHECK_NCCL(ncclCommInitAll, made.data(), static_cast<int>(made.size()), numbers.data());
  for (size_t i = 0; i < made.size(); i++) gpus.devices[i].communicator = made[i];
}

void connect_with(gpu_backend &gpus, const char *ticket, share first) {
  ncclUniqueId id;
  memcpy(&id, ticket, sizeof id);
  ncclConfig_t config = NCCL_CONFIG_INITIALIZER;
  config.blocking = 0;
  for_each_device_in_a_group(gpus, [&](open_device &d, size_t i) {
    CHECK_NCCL(ncclCommInitRankConfig, reinterpret_cast<ncclComm_t *>(&d.communicator),
               static_cast<int>(first.count), id, static_cast<int>(first.index + i), &config);
  });
}

// Until a communicator is ready, its work may not even be on the stream.
bool has_finished(const open_device &d) {
  ncclResult_t state = ncclSuccess;
  CHECK_NCCL(ncclCommGetAsyncError, communicator_of(d), &state);
  check_nccl(state, "NCCL");
  if (state == ncclInProgress) return false;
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
  return guarded(log, [&] { ticket ? connect_with(*gpus, ticket, first) : connect_alone(*gpus); });
}

legible_status lg_gpu_all_reduce(gpu_backend *gpus, messages *log) {
  return guarded(log, [&] {
    for_each_device_in_a_group(*gpus, [](open_device &d, size_t) {
      CHECK_NCCL(ncclAllReduce, d.totals.get(), d.totals.get(), LIMB_COUNT, ncclUint64, ncclSum,
                 communicator_of(d), d.stream);
    });
  });
}

legible_status lg_gpu_poll(gpu_backend *gpus, bool *finished, messages *log) {
  return guarded(log, [&] {
    *finished = true;
    for (const open_device &d : gpus->devices) *finished &= has_finished(d);
  });
}

// A communicator that cannot be destroyed or aborted is beyond help, and the scores are already known.
void lg_gpu_disconnect(gpu_backend *gpus, bool failed) {
  for (open_device &d : gpus->devices) {
    if (d.communicator) (void)(failed ? ncclCommAbort : ncclCommDestroy)(communicator_of(d));
    d.communicator = nullptr;
  }
}
