/* Edge lists: SNAP's, and those of Gephi, NetworkX, pandas, R and spreadsheets. This lists the readings that
 * the table allows, with a header or none and with each likely pair of columns, and keeps the ends of all. */
#include <stdio.h>

#include "core/invariant.h"
#include "read/formats/edge_lengths.h"
#include "read/formats/formats.h"
#include "read/formats/table/table.h"

/* Two names of the same rank in these lists make a pair. The better pairs come first. From "start" on, they
 * often name other things than nodes. */
static const char *const end_names[] = {
    "source|sourceid|sourcenode|fromnodeid|fromnode|fromid|from|src|node1|nodea|id1|vertex1|endnodes1|u|"
    "startid|startnode|start|tail|origin",
    "target|targetid|targetnode|tonodeid|tonode|toid|to|dst|node2|nodeb|id2|vertex2|endnodes2|v|"
    "endid|endnode|end|head|destination|dest"};

/* Other headings make a pair if they differ only in these, as from_stop and to_stop or gene1 and gene2 do.
 * Those after the first SURE_MARKERS often name other things. */
static const char *const end_markers[][2] = {
    {"source", "target"}, {"from", "to"}, {"src", "dst"},   {"1", "2"},
    {"0", "1"},           {"a", "b"},     {"start", "end"}, {"origin", "destination"}};

enum { SURE_MARKERS = 3 };
enum { RANKS = 24 };         /* more than either list of end_names has */
enum { WIDEST_PAIRED = 64 }; /* columns, of which every two are compared */

typedef struct {
  size_t columns[MOST_PAIRS][2];
  size_t count;
  size_t sure_count; /* of those at the start whose names hardly mean anything else */
} column_pairs;

typedef struct {
  table *table;
  reader *reader;
  edge_list *list;
  bool is_open;         /* the user has named neither the columns nor the form */
  column_pairs pairs;   /* those that some reading takes. That of the two rows, if any, is not among them */
  size_t width;         /* of the first row of data */
  size_t hashtag_width; /* of a row that has an end with a '#' */
  size_t length_column; /* or NO_COLUMN */
} edges;

/* ---- Pairs of columns ---- */

/* Returns its index in the list, or MOST_PAIRS if there is no room. */
static size_t add_pair(column_pairs *all, size_t from, size_t to) {
  size_t i = 0;
  while (i < all->count && (all->columns[i][0] != from || all->columns[i][1] != to)) i++;
  if (i == all->count && i < MOST_PAIRS)
    memcpy(all->columns[all->count++], (size_t[]){from, to}, sizeof *all->columns);
  return i;
}

static const char *choice_of(const reader *r, int end) {
  return r->input->settings[end ? SET_TARGET_COLUMN : SET_SOURCE_COLUMN];
}

static column_pairs find_chosen_pair(const reader *r, const table_row *header) {
  const size_t from = lg_find_column(header, choice_of(r, 0), end_names[0]);
  const size_t to = lg_find_column(header, choice_of(r, 1), end_names[1]);
  if (from == NO_COLUMN || to == NO_COLUMN) return (column_pairs){0};
  return (column_pairs){{{from, to}}, .count = 1, .sure_count = 1};
}

/* For each rank among the names, the first column that has that name, or NO_COLUMN. */
static void find_columns_by_rank(const table_row *header, const char *names_wanted, size_t column_of[RANKS]) {
  for (int rank = 0; rank < RANKS; rank++) column_of[rank] = NO_COLUMN;
  for (size_t column = header->count; column-- > 0;) {
    const int rank = rank_among(PLAIN_NAME(header->fields[column]), names_wanted);
    INVARIANT(rank < RANKS);
    if (rank) column_of[rank] = column;
  }
}

/* "source" and "target" rule out every other pair. A source whose own partner is missing goes with the best
 * target that has none either. */
