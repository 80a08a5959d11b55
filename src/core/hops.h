/* The totals for each graph distance (number of hops), from which both stress metrics are derived. Also the
 * random sample of BFS sources for --sample.
 *
 * rounded_distance() rounds a pair's drawn distance to an integer, in a unit that belongs to the pair's
 * connected component. Those units differ by powers of two, so every sum is exact, on any hardware and in any
 * order. */
#pragma once

#include "core/metrics.h"
#include "core/searches.h"
#include "geometry/rough.h"

enum {
  DISTANCE_BITS = 23,  /* a component's diagonal is at most 2^this of its units */
  MOST_UNIT_SHIFT = 11 /* between the least unit and the greatest; any more, and the squares could overflow */
};

/* The pairs that are so many hops apart: how many, and the sums of their distances and their squares. */
typedef struct {
  wide count, sum, squares;
} hop_total;

static inline void add_pairs_to(hop_total *to, wide count, wide sum, wide squares) {
  to->count += count;
  to->sum += sum;
  to->squares += squares;
}

/* Over some pairs, the sums of x / d and of its square, where x is the drawn distance and d is the hops. */
typedef struct {
  double ratios, squares;
} ratio_sums;

static inline void add_to_sums(ratio_sums *sums, uint32_t hop, hop_total found) {
  sums->ratios += (double)found.sum / hop;
  sums->squares += (double)found.squares / hop / hop;
}

enum { VALUES_PER_HOP = sizeof(hop_total) / sizeof(wide) };

typedef struct {
  const search_plan *plan;
  const rough_point *at; /* by BFS number: from the middle of its component, in that one's unit */
  const uint8_t *shifts; /* by component: its unit is 2^shift of those of the totals */
  double unit;           /* of the totals, in the layout's */

  /* A row of plan->hop_limit totals for each group of sources, which the back end fills. A sample is cut into
   * groups, so that their spread shows its error. Otherwise there is one, with each pair once. */
  hop_total *totals;
  uint32_t group_count;
  hop_total *scratch; /* two more rows, for deriving the scores */

  /* If each node's sums are wanted: what they are multiplied by, to be added as integers. */
  ratio_sums scales;
} hop_job;

/* Sources drawn without replacement from the nodes that have edges. */
typedef struct {
  uint32_t count;
  const uint32_t *turn_of; /* each node: 1 + its index in the draw, or 0; NULL if all nodes are sources */
  double unsampled;        /* the share of those nodes that it leaves out */
} source_sample;

typedef struct sampled_source {
  uint32_t number; /* its BFS number */
  uint32_t group;  /* its row of the totals */
} sampled_source;

GEOMETRY uint32_t rounded_distance(float dx, float dy) {
  /* NOLINTNEXTLINE(bugprone-incorrect-roundings): it is never negative, and this rounds alike in vectors */
  return (uint32_t)(int32_t)(sqrtf(dx * dx + dy * dy) + 0.5F);
}

legible_status lg_draw_sample(source_sample *s, const graph *g, uint32_t count, uint64_t seed, arena *memory);

legible_status lg_plan_hops(hop_job *h, const search_plan *plan, const point *at, const source_sample *s,
                            arena *memory);

void lg_choose_scales(hop_job *h);

/* What a source of a sample is worth to the stresses, at most 1: less where a few nodes have most pairs. */
double lg_worth_of_a_source(const search_plan *plan);

enum { MOST_GROUPS = 64 }; /* of a sample's sources */

/* The standard error of a value, from what it is `without` each group of sources in turn. */
double lg_jackknife_error(const double *without, uint32_t groups, const source_sample *s);

/* A value that follows from one row of totals, which it may overwrite. */
typedef double hop_statistic(hop_total *row, uint32_t hop_limit);
hop_statistic lg_mean_stress; /* of a connected pair, at the scale that makes it least */
hop_statistic lg_kruskal_stress;

/* The value for all groups together, with its standard error, both times `factor`. */
score lg_estimate(const hop_job *h, const source_sample *s, hop_statistic *value_of, double factor);

enum { PROFILE_BINS = 32 };

typedef struct {
  float pairs, hops, mean, deviation;
} profile_bin;

/* Drawn distance against hops, for a Shepard diagram. Many hops are pooled into equal bins. */
typedef struct {
  uint32_t bin_count, hops_per_bin;
  double unit;    /* of the lengths here, in the layout's */
  double per_hop; /* the length that stress takes for ideal */
  profile_bin bins[PROFILE_BINS];
} hop_profile;

hop_profile lg_profile_hops(const hop_job *h);
