/* Tests whether discs overlap: two discs, or two groups of discs by their bounding boxes. Rounding is
 * monotone, so a result computed in doubles for the boxes' corners also holds for every pair of discs. */
#pragma once

#include "geometry/point.h"

typedef struct {
  point at;
  double radius;
} disc;

GEOMETRY bool within_reach(double dx, double dy, double reach) {
  return dx * dx + dy * dy < reach * reach;
}

GEOMETRY bool discs_overlap(disc a, disc b) {
  return within_reach(a.at.x - b.at.x, a.at.y - b.at.y, a.radius + b.radius);
}

typedef struct {
  box centres;
  double least_radius, greatest_radius;
} disc_bounds;

GEOMETRY disc_bounds bounds_of_disc(disc a) {
  return (disc_bounds){box_of(a.at), a.radius, a.radius};
}

GEOMETRY disc_bounds bounds_around(disc_bounds a, disc_bounds b) {
  return (disc_bounds){box_around(a.centres, b.centres), lesser(a.least_radius, b.least_radius),
                       greater(a.greatest_radius, b.greatest_radius)};
}

GEOMETRY bool none_overlap(const disc_bounds *a, const disc_bounds *b) {
  const double dx = greater(a->centres.low.x - b->centres.high.x, b->centres.low.x - a->centres.high.x);
  const double dy = greater(a->centres.low.y - b->centres.high.y, b->centres.low.y - a->centres.high.y);
  return !within_reach(greater(dx, 0), greater(dy, 0), a->greatest_radius + b->greatest_radius);
}

GEOMETRY bool all_overlap(const disc_bounds *a, const disc_bounds *b) {
  const double dx = greater(a->centres.high.x - b->centres.low.x, b->centres.high.x - a->centres.low.x);
  const double dy = greater(a->centres.high.y - b->centres.low.y, b->centres.high.y - a->centres.low.y);
  return within_reach(dx, dy, a->least_radius + b->least_radius);
}
