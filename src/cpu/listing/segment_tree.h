/* Finds the segments that meet one, without looking at most that do not. It is a k-d tree over the four
 * coordinates of their ends. A branch keeps a box around its first ends and one around its last, so long
 * segments that run side by side are told apart as well as short ones are.
 *
 * Branch 1 is the root, and branch b has the halves 2b and 2b + 1. */
#pragma once

#include "core/graph.h"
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
  size_t count;
  segment_bounds *branches;
} segment_tree;

/* Reorders the tree's segments, and makes its branches. O(n log n). */
legible_status lg_plant_segments(segment_tree *t, arena *memory);

typedef legible_status meeting_function(void *data, const indexed_segment *other, meeting how);

/* Calls `meet` for each that meets `one` and belongs to its edge or a later one. */
legible_status lg_find_meetings(const segment_tree *t, const indexed_segment *one, meeting_function *meet,
                                void *data);
