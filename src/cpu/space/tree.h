/* A k-d tree over the positions of the nodes, for neighbourhoods, the Gabriel graph, the closest pair and
 * edges through nodes. Nodes at one point make one *site*. Each branch is split at its median and keeps its
 * own bounding box, so neither a crowd nor an outlier unbalances the tree.
 *
 * No site of another branch is strictly inside a branch's box. So a search around a site can start at its
 * leaf and climb. */
#pragma once

#include "cpu/kd_tree.h"
#include "cpu/steps.h"

enum { LEAVES_PER_TASK = 32 };

typedef struct {
  point at;
  uint32_t first, weight; /* its nodes, in the order of nodes */
} tree_site;

typedef struct site_tree {
  tree_site *sites; /* leaf by leaf */
  const uint32_t *nodes;
  kd_tree shape;
  box *boxes; /* by branch */
} site_tree;

/* The first step to ask makes the tree, and the rest find it. Call this before taking memory. */
legible_status lg_build_tree(step_context *s);

/* Rounding is monotone, so no point in the box comes out nearer. */
static inline double squared_gap(point a, const box *b) {
  const double dx = greater(greater(b->low.x - a.x, a.x - b->high.x), 0),
               dy = greater(greater(b->low.y - a.y, a.y - b->high.y), 0);
  return dx * dx + dy * dy;
}

/* For a point in the box: no site of another branch comes out nearer. */
static inline double squared_room(point a, const box *b) {
  const double room =
      lesser(lesser(a.x - b->low.x, b->high.x - a.x), lesser(a.y - b->low.y, b->high.y - a.y));
  return room * room;
}

static inline size_t nearer_half(const site_tree *t, size_t branch, point a) {
  return 2 * branch + (squared_gap(a, &t->boxes[2 * branch + 1]) < squared_gap(a, &t->boxes[2 * branch]));
}

/* These call `visit` for each leaf of this share, or for each site in them. */
typedef legible_status leaf_function(void *data, size_t leaf, worker *w);
legible_status lg_for_each_leaf(const step_context *s, leaf_function *visit, void *data);

typedef legible_status site_function(void *data, const tree_site *site, size_t leaf, worker *w);
legible_status lg_for_each_site(const step_context *s, site_function *visit, void *data);
