#include "read/formats/reader.h"

#include "core/graph.h"
#include "geometry/point.h"
#include "read/formats/batch.h"
#include "read/formats/edge_lengths.h"

void lg_free_findings(reader *r) {
  for (size_t i = 0; i < r->choices.other_count; i++) empty_list(&r->choices.other_ids[i].ids);
  lg_free_batches(r->batches);
  lg_free_sketch(&r->sketch);
  lg_free_labels(&r->labels);
  free(r->copy.bytes);
}

legible_status lg_start_over(reader *r) {
  input *in = r->input;
  lg_free_findings(r);
  lg_clear_input(in);
  lg_clear_messages(&in->log);
  in->doubt[0] = '\0';
  *r = (reader){in,
                r->path,
                r->file,
                r->wanted,
                .format_title = r->format_title,
                .layout_advice = r->layout_advice,
                .settings_taken = r->settings_taken,
                .given_mark = r->given_mark};
  return lg_rewind(&r->file, in->settings[SET_ENCODING]);
}

void lg_describe(reader *r, const char *format, ...) {
  char phrase[DESCRIPTION_SIZE];
  FORMAT_INTO(phrase, &r->input->log, format);
  const size_t used = strlen(r->description), room = sizeof r->description - used;
  if (room > 3) snprintf(r->description + used, room, ", %.*s", (int)room - 3, phrase);
}

legible_status lg_intern_id(reader *r, slice id, uint32_t *name) {
  if (id.size > LONGEST_ID)
    return REFUSE(r, "the id \"%.*s...\" is over the limit of %d bytes", SHOWN(id), LONGEST_ID);
  return lg_intern(&r->input->names, id, name);
}

legible_status lg_push_id(reader *r, name_list *list, slice id) {
  uint32_t name;
  TRY(lg_intern_id(r, id, &name));
  return push_name(list, name);
}

static legible_status check_position(reader *r, slice id, const quantities *f) {
  if (f->fault[0])
    return REFUSE(r, "the position of node \"%.*s\" has \"%s\" where a number should be", SHOWN(id),
                  f->fault);
  for (quantity q = X; q <= Y; q++) {
    if (has_quantity(f, q) && isnan(f->of[q]))
      return REFUSE(r, "the position of node \"%.*s\" is NaN: did the layout diverge?", SHOWN(id));
    if (has_quantity(f, q) && fabs(f->of[q]) > LARGEST_COORDINATE)
      return REFUSE(r, "the position of node \"%.*s\" is infinite or over the limit of 1e100", SHOWN(id));
  }
  return LEGIBLE_OK;
}

legible_status lg_make_room_for_nodes(reader *r, size_t count) {
  input *in = r->input;
  if (in->record_count + count > MOST_ITEMS)
    return REFUSE(r, "the nodes are over the limit of %d", MOST_ITEMS);
  RESERVE(in->records, in->record_capacity, in->record_count + count);
  return LEGIBLE_OK;
}

legible_status lg_add_record(reader *r, node_record record) {
  input *in = r->input;
  TRY(lg_make_room_for_nodes(r, 1));
  in->records[in->record_count++] = record;
  return LEGIBLE_OK;
}

legible_status lg_make_record(reader *r, uint32_t id, slice label, const quantities *f, node_record *made) {
  const slice shown = label.size && r->labels_name_nodes ? label : name_of(&r->input->names, id);
  TRY(check_position(r, shown, f));
  if (has_quantity(f, X) != has_quantity(f, Y))
    lg_keep_example(r->stray_coordinates, slice_of(has_quantity(f, X) ? "x" : "y"));
  *made = record_with(id, f);
  if (is_placed(f)) {
    r->has_chosen_positions |= f->is_chosen;
    if (!f->is_chosen) lg_keep_example(r->unchosen_node, shown);
  }
  if (label.size && label.size <= LONGEST_ID) TRY(lg_intern_id(r, label, &made->label));
  return LEGIBLE_OK;
}

legible_status lg_add_named_node(reader *r, uint32_t id, slice label, const quantities *f) {
  node_record record;
  TRY(lg_make_record(r, id, label, f, &record));
  r->raised_nodes += has_quantity(f, Z) && f->of[Z] != 0;
  return lg_add_record(r, record);
}

legible_status lg_add_node(reader *r, slice id, slice label, const quantities *f) {
  uint32_t name;
  TRY(id.at ? lg_intern_id(r, id, &name) : intern_number(&r->input->names, r->input->record_count, &name));
  return lg_add_named_node(r, name, label, f);
}

size_t lg_move_to_centres(reader *r) {
  input *in = r->input;
  const bool is_told = in->settings[SET_ANCHOR] != NULL;
  size_t moved = 0;
  size_t sizeless = 0;
  for (node_record *record = in->records; record < in->records + in->record_count; record++) {
    if (record->flags & IS_CLUSTER) continue; /* whose box was given by its corners */
    point half = half_of(record);
    if (is_told && isnan(half.x) && isnan(half.y)) half = (point){record->radius, record->radius};
    if (!isnan(half.x)) record->x += half.x;
    if (!isnan(half.y)) record->y += half.y;
    if (isnan(half.x + half.y))
      sizeless++;
    else
      moved++;
  }
  if (sizeless)
    DOUBT(r, "%zu node%s with no width or height, and so scored at the top left corner that the file gives",
          COUNTED(sizeless));
  r->has_corners = true;
  return moved;
}

