#include "read/columns.h"

#include <limits.h>
#include <stdlib.h>

enum { LINES_SEARCHED = 100, LONGEST_NAME = 200 };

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
static size_t find_column(const table *t, const role *wanted, bool *repeated) {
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
  return best;
}

static bool has_a_name(const rows *row, const size_t *columns, size_t count) {
  for (size_t i = 0; i < count; i++) {
    double value;
    decimal_mark mark;
    const slice field = field_at(row, columns[i]);
    if (field.size && !lg_parse_written(field, NO_MARK, &value, &mark)) return true;
  }
  return false;
}

/* Prose in a title or a comment can hold "from" and "to", so there the next row must be as wide. */
static legible_status try_header(table *t, const table_kind *kind, const char *line, bool *repeated) {
  rows *row = &t->rows;
  const bool commented = *line == '#' || *line == '%';
  row->at = line + commented;
  const legible_status status = lg_split_row(row);
  if (status != LEGIBLE_OK) return status == LEGIBLE_BAD_INPUT ? LEGIBLE_OK : status;
  *repeated = false;
  for (size_t i = 0; i < kind->role_count; i++) t->column_of[i] = find_column(t, &kind->roles[i], repeated);
  if (!kind->suffices(t->column_of) || !has_a_name(row, t->column_of, kind->role_count)) return LEGIBLE_OK;

  const char *data = row->at;
  t->width = row->count;
  t->has_header = !commented && row->delimiter != ' ';
  if (!t->has_header && !lg_is_comment(data, row->delimiter) && lg_next_row(row) == LEGIBLE_OK)
    t->has_header = row->count == t->width || (row->count == 0 && !commented);
  row->at = data;
  return LEGIBLE_OK;
}

/* The first delimiter that splits the line. A comma between numbers that blanks also split is decimal. */
static char delimiter_of(slice line) {
  line = trimmed(line);
  for (const char *candidate = DELIMITERS; *candidate != ' '; candidate++) {
    bool quoted = false, split = false, blanks_split = false;
    for (size_t i = 1; i < line.size; i++) {
      quoted ^= line.at[i - 1] == '"';
      split |= !quoted && line.at[i] == *candidate;
      blanks_split |=
          line.at[i] == ' ' && is_digit(line.at[i - 1]) && i + 1 < line.size && !is_letter(line.at[i + 1]);
    }
    if (split && !(*candidate == ',' && blanks_split)) return *candidate;
  }
  return ' ';
}

static legible_status open_without_header(table *t, const table_kind *kind, const char *start,
                                          char declared) {
  for (size_t i = 0; i < kind->role_count; i++) {
    const char *chosen = setting_for(t, &kind->roles[i]);
    t->column_of[i] = numbered_column(chosen);
    t->rows.reader->at = NULL;
    if (chosen && t->column_of[i] == NO_COLUMN)
      return REFUSE(t->rows.reader, "no header has the column \"%s\" and the others needed: %s", chosen,
                    kind->missing);
  }
  /* The second line decides, if there is one, since the first may be a title. */
  slice sample = {"", 0};
  const char *at = start;
  for (int found = 0; found < 2 && *at;) {
    const slice line = next_line(&at);
    if (!trimmed(line).size || (lg_is_comment(line.at, ' ') && lg_is_comment(line.at, delimiter_of(line))))
      continue;
    sample = line;
    found++;
  }
  t->rows.at = start;
  t->rows.delimiter = (char)(declared ? declared : delimiter_of(sample));
  return LEGIBLE_OK;
}

/* Two numbers or more and nothing else: data, below which no header can be. */
static bool is_row_of_numbers(const char *line) {
  const size_t size = strcspn(line, "\n"), first = strcspn(line, DELIMITERS);
  return is_digit(*line) && strspn(line, "0123456789.eE+-" DELIMITERS) == size &&
         first + strspn(line + first, DELIMITERS) < size;
}

legible_status lg_open_table(table *t, reader *r, const table_kind *kind) {
  *t = (table){.rows = {.reader = r}};
  const char *start = r->text;
  char declared[2] = {0}; /* by the line that Excel reads */
  if (begins_with(start, "sep=") && start[4] && start[5] == '\n') {
    declared[0] = start[4];
    start += strlen("sep=;\n");
  }
  const char *line = start;
  for (int i = 0; i < LINES_SEARCHED && *line && !is_row_of_numbers(line); i++, next_line(&line))
    for (const char *delimiter = declared[0] ? declared : DELIMITERS; *delimiter; delimiter++) {
      bool repeated = false;
      t->rows.delimiter = *delimiter;
      TRY(try_header(t, kind, line, &repeated));
      r->layout->log.error[0] = '\0'; /* a line that does not split is merely no header */
      r->at = line;
      if (t->has_header && repeated) return REFUSE(r, "two columns have one name: choose by number, from 1");
      if (t->has_header) return LEGIBLE_OK;
    }
  return open_without_header(t, kind, start, declared[0]);
}

void lg_close_table(table *t) {
  free(t->rows.fields);
  free(t->rows.unquoted.bytes);
}
