// Devices, their memory and their streams.
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <mutex>
#include <sstream>
#include <vector>

#include "core/totals.h"
#include "emulator.hpp"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(...) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(...) ((void)0)
#endif

namespace emulator {
namespace {

constexpr size_t GUARD = 256;  // on each side of an allocation; also CUDA's alignment
constexpr unsigned char GUARD_BYTE = 0xFD;

struct allocation {
  size_t size;
  int device;
};

std::recursive_mutex lock;
std::map<const unsigned char *, allocation> allocations;
thread_local int selected_device = -1;
thread_local cudaError_t last_code = cudaSuccess;
thread_local std::string last_reason;

using locked = std::lock_guard<std::recursive_mutex>;

const char *setting(const std::string &name) {
  return std::getenv(("LEGIBLE_EMULATED_" + name).c_str());
}

template <class T>
void read_setting(const char *name, T &value) {
  if (setting(name)) std::istringstream(setting(name)) >> value;
}

machine from_environment() {
  machine m;
  read_setting("DEVICES", m.devices);
  read_setting("MEMORY", m.memory);
  read_setting("SEED", m.seed);
  const char *rank = std::getenv("OMPI_COMM_WORLD_RANK"), *faulty = setting("FAULTY_RANK");
  if (faulty && (!rank || std::string(rank) != faulty)) return m;
  read_setting("FAILING_ALLOCATION", m.failing_allocation);
  read_setting("FAULT", m.fault);
  return m;
}

std::vector<int> visible_devices() {
  std::vector<int> found;
  const char *list = std::getenv("CUDA_VISIBLE_DEVICES");
  std::istringstream words(list ? list : "");
  for (int device = 0; list ? bool(words >> device) : true; words.ignore()) {
    if (device < 0 || device >= current_machine().devices) break;
    found.push_back(device++);
  }
  return found;
}

bool is_device(int device) {
  return device >= 0 && static_cast<size_t>(device) < visible_devices().size();
}

size_t bytes_in_use() {
  size_t sum = 0;
  for (const auto &[bytes, about] : allocations) sum += about.device == selected_device ? about.size : 0;
  return sum;
}

bool is_mapped(uint64_t word) {
  const auto page = static_cast<uint64_t>(sysconf(_SC_PAGESIZE));
  void *address = nullptr;
  word -= word % page;
  std::memcpy(&address, &word, sizeof address);
  // Heaps and stacks lie high. Lower down is ASan's shadow, which two small counts side by side would hit.
  return word >> 45 && msync(address, 1, MS_ASYNC) == 0;
}

// Any word that is an address in this process is taken for a pointer, however deep in a struct or a lambda.
bool has_foreign_pointer(const void *parameters, size_t size) {
  for (size_t at = 0; at < size; at += 8) {
    uint64_t word = 0;
    const void *pointer = nullptr;
    std::memcpy(&word, static_cast<const char *>(parameters) + at, 8);
    std::memcpy(&pointer, &word, sizeof pointer);
    if (!is_on_device(pointer, 0, selected_device) && is_mapped(word)) return true;
  }
  return false;
}

__attribute__((no_sanitize("address"))) bool guards_are_intact() {
  for (const auto &[bytes, about] : allocations)
    for (size_t i = 0; i < GUARD; i++)
      if (*(bytes - 1 - i) != GUARD_BYTE || bytes[about.size + i] != GUARD_BYTE) return false;
  return true;
}

cudaError_t check_stream(cudaStream_t stream) {
  if (!stream || stream->device != selected_device)
    return fail(cudaErrorInvalidValue, "the stream is not the current device's");
  if (stream->pending)
    return fail(cudaErrorInvalidValue, "the stream is used before its collective was waited for");
  return cudaSuccess;
}

bool is_within_limits(const cudaLaunchConfig_t &c, size_t parameter_bytes) {
  const size_t threads = size_t{c.blockDim.x} * c.blockDim.y * c.blockDim.z;
  return threads >= 1 && threads <= 1024 && c.blockDim.z <= 64 && c.gridDim.x >= 1 &&
         c.gridDim.x <= INT32_MAX && c.gridDim.y >= 1 && c.gridDim.y <= 65535 && c.gridDim.z >= 1 &&
         c.gridDim.z <= 65535 && c.dynamicSmemBytes <= size_t{48} << 10 && parameter_bytes <= 4096;
}

}  // namespace

uint64_t word_mask = UINT64_MAX;

std::recursive_mutex &machine_lock() {
  return lock;
}

machine &current_machine() {
  static machine current = from_environment();
  return current;
}

counters &counted() {
  static counters current;
  return current;
}

void reset(const machine &next) {
  current_machine() = next;
  counted() = {};
  counted().live_allocations = static_cast<long>(allocations.size());
  selected_device = -1;
}

cudaError_t fail(cudaError_t code, const std::string &why) {
  last_reason = why;
  return last_code = code;
}

int current_device() {
  return selected_device;
}

int physical_device(int device) {
  return visible_devices().at(device);
}

bool is_on_device(const void *bytes, size_t size, int device) {
  const locked guard(lock);
  const auto *first = static_cast<const unsigned char *>(bytes);
  auto found = allocations.upper_bound(first);
  if (found == allocations.begin()) return false;
  --found;
  const size_t offset = reinterpret_cast<uintptr_t>(first) - reinterpret_cast<uintptr_t>(found->first);
  return found->second.device == device && offset <= found->second.size &&
         size <= found->second.size - offset;
}

cudaError_t launch(const cudaLaunchConfig_t &config, const void *parameters, size_t size,
                   const std::function<void()> &thread) {
  const locked guard(lock);
  counted().launches++;
  counted().most_blocks = std::max<size_t>(counted().most_blocks, config.gridDim.x);
  counted().most_threads = std::max<size_t>(counted().most_threads, config.blockDim.x);
  word_mask = UINT64_MAX >> (64 - current_machine().word_bits);
  if (current_machine().fault == "kill") std::raise(SIGKILL);
  if (current_machine().fault == "kernel") return fail(cudaErrorLaunchFailure, "an injected fault");
  if (const cudaError_t code = check_stream(config.stream)) return code;
  if (!is_within_limits(config, size))
    return fail(cudaErrorInvalidConfiguration, "the launch is past CUDA's limits");
  if (has_foreign_pointer(parameters, size))
    return fail(cudaErrorIllegalAddress, "a kernel was passed a host pointer, or another device's");
  const std::string fault = run_grid(config.gridDim, config.blockDim, thread, current_machine().seed);
  if (!fault.empty()) return fail(cudaErrorLaunchFailure, fault);
  return guards_are_intact() ? cudaSuccess : fail(cudaErrorIllegalAddress, "a kernel wrote out of bounds");
}

}  // namespace emulator

