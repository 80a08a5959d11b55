/* The edges that were read from one file, until the nodes are read from another. A table may have several
 * *readings*: with or without a header, and with different columns as the ends. Only the nodes show which is
 * meant, so the ends of every reading are kept, until one is chosen. */
#pragma once

#include "base/bit_set.h"
#include "read/formats/table/head.h"
#include "read/text/names.h"

enum { MOST_PAIRS = 4, MOST_EDGE_READINGS = 2 * MOST_PAIRS, DESCRIPTION_SIZE = 240 };

/* How many of the two ends in a skipped row may be nodes. */
typedef enum { NEITHER_END, ONE_END, BOTH_ENDS } node_allowance;

typedef struct {
  size_t pair;       /* whose ends it takes: 0 is the input's `links`, and the rest are `other_links` */
  size_t columns[2]; /* of those ends */
  bool is_two_rows;  /* the ends are the table's two rows instead */
  size_t skipped;    /* rows at the top that are no edges: any title, and then the header */

  node_allowance in_header; /* in a title, it is ONE_END */
  bool has_names;           /* the header names the ends, so other columns are no ends */
  bool is_sure;             /* those names hardly mean anything else, as start and end may */
  bool is_unlikely;         /* it takes for an edge what looks like a header */
  char description[DESCRIPTION_SIZE / 2];
} edge_reading;

static inline bool are_same_columns(const size_t a[2], const size_t b[2]) {
  return (a[0] == b[0] && a[1] == b[1]) || (a[0] == b[1] && a[1] == b[0]);
}

typedef struct {
  buffer path;
  char description[DESCRIPTION_SIZE];
  bit_set settings_taken; /* as in its reader */
  size_t name_count;      /* that it brought */
  bool is_read;
  bool is_named_out_of_order; /* the names are not in order of first appearance */

  bool needs_exact_count; /* of positions, since another count would show that the edges were misread */
  bool has_indices;       /* its ends are indices among `node_count` nodes, from `first_index` */
  uint64_t node_count, first_index;

  edge_reading readings[MOST_EDGE_READINGS]; /* the usual one first; none unless it is a list of edges */
  size_t reading_count; /* with 0, the first is all zeros, which takes the ends as they were read */
  size_t header_row;    /* the row that some readings take for a header */
  name_list other_links[MOST_PAIRS - 1];
  name_list commented;               /* the ends of rows that start with '#' */
  bool has_repeated_header;          /* whose ends are then the last of those */
  bool has_hashtags;                 /* an id within a row starts with '#' */
  bool may_start_with_default_names; /* such as pandas' 0 and 1 */
  table_head head;                   /* empty if the user has said which columns count */
} edge_list;
