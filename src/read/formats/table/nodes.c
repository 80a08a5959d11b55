/* Reads a table of positions, with or without a header, and with or without ids. Choices that depend on the
 * edges, such as which column holds the ids, are recorded in the reader's `choices`. */
#include "read/formats/formats.h"
#include "read/formats/table/table.h"

enum { ID = POSITION + 1, ROLES }; /* the other roles are the quantities */

/* The plain names of each role's column, the best first, and the option that names it instead. Those of x and
 * y come in pairs, up to the geographic ones. */
static const struct {
  const char *names;
  reader_setting setting;
} roles[ROLES] = {
    [X] = {"x|xcoord|xcoordinate|posx|xpos|positionx|xposition|coordx|xdata|longitude|lon|lng|long",
           SET_X_COLUMN},
    [Y] = {"y|ycoord|ycoordinate|posy|ypos|positiony|yposition|coordy|ydata|latitude|lat", SET_Y_COLUMN},
    [Z] = {"z|zcoord|zcoordinate|posz|zpos|positionz|zposition|coordz|zdata", NOT_A_SETTING},
    [WIDTH] = {"width", NOT_A_SETTING},
    [HEIGHT] = {"height", NOT_A_SETTING},
    [RADIUS] = {"radius|size", SET_SIZE_COLUMN},
    [POSITION] = {"pos|position", NOT_A_SETTING},
    [ID] = {"id|nodeid|node|key|vertexid|vertex|osmid|index|name|nodename|label||unnamed0", SET_ID_COLUMN}};

#define NAME_THE_COLUMNS "name the columns with {id-column}, {x-column} and {y-column}"

typedef struct {
  table *table;
  reader *reader;
  const table_row *header; /* of known names; otherwise empty */
  size_t column_of[ROLES]; /* or NO_COLUMN */
  size_t commented;        /* rows that would be nodes but for their '#' */
  size_t repeated_headers;
  bool has_counts; /* in a first row, which is no node */
} nodes;

/* ---- A first line of counts, as DRGraph, LargeVis and word2vec write ---- */

static bool is_row_of_counts(const table_row *row) {
  uint64_t count;
  for (size_t i = 0; i < row->count; i++)
    if (!lg_parse_count(row->fields[i], &count)) return false;
  return true;
}

static bool may_start_with_counts(const table *t) {
  const bool is_told = is_set_to(t->rows.reader->input, SET_HEADER, "none|edges");
  return !t->top && !is_told && t->head.count > 2 && t->head.widths[0] <= 2 &&
         is_row_of_counts(&t->head.rows[0]);
}

/* A row that is narrower than the rest is no node. Its count is checked once they are read. */
static legible_status skip_narrow_counts(nodes *n) {
  table *t = n->table;
  n->has_counts = may_start_with_counts(t) && t->head.widths[0] < common_width(&t->head, 1);
  if (!n->has_counts) return LEGIBLE_OK;
  t->top = 1;
  return lg_next_row(&t->rows);
}

/* A row as wide as the rest has been read as a node. It is none if it counts the others, and then the
 * dimensions or the edges, and if most other rows have fractions. */
static bool is_first_node_counts(const nodes *n) {
  const table_head *head = &n->table->head;
  const reader *r = n->reader;
  if (!may_start_with_counts(n->table) ||
      !same_text(cell_at(head, 0, 0), DECIMAL(r->input->record_count - 1)))
    return false;
  size_t whole_rows = 0;
  for (size_t row = 1; row < head->count; row++) whole_rows += is_row_of_counts(&head->rows[row]);
  const slice second = cell_at(head, 0, 1);
  const size_t edge_count = edges_so_far(r) - r->input->edge_list.readings[0].skipped;
  return (spells(second, "2") || same_text(second, DECIMAL(edge_count))) && 2 * whole_rows < head->count - 1;
}

static legible_status settle_counts(nodes *n) {
  input *in = n->reader->input;
  const slice count = cell_at(&n->table->head, 0, 0);
  if (n->has_counts && !same_text(count, DECIMAL(in->record_count))) {
    n->reader->file.at = NULL;
    return REFUSE(n->reader, "the first line counts %.*s nodes, but %zu follow: is the file cut short?",
                  SHOWN(count), in->record_count);
  }
  if (!is_first_node_counts(n)) return LEGIBLE_OK;
  n->has_counts = true;
  n->reader->choices.may_lose_first_row = false;
  in->record_count--;
  memmove(in->records, in->records + 1, in->record_count * sizeof *in->records);
  return LEGIBLE_OK;
}

