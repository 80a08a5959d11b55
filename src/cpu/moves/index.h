/* Finds what one node and its edges meet, in a layout whose nodes move. The edges are in a segment tree,
 * whose leaves are tested as vectors, and the nodes are in a box tree.
 *
 * The searches take the moving node's place from the job, and leave out the node and its edges. So the trees
 * need not know where that node is until its move is made. */
#pragma once

#include "cpu/faults/part_tree.h"
#include "cpu/listing/segment_tree.h"
#include "cpu/moves/edge_counts.h"
#include "cpu/pairs.h"
#include "cpu/steps.h"

typedef struct {
  const step_context *step; /* whose pool has all the memory */
  segment_tree edges;       /* each tree is empty unless the job's steps need it */
  box_tree nodes;
  edge_columns columns; /* of the edges by slot, and then of the one that is searched for */
  uint32_t *edge_slots, *node_slots, *met;

  /* The moving node's edges, 64 to a star. Their memory is taken after the trees'. */
  edge_star *stars;
  size_t star_count; /* 0 if the segment tree is quicker */
  tip_sides *at_nodes;
  uint64_t *met_by;
  arena_mark trees_end;

  /* Since the trees were built. See lg_refresh_index(). */
  bool is_built;
  double side, strays, waste;
  size_t moved;
  uint64_t searches, scanned; /* for crossings in the segment tree, and the edges that they tested */
} move_index;

/* Builds the trees if there are none, or if moves have made them slow. `crossings` is the mean of each edge.
 */
legible_status lg_refresh_index(move_index *x, double crossings);

/* Records that a node has come to its place in the job. `own_edges` are all its edges. */
void lg_update_index(move_index *x, uint32_t node, point from, const uint32_t *own_edges);

/* Whether the trees are valid, and have every node and edge at its place in the job. O(n + m). */
bool lg_is_valid_index(const move_index *x);

/* These add to `sum` what the steps of those names count at the node or on its edges. `counts` may be NULL.
 * `is_other_node` must be set unless the last search was for the same node. */
void lg_add_crossings_at(move_index *x, uint32_t node, const uint32_t *own_edges, totals *sum,
                         sparse_counts *counts, bool is_other_node);
void lg_add_occlusions_at(move_index *x, uint32_t node, totals *sum);
void lg_add_edges_through_at(move_index *x, uint32_t node, const uint32_t *own_edges, totals *sum);
