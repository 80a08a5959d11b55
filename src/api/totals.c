/* Chooses the back end for each step of a job, and adds up the totals of all shares. After each part that can
 * fail the ranks agree on how it went, so none is ever left waiting for another. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/workspace.h"

static bool skips_gpu_check(void) {
  const char *setting = getenv("LEGIBLE_NO_GPU_CHECK");
  return setting && strcmp(setting, "1") == 0;
}

static device_check *check_of(workspace *w, int device) {
  device_check *found = &w->checks[device % MOST_GPUS];
  if (found->device != device) *found = (device_check){device};
  return found;
}

/* Compilers and drivers have bugs, so each step is compared with the CPU before its first use on a device. A
 * lack of memory is not held against the device. */
static legible_status check_new_steps(workspace *w, device_check *known, const job *j) {
  const bit_set unchecked = j->steps & ~known->agreed[j->method];
  if (!unchecked || skips_gpu_check()) return LEGIBLE_OK;
  options one = lg_default_options();
  one.of[LEGIBLE_OPTION_METHOD] = j->method;
  one.gpu_count = 1;
  one.gpus[0] = known->device;
  const legible_status status = lg_check_gpus(one, unchecked, &w->log);
  if (status == LEGIBLE_OK) known->agreed[j->method] |= unchecked;
  if (status != LEGIBLE_GPU_ERROR) return status;
  known->has_failed = true;
  snprintf(w->check_failure, MESSAGE_SIZE, "GPU %d failed its check: %.400s", known->device, w->log.error);
  return FAILURE(&w->log, status, "%s", w->check_failure);
}

/* A device that has failed its check is not opened again. */
static legible_status open_checked_gpus(const scoring *s, int visible, const job *j) {
  workspace *w = s->space;
  const open_gpus wanted = lg_gpus_of_rank(&w->group, s->options, visible);
  for (size_t i = 0; i < wanted.count; i++)
    if (check_of(w, wanted.devices[i])->has_failed)
      return FAILURE(&w->log, LEGIBLE_GPU_ERROR, "%s", w->check_failure);
  TRY(lg_open_gpus(w, s->options, visible));
  for (size_t i = 0; i < wanted.count; i++) TRY(check_new_steps(w, check_of(w, wanted.devices[i]), j));
  return LEGIBLE_OK;
}

legible_status lg_choose_gpus(scoring *s, const job *j, double gain) {
  workspace *w = s->space;
  const bool demanded = demands_gpu(s->options);
  const bool is_auto = s->options->of[LEGIBLE_OPTION_BACKEND] == LEGIBLE_BACKEND_AUTO;
  const double start = w->gpus.backend ? 0 : gpu_start_seconds(&j->tuning);
  int visible = 0;
  s->gpu_count = 0;
  if (!demanded && !is_auto) lg_close_gpus(&w->gpus);
  if (!demanded && !(is_auto && gain > start)) return LEGIBLE_OK;
  /* Having no device is an error only if no rank has one. */
  const legible_status counted = lg_gpu_count(&visible, &w->log);
  if (counted != LEGIBLE_OK) {
    if (demanded && !w->group.peers) return counted;
    if (lg_gpu_driver_is_old()) lg_add_note(&w->log, "not using the GPU: %.400s", w->log.error);
    return lg_conclude(&w->log, LEGIBLE_OK);
  }
  const legible_status opened = lg_conclude(&w->log, open_checked_gpus(s, visible, j));
  if (opened == LEGIBLE_OK) {
    s->gpu_count = w->gpus.count;
    return LEGIBLE_OK;
  }
  lg_close_gpus_alone(&w->gpus);
  if (demanded) return opened;
  lg_add_note(&w->log, "not using the GPU: %.400s", w->log.error);
  return lg_conclude(&w->log, LEGIBLE_OK);
}

/* Some steps of a job, with those of its details that they write. */
static job part_of_job(const job *j, bit_set steps, bit_set details) {
  job part = *j;
  part.steps &= steps;
  details &= lg_details_of_steps(part.steps);
  for (unsigned detail = 0; detail < LEGIBLE_DETAIL_COUNT; detail++)
    if (!has(details, detail)) part.words[detail] = NULL;
  return part;
}

job lg_part_for_gpu(const job *j, bit_set steps) {
  return part_of_job(j, steps, only(GPU_DETAIL));
}

/* `done` receives the steps that GPUs did: those that they have kernels for, or none. */
static legible_status add_on_gpus(scoring *s, const job *j, totals *sum, bit_set *done) {
  const job part = lg_part_for_gpu(j, lg_gpu_steps_of(j));
  const int cores = s->request.threads_per_share * (s->space->group.peers + 1);
  const double gain = lg_cpu_seconds(&part) / cores - gpu_layout_seconds(&j->tuning);
  totals found = {{0}};
  bool on_gpus;
  TRY(lg_ranks_agree(&s->space->group, lg_choose_gpus(s, &part, gain), &s->space->log));
  TRY(lg_total_on_gpus(s, &part, &found, &on_gpus));
  add_totals(sum, &found);
  s->used_gpus |= on_gpus;
  s->kernel_steps |= part.steps;
  *done = on_gpus ? part.steps : 0;
  s->lost_details |= lg_details_of_steps(*done) & ~only(GPU_DETAIL);
  return LEGIBLE_OK;
}

static legible_status total_on_ranks(const scoring *s, const job *j, totals *sum) {
  workspace *w = s->space;
  rank_exchange ranks;
  cpu_request request = s->request;
  request.share = (share){(uint32_t)w->group.rank, (uint32_t)w->group.peers + 1};
  request.peers = lg_begin_exchange(&ranks, &w->group, &w->job_memory, &w->log);
  TRY(lg_end_exchange(&ranks, lg_cpu_totals(w->cpu, j, request, sum)));
  return lg_ranks_add(&w->group, j, sum, &w->log);
}

legible_status lg_add_rest(scoring *s, const job *j, bit_set done, totals *sum) {
  INVARIANT((done & ~j->steps) == 0);
  const job rest = part_of_job(j, ~done, details_of(j));
  s->cpu_steps |= rest.steps;
  if (!rest.steps) return LEGIBLE_OK;
  totals found = {{0}};
  TRY(s->is_alone ? lg_cpu_totals(s->space->cpu, &rest, s->request, &found)
                  : total_on_ranks(s, &rest, &found));
  add_totals(sum, &found);
  return LEGIBLE_OK;
}

legible_status lg_add_totals(scoring *s, const job *j, totals *sum) {
  bit_set done = 0;
  if (!s->is_alone) TRY(add_on_gpus(s, j, sum, &done));
  return lg_add_rest(s, j, done, sum);
}
