/* Stubs for a build without NCCL. Several devices can still share a job, and the host adds their totals. */
#include "gpu.h"

static legible_status absent(messages *log) {
  return FAILURE(log, LEGIBLE_GPU_ERROR, "this build of legible has no NCCL");
}

bool lg_gpu_has_nccl(void) {
  return false;
}

bool lg_gpu_is_connected(const gpu_backend *gpus) {
  (void)gpus;
  return false;
}

legible_status lg_gpu_make_ticket(char ticket[GPU_TICKET_SIZE], messages *log) {
  ticket[0] = '\0';
  return absent(log);
}

legible_status lg_gpu_connect(gpu_backend *gpus, const char *ticket, share first, messages *log) {
  (void)gpus, (void)ticket, (void)first;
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
  (void)gpus, (void)failed;
}
