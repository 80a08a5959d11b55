/* Counts the overlapping pairs of discs between two cells, with the same result as discs_overlap().
 *
 * If all discs have the same size, a single-precision filter runs first. In units of the diameter, let D be
 * the vector from the second cell's centre to the first cell's, and a and b the vectors from each cell's
 * centre to one of its discs. The two discs overlap if
 *
 *     |b|^2 - 2 (D + a) . b   <   1 - |D|^2 - 2 D . a - |a|^2
 *
 * Both sides are about as small as the cells, however far apart the cells are, so the filter rarely fails. */
#include "base/sizes.h"
#include "cpu/vector/lanes.h"

static inline ints lanes_within_reach(reals dx, reals dy, reals reach) {
  return dx * dx + dy * dy < reach * reach;
}

static size_t count_exactly(const disc_cell *a, uint32_t rows, const disc_cell *b) {
  ints found = {0};
  for (; rows; rows &= rows - 1) {
    const disc one = disc_in(a, (size_t)__builtin_ctz(rows));
    for (int lane = 0; lane < CELL_SIZE; lane += LANES)
      found -= lanes_within_reach(one.at.x - REALS(b->x + lane), one.at.y - REALS(b->y + lane),
                                  one.radius + REALS(b->radius + lane));
  }
  return (size_t)sum_of_lanes(found);
}

/* For each disc of the first cell: -2 (D + a), and the right side less and plus the error. */
typedef struct {
  float across[CELL_SIZE], up[CELL_SIZE], surely[CELL_SIZE], perhaps[CELL_SIZE];
  uint32_t with_some, with_all; /* a bit for each, by the second cell's box */
} rough_rows;

/* No term carries more than eight roundings to single precision. The second part of the error covers the
 * doubles, here and in discs_overlap(), and underflow. */
static inline void make_rows(const disc_cell *a, const disc_cell *b, point d, rough_rows *rows) {
  const double apart = fabs(d.x) + fabs(d.y), spread = (a->half.x + a->half.y) + (b->half.x + b->half.y);
  const double gap = 1 - (d.x * d.x + d.y * d.y), size = 1 + apart + spread;
  const float error = (float)(0x1p-20 * (fabs(gap) + spread * (2 * apart + spread)) + 0x1p-48 * size * size);
  const float dx = (float)(-2 * d.x);
  const float dy = (float)(-2 * d.y);
  const float half_x = (float)b->half.x;
  const float half_y = (float)b->half.y;
  rows->with_some = rows->with_all = 0;
  for (int lane = 0; lane < CELL_SIZE; lane += NARROW_LANES) {
    const floats x = FLOATS(a->across + lane), y = FLOATS(a->up + lane), across = dx - 2 * x, up = dy - 2 * y;
    const floats right = plus_product(plus_product((float)gap - FLOATS(a->square + lane), dx, x), dy, y);
    const floats swing = float_magnitude(across) * half_x + float_magnitude(up) * half_y;
    FLOATS_AT(rows->across + lane) = across;
    FLOATS_AT(rows->up + lane) = up;
    FLOATS_AT(rows->surely + lane) = right - error;
    FLOATS_AT(rows->perhaps + lane) = right + error;
    rows->with_some |= narrow_bits(-swing < right + error) << lane;
    rows->with_all |= narrow_bits(swing + (half_x * half_x + half_y * half_y) < right - error) << lane;
  }
}

size_t OF_VARIANT(lg_count_overlaps)(const disc_cell *a, size_t begin, size_t end, const disc_cell *b) {
  const uint32_t asking = (uint32_t)((UINT64_C(1) << end) - (UINT64_C(1) << begin));
  const point d = {(a->middle.x - b->middle.x) * a->per_unit, (a->middle.y - b->middle.y) * a->per_unit};
  if (a->per_unit == 0 || b->per_unit == 0 || fabs(d.x) + fabs(d.y) > 1e7) return count_exactly(a, asking, b);

  rough_rows rows;
  make_rows(a, b, d, &rows);
  const uint32_t close = asking & rows.with_some & ~rows.with_all;
  narrows surely = {0}, perhaps = {0};
  for (uint32_t left = close; left; left &= left - 1) {
    const int i = __builtin_ctz(left);
    for (int lane = 0; lane < CELL_SIZE; lane += NARROW_LANES) {
      const floats side =
          plus_product(plus_product(FLOATS(b->square + lane), rows.across[i], FLOATS(b->across + lane)),
                       rows.up[i], FLOATS(b->up + lane));
      surely = count_under(surely, side, rows.surely[i]);
      perhaps = count_under(perhaps, side, rows.perhaps[i]);
    }
  }
  int32_t found = 0;
  for (int lane = 0; lane < NARROW_LANES; lane++) found += surely[lane];
  return b->count * (size_t)__builtin_popcount(asking & rows.with_all) +
         (narrow_bits(surely != perhaps) ? count_exactly(a, close, b) : (size_t)found);
}

/* ---- none_overlap() and all_overlap(), for each pair of cells in two runs ---- */

run_verdicts OF_VARIANT(lg_compare_runs)(const disc_bounds *a, size_t a_count, const disc_bounds *b,
                                         size_t b_count) {
  run_verdicts found = {0, 0};
  for (size_t k = 0; k < b_count; k += LANES) {
    const reals zero = {0};
    reals left = zero, right = zero, bottom = zero, top = zero, least = zero, greatest = zero;
    for (size_t lane = 0; lane < LANES; lane++) {
      const disc_bounds *cell = b + 2 * MIN(k + lane, b_count - 1);
      left[lane] = cell->centres.low.x;
      right[lane] = cell->centres.high.x;
      bottom[lane] = cell->centres.low.y;
      top[lane] = cell->centres.high.y;
      least[lane] = cell->least_radius;
      greatest[lane] = cell->greatest_radius;
    }
    for (size_t i = 0; i < a_count; i++) {
      const box own = a[2 * i].centres;
      const uint64_t some = lane_bits(
          lanes_within_reach(greater_reals(greater_reals(own.low.x - right, left - own.high.x), zero),
                             greater_reals(greater_reals(own.low.y - top, bottom - own.high.y), zero),
                             a[2 * i].greatest_radius + greatest));
      const uint64_t all = lane_bits(lanes_within_reach(greater_reals(own.high.x - left, right - own.low.x),
                                                        greater_reals(own.high.y - bottom, top - own.low.y),
                                                        a[2 * i].least_radius + least));
      found.some |= some << (i * RUN_CELLS + k);
      found.all |= all << (i * RUN_CELLS + k);
    }
  }
  _Static_assert(RUN_CELLS == 8, "each cell of the first run has a byte");
  const uint64_t real = (uint64_t)EACH_BYTE * ((1U << b_count) - 1);
  return (run_verdicts){found.some & real, found.all & real};
}