/* ---- Columns ---- */

static const char *choice_of(const reader *r, int role) {
  return r->input->settings[roles[role].setting];
}

/* An x goes with the y of its own kind, where it has one: in "X,lon,lat" and "pos_x,pos_y,y", X and y are
 * something else. */
static size_t column_for(const reader *r, const table_row *header, int role) {
  const size_t best = lg_find_column(header, choice_of(r, role), roles[role].names);
  if (role > Y || choice_of(r, role)) return best;
  const int partner = role == X ? Y : X;
  const slice heading = field_at(header, lg_find_column(header, choice_of(r, partner), roles[partner].names));
  const int geographic = rank_among(slice_of("longitude"), roles[X].names);
  const int rank = MIN(rank_among(PLAIN_NAME(heading), roles[partner].names), geographic);
  const char *from_that_rank = roles[role].names;
  for (int i = 1; i < rank; i++) from_that_rank = strchr(from_that_rank, '|') + 1;
  const size_t paired = lg_find_column(header, NULL, from_that_rank);
  return paired == NO_COLUMN ? best : paired;
}

size_t lg_column_of_nodes(const reader *r, const table_row *header, reader_setting option) {
  for (int role = 0; role < ROLES; role++)
    if (roles[role].setting == option) return column_for(r, header, role);
  return NO_COLUMN;
}

/* A column that is chosen by number is headed if it has text above a number. */
static bool names_the_position(const reader *r, const table_row *row, const table_row *next) {
  bool has_both = true, has_numbers = false;
  for (int role = X; role <= Y; role++) {
    const size_t column = column_for(r, row, role);
    has_both &= is_text(field_at(row, column)) &&
                (!lg_column_number(choice_of(r, role)) || !next->count || is_number(field_at(next, column)));
  }
  for (size_t i = 0; i < row->count; i++) has_numbers |= is_number(row->fields[i]);
  return has_both || (column_for(r, row, POSITION) != NO_COLUMN && !has_numbers);
}

static bool has_position(const nodes *n, const table_row *row) {
  return is_number(field_at(row, n->column_of[X])) && is_number(field_at(row, n->column_of[Y]));
}

static bool is_an_end(const nodes *n, slice text) {
  const input *in = n->reader->input;
  return text.at && lg_find_name(&in->names, text) < in->edge_list.name_count;
}

/* Whether the first column has fractions, and none of them is an end. */
static bool starts_with_x(const nodes *n) {
  bool has_fractions = false;
  for (size_t row = n->table->top; row < n->table->head.count; row++) {
    const slice cell = cell_at(&n->table->head, row, 0);
    if (is_whole_number(cell)) continue;
    if (!is_number(cell) || is_an_end(n, cell)) return false;
    has_fractions = true;
  }
  return has_fractions && !(n->table->has_default_names && !n->table->top);
}

/* Whether a column has whole numbers that differ, and are mostly ends. */
static bool holds_ids(const nodes *n, size_t column) {
  const table *t = n->table;
  size_t ends = 0;
  for (size_t row = t->top; row < t->head.count; row++) {
    const slice cell = cell_at(&t->head, row, column);
    if (!is_whole_number(cell) || !is_new_in_column(&t->head, t->top, row, column)) return false;
    uint64_t id;
    ends += lg_parse_whole(cell, &id) && is_an_end(n, DECIMAL(id));
  }
  return 2 * ends > t->head.count - t->top;
}

static bool holds_position(slice cell) {
  quantities f = {0};
  lg_take_position(&f, cell);
  return is_placed(&f);
}

