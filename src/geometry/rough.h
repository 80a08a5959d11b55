/* An orientation test in single precision, for GPUs that are slow at doubles. It may answer "undecided", but
 * it never gives a wrong sign. */
#pragma once

#include "geometry/point.h"

typedef struct {
  float x, y;
} rough_point;

/* Moves and scales the middle of a layout into [-1, 1]^2, which changes no orientation. */
typedef struct {
  point centre, scale;
} rough_frame;

/* The frame covers `bulk`, which holds all but the outliers, and a wide margin. A frame that covered a
 * distant node would leave no precision for the others. */
GEOMETRY rough_frame rough_frame_for(box bulk, box bounds) {
  const point margin = {8 * (bulk.high.x - bulk.low.x), 8 * (bulk.high.y - bulk.low.y)};
  const point low = {greater(bounds.low.x, bulk.low.x - margin.x),
                     greater(bounds.low.y, bulk.low.y - margin.y)};
  const point size = {lesser(bounds.high.x, bulk.high.x + margin.x) - low.x,
                      lesser(bounds.high.y, bulk.high.y + margin.y) - low.y};
  return (rough_frame){{low.x + size.x / 2, low.y + size.y / 2},
                       {size.x > 0 ? 0.999 / size.x : 0, size.y > 0 ? 0.999 / size.y : 0}};
}

/* NaN outside the frame, which leaves every test of the point in doubt. */
GEOMETRY rough_point roughly(rough_frame frame, point a) {
  const double x = (a.x - frame.centre.x) * frame.scale.x, y = (a.y - frame.centre.y) * frame.scale.y;
  return (rough_point){fabs(x) <= 1 ? (float)x : NAN, fabs(y) <= 1 ? (float)y : NAN};
}

/* side_of(), or 0 if in doubt. With u = 2^-24: a coordinate is within 0.51u of its true value, so each of
 * the four differences is within 2.1u, and at most 2 in size. With S the sum of their sizes, they move the
 * result by at most 2.1u S + 9u^2, and its own three roundings by at most 2u S. The bound is 8u S + 64u^2. */
GEOMETRY int rough_side(rough_point p, rough_point q, rough_point v) {
  const float ux = q.x - p.x, uy = q.y - p.y, vx = v.x - p.x, vy = v.y - p.y;
  const float cross = ux * vy - uy * vx;
  const float error = 0x1p-21F * ((fabsf(ux) + fabsf(uy)) + (fabsf(vx) + fabsf(vy))) + 0x1p-42F;
  return (cross > error) - (cross < -error);
}
