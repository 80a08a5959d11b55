/* Points, boxes and 128-bit integers. The headers in this folder are compiled by both the C compiler and
 * nvcc, with fused multiply-add turned off, so that the CPU and a GPU compute the same bits. */
#pragma once

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    defined(__NO_SIGNED_ZEROS__) || __FINITE_MATH_ONLY__ || FLT_EVAL_METHOD == 2
#error "legible is exact only with IEEE arithmetic: compile it without -ffast-math and its relatives"
#endif

#ifdef __CUDACC__
#define GEOMETRY static inline __host__ __device__
#define GEOMETRY_RARE static __host__ __device__ __noinline__ __attribute__((unused))
#else
#define GEOMETRY static inline
#define GEOMETRY_RARE static __attribute__((noinline, cold, unused))
#endif

/* Within these sizes no product of two coordinate differences overflows or loses bits to underflow. */
#define LARGEST_COORDINATE 1e100
#define SMALLEST_COORDINATE 1e-100

#define HALF_CIRCLE 3.14159265358979323846
#define ROUNDOFF 0x1p-53 /* the relative error of one operation on doubles */

__extension__ typedef __int128 wide;

typedef struct {
  double x, y;
} point;

typedef struct {
  point low, high;
} box;

typedef struct {
  uint32_t begin, end;
} index_range;

/* Unlike fmin and fmax, these are single instructions. */
GEOMETRY double lesser(double a, double b) {
  return a < b ? a : b;
}

GEOMETRY double greater(double a, double b) {
  return a > b ? a : b;
}

GEOMETRY int sign_of(double a) {
  return (a > 0) - (a < 0);
}

GEOMETRY double flush_tiny(double a) {
  return fabs(a) < SMALLEST_COORDINATE ? 0 : a;
}

GEOMETRY bool same_point(point a, point b) {
  return a.x == b.x && a.y == b.y;
}

/* The order of points: by x, then by y. An edge runs from its first end p to its last end q. */
GEOMETRY bool precedes(point a, point b) {
  return (a.x < b.x) | ((a.x == b.x) & (a.y < b.y));
}

/* The ends of an edge in point order: p <= q. */
typedef struct {
  point p, q;
} ordered_ends;

GEOMETRY ordered_ends in_point_order(point a, point b) {
  return (ordered_ends){precedes(a, b) ? a : b, precedes(a, b) ? b : a};
}

GEOMETRY point transposed(point a) {
  return (point){a.y, a.x};
}

GEOMETRY box box_of(point a) {
  return (box){a, a};
}

GEOMETRY bool same_box(box a, box b) {
  return same_point(a.low, b.low) && same_point(a.high, b.high);
}

GEOMETRY box box_around(box a, box b) {
  return (box){{lesser(a.low.x, b.low.x), lesser(a.low.y, b.low.y)},
               {greater(a.high.x, b.high.x), greater(a.high.y, b.high.y)}};
}

/* What two boxes share. If that is nothing, a low side lies above the high one. */
GEOMETRY box box_between(box a, box b) {
  return (box){{greater(a.low.x, b.low.x), greater(a.low.y, b.low.y)},
               {lesser(a.high.x, b.high.x), lesser(a.high.y, b.high.y)}};
}

GEOMETRY point centre_of(box b) {
  return (point){(b.low.x + b.high.x) / 2, (b.low.y + b.high.y) / 2};
}

GEOMETRY point size_of_box(box b) {
  return (point){b.high.x - b.low.x, b.high.y - b.low.y};
}

GEOMETRY double longer_side(box b) {
  return greater(b.high.x - b.low.x, b.high.y - b.low.y);
}

GEOMETRY double squared_distance(point a, point b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

GEOMETRY double distance(point a, point b) {
  return sqrt(squared_distance(a, b));
}

GEOMETRY uint64_t bits_of(double a) {
  uint64_t bits;
  memcpy(&bits, &a, sizeof bits);
  return bits;
}

GEOMETRY double from_bits(uint64_t bits) {
  double a;
  memcpy(&a, &bits, sizeof a);
  return a;
}

#define SIGN_BIT (UINT64_C(1) << 63)

/* An integer that sorts as the double does, with -0 just before +0. It flips the sign bit of a positive
 * number, and every bit of a negative one. */
GEOMETRY uint64_t sort_key(double a) {
  const uint64_t bits = bits_of(a);
  const uint64_t all_if_negative = 0 - (bits >> 63);
  return bits ^ (all_if_negative | SIGN_BIT);
}

GEOMETRY double from_sort_key(uint64_t key) {
  const uint64_t all_if_negative = (key >> 63) - 1;
  return from_bits(key ^ (all_if_negative | SIGN_BIT));
}

GEOMETRY int64_t pairs_among(int64_t count) {
  return count * (count - 1) / 2;
}
