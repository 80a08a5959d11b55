// An edge that is ready to be tested against many others. A single-precision filter decides most pairs, and
// the exact predicate decides the rest.
#pragma once

#include "geometry/rough.h"
#include "meetings.cuh"

namespace legible {

struct tile_edge {
  rough_point p, q;
  uint32_t u, v;  // the nodes at p and at q
  int32_t slope;
};

inline rough_frame rough_frame_of(const job &j) {
  return rough_frame_for(j.survey.bulk, j.bounds);
}

__device__ inline tile_edge tile_edge_of(edge e, const point *at, rough_frame frame) {
  const auto [p, q] = in_point_order(at[e.u], at[e.v]);
  const bool forward = same_point(p, at[e.u]);
  return {roughly(frame, p), roughly(frame, q), forward ? e.u : e.v, forward ? e.v : e.u, slope_of(p, q)};
}

__device__ inline meeting edges_meet(const tile_edge &a, const tile_edge &b, const point *at) {
  if (a.u == b.u || a.u == b.v || a.v == b.u || a.v == b.v) return APART;
  const int across_a = rough_side(a.p, a.q, b.p) * rough_side(a.p, a.q, b.q);
  const int across_b = rough_side(b.p, b.q, a.p) * rough_side(b.p, b.q, a.q);
  if (across_a > 0 || across_b > 0) return APART;
  if (across_a < 0 && across_b < 0) return CROSSING;
  return segments_meet(at[a.u], at[a.v], at[b.u], at[b.v]);
}

}  // namespace legible