static column_pairs find_named_pairs(const reader *r, const table_row *header) {
  if (choice_of(r, 0) || choice_of(r, 1)) return find_chosen_pair(r, header);
  size_t sources[RANKS];
  size_t targets[RANKS];
  find_columns_by_rank(header, end_names[0], sources);
  find_columns_by_rank(header, end_names[1], targets);
  if (sources[1] != NO_COLUMN && targets[1] != NO_COLUMN)
    return (column_pairs){{{sources[1], targets[1]}}, .count = 1, .sure_count = 1};

  size_t spare_target = NO_COLUMN;
  for (int rank = 1; rank < RANKS && spare_target == NO_COLUMN; rank++)
    if (sources[rank] == NO_COLUMN) spare_target = targets[rank];

  const int first_unsure = rank_among(slice_of("start"), end_names[0]);
  column_pairs found = {0};
  for (int rank = 1; rank < RANKS; rank++) {
    const size_t target = targets[rank] != NO_COLUMN ? targets[rank] : spare_target;
    if (sources[rank] != NO_COLUMN && target != NO_COLUMN) add_pair(&found, sources[rank], target);
    if (rank < first_unsure) found.sure_count = found.count;
  }
  return found;
}

static bool names_the_ends(const reader *r, const table_row *row, const table_row *next) {
  (void)next;
  const column_pairs found = find_named_pairs(r, row);
  if (!found.count || MAX(found.columns[0][0], found.columns[0][1]) >= row->count) return false;
  return !lg_column_number(choice_of(r, 0)) || !lg_column_number(choice_of(r, 1)) ||
         is_one_of(PLAIN_NAME(field_at(row, found.columns[0][0])), end_names[0]);
}

/* Whether `b` is `a` with the second marker in place of the first. Both end in a NUL. */
static bool differ_in(slice a, slice b, const char *const markers[2]) {
  const size_t in_a = strlen(markers[0]);
  const size_t in_b = strlen(markers[1]);
  if (a.size < in_a || b.size != a.size - in_a + in_b) return false;
  for (size_t at = 0; at + in_a <= a.size; at++) {
    const bool has_markers = begins_with(a.at + at, markers[0]) && begins_with(b.at + at, markers[1]);
    if (has_markers && memcmp(a.at, b.at, at) == 0 && strcmp(a.at + at + in_a, b.at + at + in_b) == 0)
      return true;
  }
  return false;
}

static column_pairs find_like_pairs(const table_row *header) {
  const size_t width = MIN(header->count, WIDEST_PAIRED);
  column_pairs found = {0};
  for (size_t kind = 0; kind < LENGTH(end_markers); kind++) {
    for (size_t i = 0; i < width; i++)
      for (size_t k = 0; k < width && is_text(header->fields[i]); k++)
        if (differ_in(PLAIN_NAME(header->fields[i]), PLAIN_NAME(header->fields[k]), end_markers[kind]))
          add_pair(&found, i, k);
    if (kind < SURE_MARKERS) found.sure_count = found.count;
  }
  return found;
}

/* ---- Readings ---- */

static void add_reading(edges *e, edge_reading reading, const size_t columns[2]) {
  edge_list *list = e->list;
  const table_row *header = header_above(e->table, reading.skipped);
  char titles[2][EXAMPLE_SIZE];
  for (const edge_reading *known = list->readings; known < list->readings + list->reading_count; known++)
    if (known->skipped == reading.skipped && are_same_columns(known->columns, columns)) return;
  reading.pair = add_pair(&e->pairs, columns[0], columns[1]);
  if (reading.pair == MOST_PAIRS || list->reading_count == MOST_EDGE_READINGS) return;
  memcpy(reading.columns, columns, sizeof reading.columns);
  snprintf(reading.description, sizeof reading.description, "%s, ends in %s and %s",
           header_phrase(reading.skipped), lg_column_title(header, columns[0], titles[0]),
           lg_column_title(header, columns[1], titles[1]));
  list->readings[list->reading_count++] = reading;
}

