/* Edges to be tested in pairs, stored as one array ("column") for each field, for SIMD loads. */
#pragma once

#include "core/graph.h"
#include "core/totals.h"

enum { COLUMN_PADDING = 16 }; /* a vector may read so far past the last edge */

typedef struct {
  int64_t ideal;
  bool proper_only;
} angle_rule;

typedef struct edge_columns {
  double *px, *py, *qx, *qy; /* p <= q */
  double *u, *v;             /* node indices, as doubles because SSE2 cannot compare 64-bit integers */
  double *slope;             /* of slope_of() */
  angle_rule angles;
  uint64_t *on_edge; /* the halves of each, or NULL */
} edge_columns;

/* The edges of one cell of a grid, with their boxes under any monotone map to integers. */
typedef struct box_columns {
  int32_t *left, *right, *bottom, *top, *u, *v;
  const uint32_t *items; /* the place of each in the arrays of its `pair_list` */
} box_columns;

enum { LISTED_PAIRS = 512 };

/* Pairs whose boxes meet, which wait until there are enough to fill vectors. */
typedef struct pair_list {
  const point *p, *q;
  const int32_t *slopes;
  angle_rule angles;
  totals *sum;
  uint64_t *on_edge; /* the halves of each, or NULL; by `edge_of` */
  const uint32_t *edge_of;
  size_t count;
  uint32_t first[LISTED_PAIRS + COLUMN_PADDING], second[LISTED_PAIRS + COLUMN_PADDING];
} pair_list;
