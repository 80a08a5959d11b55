#include <stdio.h>

#include "geometry/point.h"
#include "read/formats/reader.h"

void lg_keep_example(char example[EXAMPLE_SIZE], slice text) {
  if (!example[0]) snprintf(example, EXAMPLE_SIZE, "%.*s", SHOWN(text));
}

void lg_take_quantity(reader *r, quantities *f, quantity q, slice text) {
  text = trimmed(text);
  if (!text.size) return;
  double value;
  decimal_mark shown;
  if (lg_parse_written(text, r->given_mark, &value, &shown)) {
    set_quantity(f, q, value);
    if (q != Z) lg_keep_example(r->mark_examples[shown], text);
  } else if (q == X || q == Y) {
    lg_keep_example(f->fault, text);
  }
}

static bool take_plain_position(quantities *f, slice text) {
  double x, y;
  const char *end = text.at + text.size, *comma = lg_scan_real(text.at, end, &x);
  if (!comma || comma == end || *comma != ',' || lg_scan_real(comma + 1, end, &y) != end) return false;
  set_quantity(f, X, x);
  set_quantity(f, Y, y);
  return true;
}

void lg_take_position(quantities *f, slice text) {
  if (!text.size || take_plain_position(f, text)) return;
  text = trimmed(text);
  slice rest = text;
  int count = 0;
  while (rest.size) {
    const slice token = next_token(&rest, ",; \t\n()[]!\"'");
    if (!token.size || is_one_of(token, "array|np.float64|np.float32|np.int64|dtype=float32")) continue;
    double value;
    if (count > Z || !lg_parse_real(token, &value)) {
      count = 1;
      break;
    }
    set_quantity(f, (quantity)count++, value);
  }
  if (count == 1) lg_keep_example(f->fault, text);
}

/* ---- Attributes ---- */

meaning lg_meaning_of(const reader *r, slice name) {
  static const char *const usual[] = {"x", "y", "z", "width", "height", "radius"};
  static const char *const others[] = {"x_coordinate|x_coord|xcoord|pos_x|posx|x_pos|xpos|position_x",
                                       "y_coordinate|y_coord|ycoord|pos_y|posy|y_pos|ypos|position_y",
                                       "z_coordinate|z_coord|zcoord|pos_z|posz|z_pos|zpos|position_z",
                                       "width",
                                       "height",
                                       "size"};
  char *const *settings = r->input->settings;
  if (spells(name, settings[SET_X_COLUMN]))
    return (meaning){spells(name, settings[SET_Y_COLUMN]) ? POSITION : X, CHOSEN_NAME};
  if (spells(name, settings[SET_Y_COLUMN])) return (meaning){Y, CHOSEN_NAME};
  for (quantity q = X; q < QUANTITY_COUNT; q++) {
    if (is_one_of(name, usual[q])) return (meaning){q, spells(name, usual[q]) ? EXACT_NAME : OTHER_CASE};
    if (is_one_of(name, others[q])) return (meaning){q, OTHER_SPELLING};
  }
  return (meaning){is_one_of(name, "pos|position") ? POSITION : NO_QUANTITY, ONE_TEXT};
}

void lg_note_stray(reader *r, int *count, slice name, slice text) {
  if (r->stray_coordinates[0] || !text.size) return;
  quantities found = {0};
  lg_take_position(&found, text);
  *count += is_placed(&found) ? 2 : is_number(trimmed(text));
  if (*count >= 2) lg_keep_example(r->stray_coordinates, name);
}

void lg_take_attribute(reader *r, attribute_set *set, meaning what, slice name, slice text) {
  quantities *f = &set->by[what.spelling];
  if (what.quantity == NO_QUANTITY) {
    lg_note_stray(r, &set->stray_numbers, name, text);
  } else if (what.quantity != POSITION) {
    lg_take_quantity(r, f, what.quantity, text);
  } else if (!is_placed(f) || !is_one_of(name, "position")) { /* beside "pos", that may be a job */
    quantities found = {0};
    lg_take_position(&found, text);
    if (is_placed(&found) || (!is_placed(f) && found.fault[0])) *f = found;
  }
}

static void fill_gaps(reader *r, quantities *best, const quantities *f, bool is_default) {
  if (!is_default && is_placed(best) && is_placed(f))
    r->rival_positions += best->of[X] != f->of[X] || best->of[Y] != f->of[Y];
  if (!is_default && !is_placed(best)) lg_keep_example(best->fault, slice_of(f->fault));
  for (quantity q = X; q < QUANTITY_COUNT; q++)
    if (has_quantity(f, q) && !has_quantity(best, q)) set_quantity(best, q, f->of[q]);
}

quantities lg_best_quantities(reader *r, const attribute_set *set, const attribute_set *defaults) {
  quantities best = {0};
  for (spelling way = 0; way < SPELLINGS; way++) {
    if (set->by[way].given || set->by[way].fault[0]) fill_gaps(r, &best, &set->by[way], false);
  }
  const bool only_text_is_faulty = !set->by[EXACT_NAME].fault[0] && set->by[ONE_TEXT].fault[0];
  for (spelling way = 0; defaults && way < SPELLINGS; way++) fill_gaps(r, &best, &defaults->by[way], true);
  if (only_text_is_faulty && defaults && is_placed(&defaults->by[EXACT_NAME])) best.fault[0] = '\0';
  best.is_chosen = set->by[CHOSEN_NAME].given || (defaults && defaults->by[CHOSEN_NAME].given);
  return best;
}

/* ---- Paths ---- */

static bool next_point(slice *path, point *found) {
  double pair[2];
  for (int count = 0; count < 2;) {
    if (!path->size) return false;
    count += lg_parse_real(next_token(path, ",; \t\nMLCQSTZmlcqstz"), &pair[count]);
  }
  *found = (point){pair[0], pair[1]};
  return true;
}

#define STRAIGHT_TOLERANCE 0.02  /* a share of the path's length */
#define GRAPHVIZ_ROUNDING 1.5e-4 /* a share of a coordinate: the diagonal of one step of its fifth digit */

chord lg_chord_of(point first, point last, bool is_graphvizs) {
  const double length = distance(first, last);
  const double magnitude =
      greater(greater(fabs(first.x), fabs(first.y)), greater(fabs(last.x), fabs(last.y)));
  const double tolerance =
      greater(STRAIGHT_TOLERANCE * length, is_graphvizs ? GRAPHVIZ_ROUNDING * magnitude : 0);
  return (chord){first, {last.x - first.x, last.y - first.y}, tolerance * length};
}

bool lg_path_is_bent(slice path, bool is_graphvizs) {
  point first, last, middle;
  while (path.size > 1 && (*path.at == 's' || *path.at == 'e') && path.at[1] == ',') { /* an arrow's tip */
    next_token(&path, " \t\n");
    path = trimmed(path);
  }
  if (!next_point(&path, &first)) return false;
  last = first;
  for (slice rest = path; next_point(&rest, &last);) continue;
  const chord line = lg_chord_of(first, last, is_graphvizs);
  while (next_point(&path, &middle))
    if (is_off_chord(line, middle)) return true;
  return false;
}
