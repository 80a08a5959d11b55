/* The fixed costs that `auto` weighs, each timed with a layout too small to cost anything itself. */
#include <stdlib.h>

#include "kit.h"

static const timed_case tiny = {"start", "random"};

enum { TINY_EDGES = 300 };

static bool time_step(legible_context *context, const workload *w, FILE *figures, const char *name,
                      double *seconds) {
  if (!time_once(context, w, seconds)) return false;
  record(figures, name, 1, w->edge_count, "gpu", *seconds);
  return true;
}

static bool open_unchecked(legible_context *context, workload *w) {
  return make_workload(w, &tiny, TINY_EDGES) && setenv("LEGIBLE_NO_GPU_CHECK", "1", 1) == 0 &&
         legible_set(context, LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CUDA) == LEGIBLE_OK &&
         prepare(context, w);
}

bool time_cuda_start(legible_context *context, FILE *figures) {
  workload w;
  double start = 0, layout = 0, check = 0;
  const bool ran = open_unchecked(context, &w) && time_step(context, &w, figures, "cuda-start", &start) &&
                   time_step(context, &w, figures, "one-layout", &layout) &&
                   unsetenv("LEGIBLE_NO_GPU_CHECK") == 0 && time_step(context, &w, figures, "check", &check);
  if (ran)
    printf("CUDA starts in %.3f s, its check takes %.3f s, and a tiny layout %.5f s\n", start, check, layout);
  free_workload(&w);
  return ran;
}

static bool use_all_gpus(legible_context *context) {
  int devices[64];
  int count = 0;
  char name[400];
  for (; count < 64 && legible_gpu_name(context, count, name, sizeof name) == LEGIBLE_OK; count++)
    devices[count] = count;
  return legible_set_gpus(context, devices, (size_t)count) == LEGIBLE_OK;
}

bool time_nccl_start(legible_context *context, FILE *figures) {
  workload w;
  double cuda = 0, start = 0, layout = 0;
  bool ran = open_unchecked(context, &w) && use_all_gpus(context) && time_once(context, &w, &cuda);
  const uint64_t wanted = ran ? digits_of(context, &w) : 0;
  ran = ran && legible_set(context, LEGIBLE_OPTION_REDUCE, LEGIBLE_REDUCE_NCCL) == LEGIBLE_OK &&
        time_once(context, &w, &start);
  if (ran && (legible_get(context, LEGIBLE_FACT_REDUCE) != LEGIBLE_REDUCE_NCCL ||
              digits_of(context, &w) != wanted)) {
    printf("FAILED: %s\n", legible_note(context, 0) ? legible_note(context, 0) : "NCCL's sum differs");
    ran = false;
  }
  if (ran) record(figures, "nccl-start", 1, w.edge_count, "gpu", start);
  ran = ran && time_step(context, &w, figures, "one-layout-with-nccl", &layout);
  if (ran) printf("NCCL starts in %.3f s, and a tiny layout then takes %.5f s\n", start, layout);
  free_workload(&w);
  return ran;
}