using namespace emulator;

cudaError_t cudaDriverGetVersion(int *version) {
  *version = current_machine().driver;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int *count) {
  if (current_machine().driver < CUDART_VERSION)
    return fail(cudaErrorInsufficientDriver, "the driver is old");
  *count = static_cast<int>(visible_devices().size());
  return *count ? cudaSuccess : fail(cudaErrorNoDevice, "no device is emulated");
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp *about, int device) {
  if (!is_device(device)) return fail(cudaErrorInvalidDevice, "there is no such device");
  *about = {
      "Emulated on the CPU", {{static_cast<char>(physical_device(device))}}, current_machine().memory, 0, 0};
  return cudaSuccess;
}

cudaError_t cudaDeviceGetAttribute(int *value, cudaDeviceAttr /*attribute*/, int device) {
  if (!is_device(device)) return fail(cudaErrorInvalidDevice, "there is no such device");
  *value = current_machine().multiprocessors;
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int device) {
  if (!is_device(device)) return fail(cudaErrorInvalidDevice, "there is no such device");
  selected_device = device;
  return cudaSuccess;
}

cudaError_t cudaMalloc(void **bytes, size_t size) {
  const locked guard(lock);
  const size_t wanted = bytes_in_use() + size;
  if (counted().allocations++ == current_machine().failing_allocation || wanted > current_machine().memory)
    return fail(cudaErrorMemoryAllocation, "out of memory");
  auto *whole = static_cast<unsigned char *>(::operator new (size + 2 * GUARD, std::align_val_t{GUARD}));
  std::memset(whole, GUARD_BYTE, size + 2 * GUARD);
  std::memset(whole + GUARD, POISON, size);
  ASAN_POISON_MEMORY_REGION(whole, GUARD);
  ASAN_POISON_MEMORY_REGION(whole + GUARD + size, GUARD);
  allocations[whole + GUARD] = {size, selected_device};
  counted().live_allocations++;
  counted().peak_bytes = std::max(counted().peak_bytes, wanted);
  *bytes = whole + GUARD;
  return cudaSuccess;
}

