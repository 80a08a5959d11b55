/* Tests pairs of edges for crossings: one edge against a range of others, one node's edges against all, or
 * the pairs in a grid cell whose bounding boxes intersect. A SIMD filter decides the pairs whose four
 * orientations are certain, and the exact segments_meet() decides the rest. The totals count half
 * crossings, so a pair adds 2. */
#include "core/details.h"
#include "cpu/pairs.h"
#include "cpu/vector/lanes.h"
#include "geometry/angle.h"

enum { RUN = 64 * LANES }; /* the sum of deviations over a run, or a list, is exact in a double */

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

typedef struct {
  reals px, py, qx, qy, slope;
} edge_vector;

typedef struct {
  ints crossings;
  reals deviations;
} vector_totals;

static __attribute__((noinline)) bool settle_pair(point p, point q, point r, point s, double slope,
                                                  double other_slope, angle_rule angles, totals *sum) {
  const meeting kind = segments_meet(p, q, r, s);
  if (kind == APART) return false;
  sum->of[TOTAL_CROSSINGS] += 2;
  sum->of[TOTAL_TOUCHING] += kind == TOUCHING ? 2 : 0;
  if (kind == CROSSING || !angles.proper_only)
    sum->of[TOTAL_DEVIATIONS] +=
        (wide)2 * deviation_between((int32_t)slope, (int32_t)other_slope, angles.ideal);
  return true;
}

static inline sides side_at(const edge_vector *e, reals x, reals y) {
  return sides_of((e->qx - e->px) * (y - e->py), (e->qy - e->py) * (x - e->px));
}

/* Returns a bit for each pair that meets. */
static inline __attribute__((always_inline)) unsigned test_pairs(edge_vector a, edge_vector b, ints eligible,
                                                                 angle_rule angles, vector_totals *found,
                                                                 totals *sum) {
  const sides r = side_at(&a, b.px, b.py), s = side_at(&a, b.qx, b.qy);
  const sides p = side_at(&b, a.px, a.py), q = side_at(&b, a.qx, a.qy);
  const ints cross = eligible & on_both_sides(r, s) & on_both_sides(p, q);
  found->crossings -= cross; /* a true lane is -1 */
  found->deviations += (reals)((ints)deviations_at(b.slope - a.slope, angles.ideal) & cross);
  unsigned met = lane_bits(cross);
  for (unsigned doubt = lane_bits(eligible & ~(cross | on_one_side(r, s) | on_one_side(p, q))); doubt;
       doubt &= doubt - 1) {
    const int k = __builtin_ctz(doubt);
    const bool meets =
        settle_pair((point){a.px[k], a.py[k]}, (point){a.qx[k], a.qy[k]}, (point){b.px[k], b.py[k]},
                    (point){b.qx[k], b.qy[k]}, a.slope[k], b.slope[k], angles, sum);
    met |= (unsigned)meets << k;
  }
  return met;
}

static inline void add_lanes(totals *sum, vector_totals found) {
  double deviations = 0;
  for (int lane = 0; lane < LANES; lane++) deviations += found.deviations[lane];
  sum->of[TOTAL_CROSSINGS] += (wide)2 * sum_of_lanes(found.crossings);
  sum->of[TOTAL_DEVIATIONS] += (wide)2 * (int64_t)deviations;
}

/* ---- One edge against a range of others ---- */

/* Where the edges from `i` on share no node with the row's, and their boxes meet. */
static inline ints candidates(const edge_columns *restrict c, size_t row, size_t i) {
  const double u = c->u[row], v = c->v[row];
  const double low = lesser(c->py[row], c->qy[row]), high = greater(c->py[row], c->qy[row]);
  const reals ry = REALS(c->py + i), sy = REALS(c->qy + i);
  return (REALS(c->u + i) != u) & (REALS(c->u + i) != v) & (REALS(c->v + i) != u) & (REALS(c->v + i) != v) &
         (REALS(c->px + i) <= c->qx[row]) & (REALS(c->qx + i) >= c->px[row]) & ((ry <= high) | (sy <= high)) &
         ((ry >= low) | (sy >= low));
}

