// What the C handle holds.
#pragma once

#include "device.cuh"

namespace legible {

struct open_device {
  int number = 0;
  cudaStream_t stream = nullptr;
  array<limb> totals;
  void *communicator = nullptr;  // NCCL's
};

}  // namespace legible

struct gpu_backend {
  std::vector<legible::open_device> devices;
};