/* Without names the columns are x, y or id, x, y or x, y, z. Row names may come before those. */
static void assume_columns(nodes *n, const table_row *first) {
  const table *t = n->table;
  size_t *column_of = n->column_of;
  const bool is_open = first->count == 3 && !t->has_row_names && column_of[ID] == NO_COLUMN;
  size_t x = 1;
  if (first->count == 2 || (is_open && starts_with_x(n))) x = 0;
  if (first->count == 4 && (is_text(field_at(first, 1)) || holds_ids(n, 1))) x = 2;
  n->reader->choices.has_three_columns = is_open && x;
  column_of[ID] = x ? x - 1 : NO_COLUMN;
  column_of[X] = x;
  column_of[Y] = x + 1;
  column_of[Z] = x + 2 < first->count ? x + 2 : NO_COLUMN;
  if (!x && column_of[Z] != NO_COLUMN && holds_ids(n, column_of[Z]))
    DOUBT(n->reader,
          "the third column was read as z: if it holds ids, give {x-column 1} {y-column 2} {id-column 3}");
  if (x && column_of[Z] != NO_COLUMN)
    DOUBT(n->reader,
          "the three columns after the row names were read as x, y and z: see {x-column} and {y-column}");
}

static legible_status find_unnamed_columns(nodes *n) {
  const table *t = n->table;
  const table_row *first = &t->head.rows[t->top];
  size_t *column_of = n->column_of;
  if (column_of[X] != NO_COLUMN && column_of[Y] != NO_COLUMN) {
    const bool is_first_free = column_of[X] > 0 && column_of[Y] > 0 && column_of[RADIUS] > 0;
    if (column_of[ID] == NO_COLUMN && is_first_free && is_text(field_at(first, 0))) column_of[ID] = 0;
  } else if (first->count == 2 && is_text(field_at(first, 1)) && holds_position(field_at(first, 1))) {
    column_of[ID] = 0; /* as pandas saves a Series of arrays */
    column_of[POSITION] = 1;
    return LEGIBLE_OK;
  } else if (first->count >= 2 && first->count <= 3U + t->has_row_names) {
    assume_columns(n, first);
  }
  return has_position(n, first)
             ? LEGIBLE_OK
             : REFUSE(n->reader, "there are no columns of positions called x and y: " NAME_THE_COLUMNS);
}

static legible_status find_columns(nodes *n) {
  table *t = n->table;
  reader *r = n->reader;
  size_t *column_of = n->column_of;
  if (!t->top && t->has_default_names && is_text(cell_at(&t->head, 0, 0))) { /* R's V1, V2 */
    t->top = 1;
    TRY(lg_next_row(&t->rows));
  }
  n->header = header_above(t, t->has_names ? t->top : 0);
  for (int role = 0; role < ROLES; role++) {
    column_of[role] = column_for(r, n->header, role);
    if (choice_of(r, role) && column_of[role] == NO_COLUMN)
      return t->has_names
                 ? REFUSE(r, "there is no column \"%s\"", choice_of(r, role))
                 : REFUSE(r, "no header has the column \"%s\" and the others needed: " NAME_THE_COLUMNS,
                          choice_of(r, role));
    if (t->has_names && roles[role].setting != NOT_A_SETTING && !lg_column_number(choice_of(r, role)))
      TRY(lg_check_unique(t, column_of[role]));
  }
  if (!t->has_names) TRY(find_unnamed_columns(n));
  if (column_of[RADIUS] != NO_COLUMN) column_of[WIDTH] = column_of[HEIGHT] = NO_COLUMN;
  if (column_of[X] != NO_COLUMN && column_of[Y] != NO_COLUMN) column_of[POSITION] = NO_COLUMN;
  if (column_of[ID] == NO_COLUMN && t->has_row_names) column_of[ID] = 0;
  r->rival_positions += lg_find_column(n->header, "Y", NULL) != lg_find_column(n->header, "y", NULL);
  r->comma_is_usual = t->rows.delimiter == ';';
  return LEGIBLE_OK;
}

/* ---- What the edges settle ---- */

/* Its first cells differ from each other, and some are ends. */
static bool may_hold_ids(const nodes *n, size_t column) {
  const table_head *head = &n->table->head;
  bool has_an_end = false, is_a_copy = true;
  for (int role = 0; role < ROLES; role++)
    if (n->column_of[role] == column) return false;
  for (size_t row = n->table->top; row < head->count; row++) {
    has_an_end |= is_an_end(n, cell_at(head, row, column));
    is_a_copy &= same_text(cell_at(head, row, column), cell_at(head, row, n->column_of[ID]));
  }
  for (size_t row = n->table->top; has_an_end && !is_a_copy && row < head->count; row++)
    if (!is_new_in_column(head, n->table->top, row, column)) return false;
  return has_an_end && !is_a_copy;
}

