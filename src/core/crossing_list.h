/* A list of the crossings, with the edges, point and angle of each. The scores only count crossings. */
#pragma once

#include <legible/legible.h>

typedef struct {
  const double *on_edge;   /* how many each edge has, which is known first */
  legible_crossing *items; /* for free(), even after a failure */
  size_t count;
} crossing_list;