/* Returns how many edges it has listed in `met`, which may be NULL. */
static inline size_t test_run(const edge_columns *c, size_t row, size_t begin, size_t end, totals *sum,
                              uint32_t *met) {
  /* Listing the vectors worth testing, without a branch, is quicker than skipping the others. */
  size_t starts[RUN / LANES], count = 0;
  ints masks[RUN / LANES];
  for (size_t i = begin; i < end; i += LANES) {
    starts[count] = i;
    masks[count] = (lane_numbers() < (double)(int64_t)(end - i)) & candidates(c, row, i);
    count += lane_bits(masks[count]) != 0;
  }
  if (count == 0) return 0;

  const reals zero = {0};
  const edge_vector own = {zero + c->px[row], zero + c->py[row], zero + c->qx[row], zero + c->qy[row],
                           zero + c->slope[row]};
  vector_totals found = {{0}};
  size_t listed = 0;
  for (size_t k = 0; k < count; k++) {
    const size_t i = starts[k];
    unsigned bits = test_pairs(own,
                               (edge_vector){REALS(c->px + i), REALS(c->py + i), REALS(c->qx + i),
                                             REALS(c->qy + i), REALS(c->slope + i)},
                               masks[k], c->angles, &found, sum);
    for (; met && bits; bits &= bits - 1) met[listed++] = (uint32_t)i + (uint32_t)__builtin_ctz(bits);
  }
  add_lanes(sum, found);
  return listed;
}

size_t OF_VARIANT(lg_test_edge)(const edge_columns *edges, size_t row, index_range others, totals *sum,
                                uint32_t *met) {
  size_t listed = 0;
  for (size_t first = others.begin; first < others.end; first += RUN)
    listed += test_run(edges, row, first, MIN(first + RUN, others.end), sum, met ? met + listed : NULL);
  return listed;
}

/* ---- A star against all edges ----
 *
 * Two edges cross if each has its ends on both sides of the other. Where the tips lie from each edge is known
 * beforehand. Where an edge's ends lie from the star's edges is found once for each node, not for each edge.
 */

static inline tip_sides sides_of_tips(const edge_star *star, point p, point q) {
  tip_sides all = {0, 0};
  for (uint32_t i = 0; i < star->count; i += LANES) {
    const sides s =
        sides_of((q.x - p.x) * (REALS(star->y + i) - p.y), (q.y - p.y) * (REALS(star->x + i) - p.x));
    all.above |= (uint64_t)lane_bits(s.above) << i;
    all.below |= (uint64_t)lane_bits(s.below) << i;
  }
  return all;
}

void OF_VARIANT(lg_aim_star)(const edge_columns *c, const job *j, edge_star *star) {
  const uint64_t unused = ~(UINT64_MAX >> (STAR_EDGES - star->count));
  for (size_t i = 0; i < j->graph->edge_count; i++) {
    const edge e = {(uint32_t)c->u[i], (uint32_t)c->v[i]};
    const tip_sides s = sides_of_tips(star, (point){c->px[i], c->py[i]}, (point){c->qx[i], c->qy[i]});
    /* A tip whose edge shares a node with this one is put on both sides, which means that it is not tested.
     */
    uint64_t joined = e.u == star->centre || e.v == star->centre ? UINT64_MAX : unused;
    for (uint64_t doubt = ~(s.above | s.below | joined); doubt; doubt &= doubt - 1) {
      const uint32_t tip = star->tips[__builtin_ctzll(doubt)];
      joined |= tip == e.u || tip == e.v ? doubt & -doubt : 0;
    }
    star->rows[i] = (star_row){{s.above | joined, s.below | joined}, e};
  }
}

static __attribute__((noinline)) uint64_t settle_tips(const point *at, const edge_star *star, edge e,
                                                      uint64_t doubt, totals *sum) {
  const ordered_ends other = in_point_order(at[e.u], at[e.v]);
  uint64_t met = 0;
  for (; doubt; doubt &= doubt - 1) {
    const ordered_ends own = in_point_order(at[star->centre], at[star->tips[__builtin_ctzll(doubt)]]);
    const meeting kind = segments_meet(own.p, own.q, other.p, other.q);
    met |= kind == APART ? 0 : doubt & -doubt;
    sum->of[TOTAL_TOUCHING] += kind == TOUCHING ? 2 : 0;
  }
  return met;
}

