/* Tables of positions, with or without a header, and with or without ids. */
#include <math.h>

#include "geometry/point.h"
#include "read/formats/formats.h"
#include "read/formats/table/columns.h"
#include "read/join/halves.h"

enum { ID = POSITION + 1 }; /* the other roles are the quantities */

static const role node_roles[] = {
    [X] = {"x|xcoord|xcoordinate|posx|xpos|positionx|xposition|coordx|xdata|longitude|lon|lng|long",
           SET_X_COLUMN},
    [Y] = {"y|ycoord|ycoordinate|posy|ypos|positiony|yposition|coordy|ydata|latitude|lat", SET_Y_COLUMN},
    [Z] = {"z|zcoord|zcoordinate|posz|zpos|positionz|zposition|coordz|zdata", SETTING_COUNT},
    [WIDTH] = {"width", SETTING_COUNT},
    [HEIGHT] = {"height", SETTING_COUNT},
    [RADIUS] = {"radius|size", SET_SIZE_COLUMN},
    [ID] = {"id|nodeid|node|key|vertexid|vertex|osmid|index|name|nodename|label||unnamed0", SET_ID_COLUMN},
    [POSITION] = {"pos|position", SETTING_COUNT}};

static bool has_position(const size_t *column_of) {
  return (column_of[X] != NO_COLUMN && column_of[Y] != NO_COLUMN) || column_of[POSITION] != NO_COLUMN;
}

static const table_kind node_table = {node_roles,
                                      LENGTH(node_roles),
                                      true,
                                      has_position,
                                      "name the columns with --id-column, --x-column and --y-column",
                                      "nodes"};

typedef struct {
  table table;
  reader *reader;
  row_sample sample;
  size_t row_name_column; /* beside a column of names; or NO_COLUMN */
  bool may_be_xyz;        /* its three columns were taken for id, x and y */
  size_t commented;       /* rows that would be nodes but for their '#' */
} nodes;

/* ---- Columns ---- */

/* Without names the columns are id, x, y, or else just x, y. Row names may come before x, y and z. */
static legible_status assume_columns(nodes *n) {
  table *t = &n->table;
  rows *row = &t->rows;
  const char *start = row->at;
  TRY(lg_sample_rows(row, &n->sample));
  TRY(lg_next_row(row));
  row->at = start;
  t->width = row->count;
  if (has_position(t->column_of)) {
    const bool is_first_free = t->column_of[X] > 0 && t->column_of[Y] > 0 && t->column_of[RADIUS] > 0;
    if (t->column_of[ID] == NO_COLUMN && is_first_free && (t->has_row_names || !is_number(field_at(row, 0))))
      t->column_of[ID] = 0;
  } else if (t->width >= 2 && t->width <= 3U + t->has_row_names) {
    const bool has_names = t->width == 4 && !is_number(field_at(row, 1));
    const size_t x = t->width == 2 ? 0 : has_names ? 2 : 1;
    n->may_be_xyz = t->width == 3 && !t->has_row_names && t->column_of[ID] == NO_COLUMN;
    t->column_of[ID] = x ? x - 1 : NO_COLUMN;
    t->column_of[X] = x;
    t->column_of[Y] = x + 1;
    if (x + 2 < t->width)
      NOTE(n->reader,
           "the three columns after the row names were read as x, y and z: see --x-column and --y-column");
  }
  if (is_number(field_at(row, t->column_of[X])) && is_number(field_at(row, t->column_of[Y])))
    return LEGIBLE_OK;
  return REFUSE(n->reader, "there are no columns of positions called x and y: %s", node_table.missing);
}

