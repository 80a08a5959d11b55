#include "read/check/check.h"

#include "geometry/point.h"

#define NO_EDGES "there are %s and no edges, so most scores are perfect"

static const char *is_or_are(size_t count) {
  return count == 1 ? "is" : "are";
}

static void note_what_is_left_out(const reader *r) {
  if (r->groups)
    NOTE(r, "%zu group node%s %s left out%s", COUNTED(r->groups), is_or_are(r->groups),
         is_as_drawn(r) ? ", for want of a visible box" : "");
  if (r->hidden_nodes)
    NOTE(r, "%zu invisible node%s %s left out", COUNTED(r->hidden_nodes), is_or_are(r->hidden_nodes));
  if (r->hidden_edges)
    NOTE(r, "%zu invisible edge%s %s left out", COUNTED(r->hidden_edges), is_or_are(r->hidden_edges));
  if (r->bent_edges && !is_as_drawn(r))
    NOTE(r, "%zu edge%s with bends or splines %s scored as straight lines; {as-drawn} follows them",
         COUNTED(r->bent_edges), is_or_are(r->bent_edges));
  if (r->labels.unplaced)
    NOTE(r, "%zu label%s %s left out, for want of a place or a size in the file", COUNTED(r->labels.unplaced),
         is_or_are(r->labels.unplaced));
  if (r->labels.at_ends)
    NOTE(r, "%zu label%s at the ends of edges %s left out", COUNTED(r->labels.at_ends),
         is_or_are(r->labels.at_ends));
  if (r->raised_nodes) NOTE(r, "z is ignored on %zu node%s", COUNTED(r->raised_nodes));
}

/* The options that are not listed here apply to every file, or only settle what a file leaves open. */
static void note_ignored_options(const reader *r) {
  static const struct {
    reader_setting setting;
    const char *reason;
  } rows[] = {{SET_FORMAT, "{input-format} is ignored: it is for one file that has nodes and edges"},
              {SET_EDGE_FORMAT, "{edge-format} is ignored: it is for a file of edges alone"},
              {SET_ENDS, "{ends} is ignored: there is no choice of how the edges name the nodes"},
              {SET_HEADER, "{header} is ignored: no file is a table"},
              {SET_ANCHOR, "{anchor} is ignored: the positions come from a picture or are random"},
              {SET_ID_COLUMN, "{id-column} is ignored: the nodes are not from a table"},
              {SET_X_COLUMN, "{x-column} is ignored: the positions are random"},
              {SET_Y_COLUMN, "{y-column} is ignored: the positions are random"},
              {SET_SIZE_COLUMN, "{size-column} is ignored: the nodes are not from a table"},
              {SET_SOURCE_COLUMN, "{source-column} is ignored: the edges are not from a table of ends"},
              {SET_TARGET_COLUMN, "{target-column} is ignored: the edges are not from a table of ends"},
              {SET_CURVE_TOLERANCE, "{curve-tolerance} is ignored: it needs {as-drawn}"}};
  bit_set taken = r->settings_taken | r->input->edge_list.settings_taken;
  if (r->ends_take_option) taken |= only(SET_ENDS);
  if (is_as_drawn(r)) taken |= only(SET_CURVE_TOLERANCE);
  for (size_t i = 0; i < LENGTH(rows); i++)
    if (r->input->settings[rows[i].setting] && !has(taken, rows[i].setting))
      NOTE(r, "%s", SPELT(&r->input->log, rows[i].reason));
}

void lg_check_unread_keys(const reader *r) {
  static const char *const fears[ASPECTS] = {
      [OF_VISIBILITY] = "may hide nodes or edges, which were scored all the same",
      [OF_PLACE] = "may move nodes, which were scored where their x and y say",
      [OF_ANCHOR] = "may mean that positions are corners: give {anchor corner} or {anchor centre}",
      [OF_SIZE] = "may give nodes a size, but they were scored with the usual radius",
      [OF_ROUTE] = "may give edges a route, but they were scored straight"};
  for (aspect which = 0; which < ASPECTS; which++)
    if (r->unread_keys[which][0])
      DOUBT(r, "\"%s\" is not understood here. It %s", r->unread_keys[which],
            SPELT(&r->input->log, fears[which]));
  if (r->rival_positions && !r->input->settings[SET_X_COLUMN])
    DOUBT(
        r,
        "nodes have a second position under other names, which is ignored; {x-column} and {y-column} choose");
}

