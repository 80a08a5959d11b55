/* The GPU back end of a build without CUDA. Every function reports that there is no device. */
#include "gpu.h"

static legible_status absent(messages *log) {
  return FAILURE(
      log, LEGIBLE_GPU_ERROR,
      "no usable CUDA device: this build of legible has no CUDA back end. Install the CUDA toolkit, and "
      "build again with -DLEGIBLE_CUDA=ON (for pip: -C cmake.define.LEGIBLE_CUDA=ON)");
}

bit_set lg_gpu_steps(void) {
  return 0;
}

bit_set lg_gpu_steps_of(const job *j) {
  (void)j;
  return 0;
}

bool lg_gpu_takes_as_small(const job *j) {
  (void)j;
  return false;
}

bit_set lg_gpu_small_steps_of(const job *j) {
  return lg_gpu_steps_of(j);
}

const char *lg_gpu_toolkit(void) {
  return NULL;
}

bool lg_gpu_driver_is_old(void) {
  return false;
}

legible_status lg_gpu_count(int *count, messages *log) {
  *count = 0;
  return absent(log);
}

legible_status lg_gpu_describe(int device, gpu_description *description, messages *log) {
  (void)device;
  (void)description;
  return absent(log);
}

legible_status lg_gpu_open(gpu_backend **gpus, const int *devices, size_t count, messages *log) {
  (void)gpus;
  (void)devices;
  (void)count;
  return absent(log);
}

void lg_gpu_close(gpu_backend *gpus) {
  (void)gpus;
}

legible_status lg_gpu_compute(gpu_backend *gpus, const job *j, share first, const uint32_t *sharers,
                              progress *reporter, messages *log) {
  (void)gpus;
  (void)j;
  (void)first;
  (void)sharers;
  (void)reporter;
  return absent(log);
}

legible_status lg_gpu_compute_whole(gpu_backend *gpus, const gpu_item *items, size_t count,
                                    const uint32_t *sharers, progress *reporter, messages *log) {
  (void)gpus;
  (void)items;
  (void)count;
  (void)sharers;
  (void)reporter;
  return absent(log);
}

legible_status lg_gpu_read_own(gpu_backend *gpus, const job *j, totals *sum, messages *log) {
  (void)gpus;
  (void)j;
  (void)sum;
  return absent(log);
}

legible_status lg_gpu_read_reduced(gpu_backend *gpus, const job *j, totals *sum, messages *log) {
  return lg_gpu_read_own(gpus, j, sum, log);
}

legible_status lg_gpu_find_nccl(messages *log) {
  return absent(log);
}

bool lg_gpu_is_connected(const gpu_backend *gpus) {
  (void)gpus;
  return false;
}

legible_status lg_gpu_make_nccl_id(char nccl_id[NCCL_ID_SIZE], messages *log) {
  nccl_id[0] = '\0';
  return absent(log);
}

legible_status lg_gpu_connect(gpu_backend *gpus, const char *nccl_id, share first, messages *log) {
  (void)gpus;
  (void)nccl_id;
  (void)first;
  return absent(log);
}

legible_status lg_gpu_all_reduce(gpu_backend *gpus, messages *log) {
  (void)gpus;
  return absent(log);
}

legible_status lg_gpu_poll(gpu_backend *gpus, bool *finished, messages *log) {
  (void)gpus;
  *finished = true;
  return absent(log);
}

void lg_gpu_disconnect(gpu_backend *gpus, bool failed) {
  (void)gpus;
  (void)failed;
}
