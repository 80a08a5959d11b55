/* The options that the caller may set, and the checks on them. */
#pragma once

#include <stdbool.h>

#include "core/error.h"
#include "core/metrics.h"
#include "core/option_table.h"

enum { MOST_GPUS = 64 };

/* Choices that never change a result. They are 0, "decide for me", except in tests and benchmarks. */
typedef struct {
  int vector_variant;       /* 1 + an index for lg_vector_variant() */
  uint32_t sweep_slabs;     /* also makes `exact` sweep, whatever the layout */
  uint32_t tilt_patience;   /* the cells that a sweep tests in vain before it tilts */
  uint32_t strip_swaps;     /* in a strip, after which `strips` merges */
  bool always_nearby;       /* makes `exact` use its grid */
  uint32_t grain;           /* the least work worth a thread or a task */
  uint32_t gpu_tile;        /* members between two rows of the GPU's table; a multiple of 32 */
  uint64_t gpu_launch_work; /* steps in one launch, and so in one batch */
  bool gpu_separate_arrays; /* each is an allocation, whose bounds can then be checked */
  double gpu_threshold;     /* the CPU seconds from which `auto` takes a GPU; NCCL's limit scales with it */
  bit_set cpu_steps;        /* kept off a GPU, as if it lacked them */
} tuning;

typedef struct options {
  double of[OPTION_COUNT]; /* by legible_option. The sets of metrics and of details are kept as bits, below */
  bit_set metrics;         /* those named, none for the default set, or LEGIBLE_ALL_METRICS */
  bit_set details;         /* to keep from a score */
  int gpus[MOST_GPUS];
  size_t gpu_count;
  legible_progress progress;
  void *progress_user;
  tuning tuning;
} options;

static inline bool demands_gpu(const options *o) {
  return o->of[LEGIBLE_OPTION_BACKEND] == LEGIBLE_BACKEND_CUDA ||
         (o->of[LEGIBLE_OPTION_BACKEND] == LEGIBLE_BACKEND_AUTO && o->gpu_count);
}

options lg_default_options(void);

/* Fails unless a number is in the option's range, or is its default. */
legible_status lg_check_range(const legible_option_info *about, double value, messages *log);

legible_status lg_set_option(options *o, legible_option option, double value, messages *log);
legible_status lg_set_metrics(options *o, bit_set metrics, messages *log);
legible_status lg_set_gpus(options *o, const int *devices, size_t count, messages *log);

/* By the option, or because a metric for diagrams is named. */
bool lg_scores_as_drawn(const options *o);

/* Those wanted, less those that the method does not give. "All" stands for those that need no lengths. */
bit_set lg_chosen_metrics(const options *o);

/* The same, once it is known whether the edges have lengths. */
bit_set lg_metrics_for_drawing(const options *o, bool has_lengths);

/* Finds options that contradict each other. It fails with the first, or adds a note for each. */
typedef enum { REFUSE, ONLY_NOTE } strictness;
legible_status lg_check_contradictions(const options *o, strictness how, messages *log);
