/* Opens a table: finds its delimiter, any header of known names, and any row names. */
#pragma once

#include "read/formats/table/rows.h"
#include "read/formats/unread.h"

typedef struct {
  rows rows;              /* below the header if it surely has one, and else at the top */
  table_head head;        /* from any header on. That has an empty first field if the rows have names */
  const char *top;        /* of the text */
  const char *header;     /* its line, if it has known names. The lines above may be a title */
  size_t first_line;      /* of the head */
  bool has_header;        /* surely, or by its known names */
  bool has_row_names;     /* in a first column with no heading, as R and pandas write */
  bool has_default_names; /* the first row is a program's names for columns with none: 0, 1 or V1, V2 */
} table;

static inline bool is_commented(const char *line) {
  return *line == '#' || *line == '%';
}

/* Whether a row has the known names of a kind of table. `next` is the row below it. */
typedef bool header_test(const reader *r, const table_row *row, const table_row *next);

/* `is_header` may be NULL. `word` stands for this table in --header. Close it whatever this returns. */
legible_status lg_open_table(table *t, reader *r, header_test *is_header, const char *word);
void lg_close_table(table *t);

/* Moves to the next row above the header, from `*at`. The row is empty when none is left. */
legible_status lg_next_title(table *t, const char **at);

/* Whether the first column counts the rows from `first` on, from 0 or 1. */
bool lg_counts_rows(const table_head *head, size_t first);

/* The first column that has one of these plain names, or NO_COLUMN. `*place` is that of the name among them:
 * the earliest name wins. An empty name matches only the first column. */
size_t lg_find_column(const table_row *header, const char *names_wanted, int *place);

/* The column that an option gives by its name or its number from 1, or NO_COLUMN. */
size_t lg_chosen_column(const table_row *header, const char *choice);
bool lg_is_column_number(const char *choice);

/* Refuses a column that was found by name if another has the same name. */
legible_status lg_check_unique(const table *t, size_t column);

/* For the line that says how the file was read: `a table split by commas`, `header on line 1`, and `"weight"`
 * or `column 3`. Rows are those of the head. */
void lg_describe_table(const table *t, const char *kind);
const char *lg_header_title(const table *t, size_t row, char title[EXAMPLE_SIZE]);
const char *lg_column_title(const table *t, size_t column, size_t header_rows, char title[EXAMPLE_SIZE]);

/* Hands the headings to lg_notice(). */
void lg_notice_columns(const table *t, unsigned aspects);

/* Sets `*found` to the parser for a table of edges that is no list of them, and else to NULL. */
legible_status lg_recognise_adjacency(table *t, parser **found);
