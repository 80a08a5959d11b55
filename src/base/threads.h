/* Spreads tasks over threads. This is the only use of OpenMP; without it there is one thread. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <unistd.h>

#ifdef __wasi__ /* which has no threads, so none can start */
typedef int pthread_t;
#define pthread_create(...) 1
#define pthread_join(...) 0
#else
#include <pthread.h>
#endif

#include "base/runs.h"

#ifdef _OPENMP
#include <omp.h>
#else
#define omp_get_num_procs() 1
#define omp_get_max_threads() 1
#define omp_get_thread_num() 0
#endif

/* For one of `processes` on this machine. Those that a launcher has not bound to cores divide them all. */
static inline int usable_cores(int processes) {
  const int bound = omp_get_num_procs(), allowed = omp_get_max_threads();
  const long fair = processes > 1 ? sysconf(_SC_NPROCESSORS_ONLN) / processes : bound;
  return (int)MIN(MIN(bound, allowed), MAX(fair, 1));
}

/* Thread 0 is the caller's. A thread whose task returns false takes no more tasks. */
typedef bool thread_task(void *data, size_t task, int thread);

static inline void take_tasks(atomic_size_t *next, size_t count, thread_task *task, void *data, int thread) {
  for (size_t i = (*next)++; i < count && task(data, i, thread);) i = (*next)++;
}

static inline void spread_on_brief_threads(int threads, size_t count, thread_task *task, void *data);

/* Runs the tasks from 0 to count - 1 on at most `threads` threads. Each takes the next task when it is free.
 */
static inline void spread_tasks(int threads, size_t count, thread_task *task, void *data) {
  atomic_size_t next = 0;
  if (threads == 1 || count < 2) {
    take_tasks(&next, count, task, data, 0); /* even one thread would make OpenMP allocate */
    return;
  }
#ifdef __SANITIZE_THREAD__ /* which cannot see OpenMP's barriers */
  spread_on_brief_threads(threads, count, task, data);
  return;
#endif
#ifdef _OPENMP
#pragma omp parallel num_threads(threads)
#endif
  take_tasks(&next, count, task, data, omp_get_thread_num());
}

/* ---- Loops over many cheap items ---- */

typedef struct {
  size_t items;
  range_visitor *visit;
  void *data;
} range_loop;

static inline bool visit_range(void *data, size_t task, int thread) {
  (void)thread;
  const range_loop *loop = (const range_loop *)data;
  loop->visit(loop->data, run_among(task, run_count(loop->items), loop->items));
  return true;
}

/* With 0 threads, it takes the usable cores. */
static inline void spread_runs(int threads, size_t items, range_visitor *visit, void *data) {
  range_loop loop = {items, visit, data};
  const size_t runs = run_count(items);
  if (runs > 1 && threads == 0) threads = usable_cores(1);
  spread_tasks((int)MIN((size_t)threads, runs), runs, visit_range, &loop);
}

/* ---- Threads that end with their loop ----
 *
 * OpenMP's threads stay, and a child of fork() then waits for them for ever. Programs may set a graph and
 * fork before they score, so that call uses these. */

enum { MOST_BRIEF_THREADS = 64 };

typedef struct {
  atomic_size_t *next;
  size_t count;
  thread_task *task;
  void *data;
  int number;
  pthread_t thread;
} brief_thread;

static inline void *run_brief_thread(void *data) {
  const brief_thread *own = (const brief_thread *)data;
  take_tasks(own->next, own->count, own->task, own->data, own->number);
  return NULL;
}

/* As spread_tasks(). If a thread cannot start, the others take its tasks. */
static inline void spread_on_brief_threads(int threads, size_t count, thread_task *task, void *data) {
  brief_thread all[MOST_BRIEF_THREADS];
  atomic_size_t next = 0;
  int started = 1;
  for (; started < MIN(threads, MOST_BRIEF_THREADS) && (size_t)started < count; started++) {
    all[started] = (brief_thread){&next, count, task, data, started};
    if (pthread_create(&all[started].thread, NULL, run_brief_thread, &all[started]) != 0) break;
  }
  take_tasks(&next, count, task, data, 0);
  for (int i = 1; i < started; i++)
    (void)pthread_join(all[i].thread, NULL); /* which fails only if it is not joinable */
}

static inline void spread_runs_briefly(int threads, size_t items, range_visitor *visit, void *data) {
  range_loop loop = {items, visit, data};
  spread_on_brief_threads(threads, run_count(items), visit_range, &loop);
}
