/* Chooses the back end for each step of a job, and adds up the totals of all shares. After each part that can
 * fail the ranks agree on how it went, so none is ever left waiting for another. */
#include <string.h>

#include "api/workspace.h"

/* A device that has failed its check is not opened again, unless it only lacked memory. */
static legible_status open_checked_gpus(const scoring *s, int visible, const job *j) {
  workspace *w = s->space;
  if (*w->check_failure) return FAILURE(&w->log, LEGIBLE_GPU_ERROR, "%s", w->check_failure);
  TRY(lg_open_gpus(w, s->options, visible));
  const bit_set unchecked = j->steps & ~w->gpus.checked[j->method];
  options one = lg_default_options();
  one.method = j->method;
  one.gpu_count = 1;
  for (size_t i = 0; unchecked && i < w->gpus.count; i++) {
    one.gpus[0] = w->gpus.devices[i];
    const legible_status status = lg_check_gpus(one, unchecked, &w->log);
    if (status == LEGIBLE_GPU_ERROR) memcpy(w->check_failure, w->log.error, MESSAGE_SIZE);
    TRY(status);
  }
  w->gpus.checked[j->method] |= unchecked;
  return LEGIBLE_OK;
}

/* Opens the devices that this process should use for a job, if any, and sets `gpu_count`. */
static legible_status choose_gpus(scoring *s, const job *j) {
  workspace *w = s->space;
  const bool demanded = demands_gpu(s->options), is_auto = s->options->backend == LEGIBLE_BACKEND_AUTO;
  const double cpu_seconds = lg_cpu_seconds(j) / (s->request.threads_per_share * (w->group.peers + 1));
  int visible = 0;
  s->gpu_count = 0;
  if (!demanded && !is_auto) lg_close_gpus(&w->gpus);
  if (!demanded && !(is_auto && cpu_seconds > gpu_start_seconds(j))) return LEGIBLE_OK;
  /* Having no device is an error only if no rank has one. */
  const legible_status counted = lg_gpu_count(&visible, &w->log);
  if (counted != LEGIBLE_OK) return demanded && !w->group.peers ? counted : lg_conclude(&w->log, LEGIBLE_OK);
  if (demanded) {
    TRY(lg_open_gpus(w, s->options, visible));
  } else if (lg_conclude(&w->log, open_checked_gpus(s, visible, j)) != LEGIBLE_OK) {
    lg_add_note(&w->log, "not using the GPU, which failed its check: %.400s", w->log.error);
    /* Closing NCCL waits for the other ranks, so it is left until they close it too. */
    if (w->gpus.backend && !lg_gpu_is_connected(w->gpus.backend)) lg_close_gpus(&w->gpus);
    return lg_conclude(&w->log, LEGIBLE_OK);
  }
  s->gpu_count = w->gpus.count;
  return lg_conclude(&w->log, LEGIBLE_OK);
}

/* GPUs, if any are used, do the steps that they have kernels for, and the CPU does the rest. */
legible_status lg_add_totals(scoring *s, const job *j, totals *sum) {
  workspace *w = s->space;
  job part = *j;
  const bit_set lacking =
      j->tuning.cpu_steps | (j->outlines ? only(STEP_OCCLUSION) : 0); /* that kernel knows only discs */
  part.steps &= lg_gpu_steps() & ~lacking;
  TRY(lg_ranks_agree(&w->group, choose_gpus(s, &part), &w->log));
  totals found = {{0}};
  bool on_gpus;
  TRY(lg_total_on_gpus(s, &part, &found, &on_gpus));
  add_totals(sum, &found);
  s->used_gpus |= on_gpus;
  s->kernel_steps |= part.steps;

  part.steps = j->steps & ~(on_gpus ? part.steps : 0);
  s->cpu_steps |= part.steps;
  if (!part.steps) return LEGIBLE_OK;
  rank_exchange ranks;
  cpu_request request = s->request;
  request.share = (share){(uint32_t)w->group.rank, (uint32_t)w->group.peers + 1};
  request.peers = lg_begin_exchange(&ranks, &w->group, &w->job_memory, &w->log);
  TRY(lg_end_exchange(&ranks, lg_cpu_totals(w->cpu, &part, request, &found)));
  TRY(lg_ranks_add(&w->group, &part, &found, &w->log));
  add_totals(sum, &found);
  return LEGIBLE_OK;
}
