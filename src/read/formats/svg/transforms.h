/* The transforms of SVG's attributes and of CSS. */
#pragma once

#include "geometry/point.h"
#include "read/text/slice.h"

/* It takes (x, y) to origin + x * across + y * down. */
typedef struct {
  point across, down, origin;
} transform;

static inline point turned(transform t, point p) {
  return (point){p.x * t.across.x + p.y * t.down.x, p.x * t.across.y + p.y * t.down.y};
}

static inline point transformed(transform t, point p) {
  return (point){t.origin.x + turned(t, p).x, t.origin.y + turned(t, p).y};
}

/* Applies a list of functions inside `outer`. The result has NaNs if that is not valid, or if it has a unit
 * that depends on the page, such as a percentage. */
transform lg_svg_transform(transform outer, slice text);

box lg_transformed_box(transform t, box b);
