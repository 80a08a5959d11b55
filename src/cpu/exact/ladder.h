/* A ladder is a slab's sites, sorted by height. A site's index is its slot, and eight consecutive slots are a
 * cell. A segment can be close to only one range of cells.
 *
 *              +-----------------------+
 *      cell 3  |  o    o  o   o  o   o |   above: one update of the tree
 *              |- - - - - - - - - - - -+-/
 *      cell 2  | o  o  o   o   o    ,--+'  last_cell  \  tested, site
 *              |- - - - - - -,-----'- -|              |  by site, in
 *      cell 1  |  o ,-------'  o  o  o |   first_cell /  vectors
 *           /--+---'- - - - - - - - - -|
 *      cell 0  | o   o   o  o    o  o  |   below: nothing to do
 *              +-----------------------+
 *            left                    right
 *
 * Heights may be measured from any line. The closer its slope is to the segment's, the shorter the range. */
#pragma once

#include "cpu/sort.h"

enum { CELL_SLOTS = 8, BRANCHES = 8, MOST_LEVELS = 10 };

typedef struct {
  double x[CELL_SLOTS], y[CELL_SLOTS];
  uint64_t own[CELL_SLOTS]; /* each site's own part of its tally */
  double site[CELL_SLOTS];  /* a double, because SSE2 cannot compare 64-bit integers; past the last slot, 0 */
} cell;

/* Finds the cell at a height: by a table of equal bins, then by binary search if a bin has many cells. */
typedef struct {
  double origin, scale, last_bin;
  uint32_t *borders_before; /* each bin */
  double *borders;          /* the lowest height in each cell but the first, then infinities */
  uint32_t search_step;     /* 0 if the table is close enough */
} cell_finder;

static inline int32_t bin_at(const cell_finder *f, double height) {
  return (int32_t)lesser(greater((height - f->origin) * f->scale, 0), f->last_bin);
}

typedef struct {
  uint32_t first_site, site_count, cell_count;
  cell *cells;
  uint32_t *slot_of; /* each site, from first_site */
  cell_finder finder;
  uint64_t *tree[MOST_LEVELS]; /* a prefix-sum tree over the cells, with BRANCHES children for each node */
  int levels;
  size_t tree_size; /* of all levels, which follow each other */
} ladder;

/* Takes a ladder's memory, with every tally 0. */
legible_status lg_make_ladder(ladder *l, uint32_t first_site, uint32_t site_count, arena *memory);

/* Sorts the sites into slots, stably. `at` has their x and height, starting at first_site. */
legible_status lg_fill_ladder(ladder *l, const point *at, arena *memory);

static inline uint64_t *own_part(const ladder *l, uint32_t slot) {
  return &l->cells[slot / CELL_SLOTS].own[slot % CELL_SLOTS];
}

static inline void clear_cells(const ladder *l) {
  for (uint32_t k = 0; k < l->cell_count; k++) memset(l->cells[k].own, 0, sizeof l->cells[k].own);
}

static inline void clear_tree(const ladder *l) {
  memset(l->tree[0], 0, l->tree_size * sizeof *l->tree[0]);
}

static inline uint32_t site_in(const ladder *l, uint32_t slot) {
  return (uint32_t)l->cells[slot / CELL_SLOTS].site[slot % CELL_SLOTS];
}
