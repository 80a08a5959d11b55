/* Where the match of ends to nodes was assumed, measures the other matches, and has a doubt if one of them
 * makes the edges much shorter. */
#pragma once

#include "read/join/arrays.h"
#include "read/join/node_readings.h"

/* The strongest evidence so far. Its texts are ready for the user. */
typedef struct {
  double ratio; /* of the edges' lengths */
  char reading[DESCRIPTION_SIZE];
  char option[DESCRIPTION_SIZE];   /* that gives that reading, or "" */
  char settling[DESCRIPTION_SIZE]; /* that settles the usual one */

  bool follows_rows; /* the usual reading takes the rows in the order of the ends' numbers */
  uint32_t first_number;
} rival;

/* Before the reading is adopted: measures the other readings that were listed. `spare` has room for two
 * numbers for each name. */
void lg_weigh_readings(reader *r, const reading *taken, const node_reading_list *all, uint32_t *spare,
                       rival *best);

/* After that: measures other orders of the rows, and tells the user of the best rival. */
legible_status lg_doubt_match(reader *r, const reading *taken, const layout_arrays *out, rival *best);
