// The data that the steps of `exact` share on a GPU. Nodes at the same point are merged into sites. Each edge
// becomes a segment between two sites, and its rank is its index in the exact order of slopes.
// docs/algorithms.md derives the method.
#pragma once

#include "steps.cuh"

namespace legible {

struct alignas(16) segment {
  uint32_t p, q;  // sites, p <= q
  int32_t slope;
  uint32_t edge;
};

// By exact slope, and then as they were. Segments of zero length come last.
const segment *sort_by_slope(const task &t, const segment *segments, uint32_t count, const point *site_at);

// A non-owning view.
struct ranked_layout {
  uint32_t site_count, edge_count;
  const point *at;                // each site
  const segment *segments;        // by rank; those of zero length come last
  const uint64_t *slopes_before;  // each rank: how many distinct exact slopes have ended before it
};

// An end is 2 * rank, plus 1 for the last end. So a stable sort of the ends leaves each group in order of
// slope.
__device__ inline uint32_t site_at_end(const ranked_layout &r, uint32_t end) {
  return end % 2 ? r.segments[end / 2].q : r.segments[end / 2].p;
}

// The ends in this share's slabs, slab by slab, and then the others. The key is the slab's turn.
struct sorted_ends {
  keyed_items ends;
  const uint32_t *first_of_turn;
};

// The pairs of edges that have ends at one site, less those that share a node.
void add_pairs_at_sites(const task &t, layout l, ranked_layout r);
void credit_pairs_at_sites(const task &t, layout l, ranked_layout r);  // to each edge

// What each end reads from the segments that span its site.
void add_endpoint_terms(const task &t, ranked_layout r);

}  // namespace legible
