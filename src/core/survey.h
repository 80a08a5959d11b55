/* What a sample of the edges says of a layout. It decides how crossings are counted, and never their number.
 * The sample is the same in every share, so all decide alike. */
#pragma once

#include "core/graph.h"
#include "geometry/grid.h"
#include "geometry/shear.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
  FEW_EDGES = 200,    /* up to here, testing all pairs is quicker than any sort */
  EDGES_PER_CELL = 20 /* of the grid, if each edge were in one */
};

typedef struct {
  box bulk;       /* holds nearly all ends of edges, however far the others stray */
  grid_axes grid; /* over the bulk */
  bool suits_grid;

  bool is_sheared; /* the layout hugs `shear`, or is far from the origin */
  baseline shear;  /* otherwise all zeros, which has no height_error() */
  double spanned;  /* the share of the nodes that an edge spans in x, on average */

  double seconds; /* roughly what `exact` takes on one core */
} survey;

/* O(m), with a small constant, and allocates nothing. */
survey lg_survey(const graph *g, const point *at, box bounds, bool takes_sample);

#ifdef __cplusplus
}
#endif
