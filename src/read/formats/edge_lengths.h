/* The lengths of edges, which are read only if they are asked for. */
#pragma once

#include "read/formats/reader.h"

/* The column or attribute that holds them, or NULL. */
static inline const char *length_name(const reader *r) {
  return r->input->settings[SET_LENGTH_COLUMN];
}

/* For a parser that can read lengths. Refuses the file if they are wanted and have no name. */
legible_status lg_expect_lengths(reader *r);

/* Gives an edge the length that a text spells, or NaN. The edge need not have been added yet. */
legible_status lg_take_length(reader *r, size_t edge, slice text);
legible_status lg_set_length(reader *r, size_t edge, double length);

/* After the parser: refuses the file if lengths are wanted, and the parser cannot read them. */
legible_status lg_check_lengths_read(reader *r);
