#include "read/join/halves.h"

#include <inttypes.h>
#include <stdlib.h>

legible_status lg_keep_edge_list(reader *r) {
  legible_layout *layout = r->layout;
  edge_list *list = &layout->edge_list;
  if (layout->links.count == 0 && !list->commented.size) NOTE(r, "the edge list has no edges");
  if (r->void_cells)
    NOTE(r, "%zu cell%s of the matrix with inf, NaN or NA read as no edge", COUNTED(r->void_cells));
  TRY(append(&list->path, r->path, strlen(r->path)));
  list->name_count = layout->names.count;
  list->link_count = layout->links.count;
  list->is_read = true;
  return LEGIBLE_OK;
}

legible_status lg_blame_edge_list(legible_layout *layout) {
  slice path = contents_of(&layout->edge_list.path);
  return keep_in(&layout->error_path, &path);
}

/* ---- Ends that are numbers ---- */

static bool is_only_in_first_row(const name_list *links, uint32_t name) {
  for (size_t i = 2; i < links->count; i++)
    if (links->items[i] == name) return false;
  return true;
}

static end_range widened(end_range range, slice text) {
  uint64_t whole = 0;
  const bool is_whole = lg_parse_whole(text, &whole);
  return (end_range){range.are_whole && is_whole, MIN(range.least, whole), MAX(range.greatest, whole)};
}

end_range lg_range_of_ends(const legible_layout *layout) {
  const edge_list *list = &layout->edge_list;
  end_range range = {true, UINT64_MAX, 0};
  for (uint32_t name = 0; name < list->name_count && range.are_whole; name++)
    if (name >= 2 || list->first_row == NO_DOUBT || !is_only_in_first_row(&layout->links, name))
      range = widened(range, name_of(&layout->names, name));
  range.are_whole &= range.least <= range.greatest;
  return range;
}

static uint64_t choose_first_number(const reader *r, bool could_have_ids) {
  const legible_layout *layout = r->layout;
  if (layout->settings[SET_ENDS] && r->ends_take_option) return is_set_to(layout, SET_ENDS, "index1");
  if (layout->edge_list.has_places) return layout->edge_list.first_place;
  const end_range ends = lg_range_of_ends(layout);
  const bool starts_at_0 = ends.least == 0 || (layout->edge_list.first_row == ROW_OF_COLUMN_NUMBERS &&
                                               ends.greatest < layout->record_count);
  if (!ends.are_whole || starts_at_0 || ends.greatest > layout->record_count) {
    if (could_have_ids) NOTE(r, "no column holds ids, so the nodes are numbered from 0; see --id-column");
    return 0;
  }
  if (ends.greatest == layout->record_count) {
    NOTE(r, "the nodes have no ids, and are numbered from 1, as the ends are; see --ends");
    return 1;
  }
  NOTE(r,
       "the nodes have no ids, and are numbered from 0, but the ends would fit from 1 too: if they "
       "count from 1, give --ends index1");
  return 0;
}

legible_status lg_number_rows(reader *r, bool could_have_ids) {
  legible_layout *layout = r->layout;
  const uint64_t first = choose_first_number(r, could_have_ids);
  for (size_t row = 0; row < layout->record_count; row++)
    TRY(intern_number(&layout->names, first + row, &layout->records[row].id));
  return LEGIBLE_OK;
}

/* A matrix's row k is the node with the id k or k + 1 if the ids count the nodes, and else the k-th node. */
static legible_status match_places(reader *r) {
  legible_layout *layout = r->layout;
  const edge_list *list = &layout->edge_list;
  const size_t count = layout->record_count;
  end_range ids = {true, UINT64_MAX, 0};
  for (size_t i = 0; i < count && ids.are_whole; i++)
    ids = widened(ids, name_of(&layout->names, layout->records[i].id));
  const bool ids_count = ids.are_whole && ids.least <= 1 && ids.greatest - ids.least + 1 == count;
  r->ends = ENDS_ARE_IDS;
  if (count == list->node_count && ids_count) {
    r->id_shift = (int)ids.least - (int)list->first_place;
  } else if (count == list->node_count) {
    r->ends = ENDS_ARE_INDICES;
    r->first_index = list->first_place;
    if (count)
      NOTE(r,
           "the edges number the nodes, which were matched to them in the order of their rows; see --ends");
  } else if (list->first_place == 0 || !ids.are_whole || ids.least == 0) {
    return REFUSE(r, "there are %zu positions, but the edges are among %" PRIu64 " nodes", count,
                  list->node_count);
  } else {
    NOTE(r, "there are %zu positions, though the edges are among %" PRIu64 " nodes", count, list->node_count);
  }
  return LEGIBLE_OK;
}

