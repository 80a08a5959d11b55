/* Finds the segments that meet a given one. It is a k-d tree over the four coordinates of their ends. A
 * branch keeps one bounding box around its first ends and one around its last ends, so long segments that run
 * side by side are told apart as well as short ones are. */
#pragma once

#include "cpu/kd_tree.h"
#include "geometry/meeting.h"

typedef struct {
  ordered_ends at;
  uint32_t nodes[2];    /* at p and at q. Segments that share one are joined, and never found */
  uint32_t edge, piece; /* that it is part of, and which part */
} indexed_segment;

typedef struct {
  box ends[2];
  uint32_t nodes[2]; /* that all its segments have there, or UINT32_MAX */
} segment_bounds;

typedef struct {
  indexed_segment *segments;
  kd_tree shape; /* the caller sets its count */
  segment_bounds *branches;
} segment_tree;

/* Reorders the tree's segments, and makes its branches. O(n log n). */
legible_status lg_build_segment_tree(segment_tree *t, thread_pool *pool);

typedef legible_status meeting_function(void *data, const indexed_segment *other, meeting how);

/* Calls `meet` for each that meets `one` and belongs to its edge or a later one. */
legible_status lg_find_meetings(const segment_tree *t, const indexed_segment *one, meeting_function *meet,
                                void *data);
