/* A first filter in single precision, for GPUs that are slow at doubles. It never gives a wrong sign. */
#pragma once

#include "geometry/point.h"

typedef struct {
  float x, y;
} rough_point;

/* Moves and scales a layout into [-1, 1]^2, which changes no orientation. */
typedef struct {
  point centre, scale;
} rough_frame;

GEOMETRY rough_frame rough_frame_for(box bounds) {
  const point size = {bounds.high.x - bounds.low.x, bounds.high.y - bounds.low.y};
  const rough_frame made = {{bounds.low.x + size.x / 2, bounds.low.y + size.y / 2},
                            {size.x > 0 ? 0.999 / size.x : 0, size.y > 0 ? 0.999 / size.y : 0}};
  return made;
}

GEOMETRY rough_point roughly(rough_frame frame, point a) {
  const rough_point made = {(float)((a.x - frame.centre.x) * frame.scale.x),
                            (float)((a.y - frame.centre.y) * frame.scale.y)};
  return made;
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
