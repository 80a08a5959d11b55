/* Edges to be tested in pairs, with a column for each field so that vectors can load them. */
#pragma once

#include "core/graph.h"
#include "geometry/point.h"

typedef struct edge_columns {
  double *px, *py, *qx, *qy; /* p <= q */
  double *u, *v;             /* node indices, as doubles because SSE2 cannot compare 64-bit integers */
  double *slope;             /* of slope_of() */
  int64_t ideal;
} edge_columns;

/* Zeroed, with room for `count` edges and for a vector to read past the last. */
legible_status lg_make_edge_columns(edge_columns *c, size_t count, int64_t ideal, arena *memory);

static inline void set_edge(const edge_columns *c, size_t i, edge e, point p, point q, int32_t slope) {
  c->px[i] = p.x;
  c->py[i] = p.y;
  c->qx[i] = q.x;
  c->qy[i] = q.y;
  c->u[i] = e.u;
  c->v[i] = e.v;
  c->slope[i] = slope;
}