/* Any column may hold the ids if the usual one does not. It is a rival if it is headed as ids are, or if
 * the usual one is absent or only labels the rows. tidygraph, ggraph and MATLAB list names or ids, and number
 * the ends by row all the same. */
static void list_id_columns(const nodes *n) {
  reader *r = n->reader;
  node_choices *c = &r->choices;
  const bool has_ids = n->column_of[ID] != NO_COLUMN, is_open = n->table->has_names && !choice_of(r, ID);
  const bool has_mere_names =
      is_open && (is_one_of(PLAIN_NAME(field_at(n->header, n->column_of[ID])), "name|nodename|label") ||
                  lg_find_column(n->header, NULL, "ggraphindex") != NO_COLUMN);
  const bool has_row_labels = is_one_of(PLAIN_NAME(field_at(n->header, n->column_of[ID])), "|unnamed0|index");
  r->ends = has_mere_names ? ENDS_MAY_BE_ROWS : ENDS_ARE_IDS;
  if (!has_ids) r->ends = ENDS_ARE_ROWS;
  c->may_lose_first_row = !n->table->top;
  c->usual_column = n->column_of[ID];
  if (has_ids) lg_column_title(n->header, n->column_of[ID], c->id_heading);
  for (size_t column = 0; is_open && column < n->header->count && c->other_count < LENGTH(c->other_ids);
       column++) {
    if (!may_hold_ids(n, column)) continue;
    const slice heading = PLAIN_NAME(n->header->fields[column]);
    const bool is_headed_as_ids =
        is_one_of(heading, "|unnamed0|label") ? has_mere_names : is_one_of(heading, roles[ID].names);
    id_column *other = &c->other_ids[c->other_count++];
    *other = (id_column){column, .is_rival = has_row_labels || !has_ids || is_headed_as_ids};
    lg_column_title(n->header, column, other->heading);
  }
}

/* pandas prints reals with a point and its default names without one, but %g prints 0 and 1 too. */
static void doubt_first_row(const nodes *n) {
  const table *t = n->table;
  if (t->top || !t->has_default_names || n->reader->input->settings[SET_HEADER]) return;
  bool are_whole = true;
  for (size_t row = 0; row < t->head.count; row++)
    for (size_t column = 0; column < 3; column++) {
      const slice cell = cell_at(&t->head, row, column);
      uint64_t whole;
      are_whole &= !cell.at || lg_parse_count(after(cell, *cell.at == '-'), &whole);
    }
  n->reader->choices.first_record = are_whole ? PERHAPS_A_HEADER : LIKELY_A_HEADER;
}

/* Three columns of numbers may be x, y and z if the first has fractions or the last is constant. */
static bool may_be_xyz(const reader *r) {
  const input *in = r->input;
  const size_t first = r->choices.first_record != NOT_A_HEADER;
  bool are_whole = true, is_flat = true;
  for (size_t i = first; i < in->record_count; i++) {
    const slice id = name_of(&in->names, in->records[i].id);
    const bool is_whole = is_whole_number(id);
    if (!is_whole && !is_number(id)) return false;
    are_whole &= is_whole;
    is_flat &= in->records[i].y == in->records[first].y;
  }
  return !are_whole || is_flat;
}

/* ---- Rows ---- */

/* R's header has no field above the row names. */
static bool repeats_header(const table *t, const table_row *row) {
  const table_row *header = header_above(t, t->top);
  if (!t->top || row->count > header->count || row->count + t->has_row_names < header->count) return false;
  const slice *headings = header->fields + (header->count - row->count);
  for (size_t i = 0; i < row->count; i++)
    if (!same_text(row->fields[i], headings[i])) return false;
  return true;
}