static legible_status settle_columns(nodes *n) {
  table *t = &n->table;
  reader *r = n->reader;
  size_t *column_of = t->column_of;
  char *const *settings = r->layout->settings;
  if (!t->has_names) TRY(assume_columns(n));
  for (size_t i = 0; i < LENGTH(node_roles); i++) {
    const char *chosen = node_roles[i].setting < SETTING_COUNT ? settings[node_roles[i].setting] : NULL;
    if (chosen && column_of[i] == NO_COLUMN) return REFUSE(r, "there is no column \"%s\"", chosen);
  }
  if (column_of[RADIUS] != NO_COLUMN) column_of[WIDTH] = column_of[HEIGHT] = NO_COLUMN;
  if (column_of[X] != NO_COLUMN && column_of[Y] != NO_COLUMN) column_of[POSITION] = NO_COLUMN;
  if (column_of[ID] == NO_COLUMN && t->has_row_names) column_of[ID] = 0;

  /* tidygraph and MATLAB list names, and number the ends by row all the same. */
  const int name_place = place_among(slice_of("name"), node_roles[ID].names);
  const bool has_mere_names =
      !settings[SET_ID_COLUMN] && t->place_of[ID] >= name_place && t->place_of[ID] < name_place + 3;
  if (has_mere_names) r->ends = ENDS_MAY_BE_ROWS;
  n->row_name_column = has_mere_names && t->has_row_names ? 0 : NO_COLUMN;
  r->comma_is_usual = t->rows.delimiter == ';';
  return LEGIBLE_OK;
}

/* ---- Rows ---- */

static legible_status add_row(nodes *n) {
  const table *t = &n->table;
  const rows *row = &t->rows;
  reader *r = n->reader;
  if (row->is_commented) {
    const bool is_node = row->count == t->width && is_number(field_at(row, t->column_of[X])) &&
                         is_number(field_at(row, t->column_of[Y]));
    n->commented += is_node && !r->layout->edge_list.has_hashtags;
    if (!is_node || !r->layout->edge_list.has_hashtags) return LEGIBLE_OK;
  }
  if (row->count > t->width)
    return REFUSE(r, "the row has %zu fields and the table %zu columns: does a field need quotes?",
                  row->count, t->width);
  const slice id = field_at(row, t->column_of[ID]);
  if (!id.at && t->column_of[ID] != NO_COLUMN) return REFUSE(r, "a node has no id");
  quantities f = {0};
  for (quantity q = X; q < QUANTITY_COUNT; q++) lg_take_quantity(r, &f, q, field_at(row, t->column_of[q]));
  lg_take_position(&f, field_at(row, t->column_of[POSITION]));
  return lg_add_node(r, id, field_at(row, n->row_name_column), &f);
}

static legible_status read_rows(nodes *n) {
  table *t = &n->table;
  const size_t columns[] = {t->column_of[ID], t->column_of[X], t->column_of[Y]};
  bool may_be_plain = n->row_name_column == NO_COLUMN;
  for (size_t i = Z; i <= POSITION; i++) may_be_plain &= t->column_of[i] == NO_COLUMN;
  t->rows.is_peeking = false;
  t->rows.sees_commented = true;
  for (;;) {
    if (may_be_plain) TRY(lg_take_plain_rows(&t->rows, t->width, columns, false));
    TRY(lg_next_row(&t->rows));
    if (t->rows.count == 0) return LEGIBLE_OK;
    TRY(add_row(n));
  }
}

/* ---- What the whole table, and the edges, settle ---- */

typedef struct {
  bool are_numbers, are_whole, is_flat;
  size_t repeats_of_first;
} first_column;

static first_column survey(const legible_layout *layout, size_t first) {
  first_column found = {true, true, true, 0};
  for (size_t i = first; i < layout->record_count; i++) {
    const node_record *record = &layout->records[i];
    const slice id = name_of(&layout->names, record->id);
    uint64_t whole;
    const bool is_whole = lg_parse_whole(id, &whole);
    found.are_whole &= is_whole;
    found.are_numbers = found.are_numbers && (is_whole || is_number(id));
    found.is_flat &= record->y == layout->records[first].y;
    found.repeats_of_first += i > 0 && record->id == layout->records[0].id;
  }
  return found;
}

static bool has_all_ends_as_ids(const legible_layout *layout) {
  size_t known = 0;
  for (size_t i = 0; i < layout->record_count; i++)
    known += layout->records[i].id < layout->edge_list.name_count;
  return known == layout->edge_list.name_count && known > 0;
}

/* Three columns are x, y and z if the first cannot be the ids, and the ends can be rows. */
static bool is_xyz(const nodes *n) {
  const legible_layout *layout = n->reader->layout;
  if (!n->may_be_xyz) return false;
  const end_range ends = lg_range_of_ends(layout);
  if (!ends.are_whole || ends.greatest > layout->record_count) return false;
  const first_column ids = survey(layout, n->table.may_have_header);
  if (!ids.are_numbers) return false;
  return !ids.are_whole || (ids.is_flat && !has_all_ends_as_ids(layout));
}

