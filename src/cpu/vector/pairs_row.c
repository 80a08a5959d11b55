/* One edge against all earlier ones. Vectors settle the pairs whose four orientations are beyond doubt,
 * and segments_meet() settles the rest. */
#include "core/memory.h"
#include "cpu/pairs.h"
#include "cpu/vector/lanes.h"
#include "geometry/angle.h"

enum { RUN = 64 * LANES }; /* the sum of deviations over a run is exact in a double */

typedef struct {
  ints above, below; /* neither, where in doubt */
} sides;

static inline sides sides_of(reals left, reals right) {
  const reals error = CROSS_ERROR * (magnitude(left) + magnitude(right));
  return (sides){left - right > error, right - left > error};
}

static inline ints on_one_side(sides a, sides b) {
  return (a.above & b.above) | (a.below & b.below);
}

static inline ints on_both_sides(sides a, sides b) {
  return (a.above & b.below) | (a.below & b.above);
}

static void settle_pair(const edge_columns *c, size_t a, size_t b, totals *sum) {
  const meeting kind = segments_meet((point){c->px[a], c->py[a]}, (point){c->qx[a], c->qy[a]},
                                     (point){c->px[b], c->py[b]}, (point){c->qx[b], c->qy[b]});
  if (kind == APART) return;
  sum->of[TOTAL_CROSSINGS] += 2;
  sum->of[TOTAL_TOUCHING] += kind == TOUCHING ? 2 : 0;
  sum->of[TOTAL_DEVIATIONS] +=
      (wide)2 * deviation_between((int32_t)c->slope[a], (int32_t)c->slope[b], c->ideal);
}

/* Where the edges from `i` on share no node with the row's, and their boxes meet. */
static inline ints candidates(const edge_columns *restrict c, size_t row, size_t i) {
  const double u = c->u[row], v = c->v[row];
  const double low = lesser(c->py[row], c->qy[row]), high = greater(c->py[row], c->qy[row]);
  const reals ry = REALS(c->py + i), sy = REALS(c->qy + i);
  return (REALS(c->u + i) != u) & (REALS(c->u + i) != v) & (REALS(c->v + i) != u) & (REALS(c->v + i) != v) &
         (REALS(c->px + i) <= c->qx[row]) & (REALS(c->qx + i) >= c->px[row]) & ((ry <= high) | (sy <= high)) &
         ((ry >= low) | (sy >= low));
}

static inline void test_run(const edge_columns *c, size_t row, size_t begin, size_t end, totals *sum) {
  /* Listing the vectors worth testing, without a branch, is quicker than skipping the others. */
  size_t starts[RUN / LANES], count = 0;
  ints masks[RUN / LANES];
  for (size_t i = begin; i < end; i += LANES) {
    starts[count] = i;
    masks[count] = (lane_numbers() < (double)(int64_t)(end - i)) & candidates(c, row, i);
    count += lane_bits(masks[count]) != 0;
  }
  if (count == 0) return;

  const double px = c->px[row], py = c->py[row], qx = c->qx[row], qy = c->qy[row];
  const double slope = c->slope[row], ideal = (double)c->ideal, quarter = (double)QUARTER_TURN;
  ints crossings = {0};
  reals deviations = {0};
  for (size_t k = 0; k < count; k++) {
    const size_t i = starts[k];
    const reals rx = REALS(c->px + i), ry = REALS(c->py + i), sx = REALS(c->qx + i), sy = REALS(c->qy + i);
    const sides r = sides_of((qx - px) * (ry - py), (qy - py) * (rx - px));
    const sides s = sides_of((qx - px) * (sy - py), (qy - py) * (sx - px));
    const sides p = sides_of((sx - rx) * (py - ry), (sy - ry) * (px - rx));
    const sides q = sides_of((sx - rx) * (qy - ry), (sy - ry) * (qx - rx));
    const ints eligible = masks[k];
    const ints cross = eligible & on_both_sides(r, s) & on_both_sides(p, q);

    const reals acute = quarter - magnitude(magnitude(REALS(c->slope + i) - slope) - quarter);
    crossings -= cross;
    deviations += (reals)((ints)magnitude(acute - ideal) & cross);
    for (unsigned doubt = lane_bits(eligible & ~(cross | on_one_side(r, s) | on_one_side(p, q))); doubt;
         doubt &= doubt - 1)
      settle_pair(c, row, i + (size_t)__builtin_ctz(doubt), sum);
  }
  int64_t found = 0;
  double deviation = 0;
  for (int lane = 0; lane < LANES; lane++) {
    found += crossings[lane];
    deviation += deviations[lane];
  }
  sum->of[TOTAL_CROSSINGS] += (wide)2 * found;
  sum->of[TOTAL_DEVIATIONS] += (wide)2 * (int64_t)deviation;
}

void OF_VARIANT(lg_test_edges)(const edge_columns *edges, size_t begin, size_t end, size_t partners,
                               totals *sum) {
  for (size_t row = begin; row < end; row++)
    for (size_t first = 0, count = MIN(row, partners); first < count; first += RUN)
      test_run(edges, row, first, MIN(first + RUN, count), sum);
}
