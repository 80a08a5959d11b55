/* Turns what was read into a layout: matches ends to nodes, drops what is not drawn, and checks the rest. */
#include <math.h>
#include <stdlib.h>

#include "geometry/point.h"
#include "read/join/halves.h"

typedef struct {
  reader *reader;
  legible_layout *layout;
  end_matcher ends;
  uint32_t *node_of;           /* each record, or NONE if it is left out */
  size_t groups, hidden_nodes; /* that are left out */
} finishing;

static legible_status check_decimal_marks(const reader *r) {
  const char(*seen)[EXAMPLE_SIZE] = r->mark_examples;
  const char *with_point = seen[POINT][0] ? seen[POINT] : seen[DOUBTFUL_POINT];
  const char *comma = seen[COMMA][0] ? seen[COMMA] : seen[DOUBTFUL_COMMA];
  if (with_point[0] && comma[0])
    return REFUSE(r,
                  "the numbers \"%s\" and \"%s\" leave the decimal mark open: give --decimal point or comma",
                  with_point, comma);
  if (comma[0] && !seen[COMMA][0] && !r->comma_is_usual)
    return REFUSE(r, "the comma in \"%s\" may mark decimals or thousands: give --decimal comma or point",
                  comma);
  return LEGIBLE_OK;
}

/* A table refuses a column that it lacks. Elsewhere the usual names serve, but not for only some nodes. */
static legible_status check_chosen_names(const reader *r) {
  char *const *settings = r->layout->settings;
  if ((!settings[SET_X_COLUMN] && !settings[SET_Y_COLUMN]) || r->layout->edge_list.is_read ||
      !r->unchosen_node[0])
    return LEGIBLE_OK;
  if (r->has_chosen_positions)
    return REFUSE(r, "node \"%s\" lacks the position that --x-column and --y-column name, which others have",
                  r->unchosen_node);
  NOTE(r, "no node has the position that --x-column and --y-column name, so the usual one was read");
  return LEGIBLE_OK;
}

static void drop_edges_of_hidden_nodes(const finishing *f) {
  legible_layout *layout = f->layout;
  size_t kept = 0;
  for (size_t edge = 0; edge < layout->edge_count; edge++) {
    const uint32_t *e = layout->ends + 2 * edge;
    if ((layout->records[e[0]].flags | layout->records[e[1]].flags) & IS_HIDDEN) continue;
    move_route(&f->reader->sketch, edge, kept);
    memmove(layout->ends + 2 * kept++, e, 2 * sizeof *e);
  }
  f->reader->hidden_edges += layout->edge_count - kept;
  layout->edge_count = kept;
}

static size_t number_nodes(finishing *f) {
  legible_layout *layout = f->layout;
  const size_t end_count = 2 * layout->edge_count;
  for (size_t i = 0; i < layout->containers.count; i++) {
    const uint32_t record = f->ends.by_id[layout->containers.items[i]];
    if (record != NONE) layout->records[record].flags |= IS_GROUP;
  }
  bool any_flags = false;
  for (size_t i = 0; i < layout->record_count; i++) {
    f->node_of[i] = layout->records[i].flags ? NONE : 0;
    any_flags |= layout->records[i].flags != 0;
  }
  for (size_t i = 0; any_flags && i < end_count; i++) f->node_of[layout->ends[i]] = 0;

  uint32_t count = 0;
  for (size_t i = 0; i < layout->record_count; i++) {
    if (f->node_of[i] != NONE)
      f->node_of[i] = count++;
    else
      ++*(layout->records[i].flags & IS_GROUP ? &f->groups : &f->hidden_nodes);
  }
  for (size_t i = 0; count < layout->record_count && i < end_count; i++)
    layout->ends[i] = f->node_of[layout->ends[i]];
  return count;
}

static double radius_of(const node_record *record) {
  if (isnan(record->width) && isnan(record->height)) return record->radius;
  return fmax(record->width, record->height) / 2;
}

static legible_status copy_nodes(const finishing *f) {
  legible_layout *layout = f->layout;
  const bool by_label = f->reader->labels_name_nodes && f->ends.labels_distinct;
  size_t unplaced = 0;
  uint32_t example = NONE;
  for (size_t i = 0; i < layout->record_count; i++) {
    const node_record *record = &layout->records[i];
    const size_t node = f->node_of[i];
    if (node == NONE) continue;
    layout->xy[2 * node] = record->x;
    layout->xy[2 * node + 1] = record->y;
    layout->radii[node] = radius_of(record);
    layout->ids[node] = by_label ? record->label : record->id;
    if (isnan(record->x) && !unplaced++) example = layout->ids[node];
    if (fabs(record->x) > LARGEST_COORDINATE || fabs(record->y) > LARGEST_COORDINATE)
      return REFUSE(f->reader, "the centre of node \"%.80s\" is over the limit of 1e100",
                    text_of(&layout->names, layout->ids[node]));
  }
  if (unplaced && unplaced == layout->node_count) return lg_refuse_unplaced(f->reader);
  if (unplaced)
    return REFUSE(f->reader, "node \"%.80s\" has no position (%zu of %zu nodes have none)",
                  text_of(&layout->names, example), unplaced, layout->node_count);
  return LEGIBLE_OK;
}

