/* SVG's path data, with every command. A small letter makes its points relative, and numbers that follow a
 * command's own repeat it. */
#include "read/formats/routes/sketch.h"
#include "read/text/number.h"

typedef struct {
  sketch *sketch;
  slice rest;
  point here, start; /* of the part */
  point control;     /* the last one, if `curve` is 'c' or 'q' */
  char curve;
} pen;

bool lg_skip_svg_separators(slice *rest) {
  while (rest->size && (is_space(*rest->at) || *rest->at == ',')) *rest = after(*rest, 1);
  return rest->size > 0;
}

static size_t past_any(slice text, size_t at, const char *characters, size_t most) {
  for (; most && at < text.size && strchr(characters, text.at[at]); most--) at++;
  return at;
}

/* An "e" with no digit after it starts a unit. */
bool lg_take_svg_number(slice *rest, double *number) {
  static const char digits[] = "0123456789";
  if (!lg_skip_svg_separators(rest)) return false;
  const slice text = *rest;
  size_t end = past_any(text, 0, "+-", 1);
  end = past_any(text, end, digits, SIZE_MAX);
  end = past_any(text, end, ".", 1);
  end = past_any(text, end, digits, SIZE_MAX);
  if (past_any(text, end, "eE", 1) > end) {
    const size_t exponent = past_any(text, end + 1, "+-", 1);
    if (past_any(text, exponent, digits, 1) > exponent) end = past_any(text, exponent, digits, SIZE_MAX);
  }
  *rest = after(text, end);
  return end > 0 && lg_parse_real((slice){text.at, end}, number);
}

/* A flag is one digit. */
static bool take_number(pen *p, bool is_flag, double *number) {
  if (!is_flag) return lg_take_svg_number(&p->rest, number);
  if (!lg_skip_svg_separators(&p->rest) || !strchr("01", *p->rest.at)) return false;
  *number = *p->rest.at == '1';
  p->rest = after(p->rest, 1);
  return true;
}

/* The numbers of an arc command, before its end point. The tilt is in degrees. */
enum { RADIUS_X, RADIUS_Y, TILT, LARGE_ARC_FLAG, RISING_ANGLES_FLAG };

static legible_status add_arc(const pen *p, const double *given, point to) {
  double a = fabs(given[RADIUS_X]), b = fabs(given[RADIUS_Y]);
  if (a == 0 || b == 0 || same_point(p->here, to)) return LEGIBLE_OK;
  const double tilt = given[TILT] * HALF_CIRCLE / 180, c = cos(tilt), s = sin(tilt);
  const ordered_ends ends = in_point_order(p->here, to);
  const point half = {(ends.p.x - ends.q.x) / 2, (ends.p.y - ends.q.y) / 2};
  /* Where the ellipse is a unit circle, this leads from the middle of the chord to its start. */
  const point chord = {(c * half.x + s * half.y) / a, (c * half.y - s * half.x) / b};
  const double reach = hypot(chord.x, chord.y), short_sweep = 2 * asin(lesser(reach, 1));
  a *= greater(reach, 1); /* an ellipse that is too small grows */
  b *= greater(reach, 1);
  const double way = (given[RISING_ANGLES_FLAG] != 0) == precedes(p->here, to) ? 1 : -1;
  const double sweep = given[LARGE_ARC_FLAG] != 0 ? 2 * HALF_CIRCLE - short_sweep : short_sweep;
  const double first = atan2(chord.y, chord.x) + way * (HALF_CIRCLE - sweep) / 2;
  TRY(lg_add_step(p->sketch, STEP_ARC, (point){a * c, a * s}));
  TRY(lg_add_step(p->sketch, STEP_ARC, (point){-b * s, b * c}));
  return lg_add_step(p->sketch, STEP_ARC, (point){first, way * sweep});
}

static legible_status add_control(pen *p, point at) {
  p->control = at;
  return lg_add_step(p->sketch, STEP_CONTROL, at);
}

/* 's' and 't' are the smooth forms of 'c' and 'q': they leave out the first control point. */
static char full_form_of(char command) {
  if (command == 's') return 'c';
  if (command == 't') return 'q';
  return command;
}

static point end_point_of(const pen *p, char command, point base, const double *numbers, size_t count) {
  if (command == 'z') return p->start;
  if (command == 'h') return (point){base.x + numbers[0], p->here.y};
  if (command == 'v') return (point){p->here.x, base.y + numbers[0]};
  return (point){base.x + numbers[count - 2], base.y + numbers[count - 1]};
}

static legible_status draw(pen *p, char letter, const double *numbers, size_t count) {
  const char command = lower_case(letter);
  const char curve = full_form_of(command);
  const point base = letter == command ? p->here : (point){0, 0};
  const point to = end_point_of(p, command, base, numbers, count);
  const point mirrored = {2 * p->here.x - p->control.x, 2 * p->here.y - p->control.y};
  if (curve != command) TRY(add_control(p, p->curve == curve ? mirrored : p->here));
  if (command == 'a') TRY(add_arc(p, numbers, to));
  for (size_t i = 0; command != 'a' && i + 2 < count; i += 2)
    TRY(add_control(p, (point){base.x + numbers[i], base.y + numbers[i + 1]}));
  if (command == 'm') p->start = to;
  p->here = to;
  p->curve = curve;
  return lg_add_step(p->sketch, command == 'm' ? STEP_MOVE : STEP_TO, to);
}

legible_status lg_sketch_svg_path(sketch *s, slice text, route_kind *kind) {
  static const char commands[] = "mlhvcsqtaz";
  static const uint8_t counts[] = {2, 2, 1, 1, 6, 4, 4, 2, 7, 0};
  pen p = {s, text};
  for (char letter = 'z'; lg_skip_svg_separators(&p.rest);) {
    const bool is_new = is_letter(*p.rest.at);
    if (is_new) letter = *p.rest.at;
    p.rest = after(p.rest, is_new);
    const char *command = strchr(commands, lower_case(letter));
    bool is_valid = command && (is_new || *command != 'z') && (p.curve || *command == 'm');
    const size_t count = is_valid ? counts[command - commands] : 0;
    double numbers[7] = {0};
    for (size_t i = 0; is_valid && i < count; i++)
      is_valid =
          take_number(&p, *command == 'a' && (i == LARGE_ARC_FLAG || i == RISING_ANGLES_FLAG), &numbers[i]);
    if (!is_valid) {
      *kind = BROKEN_PATH;
      break;
    }
    TRY(draw(&p, letter, numbers, count));
    if (*command == 'm') letter = letter == 'm' ? 'l' : 'L';
  }
  return LEGIBLE_OK;
}
