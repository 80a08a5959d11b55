/* Finds a table's delimiter, its header if it has one, and the columns that matter. */
#pragma once

#include "read/formats/table/rows.h"

enum { MOST_ROLES = 9 };

/* A column that a table may have. Names are compared by their letters and digits alone, in lower case. */
typedef struct {
  const char *names; /* separated by '|', the best first */
  setting setting;   /* that names it instead, or SETTING_COUNT */
} role;

typedef struct {
  const role *roles; /* the first two are the ends, or else x and y */
  size_t role_count;
  bool has_numbers; /* in those two, so that a word there heads its column */
  bool (*suffices)(const size_t *column_of);
  const char *missing; /* the message for when it does not */
  const char *word;    /* for this table, in --header */
} table_kind;

typedef struct {
  rows rows;                    /* before the first row of data, and peeking */
  bool has_names;               /* a header gave the columns */
  bool has_header;              /* of any kind */
  bool has_row_names;           /* in a first column with no heading, as R and pandas write */
  bool may_have_header;         /* the first row is 0, 1, ...: pandas' names, or data */
  size_t width;                 /* of the header, with any row names */
  size_t column_of[MOST_ROLES]; /* each role, or NO_COLUMN */
  int place_of[MOST_ROLES];     /* of the name that gave it, among the role's; 0 for a number */
} table;

/* Without names, columns are NO_COLUMN but for those that settings give by number. lg_open_rows() finds only
 * the delimiter, and stands at the first row. */
legible_status lg_open_table(table *t, reader *r, const table_kind *kind);
legible_status lg_open_rows(table *t, reader *r);
void lg_close_table(table *t);

/* Shows enough lines to judge a table by. */
legible_status lg_show_first_lines(reader *r);

/* Whether the fields from `first` on are a program's names for columns with none: 0, 1 or V1, V2. */
bool lg_has_default_names(const rows *row, size_t first);