static legible_status shift_to_xyz(const nodes *n) {
  reader *r = n->reader;
  legible_layout *layout = r->layout;
  for (node_record *record = layout->records; record < layout->records + layout->record_count; record++) {
    quantities f = {0};
    lg_take_quantity(r, &f, X, name_of(&layout->names, record->id));
    if (!has_quantity(&f, X) || !(fabs(f.of[X]) <= LARGEST_COORDINATE))
      return REFUSE(r, "the x \"%.*s\" is NaN, or over the limit of 1e100",
                    SHOWN(name_of(&layout->names, record->id)));
    r->raised_nodes += record->y != 0;
    record->y = record->x;
    record->x = isnan(record->y) ? NAN : f.of[X];
  }
  NOTE(r,
       "the three columns were read as x, y and z: if the first holds ids, give --id-column 1 --x-column 2 "
       "--y-column 3");
  return LEGIBLE_OK;
}

/* pandas prints reals with a point and its default names without one, but %g prints 0 and 1 too. */
static bool starts_with_header(const nodes *n, bool has_ids) {
  const legible_layout *layout = n->reader->layout;
  const edge_list *list = &layout->edge_list;
  const size_t count = layout->record_count;
  const end_range ends = lg_range_of_ends(layout);
  if (has_ids) {
    const bool has_end_0 = ends.are_whole ? ends.least == 0 : layout->records[0].id < list->name_count;
    const first_column ids = survey(layout, 1);
    return ids.repeats_of_first || !ids.are_numbers || (n->sample.has_fractions && !has_end_0);
  }
  if (list->has_places) return list->node_count + 1 == count;
  const bool needs_every_row = ends.are_whole && ends.greatest + (ends.least == 0) >= count;
  return n->sample.has_fractions && !needs_every_row;
}

static void settle_first_row(const nodes *n, bool has_ids) {
  reader *r = n->reader;
  legible_layout *layout = r->layout;
  if (!starts_with_header(n, has_ids)) {
    NOTE(r,
         "the first row, 0 and 1, was read as a node: if it is pandas' header, give --header nodes or both");
    return;
  }
  NOTE(r, "the first row, 0 and 1, was read as pandas' header: if it is a node, give --header none or edges");
  memmove(layout->records, layout->records + 1, --layout->record_count * sizeof *layout->records);
}

/* A spreadsheet's last row may be no node. One that an edge ends on is. */
static void note_summary_row(const reader *r) {
  legible_layout *layout = r->layout;
  const uint32_t id = layout->record_count ? layout->records[layout->record_count - 1].id : 0;
  if (!layout->record_count || id < layout->edge_list.name_count) return;
  if (is_one_of(slice_of(text_of(&layout->names, id)), "total|totals|grand total|sum|mean|average"))
    lg_add_note(&layout->log, "the last row, \"%s\", was read as a node; remove it if it is a summary",
                text_of(&layout->names, id));
}

static legible_status read_nodes(nodes *n) {
  reader *r = n->reader;
  TRY(lg_open_table(&n->table, r, &node_table));
  TRY(settle_columns(n));
  TRY(read_rows(n));
  r->file.at = NULL;
  const bool has_z = is_xyz(n), has_ids = n->table.column_of[ID] != NO_COLUMN && !has_z;
  if (n->table.may_have_header && r->layout->record_count) settle_first_row(n, has_ids);
  if (has_z) TRY(shift_to_xyz(n));
  if (n->commented)
    NOTE(r,
         "%zu row%s like a node, but for a # at the start, read as comment: if that is part of an id, put "
         "the id in quotes",
         COUNTED(n->commented));
  if (has_ids) note_summary_row(r);
  r->may_be_xyz = n->may_be_xyz && has_ids;
  return has_ids ? LEGIBLE_OK : lg_number_rows(r, true);
}

legible_status lg_read_node_table(reader *r) {
  nodes n = {.reader = r};
  const legible_status status = read_nodes(&n);
  lg_close_table(&n.table);
  return status;
}
