/* The CPU back end. */
#pragma once

#include "core/exchange.h"
#include "core/lists.h"
#include "core/progress.h"
#include "core/totals.h"

/* It is a pool of workers, which keeps its memory from one job to the next. */
typedef struct thread_pool cpu_backend;

cpu_backend *lg_cpu_create(void);
void lg_cpu_destroy(cpu_backend *cpu);

/* Roughly what a job's steps take on one core. */
double lg_cpu_seconds(const job *j);

/* How many threads a job deserves: at most `limit` or, for 0, the cores of one of `processes` here. */
int lg_cpu_threads(const job *j, int limit, int processes);

typedef struct {
  share share;
  int threads;
  int threads_per_share; /* decides where shares part, so all shares of a job must give the same */
  progress *progress;
  messages *log;
  const exchange *peers; /* if all shares run at the same time and can reach each other, or else NULL */
} cpu_request;

/* Also adds to the job's totals for each hop, and writes the words of its details. */
legible_status lg_cpu_totals(cpu_backend *cpu, const job *j, cpu_request request, totals *sum);
legible_status lg_cpu_crossings(cpu_backend *cpu, const job *j, cpu_request request, crossing_list *list);
legible_status lg_cpu_faults(cpu_backend *cpu, const job *j, cpu_request request, fault_list *list);

/* The name of each variant of the vector loops that this CPU can run, best first, then NULL. */
const char *lg_cpu_variant_name(int index);
