#include "read/formats/table/table.h"

#include <stdio.h>

enum { LINES_SEARCHED = 100, LINES_SHOWN = 2 * HEAD_ROWS, LINES_FOR_DELIMITER = 20 };
enum { FIELDS_KEPT = 256, FIELDS_KEPT_AT_TOP = 1 << 20 }; /* of a row, and of the first two */

#define DELIMITERS "\t;,| "

/* ---- The delimiter and the header ---- */

/* The first delimiter that splits the line, outside quotes and brackets, or 0. A comma between numbers that
 * blanks also split is decimal. */
static char delimiter_of(slice line) {
  line = trimmed(line);
  for (const char *candidate = DELIMITERS; *candidate; candidate++) {
    bool quoted = false, split = false, blanks_split = false;
    int depth = 0;
    for (size_t i = 1; i < line.size; i++) {
      const char last = line.at[i - 1];
      const bool opens =
          last == '{' || (last == '(' && memchr(line.at + i, ')', MIN(line.size - i, LONGEST_NAME)));
      quoted ^= last == '"';
      depth += quoted ? 0 : opens - (depth && (last == '}' || last == ')'));
      split |= !quoted && !depth && line.at[i] == *candidate;
      blanks_split |= line.at[i] == ' ' && is_digit(last) && i + 1 < line.size && !is_letter(line.at[i + 1]);
    }
    if (split && !(*candidate == ',' && blanks_split)) return *candidate;
  }
  return 0;
}

/* The first line decides only if no other does, since it may be a title. */
static char usual_delimiter(const char *at) {
  char of_first = 0;
  for (int found = 0; found < LINES_FOR_DELIMITER && *at;) {
    const slice line = next_line(&at);
    const char delimiter = delimiter_of(line);
    if (!trimmed(line).size || lg_is_comment(line.at, delimiter ? delimiter : ' ')) continue;
    if (found++ && delimiter) return delimiter;
    if (found == 1) of_first = delimiter;
  }
  return (char)(of_first ? of_first : ' ');
}

/* Two numbers or more and nothing else: data, below which no header can be. */
static bool is_row_of_numbers(const char *line) {
  const size_t size = strcspn(line, "\n"), first = strcspn(line, DELIMITERS);
  return is_digit(line[*line == '-']) && strspn(line, "0123456789.eE+-" DELIMITERS) == size &&
         first + strspn(line + first, DELIMITERS) < size;
}

/* Splits a line that may be a header, whose quoted headings may run over several lines. */
static legible_status split_header(rows *s, const char *line) {
  if (is_commented(line) || !*line || *line == '\n') return lg_split_line(s, line + is_commented(line));
  TRY(lg_split_line(s, line));
  if (s->row.count || !memchr(line, '"', (size_t)(s->at - line))) return LEGIBLE_OK;
  s->at = line;
  return lg_next_row(s);
}

/* Prose can hold "from" and "to". So in a comment, or among blanks, the next row must be as wide. */
static legible_status try_header(table *t, rows *below, const char *line, header_test *is_header) {
  TRY(split_header(&t->rows, line));
  below->at = t->rows.at;
  const bool is_above_comment = lg_is_comment(below->at, below->delimiter);
  if (lg_next_row(below) == LEGIBLE_NO_MEMORY) return LEGIBLE_NO_MEMORY;
  const size_t width = t->rows.row.count, next = below->row.count;
  const bool is_in_place = is_commented(line)
                               ? next == width && !is_above_comment
                               : below->delimiter != ' ' || !next || next == width || next == width + 1;
  if (width && is_in_place && is_header(below->reader, &t->rows.row, &below->row)) t->header = line;
  return LEGIBLE_OK;
}

static legible_status find_header(table *t, const char *delimiters, header_test *is_header) {
  rows below = {t->rows.reader, .is_peeking = true};
  const char usual = t->rows.delimiter, *line = t->top;
  legible_status status = LEGIBLE_OK;
  for (int i = 0; i < LINES_SEARCHED && *line && !t->header && !is_row_of_numbers(line);
       i++, next_line(&line))
    for (const char *d = delimiters; *d && !t->header && status != LEGIBLE_NO_MEMORY; d++) {
      t->rows.delimiter = below.delimiter = *d;
      status = try_header(t, &below, line, is_header);
    }
  lg_free_rows(&below);
  below.reader->input->log.error[0] =
      '\0'; /* a line that does not split is no header, or a fault for later */
  if (!t->header) t->rows.delimiter = usual;
  return status == LEGIBLE_NO_MEMORY ? status : LEGIBLE_OK;
}

/* Ids may look like headings. So if the first row is as wide as a header below it, the nodes must decide. */
static legible_status doubt_header(table *t) {
  const char *at = t->top;
  TRY(split_header(&t->rows, t->header));
  const size_t width = t->rows.row.count;
  TRY(lg_next_title(t, &at));
  if (t->rows.row.count == width && !is_commented(t->header)) t->header = NULL;
  return LEGIBLE_OK;
}

