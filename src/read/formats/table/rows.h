/* Splits delimited text into rows of fields, as RFC 4180 and spreadsheets have it. */
#pragma once

#include "read/formats/reader.h"

enum { MOST_COLUMNS = 1 << 28 };

typedef struct {
  reader *reader;
  const char *at;
  char delimiter; /* ' ' stands for any run of blanks */
  slice *fields;
  size_t count, capacity; /* empty fields at the end of a row are not counted */
  buffer unquoted;
  bool is_peeking;     /* so the window stays where it is, and its end is the text's */
  bool sees_commented; /* comments such as "#tag other" are rows too */
  bool is_commented;   /* this row is one of those */
} rows;

/* Moves to the next row that is neither blank nor a comment. `count` is 0 at the end of the text. */
legible_status lg_next_row(rows *t);

/* Splits the one line at `at`, whatever it is. */
legible_status lg_split_row(rows *t);

bool lg_is_comment(const char *line, char delimiter);

/* What the next few rows have in common. */
typedef struct {
  size_t count, least_width, greatest_width;
  bool is_whole;      /* there are no others */
  bool is_numbered;   /* their first fields count up from 0 or 1 */
  bool is_quoted;     /* each starts with a quote */
  bool has_fractions; /* a field has a point or an exponent */
} row_sample;

/* Leaves `at` where it was. */
legible_status lg_sample_rows(rows *t, row_sample *found);

/* The short way through rows of `width` fields, none quoted, padded or empty. `columns` are those of the two
 * ends, or else of the id, which may be NO_COLUMN, x and y. */
legible_status lg_take_plain_rows(rows *t, size_t width, const size_t *columns, bool are_edges);

#define NO_COLUMN SIZE_MAX

static inline slice field_at(const rows *t, size_t column) {
  return column < t->count && t->fields[column].size ? t->fields[column] : (slice){0};
}
