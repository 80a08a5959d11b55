/* Estimates a layout's shape from a sample of its edges. The result chooses how crossings are counted, and
 * never changes the count. Every process and GPU uses the same sample, so all make the same choice. */
#pragma once

#include "core/graph.h"
#include "geometry/grid.h"
#include "geometry/shear.h"

enum {
  FEW_EDGES = 200,    /* up to here, testing all pairs is quicker than any sort */
  EDGES_PER_CELL = 20 /* of the grid, if each edge were in one */
};

typedef struct {
  box bulk;       /* a box around nearly all endpoints, without the outliers */
  grid_axes grid; /* over the bulk */
  bool suits_grid;

  bool is_sheared; /* the layout is close to the line `shear`, or far from the origin */
  baseline shear;  /* otherwise all zeros, which has no height_error() */
  double spanned;  /* the fraction of the nodes that an edge spans in x, on average */
  double risen;    /* and in height */

  double seconds; /* roughly what `exact` takes on one core */
} survey;

/* O(m), with a small constant, and allocates nothing. */
survey lg_survey(const graph *g, const point *at, box bounds, bool takes_sample);
