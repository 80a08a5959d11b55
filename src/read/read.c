/* The public reading functions. */
#include <stdio.h>
#include <unistd.h>

#include "base/companion.h"
#include "read/check/check.h"
#include "read/formats/edge_lengths.h"
#include "read/join/join.h"
#include "read/layout.h"

/* ---- Saying how ---- */

static void describe_file(const reader *r, char text[DESCRIPTION_SIZE]) {
  const int size =
      snprintf(text, DESCRIPTION_SIZE, "%.60s%s%s", r->format_title, r->writer[0] ? " from " : "", r->writer);
  snprintf(text + size, (size_t)(DESCRIPTION_SIZE - size), "%.*s", DESCRIPTION_SIZE - size - 1,
           r->description);
}

/* In one line, whatever the files' headings hold. */
static void describe_layout(legible_layout *layout, const reader *r, const char *nodes) {
  layout->arrays.traits = r->traits | (is_as_drawn(r) ? LEGIBLE_READ_AS_DRAWN : 0);
  const edge_list *list = &layout->input.edge_list;
  const char *reading = r->edge_description ? r->edge_description : "";
  if (list->is_read)
    snprintf(layout->read_as, sizeof layout->read_as, "edges: %.130s%s%s; nodes: %s", list->description,
             *reading ? ", " : "", reading, nodes);
  else
    snprintf(layout->read_as, sizeof layout->read_as, "%s", nodes);
  for (char *at = layout->read_as; *at; at++)
    if ((unsigned char)*at < ' ') *at = ' ';
}

/* ---- One file ---- */

static legible_status keep_edge_list(reader *r) {
  edge_list *list = &r->input->edge_list;
  TRY(lg_check_decimal_marks(r));
  if (r->void_cells)
    NOTE(r, "%zu cell%s of the matrix with inf, NaN or NA read as no edge", COUNTED(r->void_cells));
  lg_check_unread_keys(r);
  TRY(append(&list->path, r->path, strlen(r->path)));
  describe_file(r, list->description);
  list->name_count = r->input->names.count;
  list->settings_taken = r->settings_taken;
  list->is_read = true;
  return LEGIBLE_OK;
}

/* Matrix Market keeps the positions of NAME.mtx in NAME_coord.mtx. */
static legible_status read_companion(legible_layout *layout, reader *r) {
  char path[PATH_MAX];
  int which = 0;
  while (which < COMPANION_NAMES && !(companion_name(path, r->path, which) && access(path, F_OK) == 0))
    which++;
  if (which == COMPANION_NAMES)
    return REFUSE(r,
                  "the matrix has no positions, and there is no _coord.mtx file beside it. Give them with "
                  "--edges FILE --nodes TABLE, or try: legible --edges FILE --random-layout 1");
  TRY(lg_read_file(layout, path, NULL, NODES_ONLY));
  const uint64_t rows = r->input->edge_list.node_count;
  if (layout->arrays.node_count == rows) return LEGIBLE_OK;
  return REFUSE(r, "the matrix has %llu rows, but this file has %zu positions", (unsigned long long)rows,
                layout->arrays.node_count);
}

static legible_status read_through(legible_layout *layout, reader *r, const slice *memory) {
  char description[DESCRIPTION_SIZE];
  TRY(lg_open_window(&r->file, r->path, memory, r->input->window_size, &r->input->log));
  TRY(lg_parse(r));
  if (r->is_whole_layout) TRY(lg_read_nodes_of_layout(r));
  if (r->file.decoder.guessed && !r->declares_charset)
    DOUBT(r, "the text is not UTF-8 and was read as Windows-1252; if ids look wrong, give {encoding}");
  r->file.at = NULL;
  TRY(lg_check_lengths_read(r));
  if (r->wanted == EDGES_ONLY) return keep_edge_list(r);
  if (r->needs_companion) return read_companion(layout, r);
  TRY(lg_join(r, &layout->arrays));
  describe_file(r, description);
  describe_layout(layout, r, description);
  return lg_check_drawing(r, &layout->arrays);
}

