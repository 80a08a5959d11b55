/* Takes the nodes of a whole layout file for the edges of another file. The layout is read as it would be
 * alone, while the edge list is set aside, and its finished nodes then become records again. */
#include "read/join/join.h"
#include "read/layout.h"

/* These speak of the edge list, and of how its ends name the nodes. */
static const reader_setting of_the_edges[] = {SET_FORMAT, SET_ENDS, SET_LENGTH_COLUMN, SET_WITH_LENGTHS};

static void set_edges_aside(input *in, input *aside) {
  *aside = *in;
  *in = (input){.window_size = in->window_size, .no_short_ways = in->no_short_ways, .log = in->log};
  memcpy((void *)in->settings, (const void *)aside->settings, sizeof in->settings);
  for (size_t i = 0; i < LENGTH(of_the_edges); i++) in->settings[of_the_edges[i]] = NULL;
}

/* `aside` receives what was read meanwhile. */
static void bring_edges_back(input *in, input *aside) {
  const input whole = *in;
  *in = *aside;
  in->log = whole.log;
  in->is_other_picture = whole.is_other_picture;
  in->y_points_down = whole.y_points_down;
  if (!in->doubt[0]) memcpy(in->doubt, whole.doubt, sizeof in->doubt);
  *aside = whole;
}

static legible_status read_whole(reader *r, layout_arrays *out) {
  TRY(lg_parse(r));
  r->file.at = NULL;
  return lg_join(r, out);
}

static legible_status add_nodes(reader *r, const layout_arrays *from, const names *ids) {
  for (size_t node = 0; node < from->node_count; node++) {
    const point at = point_in(from->xy, node);
    const point size = from->sizes ? point_in(from->sizes, node) : (point){NAN, NAN};
    node_record record = {at.x,
                          at.y,
                          from->radii[node],
                          size.x,
                          size.y,
                          .label = NONE,
                          .is_round = from->boxes && !from->boxes[node],
                          .is_rough = from->looks.is_rough && from->looks.is_rough[node]};
    TRY(lg_intern_id(r, name_of(ids, from->ids[node]), &record.id));
    TRY(lg_add_record(r, record));
  }
  return LEGIBLE_OK;
}

/* All that the notes say about the nodes, and nothing about the file's own edges. */
static void take_findings(reader *r, const reader *whole) {
  r->file = whole->file;
  r->format_title = whole->format_title;
  memcpy(r->writer, whole->writer, sizeof r->writer);
  memcpy(r->unread_keys, whole->unread_keys, sizeof r->unread_keys);
  r->unread_keys[OF_ROUTE][0] = '\0';
  r->has_corners = whole->has_corners;
  r->settings_taken = whole->settings_taken & ~only(SET_FORMAT);
  r->declares_charset = whole->declares_charset;
  r->groups = whole->groups;
  r->hidden_nodes = whole->hidden_nodes;
  r->raised_nodes = whole->raised_nodes;
  r->rival_positions = whole->rival_positions;
  r->ends = ENDS_ARE_IDS;
}

legible_status lg_read_nodes_of_layout(reader *r) {
  input *in = r->input;
  input aside;
  layout_arrays arrays = {0};
  in->log.error[0] = '\0';
  in->record_count = 0;
  set_edges_aside(in, &aside);
  reader whole = {in, r->path, r->file, WHOLE_LAYOUT, .given_mark = r->given_mark};
  legible_status status = read_whole(&whole, &arrays);
  bring_edges_back(in, &aside);
  take_findings(r, &whole);
  if (status == LEGIBLE_OK) status = add_nodes(r, &arrays, &aside.names);
  lg_free_findings(&whole);
  lg_empty_layout(&arrays);
  lg_clear_input(&aside);
  return status;
}
