/* Edge lists: SNAP's, and those of Gephi, NetworkX, pandas, R and spreadsheets. Other ways to write a graph
 * look much the same, so a table with no header is first checked for those. What only the nodes can settle
 * goes to the layout's edge_list, for halves.c. */
#include <stdlib.h>

#include "base/random.h"
#include "read/formats/formats.h"
#include "read/formats/table/adjacency.h"

enum { SOURCE, TARGET, MOST_EXTRAS = 1000 };
enum { FEW_ROWS = 16, FEW_COLUMNS = 4 }; /* in so few, weights look like neighbours by chance */

static const role edge_roles[] = {{"source|sourceid|sourcenode|fromnodeid|fromnode|fromid|from|src|start|"
                                   "startid|startnode|tail|origin|node1|"
                                   "nodea|id1|vertex1|endnodes1|u",
                                   SET_SOURCE_COLUMN},
                                  {"target|targetid|targetnode|tonodeid|tonode|toid|to|dst|dest|end|endid|"
                                   "endnode|head|destination|node2|nodeb|"
                                   "id2|vertex2|endnodes2|v",
                                   SET_TARGET_COLUMN}};

static bool has_both_ends(const size_t *column_of) {
  return column_of[SOURCE] != NO_COLUMN && column_of[TARGET] != NO_COLUMN;
}

static const table_kind edge_table = {edge_roles,
                                      LENGTH(edge_roles),
                                      false,
                                      has_both_ends,
                                      "name the ends' columns with --source-column and --target-column",
                                      "edges"};

typedef struct {
  table table;
  reader *reader;
  edge_list *list;
  size_t width;         /* of the first row of data */
  size_t hashtag_width; /* of a row that has an end with a '#' */
  bool samples_extras;  /* they may yet be further ends */
  size_t extra_count, sampled_rows;
  size_t repeats; /* of a field within its row */
  uint64_t greatest_end, greatest_extra;
  uint64_t imbalance; /* 0 if each node is listed by those that it lists */
  bool has_words, has_loops, are_chosen;
} edges;

static slice end_in(const edges *e, int end) {
  return field_at(&e->table.rows, e->table.column_of[end]);
}

static legible_status set_aside(const edges *e, buffer *to) {
  if (!end_in(e, SOURCE).at || !end_in(e, TARGET).at) return LEGIBLE_OK;
  for (int end = SOURCE; end <= TARGET; end++) {
    TRY(append(to, end_in(e, end).at, end_in(e, end).size));
    to->size++;
  }
  return LEGIBLE_OK;
}

/* ---- The first rows ---- */

static bool has_words(const edges *e) {
  return e->table.rows.count && !is_number(end_in(e, SOURCE)) && !is_number(end_in(e, TARGET));
}

/* With no header of known names, a first row of words is a header above numbers, and in doubt above words. */
static legible_status judge_first_row(edges *e) {
  rows *row = &e->table.rows;
  const char *start = row->at;
  TRY(lg_next_row(row));
  const char *first = e->reader->file.at, *second = row->at;
  const size_t width = row->count;
  const bool is_words = has_words(e), has_gap = width > 2 && !field_at(row, 0).at;
  if (is_words) TRY(set_aside(e, &e->list->heading));
  TRY(lg_next_row(row));
  const bool is_header = is_words && is_number(end_in(e, SOURCE)) && is_number(end_in(e, TARGET));
  row->at = is_header ? second : start;
  e->reader->file.at = first;
  if (!e->are_chosen && (has_gap || (is_header && width > 2 && width == row->count)))
    return REFUSE(e->reader, "the header's names are not known: %s", edge_table.missing);
  if (!is_header) e->list->heading.size = 0;
  if (is_words && !is_header) e->list->first_row = ROW_OF_WORDS;
  if (e->table.may_have_header && row->delimiter != ' ') e->list->first_row = ROW_OF_COLUMN_NUMBERS;
  return LEGIBLE_OK;
}

/* If an id within a row starts with '#', so may one at the start of a row. */
static void look_for_hashtags(edges *e) {
  rows *row = &e->table.rows;
  const char *start = row->at;
  for (const char *mark = start; row->delimiter == ' ' && !e->hashtag_width && (mark = strchr(mark, '#'));) {
    const char *line = mark;
    while (line > start && line[-1] != '\n') line--;
    row->at = line;
    if (*line != '#' && *line != '%' && lg_split_row(row) == LEGIBLE_OK)
      for (int end = SOURCE; end <= TARGET; end++)
        if (end_in(e, end).size > 1 && *end_in(e, end).at == '#') e->hashtag_width = row->count;
    next_line(&mark);
  }
  e->list->has_hashtags = e->hashtag_width > 0;
  row->at = start;
}

