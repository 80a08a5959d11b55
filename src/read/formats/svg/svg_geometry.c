#include "read/formats/svg/svg_geometry.h"

#define SEPARATORS " ,\t\n\r"

double lg_svg_length(slice text, double font_size, double otherwise) {
  slice number = next_token(&text, SEPARATORS);
  if (!number.size) return otherwise;
  const double units[] = {1, 1, 4.0 / 3, font_size, font_size / 2};
  const int unit = number.size > 2 ? rank_among(after(number, number.size - 2), "px|pt|em|ex") : 0;
  double value;
  number.size -= unit ? 2 : 0;
  return lg_parse_real(number, &value) ? value * units[unit] : NAN;
}

/* ---- Shapes ---- */

/* An arc is measured from whichever end precedes the other, and a transform may change which that is. */
static bool transform_steps(sketch *pen, transform t) {
  bool is_valid = true;
  point last = {0, 0};
  for (path_step *s = pen->steps; s && s < pen->steps + pen->step_count; s++) {
    if (s->kind == STEP_ARC) {
      s[0].at = turned(t, s[0].at);
      s[1].at = turned(t, s[1].at);
      if (precedes(last, s[3].at) != precedes(transformed(t, last), transformed(t, s[3].at)))
        s[2].at = (point){s[2].at.x + s[2].at.y, -s[2].at.y};
      is_valid &=
          is_length(fabs(s[0].at.x) + fabs(s[0].at.y) + fabs(s[1].at.x) + fabs(s[1].at.y) + fabs(s[2].at.x));
      s += 3;
    }
    last = s->at;
    s->at = transformed(t, last);
    is_valid &= is_length(fabs(s->at.x)) && is_length(fabs(s->at.y));
  }
  return is_valid;
}

static legible_status add_corners(sketch *pen, const point *corners, size_t count) {
  for (size_t i = 0; i < count; i++) TRY(lg_add_step(pen, STEP_TO, corners[i]));
  return LEGIBLE_OK;
}

static legible_status add_points(sketch *pen, slice text, route_kind *kind) {
  while (lg_skip_svg_separators(&text)) {
    point at;
    if (!lg_take_svg_number(&text, &at.x) || !lg_take_svg_number(&text, &at.y)) {
      *kind = BROKEN_PATH;
      break;
    }
    TRY(lg_add_step(pen, STEP_TO, at));
  }
  return LEGIBLE_OK;
}

/* As two half turns. */
static legible_status add_ellipse(sketch *pen, point centre, point radii) {
  const point left = {centre.x - radii.x, centre.y}, right = {centre.x + radii.x, centre.y};
  TRY(lg_add_step(pen, STEP_MOVE, left));
  for (int half = 0; half < 2; half++) {
    const point arc[] = {{radii.x, 0}, {0, radii.y}, {HALF_CIRCLE, half ? -HALF_CIRCLE : HALF_CIRCLE}};
    for (size_t i = 0; i < LENGTH(arc); i++) TRY(lg_add_step(pen, STEP_ARC, arc[i]));
    TRY(lg_add_step(pen, STEP_TO, half ? left : right));
  }
  return LEGIBLE_OK;
}

static point pair_of(const char **attributes, const char *x, const char *y, double font_size) {
  return (point){lg_svg_length(lg_xml_attribute(attributes, x), font_size, 0),
                 lg_svg_length(lg_xml_attribute(attributes, y), font_size, 0)};
}

static legible_status trace(sketch *pen, slice name, const char **attributes, double font_size,
                            route_kind *kind) {
  const slice points = lg_xml_attribute(attributes, "d|points");
  if (is_one_of(name, "path")) return points.size ? lg_sketch_svg_path(pen, points, kind) : LEGIBLE_OK;
  if (is_one_of(name, "polygon|polyline")) return add_points(pen, points, kind);
  if (is_one_of(name, "line"))
    return add_corners(
        pen,
        (point[]){pair_of(attributes, "x1", "y1", font_size), pair_of(attributes, "x2", "y2", font_size)}, 2);
  const bool is_round = is_one_of(name, "circle|ellipse");
  const point at = pair_of(attributes, "x|cx", "y|cy", font_size);
  const point size =
      pair_of(attributes, is_round ? "r|rx" : "width", is_round ? "r|ry" : "height", font_size);
  if (size.x <= 0 || size.y <= 0) return LEGIBLE_OK;
  if (is_round) return add_ellipse(pen, at, size);
  return add_corners(
      pen, (point[]){at, {at.x + size.x, at.y}, {at.x + size.x, at.y + size.y}, {at.x, at.y + size.y}}, 4);
}