/* Only a header can make a pair sure. */
static void add_rated(edges *e, edge_reading reading, const size_t columns[2], bool is_sure) {
  reading.is_sure = reading.skipped && is_sure;
  add_reading(e, reading, columns);
}

static void add_listed(edges *e, edge_reading reading, const column_pairs *pairs) {
  for (size_t i = 0; i < pairs->count; i++) add_rated(e, reading, pairs->columns[i], i < pairs->sure_count);
}

static bool has_pair(const column_pairs *pairs, const size_t columns[2]) {
  for (size_t i = 0; i < pairs->count; i++)
    if (are_same_columns(pairs->columns[i], columns)) return true;
  return false;
}

/* Whether two cells side by side are both whole numbers or both text, as the ends of an edge mostly are. */
static bool are_alike(const table_head *head, size_t row, size_t column) {
  const slice a = cell_at(head, row, column), b = cell_at(head, row, column + 1);
  return (is_whole_number(a) && is_whole_number(b)) || (is_text(a) && is_text(b) && *b.at != '{');
}

/* Whether the first two columns may be the ends though a later pair has their names, as in
 * "host,peer,src_port,dst_port". They are not if they are headed as attributes are. */
static bool leaves_open(const table_row *header, const size_t named[2], const size_t first[2]) {
  for (int end = 0; end < 2; end++)
    if (named[end] <= first[1] || is_one_of(PLAIN_NAME(field_at(header, named[end])), "source|sourceid") ||
        is_one_of(PLAIN_NAME(field_at(header, first[end])),
                  "|id|edgeid|key|index|weight|value|count|length|type|label|name|year|date|time"))
      return false;
  return true;
}

/* With no nodes to test a pair against, it must be sure, or the only likely one. */
size_t lg_column_of_edges(const reader *r, const table_row *header, reader_setting option) {
  if (option == SET_LENGTH_COLUMN)
    return length_name(r) ? lg_find_column(header, length_name(r), NULL) : NO_COLUMN;
  const bool is_chosen = choice_of(r, 0) || choice_of(r, 1);
  const column_pairs named = find_named_pairs(r, header);
  const column_pairs best = named.count || is_chosen ? named : find_like_pairs(header);
  if (!best.count || (!named.sure_count && leaves_open(header, best.columns[0], (size_t[]){0, 1})))
    return NO_COLUMN;
  return best.columns[0][option == SET_TARGET_COLUMN];
}

/* Where no heading names the ends: the first two columns, or those chosen by number, and then the two after a
 * column that counts the rows. */
static void add_unnamed_pairs(edges *e, edge_reading reading) {
  const table *t = e->table;
  const size_t top = reading.skipped;
  size_t columns[] = {t->has_row_names, t->has_row_names + 1U};
  for (int end = 0; end < 2; end++)
    if (choice_of(e->reader, end))
      columns[end] = lg_find_column(header_above(t, top), choice_of(e->reader, end), NULL);
  if (columns[0] != NO_COLUMN && columns[1] != NO_COLUMN) add_reading(e, reading, columns);

  const bool has_room = t->head.count > top + 1 && common_width(&t->head, top) > 2;
  if (e->is_open && !t->has_row_names && has_room && lg_counts_rows(&t->head, top) &&
      are_alike(&t->head, top, 1))
    add_reading(e, reading, (size_t[]){1, 2});
}

