/* A layout that is read from files. Reading has four stages, each in a folder that includes only those
 * before:
 *
 *     bytes -- text/ --> clean text -- formats/ --> records -- join/ --> arrays -- check/ --> notes */
#pragma once

#include "read/formats/formats.h"
#include "read/join/arrays.h"

struct legible_layout {
  input input;
  layout_arrays arrays;
  char read_as[2 * DESCRIPTION_SIZE + 2 * EXAMPLE_SIZE];
  legible_status status; /* of the last read */
};

/* Reads a file, or else the bytes in `memory`. */
legible_status lg_read_file(legible_layout *layout, const char *path, const slice *memory, purpose wanted);

/* For a reader of nodes whose window shows the start of a whole layout. */
legible_status lg_read_nodes_of_layout(reader *r);