/* ---- The head ---- */

/* The fields get their places later, since the text still moves. */
static legible_status keep_row(table_head *head, const table_row *row) {
  const size_t count = MIN(row->count, head->count < 2 ? FIELDS_KEPT_AT_TOP : FIELDS_KEPT);
  RESERVE(head->fields, head->field_capacity, head->field_count + count + 1);
  for (size_t i = 0; i < count; i++) {
    TRY(append(&head->text, row->fields[i].at, row->fields[i].size));
    head->fields[++head->field_count].size = row->fields[i].size;
  }
  head->widths[head->count] = row->count;
  head->rows[head->count++].count = count;
  return LEGIBLE_OK;
}

/* The very first field is spare: it may become the heading of the row names. */
static void place_fields(table_head *head) {
  slice *field = head->fields;
  const char *at = head->text.bytes;
  for (table_row *row = head->rows; row < head->rows + head->count; row++) {
    row->fields = field + 1;
    for (size_t i = 0; i < row->count; i++, at += field->size) (++field)->at = at;
  }
}

/* `*second` is where the second row starts, and `*are_quoted` whether each starts with a quote. */
static legible_status take_head(table *t, const char **second, bool *are_quoted) {
  rows *s = &t->rows;
  s->at = t->top;
  TRY(t->header ? split_header(s, t->header) : lg_next_row(s));
  if (s->row.count) t->first_line = lg_line_number(&s->reader->file, s->reader->file.at);
  for (*second = s->at; s->row.count && t->head.count < HEAD_ROWS;) {
    *are_quoted &= *s->reader->file.at == '"';
    TRY(keep_row(&t->head, &s->row));
    TRY(lg_next_row(s));
  }
  t->head.is_whole = !s->row.count && !s->reader->file.more;
  place_fields(&t->head);
  return LEGIBLE_OK;
}

bool lg_counts_rows(const table_head *head, size_t first) {
  const uint32_t start = small_number(cell_at(head, first, 0));
  for (size_t row = first; row < head->count; row++)
    if (small_number(cell_at(head, row, 0)) != start + (row - first)) return false;
  return start <= 1;
}

static bool are_default_names(const table_row *row, size_t first) {
  const slice name = field_at(row, first);
  size_t letters = 0;
  while (letters < name.size && is_letter(name.at[letters])) letters++;
  if (row->count < first + 2 || !is_one_of((slice){name.at, letters}, "|v|x|var|dim|column")) return false;
  for (size_t i = first; i < row->count; i++) {
    const slice field = row->fields[i];
    if (field.size <= letters || memcmp(field.at, name.at, letters) != 0 ||
        small_number(after(field, letters)) != i - first + (letters > 0))
      return false;
  }
  return true;
}

/* pandas gives its row names an empty heading. R gives them none, so its rows are wider than its header. */
static void find_row_names(table *t, bool are_quoted) {
  table_head *head = &t->head;
  const bool has_gap = !cell_at(head, 0, 0).at;
  t->has_default_names = are_default_names(head->rows, has_gap);
  const bool are_words = is_word(cell_at(head, 0, has_gap)) && is_word(cell_at(head, 0, has_gap + 1U));
  t->has_row_names = has_gap && (t->has_header || t->has_default_names || are_words);

  const bool may_be_header =
      t->header ? !is_commented(t->header) : t->has_default_names || (are_words && are_quoted);
  /* Among commas, one field too many beside x and y may as well be a decimal comma. */
  const bool is_in_doubt =
      t->rows.delimiter == ',' && head->widths[0] > 2 && t->rows.reader->input->edge_list.is_read;
  const bool are_names =
      are_quoted || (head->count > 3 && !(is_in_doubt && t->header) && lg_counts_rows(head, 1));
  if (may_be_header && are_names && common_width(head, 1) == head->widths[0] + 1) {
    head->rows[0] = (table_row){head->fields, head->rows[0].count + 1};
    head->fields[0] = slice_of("");
    head->widths[0]++;
    t->has_row_names = true;
    if (t->header && !are_quoted)
      DOUBT(t->rows.reader,
            "the rows have one field more than the header, and the first was read as a row name; columns can "
            "be "
            "chosen by number, as with --source-column or --x-column");
  }
  t->has_header |= t->has_row_names;
}

static legible_status show_first_lines(window *file) {
  TRY(lg_use_whole_lines(file));
  for (const char *at = file->text;
       file->more && lg_line_number(file, file->text + file->size) < LINES_SHOWN;)
    TRY(lg_slide(file, &at));
  return LEGIBLE_OK;
}

