/* A scored layout with its details. One section of the report is made from this. */
#pragma once

#include "base/part_names.h"
#include "core/lists.h"
#include "core/parts.h"
#include "core/scores.h"

enum {
  DETAILS = LEGIBLE_DETAIL_COUNT,
  MOST_VECTORS = 5000, /* nodes or edges, in a drawing that is not rasterised */
  MOST_PIECES = 50000,
  MOST_LISTED = 200000, /* crossings; more are sampled */
  MOST_MARKS = 2000,    /* of crossings, and of faults */
  MOST_NUMBERED = 50    /* faults of a diagram, which its list names */
};

typedef struct {
  const char *name;
  const char *const *ids; /* may be NULL */
  legible_y_axis y_axis;
  const legible_looks *looks; /* never NULL */
  size_t serial;              /* tells it from the others on its page */
  const score_result *scored;
  job job;
  bit_set listed_details;        /* that go with its metrics */
  const double *detail[DETAILS]; /* those */
  fault_list faults;             /* to mark, with no items if they are too many */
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
  const diagram *d = diagram_of(&v->job);
  return MAX(MAX(node_count_of(v), edge_count_of(v)), MAX(d->label_count, d->group_count)) <= MOST_VECTORS &&
         piece_count(&v->job) <= MOST_PIECES;
}

static inline bit_set scored_metrics(const layout_view *v) {
  bit_set found = 0;
  for (unsigned metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++)
    found |= v->scored->scores.of[metric].accuracy != LEGIBLE_IS_MISSING ? only(metric) : 0;
  return found;
}

static inline bool is_diagram(const layout_view *v) {
  return v->looks->svg || scored_metrics(v) & FOR_DIAGRAMS_ONLY;
}

static inline bool is_small_diagram(const layout_view *v) {
  return is_diagram(v) && is_small(v) &&
         (size_t)node_count_of(v) + v->job.drawing->given_count + diagram_of(&v->job)->label_count <=
             SMALL_DIAGRAM;
}

static inline size_t numbered_faults(const layout_view *v) {
  return is_diagram(v) && v->faults.items ? MIN(v->faults.count, MOST_NUMBERED) : 0;
}

static inline bool is_occluded(const layout_view *v, uint32_t node) {
  return v->detail[LEGIBLE_PER_NODE_OCCLUSIONS][node] > 0;
}
