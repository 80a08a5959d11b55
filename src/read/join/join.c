#include "read/join/join.h"

#include <stdatomic.h>

#include "core/invariant.h"
#include "geometry/point.h"
#include "read/join/edge_readings.h"

typedef struct {
  reader *reader;
  layout_arrays *out;
  uint32_t *record_of; /* each name, or NONE */
  uint32_t *node_of;   /* each record, or NONE if it is left out */
} joining;

/* A table refuses a column that it lacks. Elsewhere the usual names serve, but not for only some nodes. */
static legible_status check_chosen_names(reader *r) {
  const bit_set options = only(SET_X_COLUMN) | only(SET_Y_COLUMN);
  const bool is_chosen = r->input->settings[SET_X_COLUMN] || r->input->settings[SET_Y_COLUMN];
  const bool has_columns = r->settings_taken & options;
  r->settings_taken |= options;
  if (!is_chosen || has_columns || !r->unchosen_node[0]) return LEGIBLE_OK;
  if (r->has_chosen_positions)
    return REFUSE(r, "node \"%s\" lacks the position that {x-column} and {y-column} name, which others have",
                  r->unchosen_node);
  DOUBT(r, "no node has the position that {x-column} and {y-column} name, so the usual one was read");
  return LEGIBLE_OK;
}

/* A picture has shapes, and no positions that could be their corners. */
static void obey_anchor(reader *r) {
  if (r->traits & LEGIBLE_IS_PICTURE) return;
  r->settings_taken |= only(SET_ANCHOR);
  if (r->has_corners || !is_set_to(r->input, SET_ANCHOR, "corner")) return;
  lg_move_to_centres(r);
  lg_describe(r, "positions are corners");
}

static legible_status drop_edges_of_hidden_nodes(const joining *j) {
  const node_record *records = j->reader->input->records;
  layout_arrays *out = j->out;
  for (uint32_t *e = out->ends; e < out->ends + 2 * out->edge_count; e += 2)
    if ((records[e[0]].flags | records[e[1]].flags) & HIDES_ITS_EDGES) e[0] = NONE;
  return lg_drop_edges(j->reader, out->ends, out->lengths, &out->edge_count);
}

/* Leaves out the groups and hidden nodes that no edge ends on. */
static legible_status number_nodes(const joining *j) {
  reader *r = j->reader;
  input *in = r->input;
  layout_arrays *out = j->out;
  for (size_t i = 0; j->record_of && i < in->containers.count; i++) {
    const uint32_t record = j->record_of[in->containers.items[i]];
    if (record != NONE && in->records[record].id == in->containers.items[i])
      in->records[record].flags |= IS_GROUP;
  }
  unsigned all_flags = 0;
  for (size_t i = 0; i < in->record_count; i++) {
    j->node_of[i] = in->records[i].flags ? NONE : 0;
    all_flags |= in->records[i].flags;
  }
  if (all_flags & HIDES_ITS_EDGES) TRY(drop_edges_of_hidden_nodes(j));
  for (size_t i = 0; all_flags && i < 2 * out->edge_count; i++) j->node_of[out->ends[i]] = 0;

  out->node_count = 0;
  for (size_t i = 0; i < in->record_count; i++) {
    const node_record *record = &in->records[i];
    const bool is_no_node = record->flags & IS_CLUSTER && !record->is_unframed; /* so none is left out */
    if (j->node_of[i] != NONE)
      j->node_of[i] = (uint32_t)out->node_count++;
    else if (!is_no_node && record->flags & IS_GROUP)
      r->groups++;
    else if (!is_no_node)
      r->hidden_nodes++;
  }
  if (out->node_count < in->record_count)
    lg_write_ends(in, (end_run){out->ends, 2 * out->edge_count}, j->node_of, out->ends);
  return LEGIBLE_OK;
}

/* This overwrites `record_of`. */
static bool are_labels_distinct(const joining *j) {
  const input *in = j->reader->input;
  memset(j->record_of, 0xFF, in->names.count * sizeof *j->record_of);
  for (uint32_t i = 0; i < in->record_count; i++) {
    const uint32_t label = in->records[i].label;
    if (in->records[i].flags & IS_CLUSTER && j->node_of[i] == NONE) continue;
    if (label == NONE || j->record_of[label] != NONE) return false;
    j->record_of[label] = i;
  }
  return true;
}

static double radius_of(const node_record *record) {
  if (isnan(record->width) && isnan(record->height)) return record->radius;
  return fmax(record->width, record->height) / 2;
}

typedef struct {
  const joining *joining;
  bool by_label;
  atomic_bool has_fault;
} node_copy;

