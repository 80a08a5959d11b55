/* What a context knows of a layout besides its positions: the graph, and any routes and sizes. Scoring never
 * changes it, so threads share it. */
#pragma once

#include "core/routes.h"

typedef struct {
  graph graph;              /* with at most one edge between two nodes */
  routes *routes;           /* NULL if the edges are straight */
  double *radii;            /* of each node, or NULL */
  struct outline *outlines; /* of each node, or NULL; NaN for a node that has the usual radius */
  legible_status status; /* of the last call below. Unless it is LEGIBLE_OK, the drawing cannot be scored */
  char fault[MESSAGE_SIZE]; /* and this says why */
  uint64_t version;         /* how many times the edges have been set */
  arena memory;
} graph_drawing;

static inline bool has_graph(const graph_drawing *d) {
  return d->graph.edges != NULL;
}

/* The edges as they are drawn and counted. With routes, several may join the same nodes. */
static inline const graph *drawn_edges(const graph_drawing *d) {
  return d->routes ? &d->routes->graph : &d->graph;
}

/* Replaces the whole drawing. The arguments may point into it. `starts` is NULL for straight edges. */
legible_status lg_set_edges(graph_drawing *d, size_t node_count, size_t edge_count, const uint32_t *ends,
                            const size_t *starts, const double *points, int threads, messages *log);

/* Replaces the nodes' sizes by `radii`, or by `sizes` and `boxes`, or by none if both are NULL. */
legible_status lg_set_sizes(graph_drawing *d, const double *radii, const double *sizes, const uint8_t *boxes,
                            messages *log);

void lg_free_drawing(graph_drawing *d);