/* pandas and R number the rows even where they write no header. */
static legible_status look_for_row_numbers(edges *e) {
  rows *row = &e->table.rows;
  const char *start = row->at;
  row_sample all;
  TRY(lg_sample_rows(row, &all));
  for (size_t i = 0; all.is_numbered && all.count > 1 && all.least_width > 2 && i < all.count; i++) {
    TRY(lg_next_row(row));
    TRY(append(&e->list->thirds, row->fields[2].at, row->fields[2].size));
    e->list->thirds.size++;
  }
  row->at = start;
  return LEGIBLE_OK;
}

/* ---- Fields after the ends ---- */

static uint64_t hash_of_pair(uint64_t from, uint64_t to) {
  uint64_t state = from << 32 ^ to;
  return next_random(&state);
}

static void survey_row(edges *e, size_t first_extra) {
  const rows *row = &e->table.rows;
  uint64_t node = 0;
  e->sampled_rows++;
  e->has_loops |= same_text(end_in(e, SOURCE), end_in(e, TARGET));
  for (size_t i = 0; i < MIN(row->count, MOST_EXTRAS); i++) {
    uint64_t whole = 0, *greatest = i < first_extra ? &e->greatest_end : &e->greatest_extra;
    e->has_words |= !lg_parse_whole(row->fields[i], &whole);
    *greatest = MAX(*greatest, whole);
    if (i == 0) node = whole;
    e->imbalance += hash_of_pair(node, whole) - hash_of_pair(whole, node);
  }
}

static legible_status sample_extras(edges *e) {
  const rows *row = &e->table.rows;
  const size_t first = MAX(e->table.has_names ? e->table.width : 0,
                           MAX(e->table.column_of[SOURCE], e->table.column_of[TARGET]) + 1);
  e->list->is_ragged |= row->count != e->width;
  e->list->has_wide_rows |= row->count > first + 1;
  if (first < row->count && e->samples_extras && e->extra_count < MOST_EXTRAS) survey_row(e, first);
  for (size_t i = first; i < row->count && e->samples_extras && e->extra_count < MOST_EXTRAS;
       i++, e->extra_count++) {
    const slice field = row->fields[i];
    uint64_t whole;
    if (!field.size || strchr("{#%", *field.at) || (is_number(field) && !lg_parse_whole(field, &whole)))
      e->samples_extras = false;
    for (size_t k = i - MIN(i, 8); k < i; k++) e->repeats += same_text(field, row->fields[k]);
    e->list->has_wide_rows |= !is_number(field);
    TRY(append(&e->list->extras, field.at, field.size));
    e->list->extras.size++;
  }
  return LEGIBLE_OK;
}

/* An adjacency list has one row a node. */
static legible_status has_distinct_sources(const legible_layout *layout, bool *distinct) {
  bool *seen = calloc(layout->names.count + 1, sizeof *seen);
  if (!seen) return LEGIBLE_NO_MEMORY;
  *distinct = true;
  for (size_t i = 0; i < layout->links.count && *distinct; i += 2) {
    *distinct = !seen[layout->links.items[i]];
    seen[layout->links.items[i]] = true;
  }
  free(seen);
  return LEGIBLE_OK;
}

/* Rows of one width are weighted edges, unless they are much more like the lists of a regular graph. */
static void judge_even_rows(const edges *e, bool are_distinct, bool *keeps) {
  const size_t row_count = e->reader->layout->links.count / 2;
  const bool is_wide = e->width > FEW_COLUMNS,
             is_spread = e->has_words || 2 * e->greatest_extra > e->greatest_end;
  const bool may_be_lists = are_distinct && !e->repeats;
  const bool is_telling =
      e->has_words || is_wide || (row_count > 3 && !e->imbalance) || (row_count > FEW_ROWS && is_spread);
  e->list->has_lists = row_count == 2 ? is_telling || e->has_loops : may_be_lists && is_telling;
  *keeps = row_count == 2 || may_be_lists || is_wide || (is_spread && 4 * e->repeats <= e->sampled_rows);
}

/* As edges, rows of only 0 and 1 would be among two nodes, and some of them loops. */
static bool is_oblong_matrix(const edges *e) {
  const legible_layout *layout = e->reader->layout;
  const bool is_binary =
      !e->has_words && MAX(e->greatest_end, e->greatest_extra) <= 1 && layout->names.count <= 2;
  if (!is_binary || e->list->is_ragged || layout->links.count <= 4) return false;
  for (size_t i = 0; i < layout->links.count; i += 2)
    if (layout->links.items[i] == layout->links.items[i + 1]) return true;
  return false;
}

