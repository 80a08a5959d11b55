/* A workspace: what one thread needs in order to score. It has memory, back ends, the group of MPI ranks, and
 * plans that the next score can reuse. This header also declares the functions that score, file by file. Each
 * file calls only the files that are listed above it. */
#pragma once

#include "cluster/group.h"
#include "core/scores.h"
#include "cpu/cpu.h"
#include "gpu.h"

/* The devices that this process has open. */
typedef struct {
  gpu_backend *backend;
  int devices[MOST_GPUS];
  uint64_t identities[MOST_GPUS];
  size_t count;
  uint32_t sharers;   /* of each, as far as this process can tell alone */
  share connected_as; /* the NCCL rank of the first, and how many there are */
} open_gpus;

/* What comparing one device with the CPU has shown. It outlasts the closing of the device. */
typedef struct {
  int device;
  bool has_failed;
  bit_set agreed[LEGIBLE_METHOD_STRIPS + 1]; /* the steps, by method */
} device_check;

typedef struct {
  messages log; /* of the last call */
  process_group group;
  cpu_backend *cpu;
  open_gpus gpus;                   /* which stay open through jobs that are too small for them */
  device_check checks[MOST_GPUS];   /* by the device's number, modulo their count */
  char check_failure[MESSAGE_SIZE]; /* of the device that failed last */
  char nccl_failure[MESSAGE_SIZE];  /* why NCCL is not tried again, or empty */
  search_plan searches;             /* of the graph that was last scored */
  arena job_memory;
} workspace;

/* A job while it is computed. */
typedef struct {
  workspace *space;
  const struct options *options;
  job job;
  cpu_request request;
  bit_set cpu_steps, kernel_steps; /* that have run on the CPU, and that a GPU could have run */
  size_t gpu_count; /* of the open devices, those that the current part of the job uses: all or none */
  bool used_gpus, used_nccl;
  bool is_alone;        /* this process's CPU does all of it */
  bit_set lost_details; /* whose step ran on a GPU, which does not write them */
} scoring;

/* The details of one layout. */
typedef struct {
  bit_set known;
  double *xy; /* as the caller gave them */
  size_t xy_capacity;
  struct {
    double *values;
    size_t capacity;
  } of[LEGIBLE_DETAIL_COUNT];
} kept_details;

/* ---- workspace.c ---- */

/* Close it whatever this returns. */
legible_status lg_open_workspace(workspace *w);
void lg_close_workspace(workspace *w);

/* Plans a job, with a request for all of it on this process's CPU. The workspace's last job is then void. */
legible_status lg_begin_scoring(scoring *s, workspace *w, const graph_drawing *d, const options *o,
                                const double *xy, progress *reporter);

/* The same, but the workspace's earlier jobs stay valid. `searches` must be of this drawing, or not made. */
legible_status lg_begin_another(scoring *s, workspace *w, const graph_drawing *d, search_plan *searches,
                                const options *o, const double *xy, progress *reporter);

/* The devices that are this process's, out of those `visible`. The second opens them. */
open_gpus lg_gpus_of_rank(const process_group *group, const options *o, int visible);
legible_status lg_open_gpus(workspace *w, const options *o, int visible);
void lg_close_gpus(open_gpus *gpus);

/* For a failure on this rank only. Closing NCCL waits for the other ranks, so devices that use it stay open.
 */
void lg_close_gpus_alone(open_gpus *gpus);

/* ---- share_gpus.c ---- */

/* The CPU seconds that starting and checking a GPU is taken to cost. These three are guesses: see
 * docs/gpu.md. */
static inline double gpu_start_seconds(const tuning *t) {
  return t->gpu_threshold > 0 ? t->gpu_threshold : 1;
}

/* The launches and copies of one layout on an open device. */
static inline double gpu_layout_seconds(const tuning *t) {
  return 1e-3 * gpu_start_seconds(t);
}

/* The same for one small layout among many. */
static inline double gpu_small_layout_seconds(const tuning *t) {
  return 2e-6 * gpu_start_seconds(t);
}

/* The devices that all ranks use for a job. */
typedef struct {
  share first; /* of this rank's devices, among all */
  uint32_t idle_ranks;
  bool device_shared;
  uint32_t sharers[MOST_GPUS]; /* of each of this rank's devices */
} census;

legible_status lg_take_census(const scoring *s, census *found); /* collective */

/* Turns a GPU's failure into a note that the CPU took over. */
legible_status lg_note_gpu_failure(messages *log, legible_status status);

/* Collective: shares a job among all ranks' open devices, and adds their totals. `any` is false if there are
 * none, or if they failed and none was demanded. */
legible_status lg_total_on_gpus(scoring *s, const job *j, totals *sum, bool *any);

/* ---- check_gpu.c ---- */

/* Compares some steps on the devices of `o` with the CPU. */
legible_status lg_check_gpus(options o, bit_set steps, messages *log);

/* ---- totals.c ---- */

/* Opens the devices that this process should use, if any, and sets `gpu_count`. `gain` is the seconds that an
 * open GPU would save on `j`, which has the steps that it would do. */
legible_status lg_choose_gpus(scoring *s, const job *j, double gain);

/* Some steps of a job, with the details that a GPU writes for them. */
job lg_part_for_gpu(const job *j, bit_set steps);

/* Adds the totals of the steps that are not `done`, on the CPU. Collective, unless the job is alone. */
legible_status lg_add_rest(scoring *s, const job *j, bit_set done, totals *sum);

/* Collective: chooses the back ends for a job of straight edges, and adds its totals over all shares to
 * `sum`. */
legible_status lg_add_totals(scoring *s, const job *j, totals *sum);

/* ---- routed.c: the same for any job ---- */

legible_status lg_find_totals(scoring *s, totals *sum);

/* ---- score.c ---- */

/* Adds the details that a job has found, and its options name, to those that are known of the same layout. */
legible_status lg_keep_details(kept_details *kept, const scoring *s, const double *xy);

/* Collective. `more` is a hash of anything else that must be the same. Also sets `threads_per_share`. */
legible_status lg_check_same_job(scoring *s, uint64_t more);

/* Derives the result from a job's totals, and adds its notes to the workspace's. */
void lg_conclude_score(const scoring *s, const totals *sum, score_result *result);

/* Collective. Adds to the workspace's notes. `kept` may be NULL if the options name no details. */
legible_status lg_score(workspace *w, const graph_drawing *d, const options *o, const double *xy,
                        progress *reporter, score_result *result, kept_details *kept);
