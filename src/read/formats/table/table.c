#include "read/formats/table/table.h"

#include <stdio.h>

enum { LINES_SEARCHED = 100, LINES_SHOWN = 2 * HEAD_ROWS, LINES_FOR_DELIMITER = 20 };
enum { FIELDS_KEPT = 256, FIELDS_KEPT_AT_TOP = 1 << 20 }; /* of a row, and of the first two */

#define DELIMITERS "\t;,| "

/* ---- The delimiter and the header ---- */

/* Whether the character stands outside quotes and brackets, after the line's first. */
static bool splits(slice line, char delimiter) {
  bool is_quoted = false;
  int depth = 0;
  for (size_t i = 1; i < line.size; i++) {
    const char last = line.at[i - 1];
    const bool opens =
        last == '{' || (last == '(' && memchr(line.at + i, ')', MIN(line.size - i, LONGEST_NAME)));
    if (last == '"') is_quoted = !is_quoted;
    if (is_quoted) continue;
    if (opens) depth++;
    if (depth && (last == '}' || last == ')')) depth--;
    if (!depth && line.at[i] == delimiter) return true;
  }
  return false;
}

static bool has_blank_between_numbers(slice line) {
  for (size_t i = 1; i + 1 < line.size && line.at[i] != '['; i++) /* which would open one of NumPy's arrays */
    if (line.at[i] == ' ' && is_digit(line.at[i - 1]) && !is_letter(line.at[i + 1])) return true;
  return false;
}

/* The first delimiter that splits the line, or 0. A comma between numbers that blanks also split is decimal.
 */
static char delimiter_of(slice line) {
  line = trimmed(line);
  for (const char *candidate = DELIMITERS; *candidate; candidate++)
    if (splits(line, *candidate) && !(*candidate == ',' && has_blank_between_numbers(line)))
      return *candidate;
  return 0;
}

static size_t count_of(slice line, char c) {
  size_t count = 0;
  for (size_t i = 0; i < line.size; i++) count += line.at[i] == c;
  return count;
}

/* The first line may be a title. So it decides only if no other does, or if its commas split the next into as
 * many fields, and those are three or more. */
