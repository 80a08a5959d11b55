/* A k-d tree over the positions of the nodes, for neighbourhoods, the Gabriel graph, the closest pair and
 * edges through nodes. Nodes at one point make one *site*. Each branch is split at its median and keeps its
 * own bounding box, so neither a crowd nor an outlier unbalances the tree.
 *
 * No site of another branch is strictly inside a branch's box. So a search around a site can start at its
 * leaf and climb.
 *
 * Vector loops go down it FAN_LEVELS at a time, and stop at the *blocks*: the branches of at most 64 sites. A
 * node's *slot* is its index in the order of the sites. */
#pragma once

#include "cpu/kd_tree.h"
#include "cpu/steps.h"
#include "geometry/nearness.h"

enum { LEAVES_PER_TASK = 32, BLOCK_SITES = 64, FAN_LEVELS = 3, FAN = 1 << FAN_LEVELS };

typedef struct {
  point at;
  uint32_t first, weight; /* the slots of its nodes */
} tree_site;

typedef struct {
  double *left, *right, *bottom, *top;
} box_table;

/* Sites along a sloping line or an arc fill little of their boxes. So a branch also has a band: its sites are
 * within `width` of the diagonal of its box from p to q. */
typedef struct {
  point p, q;
  double width;
} band;

/* Whether a band is much tighter than its box. */
static inline bool is_thin(const band *d) {
  return 16 * d->width < lesser(d->q.x - d->p.x, fabs(d->q.y - d->p.y));
}

typedef struct site_tree {
  tree_site *sites; /* leaf by leaf; and one more, with no nodes */
  uint32_t *nodes;  /* by slot */
  kd_tree shape;
  box *boxes;   /* by branch */
  band *bands;  /* likewise */
  point middle; /* the site with the median x */

  kd_tree blocks;    /* the same tree, with the blocks as its leaves */
  box_table columns; /* its boxes. FAN more may be read */
  uint32_t *weights; /* the nodes in each of its branches */
  uint64_t *crowded; /* for each block, a bit for each site that has several nodes */
} site_tree;

/* The first step to ask makes the tree, and the rest find it. Call this before taking memory. */
legible_status lg_build_tree(step_context *s);

/* For a point in the box: no site of another branch comes out nearer. */
static inline double squared_room(point a, const box *b) {
  const double room =
      lesser(lesser(a.x - b->low.x, b->high.x - a.x), lesser(a.y - b->low.y, b->high.y - a.y));
  return room * room;
}

static inline size_t nearer_half(const site_tree *t, size_t branch, point a) {
  return 2 * branch + (squared_gap(a, &t->boxes[2 * branch + 1]) < squared_gap(a, &t->boxes[2 * branch]));
}

/* ---- For the vector loops ---- */

static inline int block_depth(const site_tree *t) {
  return __builtin_ctz(t->blocks.first_leaf);
}

/* The levels that the root goes down by, so that steps of FAN_LEVELS then end at the blocks. */
static inline int first_step(const site_tree *t) {
  return (block_depth(t) + FAN_LEVELS - 1) % FAN_LEVELS + 1;
}

/* A bit for each of the branches that are `step` levels below one. */
static inline uint64_t all_below(int step) {
  const int branches = 1 << step;
  return (1U << branches) - 1;
}

static inline uint32_t lowest_set(uint64_t bits) {
  return (uint32_t)__builtin_ctzll(bits);
}

/* These call `visit` for each leaf of this share, or for each node in them. */
typedef legible_status leaf_function(void *data, size_t leaf, worker *w);
legible_status lg_for_each_leaf(const step_context *s, leaf_function *visit, void *data);

typedef legible_status node_function(void *data, uint32_t slot, size_t leaf, worker *w);
legible_status lg_for_each_node(const step_context *s, node_function *visit, void *data);
