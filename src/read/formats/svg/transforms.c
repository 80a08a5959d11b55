#include "read/formats/svg/transforms.h"

#include "read/formats/routes/sketch.h"

/* Quarter turns are exact. */
static transform rotation(double degrees, point about) {
  const bool is_square = fmod(degrees, 90) == 0;
  const double c = cos(degrees * HALF_CIRCLE / 180), s = sin(degrees * HALF_CIRCLE / 180);
  const point across = is_square ? (point){round(c), round(s)} : (point){c, s};
  transform t = {across, {-across.y, across.x}};
  t.origin = (point){about.x - turned(t, about).x, about.y - turned(t, about).y};
  return t;
}

static double slope_of(double degrees) {
  return tan(degrees * HALF_CIRCLE / 180);
}

/* A number that is not given is 0. */
static transform one_transform(slice name, const double *n, size_t count) {
  if (is_one_of(name, "matrix") && count == 6) return (transform){{n[0], n[1]}, {n[2], n[3]}, {n[4], n[5]}};
  if ((is_one_of(name, "translate") && count <= 2) || (is_one_of(name, "translatex") && count == 1) ||
      (is_one_of(name, "translate3d") && count == 3))
    return (transform){{1, 0}, {0, 1}, {n[0], n[1]}};
  if (is_one_of(name, "translatey") && count == 1) return (transform){{1, 0}, {0, 1}, {0, n[0]}};
  if (is_one_of(name, "translatez") && count == 1) return (transform){{1, 0}, {0, 1}};
  if (is_one_of(name, "scale") && count <= 2) return (transform){{n[0], 0}, {0, n[count == 2]}};
  if (is_one_of(name, "scalex") && count == 1) return (transform){{n[0], 0}, {0, 1}};
  if (is_one_of(name, "scaley") && count == 1) return (transform){{1, 0}, {0, n[0]}};
  if (is_one_of(name, "rotate") && count <= 3) return rotation(n[0], (point){n[1], n[2]});
  if ((is_one_of(name, "skew") && count <= 2) || (is_one_of(name, "skewx") && count == 1))
    return (transform){{1, slope_of(n[1])}, {slope_of(n[0]), 1}};
  if (is_one_of(name, "skewy") && count == 1) return (transform){{1, slope_of(n[0])}, {0, 1}};
  return (transform){.origin = {NAN, NAN}};
}

/* In pixels or degrees. NaN if it is not valid, and the rest is then dropped. */
static double take_argument(slice *rest) {
  static const double factors[] = {NAN, 1, 4.0 / 3, 96, 96 / 2.54, 96 / 25.4, 1, 180 / HALF_CIRCLE, 360, 0.9};
  double number;
  if (!lg_take_svg_number(rest, &number)) {
    rest->size = 0;
    return NAN;
  }
  slice unit = {rest->at, 0};
  while (unit.size < rest->size && is_letter(unit.at[unit.size])) unit.size++;
  *rest = after(*rest, unit.size);
  return unit.size ? number * factors[rank_among(unit, "px|pt|in|cm|mm|deg|rad|turn|grad")] : number;
}

transform lg_svg_transform(transform outer, slice text) {
  if (is_one_of(trimmed(text), "none|initial|unset")) return outer;
  while (lg_skip_svg_separators(&text)) {
    slice call = next_token(&text, ")");
    text = after(text, MIN(text.size, 1));
    const slice name = trimmed(next_token(&call, "("));
    call = after(call, MIN(call.size, 1));
    double numbers[7] = {NAN};
    size_t count = 0;
    while (count < LENGTH(numbers) && lg_skip_svg_separators(&call)) numbers[count++] = take_argument(&call);
    const transform inner = one_transform(name, numbers, count);
    outer =
        (transform){turned(outer, inner.across), turned(outer, inner.down), transformed(outer, inner.origin)};
  }
  return outer;
}

box lg_transformed_box(transform t, box b) {
  const point corners[] = {b.high, {b.low.x, b.high.y}, {b.high.x, b.low.y}};
  box all = box_of(transformed(t, b.low));
  for (size_t i = 0; i < LENGTH(corners); i++) all = box_around(all, box_of(transformed(t, corners[i])));
  return all;
}
