#include "read/formats/table/columns.h"

#include <limits.h>
#include <stdlib.h>

enum { LINES_SEARCHED = 100, LINES_SHOWN = 200, LINES_FOR_DELIMITER = 20, LONGEST_NAME = 200 };

#define DELIMITERS "\t;,| "

static slice plain_name(slice name, char plain[LONGEST_NAME + 1]) {
  size_t size = 0;
  for (size_t i = 0; i < name.size && size < LONGEST_NAME; i++)
    if (is_letter(name.at[i]) || is_digit(name.at[i]) || name.at[i] & 0x80)
      plain[size++] = lower_case(name.at[i]);
  plain[size] = '\0';
  return (slice){plain, size};
}

static const char *setting_for(const table *t, const role *wanted) {
  return wanted->setting < SETTING_COUNT ? t->rows.reader->layout->settings[wanted->setting] : NULL;
}

static size_t numbered_column(const char *setting_text) {
  uint64_t number;
  return lg_parse_count(slice_of(setting_text), &number) && number > 0 ? (size_t)number - 1 : NO_COLUMN;
}

/* `repeated` is set if a second column is as good. An empty name is the index that pandas writes first. */
static size_t find_column(const table *t, const role *wanted, bool *repeated, int *found_place) {
  *found_place = 0;
  const char *chosen = setting_for(t, wanted);
  if (numbered_column(chosen) != NO_COLUMN) return numbered_column(chosen);
  char name[LONGEST_NAME + 1], chosen_name[LONGEST_NAME + 1];
  const char *names_wanted = chosen ? plain_name(slice_of(chosen), chosen_name).at : wanted->names;
  size_t best = NO_COLUMN;
  int best_place = INT_MAX;
  bool tied = false;
  for (size_t column = 0; column < t->rows.count; column++) {
    const slice plain = plain_name(t->rows.fields[column], name);
    const int place = plain.size || column == 0 ? place_among(plain, names_wanted) : 0;
    if (place == 0 || place > best_place) continue;
    tied = place == best_place;
    if (!tied) best = column;
    best_place = place;
  }
  *repeated |= tied && wanted->setting < SETTING_COUNT;
  *found_place = best == NO_COLUMN ? 0 : best_place;
  return best;
}

/* ---- A header of known names ---- */

static bool is_word(slice field) {
  return field.size && !is_number(field);
}

/* A number for a column says nothing of what heads it, so there the field itself must look like a heading. */
static bool looks_like_a_header(const table *t, const table_kind *kind) {
  bool has_a_name = false;
  for (size_t i = 0; i < kind->role_count; i++) {
    char name[LONGEST_NAME + 1];
    const slice field = field_at(&t->rows, t->column_of[i]);
    const bool is_numbered = i < 2 && !t->place_of[i] && t->column_of[i] != NO_COLUMN;
    if (is_numbered && (t->column_of[i] >= t->rows.count || (kind->has_numbers && !is_word(field))))
      return false;
    if (is_numbered)
      has_a_name |= kind->has_numbers || is_one_of(plain_name(field, name), kind->roles[0].names) ||
                    is_one_of(plain_name(field, name), kind->roles[1].names);
    has_a_name |= t->place_of[i] && is_word(field);
  }
  return has_a_name;
}

/* R gives its row names no heading, so its rows are one field wider than its header. */
static bool are_row_names(const table *t, const row_sample *data, const char *header) {
  const bool is_wider =
      data->count && data->least_width == t->width + 1 && data->greatest_width == t->width + 1;
  return is_wider && ((*header == '"' && data->is_quoted) || (data->is_numbered && data->count >= 3));
}

static void make_room_for_row_names(table *t, size_t role_count, const char *header) {
  for (size_t i = 0; i < role_count; i++) t->column_of[i] += t->place_of[i] > 0;
  t->has_row_names = true;
  t->width++;
  if (*header != '"')
    NOTE(t->rows.reader,
         "the rows have one field more than the header, and the first was read as a row name; columns can be "
         "chosen by number, as with --source-column or --x-column");
}

