#include "cpu/crew.h"

#include <stdlib.h>

#ifdef _OPENMP
#include <omp.h>
#else
#define omp_get_num_procs() 1
#define omp_get_max_threads() 1
#define omp_get_thread_num() 0
#endif

enum { GRAINS_PER_RUN = 4 };

int lg_usable_cores(void) {
  const int cores = omp_get_num_procs(), allowed = omp_get_max_threads();
  return MIN(cores, allowed);
}

static void free_workers(crew *c) {
  for (int i = 0; i < c->capacity; i++) lg_free_arena(&c->workers[i].scratch);
  free(c->workers);
  c->workers = NULL;
  c->capacity = 0;
}

legible_status lg_muster(crew *c, int size, size_t grain, progress *reporter) {
  if (size > c->capacity) {
    free_workers(c);
    c->workers = lg_allocate((size_t)size, sizeof *c->workers);
    if (!c->workers) return LEGIBLE_NO_MEMORY;
    for (int i = 0; i < size; i++) c->workers[i] = (worker){.crew = c, .is_caller = i == 0};
    c->capacity = size;
  }
  for (int i = 0; i < size; i++) c->workers[i].sum = (totals){{0}};
  c->size = size;
  c->grain = grain;
  c->progress = reporter;
  c->step_begin = c->step_end = 0;
  c->status = LEGIBLE_OK;
  return LEGIBLE_OK;
}

void lg_dismiss(crew *c) {
  free_workers(c);
  lg_free_arena(&c->shared);
}

legible_status lg_checkpoint(worker *w) {
  crew *c = w->crew;
  TRY((legible_status)c->status);
  if (!w->is_caller) return LEGIBLE_OK;
  const double of_step = (double)c->tasks_done / (double)c->task_count;
  return report_progress(c->progress, c->step_begin + of_step * (c->step_end - c->step_begin));
}

static void take_tasks(worker *w, task_function *task, void *data) {
  crew *c = w->crew;
  for (size_t i = c->next_task++; i < c->task_count; i = c->next_task++) {
    lg_empty_arena(&w->scratch, c->expected_scratch);
    legible_status status = lg_checkpoint(w);
    if (status == LEGIBLE_OK) status = task(data, i, w);
    if (status != LEGIBLE_OK) {
      c->status = (int)status;
      return;
    }
    c->tasks_done++;
  }
}

legible_status lg_for_each(crew *c, size_t count, task_function *task, void *data) {
  c->task_count = count;
  c->next_task = c->tasks_done = 0;
  if (c->size == 1 || count < 2) {
    take_tasks(c->workers, task, data); /* even a team of one would make OpenMP allocate */
  } else {
#ifdef _OPENMP
#pragma omp parallel num_threads(c->size)
#endif
    take_tasks(&c->workers[omp_get_thread_num()], task, data);
  }
  c->step_begin = c->step_end;
  return (legible_status)c->status;
}

typedef struct {
  run_function *run;
  void *data;
  size_t count, length;
} runs;

static legible_status do_run(void *data, size_t task, worker *w) {
  const runs *r = data;
  r->run(r->data, task * r->length, MIN((task + 1) * r->length, r->count), w);
  return LEGIBLE_OK;
}

legible_status lg_for_runs(crew *c, size_t count, run_function *run, void *data) {
  runs r = {run, data, count, GRAINS_PER_RUN * c->grain};
  return lg_for_each(c, divide_up(count, r.length), do_run, &r);
}

size_t lg_place_parts(size_t *table, size_t parts, size_t stride, size_t groups, size_t *offsets) {
  size_t total = 0;
  for (size_t group = 0; group < groups; group++) {
    offsets[group] = total;
    for (size_t part = 0; part < parts; part++) {
      const size_t count = table[part * stride + group];
      table[part * stride + group] = total;
      total += count;
    }
  }
  return offsets[groups] = total;
}