/* Adds a reading with this header, or none, for each likely pair of columns, the likeliest first. */
static void add_readings(edges *e, edge_reading reading) {
  const table *t = e->table;
  const table_row *header = header_above(t, reading.skipped);
  const bool is_chosen = choice_of(e->reader, 0) || choice_of(e->reader, 1);
  const column_pairs named = find_named_pairs(e->reader, header);
  const column_pairs like = is_chosen ? (column_pairs){0} : find_like_pairs(header);
  const column_pairs *best = named.count ? &named : &like;
  const size_t first[] = {t->has_row_names, t->has_row_names + 1U};
  reading.has_names = reading.skipped && best->count;

  /* A pair such as gene1 and gene2 in the first two columns comes before known names further on. */
  if (like.count && are_same_columns(like.columns[0], first) && !has_pair(&named, first))
    add_rated(e, reading, like.columns[0], like.sure_count > 0);
  add_listed(e, reading, &named);
  if (best->count && !is_chosen && leaves_open(header, best->columns[0], first) &&
      are_alike(&t->head, reading.skipped, first[0]))
    add_rated(e, reading, first, best->sure_count > 0);
  if (named.count) return;
  add_listed(e, reading, &like);
  if (!like.count || is_text(cell_at(&t->head, reading.skipped, first[0]))) add_unnamed_pairs(e, reading);
}

static bool has_text_above_number(const table_head *head) {
  for (size_t column = 0; column < head->rows[0].count; column++)
    if (is_text(cell_at(head, 0, column)) && is_number(cell_at(head, 1, column))) return true;
  return false;
}

/* What the top of a table shows about its header. */
typedef struct {
  bool starts_with_text;  /* in both ends of the first row */
  bool is_headed;         /* the user says so, or that text stands above numbers */
  bool is_bare;           /* the user says that there is no header */
  bool is_numbered;       /* the first cell ends in a digit, as the id node1 does */
  bool has_numbered_ids;  /* and the cell below is one like node7 */
  bool is_below_its_like; /* the known names stand below a row as wide, which may be an edge */
} header_signs;

static header_signs find_header_signs(const edges *e) {
  const table *t = e->table;
  const table_head *head = &t->head;
  const input *in = e->reader->input;
  const slice first = cell_at(head, 0, 0);
  header_signs s;
  s.starts_with_text = is_text(first) && (is_text(cell_at(head, 0, 1)) || !e->is_open);
  s.is_headed =
      is_set_to(in, SET_HEADER, "edges|both") || (s.starts_with_text && has_text_above_number(head));
  s.is_bare = is_set_to(in, SET_HEADER, "none|nodes");
  s.is_numbered = s.starts_with_text && !s.is_headed && is_digit(first.at[first.size - 1]);
  s.has_numbered_ids = s.is_numbered && same_stem(first, cell_at(head, 1, 0));
  s.is_below_its_like = t->top > 1 && head->widths[0] == head->widths[t->top - 1];
  return s;
}

static void add_without_header(edges *e, header_signs s) {
  const bool looks_headed = e->table->top || s.is_headed;
  add_readings(e, (edge_reading){.is_unlikely = looks_headed && !s.is_below_its_like && !s.has_numbered_ids});
}

/* Ids may look like headings. So known names come second if the user says so, or if they are numbered. */
static void add_for_known_header(edges *e, header_signs s) {
  const table *t = e->table;
  if (!t->is_sure && (s.is_bare || (t->top == 1 && s.is_numbered))) add_without_header(e, s);
  add_readings(e, (edge_reading){.skipped = t->top, .in_header = s.is_below_its_like ? ONE_END : BOTH_ENDS});
}

/* The first row is an edge, or a header of unknown names. It is usually an edge, unless it is headed. */
static void add_for_first_row(edges *e, header_signs s) {
  const table *t = e->table;
  const bool has_default_names = t->has_default_names && t->rows.delimiter != ' ';
  const bool may_be_header =
      t->head.count > 1 && !s.is_bare && (s.is_headed || s.starts_with_text || has_default_names);
  const edge_reading headed = {.skipped = 1, .in_header = s.starts_with_text ? NEITHER_END : BOTH_ENDS};
  if (may_be_header && s.is_headed) add_readings(e, headed);
  add_without_header(e, s);
  if (may_be_header) add_readings(e, headed);
}

