/* The public functions that create a layout, set its options and return its contents. */
#include "read/layout.h"

#include <math.h>
#include <stdlib.h>

#include "read/formats/formats.h"

legible_layout *legible_layout_create(void) {
  return calloc(1, sizeof(legible_layout));
}

void legible_layout_destroy(legible_layout *layout) {
  if (!layout) return;
  lg_empty_layout(&layout->arrays);
  lg_clear_input(&layout->input);
  for (int i = 0; i < SETTING_COUNT; i++) free(layout->input.settings[i]);
  free(layout->input.error_path.bytes);
  free(layout);
}

static const struct {
  const char *name, *choices;
} known[SETTING_COUNT] = {[SET_FORMAT] = {"input-format"},
                          [SET_EDGE_FORMAT] = {"edge-format"},
                          [SET_ENDS] = {"ends", "id|index|index1"},
                          [SET_HEADER] = {"header", "edges|nodes|both|none"},
                          [SET_ANCHOR] = {"anchor", "centre|center|corner"},
                          [SET_ENCODING] = {"encoding"},
                          [SET_DECIMAL] = {"decimal", "point|comma"},
                          [SET_ID_COLUMN] = {"id-column"},
                          [SET_X_COLUMN] = {"x-column"},
                          [SET_Y_COLUMN] = {"y-column"},
                          [SET_SIZE_COLUMN] = {"size-column"},
                          [SET_SOURCE_COLUMN] = {"source-column"},
                          [SET_TARGET_COLUMN] = {"target-column"},
                          [SET_THREADS] = {"threads"},
                          [SET_AS_DRAWN] = {"as-drawn", "yes"},
                          [SET_CURVE_TOLERANCE] = {"curve-tolerance"},
                          [SET_Y_AXIS] = {"y-axis", "up|down"},
                          [SET_STRICT] = {"strict", "yes"},
                          [SET_SPELLING] = {"spelling", "flags|keywords"}};

static legible_status check_setting(legible_layout *layout, setting which, const char *value) {
  char formats[MESSAGE_SIZE / 2];
  const char *choices = known[which].choices;
  uint64_t count;
  double length;
  if (which == SET_FORMAT || which == SET_EDGE_FORMAT)
    choices = lg_format_names(formats, sizeof formats, which == SET_FORMAT ? WHOLE_LAYOUT : EDGES_ONLY);
  if (choices && !is_one_of(slice_of(value), choices))
    return FAILURE(&layout->input.log, LEGIBLE_BAD_ARGUMENT, "--%s is one of %s, not \"%s\"",
                   known[which].name, choices, value);
  if (which == SET_THREADS && !lg_parse_count(slice_of(value), &count))
    return FAILURE(&layout->input.log, LEGIBLE_BAD_ARGUMENT, "--threads is a whole number, not \"%s\"",
                   value);
  if (which == SET_CURVE_TOLERANCE &&
      !(lg_parse_real(slice_of(value), &length) && length > 0 && isfinite(length)))
    return FAILURE(&layout->input.log, LEGIBLE_BAD_ARGUMENT,
                   "--curve-tolerance is a positive number, not \"%s\"", value);
  return LEGIBLE_OK;
}

static legible_status change_setting(legible_layout *layout, const char *name, const char *value) {
  for (setting i = 0; i < SETTING_COUNT; i++) {
    if (strcmp(name, known[i].name) != 0) continue;
    if (value) TRY(check_setting(layout, i, value));
    char *copy = value ? strdup(value) : NULL;
    if (value && !copy) return LEGIBLE_NO_MEMORY;
    free(layout->input.settings[i]);
    layout->input.settings[i] = copy;
    layout->input.log.spelling = is_set_to(&layout->input, SET_SPELLING, "keywords")
                                     ? LEGIBLE_SPELL_KEYWORDS
                                     : LEGIBLE_SPELL_CONSTANTS;
    return LEGIBLE_OK;
  }
  return FAILURE(&layout->input.log, LEGIBLE_BAD_ARGUMENT, "there is no reading option \"%s\"", name);
}

legible_status legible_layout_set(legible_layout *layout, const char *name, const char *value) {
  if (!layout) return LEGIBLE_BAD_ARGUMENT;
  layout->input.log.error[0] = '\0';
  layout->input.error_path.size = 0;
  return lg_conclude(&layout->input.log, name ? change_setting(layout, name, value) : LEGIBLE_BAD_ARGUMENT);
}

const char *legible_layout_error(const legible_layout *layout) {
  return layout ? layout->input.log.error : "there is no layout";
}

const char *legible_layout_error_path(const legible_layout *layout) {
  return layout && layout->input.log.error[0] && layout->input.error_path.size
             ? layout->input.error_path.bytes
             : NULL;
}

size_t legible_layout_node_count(const legible_layout *layout) {
  return layout ? layout->arrays.node_count : 0;
}

size_t legible_layout_edge_count(const legible_layout *layout) {
  return layout ? layout->arrays.edge_count : 0;
}

const double *legible_layout_positions(const legible_layout *layout) {
  return layout ? layout->arrays.xy : NULL;
}

const uint32_t *legible_layout_ends(const legible_layout *layout) {
  return layout ? layout->arrays.ends : NULL;
}

const double *legible_layout_radii(const legible_layout *layout) {
  return layout ? layout->arrays.radii : NULL;
}

const size_t *legible_layout_route_starts(const legible_layout *layout) {
  return layout ? layout->arrays.route_starts : NULL;
}

const double *legible_layout_route_points(const legible_layout *layout) {
  return layout ? layout->arrays.route_points : NULL;
}

const double *legible_layout_sizes(const legible_layout *layout) {
  return layout ? layout->arrays.sizes : NULL;
}

const uint8_t *legible_layout_boxes(const legible_layout *layout) {
  return layout ? layout->arrays.boxes : NULL;
}

const legible_diagram *legible_layout_diagram(const legible_layout *layout) {
  return layout ? &layout->arrays.diagram : NULL;
}

unsigned legible_layout_traits(const legible_layout *layout) {
  return layout ? layout->arrays.traits : 0;
}

legible_y_axis legible_layout_y_axis(const legible_layout *layout) {
  return layout && layout->input.y_points_down ? LEGIBLE_Y_DOWN : LEGIBLE_Y_UP;
}

const char *legible_layout_id(const legible_layout *layout, size_t node) {
  if (!layout || node >= layout->arrays.node_count || layout->arrays.ids[node] == NONE) return NULL;
  return text_of(&layout->input.names, layout->arrays.ids[node]);
}

const char *legible_layout_read_as(const legible_layout *layout) {
  return layout ? layout->read_as : "";
}

const char *legible_layout_note(const legible_layout *layout, size_t index) {
  return layout && index < layout->input.log.note_count ? layout->input.log.notes[index] : NULL;
}
