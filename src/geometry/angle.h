/* Slopes and directions as integers, so that their sums are exact and do not depend on the order of
 * addition. */
#pragma once

#include "geometry/predicates.h"

/* The direction of (dx, dy), both >= 0 and not both 0, in turns: [0, 1/4]. The polynomial is a
 * Chebyshev fit of atan(z) / z for |z| <= tan(pi / 8), good to 4e-17. libm would differ by platform. */
GEOMETRY double quadrant_turns(double dx, double dy) {
  const double low = lesser(dx, dy), high = greater(dx, dy);
  const double tan_of_pi_over_8 = 0.41421356237309503, turns_per_radian = 0.15915494309189535;
  const double shift = low > tan_of_pi_over_8 * high ? 1 : 0;
  const double z = (low - shift * high) / (high + shift * low), s = z * z, s2 = s * s, s4 = s2 * s2;
  const double first = (1 - 0.33333333333328435 * s) + s2 * (0.19999999998854168 - 0.14285714180900647 * s);
  const double second =
      (0.11111106177375227 - 0.09090773003240828 * s) + s2 * (0.07689952488233016 - 0.066402251735395 * s);
  const double third = (0.0568830340363325 - 0.04347919839046537 * s) + s2 * 0.021133752033748364;
  const double octant = shift * 0.125 + z * (first + s4 * (second + s4 * third)) * turns_per_radian;
  return dy > dx ? 0.25 - octant : octant;
}

/* The angle between a segment and the nearer axis, over 45 degrees. 0 for a point. */
GEOMETRY double slant_of(point a, point b) {
  const double dx = fabs(a.x - b.x), dy = fabs(a.y - b.y);
  return dx + dy > 0 ? 8 * quadrant_turns(greater(dx, dy), lesser(dx, dy)) : 0;
}

/* ---- Slopes, for crossings: a signed angle from the x axis, vertical being +QUARTER_TURN ---- */

#define DEGREE (INT64_C(1) << 24)
#define QUARTER_TURN (90 * DEGREE)
#define HALF_TURN (180 * DEGREE)
#define NO_SLOPE INT32_MAX /* of a zero-length edge */

#define SLOPE_GRID 0x1p31

/* For |a| < 2^51. */
GEOMETRY double nearest_integer(double a) {
  const double rounder = 0x1.8p52; /* doubles of this size are whole numbers */
  return (a + rounder) - rounder;
}

/* SLOPE_GRID * (|dy| - dx) / (|dy| + dx) grows with the steepness of an edge. This is it to within 2e-6. */
GEOMETRY double rough_steepness(double dx, double dy) {
  return SLOPE_GRID * (fabs(dy) - dx) / (fabs(dy) + dx);
}

GEOMETRY bool rounds_safely(double steepness) {
  return fabs(steepness - nearest_integer(steepness)) < 0.5 - 1e-5;
}

GEOMETRY int32_t slope_of_steepness(double whole_steepness, double dy) {
  const double turns = quadrant_turns(SLOPE_GRID - whole_steepness, SLOPE_GRID + whole_steepness);
  return (int32_t)nearest_integer(copysign(turns, dy) * (double)(360 * DEGREE));
}

/* The slope of p <= q, to within 1.3e-9 radians. The steepness is rounded exactly, so the result is a
 * monotone function of the true slope, and parallel edges get the same one. */
GEOMETRY int32_t slope_of(point p, point q) {
  if (same_point(p, q)) return NO_SLOPE;
  const double dy = q.y - p.y, steepness = rough_steepness(q.x - p.x, dy);
  if (rounds_safely(steepness)) return slope_of_steepness(nearest_integer(steepness), dy);

  const double halfway = floor(steepness) + 0.5;
  const point origin = {0, 0}, border = {SLOPE_GRID - halfway, copysign(SLOPE_GRID + halfway, dy)};
  const bool steeper = cross_sign(origin, border, p, q) * sign_of(dy) >= 0;
  return slope_of_steepness(steeper ? halfway + 0.5 : halfway - 0.5, dy);
}