static void copy_run(void *data, item_range run) {
  node_copy *c = data;
  const layout_arrays *out = c->joining->out;
  bool are_sound = true;
  for (size_t i = run.begin; i < run.end; i++) {
    const node_record *record = &c->joining->reader->input->records[i];
    const size_t node = c->joining->node_of[i];
    if (node == NONE) continue;
    out->xy[2 * node] = record->x;
    out->xy[2 * node + 1] = record->y;
    out->radii[node] = radius_of(record);
    out->ids[node] = c->by_label ? record->label : record->id;
    are_sound &= fabs(record->x) <= LARGEST_COORDINATE && fabs(record->y) <= LARGEST_COORDINATE;
  }
  if (!are_sound) c->has_fault = true;
}

static legible_status refuse_positions(reader *r, const layout_arrays *out) {
  size_t unplaced = 0;
  const char *example = "";
  for (size_t node = 0; node < out->node_count; node++) {
    const point at = point_in(out->xy, node);
    const char *id = text_of(&r->input->names, out->ids[node]);
    if (fabs(at.x) > LARGEST_COORDINATE || fabs(at.y) > LARGEST_COORDINATE)
      return REFUSE(r, "the centre of node \"%.80s\" is over the limit of 1e100", id);
    if (!isnan(at.x) && !isnan(at.y)) continue;
    if (unplaced == 0) example = id;
    unplaced++;
  }
  if (unplaced == out->node_count) return lg_refuse_unplaced(r);
  return REFUSE(r, "node \"%.80s\" has no position (%zu of %zu nodes have none)", example, unplaced,
                out->node_count);
}

static legible_status copy_nodes(const joining *j) {
  reader *r = j->reader;
  node_copy copy = {j, j->record_of && r->labels_name_nodes && are_labels_distinct(j), false};
  lg_for_items(r->input, r->input->record_count, copy_run, &copy);
  return copy.has_fault ? refuse_positions(r, j->out) : LEGIBLE_OK;
}

static legible_status copy_shapes(const joining *j) {
  const input *in = j->reader->input;
  layout_arrays *out = j->out;
  bool any_size = false;
  for (size_t node = 0; node < out->node_count; node++) any_size |= is_length(2 * out->radii[node]);
  if (!any_size) return LEGIBLE_OK;
  uint8_t *is_rough;
  TRY(lg_size_shapes(out));
  TAKE(&out->of_looks, is_rough, out->node_count);
  out->looks.is_rough = is_rough;
  for (size_t i = 0; i < in->record_count; i++) {
    const node_record *record = &in->records[i];
    const size_t node = j->node_of[i];
    if (node == NONE) continue;
    const bool has_sides = is_length(record->width) && is_length(record->height);
    const double diameter = is_length(2 * out->radii[node]) ? 2 * out->radii[node] : NAN;
    out->sizes[2 * node] = has_sides ? record->width : diameter;
    out->sizes[2 * node + 1] = has_sides ? record->height : diameter;
    out->boxes[node] = has_sides && !record->is_round;
    is_rough[node] = out->boxes[node] && record->is_rough;
  }
  return LEGIBLE_OK;
}

static void take_picture(reader *r, layout_arrays *out) {
  if (!r->copy.size) return;
  out->svg = r->copy.bytes;
  r->copy = (buffer){0};
  out->looks.svg = out->svg;
  out->looks.svg_x = r->copy_view.low.x;
  out->looks.svg_y = r->copy_view.low.y;
  out->looks.svg_width = size_of_box(r->copy_view).x;
  out->looks.svg_height = size_of_box(r->copy_view).y;
}

legible_status lg_join(reader *r, layout_arrays *out) {
  input *in = r->input;
  TRY(lg_match_ends(r, out));
  lg_free_arena(&in->scratch); /* before the arrays are filled, which is when memory peaks */
  TRY(lg_check_decimal_marks(r));
  TRY(check_chosen_names(r));
  obey_anchor(r);
  joining j = {r, out};
  if (in->containers.count || r->labels_name_nodes) TRY(lg_index_records(in, &j.record_of));
  TAKE(&in->scratch, j.node_of, in->record_count);
  TRY(number_nodes(&j));
  TRY(copy_nodes(&j));
  for (size_t i = 0; i < 2 * out->edge_count; i++) INVARIANT(out->ends[i] < out->node_count);
  if (!is_as_drawn(r)) return LEGIBLE_OK;
  take_picture(r, out);
  TRY(copy_shapes(&j));
  if (!in->edge_list.is_read) TRY(lg_flatten_routes(r, out));
  return lg_assemble_diagram(r, out, j.node_of);
}
