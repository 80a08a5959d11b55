/* A cell is a group of up to 32 nearby discs. Each field is stored as its own array, for SIMD loads. */
#pragma once

#include "geometry/disc.h"

enum { CELL_SIZE = 32, RUN_CELLS = 8 };

typedef struct {
  /* If all discs of the layout are alike: each centre from the middle, in diameters, and its square. */
  float across[CELL_SIZE], up[CELL_SIZE], square[CELL_SIZE];
  point middle, half; /* of the centres' box; the second is in diameters too */
  double per_unit;    /* diameters; 0 if the fields above are not set */
  size_t count;
  double x[CELL_SIZE], y[CELL_SIZE], radius[CELL_SIZE]; /* NaN past the last disc */
} disc_cell;

/* For cell i of one run and cell k of another, bit i * RUN_CELLS + k: whether their bounds let some pairs
 * overlap, and whether they make all. */
typedef struct {
  uint64_t some, all;
} run_verdicts;

static inline disc disc_in(const disc_cell *c, size_t i) {
  return (disc){{c->x[i], c->y[i]}, c->radius[i]};
}

/* Sets the single-precision fields, unless they would be out of range. */
static inline void rough_out_cell(disc_cell *c, box centres, double radius) {
  if (!(radius > 1e-100 && longer_side(centres) < 1e6 * radius)) return;
  c->per_unit = 0.5 / radius;
  c->middle = (point){(centres.low.x + centres.high.x) / 2, (centres.low.y + centres.high.y) / 2};
  c->half = (point){greater(centres.high.x - c->middle.x, c->middle.x - centres.low.x) * c->per_unit,
                    greater(centres.high.y - c->middle.y, c->middle.y - centres.low.y) * c->per_unit};
  for (size_t i = 0; i < CELL_SIZE; i++) {
    const double across = (c->x[i] - c->middle.x) * c->per_unit, up = (c->y[i] - c->middle.y) * c->per_unit;
    c->across[i] = (float)across;
    c->up[i] = (float)up;
    c->square[i] = (float)(across * across + up * up);
  }
}
