/* Finds the position, size and shape of a JSON node, where its dialect keeps them. */
#include "read/formats/formats.h"
#include "read/formats/json/document.h"

static void take_quantity(reader *r, quantities *f, quantity q, const cJSON *value) {
  slice text = json_text(value);
  double number;
  if (q >= WIDTH && text.size > 2 && begins_with(text.at + text.size - 2, "px"))
    text.size -= 2; /* from CSS */
  if (json_is_number(value) && lg_parse_real(text, &number))
    set_quantity(f, q, number);
  else
    lg_take_quantity(r, f, q, text);
}

void lg_take_json_position(reader *r, quantities *f, const cJSON *holder) {
  static const char *const keys[] = {"*x|*X", "*y|*Y", "*z|*Z"};
  static const char *const indices[] = {"0", "1", "2"};
  if (!holder || is_placed(f)) return;
  if (!json_is_number(holder)) lg_take_position(f, json_text(holder));
  for (quantity q = X; q <= Z; q++)
    take_quantity(r, f, q, lg_json_find(holder, cJSON_IsArray(holder) ? indices[q] : keys[q]));
}

static const cJSON *find_chosen(const cJSON *node, const char *name) {
  static const char *const holders[] = {".", "data", "attributes", "metadata", "value", "v", "style"};
  const cJSON *found = NULL;
  for (size_t i = 0; name && !found && i < LENGTH(holders); i++)
    found = lg_json_follow(lg_json_find(node, holders[i]), slice_of(name));
  return found;
}

double lg_json_length(reader *r, const cJSON *edge) {
  quantities f = {0};
  take_quantity(r, &f, WIDTH, find_chosen(edge, r->input->settings[SET_LENGTH_COLUMN]));
  return given_or_nan(&f, WIDTH);
}

static void take_chosen_position(reader *r, quantities *f, const cJSON *node) {
  const cJSON *x = find_chosen(node, r->input->settings[SET_X_COLUMN]);
  const cJSON *y = find_chosen(node, r->input->settings[SET_Y_COLUMN]);
  if (x && x == y) {
    lg_take_json_position(r, f, x);
  } else if (x && y) {
    take_quantity(r, f, X, x);
    take_quantity(r, f, Y, y);
  }
}

static void note_strays(reader *r, const cJSON *value, const char *name, int *count) {
  if (is_one_of(slice_of(name),
                "id|@id|_gvid|key|index|group|width|height|size|radius|r|label|name|connections|labels|ports|"
                "children|nodes|edges|subgraphs"))
    return;
  if (cJSON_IsString(value)) lg_note_stray(r, count, slice_of(name), json_text(value));
  for (const cJSON *inner = value->child; inner; inner = inner->next)
    note_strays(r, inner, inner->string ? inner->string : name, count);
}

static void take_sizes(reader *r, quantities *f, const cJSON *node, const dialect *writer) {
  const cJSON *radius = lg_json_find(node, "*radius");
  if (!radius && !lg_json_find(node, "*g")) radius = lg_json_find(node, "*r"); /* beside g, r is a colour */
  /* To Graphviz, "size" is that of the page. */
  if (!writer->sizes_are_inches) take_quantity(r, f, RADIUS, radius ? radius : lg_json_find(node, "*size"));
  if (radius && !writer->gives_corners && !is_as_drawn(r)) return;
  take_quantity(r, f, WIDTH, lg_json_field(node, writer, FIELD_WIDTH));
  take_quantity(r, f, HEIGHT, lg_json_field(node, writer, FIELD_HEIGHT));
  for (quantity q = WIDTH; q <= HEIGHT && writer->sizes_are_inches; q++) f->of[q] *= POINTS_PER_INCH;
}

static bool is_round(const cJSON *node, const dialect *writer) {
  const slice shape = json_text(lg_json_field(node, writer, FIELD_SHAPE));
  return shape.size ? is_round_shape(shape) : writer->is_round;
}

static void adjust_position(reader *r, quantities *f, const cJSON *node, const dialect *writer) {
  quantities far = {0}, origin = {0};
  const cJSON *bounds = lg_json_find(node, "x") ? NULL : lg_json_find(node, writer->paths[FIELD_FAR_CORNER]);
  lg_take_json_position(r, &origin, lg_json_find(node, writer->paths[FIELD_ORIGIN]));
  for (quantity q = X; q <= Y && is_placed(f); q++) {
    take_quantity(r, &far, q, lg_json_find(bounds, q == X ? "X" : "Y"));
    if (has_quantity(&far, q)) {
      set_quantity(f, WIDTH + q, far.of[q] - f->of[q]);
      f->of[q] = (f->of[q] + far.of[q]) / 2;
    }
    if (has_quantity(&origin, q) && has_quantity(f, WIDTH + q)) f->of[q] -= origin.of[q] * f->of[WIDTH + q];
  }
}

quantities lg_json_quantities(reader *r, const cJSON *node, const dialect *writer) {
  quantities f = {0};
  take_chosen_position(r, &f, node);
  f.is_chosen = is_placed(&f);
  const char *const lists[] = {writer->paths[FIELD_POSITION], lg_usual_dialect()->paths[FIELD_POSITION]};
  for (size_t i = 0; i < LENGTH(lists); i++) {
    const char *paths = lists[i];
    while (!is_placed(&f)) {
      const slice path = lg_next_path(&paths);
      if (!path.at) break;
      lg_take_json_position(r, &f, lg_json_follow(node, path));
    }
  }
  take_sizes(r, &f, node, writer);
  f.is_round = is_as_drawn(r) && is_round(node, writer);
  f.is_rough = is_as_drawn(r) && is_rough_shape(json_text(lg_json_field(node, writer, FIELD_SHAPE)));
  adjust_position(r, &f, node, writer);
  int strays = 0;
  if (!is_placed(&f)) note_strays(r, node, "", &strays);
  return f;
}
