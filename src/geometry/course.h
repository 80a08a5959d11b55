/* A `course` is a segment's line between two vertical borders, with an error bound. It gives a fast test of
 * whether a point is above or below the segment. */
#pragma once

#include "geometry/point.h"

/* A point that the segment spans is above it if point.y - gradient * (point.x - x) > y + slack, and below it
 * if that is under y - slack. Between the borders, the segment stays within [low, high]. */
typedef struct {
  double x, y, gradient, slack;
  double low, high;
} course;

/* A height carries at most nine roundings of its terms, the given error twice, and perhaps an underflow. */
#define COURSE_SLACK(terms, height_error) (16 * ROUNDOFF * (terms) + (4 * (height_error) + 1e-300))

/* p.x <= q.x, and every height may be off by one rounding and `height_error`. Heights are measured from the
 * nearer end, so that a far-flung end does not widen the slack. */
GEOMETRY course course_between(point p, point q, double left_border, double right_border,
                               double height_error) {
  const double left = greater(p.x, left_border), right = lesser(q.x, right_border);
  const bool from_p = left - p.x <= q.x - right, vertical = p.x == q.x;
  const double x = from_p ? p.x : q.x, y = from_p ? p.y : q.y, ratio = (q.y - p.y) / (q.x - p.x);
  const double gradient = vertical ? 0 : ratio;
  const double to_left = gradient * (left - x), to_right = vertical ? q.y - p.y : gradient * (right - x);
  const double slack = COURSE_SLACK(fabs(y) + greater(fabs(to_left), fabs(to_right)), height_error);
  return (course){x,
                  y,
                  gradient,
                  vertical ? INFINITY : slack,
                  y + lesser(to_left, to_right) - slack,
                  y + greater(to_left, to_right) + slack};
}
