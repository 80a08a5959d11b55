/* Where two segments meet, and at what angle. */
#pragma once

#include "geometry/angle.h"

/* (b - a) x (d - c), to about thirteen digits however nearly parallel they are. */
static inline double cross_product(point a, point b, point c, point d) {
  const double left = (b.x - a.x) * (d.y - c.y), right = (b.y - a.y) * (d.x - c.x);
  if (fabs(left - right) > 0x1p-8 * fabs(left)) return left - right;
  expansion sum;
  expand_cross(&sum, exact_sum(b.x, -a.x), exact_sum(b.y, -a.y), exact_sum(d.x, -c.x), exact_sum(d.y, -c.y));
  double rounded = 0;
  for (int i = 0; i < sum.count; i++) rounded += sum.part[i];
  return rounded;
}

/* In degrees. 0 if either is a point. */
static inline double acute_angle(ordered_ends a, ordered_ends b) {
  const double across = fabs(cross_product(a.p, a.q, b.p, b.q));
  const double along = fabs((a.q.x - a.p.x) * (b.q.x - b.p.x) + (a.q.y - a.p.y) * (b.q.y - b.p.y));
  return across > 0 ? 360 * quadrant_turns(along, across) : 0;
}

static inline box box_of_segment(ordered_ends a) {
  return box_around(box_of(a.p), box_of(a.q));
}

static inline point nearest_in(box b, point a) {
  return (point){lesser(greater(a.x, b.low.x), b.high.x), lesser(greater(a.y, b.low.y), b.high.y)};
}

/* The point where two segments cross properly. It is computed along the shorter segment, from its nearer end,
 * and lies in both bounding boxes. */
static inline point crossing_point(ordered_ends a, ordered_ends b) {
  const bool is_first = squared_distance(a.p, a.q) <= squared_distance(b.p, b.q);
  const ordered_ends along = is_first ? a : b, other = is_first ? b : a;
  const double to_p = fabs(cross_product(other.p, other.q, other.p, along.p));
  const double to_q = fabs(cross_product(other.p, other.q, other.p, along.q));
  const point from = to_p <= to_q ? along.p : along.q, to = to_p <= to_q ? along.q : along.p;
  const double part = lesser(to_p, to_q) / (to_p + to_q);
  const point found = {from.x + part * (to.x - from.x), from.y + part * (to.y - from.y)};
  return nearest_in(box_of_segment(a), nearest_in(box_of_segment(b), found));
}

static inline bool lies_on(ordered_ends a, point c) {
  return !precedes(c, a.p) && !precedes(a.q, c) && side_of(a.p, a.q, c) == 0;
}

/* The least point that two touching segments share. It is an end of one of them. */
static inline point first_shared_point(ordered_ends a, ordered_ends b) {
  if (lies_on(b, a.p)) return a.p;
  if (lies_on(a, b.p)) return b.p;
  return lies_on(b, a.q) ? a.q : b.q;
}

/* And the greatest. */
static inline point last_shared_point(ordered_ends a, ordered_ends b) {
  if (lies_on(b, a.q)) return a.q;
  if (lies_on(a, b.q)) return b.q;
  return lies_on(b, a.p) ? a.p : b.p;
}

static inline ordered_ends shared_part(ordered_ends a, ordered_ends b) {
  return (ordered_ends){first_shared_point(a, b), last_shared_point(a, b)};
}
