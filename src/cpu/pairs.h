/* The `pairs` method's edges, a column for each field so that vectors can load them. */
#pragma once

#include "core/totals.h"

enum { PAIRS_PADDING = 8 }; /* readable entries after the last edge */

typedef struct edge_columns {
  double *px, *py, *qx, *qy; /* p <= q */
  double *u, *v;             /* node indices, as doubles because SSE2 cannot compare 64-bit integers */
  double *slope;             /* of slope_of() */
  size_t count;
  int64_t ideal;
} edge_columns;
