/* Splits delimited text into rows of fields, as RFC 4180 and spreadsheets have it. */
#pragma once

#include "read/formats/reader.h"

enum { MOST_COLUMNS = 1 << 28 };

typedef struct {
  reader *reader;
  const char *at;
  char delimiter; /* ' ' stands for any run of blanks */
  table_row row;
  size_t capacity;
  buffer unquoted;
  bool is_peeking;     /* so the window stays where it is, and its end is the text's */
  bool sees_commented; /* comments such as "#tag other" are rows too */
  bool is_commented;   /* this row is one of those */
} rows;

/* Moves to the next row that is neither blank nor a comment. The row is empty at the end of the text. */
legible_status lg_next_row(rows *t);

/* Splits the line at `at`, and moves to the next. The row is empty if the line is not a whole valid one. */
legible_status lg_split_line(rows *t, const char *at);

void lg_free_rows(rows *t);

bool lg_is_comment(const char *line, char delimiter);

/* The short way through rows of `width` fields, none quoted, padded or empty. The `columns` of edges are
 * their two ends. Those of nodes are by these roles, of which the id and z may be NO_COLUMN. */
enum { PLAIN_ID, PLAIN_X, PLAIN_Y, PLAIN_Z, PLAIN_ROLES };
legible_status lg_take_plain_rows(rows *t, size_t width, const size_t *columns, bool are_edges);
