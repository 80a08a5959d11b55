#include <dlfcn.h>

#include <algorithm>
#include <exception>
#include <new>

#include "device.cuh"

namespace legible {

void check(cudaError_t code, const char *call) {
  if (code == cudaSuccess) return;
  (void)cudaGetLastError();  // or the next call that looks would find this error again
  if (code == cudaErrorMemoryAllocation)
    throw failure{LEGIBLE_NO_MEMORY, "the GPU is out of memory; --backend cpu needs none of it"};
  throw failure{LEGIBLE_GPU_ERROR, std::string(call) + " failed: " + cudaGetErrorString(code)};
}

legible_status describe_exception(messages *log) noexcept {
  try {
    throw;
  } catch (const failure &cause) {
    return FAILURE(log, cause.status, "%s", cause.message.c_str());
  } catch (const std::bad_alloc &) {
    return FAILURE(log, LEGIBLE_NO_MEMORY, "out of memory");
  } catch (const std::exception &cause) {
    return FAILURE(log, LEGIBLE_GPU_ERROR, "the GPU back end failed: %s", cause.what());
  } catch (...) {
    return FAILURE(log, LEGIBLE_GPU_ERROR, "the GPU back end failed");
  }
}

// Since CUDA 12, selecting a device also starts it. A thread that has never used CUDA reports device 0, and
// going "back" there would make every rank of a machine take memory on that GPU. Only the driver can tell.
static bool thread_may_have_a_device() {
  void *driver = dlopen("libcuda.so.1", RTLD_LAZY | RTLD_NOLOAD);
  if (!driver) return true;
  const auto get_context = reinterpret_cast<int (*)(void **)>(dlsym(driver, "cuCtxGetCurrent"));
  void *context = nullptr;
  const bool has_none = get_context && get_context(&context) == 0 && !context;
  dlclose(driver);
  return !has_none;
}

device_scope::device_scope(int device) {
  if (thread_may_have_a_device()) CHECK_CUDA(cudaGetDevice, &previous_);
  CHECK_CUDA(cudaSetDevice, device);
}

device_scope::~device_scope() {
  if (previous_ >= 0)
    (void)cudaSetDevice(previous_);  // it was valid a moment ago, and there is no one to tell
}

void *allocate_bytes(size_t size) {
  void *bytes = nullptr;
  CHECK_CUDA(cudaMalloc, &bytes, std::max<size_t>(size, 1));
  return bytes;
}

// cudaFree() waits for the kernels that use the memory. It fails only with an error of theirs, which the
// next synchronisation reports as well.
void free_bytes(void *bytes) noexcept {
  if (bytes) (void)cudaFree(bytes);
}

void task::checkpoint(double done) const {
  CHECK_CUDA(cudaStreamSynchronize, stream);
  if (given_up || (reporter && report_progress(reporter, done) != LEGIBLE_OK))
    throw failure{LEGIBLE_CANCELLED, legible_status_text(LEGIBLE_CANCELLED)};
}

size_t task::free_memory() const {
  size_t available = 0, installed = 0;
  CHECK_CUDA(cudaMemGetInfo, &available, &installed);
  return available;
}

}  // namespace legible
