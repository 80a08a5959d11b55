/* A floating-point filter for whether a segment has a point strictly inside a node. It leaves the close cases
 * in doubt, for an exact test. */
#pragma once

#include "geometry/outline.h"
#include "geometry/predicates.h"

typedef enum { MISSES, PASSES, IN_DOUBT } pass_verdict;

typedef struct {
  point p, q;
  disc node;
} pass_question;

GEOMETRY pass_verdict filter_disc(pass_question asked) {
  const point p = asked.p, q = asked.q;
  const disc d = asked.node;
  const double low = 1 - 16 * ROUNDOFF, high = 1 + 16 * ROUNDOFF;
  const double to_p = squared_distance(p, d.at), to_q = squared_distance(q, d.at);
  if (lesser(to_p, to_q) < d.radius * d.radius * low) return PASSES;
  if (d.radius == 0) return MISSES;
  if (lesser(to_p, to_q) <= d.radius * d.radius * high) return IN_DOUBT;

  /* Both ends are outside the disc. Rounding may misjudge whether the centre lies beyond an end. But then the
   * line is almost exactly as far from the centre as that end is, so the answer is the same. */
  const point along = {q.x - p.x, q.y - p.y};
  const point from_p = {d.at.x - p.x, d.at.y - p.y}, from_q = {d.at.x - q.x, d.at.y - q.y};
  if (from_p.x * along.x + from_p.y * along.y <= 0 || from_q.x * along.x + from_q.y * along.y >= 0)
    return MISSES;
  const point from = to_p <= to_q ? from_p : from_q;
  const double up = along.x * from.y, across = along.y * from.x, reach = d.radius * distance(p, q);
  const double error = 8 * ROUNDOFF * (fabs(up) + fabs(across));
  if (fabs(up - across) - error > reach * high) return MISSES;
  return fabs(up - across) + error < reach * low ? PASSES : IN_DOUBT;
}

/* The same for a shape, but in doubles unless that is a circle. `open` receives what is in doubt. */
GEOMETRY pass_verdict filter_outline(point p, point q, point centre, outline o, pass_question *open) {
  if (o.half.x == 0 || o.half.y == 0) return MISSES;
  *open = (pass_question){p, q, {centre, o.half.x}};
  if (o.is_box || o.half.x != o.half.y) {
    const point a = {p.x - centre.x, p.y - centre.y}, b = {q.x - centre.x, q.y - centre.y};
    if (lesser(a.x, b.x) >= o.half.x || greater(a.x, b.x) <= -o.half.x || lesser(a.y, b.y) >= o.half.y ||
        greater(a.y, b.y) <= -o.half.y)
      return MISSES;
    if (o.is_box) {
      if (same_point(a, b)) return PASSES;
      /* The line's distance from the centre, and the box's reach towards it. Both are times the length. */
      const double across = fabs(a.x * b.y - a.y * b.x);
      const double reach = fabs(b.x - a.x) * o.half.y + fabs(b.y - a.y) * o.half.x;
      return across < reach ? PASSES : MISSES;
    }
    *open =
        (pass_question){stretched(a, o.half), stretched(b, o.half), {{0, 0}, stretched(o.half, o.half).x}};
  }
  return filter_disc(*open);
}

/* A segment as the searches for nodes see it. They measure from `from`, so their rounding errors grow with
 * the distance from that end. It is the end that is nearer to the middle of the layout. */
typedef struct {
  point from, direction; /* the second has length 1 */
  double length;
} ray_segment;

GEOMETRY ray_segment ray_between(point p, point q, point middle) {
  const bool turns = squared_distance(q, middle) < squared_distance(p, middle);
  const point from = turns ? q : p, to = turns ? p : q;
  const double length = distance(p, q), scale = length > 0 ? 1 / length : 0;
  return (ray_segment){from, {length > 0 ? (to.x - from.x) * scale : 1, (to.y - from.y) * scale}, length};
}

/* Of a distance from a ray_segment in doubles, relative to the distances from its start and to the radius. It
 * is far more than the dozen roundings need. */
#define RAY_ERROR 0x1p-44
