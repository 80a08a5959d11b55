/* A balanced k-d tree with no pointers. Its items are in one array, leaf by leaf, and all leaves are at one
 * depth. Branch 1 is the root, and the children of branch b are 2b and 2b + 1. The code that uses it stores
 * the items, and the bounds of each branch. */
#pragma once

#include "core/memory.h"
#include "geometry/point.h"

enum { ROOT = 1 };

typedef struct {
  uint32_t count, first_leaf; /* of items; the branches are fewer than 2 * first_leaf */
} kd_tree;

static inline kd_tree kd_tree_of(uint32_t count, size_t leaf_size) {
  kd_tree t = {count, ROOT};
  while (t.first_leaf * leaf_size < count) t.first_leaf *= 2;
  return t;
}

static inline bool is_leaf(kd_tree t, size_t branch) {
  return branch >= t.first_leaf;
}

static inline index_range items_of(kd_tree t, size_t branch) {
  const int depth = 63 - __builtin_clzll(branch);
  const uint64_t in_level = branch - (UINT64_C(1) << depth);
  return (index_range){(uint32_t)(t.count * in_level >> depth),
                       (uint32_t)(t.count * (in_level + 1) >> depth)};
}

static inline size_t leaf_of(kd_tree t, uint32_t item) {
  return t.first_leaf + (size_t)((((uint64_t)item + 1) * t.first_leaf - 1) / t.count);
}
