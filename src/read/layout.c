/* The public functions that create a layout, set its options and return its contents. */
#include "read/layout.h"

#include <math.h>
#include <stdlib.h>

#include "core/options.h"
#include "read/formats/formats.h"
#include "read/formats/table/table.h"

legible_layout *legible_layout_create(void) {
  legible_layout *made = calloc(1, sizeof *made);
  if (made) made->input.log.spelling = LEGIBLE_SPELL_FLAGS;
  return made;
}

void legible_layout_destroy(legible_layout *layout) {
  if (!layout) return;
  lg_empty_layout(&layout->arrays);
  lg_clear_input(&layout->input);
  for (int i = 0; i < SETTING_COUNT; i++) free(layout->input.settings[i]);
  free(layout->input.error_path.bytes);
  free(layout);
}

/* The values that an option takes, with | between them. NULL if it takes others too. */
static const char *list_choices(const option_row *row, char *list, size_t size) {
  if (row->setting == SET_FORMAT) return lg_format_names(list, size, WHOLE_LAYOUT);
  if (row->setting == SET_EDGE_FORMAT) return lg_format_names(list, size, EDGES_ONLY);
  if (row->about.kind == LEGIBLE_TAKES_NOTHING) return "yes";
  if (!row->about.choices) return NULL;
  size_t used = 0;
  for (const char *const *choice = row->about.choices; *choice && used < size; choice++)
    used += (size_t)snprintf(list + used, size - used, "%s%s", used ? "|" : "", *choice);
  return list;
}

/* A reader takes any count: it starts no more threads than it can use. */
static legible_status check_setting(const option_row *row, const char *value, messages *log) {
  const legible_option_info *about = &row->about;
  char list[MESSAGE_SIZE / 2] = "";
  const char *choices = list_choices(row, list, sizeof list);
  char name[MESSAGE_SIZE];
  lg_spell_option(log, about->name, name);
  uint64_t count;
  double number;
  if (choices && !is_one_of(slice_of(value), choices))
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "%s is one of %s, not \"%s\"", name, choices, value);
  if (about->kind == LEGIBLE_TAKES_WHOLE_NUMBER && !lg_parse_count(slice_of(value), &count))
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "%s is a whole number, not \"%s\"", name, value);
  if (about->kind != LEGIBLE_TAKES_NUMBER) return LEGIBLE_OK;
  if (!lg_parse_real(slice_of(value), &number))
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "%s is a number, not \"%s\"", name, value);
  return lg_check_range(about, number, log);
}

static legible_status change_setting(legible_layout *layout, const char *name, const char *value) {
  input *in = &layout->input;
  const option_row *row = lg_option_named(name, strlen(name));
  if (!row || !row->about.is_for_reading)
    return FAILURE(&in->log, LEGIBLE_BAD_ARGUMENT, "there is no reading option \"%s\"", name);
  if (value) TRY(check_setting(row, value, &in->log));
  char *copy = value ? strdup(value) : NULL;
  if (value && !copy) return LEGIBLE_NO_MEMORY;
  free(in->settings[row->setting]);
  in->settings[row->setting] = copy;
  in->log.spelling = is_set_to(in, SET_SPELLING, "keywords") ? LEGIBLE_SPELL_KEYWORDS : LEGIBLE_SPELL_FLAGS;
  return LEGIBLE_OK;
}

legible_status legible_layout_set(legible_layout *layout, const char *name, const char *value) {
  if (!layout) return LEGIBLE_BAD_ARGUMENT;
  layout->input.log.error[0] = '\0';
  layout->input.error_path.size = 0;
  return lg_conclude(&layout->input.log, name ? change_setting(layout, name, value) : LEGIBLE_BAD_ARGUMENT);
}

legible_status legible_layout_column(legible_layout *layout, const char *option, const char *const *headings,
                                     size_t count, size_t *column) {
  const option_row *row = option ? lg_option_named(option, strlen(option)) : NULL;
  if (!layout || !row || row->setting == NOT_A_SETTING || (count && !headings) || !column)
    return LEGIBLE_BAD_ARGUMENT;
  const table_row header = {lg_allocate(count + 1, sizeof *header.fields), count};
  if (!header.fields) return LEGIBLE_NO_MEMORY;
  for (size_t i = 0; i < count; i++) header.fields[i] = slice_of(headings[i] ? headings[i] : "");
  const reader r = {&layout->input};
  const bool is_of_edges = row->setting == SET_SOURCE_COLUMN || row->setting == SET_TARGET_COLUMN ||
                           row->setting == SET_LENGTH_COLUMN;
  const size_t found = is_of_edges ? lg_column_of_edges(&r, &header, row->setting)
                                   : lg_column_of_nodes(&r, &header, row->setting);
  *column = MIN(found, count);
  free(header.fields);
  return LEGIBLE_OK;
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

const double *legible_layout_lengths(const legible_layout *layout) {
  return layout ? layout->arrays.lengths : NULL;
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

const legible_looks *legible_layout_looks(const legible_layout *layout) {
  return layout ? &layout->arrays.looks : NULL;
}

unsigned legible_layout_traits(const legible_layout *layout) {
  if (!layout) return 0;
  return layout->input.is_other_picture ? LEGIBLE_IS_OTHER_PICTURE : layout->arrays.traits;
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
