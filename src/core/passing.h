/* Decides exactly whether a segment has a point strictly inside a node. */
#pragma once

#include "geometry/passing_filter.h"

bool lg_passes_through_exactly(point p, point q, disc d);

static inline bool enters(point p, point q, point centre, outline o) {
  pass_question open;
  const pass_verdict found = filter_outline(p, q, centre, o, &open);
  return found == IN_DOUBT ? lg_passes_through_exactly(open.p, open.q, open.node) : found == PASSES;
}