/* |ideal - the acute angle between two slopes that are `apart`|. */
GEOMETRY int64_t deviation_at(int64_t apart, int64_t ideal) {
  const int64_t size = apart < 0 ? -apart : apart;
  const int64_t off = (size < HALF_TURN - size ? size : HALF_TURN - size) - ideal;
  return off < 0 ? -off : off;
}

GEOMETRY int64_t deviation_between(int32_t a, int32_t b, int64_t ideal) {
  return a == NO_SLOPE || b == NO_SLOPE ? ideal : deviation_at((int64_t)a - b, ideal);
}

/* For d >= 0 the deviation is piecewise linear, with three kinks:
 *
 *     deviation_at(d) = ideal - d + sum over k of kink_bend(k) * max(0, d - kink_at(k))
 *
 * so its sum over many slopes follows from their count and their sum on each side of each kink. */
#define KINKS 3

GEOMETRY int64_t kink_at(int kink, int64_t ideal) {
  if (kink == 0) return ideal;
  return kink == 1 ? QUARTER_TURN : HALF_TURN - ideal;
}

GEOMETRY int64_t kink_bend(int kink) {
  return kink == 1 ? -2 : 2;
}

/* How many slopes, and their sum. Either may be weighted. */
typedef struct {
  int64_t count, sum;
} tally;

/* The sum of (slope - s) over the slopes s in a tally. */
GEOMETRY int64_t rise_over(tally slopes, int64_t slope) {
  return slope * slopes.count - slopes.sum;
}

/* Each kink has two positions, one on each side of `slope` and half a turn apart. Returns the one that lies
 * within the range of slopes. */
GEOMETRY int64_t kink_slope(int64_t slope, int kink, int64_t ideal) {
  const int64_t behind = slope - kink_at(kink, ideal);
  return behind >= -QUARTER_TURN ? behind : behind + HALF_TURN;
}

/* One kink's part of the sum of sign(slope - s) * deviation over `all` the slopes s, given those of them
 * that are `below` its kink_slope(). */
GEOMETRY wide kink_term(tally below, tally all, int64_t slope, int kink, int64_t ideal) {
  const int64_t at = kink_slope(slope, kink, ideal);
  const int64_t rise = at < slope ? rise_over(below, at) : rise_over(all, at) - rise_over(below, at);
  return (wide)kink_bend(kink) * rise;
}

/* ---- Directions, for the angles around a node ---- */

#define FULL_TURN (UINT64_C(1) << 52)
#define NO_DIRECTION FULL_TURN /* of a zero-length edge; sorts last */

GEOMETRY uint64_t direction_of(double dx, double dy) {
  const double quadrant = quadrant_turns(fabs(dx), fabs(dy));
  const double upper = dx < 0 ? 0.5 - quadrant : quadrant;
  const double turns = dy < 0 ? 1 - upper : upper;
  const uint64_t direction = bits_of(turns + 1) % FULL_TURN; /* the 52 bits of the fraction */
  return fabs(dx) + fabs(dy) == 0 ? NO_DIRECTION : direction;
}

/* The gap from one of a node's sorted directions to the next. `next` is NO_DIRECTION after the last.
 * A zero-length edge has the gap 0, unless it stands first and so the node has no other kind. */
GEOMETRY uint64_t gap_after(uint64_t direction, uint64_t next, uint64_t first, bool is_first) {
  if (direction == NO_DIRECTION) return is_first ? FULL_TURN : 0;
  return (next == NO_DIRECTION ? first + FULL_TURN : next) - direction;
}

/* How far a gap falls short of a node's ideal gap, as a fraction of it, times FULL_TURN. */
GEOMETRY uint64_t gap_shortfall(uint64_t gap, uint64_t degree) {
  const wide shortfall = (wide)FULL_TURN - (wide)gap * degree;
  return shortfall > 0 ? (uint64_t)shortfall : 0;
}

/* A node's term of angular_deviation. Gaps fall short by as much as they exceed, which halves the divisor. */
GEOMETRY uint64_t spread_term(wide shortfalls, uint64_t degree) {
  return degree < 2 ? 0 : (uint64_t)(shortfalls / (wide)(degree - 1));
}