static bool are_all_sized(const layout_arrays *d) {
  for (size_t node = 0; node < d->node_count; node++)
    if (isnan(d->radii[node])) return false;
  return true;
}

static void check_graph(const reader *r, const layout_arrays *d) {
  size_t node = 1;
  while (node < d->node_count && same_point(point_in(d->xy, node), point_in(d->xy, 0))) node++;
  if (d->node_count > 1 && node == d->node_count)
    DOUBT(r, "all nodes are at one point: was the graph laid out?");
  size_t edge = 0;
  while (edge < d->edge_count && d->ends[2 * edge] == d->ends[2 * edge + 1]) edge++;
  if (edge < d->edge_count) return;
  if (d->node_count && r->shows_no_other_lines)
    NOTE(r, NO_EDGES, "nodes");
  else
    DOUBT(r, NO_EDGES, d->node_count ? "nodes" : "no nodes");
}

/* n nodes are usually about side / sqrt(n) apart. */
static void check_sizes(const reader *r, const layout_arrays *d) {
  if (!r->assumes_inches || !d->sizes || d->node_count < 2) return;
  box all = box_of(point_in(d->xy, 0));
  size_t large = 0;
  for (size_t node = 1; node < d->node_count; node++) all = box_around(all, box_of(point_in(d->xy, node)));
  for (size_t node = 0; node < d->node_count; node++)
    large += d->radii[node] > 2 * longer_side(all) / sqrt((double)d->node_count);
  if (2 * large > d->node_count)
    DOUBT(r,
          "most nodes are far wider than the gaps between them. Sizes were read as inches and positions as "
          "points, as in Graphviz's output, but this file may use one unit for both");
}

static point route_end(const layout_arrays *d, size_t edge, size_t end) {
  return point_in(d->route_points, d->route_starts[edge + end] - end);
}

/* A route may start anywhere on its node, and stop short for an arrow. So an end is far only if it is further
 * from the node's box than the node is long, and than a fifth of the way to the other node. */
static bool ends_far(const reader *r, const layout_arrays *d, size_t edge, size_t end) {
  const uint32_t node = d->ends[2 * edge + end];
  const point centre = point_in(d->xy, node), at = route_end(d, edge, end);
  const double way = distance(centre, point_in(d->xy, d->ends[2 * edge + !end]));
  const point size = d->sizes ? point_in(d->sizes, node) : (point){NAN, NAN};
  if (isnan(size.x)) return distance(at, centre) > greater(way / 2, r->route_slack);
  const double gap = greater(fabs(at.x - centre.x) - size.x / 2, fabs(at.y - centre.y) - size.y / 2);
  return gap > greater(greater(size.x, size.y), greater(way / 5, r->route_slack));
}

static void check_routes(const reader *r, const layout_arrays *d) {
  size_t count = 0, example = 0;
  for (size_t edge = d->route_starts ? d->edge_count : 0; edge-- > 0;) {
    if (!ends_far(r, d, edge, 0) && !ends_far(r, d, edge, 1)) continue;
    count++;
    example = edge;
  }
  if (count)
    DOUBT(r,
          "%zu route%s end%s far from the nodes, as that from \"%.60s\" to \"%.60s\" does. The file may list "
          "only bends, or give them relative to something",
          COUNTED(count), count == 1 ? "s" : "", text_of(&r->input->names, d->ids[d->ends[2 * example]]),
          text_of(&r->input->names, d->ids[d->ends[2 * example + 1]]));
}

