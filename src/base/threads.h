/* Spreads tasks over threads. This is the only use of OpenMP; without it there is one thread. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <unistd.h>

#include "base/sizes.h"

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

/* Runs the tasks from 0 to count - 1 on at most `threads` threads. Each takes the next task when it is free.
 */
static inline void spread_tasks(int threads, size_t count, thread_task *task, void *data) {
  atomic_size_t next = 0;
  if (threads == 1 || count < 2) {
    take_tasks(&next, count, task, data, 0); /* even one thread would make OpenMP allocate */
    return;
  }
#ifdef _OPENMP
#pragma omp parallel num_threads(threads)
#endif
  take_tasks(&next, count, task, data, omp_get_thread_num());
}

/* ---- Threads that end with their task ----
 *
 * OpenMP's threads stay, and a child of fork() then waits for them for ever. Programs may set a graph and
 * fork before they score, so that call uses these. */

enum { MOST_BRIEF_THREADS = 16 };

typedef struct {
  void (*work)(void *data, size_t task);
  void *data;
  size_t task;
  pthread_t thread;
  bool has_started;
} brief_thread;

static inline void *run_brief_task(void *data) {
  const brief_thread *own = data;
  own->work(own->data, own->task);
  return NULL;
}

/* A thread for each task. The caller's does the first, and any whose thread cannot start. */
static inline void run_on_brief_threads(size_t count, void (*work)(void *data, size_t task), void *data) {
  brief_thread all[MOST_BRIEF_THREADS];
  for (size_t i = 0; i < count; i++) {
    all[i] = (brief_thread){work, data, i};
    all[i].has_started = i > 0 && pthread_create(&all[i].thread, NULL, run_brief_task, &all[i]) == 0;
  }
  for (size_t i = 0; i < count; i++)
    if (all[i].has_started)
      (void)pthread_join(all[i].thread, NULL); /* which fails only for a thread that is not joinable */
    else
      work(data, i);
}
