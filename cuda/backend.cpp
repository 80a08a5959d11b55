// Finds, opens and closes devices.
#include "backend.hpp"

#include <cstdio>
#include <memory>

#include "base/random.h"

namespace legible {
namespace {

constexpr size_t MEBIBYTE = size_t{1} << 20;

// The newest CUDA that the driver runs, such as 12040 for 12.4. It is 0 if there is no driver.
int driver_version() {
  int version = 0;
  return cudaDriverGetVersion(&version) == cudaSuccess ? version : 0;
}

std::string release_of(int version) {
  return std::to_string(version / 1000) + "." + std::to_string(version % 1000 / 10);
}

std::string why_no_device(cudaError_t code) {
  if (code != cudaErrorInsufficientDriver) return cudaGetErrorString(code);
  if (driver_version() == 0) return "there is no NVIDIA driver";
  return "the NVIDIA driver runs CUDA up to " + release_of(driver_version()) +
         ", and legible was built with " + release_of(CUDART_VERSION) +
         ": update the driver, or build with an older toolkit";
}

int count_devices() {
  int count = 0;
  const cudaError_t code = cudaGetDeviceCount(&count);
  if (code == cudaSuccess && count > 0) return count;
  (void)cudaGetLastError();
  throw failure{LEGIBLE_GPU_ERROR,
                "no usable CUDA device: " + why_no_device(code == cudaSuccess ? cudaErrorNoDevice : code)};
}

gpu_description describe(int device) {
  const int count = count_devices();
  if (device < 0 || device >= count)
    throw failure{LEGIBLE_GPU_ERROR,
                  "there is no GPU " + std::to_string(device) + ": the last is " + std::to_string(count - 1)};
  cudaDeviceProp about;
  CHECK_CUDA(cudaGetDeviceProperties, &about, device);
  gpu_description made = {};
  std::snprintf(made.name, sizeof made.name, "%s, sm_%d%d, %zu MiB", about.name, about.major, about.minor,
                about.totalGlobalMem / MEBIBYTE);
  for (const char byte : about.uuid.bytes)
    made.identity = scramble(made.identity + static_cast<uint8_t>(byte) + 1);
  return made;
}

void open(open_device &d) {
  int multiprocessors = 0;
  CHECK_CUDA(cudaSetDevice, d.number);
  CHECK_CUDA(cudaDeviceGetAttribute, &multiprocessors, cudaDevAttrMultiProcessorCount, d.number);
  CHECK_CUDA(cudaStreamCreateWithFlags, &d.stream, cudaStreamNonBlocking);
  d.multiprocessors = static_cast<unsigned>(multiprocessors);
}

void close(open_device &d) {
  d.memory.release({0, 0});
  d.memory.trim();
  d.kept.clear();
  if (d.stream) (void)cudaStreamDestroy(d.stream);  // there is nothing left to lose
}

}  // namespace
}  // namespace legible

using namespace legible;

const char *lg_gpu_toolkit(void) {
  return LEGIBLE_TOOLKIT;
}

bool lg_gpu_driver_is_old(void) {
  int count = 0;
  const bool is_refused = cudaGetDeviceCount(&count) == cudaErrorInsufficientDriver;
  (void)cudaGetLastError();
  return is_refused && driver_version() > 0;
}

legible_status lg_gpu_count(int *count, messages *log) {
  return guarded(log, [&] { *count = count_devices(); });
}

legible_status lg_gpu_describe(int device, gpu_description *description, messages *log) {
  return guarded(log, [&] { *description = describe(device); });
}

legible_status lg_gpu_open(gpu_backend **gpus, const int *devices, size_t count, messages *log) {
  return guarded(log, [&] {
    std::unique_ptr<gpu_backend, decltype(&lg_gpu_close)> made(new gpu_backend, lg_gpu_close);
    for (size_t i = 0; i < count; i++) made->add(devices[i]);
    made->run(legible::open);
    *gpus = made.release();
  });
}

void lg_gpu_close(gpu_backend *gpus) {
  if (gpus->is_inherited()) return;
  gpus->run(legible::close);
  delete gpus;
}
