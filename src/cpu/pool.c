#include "cpu/pool.h"

#include <stdlib.h>

#include "base/threads.h"

enum { GRAINS_PER_RUN = 4 };

static void free_workers(thread_pool *pool) {
  for (int i = 0; i < pool->capacity; i++) lg_free_arena(&pool->workers[i].scratch);
  free(pool->workers);
  pool->workers = NULL;
  pool->capacity = 0;
}

legible_status lg_start_pool(thread_pool *pool, int size, size_t grain, progress *reporter) {
  if (size > pool->capacity) {
    free_workers(pool);
    pool->workers = lg_allocate((size_t)size, sizeof *pool->workers);
    if (!pool->workers) return LEGIBLE_NO_MEMORY;
    for (int i = 0; i < size; i++) pool->workers[i] = (worker){.pool = pool};
    pool->capacity = size;
  }
  for (int i = 0; i < size; i++) pool->workers[i].sum = (totals){{0}};
  pool->size = size;
  pool->grain = grain;
  pool->progress = reporter;
  pool->step_begin = pool->step_size = pool->loop_begin = pool->loop_end = 0;
  pool->status = LEGIBLE_OK;
  return LEGIBLE_OK;
}

void lg_free_pool(thread_pool *pool) {
  free_workers(pool);
  lg_free_arena(&pool->shared);
}

legible_status lg_checkpoint(worker *w) {
  thread_pool *pool = w->pool;
  TRY((legible_status)pool->status);
  if (w != pool->workers) return LEGIBLE_OK; /* only the caller's thread reports */
  const double of_loop = (double)pool->tasks_done / (double)pool->task_count;
  return report_progress(pool->progress,
                         lesser(pool->loop_begin + of_loop * (pool->loop_end - pool->loop_begin), 1));
}

typedef struct {
  thread_pool *pool;
  task_function *task;
  void *data;
} loop;

static bool run_task(void *data, size_t task, int thread) {
  const loop *l = data;
  worker *w = &l->pool->workers[thread];
  lg_empty_arena(&w->scratch, l->pool->expected_scratch);
  legible_status status = lg_checkpoint(w);
  if (status == LEGIBLE_OK) status = l->task(l->data, task, w);
  if (status != LEGIBLE_OK) l->pool->status = (int)status;
  l->pool->tasks_done++;
  return status == LEGIBLE_OK;
}

legible_status lg_for_each(thread_pool *pool, size_t count, task_function *task, void *data) {
  pool->task_count = count;
  pool->tasks_done = 0;
  spread_tasks(pool->size, count, run_task, &(loop){pool, task, data});
  pool->loop_begin = pool->loop_end;
  return (legible_status)pool->status;
}

typedef struct {
  run_function *visit;
  void *data;
  size_t parts, count;
} runs;

static legible_status do_run(void *data, size_t part, worker *w) {
  const runs *r = data;
  const size_t begin = part_begin(part, r->parts, r->count), end = part_begin(part + 1, r->parts, r->count);
  r->visit(r->data, (item_run){part, begin, end, w});
  return LEGIBLE_OK;
}

legible_status lg_for_parts(thread_pool *pool, size_t parts, size_t count, run_function *visit, void *data) {
  return lg_for_each(pool, parts, do_run, &(runs){visit, data, parts, count});
}

legible_status lg_for_runs(thread_pool *pool, size_t count, run_function *visit, void *data) {
  return lg_for_parts(pool, divide_up(count, GRAINS_PER_RUN * pool->grain), count, visit, data);
}

size_t lg_make_cursors(size_t *table, size_t parts, size_t stride, size_t groups, size_t *offsets) {
  uint64_t total = 0;
  for (size_t group = 0; group < groups; group++) {
    offsets[group] = (size_t)total;
    for (size_t part = 0; part < parts; part++) {
      const size_t count = table[part * stride + group];
      table[part * stride + group] = (size_t)total;
      total += count;
    }
  }
  offsets[groups] = (size_t)MIN(total, SIZE_MAX);
  return offsets[groups];
}
