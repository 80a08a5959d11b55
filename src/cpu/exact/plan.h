/* The data that all steps of the `exact` crossing count share. docs/algorithms.md derives the method, and
 * docs/sweep.md has the glossary.
 *
 * A site is a point that holds one node or more. A segment is a piece of a line between two sites. Its weight
 * is the number of edges that run along it, and no two segments overlap. A segment's rank is its index in the
 * exact order of slopes. A slab is a range of sites that are consecutive in x. */
#pragma once

#include "cpu/steps.h"
#include "geometry/angle.h"

typedef struct {
  uint32_t p, q; /* sites, p < q */
  int32_t slope;
  uint32_t weight;
} segment;

/* slab_pairs are searched up to this many at a time, so as many zeroed ones follow the last. */
enum { SEARCH_RUN = 16 };

typedef struct {
  uint16_t first, last;
} slab_pair;

/* Estimated costs, roughly in nanoseconds. They affect only the speed. */
#define TEST_COST 0.35  /* of a segment against one site */
#define DOUBT_COST 40.0 /* of the same, where the filter cannot tell */
#define TILT_COST 60.0  /* for each site of a slab */

typedef struct {
  const step_context *step;
  const exchange *peers; /* that share the planning, or NULL */
  int64_t ideal;

  uint32_t site_count;
  const point *at;
  const point *sheared;  /* `at`, sheared to widen a thin layout; only filters use it */
  const uint32_t *nodes; /* site by site */
  uint32_t *first_node;  /* site_count + 1 offsets into `nodes` */
  uint32_t *site_of;     /* each node */
  uint32_t *point_edges; /* how many zero-length edges lie at each site; NULL if there are none */

  segment *segments; /* by rank */
  uint32_t segment_count;
  uint32_t *carried; /* how many of each one's edges began before p; NULL if no edges overlap */

  /* These three are NULL unless the crossings of each edge are wanted. */
  index_range *edge_segments; /* the ranks that make up each edge */
  uint64_t *halves;           /* that each edge along a segment gains, from this share; and one more */
  uint32_t *edges_at; /* each site of this share's slabs: how many edges contain it. 0 at the others */

  uint32_t slab_count;
  uint32_t *first_site; /* slab_count + 1 */
  slab_pair *slabs_of;  /* the ends of each segment */
  /* For each slab, in rank order: the segments that end in it, and those that cross all of it. If a list
   * would cost more than it saves, it is NULL and each slab searches `slabs_of`. */
  uint32_t *ending, *passing;
  size_t *first_ending, *first_passing;
} sweep_plan;

legible_status lg_find_sites(sweep_plan *plan, const node_order *order);
legible_status lg_rank_segments(sweep_plan *plan);
legible_status lg_cut_slabs(sweep_plan *plan);
legible_status lg_list_slab_segments(sweep_plan *plan, const uint16_t *slab_of_bin, int bin_bits);
