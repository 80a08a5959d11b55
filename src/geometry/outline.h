/* Overlap tests for node shapes, which are axis-aligned ellipses or boxes. The tests use doubles and avoid
 * division where they can, so that shapes with small integer coordinates that only touch do not overlap. */
#pragma once

#include "geometry/disc.h"

typedef struct outline {
  point half; /* of its width and height */
  bool is_box;
  bool is_left_out; /* of the occlusion counts. It then has no size */
} outline;

GEOMETRY bool has_area(outline o) {
  return o.half.x > 0 && o.half.y > 0;
}

/* With `margin` taken off every side. */
GEOMETRY outline shrunk(outline o, double margin) {
  const outline made = {{flush_tiny(o.half.x - margin), flush_tiny(o.half.y - margin)}, o.is_box};
  return margin == 0 || has_area(made) ? made : (outline){{0, 0}, true, true};
}

GEOMETRY box box_at(point centre, point reach) {
  return (box){{centre.x - reach.x, centre.y - reach.y}, {centre.x + reach.x, centre.y + reach.y}};
}

/* Whether one box, which may be a point, has no part outside another. */
GEOMETRY bool is_within(point centre, point reach, point outer_centre, point outer_reach) {
  return fabs(centre.x - outer_centre.x) <= outer_reach.x - reach.x &&
         fabs(centre.y - outer_centre.y) <= outer_reach.y - reach.y;
}

/* The radii of a disc inside the shape and of a disc around it, with a margin for rounding. */
GEOMETRY double inner_radius(outline o) {
  return lesser(o.half.x, o.half.y) * (1 - 1e-9);
}

GEOMETRY double outer_radius(outline o) {
  return (o.is_box ? distance(o.half, (point){0, 0}) : greater(o.half.x, o.half.y)) * (1 + 1e-9);
}

/* An offset from an ellipse's centre, stretched so that the ellipse is a circle. Stretching `radii` then
 * gives its radius. */
GEOMETRY point stretched(point offset, point radii) {
  const double unit = ldexp(1.0, -ilogb(greater(radii.x, radii.y)));
  return (point){flush_tiny(offset.x * (radii.y * unit)), flush_tiny(offset.y * (radii.x * unit))};
}

/* Perram and Wertheim: they overlap if this concave function is under 1 for every k in (0, 1). */
GEOMETRY bool ellipses_overlap(point apart, point a, point b) {
  const int bisections = 60; /* more than a double has bits */
  double low = 0, high = 1;
  for (int round = 0; round < bisections; round++) {
    const double k = (low + high) / 2, rest = 1 - k;
    const point spread = {rest * a.x * a.x + k * b.x * b.x, rest * a.y * a.y + k * b.y * b.y};
    const point term = {apart.x * apart.x / spread.x, apart.y * apart.y / spread.y};
    if (k * rest * (term.x + term.y) >= 1 - 8 * ROUNDOFF) return false;
    const double slope = term.x / spread.x * (rest * rest * a.x * a.x - k * k * b.x * b.x) +
                         term.y / spread.y * (rest * rest * a.y * a.y - k * k * b.y * b.y);
    if (slope > 0)
      low = k;
    else
      high = k;
  }
  return true;
}

/* The answer does not depend on which comes first. */
GEOMETRY bool outlines_overlap(point p, outline a, point q, outline b) {
  const point apart = {fabs(p.x - q.x), fabs(p.y - q.y)};
  if (apart.x >= a.half.x + b.half.x || apart.y >= a.half.y + b.half.y) return false;
  if (a.is_box && b.is_box) return true;
  if (a.is_box || b.is_box) {
    const point box_half = a.is_box ? a.half : b.half, radii = a.is_box ? b.half : a.half;
    const point gap =
        stretched((point){greater(apart.x - box_half.x, 0), greater(apart.y - box_half.y, 0)}, radii);
    return within_reach(gap.x, gap.y, stretched(radii, radii).x);
  }
  if (a.half.x == a.half.y && b.half.x == b.half.y)
    return within_reach(apart.x, apart.y, a.half.x + b.half.x);
  return precedes(a.half, b.half) ? ellipses_overlap(apart, a.half, b.half)
                                  : ellipses_overlap(apart, b.half, a.half);
}
