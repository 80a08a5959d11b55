/* The C interface of the CUDA back end. A build without CUDA has stubs behind it. */
#pragma once

#include <math.h> /* which has C++ overloads, so it comes before the block */

/* The library's private headers are plain C, and get their linkage here. */
#ifdef __cplusplus
extern "C" {
#endif

#include "core/details.h"
#include "core/passing.h"
#include "core/progress.h"
#include "core/totals.h"

/* One or more devices of this process, each with a thread, a stream and its memory. */
typedef struct gpu_backend gpu_backend;

enum { GPU_NAME_SIZE = 320, NCCL_ID_SIZE = 128 };

typedef struct {
  char name[GPU_NAME_SIZE];
  uint64_t identity; /* the same in every process that sees the device, however it numbers it */
} gpu_description;

#define GPU_DETAIL LEGIBLE_PER_EDGE_CROSSINGS /* the only one that a job for a GPU may have */

/* The steps that have kernels. The CPU does the others. */
bit_set lg_gpu_steps(void);

/* Those of a job's steps that a GPU can do. */
bit_set lg_gpu_steps_of(const job *j);

/* Such as "CUDA 13.0 for sm_80 sm_90". NULL in a build without CUDA. */
const char *lg_gpu_toolkit(void);

/* Whether there is a driver, but one too old for that toolkit. */
bool lg_gpu_driver_is_old(void);

/* LEGIBLE_GPU_ERROR, with the reason, if there is none. */
legible_status lg_gpu_count(int *count, messages *log);
legible_status lg_gpu_describe(int device, gpu_description *description, messages *log);

legible_status lg_gpu_open(gpu_backend **gpus, const int *devices, size_t count, messages *log);
void lg_gpu_close(gpu_backend *gpus);

/* The devices compute the shares from `first` on, one each, and keep their totals. `sharers` says of each how
 * many processes divide its memory. */
legible_status lg_gpu_compute(gpu_backend *gpus, const job *j, share first, const uint32_t *sharers,
                              progress *reporter, messages *log);

/* Both set `sum`, the job's totals for each hop, and its words. The first gives what this process's devices
 * computed, even after an all-reduce. The second gives NCCL's sum over all devices. */
legible_status lg_gpu_read_own(gpu_backend *gpus, const job *j, totals *sum, messages *log);
legible_status lg_gpu_read_reduced(gpu_backend *gpus, const job *j, totals *sum, messages *log);

/* ---- Many jobs, each whole on one device ---- */

typedef struct {
  const struct job *job;
  totals *sum;
} gpu_item;

enum { MOST_SMALL_FOR_GPU = 1280 };

/* Small layouts run many to a launch, and only with lg_gpu_small_steps_of() their job. */
static inline bool has_small_size(size_t nodes, size_t edges) {
  return nodes <= MOST_SMALL_FOR_GPU && edges <= MOST_SMALL_FOR_GPU;
}

/* The job has a small size, and its graph is not so long and thin that one block's searches would be slow. */
bool lg_gpu_takes_as_small(const job *j);
bit_set lg_gpu_small_steps_of(const job *j);

/* Deals the jobs to the devices in turn, and sets their sums as lg_gpu_read_own() does. They must have been
 * planned with the same options, and either all have radii or none. */
legible_status lg_gpu_compute_whole(gpu_backend *gpus, const gpu_item *items, size_t count,
                                    const uint32_t *sharers, progress *reporter, messages *log);

/* ---- NCCL. Connecting and adding only start the work; poll until it has finished. ---- */

/* LEGIBLE_GPU_ERROR, with the reason, if it cannot be loaded. */
legible_status lg_gpu_find_nccl(messages *log);
bool lg_gpu_is_connected(const gpu_backend *gpus);

/* Makes the NCCL unique id. One process makes it, and all processes connect with it. */
legible_status lg_gpu_make_nccl_id(char nccl_id[NCCL_ID_SIZE], messages *log);

/* The devices become the NCCL ranks from `first` on. */
legible_status lg_gpu_connect(gpu_backend *gpus, const char *nccl_id, share first, messages *log);

/* Replaces the totals on every connected device by their sum. */
legible_status lg_gpu_all_reduce(gpu_backend *gpus, messages *log);
legible_status lg_gpu_poll(gpu_backend *gpus, bool *finished, messages *log);

/* After a failure, aborts whatever is under way. */
void lg_gpu_disconnect(gpu_backend *gpus, bool failed);

#ifdef __cplusplus
}
#endif