/* The header is a row of known names, or the first row, or there is none. */
static legible_status list_readings(edges *e) {
  const table *t = e->table;
  const header_signs s = find_header_signs(e);
  if (t->top) add_for_known_header(e, s);
  /* A first row that names later columns as the ends is no edge. */
  const bool names_later_columns =
      t->top == 1 && e->is_open && !are_same_columns(e->pairs.columns[0], (size_t[]){0, 1});
  if (!t->is_sure && !names_later_columns) add_for_first_row(e, s);

  e->list->may_start_with_default_names = t->has_default_names;
  e->list->header_row = t->top ? t->top - 1 : 0;
  if (!e->list->reading_count)
    return REFUSE(e->reader, "no header has the names given to {source-column} and {target-column}");
  if (!t->has_names || s.is_below_its_like) return LEGIBLE_OK;
  for (int end = 0; end < 2; end++)
    if (!lg_column_number(choice_of(e->reader, end))) TRY(lg_check_unique(t, e->pairs.columns[0][end]));
  return LEGIBLE_OK;
}

/* Many lists start with the numbers of nodes and of edges. */
static void list_counts_reading(edges *e) {
  const input *in = e->reader->input;
  const uint32_t nodes = small_number(cell_at(&e->table->head, 0, 0));
  const uint32_t count = small_number(cell_at(&e->table->head, 0, 1));
  const bool counts_edges = count > 2 && count == edges_so_far(e->reader) - 1;
  const bool counts_nodes = nodes != NONE && nodes + 2 >= in->names.count; /* the counts are names too */
  if (!e->table->top && !in->settings[SET_HEADER] && counts_edges && counts_nodes)
    add_reading(e, (edge_reading){.skipped = 1, .in_header = BOTH_ENDS}, e->pairs.columns[0]);
}

/* Whether the table is two rows of three or four cells of one kind, below `top` rows of default names. Longer
 * rows are recognised as a format of their own. */
static bool is_two_short_rows(const table *t, size_t top) {
  const table_head *head = &t->head;
  const size_t width = common_width(head, 0);
  const bool is_short = width == 4 || (width == 3 && !top);
  if (t->top || head->count != top + 2 || !is_short) return false;
  for (size_t row = top; row < top + 2; row++)
    for (size_t column = 0; column < width; column++)
      if (is_whole_number(cell_at(head, row, column)) != is_whole_number(cell_at(head, top, 0))) return false;
  return true;
}

/* Two short rows may be the sources and the targets. That is the likelier with four columns of numbers, or if
 * the rows as edges would make a self loop. */
static legible_status list_two_rows_reading(edges *e) {
  const table_head *head = &e->table->head;
  edge_list *list = e->list;
  const size_t top = e->table->has_default_names && head->count == 3;
  const size_t pair = e->pairs.count;
  if (pair == MOST_PAIRS || !is_two_short_rows(e->table, top)) return LEGIBLE_OK;
  const size_t width = head->widths[0];
  for (size_t column = 0; column < width; column++)
    for (size_t row = top; row < top + 2; row++)
      TRY(lg_push_id(e->reader, &list->other_links[pair - 1], head->rows[row].fields[column]));

  const uint32_t *ends = e->reader->input->links.items + 2 * top;
  const bool are_numbers = is_whole_number(cell_at(head, top, 0));
  const bool is_likelier = ends[0] == ends[1] || ends[2] == ends[3] || (width == 4 && are_numbers);
  INVARIANT(list->reading_count < MOST_EDGE_READINGS);
  if (is_likelier) memmove(list->readings + 1, list->readings, list->reading_count * sizeof *list->readings);
  list->readings[is_likelier ? 0 : list->reading_count] =
      (edge_reading){pair, .is_two_rows = true, .is_unlikely = !is_likelier && !are_numbers,
                     .description = "an edge in each column"};
  list->reading_count++;
  return LEGIBLE_OK;
}

/* ---- The rows ---- */