legible_status lg_make_room_for_edges(reader *r, size_t count) {
  name_list *links = &r->input->links;
  if (links->count / 2 + count > MOST_ITEMS)
    return REFUSE(r, "the edges are over the limit of %d", MOST_ITEMS);
  RESERVE(links->items, links->capacity, links->count + 2 * count);
  return LEGIBLE_OK;
}

legible_status lg_add_named_edge(reader *r, uint32_t from, uint32_t to) {
  name_list *links = &r->input->links;
  TRY(lg_make_room_for_edges(r, 1));
  if (wants_lengths(r->input)) TRY(lg_set_length(r, edges_so_far(r), NAN));
  links->items[links->count++] = from;
  links->items[links->count++] = to;
  return LEGIBLE_OK;
}

legible_status lg_add_edge(reader *r, slice from, slice to) {
  if (!from.at || !to.at) return REFUSE(r, "an edge has no %s", from.at ? "target" : "source");
  uint32_t u, v;
  TRY(lg_intern_id(r, from, &u));
  TRY(lg_intern_id(r, to, &v));
  return lg_add_named_edge(r, u, v);
}

legible_status lg_add_numbered_edge(reader *r, uint64_t from, uint64_t to) {
  uint32_t u, v;
  TRY(intern_number(&r->input->names, from, &u));
  TRY(intern_number(&r->input->names, to, &v));
  return lg_add_named_edge(r, u, v);
}

legible_status lg_drop_edges(reader *r, uint32_t *ends, double *lengths, size_t *count) {
  name_list *route_of = &r->sketch.route_of;
  uint32_t *index_of, kept = 0;
  TAKE(&r->input->scratch, index_of, *count);
  for (size_t i = 0; i < *count; i++) {
    index_of[i] = ends[2 * i] == NONE ? NONE : kept;
    if (ends[2 * i] == NONE) continue;
    if (kept < route_of->count) route_of->items[kept] = route_of_edge(&r->sketch, i);
    if (lengths) lengths[kept] = lengths[i];
    memmove(ends + 2 * (size_t)kept++, ends + 2 * i, 2 * sizeof *ends);
  }
  for (size_t i = 0; i < r->labels.count; i++) {
    label_record *label = &r->labels.items[i];
    if (label->is_of_edge && label->owner != NONE) label->owner = index_of[label->owner];
  }
  r->hidden_edges += *count - kept;
  *count = kept;
  return LEGIBLE_OK;
}

legible_status lg_mark_container(reader *r, slice id) {
  return id.at ? lg_push_id(r, &r->input->containers, id) : LEGIBLE_OK;
}

legible_status lg_add_member(reader *r, uint32_t id, uint32_t group) {
  TRY(push_name(&r->input->containers, group));
  return push_names(&r->input->members, id, group);
}

legible_status lg_add_alias(reader *r, slice alias, uint32_t id) {
  if (!alias.at) return LEGIBLE_OK;
  TRY(lg_push_id(r, &r->input->aliases, alias));
  return push_name(&r->input->aliases, id);
}

legible_status lg_check_decimal_marks(const reader *r) {
  const char(*seen)[EXAMPLE_SIZE] = r->mark_examples;
  const char *with_point = seen[POINT][0] ? seen[POINT] : seen[DOUBTFUL_POINT];
  const char *comma = seen[COMMA][0] ? seen[COMMA] : seen[DOUBTFUL_COMMA];
  if (with_point[0] && comma[0])
    return REFUSE(
        r,
        "the numbers \"%s\" and \"%s\" leave the decimal mark open: give {decimal point} or {decimal comma}",
        with_point, comma);
  if (comma[0] && !seen[COMMA][0] && !r->comma_is_usual)
    return REFUSE(r, "the comma in \"%s\" may mark decimals or thousands: give {decimal comma} or point",
                  comma);
  return LEGIBLE_OK;
}

void lg_doubt_commented_rows(const reader *r, size_t count, const char *what) {
  DOUBT(r,
        "%zu row%s like %s, but for a # at the start, read as comment: if that is part of an id, put the id "
        "in quotes",
        COUNTED(count), what);
}

legible_status lg_refuse_unplaced(reader *r) {
  r->file.at = NULL;
  if (r->stray_coordinates[0])
    return REFUSE(r,
                  "no positions were found as x and y, though nodes have numbers such as \"%s\": if those "
                  "are the coordinates, name them with {x-column} and {y-column}",
                  r->stray_coordinates);
  if (!r->layout_advice) return REFUSE(r, "no node has a position: see {x-column} and {y-column}");
  return REFUSE(r, "the graph has no positions. Lay it out first, for example: %s", r->layout_advice);
}
