/* Decides exactly whether a segment has a point strictly inside a disc. A floating-point filter runs first,
 * and integer arithmetic decides the close cases. */
#pragma once

#include "geometry/outline.h"
#include "geometry/predicates.h"

bool lg_passes_through_exactly(point p, point q, disc d);

static inline bool passes_through(point p, point q, disc d) {
  const double low = 1 - 16 * ROUNDOFF, high = 1 + 16 * ROUNDOFF;
  const double to_p = squared_distance(p, d.at), to_q = squared_distance(q, d.at);
  if (lesser(to_p, to_q) < d.radius * d.radius * low) return true;
  if (lesser(to_p, to_q) <= d.radius * d.radius * high) return lg_passes_through_exactly(p, q, d);

  /* Both ends are outside the disc. Rounding may misjudge whether the centre lies beyond an end. But then the
   * line is almost exactly as far from the centre as that end is, so the answer is the same. */
  const point along = {q.x - p.x, q.y - p.y};
  const point from_p = {d.at.x - p.x, d.at.y - p.y}, from_q = {d.at.x - q.x, d.at.y - q.y};
  if (from_p.x * along.x + from_p.y * along.y <= 0 || from_q.x * along.x + from_q.y * along.y >= 0)
    return false;
  const point from = to_p <= to_q ? from_p : from_q;
  const double up = along.x * from.y, across = along.y * from.x, reach = d.radius * distance(p, q);
  const double error = 8 * ROUNDOFF * (fabs(up) + fabs(across));
  if (fabs(up - across) - error > reach * high) return false;
  return fabs(up - across) + error < reach * low || lg_passes_through_exactly(p, q, d);
}

/* The same for a shape, but in doubles unless that is a circle. */
static inline bool enters(point p, point q, point centre, outline o) {
  if (o.half.x == 0 || o.half.y == 0) return false;
  if (!o.is_box && o.half.x == o.half.y) return passes_through(p, q, (disc){centre, o.half.x});
  const point a = {p.x - centre.x, p.y - centre.y}, b = {q.x - centre.x, q.y - centre.y}, origin = {0, 0};
  if (lesser(a.x, b.x) >= o.half.x || greater(a.x, b.x) <= -o.half.x || lesser(a.y, b.y) >= o.half.y ||
      greater(a.y, b.y) <= -o.half.y)
    return false;
  if (!o.is_box)
    return passes_through(stretched(a, o.half), stretched(b, o.half),
                          (disc){origin, stretched(o.half, o.half).x});
  return same_point(a, b) ||
         fabs(a.x * b.y - a.y * b.x) < fabs(b.x - a.x) * o.half.y + fabs(b.y - a.y) * o.half.x;
}
