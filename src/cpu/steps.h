/* The steps of the CPU back end. Each adds its share of some totals to the pool's workers. */
#pragma once

#include "core/details.h"
#include "core/exchange.h"
#include "core/lists.h"
#include "cpu/pool.h"
#include "cpu/vector/variant.h"

/* The nodes in the order of their points. */
typedef struct {
  const uint32_t *node;
  const point *at;
} node_order;

/* What every step works with. */
typedef struct {
  const job *job;
  share share;
  int threads_per_share; /* the same in every share of a job, whatever each pool's size */
  thread_pool *pool;
  const vector_variant *vector;
  messages *log;
  const exchange *peers;
  uint64_t *each;         /* the words of the step's detail, or NULL */
  node_order order;       /* once a step has called lg_order_nodes() */
  struct site_tree *tree; /* likewise, lg_build_tree() */
  arena_mark lasting;     /* the end of those two in the shared arena. The rest is released after each step */
} step_context;

static inline const vector_variant *variant_for(const job *j) {
  return lg_vector_variant(MAX(j->tuning.vector_variant - 1, 0));
}

/* Swaps an edge's ends without a branch, which would be mispredicted half the time. */
static inline edge reversed_if(edge e, bool reverses) {
  const uint32_t change = (e.u ^ e.v) & (0 - (uint32_t)reverses);
  return (edge){e.u ^ change, e.v ^ change};
}

/* Of the discs around a node and within it, which are the node itself unless it has a shape. */
static inline double outer_radius_of(const job *j, uint32_t node) {
  if (j->outlines) return outer_radius(j->outlines[node]);
  return j->radii ? j->radii[node] : j->radius;
}

static inline double inner_radius_of(const job *j, uint32_t node) {
  return j->outlines ? inner_radius(j->outlines[node]) : outer_radius_of(j, node);
}

/* The first step to ask makes the order, and the rest find it. Call this before taking memory. `peers` may be
 * NULL. Otherwise each peer sorts a part, and all must ask now, even those that have the order. */
legible_status lg_order_nodes(step_context *s, const exchange *peers);

/* Steps may run in any order. */
typedef legible_status step_function(step_context *s);

step_function lg_count_crossings, lg_count_occlusions, lg_measure_fans, lg_measure_lengths, lg_measure_slants;
step_function lg_count_edges_through, lg_measure_resolution, lg_compare_with_gabriel;
step_function lg_compare_neighbourhoods, lg_measure_stress, lg_count_on_labels, lg_count_on_groups;
step_function lg_measure_weighted_stress;

legible_status lg_list_crossings(step_context *s, crossing_list *list);
legible_status lg_list_faults(step_context *s, fault_list *list); /* of the job's metrics */

/* Roughly what the slow ones take on one core. */
double lg_crossing_seconds(const job *j);
double lg_edges_through_seconds(const job *j);
double lg_neighbourhood_seconds(const job *j);
double lg_stress_seconds(const job *j);
double lg_weighted_stress_seconds(const job *j);
double lg_label_seconds(const job *j);
double lg_group_seconds(const job *j);

/* The ways to count crossings. All but the strips count those of each edge too. */
step_function lg_count_by_sweeps;
legible_status lg_count_on_grid(const step_context *s, bool *counted);
legible_status lg_count_by_pairs(const step_context *s);
legible_status lg_count_by_strips(const step_context *s, legible_orientation orientation);
