/* Finds the ends of edges by their places, for a picture that does not name them. */
#pragma once

#include "core/box_tree.h"
#include "read/formats/svg/picture.h"

typedef struct {
  reader *reader;
  node_record *outlines; /* by id */
  box_tree tree;
  double widest_gap; /* between an end that was found and its outline */
} end_finder;

/* Of the reader's records. `items` has the item of each, or is NULL. */
legible_status lg_open_end_finder(end_finder *f, reader *r, const svg_item *const *items);

/* `points` are as an item has them. */
legible_status lg_find_svg_ends(end_finder *f, const point points[3], uint32_t ends[2]);
legible_status lg_find_svg_start(end_finder *f, const point points[3], uint32_t *id);