static legible_status keep_ends(const edges *e, const table_row *row, size_t pair, name_list *to) {
  for (int end = 0; end < 2; end++) {
    const slice field = field_at(row, e->pairs.columns[pair][end]);
    TRY(lg_push_id(e->reader, to, field.at && field.size <= LONGEST_ID ? field : slice_of("")));
  }
  return LEGIBLE_OK;
}

static legible_status keep_row(const edges *e, const table_row *row, size_t first_pair) {
  for (size_t pair = first_pair; pair < e->pairs.count; pair++)
    TRY(keep_ends(e, row, pair, pair ? &e->list->other_links[pair - 1] : &e->reader->input->links));
  if (e->length_column == NO_COLUMN) return LEGIBLE_OK;
  return lg_take_length(e->reader, edges_so_far(e->reader) - 1, field_at(row, e->length_column));
}

static legible_status add_row(edges *e) {
  const rows *s = &e->table->rows;
  const size_t *columns = e->pairs.columns[0];
  if (s->is_commented && (*s->row.fields[0].at != '#' || s->row.count != e->hashtag_width))
    return keep_ends(e, &s->row, 0, &e->list->commented);
  if (s->row.count == 1 && !e->table->has_names)
    return REFUSE(e->reader,
                  "an edge has no target. If this is an adjacency list, give {edge-format adjacency-list}. "
                  "If the row is a title, name the columns with {source-column} and {target-column}");
  if (!e->width) e->width = s->row.count;
  TRY(lg_add_edge(e->reader, field_at(&s->row, columns[0]), field_at(&s->row, columns[1])));
  return keep_row(e, &s->row, 1);
}

/* If an id within a row starts with '#', so may one at the start of a row. */
static legible_status look_for_hashtags(edges *e) {
  rows *s = &e->table->rows;
  const char *body = s->at;
  while (s->delimiter == ' ' && !e->hashtag_width) {
    const char *line = strchr(s->at, '#');
    if (!line) break;
    while (line > body && line[-1] != '\n') line--;
    TRY(lg_split_line(s, line));
    for (int end = 0; end < 2 && !is_commented(line); end++) {
      const slice id = field_at(&s->row, e->pairs.columns[0][end]);
      if (id.size > 1 && *id.at == '#') e->hashtag_width = s->row.count;
    }
  }
  e->list->has_hashtags = e->hashtag_width > 0;
  s->at = body;
  return LEGIBLE_OK;
}

static legible_status read_rows(edges *e) {
  table *t = e->table;
  for (size_t row = 0; row < t->top; row++) TRY(keep_row(e, &t->head.rows[row], 0));
  TRY(look_for_hashtags(e));
  t->rows.sees_commented = true;
  for (;;) {
    if (e->width && e->pairs.count == 1)
      TRY(lg_take_plain_rows(&t->rows, e->width, e->pairs.columns[0], true));
    TRY(lg_next_row(&t->rows));
    if (!t->rows.row.count) return LEGIBLE_OK;
    TRY(add_row(e));
  }
}

/* ---- Headers within the list, as `cat` leaves them between Spark's parts ---- */

static bool are_same_ends(const uint32_t *a, const uint32_t *b) {
  return a[0] == b[0] && a[1] == b[1];
}

/* How many later rows equal the header. It is 0 if any other row has one of its texts, which are then ids. */
static size_t count_repeats(const name_list *links, const uint32_t *header) {
  size_t mentions = 0;
  for (const uint32_t *end = header + 2; end < links->items + links->count; end++)
    mentions += (size_t)((*end == header[0]) | (*end == header[1]));
  size_t repeats = 0;
  for (const uint32_t *edge = header + 2; mentions && edge < links->items + links->count; edge += 2)
    repeats += are_same_ends(edge, header);
  return mentions == 2 * repeats ? repeats : 0;
}

