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

/* Graphviz adds short strokes for some arrowheads, and a parallel one for each further colour. */
static bool is_another_route(const sketch *pen, const svg_item *edge) {
  enum { NEAR = 15 };
  const point start = pen->steps->at;
  const point end = pen->steps[pen->step_count - 1].at;
  const bool is_parallel = distance(start, edge->points[0]) < NEAR && distance(end, edge->points[1]) < NEAR;
  return !is_parallel && longer_side(lg_bounds_of_steps(pen)) > NEAR;
}

static legible_status extend_route(sketch *s, const sketch *pen, svg_item *edge) {
  const bool is_first = s->step_count == s->open, is_twice = is_drawn_twice(pen);
  if (!is_first && distance(pen->steps->at, edge->points[1]) > WIDEST_JOINT) {
    edge->looks_merged |= is_another_route(pen, edge);
    return LEGIBLE_OK;
  }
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

/* A hop is a small arc of about half a turn. It counts as its chord. */
static void straighten_hops(sketch *pen) {
  enum { WIDEST_HOP = 16 }; /* its radius */
  size_t kept = 0;
  for (size_t i = 0; i < pen->step_count; i++) {
    const path_step *s = &pen->steps[i];
    const bool starts_arc = s->kind == STEP_ARC && s[-1].kind != STEP_ARC;
    if (starts_arc && hypot(s->at.x, s->at.y) <= WIDEST_HOP && fabs(s[2].at.y) > 0.75 * HALF_CIRCLE)
      i += ARC_STEPS - 1;
    pen->steps[kept++] = pen->steps[i];
  }
  pen->step_count = kept;
}

enum { MOST_HEADS = 16 }; /* in one path. Graphviz draws up to four shapes at each end */

/* Minifiers turn polygons into closed paths, and may join those to the route's path. Returns how many it
 * took. */
static size_t take_closed_strokes(sketch *pen, box heads[MOST_HEADS]) {
  size_t kept = 0;
  size_t count = 0;
  for (size_t next = 0; next < pen->step_count;) {
    const sketch stroke = next_stroke(pen, &next);
    const box bounds = lg_bounds_of_steps(&stroke);
    const double gap = distance(stroke.steps->at, stroke.steps[stroke.step_count - 1].at);
    if (stroke.step_count > 2 && gap < longer_side(bounds) / 100 && count < MOST_HEADS) {
      heads[count++] = bounds;
      continue;
    }
    memmove(pen->steps + kept, stroke.steps, stroke.step_count * sizeof *stroke.steps);
    kept += stroke.step_count;
  }
  pen->step_count = kept;
  return count;
}

legible_status lg_add_svg_strokes(sketch *s, sketch *pen, svg_item *edge, const svg_writer *writer) {
  box heads[MOST_HEADS];
  const size_t head_count = writer->draws_arrowheads ? take_closed_strokes(pen, heads) : 0;
  if (writer->hops) straighten_hops(pen);
  if (pen->step_count) TRY(extend_route(s, pen, edge));
  for (size_t i = 0; i < head_count; i++) lg_add_arrowhead(edge, heads[i]);
  return LEGIBLE_OK;
}