legible_status lg_open_table(table *t, reader *r, header_test *is_header, const char *word) {
  *t = (table){.rows = {.reader = r, .is_peeking = true}};
  TRY(show_first_lines(&r->file));
  const char *text = r->file.text, *second;
  const bool is_declared = begins_with(text, "sep=") && text[4] && text[5] == '\n'; /* for Excel */
  t->top = is_declared ? text + strlen("sep=;\n") : text;
  t->rows.delimiter = (char)(is_declared ? text[4] : usual_delimiter(t->top));
  if (is_header) TRY(find_header(t, is_declared ? (char[]){text[4], '\0'} : DELIMITERS, is_header));
  if (t->header && !r->input->edge_list.is_read) TRY(doubt_header(t));
  bool are_quoted = true;
  TRY(take_head(t, &second, &are_quoted));
  t->has_header =
      t->header || is_set_to(r->input, SET_HEADER, word) || is_set_to(r->input, SET_HEADER, "both");
  t->has_header &= t->head.count > 0;
  if (t->head.count) find_row_names(t, are_quoted);
  t->rows.at = t->has_header ? second : t->top;
  t->rows.is_peeking = false;
  r->file.at = NULL;
  return LEGIBLE_OK;
}

void lg_close_table(table *t) {
  lg_free_rows(&t->rows);
  free_head(&t->head);
}

legible_status lg_next_title(table *t, const char **at) {
  const char *body = t->rows.at;
  for (t->rows.row.count = 0; !t->rows.row.count && t->header && *at < t->header; next_line(at))
    if (!lg_is_comment(*at, t->rows.delimiter)) TRY(lg_split_line(&t->rows, *at));
  t->rows.at = body;
  return LEGIBLE_OK;
}

/* ---- Columns ---- */

size_t lg_find_column(const table_row *header, const char *names_wanted, int *place) {
  size_t best = NO_COLUMN;
  *place = 0;
  for (size_t column = 0; column < header->count; column++) {
    char room[LONGEST_NAME + 1];
    const slice plain = plain_name(header->fields[column], room);
    const int found = plain.size || column == 0 ? place_among(plain, names_wanted) : 0;
    /* R calls the row names X when it has read a table back, and a true x may stand beside that. */
    const bool is_plainer = found == *place && same_text(header->fields[column], plain);
    if (found && (!*place || found < *place || is_plainer)) best = column, *place = found;
  }
  return best;
}

bool lg_is_column_number(const char *choice) {
  uint64_t number;
  return lg_parse_count(slice_of(choice), &number) && number > 0;
}

size_t lg_chosen_column(const table_row *header, const char *choice) {
  char plain[LONGEST_NAME + 1];
  uint64_t number;
  int place;
  if (lg_parse_count(slice_of(choice), &number) && number > 0) return (size_t)number - 1;
  for (size_t column = 0; column < header->count; column++)
    if (spells(header->fields[column], choice)) return column;
  return lg_find_column(header, plain_name(slice_of(choice), plain).at, &place);
}

legible_status lg_check_unique(const table *t, size_t column) {
  const slice heading = cell_at(&t->head, 0, column);
  for (size_t other = 0; heading.at && other < t->head.rows[0].count; other++)
    if (other != column && same_text(cell_at(&t->head, 0, other), heading))
      return REFUSE(t->rows.reader, "two columns are called \"%.*s\": choose by number, from 1",
                    SHOWN(heading));
  return LEGIBLE_OK;
}

void lg_describe_table(const table *t, const char *kind) {
  static const char *const plurals[] = {"tabs", "semicolons", "commas", "bars", "blanks"};
  const char *all = DELIMITERS, *found = strchr(all, t->rows.delimiter);
  t->rows.reader->format_title = kind;
  lg_describe(t->rows.reader, "split by %s",
              found ? plurals[found - all] : (char[]){t->rows.delimiter, '\0'});
}

const char *lg_header_title(const table *t, size_t row, char title[EXAMPLE_SIZE]) {
  snprintf(title, EXAMPLE_SIZE, row ? "header in row %zu" : "header on line %zu",
           row ? row + 1 : t->first_line);
  return title;
}

const char *lg_column_title(const table *t, size_t column, size_t header_rows, char title[EXAMPLE_SIZE]) {
  const slice heading = header_rows ? cell_at(&t->head, header_rows - 1, column) : (slice){0};
  if (heading.at && heading.size < EXAMPLE_SIZE - 3)
    snprintf(title, EXAMPLE_SIZE, "\"%.*s\"", (int)heading.size, heading.at);
  else
    snprintf(title, EXAMPLE_SIZE, "column %zu", column + 1);
  return title;
}

void lg_notice_columns(const table *t, unsigned aspects) {
  for (size_t column = 0; t->has_header && column < t->head.rows[0].count; column++) {
    const slice heading = t->head.rows[0].fields[column];
    if (!lg_is_noticed(heading)) continue;
    for (size_t row = 1; row < t->head.count; row++)
      lg_notice(t->rows.reader, aspects, heading, cell_at(&t->head, row, column));
    if (!t->head.is_whole) lg_notice(t->rows.reader, aspects, heading, slice_of(ANY_VALUE));
  }
}
