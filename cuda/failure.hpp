// Code in cuda/ reports a failure by throwing. guarded() converts the exception to a status for C callers.
#pragma once

#include <cuda_runtime.h>

#include <string>

#include "gpu.h"

namespace legible {

struct failure {
  legible_status status;
  std::string message;
};

void check(cudaError_t code, const char *call);

#define CHECK_CUDA(function, ...) ::legible::check(function(__VA_ARGS__), #function)

// Sets the message for the exception being handled, and returns its status.
legible_status describe_exception(messages *log) noexcept;

template <class Body>
legible_status guarded(messages *log, Body body) noexcept {
  try {
    body();
    return LEGIBLE_OK;
  } catch (...) {
    return describe_exception(log);
  }
}

}  // namespace legible
