/* The vertical borders between the strips of the `strips` method, and the height of an edge at a border. */
#pragma once

#include "geometry/predicates.h"

typedef struct {
  double origin, width;
  uint32_t count; /* of strips; there is one more border */
} strip_grid;

GEOMETRY double border_at(strip_grid grid, uint32_t border) {
  return grid.origin + (double)border * grid.width;
}

/* How many borders stand left of x, or at it too if `inclusive`. */
GEOMETRY uint32_t borders_before(strip_grid grid, double x, bool inclusive) {
  uint32_t low = 0, high = grid.count + 1;
  while (low < high) {
    const uint32_t middle = (low + high) / 2;
    if (border_at(grid, middle) < x || (inclusive && border_at(grid, middle) == x))
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* The strips that p <= q spans from border to border. */
GEOMETRY index_range strips_spanned(strip_grid grid, point p, point q) {
  const uint32_t first = borders_before(grid, p.x, false), past = borders_before(grid, q.x, true);
  return (index_range){first, p.x < q.x && past > first ? past - 1 : first};
}

#define HEIGHT_SHIFT 12 /* a rounded height keeps 40 bits of its fraction */

/* The height of p < q at x, rounded down exactly. Rounded heights never contradict the true order, so
 * edges whose heights swap between two borders really cross, and the count is a true lower bound. */
GEOMETRY uint64_t rounded_height_at(point p, point q, double x) {
  const double rise = (q.y - p.y) * ((x - p.x) / (q.x - p.x));
  const double error = 8 * ROUNDOFF * (fabs(p.y) + fabs(rise)) + 2 * SMALLEST_COORDINATE;
  uint64_t low = sort_key(p.y + rise - error) >> HEIGHT_SHIFT;
  uint64_t high = sort_key(p.y + rise + error) >> HEIGHT_SHIFT;
  while (low < high) {
    const uint64_t middle = high - (high - low) / 2;
    const point probe = {x, flush_tiny(from_sort_key(middle << HEIGHT_SHIFT))};
    if (side_of(p, q, probe) <= 0)
      low = middle;
    else
      high = middle - 1;
  }
  return low;
}
