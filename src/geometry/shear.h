/* Heights measured from a sloping line instead of the x axis. This is a shear: it changes no orientation, and
 * it widens a layout that lies close to the line. Only floating-point filters use these heights. */
#pragma once

#include "geometry/predicates.h"

typedef struct {
  point origin, direction; /* direction.x > 0 */
  double unit;             /* a power of two that brings the direction to about 1 */
} baseline;

static inline baseline baseline_along(point origin, point direction) {
  return (baseline){origin, direction, ldexp(1, -ilogb(greater(direction.x, fabs(direction.y))))};
}

/* Bounds the error in the heights of points between two vertical borders, and in the height of the segment
 * from p to q there. The bound leaves out one rounding and a negligible term. A height's error grows with its
 * distance in x from the origin. An end's error counts in proportion to how near the borders are to that end,
 * so a distant end adds little. */
GEOMETRY double height_error(baseline line, double left, double right, double p_x, double q_x) {
  const double distance =
      greater(fabs(left - line.origin.x), fabs(right - line.origin.x)) + 2 * lesser(right - p_x, q_x - left);
  return 32 * ROUNDOFF * ROUNDOFF * fabs(line.direction.y * line.unit) * distance;
}

GEOMETRY double height_over(baseline line, point a) {
  const two_terms dx = exact_sum(a.x, -line.origin.x), dy = exact_sum(a.y, -line.origin.y);
  const two_terms up = exact_product(line.direction.x, dy.head);
  const two_terms down = exact_product(line.direction.y, dx.head);
  const two_terms height = exact_sum(up.head, -down.head);
  const double tails = (up.tail - down.tail) + (line.direction.x * dy.tail - line.direction.y * dx.tail);
  return (height.head + (height.tail + tails)) * line.unit + 0;
}

/* The same with the exact sign, so that it is 0 on the line and nowhere else. */
GEOMETRY double signed_height_over(baseline line, point a) {
  const point zero = {0, 0};
  const int side = cross_sign(zero, line.direction, line.origin, a);
  return side ? side * greater(side * height_over(line, a), DBL_MIN) : 0;
}
