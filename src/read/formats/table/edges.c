/* Edge lists: SNAP's, and those of Gephi, NetworkX, pandas, R and spreadsheets. This lists the readings that
 * the table allows, with a header or none and with each likely pair of columns, and keeps the ends of all. */
#include <stdio.h>

#include "read/formats/formats.h"
#include "read/formats/table/table.h"

/* The names at one place in these two make a pair. The better pairs come first. From "start" on, they often
 * name other things than nodes. */
static const char *const end_names[] = {
    "source|sourceid|sourcenode|fromnodeid|fromnode|fromid|from|src|node1|nodea|id1|vertex1|endnodes1|u|"
    "startid|startnode|start|tail|origin",
    "target|targetid|targetnode|tonodeid|tonode|toid|to|dst|node2|nodeb|id2|vertex2|endnodes2|v|"
    "endid|endnode|end|head|destination|dest"};

/* Other headings make a pair if they differ only in these, as from_stop and to_stop or gene1 and gene2 do.
 * Those after the first SURE_WORDS often name other things. */
static const char *const end_words[][2] = {
    {"source", "target"}, {"from", "to"},   {"src", "dst"},           {"1", "2"},
    {"a", "b"},           {"start", "end"}, {"origin", "destination"}};

enum { SURE_WORDS = 3 };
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
} edges;

/* ---- Pairs of columns ---- */

/* Returns its place in the list, or MOST_PAIRS if there is no room. */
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