/* Its tool would stop such an edge at the group's border. */
static legible_status check_edges_to_groups(const reader *r, const layout_arrays *d) {
  if (!d->diagram.group_count) return LEGIBLE_OK;
  bool *is_group;
  TAKE_ZEROED(&r->input->scratch, is_group, d->node_count);
  for (const legible_group *g = d->groups; g < d->groups + d->diagram.group_count; g++)
    if (g->node != LEGIBLE_NONE) is_group[g->node] = g->width > 0;
  size_t count = 0;
  for (size_t edge = 0; edge < d->edge_count; edge++) {
    const uint32_t *ends = d->ends + 2 * edge;
    bool reaches_centre = false;
    for (size_t end = 0; end < 2 && ends[0] != ends[1]; end++)
      reaches_centre |= is_group[ends[end]] &&
                        (!d->route_starts || same_point(route_end(d, edge, end), point_in(d->xy, ends[end])));
    count += reaches_centre;
  }
  if (count)
    NOTE(r, "%zu edge%s %s scored as far as the centre of a group, and may seem to pass through its members",
         COUNTED(count), is_or_are(count));
  return LEGIBLE_OK;
}

static legible_status check_members(const reader *r) {
  input *in = r->input;
  if (!in->members.count) return LEGIBLE_OK;
  uint32_t *record_of, example = NONE;
  TRY(lg_index_records(in, &record_of));
  size_t count = 0;
  for (const uint32_t *pair = in->members.items; pair < in->members.items + in->members.count; pair += 2) {
    if (record_of[pair[0]] == NONE || record_of[pair[1]] == NONE) continue;
    const node_record *member = &in->records[record_of[pair[0]]], *group = &in->records[record_of[pair[1]]];
    const bool is_outside =
        fabs(member->x - group->x) > group->width / 2 || fabs(member->y - group->y) > group->height / 2;
    if (!is_outside || group->is_unframed || (member->flags | group->flags) & (IS_HIDDEN | IS_CLUSTER))
      continue;
    if (count == 0) example = member->id;
    count++;
  }
  if (count)
    DOUBT(r,
          "%zu node%s outside the box of the group, as \"%.60s\" is. Positions may be relative to the group "
          "where they were read as absolute, or the reverse",
          COUNTED(count), text_of(&in->names, example));
  return LEGIBLE_OK;
}

static const char *fault_of_length(double length) {
  if (isnan(length)) return "no length that is a number";
  return length < 0 ? "a negative length" : "a length that is infinite or over the limit of 1e100";
}

static legible_status check_lengths(const reader *r, const layout_arrays *d) {
  input *in = r->input;
  size_t edge = 0;
  while (d->lengths && edge < d->edge_count && is_length(d->lengths[edge])) edge++;
  if (!d->lengths || edge == d->edge_count) return LEGIBLE_OK;
  if (in->edge_list.is_read) TRY(lg_blame(in, in->edge_list.path.bytes));
  const char *name = in->settings[SET_LENGTH_COLUMN];
  return REFUSE(r, "the edge from \"%.80s\" to \"%.80s\" has %s in \"%.80s\" (see {length-column})",
                text_of(&in->names, d->ids[d->ends[2 * edge]]),
                text_of(&in->names, d->ids[d->ends[2 * edge + 1]]), fault_of_length(d->lengths[edge]),
                name ? name : "len");
}

legible_status lg_check_drawing(reader *r, const layout_arrays *drawing) {
  TRY(check_lengths(r, drawing));
  note_what_is_left_out(r);
  note_ignored_options(r);
  check_graph(r, drawing);
  if (are_all_sized(drawing)) r->unread_keys[OF_SIZE][0] = '\0';
  if (r->input->settings[SET_ANCHOR] || r->has_corners) r->unread_keys[OF_ANCHOR][0] = '\0';
  lg_check_unread_keys(r);
  check_sizes(r, drawing);
  check_routes(r, drawing);
  TRY(check_edges_to_groups(r, drawing));
  return check_members(r);
}
