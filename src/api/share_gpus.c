/* Shares a job among the devices of all ranks, and adds their totals through NCCL or else through MPI.
 * The CPU and a GPU divide a job differently, so if only some ranks have devices, only those ranks compute.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/workspace.h"

typedef struct {
  share first; /* of this rank's devices, among all */
  uint32_t idle_ranks;
  bool device_shared;
  uint32_t sharers[MOST_GPUS]; /* of each of this rank's devices */
} census;

static int by_value(const void *a, const void *b) {
  const uint64_t left = *(const uint64_t *)a, right = *(const uint64_t *)b;
  return (left > right) - (left < right);
}

/* Each rank fills its own places in a zeroed table, so a sum gathers it. */
static legible_status take_census(const scoring *s, census *found) {
  const process_group *group = &s->space->group;
  const open_gpus *gpus = &s->space->gpus;
  *found = (census){{0, (uint32_t)gpus->count}, 0, false};
  for (size_t i = 0; i < gpus->count; i++) found->sharers[i] = group->peers ? 0 : gpus->sharers;
  uint64_t total = gpus->count;
  TRY(lg_ranks_reduce(group, &total, 1, SUM, &s->space->log));
  if (!group->peers || !total) return LEGIBLE_OK;

  const size_t ranks = (size_t)group->peers + 1;
  uint64_t *counts = lg_take(&s->space->job_memory, ranks + total, sizeof *counts);
  TRY(lg_ranks_agree(group, counts ? LEGIBLE_OK : LEGIBLE_NO_MEMORY, &s->space->log));
  if (!counts) return LEGIBLE_NO_MEMORY;
  memset(counts, 0, (ranks + total) * sizeof *counts);
  counts[group->rank] = gpus->count;
  TRY(lg_ranks_reduce(group, counts, ranks, SUM, &s->space->log));
  found->first.count = (uint32_t)total;
  for (int rank = 0; rank <= group->peers; rank++) {
    found->first.index += rank < group->rank ? (uint32_t)counts[rank] : 0;
    found->idle_ranks += counts[rank] == 0;
  }

  uint64_t *identities = counts + ranks;
  memcpy(identities + found->first.index, gpus->identities, gpus->count * sizeof *identities);
  TRY(lg_ranks_reduce(group, identities, total, SUM, &s->space->log));
  qsort(identities, total, sizeof *identities, by_value);
  for (size_t i = 1; i < total; i++) found->device_shared |= identities[i] == identities[i - 1];
  for (size_t i = 0; i < gpus->count; i++)
    for (size_t k = 0; k < total; k++) found->sharers[i] += identities[k] == gpus->identities[i];
  return LEGIBLE_OK;
}

/* Polls NCCL under the time limit. The ranks poll in step, so an error on one ends the wait on all. */
static legible_status await_nccl(const scoring *s, legible_status started) {
  const process_group *group = &s->space->group;
  messages *log = &s->space->log;
  TRY(lg_ranks_agree(group, started, log));
  const double deadline = seconds_now() + s->options->timeout;
  for (;;) {
    bool finished = false;
    legible_status status = lg_gpu_poll(s->space->gpus.backend, &finished, log);
    if (status == LEGIBLE_OK && !finished && seconds_now() > deadline)
      status = FAILURE(log, LEGIBLE_GPU_ERROR, "NCCL did not finish within the time limit (see --timeout)");
    TRY(lg_ranks_agree(group, status, log));
    uint64_t all_finished = finished;
    TRY(lg_ranks_reduce(group, &all_finished, 1, LEAST, log));
    if (all_finished) return LEGIBLE_OK;
    nanosleep(&(struct timespec){0, 20000}, NULL);
  }
}

static legible_status connect_devices(const scoring *s, share first) {
  const process_group *group = &s->space->group;
  open_gpus *gpus = &s->space->gpus;
  messages *log = &s->space->log;
  uint64_t all_connected = lg_gpu_is_connected(gpus->backend) && gpus->connected_as.index == first.index &&
                           gpus->connected_as.count == first.count;
  TRY(lg_ranks_reduce(group, &all_connected, 1, LEAST, log));
  if (all_connected) return LEGIBLE_OK;

  lg_gpu_disconnect(gpus->backend, true);
  char ticket[GPU_TICKET_SIZE] = {0};
  TRY(lg_ranks_agree(group, group->rank == 0 ? lg_gpu_make_ticket(ticket, log) : LEGIBLE_OK, log));
  TRY(lg_ranks_broadcast(group, ticket, sizeof ticket, 0, log));
  gpus->connected_as = first;
  return await_nccl(s, lg_gpu_connect(gpus->backend, ticket, first, log));
}

