/* The geometry of SVG: lengths, and the bounding boxes of its shapes. */
#pragma once

#include "read/formats/svg/transforms.h"
#include "read/formats/xml/xml.h"

static inline box no_box(void) {
  return (box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
}

static inline bool is_box(box b) {
  return b.low.x <= b.high.x;
}

/* From a point to the nearest side of a box. It is negative inside. */
static inline double gap_to(box b, point at) {
  const point gap = {greater(b.low.x - at.x, at.x - b.high.x), greater(b.low.y - at.y, at.y - b.high.y)};
  return gap.x > 0 && gap.y > 0 ? hypot(gap.x, gap.y) : greater(gap.x, gap.y);
}

/* A number, perhaps with a unit; of a list, the first. `otherwise` if there is no text, and NaN if it is not
 * valid. */
double lg_svg_length(slice text, double font_size, double otherwise);

/* Replaces the pen's steps by those of a shape element, transformed. One that draws nothing has none.
 * `*is_valid` is false if a number is not valid or is too large. */
legible_status lg_trace_svg_shape(sketch *pen, slice name, const char **attributes, transform t,
                                  double font_size, bool *is_valid);

/* The steps from `*next` up to the following move, where it leaves `*next`. */
static inline sketch next_stroke(const sketch *pen, size_t *next) {
  const size_t begin = *next;
  do ++*next;
  while (*next < pen->step_count && pen->steps[*next].kind != STEP_MOVE);
  return (sketch){pen->steps + begin, *next - begin};
}

/* Around the steps, with their curves and arcs. */
box lg_bounds_of_steps(const sketch *pen);

/* The greatest area that one stroke encloses, with each curve as the polygon of its control points. */
double lg_area_of_steps(const sketch *pen);
