#include "read/formats/svg/strokes.h"

enum { WIDEST_JOINT = 3 }; /* between two paths of one route; a hand-drawn line misses by about this much */

/* A hand-drawn look draws each stretch twice, so every second stroke starts where the one before it started.
 */
static bool is_drawn_twice(const sketch *pen) {
  double from_starts = 0, from_ends = 0;
  size_t strokes = 1;
  for (size_t i = 1, start = 0; i < pen->step_count; i++) {
    if (pen->steps[i].kind != STEP_MOVE) continue;
    strokes++;
    if (strokes % 2 == 0) {
      from_starts += distance(pen->steps[i].at, pen->steps[start].at);
      from_ends += distance(pen->steps[i].at, pen->steps[i - 1].at);
    }
    start = i;
  }
  return strokes % 2 == 0 && from_starts < from_ends;
}

/* Of the lines between the route's points. */
static double length_of(const path_step *steps, size_t count) {
  double length = 0;
  for (size_t i = 1, last = 0; i < count; i++) {
    if (steps[i].kind > STEP_TO) continue;
    length += distance(steps[last].at, steps[i].at);
    last = i;
  }
  return length;
}

/* Halfway along those lines. */
static point middle_of(const path_step *steps, size_t count) {
  double left = length_of(steps, count) / 2;
  for (size_t i = 1, last = 0; i < count; i++) {
    if (steps[i].kind > STEP_TO) continue;
    const point a = steps[last].at, b = steps[i].at;
    const double length = distance(a, b);
    if (length > left) return (point){a.x + (b.x - a.x) * left / length, a.y + (b.y - a.y) * left / length};
    left -= length;
    last = i;
  }
  return steps->at;
}

legible_status lg_extend_svg_route(sketch *s, const sketch *pen, svg_item *edge) {
  const bool is_first = s->step_count == s->open, is_twice = is_drawn_twice(pen);
  if (!is_first && distance(pen->steps->at, edge->points[1]) > WIDEST_JOINT) return LEGIBLE_OK;
  if (is_first) {
    edge->points[0] = pen->steps->at;
    TRY(lg_add_step(s, STEP_MOVE, edge->points[0]));
  }
  for (size_t i = 1, stroke = 0; i < pen->step_count; i++) {
    const path_step step = pen->steps[i];
    stroke += step.kind == STEP_MOVE;
    if (is_twice && (stroke % 2 || step.kind == STEP_MOVE)) continue;
    TRY(lg_add_step(s, step.kind == STEP_MOVE ? STEP_TO : step.kind, step.at));
  }
  edge->points[1] = s->steps[s->step_count - 1].at;
  if (is_first) edge->points[ROUTE_MIDDLE] = middle_of(s->steps + s->open, s->step_count - s->open);
  return LEGIBLE_OK;
}

void lg_add_arrowhead(svg_item *edge, box shape) {
  box *head = &edge->heads[gap_to(shape, edge->points[1]) <= gap_to(shape, edge->points[0])];
  *head = box_around(*head, shape);
}
