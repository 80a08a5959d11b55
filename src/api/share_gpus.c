/* Shares a job among the devices of all ranks, and adds their totals through NCCL or else through MPI.
 * The CPU and a GPU divide a job differently, so if only some ranks have devices, only those ranks compute.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/workspace.h"

/* NCCL takes up to about five seconds to start, and a GPU is taken to do the work of a hundred cores. So this
 * many seconds of one core's work, on each GPU, hide that start. Neither figure was measured here. */
#define WORK_THAT_HIDES_NCCL (5 * 100)

enum { POLL_NANOSECONDS = 20000 }; /* between two polls of NCCL */

static int by_value(const void *a, const void *b) {
  const uint64_t left = *(const uint64_t *)a, right = *(const uint64_t *)b;
  return (left > right) - (left < right);
}

/* Each rank fills its own entries in a zeroed table, so a sum gathers it. */
legible_status lg_take_census(const scoring *s, census *found) {
  const process_group *group = &s->space->group;
  const open_gpus *gpus = &s->space->gpus;
  INVARIANT(s->gpu_count == 0 || s->gpu_count == gpus->count);
  *found = (census){{0, (uint32_t)s->gpu_count}, 0, false};
  for (size_t i = 0; i < s->gpu_count; i++) found->sharers[i] = group->peers ? 0 : gpus->sharers;
  uint64_t sum = s->gpu_count;
  TRY(lg_ranks_reduce(group, &sum, 1, SUM, &s->space->log));
  const size_t total = (size_t)sum;
  if (!group->peers || !total) return LEGIBLE_OK;

  const size_t ranks = (size_t)group->peers + 1;
  uint64_t *counts = lg_take(&s->space->job_memory, ranks + total, sizeof *counts);
  TRY(lg_ranks_agree(group, counts ? LEGIBLE_OK : LEGIBLE_NO_MEMORY, &s->space->log));
  if (!counts) return LEGIBLE_NO_MEMORY;
  memset(counts, 0, (ranks + total) * sizeof *counts);
  counts[group->rank] = s->gpu_count;
  TRY(lg_ranks_reduce(group, counts, ranks, SUM, &s->space->log));
  found->first.count = (uint32_t)total;
  for (int rank = 0; rank <= group->peers; rank++) {
    found->first.index += rank < group->rank ? (uint32_t)counts[rank] : 0;
    found->idle_ranks += counts[rank] == 0;
  }

  if (found->idle_ranks)
    lg_add_note(&s->space->log,
                "%u of %d ranks have no GPU: the others compute, and totals are added through MPI",
                found->idle_ranks, group->peers + 1);

  INVARIANT(found->first.index + s->gpu_count <= total && found->idle_ranks < ranks);
  uint64_t *identities = counts + ranks;
  memcpy(identities + found->first.index, gpus->identities, s->gpu_count * sizeof *identities);
  TRY(lg_ranks_reduce(group, identities, total, SUM, &s->space->log));
  qsort(identities, total, sizeof *identities, by_value);
  for (size_t i = 1; i < total; i++) found->device_shared |= identities[i] == identities[i - 1];
  for (size_t i = 0; i < s->gpu_count; i++)
    for (size_t k = 0; k < total; k++) found->sharers[i] += identities[k] == gpus->identities[i];
  return LEGIBLE_OK;
}

/* Collective: whether all ranks say yes. */
static legible_status all_agree(const scoring *s, bool yes, bool *all) {
  uint64_t least = yes;
  const legible_status status = lg_ranks_reduce(&s->space->group, &least, 1, LEAST, &s->space->log);
  *all = least;
  return status;
}

/* Polls NCCL under the time limit. The ranks poll in step, so an error on one ends the wait on all. */
static legible_status await_nccl(const scoring *s, legible_status started) {
  const process_group *group = &s->space->group;
  messages *log = &s->space->log;
  TRY(lg_ranks_agree(group, started, log));
  const double deadline = seconds_now() + s->options->of[LEGIBLE_OPTION_TIMEOUT];
  for (;;) {
    bool finished = false;
    legible_status status = lg_gpu_poll(s->space->gpus.backend, &finished, log);
    if (status == LEGIBLE_OK && !finished && seconds_now() > deadline)
      status = FAILURE(log, LEGIBLE_GPU_ERROR, "NCCL did not finish within the time limit (see {timeout})");
    TRY(lg_ranks_agree(group, status, log));
    TRY(all_agree(s, finished, &finished));
    if (finished) return LEGIBLE_OK;
    nanosleep(&(struct timespec){.tv_nsec = POLL_NANOSECONDS}, NULL);
  }
}

/* Only begins to connect. NCCL goes on in threads of its own while the kernels run. */
static legible_status connect_devices(const scoring *s, share first) {
  const process_group *group = &s->space->group;
  open_gpus *gpus = &s->space->gpus;
  messages *log = &s->space->log;
  lg_gpu_disconnect(gpus->backend, true);
  TRY(lg_ranks_agree(group, lg_gpu_find_nccl(log), log));
  char nccl_id[NCCL_ID_SIZE] = {0};
  TRY(lg_ranks_agree(group, group->rank == 0 ? lg_gpu_make_nccl_id(nccl_id, log) : LEGIBLE_OK, log));
  TRY(lg_ranks_broadcast(group, nccl_id, sizeof nccl_id, 0, log));
  gpus->connected_as = first;
  return lg_ranks_agree(group, lg_gpu_connect(gpus->backend, nccl_id, first, log), log);
}

