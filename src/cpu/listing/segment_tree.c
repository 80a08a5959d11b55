#include "cpu/listing/segment_tree.h"

#include "cpu/sort.h"

/* ---- Building ---- */

static inline double coordinate(const void *items, ptrdiff_t i, int axis) {
  const indexed_segment *s = items;
  const point end = axis / 2 ? s[i].at.q : s[i].at.p;
  return axis % 2 ? end.y : end.x;
}

static inline void swap_segments(void *items, ptrdiff_t i, ptrdiff_t k) {
  indexed_segment *s = items;
  indexed_segment moved = s[i];
  s[i] = s[k];
  s[k] = moved;
}

static segment_bounds bounds_of(const indexed_segment *segments, size_t count) {
  segment_bounds b = {{box_of(segments->at.p), box_of(segments->at.q)},
                      {segments->nodes[0], segments->nodes[1]}};
  for (const indexed_segment *s = segments; s < segments + count; s++)
    for (int end = 0; end < 2; end++) {
      b.ends[end] = box_around(b.ends[end], box_of(end ? s->at.q : s->at.p));
      if (b.nodes[end] != s->nodes[end]) b.nodes[end] = NO_COMMON_NODE;
    }
  return b;
}

static int widest_axis(const segment_bounds *b) {
  const int end = longer_side(b->ends[1]) > longer_side(b->ends[0]);
  return 2 * end + (b->ends[end].high.x - b->ends[end].low.x < longer_side(b->ends[end]));
}

static void split_segments(void *data, size_t branch, index_range r, uint32_t lower) {
  const segment_tree *t = data;
  t->branches[branch] = bounds_of(t->segments + r.begin, r.end - r.begin);
  if (lower)
    quickselect(
        (item_access){t->segments + r.begin, coordinate, swap_segments, widest_axis(&t->branches[branch])},
        r.end - r.begin, lower);
}

legible_status lg_build_segment_tree(segment_tree *t, size_t leaf_size, thread_pool *pool) {
  t->shape = kd_tree_of(t->shape.count, leaf_size);
  TAKE(&pool->shared, t->branches, 2 * (size_t)t->shape.first_leaf);
  return lg_build_kd_tree(pool, t->shape, split_segments, t);
}

static segment_bounds bounds_of_leaf(const segment_tree *t, size_t leaf) {
  const index_range r = items_of(t->shape, leaf);
  return bounds_of(t->segments + r.begin, r.end - r.begin);
}

static inline segment_bounds bounds_of_halves(const segment_tree *t, size_t branch) {
  const segment_bounds *halves = &t->branches[2 * branch];
  segment_bounds both;
  for (int end = 0; end < 2; end++) {
    both.ends[end] = box_around(halves[0].ends[end], halves[1].ends[end]);
    both.nodes[end] = halves[0].nodes[end] == halves[1].nodes[end] ? halves[0].nodes[end] : NO_COMMON_NODE;
  }
  return both;
}

void lg_move_segment(const segment_tree *t, uint32_t slot, indexed_segment moved) {
  INVARIANT(slot < t->shape.count);
  t->segments[slot] = moved;
  const size_t leaf = leaf_of(t->shape, slot);
  t->branches[leaf] = bounds_of_leaf(t, leaf);
  for (size_t branch = leaf / 2; branch >= ROOT; branch /= 2)
    t->branches[branch] = bounds_of_halves(t, branch);
}

bool lg_is_valid_segment_tree(const segment_tree *t) {
  if (t->shape.count == 0) return true;
  for (size_t branch = ROOT; branch < 2 * (size_t)t->shape.first_leaf; branch++) {
    const segment_bounds kept = t->branches[branch];
    const segment_bounds wanted =
        is_leaf(t->shape, branch) ? bounds_of_leaf(t, branch) : bounds_of_halves(t, branch);
    for (int end = 0; end < 2; end++)
      if (!same_box(kept.ends[end], wanted.ends[end]) || kept.nodes[end] != wanted.nodes[end]) return false;
  }
  return true;
}

/* ---- Searching ---- */

typedef struct {
  double low, high;
} interval;

static interval product_of(interval a, interval b) {
  return (interval){
      lesser(lesser(a.low * b.low, a.low * b.high), lesser(a.high * b.low, a.high * b.high)),
      greater(greater(a.low * b.low, a.low * b.high), greater(a.high * b.low, a.high * b.high))};
}

/* The sign of (a - c) x (b - c), if it is surely the same for every a and b in their boxes; otherwise 0.
 * Rounding is monotone, so the intervals hold each pair's rounded products. */
static int common_side(const box *a, const box *b, point c) {
  const interval left =
      product_of((interval){a->low.x - c.x, a->high.x - c.x}, (interval){b->low.y - c.y, b->high.y - c.y});
  const interval right =
      product_of((interval){a->low.y - c.y, a->high.y - c.y}, (interval){b->low.x - c.x, b->high.x - c.x});
  const double error = CROSS_ERROR * (greater(-left.low, left.high) + greater(-right.low, right.high));
  return (left.low - right.high > error) - (right.low - left.high > error);
}

typedef struct {
  const segment_tree *tree;
  const indexed_segment *one; /* or NULL, in a search for all of `bounds` */
  box bounds;
  slots_function *visit;
  void *data;
} segment_search;

static bool may_meet(const segment_search *s, const segment_bounds *b) {
  const box all = box_around(b->ends[0], b->ends[1]), own = s->bounds;
  if (all.low.x > own.high.x || all.high.x < own.low.x || all.low.y > own.high.y || all.high.y < own.low.y)
    return false;
  if (!s->one) {
    const point corners[] = {own.low, own.high, {own.low.x, own.high.y}, {own.high.x, own.low.y}};
    int sides = 0;
    for (size_t i = 0; i < LENGTH(corners); i++) sides += common_side(&b->ends[0], &b->ends[1], corners[i]);
    return sides != 4 && sides != -4;
  }
  const point p = s->one->at.p, q = s->one->at.q;
  const box last = box_of(q);
  return !are_joined(s->one->nodes, b->nodes) &&
         common_side(&last, &b->ends[0], p) * common_side(&last, &b->ends[1], p) <= 0 &&
         common_side(&b->ends[0], &b->ends[1], p) * common_side(&b->ends[0], &b->ends[1], q) <= 0;
}

static legible_status search_in(const segment_search *s, size_t branch) {
  const segment_tree *t = s->tree;
  if (!t->shape.count || !may_meet(s, &t->branches[branch])) return LEGIBLE_OK;
  if (is_leaf(t->shape, branch)) return s->visit(s->data, items_of(t->shape, branch));
  TRY(search_in(s, 2 * branch));
  return search_in(s, 2 * branch + 1);
}

legible_status lg_search_along(const segment_tree *t, const indexed_segment *one, slots_function *visit,
                               void *data) {
  return search_in(&(segment_search){t, one, box_of_segment(one->at), visit, data}, ROOT);
}

legible_status lg_search_within(const segment_tree *t, box bounds, slots_function *visit, void *data) {
  return search_in(&(segment_search){t, NULL, bounds, visit, data}, ROOT);
}
