/* The first rows of a table. They are kept to decide which row is the header and what each column holds. */
#pragma once

#include "core/memory.h"
#include "read/text/number.h"

#define NO_COLUMN SIZE_MAX

enum { HEAD_ROWS = 200 };

typedef struct {
  slice *fields;
  size_t count; /* empty fields at the end of a row are not counted */
} table_row;

typedef struct {
  table_row rows[HEAD_ROWS]; /* a very wide row has only its first fields */
  size_t widths[HEAD_ROWS];  /* of the whole rows */
  size_t count;
  bool is_whole; /* the table has no other rows */
  arena memory;  /* of the fields and their texts */
} table_head;

/* Absent if it is empty. */
static inline slice field_at(const table_row *row, size_t column) {
  return column < row->count && row->fields[column].size ? row->fields[column] : (slice){0};
}

static inline slice cell_at(const table_head *head, size_t row, size_t column) {
  return row < head->count ? field_at(&head->rows[row], column) : (slice){0};
}

/* Neither empty nor a number. */
static inline bool is_text(slice field) {
  return field.size && !is_number(field);
}

/* Whether two texts are one stem with a number each, as node1 and node7 are. */
static inline bool same_stem(slice a, slice b) {
  size_t stem = a.size;
  while (stem && is_digit(a.at[stem - 1])) stem--;
  return stem && stem < MIN(a.size, b.size) && !memcmp(a.at, b.at, stem) && is_digit(b.at[stem]);
}

static inline bool is_whole_number(slice field) {
  uint64_t whole;
  return lg_parse_whole(field, &whole);
}

/* The width that all rows from `first` on have, or 0 if they differ or there are none. */
static inline size_t common_width(const table_head *head, size_t first) {
  for (size_t row = first + 1; row < head->count; row++)
    if (head->widths[row] != head->widths[first]) return 0;
  return first < head->count ? head->widths[first] : 0;
}

/* Whether no row above, from `first` on, has this row's text in the column. */
static inline bool is_new_in_column(const table_head *head, size_t first, size_t row, size_t column) {
  for (size_t above = first; above < row; above++)
    if (same_text(cell_at(head, above, column), cell_at(head, row, column))) return false;
  return true;
}