static bool has_nccl(void) {
  messages unread = {0};
  return lg_gpu_find_nccl(&unread) == LEGIBLE_OK;
}

/* Decides whether NCCL is to add the totals, and if so makes sure that it is open or starting. */
static legible_status start_nccl(const scoring *s, const job *j, const census *all, bool *is_used) {
  workspace *w = s->space;
  const legible_reduce reduce = (legible_reduce)s->options->of[LEGIBLE_OPTION_REDUCE];
  bool is_open, is_untried;
  *is_used = false;
  if (all->idle_ranks) return LEGIBLE_OK;
  if (all->device_shared) {
    if (reduce != LEGIBLE_REDUCE_HOST)
      lg_add_note(&w->log, "ranks share a GPU, which NCCL does not support: totals are added through MPI");
    return LEGIBLE_OK;
  }

  const share was = w->gpus.connected_as, first = all->first;
  const bool has_same_ranks = was.index == first.index && was.count == first.count;
  TRY(all_agree(s, lg_gpu_is_connected(w->gpus.backend) && has_same_ranks, &is_open));
  const bool is_long = lg_cpu_seconds(j) > WORK_THAT_HIDES_NCCL * gpu_start_seconds(&j->tuning) * first.count;
  const bool pays = reduce == LEGIBLE_REDUCE_AUTO && first.count > 1 && (is_open || is_long);
  TRY(all_agree(s, reduce == LEGIBLE_REDUCE_NCCL || (pays && has_nccl()), is_used));
  if (!*is_used || is_open) return LEGIBLE_OK;
  TRY(all_agree(s, !*w->nccl_failure, &is_untried));
  return is_untried ? connect_devices(s, first) : FAILURE(&w->log, LEGIBLE_GPU_ERROR, "%s", w->nccl_failure);
}

/* No collective may be queued until every rank has connected. */
static legible_status add_through_nccl(const scoring *s, const job *j, totals *sum) {
  gpu_backend *backend = s->space->gpus.backend;
  messages *log = &s->space->log;
  TRY(await_nccl(s, LEGIBLE_OK));
  TRY(await_nccl(s, lg_gpu_all_reduce(backend, log)));
  return lg_ranks_agree(&s->space->group, lg_gpu_read_reduced(backend, j, sum, log), log);
}

static legible_status add_through_hosts(const scoring *s, const job *j, totals *sum) {
  messages *log = &s->space->log;
  *sum = (totals){{0}};
  TRY(lg_ranks_agree(&s->space->group,
                     s->gpu_count ? lg_gpu_read_own(s->space->gpus.backend, j, sum, log) : LEGIBLE_OK, log));
  return lg_ranks_add(&s->space->group, j, sum, log);
}

/* The hosts can always add the totals, so a failure of NCCL costs only time. It is not tried again. */
static legible_status survive_nccl(const scoring *s, legible_status status, bool *is_used) {
  workspace *w = s->space;
  if (lg_conclude(&w->log, status) == LEGIBLE_OK || status == LEGIBLE_MPI_ERROR) return status;
  *is_used = false;
  lg_gpu_disconnect(w->gpus.backend, true);
  memcpy(w->nccl_failure, w->log.error, sizeof w->nccl_failure);
  lg_add_note(&w->log, "totals are added through the hosts, since NCCL could not add them: %.400s",
              w->log.error);
  return lg_conclude(&w->log, LEGIBLE_OK);
}

legible_status lg_note_gpu_failure(messages *log, legible_status status) {
  lg_conclude(log, status);
  lg_add_note(log, "computed on the CPU, since the GPU failed: %.400s", log->error);
  return lg_conclude(log, LEGIBLE_OK);
}

/* Unless a GPU was demanded, its failure costs only time. */
static legible_status leave_gpus(const scoring *s, legible_status status) {
  if (s->space->gpus.backend) lg_gpu_disconnect(s->space->gpus.backend, true);
  lg_close_gpus(&s->space->gpus);
  if (status == LEGIBLE_CANCELLED || status == LEGIBLE_MPI_ERROR) return status;
  bool is_optional;
  TRY(all_agree(s, !demands_gpu(s->options), &is_optional));
  return is_optional ? lg_note_gpu_failure(&s->space->log, status) : status;
}

legible_status lg_total_on_gpus(scoring *s, const job *j, totals *sum, bool *any) {
  const open_gpus *gpus = &s->space->gpus;
  messages *log = &s->space->log;
  census all;
  *any = false;
  TRY(lg_take_census(s, &all));
  if (all.first.count == 0) {
    legible_status status = LEGIBLE_OK;
    if (demands_gpu(s->options)) status = FAILURE(log, LEGIBLE_GPU_ERROR, "no rank has a usable CUDA device");
    return lg_ranks_agree(&s->space->group, status, log);
  }
  bool uses_nccl;
  TRY(survive_nccl(s, start_nccl(s, j, &all, &uses_nccl), &uses_nccl));
  legible_status computed = LEGIBLE_OK;
  if (s->gpu_count)
    computed = lg_gpu_compute(gpus->backend, j, all.first, all.sharers, s->request.progress, log);
  computed = lg_ranks_agree(&s->space->group, computed, log);
  if (computed != LEGIBLE_OK) return leave_gpus(s, computed);
  *any = true;
  if (uses_nccl) TRY(survive_nccl(s, add_through_nccl(s, j, sum), &uses_nccl));
  s->used_nccl |= uses_nccl;
  return uses_nccl ? LEGIBLE_OK : add_through_hosts(s, j, sum);
}
