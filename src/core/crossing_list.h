/* The crossings themselves, where the scores only count them. */
#pragma once

#include <legible/legible.h>

typedef struct {
  uint64_t limit;          /* with more than this, there is only the count */
  const double *on_edge;   /* each edge's crossings, if the caller has counted them already */
  legible_crossing *items; /* for free(), even after a failure */
  size_t count;
} crossing_list;