legible_status lg_prepare_halves(reader *r) {
  const edge_list *list = &r->layout->edge_list;
  return list->is_read && list->has_places && !r->layout->settings[SET_ENDS] ? match_places(r) : LEGIBLE_OK;
}

/* ---- Doubtful rows and fields ---- */

#define LATER_COLUMNS "give --source-column 2 --target-column 3"

/* Takes the next of the texts in a buffer. */
static slice next_text(slice *texts) {
  const slice text = slice_of(texts->at);
  *texts = after(*texts, text.size + 1);
  return text;
}

static slice first_row_end(const legible_layout *layout, size_t end) {
  return name_of(&layout->names, layout->links.items[end]);
}

static void note_first_row(legible_layout *layout, slice from, slice to, const char *reading,
                           const char *cure) {
  lg_add_note(
      &layout->log,
      "the first row of the edges, \"%.*s\" and \"%.*s\", was read as %s: if it is not, give --header %s",
      SHOWN(from), SHOWN(to), reading, cure);
}

static void note_first_edge(legible_layout *layout) {
  note_first_row(layout, first_row_end(layout, 0), first_row_end(layout, 1), "an edge", "edges or both");
}

/* Fields after the ends that are all nodes make an adjacency list, or the two rows of a 2 x m array. */
static legible_status settle_extras(legible_layout *layout, bool are_nodes, size_t node_count) {
  const edge_list *list = &layout->edge_list;
  const size_t rows = list->link_count / 2;
  const char *kind = rows == 2 && !list->is_ragged ? "two-rows" : "adjacency-list";
  if (!list->extras.size || !are_nodes) return LEGIBLE_OK;
  if (!list->has_lists || (!list->is_ragged && !list->has_wide_rows && rows != node_count && rows != 2)) {
    lg_add_note(&layout->log,
                "the edges' columns after the second are ignored, though they hold ids: if they are ends "
                "too, give --edge-format %s",
                kind);
    return LEGIBLE_OK;
  }
  TRY(lg_blame_edge_list(layout));
  return FAILURE(
      &layout->log, LEGIBLE_BAD_INPUT,
      "rows name more than two nodes, as in an adjacency list or a 2 x m array: give --edge-format %s, or "
      "--edge-format list to read only the first two columns%s",
      kind, list->thirds.size ? "; if the first is an index, " LATER_COLUMNS : "");
}

static void note_row_numbers(legible_layout *layout) {
  lg_add_note(&layout->log,
              "the first column of the edges counts the rows, and was read as their sources: if it is an "
              "index, " LATER_COLUMNS);
}

static bool are_all_nodes(end_matcher *m, const buffer *texts) {
  for (slice rest = contents_of(texts); rest.size;)
    if (!lg_could_be_end(m, next_text(&rest))) return false;
  return true;
}

/* A first column that counts the rows may be an index if the third holds nodes, and is one if it does not
 * itself. */
static legible_status settle_row_numbers(end_matcher *m) {
  legible_layout *layout = m->reader->layout;
  const edge_list *list = &layout->edge_list;
  if (!list->thirds.size || !are_all_nodes(m, &list->thirds)) return LEGIBLE_OK;
  for (size_t i = 0; i < list->link_count; i += 2) {
    const slice number = name_of(&layout->names, layout->links.items[i]);
    if (lg_could_be_end(m, number) || (i == 0 && list->first_row != NO_DOUBT)) continue;
    TRY(lg_blame_edge_list(layout));
    return FAILURE(
        &layout->log, LEGIBLE_BAD_INPUT,
        "the first column counts the rows, and \"%.*s\" is no node's id: if it is an index, " LATER_COLUMNS,
        SHOWN(number));
  }
  note_row_numbers(layout);
  return LEGIBLE_OK;
}

/* A doubtful row is an edge if it joins two nodes. */
static legible_status adopt(end_matcher *m, slice from, slice to) {
  const names *all = &m->reader->layout->names;
  const uint32_t u = lg_find_name(all, from), v = lg_find_name(all, to);
  const bool is_edge = u != NONE && v != NONE && lg_could_be_end(m, from) && lg_could_be_end(m, to);
  return is_edge ? lg_add_named_edge(m->reader, u, v) : LEGIBLE_OK;
}

