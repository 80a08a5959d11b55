#include "failure.hpp"

#include <exception>
#include <new>

namespace legible {

void check(cudaError_t code, const char *call) {
  if (code == cudaSuccess) return;
  (void)cudaGetLastError();  // or the next call that looks would find this error again
  if (code == cudaErrorMemoryAllocation)
    throw failure{LEGIBLE_NO_MEMORY, "the GPU is out of memory; {backend cpu} needs none of it"};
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

}  // namespace legible
