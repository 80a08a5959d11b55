/* What a context holds. This folder is the only one that sees every back end. */
#pragma once

#include "cluster/group.h"
#include "core/scores.h"
#include "cpu/cpu.h"
#include "gpu.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The devices that this process has open. */
typedef struct {
  gpu_backend *backend;
  int devices[MOST_GPUS];
  uint64_t identities[MOST_GPUS];
  size_t count;
  uint32_t sharers;                /* of each, as far as this process can tell alone */
  bit_set checked[3];              /* by method: the steps that have agreed with the CPU on them */
  share connected_as;              /* the NCCL rank of the first, and how many there are */
  char nccl_failure[MESSAGE_SIZE]; /* why NCCL is not tried again, or empty */
} open_gpus;

struct legible_context {
  options options;
  messages log;

  graph graph;
  search_plan searches;
  routes routes;
  double *radii;
  struct outline *outlines;
  bool has_graph;
  legible_status setup_status; /* of setting the graph and its radii, which a score repeats */
  char setup_error[MESSAGE_SIZE];

  process_group group;
  cpu_backend *cpu;
  open_gpus gpus;
  arena job_memory;

  bool has_scores;
  score_record last;
  score_record *many; /* of legible_score_many() */
  size_t many_count, many_capacity;
  crossing_list crossings;
};

/* Checks the context's state and the positions, and makes the job. */
legible_status lg_prepare_job(legible_context *context, const double *xy, const options *o, job *j);

/* Those that this process should give a job. */
int lg_thread_count(const legible_context *context, const job *j);

/* Collective. Sets the last scores, and adds to the notes. */
legible_status lg_score(legible_context *context, const double *xy);

legible_status lg_find_details(legible_context *context, const double *xy, legible_detail detail,
                               double *values, progress *reporter);
legible_status lg_find_crossings(legible_context *context, const double *xy, crossing_list *list,
                                 progress *reporter);

/* Opens the devices that this process should use for a job, which may be none. */
legible_status lg_choose_gpus(legible_context *context, const job *j, int cpu_threads);
void lg_close_gpus(open_gpus *gpus);

/* Collective: shares a job among all ranks' open devices, and adds their totals. `any` is false if there are
 * none, or if they failed and none was demanded. */
legible_status lg_total_on_gpus(legible_context *context, const job *j, progress *reporter, totals *sum,
                                bool *any);

/* Compares some steps on one device with the CPU. */
legible_status lg_check_device(legible_context *context, int device, legible_method method, bit_set steps);

#ifdef __cplusplus
}
#endif
