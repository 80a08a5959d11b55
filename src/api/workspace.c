#include "api/workspace.h"

#include "base/threads.h"

#include <string.h>

legible_status lg_open_workspace(workspace *w) {
  *w = (workspace){.cpu = lg_cpu_create()};
  return w->cpu ? LEGIBLE_OK : LEGIBLE_NO_MEMORY;
}

void lg_close_workspace(workspace *w) {
  lg_close_gpus(&w->gpus);
  lg_ranks_leave(&w->group);
  lg_cpu_destroy(w->cpu);
  lg_free_arena(&w->searches.memory);
  lg_free_arena(&w->job_memory);
}

legible_status lg_begin_scoring(scoring *s, workspace *w, const graph_drawing *d, const options *o,
                                const double *xy, progress *reporter) {
  lg_empty_arena(&w->job_memory, 0);
  return lg_begin_another(s, w, d, &w->searches, o, xy, reporter);
}

legible_status lg_begin_another(scoring *s, workspace *w, const graph_drawing *d, search_plan *searches,
                                const options *o, const double *xy, progress *reporter) {
  *s = (scoring){w, o};
  const int processes = w->group.local_peers + 1;
  int limit = (int)o->of[LEGIBLE_OPTION_THREADS];
  if (!limit && processes > 1) limit = usable_cores(processes);
  TRY(lg_plan_job(&s->job, d, searches, xy, o, limit, &w->job_memory, &w->log));
  const int threads = lg_cpu_threads(&s->job, limit, processes);
  s->request = (cpu_request){{0, 1}, threads, threads, reporter, &w->log};
  return LEGIBLE_OK;
}

/* The ranks of a machine take the listed devices in turn, or one each of those visible. */
open_gpus lg_gpus_of_rank(const process_group *group, const options *o, int visible) {
  const size_t rank = (size_t)(group->peers ? group->local_rank : o->of[LEGIBLE_OPTION_LOCAL_RANK]);
  const size_t ranks =
      (size_t)(group->peers ? group->local_peers + 1 : MAX(o->of[LEGIBLE_OPTION_LOCAL_RANKS], 1));
  open_gpus found = {.sharers = (uint32_t)divide_up(ranks, o->gpu_count ? o->gpu_count : (size_t)visible)};
  if (!o->gpu_count)
    found.devices[found.count++] = (int)rank % visible;
  else
    for (size_t i = rank % o->gpu_count; i < o->gpu_count; i += ranks)
      found.devices[found.count++] = o->gpus[i];
  return found;
}

void lg_close_gpus(open_gpus *gpus) {
  if (gpus->backend) {
    lg_gpu_disconnect(gpus->backend, false);
    lg_gpu_close(gpus->backend);
  }
  *gpus = (open_gpus){0};
}

void lg_close_gpus_alone(open_gpus *gpus) {
  if (gpus->backend && !lg_gpu_is_connected(gpus->backend)) lg_close_gpus(gpus);
}

legible_status lg_open_gpus(workspace *w, const options *o, int visible) {
  open_gpus wanted = lg_gpus_of_rank(&w->group, o, visible);
  open_gpus *gpus = &w->gpus;
  gpus->sharers = wanted.sharers;
  if (wanted.count == gpus->count && memcmp(wanted.devices, gpus->devices, sizeof wanted.devices) == 0)
    return LEGIBLE_OK;
  lg_close_gpus(gpus);
  for (size_t i = 0; i < wanted.count; i++) {
    gpu_description description;
    TRY(lg_gpu_describe(wanted.devices[i], &description, &w->log));
    wanted.identities[i] = description.identity;
  }
  TRY(lg_gpu_open(&wanted.backend, wanted.devices, wanted.count, &w->log));
  *gpus = wanted;
  return LEGIBLE_OK;
}
