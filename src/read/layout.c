/* The life of a layout, and its accessors. */
#include "read/layout.h"

#include <stdlib.h>

#include "read/formats.h"

legible_layout *legible_layout_create(void) {
  return calloc(1, sizeof(legible_layout));
}

void lg_empty_layout(legible_layout *layout) {
  free(layout->xy);
  free(layout->radii);
  free(layout->ends);
  free(layout->ids);
  layout->xy = layout->radii = NULL;
  layout->ends = layout->ids = NULL;
  layout->node_count = layout->edge_count = 0;
}

void lg_trim_reading(legible_layout *layout) {
  free(layout->records);
  free(layout->containers);
  layout->records = NULL;
  layout->containers = NULL;
  layout->record_count = layout->record_capacity = layout->container_count = layout->container_capacity = 0;
  if (layout->has_edge_list) return;
  free(layout->links);
  layout->links = NULL;
  layout->link_count = layout->link_capacity = 0;
  lg_close_names(&layout->names);
}

void lg_forget_reading(legible_layout *layout) {
  layout->has_edge_list = false;
  layout->edge_list_names = 0;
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

void legible_layout_destroy(legible_layout *layout) {
  if (!layout) return;
  lg_empty_layout(layout);
  lg_forget_reading(layout);
  for (int i = 0; i < SETTING_COUNT; i++) free(layout->settings[i]);
  free(layout);
}

static legible_status change_setting(legible_layout *layout, const char *name, const char *value) {
  static const struct {
    const char *name, *choices;
  } known[SETTING_COUNT] = {
      [SET_FORMAT] = {"input-format", FORMAT_NAMES}, [SET_ENDS] = {"ends", "id|index"},
      [SET_ENCODING] = {"encoding", NULL},           [SET_DECIMAL] = {"decimal", "point|comma"},
      [SET_ID_COLUMN] = {"id-column", NULL},         [SET_X_COLUMN] = {"x-column", NULL},
      [SET_Y_COLUMN] = {"y-column", NULL},           [SET_SIZE_COLUMN] = {"size-column", NULL},
      [SET_SOURCE_COLUMN] = {"source-column", NULL}, [SET_TARGET_COLUMN] = {"target-column", NULL}};
  for (int i = 0; i < SETTING_COUNT; i++) {
    if (strcmp(name, known[i].name) != 0) continue;
    if (value && known[i].choices && !is_one_of(slice_of(value), known[i].choices))
      return FAILURE(&layout->log, LEGIBLE_BAD_ARGUMENT, "--%s is one of %s, not \"%s\"", name,
                     known[i].choices, value);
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
  return lg_conclude(&layout->log, name ? change_setting(layout, name, value) : LEGIBLE_BAD_ARGUMENT);
}

const char *legible_layout_error(const legible_layout *layout) {
  return layout ? layout->log.error : "there is no layout";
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

const char *legible_layout_id(const legible_layout *layout, size_t node) {
  if (!layout || node >= layout->node_count || layout->ids[node] == NONE) return NULL;
  return text_of(&layout->names, layout->ids[node]);
}

const char *legible_layout_note(const legible_layout *layout, size_t index) {
  return layout && index < layout->log.note_count ? layout->log.notes[index] : NULL;
}
