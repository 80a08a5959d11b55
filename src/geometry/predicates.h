/* Exact signs of cross products, and whether two segments meet. The error-free sums and products are
 * Knuth's and Dekker's; the staging is Shewchuk's (Adaptive Precision Floating-Point Arithmetic, 1997). */
#pragma once

#include "geometry/point.h"

/* A rounded result and what rounding lost: head + tail is exact. */
typedef struct {
  double head, tail;
} two_terms;

GEOMETRY two_terms exact_sum(double a, double b) {
  const double head = a + b, from_b = head - a;
  return (two_terms){head, (a - (head - from_b)) + (b - from_b)};
}

GEOMETRY two_terms exact_product(double a, double b) {
  return (two_terms){a * b, fma(a, b, -(a * b))};
}

/* A sum kept without error, in parts that do not overlap and grow in size. The last has its sign. */
typedef struct {
  double part[16];
  int count;
} expansion;

GEOMETRY void expansion_add(expansion *sum, double term) {
  int kept = 0;
  for (int i = 0; i < sum->count; i++) {
    const two_terms next = exact_sum(term, sum->part[i]);
    if (next.tail != 0) sum->part[kept++] = next.tail;
    term = next.head;
  }
  if (term != 0) sum->part[kept++] = term;
  sum->count = kept;
}

/* ux * vy - uy * vx, from all sixteen partial products. */
GEOMETRY void expand_cross(expansion *sum, two_terms ux, two_terms uy, two_terms vx, two_terms vy) {
  const double left[4] = {ux.head, ux.tail, -uy.head, -uy.tail};
  const double right[4] = {vy.head, vy.tail, vx.head, vx.tail};
  sum->count = 0;
  for (int i = 0; i < 8; i++) {
    const two_terms product = exact_product(left[i / 2], right[i / 4 * 2 + i % 2]);
    if (product.tail != 0) expansion_add(sum, product.tail);
    if (product.head != 0) expansion_add(sum, product.head);
  }
}

GEOMETRY int expanded_sign(two_terms ux, two_terms uy, two_terms vx, two_terms vy) {
  expansion sum;
  expand_cross(&sum, ux, uy, vx, vy);
  return sum.count ? sign_of(sum.part[sum.count - 1]) : 0;
}

/* cross_sign() where the two rounded products are within a few ulps, so that their difference is exact. */
GEOMETRY_RARE int close_cross_sign(point a, point b, point c, point d) {
  const two_terms ux = exact_sum(b.x, -a.x), uy = exact_sum(b.y, -a.y);
  const two_terms vx = exact_sum(d.x, -c.x), vy = exact_sum(d.y, -c.y);
  const two_terms left = exact_product(ux.head, vy.head), right = exact_product(uy.head, vx.head);
  if (ux.tail == 0 && uy.tail == 0 && vx.tail == 0 && vy.tail == 0)
    return left.head != right.head ? sign_of(left.head - right.head) : sign_of(left.tail - right.tail);

  const double tails = (ux.head * vy.tail + ux.tail * vy.head) - (uy.head * vx.tail + uy.tail * vx.head);
  const double estimate = (left.head - right.head) + ((left.tail - right.tail) + tails);
  if (fabs(estimate) > 32 * ROUNDOFF * ROUNDOFF * (fabs(left.head) + fabs(right.head)))
    return sign_of(estimate);
  return expanded_sign(ux, uy, vx, vy);
}

/* Each product carries three roundings; the fourth covers the bound's own. */
#define CROSS_ERROR (4 * ROUNDOFF)

/* The exact sign of (b - a) x (d - c): +1 if the second direction turns left of the first. */
GEOMETRY int cross_sign(point a, point b, point c, point d) {
  const double left = (b.x - a.x) * (d.y - c.y), right = (b.y - a.y) * (d.x - c.x);
  const double error = CROSS_ERROR * (fabs(left) + fabs(right));
  if (fabs(left - right) >= error) return sign_of(left - right);
  return close_cross_sign(a, b, c, d);
}

/* +1 if v is above the line of p < q, -1 if below, 0 if on it. */
GEOMETRY int side_of(point p, point q, point v) {
  return cross_sign(p, q, p, v);
}

/* Whether c is in the closed disc that has a and b at the ends of a diameter: (a - c) . (b - c) <= 0. */
GEOMETRY bool is_in_disc(point a, point b, point c) {
  const point turned_b = {-b.y, b.x}, turned_c = {-c.y, c.x};
  return cross_sign(c, a, turned_c, turned_b) <= 0;
}

typedef enum { APART, TOUCHING, CROSSING } meeting;

/* How the closed segments p <= q and r <= s meet. Either may be a point. */
GEOMETRY meeting segments_meet(point p, point q, point r, point s) {
  if (precedes(q, r) || precedes(s, p)) return APART;
  const int across_first = side_of(p, q, r) * side_of(p, q, s);
  if (across_first > 0) return APART;
  const int across_second = side_of(r, s, p) * side_of(r, s, q);
  if (across_second > 0) return APART;
  return across_first < 0 && across_second < 0 ? CROSSING : TOUCHING;
}
