/* A job is what a back end is given to score: a drawing, its checked positions, and every constant that all
 * back ends must agree on. */
#pragma once

#include "core/drawing.h"
#include "core/hops.h"
#include "core/options.h"
#include "core/source_sums.h"
#include "core/survey.h"
#include "geometry/border.h"
#include "geometry/outline.h"

/* One of `count` parts of a job. The totals of all its parts, from one back end, add up to the job's. */
typedef struct {
  uint32_t index, count;
} share;

typedef struct job {
  const graph_drawing *drawing;
  const graph *graph;
  /* Changes whenever the arrays of the graph or of `hops.plan` may have, so that a GPU can keep its copies.
   * It is 0 for a graph that lasts only as long as the job. */
  uint64_t graph_version;
  const point *at;         /* of each node */
  const double *radii;     /* of each node, or NULL */
  double radius;           /* of every node, or the greatest of `radii` */
  box bounds;              /* of the centres */
  const outline *outlines; /* of each node, less the margin, in place of any radius; or NULL */
  const routes *routes;    /* or NULL; see core/paths.h */
  bool proper_angles;      /* crossings that only touch have no angle, as with routes */

  double margin;
  uint32_t estimated_labels; /* if labels are scored */

  bit_set metrics;
  bit_set steps; /* for a back end to do: those that `metrics` needs, or its part of them */

  uint64_t *words[LEGIBLE_DETAIL_COUNT]; /* of each detail that the steps are to add to; see core/details.h */

  legible_method method;
  double ideal_degrees;
  int64_t ideal;       /* the same angle, in units of DEGREE */
  double length_scale; /* a power of two that takes every edge's length below 2^62 */
  strip_grid grids[2]; /* by orientation; one that is not wanted has no strips */
  survey survey;       /* of the pieces, if there are crossings or edges through nodes to count */

  uint32_t neighbourhood_hops;
  bool is_estimate; /* a sample was asked for, even if it takes every node */
  uint64_t seed;
  source_sample sample;
  hop_job hops;             /* if there is stress to measure. Weighted stress needs only its plan */
  source_sums *source_sums; /* of each node, for weighted stress */
  tuning tuning;
  int planning_threads; /* for loops over all nodes or edges, as spread_runs() takes them */
} job;

static inline legible_status take_position(point *at, const double xy[2], size_t node, messages *log) {
  *at = (point){flush_tiny(xy[0]), flush_tiny(xy[1])};
  if (fabs(xy[0]) <= LARGEST_COORDINATE && fabs(xy[1]) <= LARGEST_COORDINATE) return LEGIBLE_OK;
  return FAILURE(log, LEGIBLE_BAD_INPUT, "the position of node %zu is %s", node,
                 isnan(xy[0]) || isnan(xy[1]) ? "NaN" : "larger than 1e100");
}

/* Checks and copies the positions, and settles the constants. Makes `searches` if stress needs them. */
legible_status lg_plan_job(job *j, const graph_drawing *d, search_plan *searches, const double *xy,
                           const options *o, int threads, arena *memory, messages *log);

/* A job of one step and no details, on one of the straight layouts that stand for the routes. */
job lg_job_on(const job *j, const straight_layout *layout, step_kind step);

/* Roughly how many edges the BFS of a neighbourhood follows, on average. */
double lg_neighbourhood_edges(const job *j);

/* Whether `exact` has edges enough to sort them, or is made to. */
static inline bool has_many_edges(const job *j) {
  return j->graph->edge_count > FEW_EDGES || j->tuning.sweep_slabs || j->tuning.always_nearby;
}

static inline bool takes_grid(const job *j) {
  return j->graph->edge_count && !j->tuning.sweep_slabs && (j->survey.suits_grid || j->tuning.always_nearby);
}

/* The totals for each hop, as one array. */
static inline size_t hop_value_count(const job *j) {
  return has(j->steps, STEP_STRESS) ? (size_t)j->hops.group_count * j->hops.plan->hop_limit * VALUES_PER_HOP
                                    : 0;
}

static inline wide *hop_values(const job *j) {
  return (wide *)j->hops.totals;
}

static inline size_t source_word_count(const job *j) {
  return has(j->steps, STEP_WEIGHTED_STRESS) ? (size_t)j->graph->node_count * WORDS_PER_SOURCE : 0;
}

/* A node as it is drawn. */
static inline outline shape_of(const job *j, uint32_t node) {
  const outline *own = j->drawing->outlines;
  const double radius = j->radii ? j->radii[node] : j->radius;
  return own && !isnan(own[node].half.x) ? own[node] : (outline){{radius, radius}, false};
}

/* As the occlusion counts see it. */
static inline outline outline_of(const job *j, uint32_t node) {
  const double radius = j->radii ? j->radii[node] : j->radius;
  return j->outlines ? j->outlines[node] : (outline){{radius, radius}, false};
}

/* Whether the metrics that use hops search from a node. */
static inline bool is_source(const job *j, uint32_t node) {
  return j->sample.turn_of ? j->sample.turn_of[node] : degree_of(j->graph, node);
}

/* False if the step for crossings only has to count those of each edge. */
static inline bool wants_crossing_totals(const job *j) {
  return lg_metrics_of_steps(j->metrics & ~only(LEGIBLE_MAX_EDGE_CROSSINGS), only(STEP_CROSSINGS));
}

/* The angles of the crossings cost more than their count, and may be left out. */
static inline bool wants_angles(const job *j) {
  return has(j->metrics, LEGIBLE_CROSSING_ANGLE);
}

/* The first of `total` items that falls to a share, when each takes one run of them. */
GEOMETRY size_t share_begin(share s, size_t total) {
  return (size_t)((uint64_t)total * s.index / s.count);
}

GEOMETRY size_t share_end(share s, size_t total) {
  return (size_t)((uint64_t)total * (s.index + 1) / s.count);
}

/* How many of `total` items fall to a share, and which, when they are dealt out in turn. */
GEOMETRY size_t dealt_count(share s, size_t total) {
  return (total + s.count - 1 - s.index) / s.count;
}

GEOMETRY size_t dealt_item(share s, size_t turn) {
  return turn * s.count + s.index;
}
