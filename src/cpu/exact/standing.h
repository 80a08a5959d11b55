/* A segment's standing at one site. adding.h computes it for many at once, and comes here when in doubt. */
#pragma once

#include "cpu/exact/trace.h"

/* The side of segment i, whose course is `c`, at a site that it spans. If the course cannot tell, the cost
 * for a passing segment is subtracted from the budget, since a tilt may prevent such failures. */
static inline int side_in_slot(slab *s, const ladder *l, const traces *t, size_t i, course c, uint32_t slot) {
  const double height = l->y[slot] - c.gradient * (l->x[slot] - c.x);
  const int side = (height > c.y + c.slack) - (height < c.y - c.slack);
  if (side) return side;
  if (t->of[i].p < s->first_site && t->of[i].q - s->first_site >= s->site_count)
    s->tilt_budget -= (int64_t)(DOUBT_COST / (CELL_SLOTS * TEST_COST));
  return lg_exact_side(s, t->rank[i], site_in(l, slot));
}

/* A segment's standing at the site in a slot, plus 1 if the segment enters the slab from the left.
 *
 * The standing is the site's side of the segment if the segment spans it, corrected by 1 for each end that
 * is astray: before the site in x but after it in height, or the reverse. The corrections cancel between
 * pairs of ends, and they make the standing the same at all sites above the segment's cells, and at all
 * sites below them, even though it spans only some. */
static inline int relative_standing(slab *s, const ladder *l, const traces *t, size_t i, course c,
                                    const slab_end *e, uint32_t slot) {
  const uint32_t site = site_in(l, slot);
  const int side = t->of[i].p < site && site < t->of[i].q ? side_in_slot(s, l, t, i, c, slot) : 0;
  const bool p_astray = (site > t->of[i].p) != (slot > e->p_slot);
  const bool q_astray = (site > t->of[i].q) != (slot > e->q_slot);
  return side + p_astray - q_astray;
}

/* Checks that the standings just outside a segment's cells are those that the sweep assumes there. */
static inline bool is_constant_outside(slab *s, const ladder *l, const traces *t, size_t i,
                                       const slab_end *e) {
  const uint32_t first = t->first_cell[i] * CELL_SLOTS, past = (t->last_cell[i] + 1) * CELL_SLOTS;
  if (first >= past || past > l->slot_count) return false;
  if (first > 0 && relative_standing(s, l, t, i, course_of(s, t, i), e, first - 1) != 0) return false;
  const int ends_outside = (e->p_slot == OUTSIDE) + (e->q_slot == OUTSIDE);
  return past >= s->site_count || relative_standing(s, l, t, i, course_of(s, t, i), e, past) == ends_outside;
}
