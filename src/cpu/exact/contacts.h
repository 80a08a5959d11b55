/* Corrects the sweep's totals for the pairs of edges that meet at a site.
 *
 * A site is *plain* if it has one node, no segment passes through it, and no edges overlap there. Any two
 * edges at such a site share that node, so the halves that the sweep counted for them only have to be
 * subtracted. The other sites are *busy*. */
#pragma once

#include "cpu/exact/queries.h"

typedef struct {
  wide count, deviations;
} pair_sum;

/* Call it after the sweep, which finds the incidences. */
legible_status lg_add_site_terms(const slab *s, const slab_queries *queries, totals *sum);

/* Over the pairs of segments that both start, or both end, at a plain site. `is_busy` has a flag for each
 * slot. */
legible_status lg_sum_plain_pairs(const slab *s, const slab_queries *queries, const bool *is_busy,
                                  pair_sum *sum);
