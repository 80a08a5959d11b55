/* The lists of crossings and of faults. The caller must free() their items, even after a failure. */
#pragma once

#include <legible/legible.h>

typedef struct {
  const double *on_edge; /* how many each edge has, which is known first */
  legible_crossing *items;
  size_t count;
} crossing_list;

typedef struct {
  legible_fault *items;
  size_t count, capacity;
} fault_list;