legible_status lg_trace_svg_shape(sketch *pen, slice name, const char **attributes, transform t,
                                  double font_size, bool *is_valid) {
  route_kind kind = WHOLE_PATH;
  pen->step_count = 0;
  TRY(trace(pen, name, attributes, font_size, &kind));
  *is_valid = kind == WHOLE_PATH && transform_steps(pen, t);
  if (pen->step_count && pen->steps[pen->step_count - 1].kind == STEP_MOVE) pen->step_count--;
  return LEGIBLE_OK;
}

/* ---- Bounds, one coordinate at a time ---- */

typedef struct {
  double low, high;
} extent;

static void reach(extent *e, double value) {
  *e = (extent){lesser(value, e->low), greater(value, e->high)};
}

/* A cubic turns back at the roots of its derivative, a t^2 + 2 b t + c. */
static void reach_cubic(extent *e, double p0, double p1, double p2, double p3) {
  const double a = p3 - p0 + 3 * (p1 - p2), b = p0 - 2 * p1 + p2, c = p1 - p0;
  const double q = -(b + copysign(sqrt(b * b - a * c), b)), roots[] = {q / a, c / q};
  for (size_t i = 0; i < LENGTH(roots); i++) {
    const double t = roots[i], s = 1 - t;
    if (t > 0 && t < 1) reach(e, s * s * (s * p0 + 3 * t * p1) + t * t * (3 * s * p2 + t * p3));
  }
}

/* An arc is centre + u cos(angle) + v sin(angle), which turns back every half turn from atan2(v, u). */
static void reach_arc(extent *e, double start, double u, double v, point angles) {
  const double centre = start - u * cos(angles.x) - v * sin(angles.x), middle = angles.x + angles.y / 2;
  for (int side = 0; side < 2; side++)
    if (fabs(remainder(atan2(v, u) + side * HALF_CIRCLE - middle, 2 * HALF_CIRCLE)) <= fabs(angles.y) / 2)
      reach(e, side ? centre - hypot(u, v) : centre + hypot(u, v));
}

static extent extent_of(const sketch *pen, bool is_y) {
  extent e = {INFINITY, -INFINITY};
  for (size_t i = 0, last = 0; i < pen->step_count; i++) {
    if (pen->steps[i].kind > STEP_TO) continue;
    const path_step *s = pen->steps + last;
    double p[1 + ARC_STEPS];
    for (size_t k = 0; k <= i - last; k++) p[k] = is_y ? s[k].at.y : s[k].at.x;
    reach(&e, p[i - last]);
    if (i - last == QUADRATIC_STEPS)
      reach_cubic(&e, p[0], (p[0] + 2 * p[1]) / 3, (p[2] + 2 * p[1]) / 3, p[2]);
    if (i - last == CUBIC_STEPS) reach_cubic(&e, p[0], p[1], p[2], p[3]);
    if (i - last == ARC_STEPS) reach_arc(&e, precedes(s[4].at, s[0].at) ? p[4] : p[0], p[1], p[2], s[3].at);
    last = i;
  }
  return e;
}

box lg_bounds_of_steps(const sketch *pen) {
  const extent x = extent_of(pen, false), y = extent_of(pen, true);
  return (box){{x.low, y.low}, {x.high, y.high}};
}

double lg_area_of_steps(const sketch *pen) {
  double greatest = 0;
  double twice = 0; /* the signed area of the stroke so far */
  point start = {0, 0};
  point last = {0, 0}; /* from the start */
  for (const path_step *s = pen->steps; s && s < pen->steps + pen->step_count; s++) {
    if (s->kind == STEP_ARC) continue;
    if (s->kind == STEP_MOVE) {
      greatest = greater(greatest, fabs(twice) / 2);
      twice = 0;
      start = s->at;
    }
    const point at = {s->at.x - start.x, s->at.y - start.y};
    twice += last.x * at.y - last.y * at.x;
    last = at;
  }
  return greater(greatest, fabs(twice) / 2);
}
