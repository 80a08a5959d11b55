/* Routes that are lists of numbers. Graphviz's are splines, separated by semicolons, each with the tips of
 * its arrows first:
 *
 *     [s,X,Y] [e,X,Y] X,Y (X,Y X,Y X,Y)+ */
#include "read/formats/routes/sketch.h"
#include "read/text/number.h"

#define BLANKS " \t\n\f\"\\"

static bool take_number(slice *text, const char *separators, double *number) {
  return lg_parse_real(next_token(text, separators), number);
}

legible_status lg_sketch_points(sketch *s, slice text, route_kind *kind) {
  static const char separators[] = BLANKS ",;()[]";
  for (slice x = next_token(&text, separators); x.size; x = next_token(&text, separators)) {
    point at;
    if (!lg_parse_real(x, &at.x) || !take_number(&text, separators, &at.y)) {
      *kind = BROKEN_PATH;
      break;
    }
    TRY(lg_add_step(s, STEP_TO, at));
  }
  return LEGIBLE_OK;
}

static legible_status sketch_spline(sketch *s, slice text, route_kind *kind) {
  point tips[2] = {0};
  bool has_tip[2] = {false, false};
  size_t count = 0;
  for (slice token = next_token(&text, BLANKS); token.size; token = next_token(&text, BLANKS)) {
    const bool is_tip = count == 0 && (*token.at == 's' || *token.at == 'e');
    const int end = *token.at == 'e';
    point at;
    if (is_tip) token = after(token, 1);
    if (!take_number(&token, ",", &at.x) || !take_number(&token, ",", &at.y)) {
      *kind = BROKEN_PATH;
      return LEGIBLE_OK;
    }
    if (is_tip) {
      tips[end] = at;
      has_tip[end] = true;
      continue;
    }
    if (count == 0) TRY(lg_add_step(s, STEP_MOVE, has_tip[0] ? tips[0] : at));
    if (count > 0 || has_tip[0]) TRY(lg_add_step(s, count % 3 ? STEP_CONTROL : STEP_TO, at));
    count++;
  }
  if (count && count % 3 != 1) *kind = BROKEN_PATH;
  return count && has_tip[1] ? lg_add_step(s, STEP_TO, tips[1]) : LEGIBLE_OK;
}

legible_status lg_sketch_splines(sketch *s, slice text, route_kind *kind) {
  s->merges_twins = true;
  while (text.size && *kind != BROKEN_PATH) TRY(sketch_spline(s, next_token(&text, ";"), kind));
  return LEGIBLE_OK;
}
