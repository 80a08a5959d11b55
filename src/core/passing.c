/* Decides exactly whether a segment enters a disc. The test's polynomial has degree four and can overflow a
 * double, so it uses two's complement integers of several 64-bit words, called limbs. Their unit is the
 * lowest set bit of any input, so a tie between points on a grid needs only one limb. */
#include "core/passing.h"

#include <float.h>
#include <limits.h>

#include "base/sizes.h"

enum {
  INPUTS = 7, /* the coordinates of the two ends and the centre, and the radius */
  POLYNOMIAL_DEGREE = 4,
  SPARE_BITS = 8, /* for the sums, and the sign */
  LIMB_BITS = 64
};
enum {
  MOST_LIMBS = (POLYNOMIAL_DEGREE * (DBL_MAX_EXP - DBL_MIN_EXP + DBL_MANT_DIG) + SPARE_BITS) / LIMB_BITS + 1
};

__extension__ typedef unsigned __int128 two_limbs;
typedef uint64_t integer[MOST_LIMBS];

typedef struct {
  integer x, y;
} vector;

/* sum += sign * a * b, in `limbs` limbs. */
static void add_product(uint64_t *sum, int sign, const uint64_t *a, const uint64_t *b, int limbs) {
  for (int i = 0; i < limbs; i++) {
    two_limbs carry = 0;
    for (int k = 0; a[i] && i + k < limbs; k++) {
      carry += (two_limbs)a[i] * b[k] + (sign > 0 ? sum[i + k] : ~sum[i + k]);
      sum[i + k] = sign > 0 ? (uint64_t)carry : ~(uint64_t)carry;
      carry >>= LIMB_BITS;
    }
  }
}

/* A double is odd * 2^exponent, or 0. */
typedef struct {
  uint64_t odd;
  int exponent, sign;
} binary;

static binary binary_of(double value) {
  int exponent;
  const uint64_t digits = (uint64_t)ldexp(frexp(fabs(value), &exponent), DBL_MANT_DIG);
  const int zeros = digits ? __builtin_ctzll(digits) : 0;
  return (binary){digits >> zeros, exponent - DBL_MANT_DIG + zeros, value < 0 ? -1 : 1};
}

typedef struct {
  int unit, limbs;
} fixed_point;

static fixed_point format_for(const double values[INPUTS]) {
  int lowest = INT_MAX, highest = INT_MIN;
  for (int i = 0; i < INPUTS; i++)
    if (values[i] != 0) {
      const int low = binary_of(values[i]).exponent, high = ilogb(values[i]) + 1;
      lowest = MIN(lowest, low);
      highest = MAX(highest, high);
    }
  return (fixed_point){lowest, (POLYNOMIAL_DEGREE * (highest - lowest) + SPARE_BITS) / LIMB_BITS + 1};
}

static void set_difference(uint64_t *to, double a, double b, fixed_point f) {
  static const integer one = {1};
  const binary terms[] = {binary_of(a), binary_of(-b)};
  memset(to, 0, (size_t)f.limbs * sizeof *to);
  for (const binary *term = terms; term < terms + 2; term++) {
    if (!term->odd) continue;
    const int shift = term->exponent - f.unit;
    const two_limbs shifted = (two_limbs)term->odd << shift % LIMB_BITS;
    const integer digits = {(uint64_t)shifted, (uint64_t)(shifted >> LIMB_BITS)};
    add_product(to + shift / LIMB_BITS, term->sign, digits, one, f.limbs - shift / LIMB_BITS);
  }
}

static void set_vector(vector *v, point from, point to, fixed_point f) {
  set_difference(v->x, to.x, from.x, f);
  set_difference(v->y, to.y, from.y, f);
}

/* Whether sign * (a . b - c * c) < 0. */
static bool is_negative(int sign, const vector *a, const vector *b, const uint64_t *c, int limbs) {
  integer sum = {0};
  add_product(sum, sign, a->x, b->x, limbs);
  add_product(sum, sign, a->y, b->y, limbs);
  add_product(sum, -sign, c, c, limbs);
  return sum[limbs - 1] >> (LIMB_BITS - 1);
}

bool lg_passes_through_exactly(point p, point q, disc d) {
  if (d.radius <= 0) return false;
  const fixed_point f = format_for((double[]){p.x, p.y, q.x, q.y, d.at.x, d.at.y, d.radius});
  static const integer zero = {0};
  vector along, from_p, from_q;
  integer radius;
  set_vector(&along, p, q, f);
  set_vector(&from_p, p, d.at, f);
  set_vector(&from_q, q, d.at, f);
  set_difference(radius, d.radius, 0, f);
  if (is_negative(1, &from_p, &from_p, radius, f.limbs) || is_negative(1, &from_q, &from_q, radius, f.limbs))
    return true;
  if (!is_negative(-1, &from_p, &along, zero, f.limbs) || !is_negative(1, &from_q, &along, zero, f.limbs))
    return false;

  /* The cross product is under the length of radius * along. */
  integer cross = {0};
  vector reach = {{0}, {0}};
  add_product(cross, 1, along.x, from_p.y, f.limbs);
  add_product(cross, -1, along.y, from_p.x, f.limbs);
  add_product(reach.x, 1, radius, along.x, f.limbs);
  add_product(reach.y, 1, radius, along.y, f.limbs);
  return is_negative(-1, &reach, &reach, cross, f.limbs);
}