static char usual_delimiter(const char *at) {
  char of_first = 0;
  size_t in_first = 0;
  for (int found = 0; found < LINES_FOR_DELIMITER && *at;) {
    const slice line = next_line(&at);
    const char delimiter = delimiter_of(line);
    if (!trimmed(line).size || lg_is_comment(line.at, delimiter ? delimiter : ' ')) continue;
    if (found == 0) {
      of_first = delimiter;
      in_first = delimiter == ',' ? count_of(line, delimiter) : 0;
    } else if (delimiter) {
      return delimiter == ' ' && in_first > 1 && count_of(line, of_first) == in_first ? of_first : delimiter;
    }
    found++;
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

/* Whether a row has a text such as node1 above one such as node7, or above nothing. */
static bool has_numbered_id(const table_row *row, const table_row *next) {
  for (size_t i = 0; i < row->count; i++)
    if (same_stem(row->fields[i], field_at(next->count ? next : row, i))) return true;
  return false;
}

/* Prose can hold "from" and "to". So in a comment, or among blanks, the next row must be as wide. And ids can
 * look like headings, once a row of several fields has come. */
static legible_status try_header(rows *s, rows *below, const char *line, header_test *is_header,
                                 bool *has_had_row, const char **found) {
  TRY(split_header(s, line));
  below->at = s->at;
  if (lg_next_row(below) == LEGIBLE_NO_MEMORY) return LEGIBLE_NO_MEMORY;
  const size_t width = s->row.count, next = below->row.count;
  bool fits_next = true;
  if (is_commented(line))
    fits_next = next == width && !lg_is_comment(s->at, s->delimiter);
  else if (s->delimiter == ' ')
    fits_next = !next || next == width || next == width + 1;
  if (width && fits_next && is_header(s->reader, &s->row, &below->row) &&
      !(*has_had_row && has_numbered_id(&s->row, &below->row)))
    *found = line;
  *has_had_row |= width > 1 && !is_commented(line);
  return LEGIBLE_OK;
}

/* A line that does not split is no header, or a fault for later. */
static legible_status find_header(rows *s, const char *line, const char *delimiters, header_test *is_header,
                                  const char **found) {
  rows below = {s->reader, .is_peeking = true};
  const char usual = s->delimiter;
  bool has_had_row[sizeof DELIMITERS] = {0};
  legible_status status = LEGIBLE_OK;
  for (int i = 0; i < LINES_SEARCHED && *line && !*found && !is_row_of_numbers(line); i++, next_line(&line))
    for (const char *d = delimiters; *d && !*found && status != LEGIBLE_NO_MEMORY; d++) {
      s->delimiter = below.delimiter = *d;
      status = try_header(s, &below, line, is_header, &has_had_row[d - delimiters], found);
    }
  lg_free_rows(&below);
  s->reader->input->log.error[0] = '\0';
  if (!*found) s->delimiter = usual;
  return status == LEGIBLE_NO_MEMORY ? status : LEGIBLE_OK;
}

/* ---- The head ---- */

/* Each row has a spare field before it, which may become the heading of the row names. */
static legible_status keep_row(table *t) {
  table_head *head = &t->head;
  const table_row *row = &t->rows.row;
  const size_t count = MIN(row->count, head->count < t->top + 2 ? FIELDS_KEPT_AT_TOP : FIELDS_KEPT);
  slice *fields;
  char *text;
  const slice last = row->fields[count - 1], all = slice_between(row->fields[0].at, last.at + last.size);
  TAKE_ZEROED(&head->memory, fields, count + 1);
  TAKE(&head->memory, text, all.size);
  memcpy(text, all.at, all.size);
  for (size_t i = 0; i < count; i++)
    fields[i + 1] = (slice){text + (row->fields[i].at - all.at), row->fields[i].size};
  head->widths[head->count] = row->count;
  head->rows[head->count++] = (table_row){fields + 1, count};
  return LEGIBLE_OK;
}

/* `*below` is where the rows start that are below the header, or else below the first row. `*are_quoted` is
 * whether each of those, and that row, starts with a quote. */
static legible_status take_head(table *t, const char *header, const char **below, bool *are_quoted) {
  rows *s = &t->rows;
  table_head *head = &t->head;
  s->at = t->start;
  while (header && s->at < header) {
    const bool is_comment = lg_is_comment(s->at, s->delimiter);
    TRY(lg_split_line(s, s->at));
    if (!is_comment && s->row.count) TRY(keep_row(t));
  }
  t->top = head->count;
  TRY(header ? split_header(s, header) : lg_next_row(s));
  *below = s->at;
  while (s->row.count && head->count < HEAD_ROWS) {
    *are_quoted &= *s->reader->file.at == '"';
    TRY(keep_row(t));
    TRY(lg_next_row(s));
  }
  head->is_whole = !s->row.count && !s->reader->file.more;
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
  if (row->count < 2 || !is_one_of((slice){name.at, letters}, "|v|x|var|dim|column")) return false;
  for (size_t i = first; i < row->count; i++) {
    const slice field = row->fields[i];
    if (field.size <= letters || memcmp(field.at, name.at, letters) != 0 ||
        small_number(after(field, letters)) != i - first + (letters > 0))
      return false;
  }
  return true;
}

static bool has_point(slice cell) {
  return cell.at && (memchr(cell.at, '.', cell.size) || memchr(cell.at, 'e', cell.size));
}

/* pandas prints every real with a point. So a default name is no weight if all the cells below it have one.
 */
static bool has_default_name_above_reals(const table *t) {
  enum { ENOUGH_ROWS = 8 };
  const table_head *head = &t->head;
  if (!t->has_default_names || t->top || head->count <= ENOUGH_ROWS) return false;
  for (size_t column = 2; column < head->rows[0].count; column++) {
    size_t row = 1;
    while (row < head->count && has_point(cell_at(head, row, column))) row++;
    if (row == head->count) return true;
  }
  return false;
}

/* pandas gives its row names an empty heading. R gives them none, so its rows are wider than its header. */
static void find_row_names(table *t, size_t row, bool is_told, bool are_quoted) {
  table_row *header = &t->head.rows[row];
  const bool has_gap = !field_at(header, 0).at;
  const bool are_text = is_text(field_at(header, has_gap)) && is_text(field_at(header, has_gap + 1U));
  t->has_default_names = are_default_names(header, has_gap);
  const bool may_be_header =
      t->has_names || is_told || t->has_default_names || (are_text && (are_quoted || has_gap));
  /* Among commas, one field too many beside x and y may as well be a decimal comma. */
  const bool is_in_doubt = t->has_names && t->rows.delimiter == ',' && header->count > 2 &&
                           t->rows.reader->input->edge_list.is_read;
  const bool is_narrower =
      common_width(&t->head, row + 1) == header->count + 1 && header->count == t->head.widths[row] &&
      (are_quoted || (!is_in_doubt && t->head.count > row + 3 && lg_counts_rows(&t->head, row + 1)));
  t->has_row_names = may_be_header && (has_gap || is_narrower);
  if (!t->has_row_names || !is_narrower) return;
  t->head.widths[row]++;
  *header = (table_row){header->fields - 1, t->head.widths[row]}; /* with the spare field */
  if (t->has_names && !are_quoted)
    DOUBT(t->rows.reader,
          "the rows have one field more than the header, and the first was read as a row name; columns can "
          "be chosen by number, as with {source-column} or {x-column}");
}

/* Makes the window hold the lines of the head. */
static legible_status show_head(window *file) {
  TRY(lg_use_whole_lines(file));
  const char *start = file->text;
  while (file->more && lg_line_number(file, file->text + file->size) < LINES_SHOWN)
    TRY(lg_slide(file, &start));
  return LEGIBLE_OK;
}

static legible_status open_table(table *t, header_test *is_header, const char *role) {
  reader *r = t->rows.reader;
  TRY(show_head(&r->file));
  const char *text = r->file.text;
  const bool is_declared = begins_with(text, "sep=") && text[4] && text[5] == '\n'; /* for Excel */
  t->start = is_declared ? text + strlen("sep=;\n") : text;
  t->rows.delimiter = (char)(is_declared ? text[4] : usual_delimiter(t->start));

  const char declared[] = {t->rows.delimiter, '\0'};
  const char *header = NULL;
  const char *below;
  bool are_quoted = true;
  if (is_header)
    TRY(find_header(&t->rows, t->start, is_declared ? declared : DELIMITERS, is_header, &header));
  TRY(take_head(t, header, &below, &are_quoted));
  t->has_names = header != NULL;

  const bool is_told =
      t->head.count && (is_set_to(r->input, SET_HEADER, role) || is_set_to(r->input, SET_HEADER, "both"));
  if (t->head.count) find_row_names(t, t->top, is_told, are_quoted);
  const bool is_open = !r->input->settings[SET_HEADER] && r->wanted == EDGES_ONLY;
  t->is_sure = (is_told && !t->top) || t->has_row_names || (header && is_commented(header));
  if (!t->is_sure && is_open && is_header && has_default_name_above_reals(t)) {
    t->is_sure = true;
    NOTE(r, "the first row, 0, 1, 2, was read as pandas' header: if it is an edge, give {header none}");
  }
  if (t->has_names || t->is_sure) t->top++;
  t->rows.at = t->top ? below : t->start;
  t->rows.is_peeking = false;
  r->file.at = NULL;
  return LEGIBLE_OK;
}

legible_status lg_with_table(reader *r, header_test *is_header, const char *role,
                             legible_status (*read)(table *)) {
  table t = {.rows = {.reader = r, .is_peeking = true}};
  r->settings_taken |= only(SET_HEADER);
  legible_status status = open_table(&t, is_header, role);
  if (status == LEGIBLE_OK) status = read(&t);
  lg_free_rows(&t.rows);
  lg_free_arena(&t.head.memory);
  return status == LEGIBLE_OK && t.other ? t.other(r) : status;
}

/* ---- Columns ---- */

/* The earliest name wins. An empty name matches only the first column. */
static size_t column_named(const table_row *header, const char *names_wanted) {
  size_t best = NO_COLUMN;
  int best_rank = 0;
  for (size_t column = 0; column < header->count; column++) {
    const slice plain = PLAIN_NAME(header->fields[column]);
    const int rank = plain.size || column == 0 ? rank_among(plain, names_wanted) : 0;
    /* R calls the row names X when it has read a table back, and a true x may stand beside that. */
    const bool is_plainer = rank == best_rank && same_text(header->fields[column], plain);
    if (!rank || (best_rank && rank >= best_rank && !is_plainer)) continue;
    best = column;
    best_rank = rank;
  }
  return best;
}

size_t lg_column_number(const char *choice) {
  uint64_t number;
  return lg_parse_count(slice_of(choice), &number) ? (size_t)number : 0;
}

size_t lg_find_column(const table_row *header, const char *choice, const char *usual_names) {
  if (!choice) return column_named(header, usual_names);
  if (lg_column_number(choice)) return lg_column_number(choice) - 1;
  for (size_t column = 0; column < header->count; column++)
    if (spells(header->fields[column], choice)) return column;
  return column_named(header, PLAIN_NAME(slice_of(choice)).at);
}

legible_status lg_check_unique(const table *t, size_t column) {
  const table_row *header = header_above(t, t->top);
  const slice heading = field_at(header, column);
  for (size_t other = 0; heading.at && other < header->count; other++)
    if (other != column && same_text(header->fields[other], heading))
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

const char *lg_column_title(const table_row *header, size_t column, char title[EXAMPLE_SIZE]) {
  const slice heading = field_at(header, column);
  if (heading.at && heading.size < EXAMPLE_SIZE - 3)
    snprintf(title, EXAMPLE_SIZE, "\"%.*s\"", (int)heading.size, heading.at);
  else
    snprintf(title, EXAMPLE_SIZE, "column %zu", column + 1);
  return title;
}

void lg_note_repeated_headers(const reader *r, size_t count) {
  NOTE(r, "the header is repeated %zu time%s, as in files that were joined, and those rows are left out",
       COUNTED(count));
}

void lg_notice_columns(const table *t, unsigned owners) {
  const table_row *header = header_above(t, t->top);
  for (size_t column = 0; column < header->count; column++) {
    const slice key = header->fields[column];
    if (!lg_is_noticed(t->rows.reader, owners, key)) continue;
    for (size_t row = t->top; row < t->head.count; row++)
      lg_notice(t->rows.reader, owners, key, cell_at(&t->head, row, column));
    if (!t->head.is_whole) lg_notice(t->rows.reader, owners, key, slice_of(ANY_VALUE));
  }
}