/* Returns whether it is a header. */
static bool settle_first_row(end_matcher *m) {
  legible_layout *layout = m->reader->layout;
  const first_row_doubt doubt = layout->edge_list.first_row;
  if (doubt == NO_DOUBT) return false;
  const int known =
      lg_could_be_end(m, first_row_end(layout, 0)) + lg_could_be_end(m, first_row_end(layout, 1));
  if (doubt != ROW_OF_WORDS && known == 2) note_first_edge(layout);
  const bool is_header = doubt == ROW_OF_WORDS ? known == 0 : known < 2;
  if (is_header)
    lg_add_note(
        &layout->log,
        "the first row of the edges, \"%.*s\" and \"%.*s\", joins no two nodes, and was read as a header",
        SHOWN(first_row_end(layout, 0)), SHOWN(first_row_end(layout, 1)));
  return is_header;
}

/* The rows of a 2 x 4 array, and a 0 1 2 3 above, are edges if only the first two columns are nodes. */
static void settle_two_rows(end_matcher *m) {
  legible_layout *layout = m->reader->layout;
  edge_list *list = &layout->edge_list;
  size_t known = 0;
  while (known < list->link_count && lg_could_be_end(m, name_of(&layout->names, layout->links.items[known])))
    known++;
  if (known < 4 || known == list->link_count) return;
  const uint32_t *read = layout->links.items, zero = lg_find_name(&layout->names, slice_of("0")),
                 one = lg_find_name(&layout->names, slice_of("1"));
  const size_t first = list->has_column_numbers && zero != NONE && one != NONE ? 0 : 2;
  const uint32_t ends[] = {zero, one, read[0], read[2], read[1], read[3]};
  memcpy(list->rows_as_edges, ends, sizeof ends);
  m->links = list->rows_as_edges + first;
  m->link_count = LENGTH(list->rows_as_edges) - first;
  lg_add_note(&layout->log,
              "the edges' last columns are not all nodes, so each row was read as an edge after all; see "
              "--edge-format");
}

legible_status lg_settle_by_nodes(end_matcher *m) {
  legible_layout *layout = m->reader->layout;
  const edge_list *list = &layout->edge_list;
  TRY(settle_row_numbers(m));
  TRY(settle_extras(layout, are_all_nodes(m, &list->extras), layout->record_count));

  const slice doubtful[] = {contents_of(&list->heading), contents_of(&list->commented)};
  for (size_t i = 0; i < LENGTH(doubtful); i++)
    for (slice rest = doubtful[i]; rest.size;) {
      const slice from = next_text(&rest), to = next_text(&rest);
      TRY(adopt(m, from, to));
    }
  const size_t skipped = settle_first_row(m) ? 2 : 0;
  m->links = skipped ? layout->links.items + skipped : layout->links.items;
  m->link_count = layout->links.count - skipped;
  if (list->is_two_by_four) settle_two_rows(m);
  return LEGIBLE_OK;
}

static bool is_an_end(const legible_layout *layout, slice text) {
  return lg_find_name(&layout->names, text) < layout->edge_list.name_count;
}

legible_status lg_settle_without_nodes(legible_layout *layout) {
  const edge_list *list = &layout->edge_list;
  size_t extras = 0, known = 0, commented = 0;
  for (slice rest = contents_of(&list->extras); rest.size; extras++)
    known += is_an_end(layout, next_text(&rest));
  TRY(settle_extras(layout, list->is_ragged ? known > 0 : 2 * known > extras, list->name_count));

  slice rest = contents_of(&list->thirds);
  if (rest.size && is_an_end(layout, next_text(&rest))) note_row_numbers(layout);
  if (list->first_row != NO_DOUBT) note_first_edge(layout);
  rest = contents_of(&list->heading);
  if (rest.size) {
    const slice from = next_text(&rest), to = next_text(&rest);
    note_first_row(layout, from, to, "a header", "none");
  }
  for (rest = contents_of(&list->commented); rest.size;) {
    next_text(&rest);
    commented += is_an_end(layout, next_text(&rest));
  }
  if (commented)
    lg_add_note(&layout->log,
                "%zu row%s like an edge, but for a # at the start, read as comment: if that is part of an "
                "id, put the id in quotes",
                COUNTED(commented));
  return LEGIBLE_OK;
}