cudaError_t cudaFree(void *bytes) {
  const locked guard(lock);
  const auto found = allocations.find(static_cast<unsigned char *>(bytes));
  if (found == allocations.end()) return fail(cudaErrorInvalidValue, "that is not an allocation");
  std::memset(bytes, POISON, found->second.size);
  allocations.erase(found);
  counted().live_allocations--;
  ::operator delete (static_cast<unsigned char *>(bytes) - GUARD, std::align_val_t{GUARD});
  return cudaSuccess;
}

cudaError_t cudaMemGetInfo(size_t *available, size_t *installed) {
  const locked guard(lock);
  *installed = current_machine().memory;
  *available = *installed - bytes_in_use();
  return cudaSuccess;
}

cudaError_t cudaMemcpyAsync(void *to, const void *from, size_t size, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  if (const cudaError_t code = check_stream(stream)) return code;
  if (size == 0) return cudaSuccess;
  const bool upwards = kind == cudaMemcpyHostToDevice;
  if (!is_on_device(upwards ? to : from, size, selected_device) ||
      is_on_device(upwards ? from : to, 1, selected_device))
    return fail(cudaErrorInvalidValue, "a copy runs out of bounds, or the wrong way");
  const std::lock_guard guard(machine_lock());
  std::memcpy(to, from, size);
  counted().uploaded_bytes += upwards ? size : 0;
  if (!upwards && current_machine().fault == "wrong" && size >= LIMB_COUNT * sizeof(uint64_t))
    ++*static_cast<unsigned char *>(to);
  return cudaSuccess;
}

cudaError_t cudaMemsetAsync(void *bytes, int value, size_t size, cudaStream_t stream) {
  if (const cudaError_t code = check_stream(stream)) return code;
  if (!is_on_device(bytes, size, selected_device))
    return fail(cudaErrorInvalidValue, "a memset runs out of bounds");
  std::memset(bytes, value, size);
  return cudaSuccess;
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t *stream, unsigned /*flags*/) {
  const std::lock_guard guard(machine_lock());
  counted().streams++;
  *stream = new emulated_stream{selected_device, nullptr};
  return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  delete stream;
  return cudaSuccess;
}

cudaError_t cudaStreamQuery(cudaStream_t stream) {
  const locked guard(lock);
  if (stream->pending && !stream->pending()) return cudaErrorNotReady;
  stream->pending = nullptr;
  return cudaSuccess;
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  return stream->pending ? fail(cudaErrorInvalidValue, "blocking on a collective can hang for ever: poll it")
                         : cudaSuccess;
}

cudaError_t cudaGetLastError() {
  return cudaSuccess;  // every error is also returned by its call
}

const char *cudaGetErrorString(cudaError_t code) {
  return code == last_code ? last_reason.c_str() : "an emulated error";
}