/* Prose in a title or a comment can hold "from" and "to", so there the next row must be as wide. */
static legible_status try_header(table *t, const table_kind *kind, const char *line, bool *repeated) {
  rows *row = &t->rows;
  const bool commented = *line == '#' || *line == '%';
  row->at = line + commented;
  TRY(lg_split_row(row));
  for (size_t i = 0; i < kind->role_count; i++)
    t->column_of[i] = find_column(t, &kind->roles[i], repeated, &t->place_of[i]);
  if (!kind->suffices(t->column_of) || !looks_like_a_header(t, kind)) return LEGIBLE_OK;

  const char *data = row->at;
  const bool is_numbered = kind->has_numbers && !t->place_of[0] && t->column_of[0] != NO_COLUMN;
  row_sample sample = {0};
  t->width = row->count;
  t->has_row_names = !field_at(row, 0).at;
  t->has_names = !commented && row->delimiter != ' ' && !is_numbered;
  TRY(lg_next_row(row));
  const bool is_as_wide = row->count == t->width || (row->count == 0 && !commented);
  const bool is_above_numbers = !is_numbered || row->count == 0 || is_number(field_at(row, t->column_of[0]));
  row->at = data;
  if (row->count == t->width + 1) TRY(lg_sample_rows(row, &sample));
  /* Among commas, one field too many may as well be a decimal comma. */
  const bool is_in_doubt = kind->has_numbers && row->delimiter == ',' && *line != '"' && t->width > 2;
  const bool has_row_names = !commented && !is_in_doubt && are_row_names(t, &sample, line);
  if (has_row_names) make_room_for_row_names(t, kind->role_count, line);
  t->has_names |=
      has_row_names || (is_above_numbers && (is_as_wide || (is_numbered && row->delimiter != ' ')) &&
                        !(commented && lg_is_comment(data, row->delimiter)));
  return LEGIBLE_OK;
}

/* Two numbers or more and nothing else: data, below which no header can be. */
static bool is_row_of_numbers(const char *line) {
  const size_t size = strcspn(line, "\n"), first = strcspn(line, DELIMITERS);
  return is_digit(*line) && strspn(line, "0123456789.eE+-" DELIMITERS) == size &&
         first + strspn(line + first, DELIMITERS) < size;
}

static legible_status find_names(table *t, const table_kind *kind, const char *line, char declared) {
  reader *r = t->rows.reader;
  const char only[2] = {declared};
  for (int i = 0; i < LINES_SEARCHED && *line && !is_row_of_numbers(line); i++, next_line(&line))
    for (const char *delimiter = declared ? only : DELIMITERS; *delimiter; delimiter++) {
      bool repeated = false;
      t->rows.delimiter = *delimiter;
      const char *data = line;
      const legible_status status = try_header(t, kind, line, &repeated);
      if (status == LEGIBLE_NO_MEMORY) return status;
      r->layout->log.error[0] =
          '\0'; /* a line that does not split is merely no header, or a fault for later */
      r->file.at = line;
      if (!t->has_names) continue;
      next_line(&data);
      if (status != LEGIBLE_OK) t->rows.at = data;
      return repeated ? REFUSE(r, "two columns have one name: choose by number, from 1") : LEGIBLE_OK;
    }
  return LEGIBLE_OK;
}

/* ---- No such header ---- */

/* The first delimiter that splits the line, outside quotes and brackets, or 0. A comma between numbers that
 * blanks also split is decimal. */
