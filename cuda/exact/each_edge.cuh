// Counts the crossings of each edge, by slabs. Every term of the crossing count involves an edge's end, the
// *reader*, and a segment that spans the reader's site. The reader's edge gets the term when the total is
// counted. These functions give it to the other edge.
#pragma once

#include "exact/slabs.cuh"

namespace legible {

// The ends, grouped by site and then in order of slope. Sites are numbered by their slots, slab by slab.
struct readers {
  const uint32_t *ends, *first_at;
  const uint64_t *signs_before;  // a segment's last end counts 1, and its first -1
};

readers list_readers(const task &t, const slabs &s);

constexpr size_t CREDIT_BYTES = sizeof(uint64_t);  // that credit_members() takes for each entry of the table

// For the members of one batch.
void credit_members(const task &t, const slabs &s, uint32_t member_count, readers all, sorted_ends by_slab);

}  // namespace legible
