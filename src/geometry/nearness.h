/* Squared distances from a point to a box, and a node's neighbourhood preservation. Rounding is monotone, so
 * no point in a box comes out nearer than its gap, or farther than its span. */
#pragma once

#include "geometry/point.h"

GEOMETRY double squared_gap(point a, const box *b) {
  const double dx = greater(greater(b->low.x - a.x, a.x - b->high.x), 0);
  const double dy = greater(greater(b->low.y - a.y, a.y - b->high.y), 0);
  return dx * dx + dy * dy;
}

GEOMETRY double squared_span(point a, const box *b) {
  const double dx = greater(a.x - b->low.x, b->high.x - a.x), dy = greater(a.y - b->low.y, b->high.y - a.y);
  return dx * dx + dy * dy;
}

/* How many nodes are nearer to one than its k-th nearest, and how many are just as far. It counts itself. */
typedef struct {
  uint32_t nearer, tied;
} nearness;

/* `reach` is that distance, and `members` counts the node's neighbourhood. The tied nodes share the ranks
 * that are left. */
GEOMETRY double preservation_from(uint32_t k, double reach, nearness all, nearness members) {
  const uint32_t is_nearer = reach > 0, is_tied = 1 - is_nearer; /* the node itself */
  const double ranks_left = k - (all.nearer - is_nearer);
  const double kept =
      (members.nearer - is_nearer) + ranks_left * (members.tied - is_tied) / (all.tied - is_tied);
  return kept / (2.0 * k - kept);
}
