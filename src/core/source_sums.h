/* What Dijkstra's search finds from each source, and the weighted stress that follows from that.
 *
 * A ratio of drawn distance to path length may have any magnitude, so these sums cannot be integers. Instead
 * one thread makes each source's, and they are added in a fixed order. Ranks merge them as words, each of
 * which is 0 on all ranks but one. */
#pragma once

#include "core/hops.h"

typedef struct {
  double reached; /* the other nodes of the source's component */
  double apart;   /* those of them whose path has a length over 0 */
  double unit;    /* the greatest of their ratios */
  ratio_sums in_units;
} source_sums;

enum { WORDS_PER_SOURCE = sizeof(source_sums) / sizeof(uint64_t) };

/* The stress of a connected pair, at the scale that makes it least, and its standard error, both times
 * `factor`. `of_node` has zeros for a node that is no source. */
score lg_estimate_by_lengths(const source_sums *of_node, const source_sample *s, const graph *g,
                             double factor);