void OF_VARIANT(lg_test_star)(const edge_columns *c, const job *j, const edge_star *star,
                              tip_sides *restrict at_node, uint64_t *restrict met, totals *sum) {
  const point centre = j->at[star->centre];
  const size_t m = j->graph->edge_count;
  const star_row *rows = star->rows;
  for (uint32_t node = 0; node < j->graph->node_count; node++)
    at_node[node] = sides_of_tips(star, centre, j->at[node]);
  int64_t count = 0;
  for (size_t first = 0; first < m; first += LANES) {
    const edge_vector e = {REALS(c->px + first), REALS(c->py + first), REALS(c->qx + first),
                           REALS(c->qy + first)};
    const sides own = side_at(&e, (reals){0} + centre.x, (reals){0} + centre.y);
    for (size_t lane = 0, i = first; lane < LANES && i < m; lane++, i++) {
      const tip_sides tips = rows[i].tips, u = at_node[rows[i].ends.u], v = at_node[rows[i].ends.v];
      const uint64_t above = (uint64_t)own.above[lane], below = (uint64_t)own.below[lane];
      /* A bit for each edge of the star that is not surely apart from this one. `met` has those that surely
       * cross. */
      const uint64_t open = ~((tips.above & (above | tips.below)) | (tips.below & below) |
                              (u.above & v.above) | (u.below & v.below));
      met[i] =
          open & ((tips.above & below) | (tips.below & above)) & ((u.above & v.below) | (u.below & v.above));
      if (open != met[i]) met[i] |= settle_tips(j->at, star, rows[i].ends, open ^ met[i], sum);
      count += __builtin_popcountll(met[i]);
    }
  }
  sum->of[TOTAL_CROSSINGS] += (wide)2 * count;
}

/* ---- The pairs of a cell ---- */

static inline edge_vector gather(const pair_list *list, const uint32_t *items) {
  edge_vector e = {{0}};
  for (int lane = 0; lane < LANES; lane++) {
    const point p = list->p[items[lane]], q = list->q[items[lane]];
    e.px[lane] = p.x;
    e.py[lane] = p.y;
    e.qx[lane] = q.x;
    e.qy[lane] = q.y;
    e.slope[lane] = list->slopes[items[lane]];
  }
  return e;
}

void OF_VARIANT(lg_test_listed)(pair_list *list) {
  vector_totals found = {{0}};
  for (size_t i = list->count; i % LANES; i++) list->first[i] = list->second[i] = 0;
  for (size_t i = 0; i < list->count; i += LANES) {
    unsigned met =
        test_pairs(gather(list, list->first + i), gather(list, list->second + i),
                   lane_numbers() < (double)(int64_t)(list->count - i), list->angles, &found, list->sum);
    for (; list->on_edge && met; met &= met - 1) {
      add_to_word(&list->on_edge[list->edge_of[list->first[i + (size_t)__builtin_ctz(met)]]], 2);
      add_to_word(&list->on_edge[list->edge_of[list->second[i + (size_t)__builtin_ctz(met)]]], 2);
    }
  }
  add_lanes(list->sum, found);
  list->count = 0;
}

void OF_VARIANT(lg_list_near_pairs)(const box_columns *boxes, size_t begin, size_t end, size_t partners,
                                    pair_list *list) {
  const box_columns c = *boxes;
  for (size_t row = begin; row < end; row++)
    for (size_t i = 0, count = MIN(row, partners); i < count; i += NARROW_LANES) {
      const narrows u = NARROWS(c.u + i), v = NARROWS(c.v + i);
      const narrows near = (NARROWS(c.left + i) <= c.right[row]) & (NARROWS(c.right + i) >= c.left[row]) &
                           (NARROWS(c.bottom + i) <= c.top[row]) & (NARROWS(c.top + i) >= c.bottom[row]) &
                           (u != c.u[row]) & (u != c.v[row]) & (v != c.u[row]) & (v != c.v[row]);
      const unsigned bits = narrow_bits(near) & ((1U << MIN(count - i, NARROW_LANES)) - 1);
      NARROWS_AT(list->first + list->count) = (narrows){0} + (int32_t)c.items[row];
      list->count += compress(c.items + i, bits, list->second + list->count);
      if (list->count >= LISTED_PAIRS) OF_VARIANT(lg_test_listed)(list);
    }
}
