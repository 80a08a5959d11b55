/* The timings of the GPU kit. Each is printed, and added to a table of raw figures, as soon as it is known.
 */
#pragma once

#include <legible/legible.h>
#include <stdbool.h>
#include <stdio.h>

typedef enum { ONE_LAYOUT, MANY_LAYOUTS, MANY_GRAPHS } call_kind;

typedef struct {
  const char *name;
  const char *shape; /* of shapes.h */
  uint64_t metrics;  /* 0 for the default eight */
  call_kind call;
  size_t edges_each; /* in a batch */
} timed_case;

typedef struct {
  const timed_case *of;
  size_t count;      /* of layouts */
  size_t nodes;      /* of each */
  size_t edge_count; /* in `ends` */
  size_t *starts;
  uint32_t *ends;
  double *xy;
} workload;

/* Of about `edges` in all its layouts. Free it whatever this returns. */
bool make_workload(workload *w, const timed_case *of, size_t edges);
void free_workload(workload *w);

/* The first gives the context the graph, if all layouts have the same. Both print why they fail. */
bool prepare(legible_context *context, const workload *w);
bool time_once(legible_context *context, const workload *w, double *seconds);

/* A hash of every digit of every layout's scores. */
uint64_t digits_of(legible_context *context, const workload *w);

/* A row of `case,layouts,edges,scorer,seconds`. */
void record(FILE *figures, const char *name, size_t layouts, size_t edges, const char *scorer,
            double seconds);

/* Each needs a process that has not started CUDA. */
bool time_cuda_start(legible_context *context, FILE *figures);
bool time_nccl_start(legible_context *context, FILE *figures);
