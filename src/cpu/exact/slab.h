/* The state of one slab while a thread sweeps it. Its sites are in two ladders, which sort them by height.
 *
 * The upright ladder never changes, and serves the segments that end in the slab. "Slot" means a slot of this
 * ladder unless a comment says otherwise. The tilted ladder serves the passing segments, which cross the
 * whole slab. It is built once their extra tests have used up `tilt_budget`, and rebuilt for the next slopes
 * each time that happens again. */
#pragma once

#include "cpu/exact/ladder.h"
#include "cpu/exact/plan.h"

enum { BATCH = 256 /* segments */ };

#define OUTSIDE UINT32_MAX /* the slot of a site in another slab */

/* A segment with an end in the slab. */
typedef struct {
  int32_t slope;
  uint32_t weight;
  uint32_t p_slot, q_slot;
} slab_end;

/* Stands for the ends of a passing segment. */
static const slab_end NO_ENDS = {.p_slot = OUTSIDE, .q_slot = OUTSIDE};

/* In a slab's list of ends, this one is never OUTSIDE. */
static inline uint32_t lower_slot(const slab_end *e) {
  return MIN(e->p_slot, e->q_slot);
}

static inline uint32_t higher_slot(const slab_end *e) {
  return MAX(e->p_slot, e->q_slot);
}

/* A segment that has a site strictly inside it. */
typedef struct {
  uint32_t slot, rank;
} incidence;

typedef struct slab {
  const sweep_plan *plan;
  worker *worker;
  legible_status status; /* of steps too deep in a loop to return one */
  uint32_t index, first_site, site_count;
  double left, right;

  ladder upright, tilted;
  uint32_t *tilted_slot; /* of each slot; NULL until the first tilt */
  baseline tilt;
  uint32_t tilt_rank;  /* at which it was made */
  int64_t tilt_budget; /* extra tests of a cell that are allowed before the next tilt */

  const uint32_t *end_ranks;
  slab_end *ends;
  size_t end_count;
  size_t next_passing;      /* an index in the slab's list, or else the next rank to search from */
  uint32_t upcoming[BATCH]; /* the ranks of the passing segments that were last found */
  size_t upcoming_count;

  incidence *incidences; /* by rank, once the slab has been swept */
  size_t incidence_count, incidence_capacity;
} slab;

legible_status lg_open_slab(slab *s, const sweep_plan *plan, size_t index, worker *w);

/* Makes the tilted ladder for the passing segments after the one of this rank. Its tallies must be 0. */
legible_status lg_tilt_slab(slab *s, uint32_t rank);

static inline const ladder *passing_ladder(const slab *s) {
  return s->tilted_slot ? &s->tilted : &s->upright;
}

/* Which side of a segment a site is on. The segment must span the site. Records an incidence if the site is
 * on the segment. */
int lg_exact_side(slab *s, uint32_t rank, uint32_t site);

/* Merges the first `count` incidences with the others. Both lists are by rank. */
legible_status lg_merge_incidences(slab *s, size_t count);

/* For the crossings of each edge. The first finishes a slab, given the halves that the sweep found for each
 * segment that ends in it. The second writes the edges' words, once all of a share's slabs are finished. */
legible_status lg_credit_ends(const slab *s, const uint32_t *credits);
legible_status lg_credit_edges(sweep_plan *plan);
