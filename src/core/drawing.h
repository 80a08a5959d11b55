/* What a context knows of a layout besides its positions: the graph, and any routes, lengths, sizes, groups
 * and labels. Scoring never changes it, so threads share it. */
#pragma once

#include "core/diagram.h"
#include "core/routes.h"

/* Of the last call that set a part of a drawing. Unless it is LEGIBLE_OK, the drawing cannot be scored. */
typedef struct {
  legible_status status;
  char error[MESSAGE_SIZE];
} setting_outcome;

typedef struct {
  graph graph;          /* with at most one edge between two nodes */
  uint32_t *given_ends; /* of the edges as the caller gave them, with their directions */
  size_t given_count;
  double *lengths; /* for each entry of the graph's `neighbours`, or NULL */
  diagram diagram;
  routes *routes;           /* NULL if the edges are straight */
  double *radii;            /* of each node, or NULL */
  struct outline *outlines; /* of each node, or NULL; NaN for a node that has the usual radius */
  setting_outcome of_graph, of_lengths, of_diagram; /* the first is also of the sizes */
  uint64_t version;                                 /* how many times the edges have been set */
  arena memory;
} graph_drawing;

static inline bool has_graph(const graph_drawing *d) {
  return d->graph.edges != NULL;
}

static inline const setting_outcome *outcome_of(const graph_drawing *d) {
  if (d->of_graph.status != LEGIBLE_OK) return &d->of_graph;
  return d->of_lengths.status != LEGIBLE_OK ? &d->of_lengths : &d->of_diagram;
}

static inline legible_status check_scorable(const graph_drawing *d, messages *log) {
  const setting_outcome *set = outcome_of(d);
  if (set->status != LEGIBLE_OK) return FAILURE(log, set->status, "%s", set->error);
  return has_graph(d) ? LEGIBLE_OK : FAILURE(log, LEGIBLE_BAD_ARGUMENT, "set a graph first");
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

/* Replaces the edges' lengths. `given` has one for each edge as it was given, or is NULL. */
legible_status lg_set_lengths(graph_drawing *d, const double *given, messages *log);

/* Replaces the groups and labels. `given` may be NULL. */
legible_status lg_set_diagram(graph_drawing *d, const legible_diagram *given, messages *log);

void lg_free_drawing(graph_drawing *d);
