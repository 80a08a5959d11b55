/* The life of a layout, and its accessors. */
#include "read/layout.h"

#include <math.h>
#include <stdlib.h>

#include "read/formats/formats.h"

legible_layout *legible_layout_create(void) {
  return calloc(1, sizeof(legible_layout));
}

void lg_empty_layout(legible_layout *layout) {
  free(layout->xy);
  free(layout->radii);
  free(layout->ends);
  free(layout->ids);
  free(layout->route_starts);
  free(layout->route_points);
  free(layout->sizes);
  free(layout->boxes);
  layout->route_starts = NULL;
  layout->boxes = NULL;
  layout->xy = layout->radii = layout->route_points = layout->sizes = NULL;
  layout->ends = layout->ids = NULL;
  layout->node_count = layout->edge_count = 0;
}

static void empty_list(name_list *list) {
  free(list->items);
  *list = (name_list){0};
}

void lg_trim_reading(legible_layout *layout) {
  free(layout->records);
  layout->records = NULL;
  layout->record_count = layout->record_capacity = 0;
  empty_list(&layout->containers);
  empty_list(&layout->aliases);
  layout->links.count = layout->edge_list.link_count;
  if (layout->edge_list.is_read) return;
  empty_list(&layout->links);
  lg_close_names(&layout->names);
}

void lg_forget_reading(legible_layout *layout) {
  const edge_list *list = &layout->edge_list;
  free(list->path.bytes);
  free(list->heading.bytes);
  free(list->commented.bytes);
  free(list->extras.bytes);
  free(list->thirds.bytes);
  layout->edge_list = (edge_list){0};
  lg_trim_reading(layout);
  lg_free_names(&layout->names);
}

legible_status lg_size_layout(legible_layout *layout, size_t node_count, size_t edge_count) {
  lg_empty_layout(layout);
  layout->xy = lg_allocate(node_count, 2 * sizeof *layout->xy);
  layout->radii = lg_allocate(node_count, sizeof *layout->radii);
  layout->ids = lg_allocate(node_count, sizeof *layout->ids);
  layout->ends = lg_allocate(edge_count, 2 * sizeof *layout->ends);
  if (!layout->xy || !layout->radii || !layout->ids || !layout->ends) return LEGIBLE_NO_MEMORY;
  layout->node_count = node_count;
  layout->edge_count = edge_count;
  return LEGIBLE_OK;
}

legible_status lg_size_routes(legible_layout *layout, size_t point_count) {
  layout->route_starts = lg_allocate(layout->edge_count + 1, sizeof *layout->route_starts);
  layout->route_points = lg_allocate(point_count, 2 * sizeof *layout->route_points);
  return layout->route_starts && layout->route_points ? LEGIBLE_OK : LEGIBLE_NO_MEMORY;
}

legible_status lg_size_shapes(legible_layout *layout) {
  layout->sizes = lg_allocate(layout->node_count, 2 * sizeof *layout->sizes);
  layout->boxes = lg_allocate(layout->node_count, sizeof *layout->boxes);
  return layout->sizes && layout->boxes ? LEGIBLE_OK : LEGIBLE_NO_MEMORY;
}

void legible_layout_destroy(legible_layout *layout) {
  if (!layout) return;
  lg_empty_layout(layout);
  lg_forget_reading(layout);
  for (int i = 0; i < SETTING_COUNT; i++) free(layout->settings[i]);
  free(layout->error_path.bytes);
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
                          [SET_Y_AXIS] = {"y-axis", "up|down"}};

static legible_status check_setting(legible_layout *layout, setting which, const char *value) {
  char formats[MESSAGE_SIZE / 2];
  const char *choices = known[which].choices;
  uint64_t count;
  double length;
  if (which == SET_FORMAT || which == SET_EDGE_FORMAT)
    choices = lg_format_names(formats, sizeof formats, which == SET_FORMAT ? WHOLE_LAYOUT : EDGES_ONLY);
  if (choices && !is_one_of(slice_of(value), choices))
    return FAILURE(&layout->log, LEGIBLE_BAD_ARGUMENT, "--%s is one of %s, not \"%s\"", known[which].name,
                   choices, value);
  if (which == SET_THREADS && !lg_parse_count(slice_of(value), &count))
    return FAILURE(&layout->log, LEGIBLE_BAD_ARGUMENT, "--threads is a whole number, not \"%s\"", value);
  if (which == SET_CURVE_TOLERANCE &&
      !(lg_parse_real(slice_of(value), &length) && length > 0 && isfinite(length)))
    return FAILURE(&layout->log, LEGIBLE_BAD_ARGUMENT, "--curve-tolerance is a positive number, not \"%s\"",
                   value);
  return LEGIBLE_OK;
}

static legible_status change_setting(legible_layout *layout, const char *name, const char *value) {
  for (setting i = 0; i < SETTING_COUNT; i++) {
    if (strcmp(name, known[i].name) != 0) continue;
    if (value) TRY(check_setting(layout, i, value));
    char *copy = value ? strdup(value) : NULL;
    if (value && !copy) return LEGIBLE_NO_MEMORY;
    free(layout->settings[i]);
    layout->settings[i] = copy;
    return LEGIBLE_OK;
  }
  return FAILURE(&layout->log, LEGIBLE_BAD_ARGUMENT, "there is no reading option \"%s\"", name);
}

legible_status legible_layout_set(legible_layout *layout, const char *name, const char *value) {
  if (!layout) return LEGIBLE_BAD_ARGUMENT;
  layout->log.error[0] = '\0';
  layout->error_path.size = 0;
  return lg_conclude(&layout->log, name ? change_setting(layout, name, value) : LEGIBLE_BAD_ARGUMENT);
}

const char *legible_layout_error(const legible_layout *layout) {
  return layout ? layout->log.error : "there is no layout";
}

const char *legible_layout_error_path(const legible_layout *layout) {
  return layout && layout->log.error[0] && layout->error_path.size ? layout->error_path.bytes : NULL;
}

size_t legible_layout_node_count(const legible_layout *layout) {
  return layout ? layout->node_count : 0;
}

size_t legible_layout_edge_count(const legible_layout *layout) {
  return layout ? layout->edge_count : 0;
}

const double *legible_layout_positions(const legible_layout *layout) {
  return layout ? layout->xy : NULL;
}

const uint32_t *legible_layout_ends(const legible_layout *layout) {
  return layout ? layout->ends : NULL;
}

const double *legible_layout_radii(const legible_layout *layout) {
  return layout ? layout->radii : NULL;
}

const size_t *legible_layout_route_starts(const legible_layout *layout) {
  return layout ? layout->route_starts : NULL;
}

const double *legible_layout_route_points(const legible_layout *layout) {
  return layout ? layout->route_points : NULL;
}

const double *legible_layout_sizes(const legible_layout *layout) {
  return layout ? layout->sizes : NULL;
}

const uint8_t *legible_layout_boxes(const legible_layout *layout) {
  return layout ? layout->boxes : NULL;
}

legible_y_axis legible_layout_y_axis(const legible_layout *layout) {
  return layout && layout->y_points_down ? LEGIBLE_Y_DOWN : LEGIBLE_Y_UP;
}

const char *legible_layout_id(const legible_layout *layout, size_t node) {
  if (!layout || node >= layout->node_count || layout->ids[node] == NONE) return NULL;
  return text_of(&layout->names, layout->ids[node]);
}

const char *legible_layout_note(const legible_layout *layout, size_t index) {
  return layout && index < layout->log.note_count ? layout->log.notes[index] : NULL;
}
