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
 *      cell 0  | o   o   o  o    o  o  |   below: the same update
 *              +-----------------------+
 *            left                    right
 *
 * Heights may be measured from any line. The closer its slope is to the segment's, the shorter the range. */
#pragma once

#include "cpu/sort.h"

enum { CELL_SLOTS = 8, BRANCHES = 8, BRANCH_BITS = 3, MOST_VECTOR_CELLS = 2 /* in a vector of floats */ };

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

/* Rough coordinates are clamped to this size, so that the product of two fits in a float. */
#define ROUGH_LIMIT 0x1p60

/* The arrays of slots go on past the last site, to fill the widest vector. Those slots are above all lines.
 */
typedef struct {
  uint32_t first_site, site_count, cell_count, slot_count;
  uint32_t *slot_of; /* each site, from first_site */
  int32_t *site;     /* in each slot; past the last site, 0 */
  double *x, *y;
  point centre;             /* the medians, which a few distant sites do not move */
  float *rough_x, *rough_y; /* measured from the centre */
  cell_finder finder;
  /* A prefix-sum tree over the slots, in which a node has BRANCHES children. It is stored level by level from
   * the top, and each level but the last is full, so that all are at fixed offsets. */
  uint64_t *words;
  uint64_t *own; /* the last level: each slot's own part of its tally */
  int levels;    /* above the last */
} ladder;

_Static_assert(CELL_SLOTS == BRANCHES, "a cell is a node of the tree");

/* Takes a ladder's memory, with every tally 0. */
legible_status lg_make_ladder(ladder *l, uint32_t first_site, uint32_t site_count, arena *memory);

/* Sorts the sites into slots, stably. `at` has their x and height, starting at first_site. */
legible_status lg_fill_ladder(ladder *l, const point *at, arena *memory);

/* The number of words above a level: 0, 8, 8 + 64, ... */
static inline size_t level_start(int depth) {
  return (((size_t)BRANCHES << BRANCH_BITS * depth) - BRANCHES) / (BRANCHES - 1);
}

/* The words at some height over the slots. `levels` is the ladder's own, as a constant where that is known.
 */
static inline uint64_t *tree_level(const ladder *l, int levels, int height) {
  return l->words + level_start(levels - height);
}

static inline void clear_words(const ladder *l) {
  memset(l->words, 0, (level_start(l->levels) + l->slot_count) * sizeof *l->words);
}

static inline uint32_t site_in(const ladder *l, uint32_t slot) {
  return (uint32_t)l->site[slot];
}
