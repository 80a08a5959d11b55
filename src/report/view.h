/* A scored layout with its details. One section of the report is made from this. */
#pragma once

#include "core/lists.h"
#include "core/scores.h"
#include "geometry/outline.h"

enum {
  DETAILS = LEGIBLE_DETAIL_COUNT,
  MOST_VECTORS = 5000, /* nodes or edges, in a drawing that is not rasterised */
  MOST_PIECES = 50000,
  MOST_LISTED = 200000 /* crossings; more are sampled */
};

typedef struct {
  const char *name;
  const char *const *ids; /* may be NULL */
  legible_y_axis y_axis;
  size_t serial; /* tells it from the others on its page */
  const score_result *scored;
  job job;
  bit_set listed_details;        /* that go with its metrics */
  const double *detail[DETAILS]; /* those, and for a small layout the edges through nodes */
  crossing_list crossings;       /* with no items if they are too many */
  int threads;                   /* the most to use */
} layout_view;

static inline uint32_t node_count_of(const layout_view *v) {
  return v->job.graph->node_count;
}

static inline uint32_t edge_count_of(const layout_view *v) {
  return drawn_graph(&v->job)->edge_count;
}

static inline bool is_small(const layout_view *v) {
  return MAX(node_count_of(v), edge_count_of(v)) <= MOST_VECTORS && piece_count(&v->job) <= MOST_PIECES;
}

static inline bool is_occluded(const layout_view *v, uint32_t node) {
  return v->detail[LEGIBLE_PER_NODE_OCCLUSIONS][node] > 0;
}
