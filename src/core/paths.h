/* The edges of a job as they are drawn. Each is a *path* of points, joined by *pieces*. A straight edge is a
 * path of one piece, so code that works through this interface serves routes and straight layouts alike. */
#pragma once

#include "core/job.h"

static inline bool are_straight(const job *j) {
  return !j->routes;
}

/* With routes, several of these edges may join the same nodes. `j->graph` has only one. */
static inline const graph *drawn_graph(const job *j) {
  return j->routes ? &j->routes->graph : j->graph;
}

/* The pieces of all paths are numbered in order. Those of a path run up to the next path's first. */
static inline uint32_t first_piece_of(const job *j, uint32_t path) {
  return j->routes ? first_piece(j->routes, path) : path;
}

static inline uint32_t pieces_in(const job *j, uint32_t path) {
  return first_piece_of(j, path + 1) - first_piece_of(j, path);
}

static inline uint32_t piece_count(const job *j) {
  return first_piece_of(j, drawn_graph(j)->edge_count);
}

/* Point 0 is at the edge's u, and point pieces_in() at its v. */
static inline point point_on(const job *j, uint32_t path, uint32_t i) {
  if (j->routes) return j->routes->points[j->routes->first_point[path] + i];
  return j->at[i ? j->graph->edges[path].v : j->graph->edges[path].u];
}

/* The ends of a piece, as numbers and as points. Pieces that share a number are joined, and do not cross. */
static inline edge piece_ends(const job *j, uint32_t piece, point at[2]) {
  const edge e = (j->routes ? &j->routes->pieces.graph : j->graph)->edges[piece];
  const point *points = j->routes ? j->routes->pieces.at : j->at;
  at[0] = points[e.u];
  at[1] = points[e.v];
  return e;
}

/* The bounding box of the centres and the paths. */
static inline box drawn_bounds(const job *j) {
  return j->routes && piece_count(j) ? box_around(j->bounds, j->routes->bounds) : j->bounds;
}