/* From the ends of one pair of columns. `usual` has those of the first pair, which must come last. */
static void drop_repeats(name_list *links, double *lengths, const uint32_t *usual, size_t header_row) {
  size_t kept = 2 * (header_row + 1);
  for (size_t i = kept; i < links->count; i += 2) {
    if (are_same_ends(usual + i, usual + 2 * header_row)) continue;
    memmove(links->items + kept, links->items + i, 2 * sizeof *links->items);
    if (lengths) lengths[kept / 2] = lengths[i / 2];
    kept += 2;
  }
  links->count = kept;
}

/* The header's two texts may yet be the ids of two nodes. So its repeats are kept as one edge that counts if
 * they are. */
static legible_status set_repeated_headers_aside(const edges *e) {
  input *in = e->reader->input;
  const size_t row = e->list->header_row;
  if (in->links.count <= 2 * row || is_set_to(in, SET_HEADER, "none|nodes")) return LEGIBLE_OK;
  const uint32_t *header = in->links.items + 2 * row;
  const bool are_headings =
      is_text(name_of(&in->names, header[0])) && is_text(name_of(&in->names, header[1]));
  bool may_be_header = false;
  for (size_t i = 0; i < e->list->reading_count; i++)
    may_be_header |= e->list->readings[i].skipped == row + 1;
  const size_t repeats = are_headings && may_be_header ? count_repeats(&in->links, header) : 0;
  if (!repeats) return LEGIBLE_OK;
  for (size_t pair = 1; pair < e->pairs.count; pair++)
    drop_repeats(&e->list->other_links[pair - 1], NULL, in->links.items, row);
  drop_repeats(&in->links, in->lengths, in->links.items, row);
  lg_note_repeated_headers(e->reader, repeats);
  e->list->has_repeated_header = true;
  return push_names(&e->list->commented, header[0], header[1]);
}

/* A first row that has the name is a header, even if the names of the ends are not known. */
static legible_status find_length_column(edges *e) {
  const table *t = e->table;
  const char *name = length_name(e->reader);
  TRY(lg_expect_lengths(e->reader));
  e->reader->comma_is_usual = t->rows.delimiter == ';';
  e->length_column = lg_find_column(header_above(t, MAX(t->top, 1)), name, NULL);
  if (e->length_column == NO_COLUMN)
    return REFUSE(e->reader, "no column is called \"%.80s\": see {length-column}", name);
  if (e->length_column == e->pairs.columns[0][0] || e->length_column == e->pairs.columns[0][1])
    return REFUSE(e->reader,
                  "{length-column} names a column of ends. Columns are numbered from 1, and {source-column} "
                  "and {target-column} choose other ends");
  return lg_column_number(name) ? LEGIBLE_OK : lg_check_unique(t, e->length_column);
}

static legible_status read_list(table *t) {
  reader *r = t->rows.reader;
  edges e = {t, r, &r->input->edge_list, .length_column = NO_COLUMN};
  const bool has_lengths = wants_lengths(r->input); /* which only a list can have */
  e.is_open = !is_set_to(r->input, SET_EDGE_FORMAT, "list") && !choice_of(r, 0) && !choice_of(r, 1);
  if (e.is_open && !has_lengths) TRY(lg_recognise_adjacency(t));
  if (t->other) return LEGIBLE_OK;
  r->settings_taken |= only(SET_SOURCE_COLUMN) | only(SET_TARGET_COLUMN);
  lg_describe_table(t, "a table");
  lg_notice_columns(t, ON_EDGE | ON_ROUTE);
  TRY(list_readings(&e));
  if (has_lengths) TRY(find_length_column(&e));
  TRY(read_rows(&e));
  TRY(set_repeated_headers_aside(&e));
  list_counts_reading(&e);
  if (!e.is_open || has_lengths) return LEGIBLE_OK;
  TRY(list_two_rows_reading(&e));
  e.list->head = t->head;
  t->head = (table_head){0};
  return LEGIBLE_OK;
}

legible_status lg_read_edge_table(reader *r) {
  return lg_with_table(r, names_the_ends, "edges", read_list);
}
