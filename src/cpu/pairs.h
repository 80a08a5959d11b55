/* Edges to be tested in pairs, stored as one array ("column") for each field, for SIMD loads. */
#pragma once

#include "core/job.h"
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
} edge_columns;

legible_status lg_take_columns(edge_columns *c, size_t count, arena *memory);
void lg_set_row(const edge_columns *c, size_t row, edge e, const point *at);

enum { STAR_EDGES = 64 };

/* A bit for each tip of a star that is surely on one side of a line, and for each that is surely on the
 * other. */
typedef struct tip_sides {
  uint64_t above, below;
} tip_sides;

typedef struct {
  tip_sides tips; /* a tip whose edge shares a node with this one is on both sides */
  edge ends;
} star_row;

/* Up to 64 edges from one node, the *centre*, to their *tips*. All are tested against another edge at once,
 * as the bits of a word. The rows do not depend on where the centre is. */
typedef struct edge_star {
  uint32_t centre, count;
  const uint32_t *tips;
  double x[STAR_EDGES], y[STAR_EDGES]; /* of the tips, and then 0 */
  star_row *rows;                      /* for each edge of the columns */
} edge_star;

/* The edges of one cell of a grid, with their boxes under any monotone map to integers. */
typedef struct box_columns {
  int32_t *left, *right, *bottom, *top, *u, *v;
  const uint32_t *items; /* the index of each in the arrays of its `pair_list` */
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
