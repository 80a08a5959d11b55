/* Opens a table: finds its delimiter, any header of known names, and any row names. */
#pragma once

#include "read/formats/table/rows.h"
#include "read/formats/unread.h"

typedef struct {
  rows rows;              /* after the first `top` rows */
  table_head head;        /* its header has an empty first field if the rows have names */
  const char *start;      /* of the text */
  size_t top;             /* rows of the head that are a title and then a header, surely or by known names */
  bool has_names;         /* that header has known names */
  bool is_sure;           /* that it is a header, whatever the other file holds */
  bool has_row_names;     /* in a first column with no heading, as R and pandas write */
  bool has_default_names; /* the header or first row has a program's names for columns with none: 0, 1 or V1,
                             V2 */
  parser *other;          /* that must read the file instead, once the table is closed; or NULL */
} table;

/* The header that ends after so many rows, which is empty for 0. */
static inline const table_row *header_above(const table *t, size_t top) {
  static const table_row none = {0};
  return top ? &t->head.rows[top - 1] : &none;
}

static inline const char *header_phrase(size_t top) {
  if (top == 0) return "no header";
  return top == 1 ? "a header" : "a title and a header";
}

static inline bool is_commented(const char *line) {
  return *line == '#' || *line == '%';
}

/* Whether a row has the known names of a kind of table. `next` is the row below it. */
typedef bool header_test(const reader *r, const table_row *row, const table_row *next);

/* Opens the table, calls `read` and closes it. `is_header` may be NULL. `role` stands for this table in
 * --header. */
legible_status lg_with_table(reader *r, header_test *is_header, const char *role,
                             legible_status (*read)(table *));

/* Whether the first column counts the rows from `first` on, from 0 or 1. */
bool lg_counts_rows(const table_head *head, size_t first);

/* The column that an option chooses by its name or its number from 1, or NO_COLUMN. If `choice` is NULL, it
 * is the one with the earliest of the `usual_names`, which are plain. */
size_t lg_find_column(const table_row *header, const char *choice, const char *usual_names);
size_t lg_column_number(const char *choice); /* 0 if it is a name or NULL */

/* For a table whose rows are not at hand: the column that an option stands for, or NO_COLUMN. */
size_t lg_column_of_edges(const reader *r, const table_row *header, reader_setting option);
size_t lg_column_of_nodes(const reader *r, const table_row *header, reader_setting option);

/* Refuses a column that was found by name if another has the same name. */
legible_status lg_check_unique(const table *t, size_t column);

/* For the line that says how the file was read. A column is `"weight"` or `column 3`. */
void lg_describe_table(const table *t, const char *kind);
const char *lg_column_title(const table_row *header, size_t column, char title[EXAMPLE_SIZE]);

void lg_note_repeated_headers(const reader *r, size_t count);

/* Hands the headings to lg_notice(). */
void lg_notice_columns(const table *t, unsigned owners);

/* Sets `t->other` if a table of edges is no list of them. */
legible_status lg_recognise_adjacency(table *t);
