/* Finds a table's delimiter, its header if it has one, and the columns that matter. */
#pragma once

#include "read/rows.h"

enum { MOST_ROLES = 9 };

#define NO_COLUMN SIZE_MAX

/* A column that a table may have. Names are compared by their letters and digits alone, in lower case. */
typedef struct {
  const char *names; /* separated by '|', the best first */
  setting setting;   /* that names it instead, or SETTING_COUNT */
} role;

typedef struct {
  const role *roles;
  size_t role_count;
  bool (*suffices)(const size_t *column_of);
  const char *missing; /* the message for when it does not */
} table_kind;

typedef struct {
  rows rows; /* before the first row of data */
  bool has_header;
  size_t width;                 /* of the header */
  size_t column_of[MOST_ROLES]; /* each role, or NO_COLUMN */
} table;

/* Without a header, columns are NO_COLUMN but for those that settings give by number. */
legible_status lg_open_table(table *t, reader *r, const table_kind *kind);
void lg_close_table(table *t);
