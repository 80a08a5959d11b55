/* Edges that follow routes. A route is a list of points, joined by *pieces*, which meet at *bends*.
 *
 * The steps for crossings, angles at nodes and lengths know only straight edges. For routes, each is run on a
 * straight layout that is built to have the same totals. */
#pragma once

#include "core/graph.h"
#include "geometry/point.h"

enum { MOST_ROUTE_POINTS = 100000000 };

typedef struct {
  graph graph;
  point *at;
} straight_layout;

typedef struct {
  graph graph;           /* the edges kept, of which several may join the same nodes */
  uint32_t *first_point; /* edge_count + 1 offsets into `points` */
  point *points;         /* from u to v: two or more, with no bend in line */
  box bounds;
  uint32_t *path_of; /* for each edge as given: the edge kept for it, or LEGIBLE_NONE for a self loop */

  straight_layout pieces; /* in the order of the points, with a node for each bend and each port of a node */
  straight_layout fans;   /* the nodes, all at the origin, and the direction in which each edge leaves each */
  straight_layout lengths; /* an edge as long as each route */
  arena memory;
} routes;

/* The ends have been checked. */
legible_status lg_build_routes(routes *r, uint32_t node_count, size_t edge_count, const uint32_t *ends,
                               const size_t *starts, const double *xy, messages *log);

/* Finds the same as `path_of` for straight edges. */
legible_status lg_match_edges(const graph *g, const uint32_t *ends, size_t count, uint32_t **path_of,
                              arena *memory);

/* The pieces, and then a *probe* at each bend: an edge of no length, joined to the bend's two pieces. A probe
 * meets the other pieces that its bend lies on, and the other probes at its point. */
typedef struct {
  straight_layout layout;
  uint32_t *others; /* for each probe, how many other probes are at its point */
  int64_t coincident_pairs;
} probed_pieces;

legible_status lg_probe_bends(probed_pieces *p, const routes *r, arena *memory);

/* An edge's pieces, and its probes among the probes, start here and run to the next edge's. */
static inline uint32_t first_piece(const routes *r, uint32_t route) {
  return r->first_point[route] - route;
}

static inline uint32_t first_bend(const routes *r, uint32_t route) {
  return r->first_point[route] - 2 * route;
}