static char delimiter_of(slice line) {
  line = trimmed(line);
  for (const char *candidate = DELIMITERS; *candidate; candidate++) {
    bool quoted = false, split = false, blanks_split = false;
    int depth = 0;
    for (size_t i = 1; i < line.size; i++) {
      const char last = line.at[i - 1];
      quoted ^= last == '"';
      depth += quoted ? 0
                      : (last == '{' ||
                         (last == '(' && memchr(line.at + i, ')', MIN(line.size - i, LONGEST_NAME)))) -
                            (depth && (last == '}' || last == ')'));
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

bool lg_has_default_names(const rows *row, size_t first) {
  const slice name = field_at(row, first);
  size_t letters = 0;
  while (letters < name.size && is_letter(name.at[letters])) letters++;
  const slice prefix = {name.at, letters};
  if (row->count < first + 2 || !name.at || !is_one_of(prefix, "|v|x|var|dim|column")) return false;
  for (size_t i = first; i < row->count; i++) {
    const slice field = row->fields[i];
    if (field.size <= letters || memcmp(field.at, name.at, letters) != 0 ||
        small_number(after(field, letters)) != i - first + (letters > 0))
      return false;
  }
  return true;
}

/* Default names are a header above row names, or above numbers if they have letters. */
static legible_status pass_nameless_header(table *t, const table_kind *kind) {
  rows *row = &t->rows;
  const legible_layout *layout = row->reader->layout;
  const char *start = row->at;
  row_sample data;
  TRY(lg_next_row(row));
  const char *header = row->reader->file.at;
  const bool has_gap = row->count && !field_at(row, 0).at, are_default = lg_has_default_names(row, has_gap);
  const bool are_words = is_word(field_at(row, has_gap)) && is_word(field_at(row, has_gap + 1U));
  t->width = row->count;
  TRY(lg_sample_rows(row, &data));
  const bool is_narrower = (are_default || (are_words && *header == '"')) && are_row_names(t, &data, header);

  const bool is_told = is_set_to(layout, SET_HEADER, kind->word) || is_set_to(layout, SET_HEADER, "both");
  t->has_header = is_told || is_narrower || (are_default && (has_gap || (are_words && kind->has_numbers)));
  t->has_row_names = t->has_header && (has_gap || is_narrower);
  t->may_have_header = are_default && !are_words && !t->has_header && !layout->settings[SET_HEADER];
  if (!t->has_header) row->at = start;
  return LEGIBLE_OK;
}

legible_status lg_show_first_lines(reader *r) {
  TRY(lg_use_whole_lines(&r->file));
  const size_t first = lg_line_number(&r->file, r->file.text);
  for (const char *at = r->file.text;
       r->file.more && lg_line_number(&r->file, r->file.text + r->file.size) - first < LINES_SHOWN;)
    TRY(lg_slide(&r->file, &at));
  return LEGIBLE_OK;
}

static char declared_delimiter(const char *text) {
  return (char)(begins_with(text, "sep=") && text[4] && text[5] == '\n' ? text[4] : 0); /* for Excel */
}

legible_status lg_open_rows(table *t, reader *r) {
  *t = (table){.rows = {.reader = r, .is_peeking = true}};
  TRY(lg_show_first_lines(r));
  const char declared = declared_delimiter(r->file.text);
  t->rows.at = r->file.text + (declared ? strlen("sep=;\n") : 0);
  t->rows.delimiter = (char)(declared ? declared : usual_delimiter(t->rows.at));
  return LEGIBLE_OK;
}

legible_status lg_open_table(table *t, reader *r, const table_kind *kind) {
  TRY(lg_open_rows(t, r));
  const char *start = t->rows.at, delimiter = t->rows.delimiter;
  TRY(find_names(t, kind, start, declared_delimiter(r->file.text)));
  t->has_header = t->has_names;
  if (t->has_names) return LEGIBLE_OK;

  for (size_t i = 0; i < kind->role_count; i++) {
    const char *chosen = setting_for(t, &kind->roles[i]);
    t->column_of[i] = numbered_column(chosen);
    t->place_of[i] = 0;
    r->file.at = NULL;
    if (chosen && t->column_of[i] == NO_COLUMN)
      return REFUSE(r, "no header has the column \"%s\" and the others needed: %s", chosen, kind->missing);
  }
  t->rows.at = start;
  t->rows.delimiter = delimiter;
  return pass_nameless_header(t, kind);
}

void lg_close_table(table *t) {
  free(t->rows.fields);
  free(t->rows.unquoted.bytes);
}