static legible_status add_through_nccl(const scoring *s, const job *j, share first, totals *sum) {
  gpu_backend *backend = s->space->gpus.backend;
  const char *earlier = s->space->gpus.nccl_failure;
  messages *log = &s->space->log;
  if (*earlier) lg_set_error(log, "%s", earlier);
  uint64_t is_untried = !*earlier;
  TRY(lg_ranks_reduce(&s->space->group, &is_untried, 1, LEAST, log));
  if (!is_untried) return LEGIBLE_GPU_ERROR;
  TRY(connect_devices(s, first));
  TRY(await_nccl(s, lg_gpu_all_reduce(backend, log)));
  return lg_ranks_agree(&s->space->group, lg_gpu_read_reduced(backend, j, sum, log), log);
}

static legible_status add_through_hosts(const scoring *s, const job *j, totals *sum) {
  const open_gpus *gpus = &s->space->gpus;
  messages *log = &s->space->log;
  *sum = (totals){{0}};
  TRY(lg_ranks_agree(&s->space->group, gpus->count ? lg_gpu_read_own(gpus->backend, j, sum, log) : LEGIBLE_OK,
                     log));
  return lg_ranks_add(&s->space->group, j, sum, log);
}

/* The shares are finished, so whatever keeps NCCL from adding them must not lose them. */
static legible_status add_shares(const scoring *s, const job *j, const census *all, totals *sum) {
  open_gpus *gpus = &s->space->gpus;
  messages *log = &s->space->log;
  if (all->idle_ranks) {
    lg_add_note(log, "%u of %d ranks have no GPU: the others compute, and totals are added through MPI",
                all->idle_ranks, s->space->group.peers + 1);
  } else if (all->device_shared) {
    lg_add_note(log, "ranks share a GPU, which NCCL does not support: totals are added through MPI");
  } else if (lg_gpu_has_nccl() && (all->first.count > 1 || j->tuning.always_nccl)) {
    const legible_status status = lg_conclude(log, add_through_nccl(s, j, all->first, sum));
    if (status == LEGIBLE_OK || status == LEGIBLE_MPI_ERROR) return status;
    lg_gpu_disconnect(gpus->backend, true);
    memcpy(gpus->nccl_failure, log->error, sizeof gpus->nccl_failure);
    lg_add_note(log, "totals are added through the hosts, since NCCL could not add them: %.400s", log->error);
    lg_conclude(log, LEGIBLE_OK);
  }
  return add_through_hosts(s, j, sum);
}

/* Unless a GPU was demanded, its failure costs only time. */
static legible_status leave_gpus(const scoring *s, legible_status status) {
  messages *log = &s->space->log;
  if (s->space->gpus.backend) lg_gpu_disconnect(s->space->gpus.backend, true);
  lg_close_gpus(&s->space->gpus);
  if (status == LEGIBLE_CANCELLED || status == LEGIBLE_MPI_ERROR) return status;
  uint64_t is_optional = !demands_gpu(s->options);
  TRY(lg_ranks_reduce(&s->space->group, &is_optional, 1, LEAST, log));
  if (!is_optional) return status;
  lg_conclude(log, status);
  lg_add_note(log, "computed on the CPU, since the GPU failed: %.400s", log->error);
  return lg_conclude(log, LEGIBLE_OK);
}

legible_status lg_total_on_gpus(const scoring *s, const job *j, totals *sum, bool *any) {
  const open_gpus *gpus = &s->space->gpus;
  messages *log = &s->space->log;
  census all;
  *any = false;
  TRY(take_census(s, &all));
  if (all.first.count == 0)
    return lg_ranks_agree(&s->space->group,
                          demands_gpu(s->options)
                              ? FAILURE(log, LEGIBLE_GPU_ERROR, "no rank has a usable CUDA device")
                              : LEGIBLE_OK,
                          log);
  const legible_status computed = lg_ranks_agree(
      &s->space->group,
      gpus->count ? lg_gpu_compute(gpus->backend, j, all.first, all.sharers, s->request.progress, log)
                  : LEGIBLE_OK,
      log);
  if (computed != LEGIBLE_OK) return leave_gpus(s, computed);
  *any = true;
  return add_shares(s, j, &all, sum);
}