legible_status lg_read_file(legible_layout *layout, const char *path, const slice *memory, purpose wanted) {
  input *in = &layout->input;
  if (!path) return FAILURE(&in->log, LEGIBLE_BAD_ARGUMENT, "the path is NULL");
  TRY(lg_blame(in, path));
  reader r = {in, path, .wanted = wanted, .ends_take_option = wanted == NODES_ONLY && in->edge_list.is_read};
  if (in->settings[SET_DECIMAL]) r.given_mark = is_set_to(in, SET_DECIMAL, "point") ? POINT : COMMA;
  const legible_status status = read_through(layout, &r, memory);
  lg_free_findings(&r);
  lg_close_window(&r.file);
  return status;
}

static legible_status randomize(legible_layout *layout, uint64_t seed) {
  input *in = &layout->input;
  reader r = {in, in->edge_list.path.bytes, {.log = &in->log}};
  TRY(lg_blame(in, r.path));
  TRY(lg_join_at_random(&r, seed, &layout->arrays));
  describe_layout(layout, &r, "at random");
  return lg_check_drawing(&r, &layout->arrays);
}

/* ---- Each public call starts with an empty layout, and leaves it so if it fails ---- */

static legible_status begin(legible_layout *layout, bool needs_edge_list) {
  input *in = &layout->input;
  lg_clear_messages(&in->log);
  lg_empty_layout(&layout->arrays);
  in->doubt[0] = layout->read_as[0] = '\0';
  in->error_path.size = 0;
  in->y_points_down = false;
  in->is_other_picture = false;
  if (!needs_edge_list) lg_clear_input(in);
  if (needs_edge_list && !in->edge_list.is_read)
    return FAILURE(&in->log, LEGIBLE_BAD_ARGUMENT, "read an edge list first");
  return lg_keep_first_names(&in->names, in->edge_list.name_count); /* not those of the last table of nodes */
}

static legible_status end(legible_layout *layout, legible_status status, purpose wanted) {
  input *in = &layout->input;
  if (status == LEGIBLE_OK && in->settings[SET_STRICT] && in->doubt[0])
    status = FAILURE(&in->log, LEGIBLE_BAD_INPUT, "a strict reading fails, because %.480s", in->doubt);
  if (status != LEGIBLE_OK) {
    lg_empty_layout(&layout->arrays);
    layout->read_as[0] = '\0';
    if (wanted == EDGES_ONLY) lg_clear_input(in);
  }
  if (in->settings[SET_Y_AXIS]) in->y_points_down = is_set_to(in, SET_Y_AXIS, "down");
  lg_trim_input(in);
  layout->status = lg_conclude(&in->log, status);
  return layout->status;
}

static legible_status read_path(legible_layout *layout, const char *path, purpose wanted) {
  if (!layout) return LEGIBLE_BAD_ARGUMENT;
  const legible_status status = begin(layout, wanted == NODES_ONLY);
  return end(layout, status == LEGIBLE_OK ? lg_read_file(layout, path, NULL, wanted) : status, wanted);
}

legible_status legible_layout_read(legible_layout *layout, const char *path) {
  return read_path(layout, path, WHOLE_LAYOUT);
}

legible_status legible_layout_read_edges(legible_layout *layout, const char *path) {
  return read_path(layout, path, EDGES_ONLY);
}

legible_status legible_layout_read_nodes(legible_layout *layout, const char *path) {
  return read_path(layout, path, NODES_ONLY);
}

legible_status legible_layout_randomize(legible_layout *layout, uint64_t seed) {
  if (!layout) return LEGIBLE_BAD_ARGUMENT;
  const legible_status status = begin(layout, true);
  return end(layout, status == LEGIBLE_OK ? randomize(layout, seed) : status, NODES_ONLY);
}