static legible_status add_row(nodes *n) {
  const table_row *row = &n->table->rows.row;
  const size_t width = n->table->head.widths[n->table->top - n->table->has_names];
  reader *r = n->reader;
  if (n->table->rows.is_commented) {
    const bool is_node = row->count == width && has_position(n, row);
    n->commented += is_node && !r->input->edge_list.has_hashtags;
    if (!is_node || !r->input->edge_list.has_hashtags) return LEGIBLE_OK;
  }
  if (repeats_header(n->table, row) && !has_position(n, row)) {
    n->repeated_headers++;
    return LEGIBLE_OK;
  }
  if (row->count > width)
    return REFUSE(r, "the row has %zu fields and the table %zu columns: does a field need quotes?",
                  row->count, width);
  const slice id = field_at(row, n->column_of[ID]);
  if (!id.at && n->column_of[ID] != NO_COLUMN) return REFUSE(r, "a node has no id");
  for (id_column *c = r->choices.other_ids; c < r->choices.other_ids + r->choices.other_count; c++) {
    const slice other = field_at(row, c->column);
    uint32_t name = NONE;
    if (other.at && other.size <= LONGEST_ID) TRY(lg_intern_id(r, other, &name));
    TRY(push_name(&c->ids, name));
  }
  quantities f = {0};
  for (quantity q = X; q < QUANTITY_COUNT; q++) lg_take_quantity(r, &f, q, field_at(row, n->column_of[q]));
  lg_take_position(&f, field_at(row, n->column_of[POSITION]));
  return lg_add_node(r, id, (slice){0}, &f);
}

static legible_status read_rows(nodes *n) {
  table *t = n->table;
  const size_t columns[] = {n->column_of[ID], n->column_of[X], n->column_of[Y], n->column_of[Z]};
  bool may_be_plain = n->reader->choices.other_count == 0;
  for (int role = WIDTH; role <= POSITION; role++) may_be_plain &= n->column_of[role] == NO_COLUMN;
  for (size_t row = 0; row + 1 < t->top; row++)
    if (has_position(n, &t->head.rows[row]))
      DOUBT(n->reader, "rows above the header look like nodes, and were read as a title");
  t->rows.sees_commented = true;
  for (;;) {
    if (may_be_plain)
      TRY(lg_take_plain_rows(&t->rows, t->head.widths[t->top - t->has_names], columns, false));
    TRY(lg_next_row(&t->rows));
    if (!t->rows.row.count) return LEGIBLE_OK;
    TRY(add_row(n));
  }
}

static void describe(const nodes *n) {
  const table *t = n->table;
  reader *r = n->reader;
  char x[EXAMPLE_SIZE], y[EXAMPLE_SIZE];
  lg_describe_table(t, "a table");
  if (r->choices.first_record == NOT_A_HEADER)
    lg_describe(r, "%s", n->has_counts ? "a line of counts" : header_phrase(t->top));
  if (n->column_of[POSITION] != NO_COLUMN)
    lg_describe(r, "positions in %s", lg_column_title(n->header, n->column_of[POSITION], x));
  else if (!r->choices.may_be_xyz)
    lg_describe(r, "positions in %s and %s", lg_column_title(n->header, n->column_of[X], x),
                lg_column_title(n->header, n->column_of[Y], y));
}

static legible_status read_nodes(table *t) {
  reader *r = t->rows.reader;
  const input *in = r->input;
  nodes n = {t, r};
  for (int role = 0; role < ROLES; role++) r->settings_taken |= only(roles[role].setting);
  TRY(skip_narrow_counts(&n));
  TRY(find_columns(&n));
  list_id_columns(&n);
  doubt_first_row(&n);
  lg_notice_columns(t, ON_NODE);
  TRY(read_rows(&n));
  TRY(settle_counts(&n));
  r->choices.may_be_xyz = r->choices.has_three_columns && may_be_xyz(r);
  describe(&n);
  if (n.repeated_headers) lg_note_repeated_headers(r, n.repeated_headers);
  if (n.commented) lg_doubt_commented_rows(r, n.commented, "a node");
  const slice last = in->record_count ? name_of(&in->names, last_record(r)->id) : (slice){0};
  if (is_one_of(last, "total|totals|grand total|sum|mean|average") && !is_an_end(&n, last))
    DOUBT(r, "the last row, \"%s\", was read as a node; remove it if it is a summary", last.at);
  return LEGIBLE_OK;
}

legible_status lg_read_node_table(reader *r) {
  return lg_with_table(r, names_the_position, "nodes", read_nodes);
}