/* A source whose own partner is missing goes with the best target that has none either. */
static column_pairs find_named_pairs(const reader *r, const table_row *header) {
  enum { PLACES = 24 };
  column_pairs found = {0};
  if (choice_of(r, 0) || choice_of(r, 1)) {
    const size_t from = lg_find_column(header, choice_of(r, 0), end_names[0]),
                 to = lg_find_column(header, choice_of(r, 1), end_names[1]);
    if (from != NO_COLUMN && to != NO_COLUMN) add_pair(&found, from, to);
    found.sure_count = found.count;
    return found;
  }
  size_t at[2][PLACES] = {{0}}, spare = 0; /* 1 + the column with each name */
  for (size_t column = header->count; column-- > 0;)
    for (int end = 0; end < 2; end++)
      at[end][rank_among(PLAIN_NAME(header->fields[column]), end_names[end])] = column + 1;
  for (int place = PLACES; --place > 0;) spare = at[1][place] && !at[0][place] ? at[1][place] : spare;
  const int first_unsure = rank_among(slice_of("start"), end_names[0]);
  for (int place = 1; place < PLACES && !(place == 2 && at[0][1] && at[1][1]); place++) {
    if (at[0][place] && (at[1][place] || spare))
      add_pair(&found, at[0][place] - 1, (at[1][place] ? at[1][place] : spare) - 1);
    if (place < first_unsure) found.sure_count = found.count;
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

static bool differ_in(slice a, slice b, const char *const words[2]) {
  const size_t sizes[] = {strlen(words[0]), strlen(words[1])}, rest = a.size - sizes[0];
  if (a.size < sizes[0] || b.size != rest + sizes[1]) return false;
  for (size_t at = 0; at <= rest; at++)
    if (!memcmp(a.at, b.at, at) && begins_with(a.at + at, words[0]) && begins_with(b.at + at, words[1]) &&
        !strcmp(a.at + at + sizes[0], b.at + at + sizes[1]))
      return true;
  return false;
}

static column_pairs find_like_pairs(const table_row *header) {
  const size_t width = MIN(header->count, WIDEST_PAIRED);
  column_pairs found = {0};
  for (size_t kind = 0; kind < LENGTH(end_words); kind++) {
    for (size_t i = 0; i < width; i++)
      for (size_t k = 0; k < width && is_word(header->fields[i]); k++)
        if (differ_in(PLAIN_NAME(header->fields[i]), PLAIN_NAME(header->fields[k]), end_words[kind]))
          add_pair(&found, i, k);
    if (kind < SURE_WORDS) found.sure_count = found.count;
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
           header_words(reading.skipped), lg_column_title(header, columns[0], titles[0]),
           lg_column_title(header, columns[1], titles[1]));
  list->readings[list->reading_count++] = reading;
}

static void add_listed(edges *e, edge_reading reading, const column_pairs *pairs) {
  for (size_t i = 0; i < pairs->count; i++) {
    reading.is_sure = reading.skipped && i < pairs->sure_count;
    add_reading(e, reading, pairs->columns[i]);
  }
}

/* Whether two cells side by side are both whole numbers or both words, as the ends of an edge mostly are. */
static bool are_alike(const table_head *head, size_t row, size_t column) {
  const slice a = cell_at(head, row, column), b = cell_at(head, row, column + 1);
  return (is_whole_number(a) && is_whole_number(b)) || (is_word(a) && is_word(b) && *b.at != '{');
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

/* Adds a reading with this header, or none, for each likely pair of columns: those that the header names, the
 * first two unless those names rule them out, and the two after a column that counts the rows. */
static void add_readings(edges *e, edge_reading reading) {
  const table *t = e->table;
  const table_row *header = header_above(t, reading.skipped);
  const bool is_chosen = choice_of(e->reader, 0) || choice_of(e->reader, 1);
  const column_pairs named = find_named_pairs(e->reader, header),
                     like = is_chosen ? (column_pairs){0} : find_like_pairs(header),
                     *best = named.count ? &named : &like;
  size_t first[] = {t->has_row_names, t->has_row_names + 1U};
  reading.has_names = reading.skipped && best->count;
  bool is_named = false;
  for (size_t i = 0; i < named.count; i++) is_named |= are_same_columns(named.columns[i], first);
  if (like.count && !is_named && are_same_columns(like.columns[0], first))
    add_listed(e, reading, &(column_pairs){{{like.columns[0][0], like.columns[0][1]}}, 1, like.sure_count});
  add_listed(e, reading, &named);
  if (best->count && !is_chosen && leaves_open(header, best->columns[0], first) &&
      are_alike(&t->head, reading.skipped, first[0]))
    add_listed(e, reading, &(column_pairs){{{first[0], first[1]}}, 1, best->sure_count});
  if (named.count) return;
  add_listed(e, reading, &like);
  if (like.count && !is_word(cell_at(&t->head, reading.skipped, first[0]))) return;
  for (int end = 0; end < 2; end++)
    if (choice_of(e->reader, end)) first[end] = lg_find_column(header, choice_of(e->reader, end), NULL);
  if (first[0] != NO_COLUMN && first[1] != NO_COLUMN) add_reading(e, reading, first);
  if (e->is_open && !t->has_row_names && t->head.count > reading.skipped + 1 &&
      common_width(&t->head, reading.skipped) > 2 && lg_counts_rows(&t->head, reading.skipped) &&
      are_alike(&t->head, reading.skipped, 1))
    add_reading(e, reading, (size_t[]){1, 2});
}

static bool has_word_above_number(const table_head *head) {
  for (size_t column = 0; column < head->rows[0].count; column++)
    if (is_word(cell_at(head, 0, column)) && is_number(cell_at(head, 1, column))) return true;
  return false;
}

/* The header is a row of known names, or the first row, or there is none. Ids may look like headings, so
 * known names give way to an edge if they are numbered as ids are, or stand below rows like themselves. */
static legible_status list_readings(edges *e) {
  const table *t = e->table;
  const table_head *head = &t->head;
  const input *in = e->reader->input;
  const slice first = cell_at(head, 0, 0);
  const bool are_words = is_word(first) && (is_word(cell_at(head, 0, 1)) || !e->is_open);
  const bool is_headed =
      is_set_to(in, SET_HEADER, "edges|both") || (are_words && has_word_above_number(head));
  const bool is_numbered = are_words && !is_headed && is_digit(first.at[first.size - 1]);
  const bool is_below_its_like = t->top > 1 && head->widths[0] == head->widths[t->top - 1];
  const bool may_guess = head->count > 1 && !is_set_to(in, SET_HEADER, "none|nodes") &&
                         (is_headed || are_words || (t->has_default_names && t->rows.delimiter != ' '));
  const edge_reading named = {.skipped = t->top, .in_header = is_below_its_like ? ONE_END : BOTH_ENDS};
  const edge_reading guessed = {.skipped = 1, .in_header = are_words ? NEITHER_END : BOTH_ENDS};
  const bool has_numbered_ids = is_numbered && same_stem(first, cell_at(head, 1, 0));
  const edge_reading none = {.is_unlikely = (t->top || is_headed) && !is_below_its_like && !has_numbered_ids};

  if (t->top && !t->is_sure && (is_set_to(in, SET_HEADER, "none|nodes") || (t->top == 1 && is_numbered)))
    add_readings(e, none);
  if (t->top) add_readings(e, named);
  if (!t->is_sure &&
      (t->top != 1 || !e->is_open || are_same_columns(e->pairs.columns[0], (size_t[]){0, 1}))) {
    if (may_guess && is_headed) add_readings(e, guessed);
    add_readings(e, none);
    if (may_guess) add_readings(e, guessed);
  }
  e->list->header_row = t->top - (t->top > 0);
  if (!e->list->reading_count)
    return REFUSE(e->reader, "no header has the names given to {source-column} and {target-column}");
  for (int end = 0; end < 2 && t->has_names && !is_below_its_like; end++)
    if (!lg_column_number(choice_of(e->reader, end))) TRY(lg_check_unique(t, e->pairs.columns[0][end]));
  return LEGIBLE_OK;
}

/* Many lists start with the numbers of nodes and of edges. */
static void list_counts_reading(edges *e) {
  const input *in = e->reader->input;
  const uint32_t nodes = small_number(cell_at(&e->table->head, 0, 0)),
                 count = small_number(cell_at(&e->table->head, 0, 1));
  if (!e->table->top && !in->settings[SET_HEADER] && count > 2 && count == edges_so_far(e->reader) - 1 &&
      nodes != NONE && nodes + 2 >= in->names.count)
    add_reading(e, (edge_reading){.skipped = 1, .in_header = BOTH_ENDS}, e->pairs.columns[0]);
}

/* Two short rows may be the sources and the targets. That is the likelier with four columns, or if the rows
 * as edges would make a self loop. adjacency.c takes longer rows. */
static legible_status list_two_rows_reading(edges *e) {
  const table_head *head = &e->table->head;
  const size_t top = e->table->has_default_names && head->count == 3, width = common_width(head, 0),
               pair = e->pairs.count;
  if (head->count != top + 2 || width < 3 || width > 4 || e->table->top || pair == MOST_PAIRS ||
      (top && width == 3))
    return LEGIBLE_OK;
  for (size_t i = 0; i < 2 * width; i++)
    if (is_whole_number(cell_at(head, top + i % 2, i / 2)) != is_whole_number(cell_at(head, top, 0)))
      return LEGIBLE_OK;
  for (size_t i = 0; i < 2 * width; i++)
    TRY(lg_push_id(e->reader, &e->list->other_links[pair - 1], head->rows[top + i % 2].fields[i / 2]));
  const uint32_t *ends = e->reader->input->links.items + 2 * top;
  const bool is_likelier =
      ends[0] == ends[1] || ends[2] == ends[3] || (width == 4 && is_whole_number(cell_at(head, top, 0)));
  edge_reading *place = e->list->readings + (is_likelier ? 0 : e->list->reading_count);
  if (is_likelier) memmove(place + 1, place, e->list->reading_count * sizeof *place);
  *place = (edge_reading){pair, .is_two_rows = true,
                          .is_unlikely = !is_likelier && !is_whole_number(cell_at(head, top, 0)),
                          .description = "an edge in each column"};
  e->list->reading_count++;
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
  return LEGIBLE_OK;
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
  for (const char *mark = body; s->delimiter == ' ' && !e->hashtag_width && (mark = strchr(mark, '#'));
       mark = s->at) {
    while (mark > body && mark[-1] != '\n') mark--;
    TRY(lg_split_line(s, mark));
    for (int end = 0; end < 2 && !is_commented(mark); end++) {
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
  for (t->rows.sees_commented = true;;) {
    if (e->width && e->pairs.count == 1)
      TRY(lg_take_plain_rows(&t->rows, e->width, e->pairs.columns[0], true));
    TRY(lg_next_row(&t->rows));
    if (!t->rows.row.count) return LEGIBLE_OK;
    TRY(add_row(e));
  }
}

static legible_status read_list(table *t) {
  reader *r = t->rows.reader;
  edges e = {t, r, &r->input->edge_list};
  e.is_open = !is_set_to(r->input, SET_EDGE_FORMAT, "list") && !choice_of(r, 0) && !choice_of(r, 1);
  if (e.is_open) TRY(lg_recognise_adjacency(t));
  if (t->other) return LEGIBLE_OK;
  lg_describe_table(t, "a table");
  lg_notice_columns(t, EDGE_ASPECTS);
  TRY(list_readings(&e));
  TRY(read_rows(&e));
  list_counts_reading(&e);
  if (!e.is_open) return LEGIBLE_OK;
  TRY(list_two_rows_reading(&e));
  e.list->head = t->head;
  t->head = (table_head){0};
  return LEGIBLE_OK;
}

legible_status lg_read_edge_table(reader *r) {
  return lg_with_table(r, names_the_ends, "edges", read_list);
}