static legible_status judge_extras(const edges *e) {
  edge_list *list = e->list;
  const legible_layout *layout = e->reader->layout;
  const size_t row_count = layout->links.count / 2;
  bool are_distinct = false, keeps = e->samples_extras && list->extras.size &&
                                     (list->is_ragged || (!e->are_chosen && row_count > 1));
  if (keeps && is_oblong_matrix(e)) {
    e->reader->file.at = NULL;
    return REFUSE(e->reader,
                  "this matrix of 0 and 1 is not square, and incidence and two-mode matrices are not read: "
                  "save the edges as a list, or if these are edges, give --edge-format list");
  }
  if (keeps) TRY(has_distinct_sources(layout, &are_distinct));
  if (keeps && list->is_ragged)
    keeps = list->has_lists = list->has_wide_rows || are_distinct;
  else if (keeps)
    judge_even_rows(e, are_distinct, &keeps);
  if (!keeps) list->extras.size = 0;
  return LEGIBLE_OK;
}

/* Many lists start with the numbers of nodes and of edges. */
static bool starts_with_counts(const legible_layout *layout) {
  uint64_t counts[2];
  for (size_t i = 0; i < 2; i++)
    if (layout->links.count < 8 ||
        !lg_parse_count(name_of(&layout->names, layout->links.items[i]), &counts[i]))
      return false;
  return counts[1] == layout->links.count / 2 - 1 && counts[0] + 2 >= layout->names.count;
}

/* ---- The rows ---- */

static legible_status add_row(edges *e) {
  const rows *row = &e->table.rows;
  if (row->is_commented && (*row->fields[0].at != '#' || row->count != e->hashtag_width))
    return set_aside(e, &e->list->commented);
  if (row->count == 1 && !e->table.has_names)
    return REFUSE(e->reader,
                  "an edge has no target; if this is an adjacency list, give --edge-format adjacency-list");
  if (!e->width) e->width = row->count;
  TRY(lg_add_edge(e->reader, end_in(e, SOURCE), end_in(e, TARGET)));
  return sample_extras(e);
}

static legible_status read_rows(edges *e) {
  table *t = &e->table;
  t->rows.is_peeking = false;
  t->rows.sees_commented = true;
  for (;;) {
    const bool needs_extras = e->samples_extras && e->extra_count && e->extra_count < MOST_EXTRAS;
    if (e->width && !needs_extras) TRY(lg_take_plain_rows(&t->rows, e->width, t->column_of, true));
    TRY(lg_next_row(&t->rows));
    if (t->rows.count == 0) return LEGIBLE_OK;
    TRY(add_row(e));
  }
}

static legible_status read_list(edges *e, bool is_sure) {
  table *t = &e->table;
  const legible_layout *layout = e->reader->layout;
  TRY(lg_open_table(t, e->reader, &edge_table));
  for (size_t end = SOURCE; end <= TARGET; end++)
    if (t->column_of[end] == NO_COLUMN) t->column_of[end] = end + t->has_row_names;
  const bool is_in_doubt = !t->has_header && !layout->settings[SET_HEADER];
  if (is_in_doubt) TRY(judge_first_row(e));
  if (!is_sure && !e->are_chosen && !t->has_names && !t->has_row_names) TRY(look_for_row_numbers(e));
  look_for_hashtags(e);
  e->samples_extras = !is_sure;
  TRY(read_rows(e));
  if (layout->links.count == 0) e->list->first_row = NO_DOUBT;
  if (is_in_doubt && !e->list->heading.size && starts_with_counts(layout)) e->list->first_row = ROW_OF_COUNTS;
  return judge_extras(e);
}

static legible_status read_as_list(reader *r, bool is_sure) {
  char *const *settings = r->layout->settings;
  edges e = {.reader = r,
             .list = &r->layout->edge_list,
             .are_chosen = settings[SET_SOURCE_COLUMN] || settings[SET_TARGET_COLUMN]};
  const legible_status status = read_list(&e, is_sure);
  lg_close_table(&e.table);
  return status;
}

legible_status lg_read_edge_list(reader *r) {
  return read_as_list(r, true);
}

legible_status lg_read_edge_table(reader *r) {
  char *const *settings = r->layout->settings;
  parser *other = NULL;
  if (!settings[SET_SOURCE_COLUMN] && !settings[SET_TARGET_COLUMN]) TRY(lg_recognise_adjacency(r, &other));
  return other ? other(r) : read_as_list(r, false);
}
