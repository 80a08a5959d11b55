/* Splits delimited text into rows of fields, as RFC 4180 and spreadsheets have it. */
#pragma once

#include "read/reader.h"

enum { MOST_COLUMNS = 1 << 16 };

typedef struct {
  reader *reader;
  const char *at;
  char delimiter; /* ' ' stands for any run of blanks */
  slice *fields;
  size_t count, capacity; /* empty fields at the end of a row are not counted */
  buffer unquoted;
} rows;

/* Moves to the next row that is neither blank nor a comment. `count` is 0 at the end of the text. */
legible_status lg_next_row(rows *t);

/* Splits the one line at `at`, whatever it is. */
legible_status lg_split_row(rows *t);

bool lg_is_comment(const char *line, char delimiter);

static inline slice field_at(const rows *t, size_t column) {
  return column < t->count && t->fields[column].size ? t->fields[column] : (slice){0};
}
