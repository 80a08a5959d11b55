/* Stubs of gpu.h for a build without CUDA. They report that there are no devices. */
#include "gpu.h"

static legible_status absent(messages *log) {
  return FAILURE(log, LEGIBLE_GPU_ERROR, "no usable CUDA device: this build of legible has no CUDA back end");
}

bit_set lg_gpu_steps(void) {
  return 0;
}

legible_status lg_gpu_count(int *count, messages *log) {
  *count = 0;
  return absent(log);
}

legible_status lg_gpu_describe(int device, gpu_description *description, messages *log) {
  (void)device, (void)description;
  return absent(log);
}

legible_status lg_gpu_open(gpu_backend **gpus, const int *devices, size_t count, messages *log) {
  (void)gpus, (void)devices, (void)count;
  return absent(log);
}

void lg_gpu_close(gpu_backend *gpus) {
  (void)gpus;
}

legible_status lg_gpu_compute(gpu_backend *gpus, const job *j, share first, const uint32_t *sharers,
                              progress *reporter, messages *log) {
  (void)gpus, (void)j, (void)first, (void)sharers, (void)reporter;
  return absent(log);
}

legible_status lg_gpu_read_own(gpu_backend *gpus, const job *j, totals *sum, messages *log) {
  (void)gpus, (void)j, (void)sum;
  return absent(log);
}

legible_status lg_gpu_read_reduced(gpu_backend *gpus, const job *j, totals *sum, messages *log) {
  return lg_gpu_read_own(gpus, j, sum, log);
}
