// A test double for NCCL. Ranks meet through files in a temporary folder, so they may be in one process or
// in several. It refuses what NCCL's manual forbids: calls for several devices from one thread, which would
// need groups, collectives that do not match, two ranks on one device, and the use of a communicator that is
// not ready. It also refuses to block. A result stays poison until its stream has been polled.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <optional>
#include <set>
#include <thread>
#include <vector>

#include "emulator.hpp"
#include "nccl_library.hpp"

namespace fs = std::filesystem;
using namespace emulator;
using namespace legible;

enum nccl_error { SYSTEM_ERROR = 2, INVALID_ARGUMENT = 4, INVALID_USAGE = 5, REMOTE_ERROR = 6 };

struct emulated_communicator {
  fs::path folder;
  int rank, count, device;
  std::thread::id thread = std::this_thread::get_id();
  bool connected = false;
  int polls_until_ready = 2, collectives = 0;
  int error = NCCL_SUCCESS;
  std::string reason;
  cudaStream_t stream = nullptr;  // of the collective under way
};

namespace {

using locked = std::lock_guard<std::recursive_mutex>;
using words = std::vector<uint64_t>;

std::set<emulated_communicator *> communicators;
thread_local std::string last_reason;

int refuse(int code, const std::string &why) {
  last_reason = why;
  return code;
}

void fail_later(emulated_communicator &c, int code, const std::string &why) {
  c.error = code;
  c.reason = why;
}

fs::path message_path(const emulated_communicator &c, int step, int rank) {
  return c.folder / (std::to_string(step) + "." + std::to_string(rank));
}

void post(const emulated_communicator &c, int step, const words &message) {
  const fs::path draft = c.folder / ("draft" + std::to_string(c.rank));
  std::ofstream(draft).write(reinterpret_cast<const char *>(message.data()),
                             static_cast<long>(8 * message.size()));
  fs::rename(draft, message_path(c, step, c.rank));
}

// Every rank's message for a step, once all are there.
std::optional<std::vector<words>> collect(const emulated_communicator &c, int step) {
  std::vector<words> all;
  for (int rank = 0; rank < c.count; rank++) {
    std::ifstream file(message_path(c, step, rank));
    if (!file) return std::nullopt;
    words &message = all.emplace_back();
    for (uint64_t word = 0; file.read(reinterpret_cast<char *>(&word), 8);) message.push_back(word);
  }
  return all;
}

bool thread_has_another(const emulated_communicator &c) {
  return std::any_of(communicators.begin(), communicators.end(), [&](emulated_communicator *other) {
    return other != &c && other->folder == c.folder && other->thread == c.thread;
  });
}

emulated_communicator *make(const nccl_unique_id &id, int rank, int count, int device) {
  auto *made = new emulated_communicator{id.internal, rank, count, device};
  if (std::getenv("NCCL_DEBUG")) std::puts("NCCL INFO a communicator starts");
  communicators.insert(made);
  counted().live_communicators++;
  counted().nccl_starts++;
  counted().launches_before_nccl = counted().launches;
  post(*made, 0, {static_cast<uint64_t>(physical_device(device))});
  return made;
}

void try_to_connect(emulated_communicator &c) {
  const auto devices = collect(c, 0);
  if (!devices || current_machine().fault == "nccl-init-hang") return;
  c.connected = true;
  if (std::set<words>(devices->begin(), devices->end()).size() < devices->size())
    fail_later(c, INVALID_USAGE, "two ranks are on one device");
}

bool try_to_reduce(emulated_communicator &c, int step, uint64_t *to, size_t count) {
  const std::string &fault = current_machine().fault;
  if (fault == "nccl-error") fail_later(c, REMOTE_ERROR, "an injected asynchronous error");
  const auto parts = c.error || fault == "nccl-hang" ? std::nullopt : collect(c, step);
  if (!parts) return false;
  std::fill_n(to, count, 0);
  for (const words &part : *parts) {
    if (part.size() != count) fail_later(c, INVALID_USAGE, "the ranks' collectives do not match");
    for (size_t i = 0; i < count && !c.error; i++) to[i] += part[i];
  }
  if (!c.error) c.stream = nullptr;
  return !c.error;
}

void release(emulated_communicator *c) {
  const locked guard(machine_lock());
  if (c->stream) c->stream->pending = nullptr;
  post(*c, -1, {});
  std::error_code another_rank_was_first;
  if (collect(*c, -1)) fs::remove_all(c->folder, another_rank_was_first);
  communicators.erase(c);
  counted().live_communicators--;
  delete c;
}

emulated_communicator &behind(void *handle) {
  return *static_cast<emulated_communicator *>(handle);
}

int ncclGetUniqueId(nccl_unique_id *id) {
  if (current_machine().fault == "nccl-id") return refuse(SYSTEM_ERROR, "an injected fault");
  *id = {};
  (fs::temp_directory_path() / "legible-nccl-XXXXXX").string().copy(id->internal, sizeof id->internal - 1);
  return mkdtemp(id->internal) ? NCCL_SUCCESS : refuse(SYSTEM_ERROR, "cannot make a folder");
}

int ncclCommInitRankConfig(void **made, int count, nccl_unique_id id, int rank, nccl_config *config) {
  if (current_machine().fault == "nccl-init") return refuse(SYSTEM_ERROR, "an injected fault");
  if (rank < 0 || rank >= count) return refuse(INVALID_ARGUMENT, "the rank is out of range");
  if (config->blocking) return refuse(INVALID_USAGE, "a blocking start can hang for ever");
  const locked guard(machine_lock());
  *made = make(id, rank, count, current_device());
  return thread_has_another(behind(*made)) ? refuse(INVALID_USAGE, "several devices need a group")
                                           : NCCL_IN_PROGRESS;
}

int ncclAllReduce(const void *from, void *to, size_t count, int /*type*/, int /*operation*/,
                  void *communicator, cudaStream_t stream) {
  const locked guard(machine_lock());
  emulated_communicator &c = behind(communicator);
  if (!c.connected || c.polls_until_ready || c.error)
    return refuse(INVALID_USAGE, "the communicator is not ready");
  if (stream->device != c.device || !is_on_device(from, 8 * count, c.device) ||
      !is_on_device(to, 8 * count, c.device))
    return refuse(INVALID_ARGUMENT, "the stream or a buffer is not on the communicator's device");

  const int step = ++c.collectives;
  const auto *first = static_cast<const uint64_t *>(from);
  post(c, step, words(first, first + count));
  std::memset(to, POISON, 8 * count);
  counted().all_reduces++;
  c.polls_until_ready = 2;
  c.stream = stream;
  stream->pending = [&c, step, to, count, polls = 0]() mutable {
    return ++polls > 2 && try_to_reduce(c, step, static_cast<uint64_t *>(to), count);
  };
  return NCCL_IN_PROGRESS;
}

int ncclCommGetAsyncError(void *communicator, int *state) {
  const locked guard(machine_lock());
  emulated_communicator &c = behind(communicator);
  if (!c.connected) try_to_connect(c);
  if (c.polls_until_ready > 0) c.polls_until_ready--;
  if (c.error) last_reason = c.reason;
  *state = c.error ? c.error : !c.connected || c.polls_until_ready ? NCCL_IN_PROGRESS : NCCL_SUCCESS;
  return NCCL_SUCCESS;
}

int ncclCommDestroy(void *communicator) {
  const emulated_communicator &c = behind(communicator);
  if (c.stream || c.error || !c.connected) return refuse(INVALID_USAGE, "this would hang: abort instead");
  release(&behind(communicator));
  return NCCL_SUCCESS;
}

int ncclCommAbort(void *communicator) {
  const locked guard(machine_lock());
  counted().aborts++;
  release(&behind(communicator));
  return NCCL_SUCCESS;
}

const char *ncclGetErrorString(int /*code*/) {
  return last_reason.c_str();
}

}  // namespace

// In place of cuda/nccl_library.cpp.
nccl_library legible::load_nccl(const char * /*file*/) {
  if (current_machine().fault == "nccl-absent") throw failure{LEGIBLE_GPU_ERROR, "NCCL cannot be loaded"};
  return {ncclGetErrorString, ncclGetUniqueId, ncclCommInitRankConfig, ncclCommGetAsyncError,
          ncclAllReduce,      ncclCommAbort,   ncclCommDestroy};
}
