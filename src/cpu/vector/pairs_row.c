/* One edge against all earlier ones. Vectors settle the pairs whose four orientations are beyond doubt,
 * and segments_meet() settles the rest. */
#include "core/memory.h"
#include "cpu/pairs.h"
#include "cpu/vector/lanes.h"
#include "geometry/angle.h"

enum { RUN = 1 << 20 }; /* few enough that a lane's sum of deviations is exact in a double */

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
  sum->of[TOTAL_DEVIATIONS] += (wide)2 * deviation_between((int32_t)c->slope[a], (int32_t)c->slope[b], c->ideal);
}

static void test_run(const edge_columns *c, size_t row, size_t begin, size_t end, totals *sum) {
  const double px = c->px[row], py = c->py[row], qx = c->qx[row], qy = c->qy[row];
  const double u = c->u[row], v = c->v[row], slope = c->slope[row], ideal = (double)c->ideal;
  ints crossings = {0};
  reals deviations = {0};
  for (size_t i = begin; i < end; i += LANES) {
    const reals rx = REALS(c->px + i), ry = REALS(c->py + i), sx = REALS(c->qx + i), sy = REALS(c->qy + i);
    const sides r = sides_of((qx - px) * (ry - py), (qy - py) * (rx - px));
    const sides s = sides_of((qx - px) * (sy - py), (qy - py) * (sx - px));
    const sides p = sides_of((sx - rx) * (py - ry), (sy - ry) * (px - rx));
    const sides q = sides_of((sx - rx) * (qy - ry), (sy - ry) * (qx - rx));
    const ints eligible = (lane_numbers() < (double)(end - i)) & (REALS(c->u + i) != u) &
                          (REALS(c->u + i) != v) & (REALS(c->v + i) != u) & (REALS(c->v + i) != v);
    const ints cross = eligible & on_both_sides(r, s) & on_both_sides(p, q);

    const double quarter = (double)QUARTER_TURN;
    const reals acute = quarter - magnitude(magnitude(REALS(c->slope + i) - slope) - quarter);
    crossings -= cross;
    deviations += (reals)((ints)magnitude(acute - ideal) & cross);
    for (unsigned doubt = lane_bits(eligible & ~(cross | on_one_side(r, s) | on_one_side(p, q))); doubt;
         doubt &= doubt - 1)
      settle_pair(c, row, i + (size_t)__builtin_ctz(doubt), sum);
  }
  for (int lane = 0; lane < LANES; lane++) {
    sum->of[TOTAL_CROSSINGS] += (wide)2 * crossings[lane];
    sum->of[TOTAL_DEVIATIONS] += (wide)2 * (int64_t)deviations[lane];
  }
}

void OF_VARIANT(lg_test_earlier_edges)(const edge_columns *edges, size_t row, totals *sum) {
  for (size_t begin = 0; begin < row; begin += RUN) test_run(edges, row, begin, MIN(begin + RUN, row), sum);
}
