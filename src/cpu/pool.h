/* The thread pool of the CPU back end. Each worker has its own scratch memory and its own totals. */
#pragma once

#include <stdatomic.h>

#include "core/memory.h"
#include "core/progress.h"
#include "core/totals.h"

typedef struct thread_pool thread_pool;

typedef struct {
  _Alignas(64) totals sum;
  arena scratch; /* emptied before each task */
  thread_pool *pool;
} worker;

struct thread_pool {
  worker *workers;
  int size, capacity;
  size_t grain; /* the fewest items worth a task */
  arena shared;
  size_t expected_scratch; /* bytes, for each worker */

  progress *progress;
  double step_begin, step_size; /* the part of the whole that this step stands for */
  double loop_begin, loop_end;  /* and its next loop */
  size_t task_count;
  atomic_size_t tasks_done;
  atomic_int status;
};

static inline size_t thread_of(const worker *w) {
  return (size_t)(w - w->pool->workers);
}

/* Readies `size` workers with zero totals. Threads start only in a loop that has work for several. */
legible_status lg_start_pool(thread_pool *pool, int size, size_t grain, progress *reporter);
void lg_free_pool(thread_pool *pool);

/* Runs task(data, i, worker) for each i < count, and stops early at the first failure. */
typedef legible_status task_function(void *data, size_t task, worker *w);
legible_status lg_for_each(thread_pool *pool, size_t count, task_function *task, void *data);

/* One of the equal runs that the items [0, count) are cut into. */
typedef struct {
  size_t index;
  size_t begin, end;
  worker *worker;
} item_run;

/* For cheap loops that cannot fail: calls `visit` for each of `parts` runs, or for runs of a few grains. */
typedef void run_function(void *data, item_run run);
legible_status lg_for_parts(thread_pool *pool, size_t parts, size_t count, run_function *visit, void *data);
legible_status lg_for_runs(thread_pool *pool, size_t count, run_function *visit, void *data);

/* For long tasks to call now and then: reports progress, and says whether to go on. */
legible_status lg_checkpoint(worker *w);

/* The step that follows is this `part` of the whole. */
static inline void lg_begin_step(thread_pool *pool, double part) {
  pool->step_begin += pool->step_size;
  pool->loop_begin = pool->loop_end = pool->step_begin;
  pool->step_size = part;
}

/* Makes the next loop move the progress on, until this much of the step is `done`. */
static inline void lg_advance_to(thread_pool *pool, double done) {
  pool->loop_end = greater(pool->loop_end, pool->step_begin + done * pool->step_size);
}

/* How many equal parts to cut `count` items into, where each part costs a table of its own. */
static inline size_t lg_part_count(const thread_pool *pool, size_t count) {
  return pool->size == 1 ? 1 : MAX(1, MIN(count / pool->grain, 2 * (size_t)pool->size));
}

/* For a counting sort by parts. `table` has a row of `stride` for each part, with its count for each group.
 * Turns those into cursors, sets the `groups` + 1 offsets of the groups, and returns the total, or SIZE_MAX
 * if that is less. */
size_t lg_make_cursors(size_t *table, size_t parts, size_t stride, size_t groups, size_t *offsets);

static inline size_t part_begin(size_t part, size_t parts, size_t count) {
  return (size_t)((uint64_t)count * part / parts);
}
