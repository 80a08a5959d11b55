/* The public reading functions. */
#include <math.h>
#include <stdlib.h>

#include "base/random.h"
#include "read/formats/batch.h"
#include "read/formats/formats.h"
#include "read/join/halves.h"

static legible_status blame(legible_layout *layout, const char *path) {
  slice text = slice_of(path);
  return keep_in(&layout->error_path, &text);
}

static legible_status read_through(reader *r, const slice *memory, purpose wanted) {
  TRY(lg_open_window(&r->file, r->path, memory, r->layout->window_size, &r->layout->log));
  TRY(lg_parse(r, wanted));
  if (r->file.decoder.guessed && !r->declares_charset)
    NOTE(r, "the text is not UTF-8 and was read as Windows-1252; if ids look wrong, give --encoding");
  r->file.at = NULL;
  if (wanted == EDGES_ONLY) return lg_keep_edge_list(r);
  return r->layout->xy ? LEGIBLE_OK : lg_finish_layout(r); /* a companion file may have finished it */
}

legible_status lg_read_file(legible_layout *layout, const char *path, const slice *memory, purpose wanted) {
  if (!path) return FAILURE(&layout->log, LEGIBLE_BAD_ARGUMENT, "the path is NULL");
  TRY(blame(layout, path));
  reader r = {layout, path, .ends_take_option = wanted == NODES_ONLY && layout->edge_list.is_read};
  r.given_mark = is_set_to(layout, SET_DECIMAL, "point")   ? POINT
                 : is_set_to(layout, SET_DECIMAL, "comma") ? COMMA
                                                           : NO_MARK;
  const legible_status status = read_through(&r, memory, wanted);
  lg_free_batches(r.batches);
  lg_close_window(&r.file);
  lg_free_sketch(&r.sketch);
  return status;
}

static legible_status randomize(legible_layout *layout, uint64_t seed) {
  TRY(blame(layout, layout->edge_list.path.bytes));
  TRY(lg_settle_without_nodes(layout));
  TRY(lg_size_layout(layout, layout->edge_list.name_count, layout->links.count / 2));
  for (size_t i = 0; i < 2 * layout->node_count; i++) layout->xy[i] = next_fraction(&seed) * 100;
  for (uint32_t node = 0; node < layout->node_count; node++) {
    layout->radii[node] = NAN;
    layout->ids[node] = node;
  }
  if (layout->links.count)
    memcpy(layout->ends, layout->links.items, layout->links.count * sizeof *layout->ends);
  return LEGIBLE_OK;
}

/* ---- Each public call starts with an empty layout, and leaves it so if it fails ---- */

static legible_status begin(legible_layout *layout, bool needs_edge_list) {
  lg_clear_messages(&layout->log);
  lg_empty_layout(layout);
  layout->error_path.size = 0;
  layout->y_points_down = false;
  if (!needs_edge_list) lg_forget_reading(layout);
  if (!needs_edge_list || layout->edge_list.is_read) return LEGIBLE_OK;
  return FAILURE(&layout->log, LEGIBLE_BAD_ARGUMENT, "read an edge list first");
}

static legible_status end(legible_layout *layout, legible_status status) {
  if (status != LEGIBLE_OK) lg_empty_layout(layout);
  if (layout->settings[SET_Y_AXIS]) layout->y_points_down = is_set_to(layout, SET_Y_AXIS, "down");
  lg_trim_reading(layout);
  return layout->status = lg_conclude(&layout->log, status);
}

static legible_status read_path(legible_layout *layout, const char *path, purpose wanted) {
  if (!layout) return LEGIBLE_BAD_ARGUMENT;
  const legible_status status = begin(layout, wanted == NODES_ONLY);
  return end(layout, status == LEGIBLE_OK ? lg_read_file(layout, path, NULL, wanted) : status);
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
  return end(layout, status == LEGIBLE_OK ? randomize(layout, seed) : status);
}
