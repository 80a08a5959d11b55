#include "cpu/listing/segment_tree.h"

#include "cpu/sort.h"

enum { LEAF_SEGMENTS = 8 };

/* ---- Building ---- */

static inline double coordinate(const void *items, ptrdiff_t i, int axis) {
  const indexed_segment *s = items;
  const point end = axis / 2 ? s[i].at.q : s[i].at.p;
  return axis % 2 ? end.y : end.x;
}

static inline void swap_segments(void *items, ptrdiff_t i, ptrdiff_t k) {
  indexed_segment *s = items, moved = s[i];
  s[i] = s[k], s[k] = moved;
}

static segment_bounds bounds_of(const indexed_segment *segments, size_t count) {
  segment_bounds b = {{box_of(segments->at.p), box_of(segments->at.q)},
                      {segments->nodes[0], segments->nodes[1]}};
  for (const indexed_segment *s = segments; s < segments + count; s++)
    for (int end = 0; end < 2; end++) {
      b.ends[end] = box_around(b.ends[end], box_of(end ? s->at.q : s->at.p));
      if (b.nodes[end] != s->nodes[end]) b.nodes[end] = UINT32_MAX;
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
    put_in_place(
        (selection){t->segments + r.begin, coordinate, swap_segments, widest_axis(&t->branches[branch])},
        r.end - r.begin, lower);
}

legible_status lg_build_segment_tree(segment_tree *t, thread_pool *pool) {
  t->shape = kd_tree_of(t->shape.count, LEAF_SEGMENTS);
  TAKE(&pool->shared, t->branches, 2 * (size_t)t->shape.first_leaf);
  return lg_build_kd_tree(pool, t->shape, split_segments, t);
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
  const indexed_segment *one;
  box bounds;
  meeting_function *meet;
  void *data;
} search;

static bool are_joined(const uint32_t a[2], const uint32_t b[2]) {
  return a[0] == b[0] || a[0] == b[1] || a[1] == b[0] || a[1] == b[1];
}

static bool may_meet(const search *s, const segment_bounds *b) {
  const box all = box_around(b->ends[0], b->ends[1]), last = box_of(s->one->at.q);
  const point p = s->one->at.p, q = s->one->at.q;
  if (all.low.x > s->bounds.high.x || all.high.x < s->bounds.low.x || all.low.y > s->bounds.high.y ||
      all.high.y < s->bounds.low.y || are_joined(s->one->nodes, b->nodes))
    return false;
  return common_side(&last, &b->ends[0], p) * common_side(&last, &b->ends[1], p) <= 0 &&
         common_side(&b->ends[0], &b->ends[1], p) * common_side(&b->ends[0], &b->ends[1], q) <= 0;
}

static legible_status search_in(const search *s, size_t branch) {
  const segment_tree *t = s->tree;
  if (!may_meet(s, &t->branches[branch])) return LEGIBLE_OK;
  if (!is_leaf(t->shape, branch)) {
    TRY(search_in(s, 2 * branch));
    return search_in(s, 2 * branch + 1);
  }
  for (index_range r = items_of(t->shape, branch); r.begin < r.end; r.begin++) {
    const indexed_segment *other = &t->segments[r.begin];
    if (other->edge < s->one->edge || are_joined(s->one->nodes, other->nodes)) continue;
    const meeting how = segments_meet(s->one->at.p, s->one->at.q, other->at.p, other->at.q);
    if (how != APART) TRY(s->meet(s->data, other, how));
  }
  return LEGIBLE_OK;
}

legible_status lg_find_meetings(const segment_tree *t, const indexed_segment *one, meeting_function *meet,
                                void *data) {
  const search s = {t, one, box_of_segment(one->at), meet, data};
  return t->shape.count ? search_in(&s, ROOT) : LEGIBLE_OK;
}