static bool is_length(double length) {
  return length >= 0 && length <= LARGEST_COORDINATE;
}

static legible_status copy_shapes(const finishing *f) {
  legible_layout *layout = f->layout;
  bool any_size = false;
  for (size_t node = 0; node < layout->node_count; node++) any_size |= is_length(2 * layout->radii[node]);
  if (!any_size) return LEGIBLE_OK;
  TRY(lg_size_shapes(layout));
  for (size_t i = 0; i < layout->record_count; i++) {
    const node_record *record = &layout->records[i];
    const size_t node = f->node_of[i];
    if (node == NONE) continue;
    const bool has_sides = is_length(record->width) && is_length(record->height);
    const double diameter = is_length(2 * layout->radii[node]) ? 2 * layout->radii[node] : NAN;
    layout->sizes[2 * node] = has_sides ? record->width : diameter;
    layout->sizes[2 * node + 1] = has_sides ? record->height : diameter;
    layout->boxes[node] = has_sides && !record->is_round;
  }
  return LEGIBLE_OK;
}

static bool is_one_point(const legible_layout *layout) {
  for (size_t i = 2; i < 2 * layout->node_count; i++)
    if (layout->xy[i] != layout->xy[i % 2]) return false;
  return layout->node_count > 1;
}

static const char *is_or_are(size_t count) {
  return count == 1 ? "is" : "are";
}

static void note_what_is_ignored(const finishing *f) {
  const reader *r = f->reader;
  if (f->groups) NOTE(r, "%zu group node%s %s left out", COUNTED(f->groups), is_or_are(f->groups));
  if (f->hidden_nodes)
    NOTE(r, "%zu invisible node%s %s left out", COUNTED(f->hidden_nodes), is_or_are(f->hidden_nodes));
  if (r->hidden_edges)
    NOTE(r, "%zu invisible edge%s %s left out", COUNTED(r->hidden_edges), is_or_are(r->hidden_edges));
  if (r->bent_edges && !is_as_drawn(r))
    NOTE(r, "%zu edge%s with bends or splines %s scored as straight lines; --as-drawn follows them",
         COUNTED(r->bent_edges), is_or_are(r->bent_edges));
  if (r->raised_nodes) NOTE(r, "z is ignored on %zu node%s", COUNTED(r->raised_nodes));
  if (r->rival_positions && !f->layout->settings[SET_X_COLUMN])
    NOTE(
        r,
        "nodes have a second position under other names, which is ignored; --x-column and --y-column choose");
  if (is_one_point(f->layout)) NOTE(r, "all nodes are at one point: was the graph laid out?");
}

static legible_status finish(finishing *f, uint32_t *tables) {
  legible_layout *layout = f->layout;
  TRY(check_decimal_marks(f->reader));
  TRY(check_chosen_names(f->reader));
  TRY(lg_prepare_halves(f->reader));
  TRY(lg_index_nodes(&f->ends, f->reader, tables));
  if (layout->edge_list.is_read) TRY(lg_settle_by_nodes(&f->ends));
  TRY(lg_size_layout(layout, layout->record_count, f->ends.link_count / 2));
  TRY(lg_match_ends(&f->ends));
  if (f->reader->hiding_takes_edges) drop_edges_of_hidden_nodes(f);
  layout->node_count = number_nodes(f);
  TRY(copy_nodes(f));
  if (is_as_drawn(f->reader)) TRY(copy_shapes(f));
  if (is_as_drawn(f->reader) && !layout->edge_list.is_read) TRY(lg_flatten_routes(f->reader));
  note_what_is_ignored(f);
  return LEGIBLE_OK;
}

legible_status lg_finish_layout(reader *r) {
  const size_t name_count = r->layout->names.count;
  uint32_t *tables = lg_allocate(3 * name_count + r->layout->record_count, sizeof *tables);
  if (!tables) return LEGIBLE_NO_MEMORY;
  finishing f = {r, r->layout, .node_of = tables + 3 * name_count};
  const legible_status status = finish(&f, tables);
  free(tables);
  return status;
}
