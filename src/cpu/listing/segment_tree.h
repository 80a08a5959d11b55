/* Finds the segments that meet a given one. It is a k-d tree over the four coordinates of their ends. A
 * branch keeps one bounding box around its first ends and one around its last ends, so long segments that run
 * side by side are told apart as well as short ones are. */
#pragma once

#include "core/paths.h"
#include "cpu/kd_tree.h"
#include "geometry/meeting.h"

typedef struct {
  ordered_ends at;
  uint32_t nodes[2];    /* at p and at q. Segments that share one are joined */
  uint32_t edge, piece; /* that it is part of, and which part */
} indexed_segment;

#define NO_COMMON_NODE UINT32_MAX

typedef struct {
  box ends[2];
  uint32_t nodes[2]; /* that all its segments have there, or NO_COMMON_NODE */
} segment_bounds;

typedef struct {
  indexed_segment *segments;
  kd_tree shape; /* the caller sets its count */
  segment_bounds *branches;
} segment_tree;

static inline indexed_segment piece_of(const job *j, uint32_t path, uint32_t piece) {
  point at[2];
  const edge e = piece_ends(j, first_piece_of(j, path) + piece, at);
  const bool is_forward = precedes(at[0], at[1]);
  return (indexed_segment){
      in_point_order(at[0], at[1]), {is_forward ? e.u : e.v, is_forward ? e.v : e.u}, path, piece};
}

static inline bool are_joined(const uint32_t a[2], const uint32_t b[2]) {
  return a[0] == b[0] || a[0] == b[1] || a[1] == b[0] || a[1] == b[1];
}

/* Reorders the tree's segments, and makes its branches. A segment's *slot* is its new index. O(n log n). */
legible_status lg_build_segment_tree(segment_tree *t, size_t leaf_size, thread_pool *pool);

/* The segment stays in its leaf, so searches slow down as segments move far. */
void lg_move_segment(const segment_tree *t, uint32_t slot, indexed_segment moved);

/* Whether every branch has exactly the bounds of its segments. O(n). */
bool lg_is_valid_segment_tree(const segment_tree *t);

/* These call `visit` for each leaf that may have a segment which meets `one` and is not joined to it, or
 * which meets the box. They fail only if `visit` does. */
typedef legible_status slots_function(void *data, index_range slots);
legible_status lg_search_along(const segment_tree *t, const indexed_segment *one, slots_function *visit,
                               void *data);
legible_status lg_search_within(const segment_tree *t, box bounds, slots_function *visit, void *data);
