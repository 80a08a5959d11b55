#include "core/box_tree.h"

#include "core/passing.h"
#include "core/quickselect.h"

enum { LEAF_SHAPES = 16, MOST_OPEN = 64 };

/* Bounds are wider, and cores narrower, by this share of the coordinates. It is far more than rounding needs.
 */
#define SLACK 0x1p-40

static shape_bounds bounds_of(placed_shape s) {
  const point half = s.shape.half;
  const double slack = SLACK * (fabs(s.at.x) + fabs(s.at.y) + half.x + half.y);
  const double inscribed = s.shape.is_box ? 1 : 0.7; /* just under the root of 1/2 */
  return (shape_bounds){box_at(s.at, (point){half.x + slack, half.y + slack}),
                        box_at(s.at, (point){inscribed * half.x - slack, inscribed * half.y - slack})};
}

/* ---- Building ---- */

static inline double along(const void *items, ptrdiff_t i, int axis) {
  const tree_shape *shapes = items;
  return axis ? shapes[i].at.y : shapes[i].at.x;
}

static inline void swap_shapes(void *items, ptrdiff_t i, ptrdiff_t k) {
  tree_shape *shapes = items;
  tree_shape moved = shapes[i];
  shapes[i] = shapes[k];
  shapes[k] = moved;
}

static shape_bounds joined(shape_bounds a, shape_bounds b) {
  return (shape_bounds){box_around(a.around, b.around), box_between(a.core, b.core)};
}

/* From its shapes if it is a leaf, and otherwise from its halves. */
static inline shape_bounds bounds_of_branch(const box_tree *t, size_t branch) {
  if (!is_leaf(t->form, branch)) return joined(t->branches[2 * branch], t->branches[2 * branch + 1]);
  const index_range r = items_of(t->form, branch);
  shape_bounds all = bounds_of(placed(&t->shapes[r.begin]));
  for (uint32_t i = r.begin + 1; i < r.end; i++) all = joined(all, bounds_of(placed(&t->shapes[i])));
  return all;
}

static void bound_branch(const box_tree *t, size_t branch) {
  t->branches[branch] = bounds_of_branch(t, branch);
}

/* Bounds only the leaves, from which the other branches are bounded later. */
void lg_split_shapes(void *data, size_t branch, index_range r, uint32_t lower) {
  const box_tree *t = data;
  tree_shape *shapes = t->shapes + r.begin;
  const uint32_t count = r.end - r.begin;
  if (!lower) {
    bound_branch(t, branch);
    return;
  }
  box b = box_of(shapes->at);
  for (uint32_t i = 1; i < count; i++) b = box_around(b, box_of(shapes[i].at));
  if (b.high.y - b.low.y > b.high.x - b.low.x) /* twice, so that each axis is a constant */
    quickselect((item_access){shapes, along, swap_shapes, 1}, count, lower);
  else
    quickselect((item_access){shapes, along, swap_shapes, 0}, count, lower);
}

legible_status lg_begin_box_tree(box_tree *t, tree_shape *shapes, uint32_t count, arena *memory) {
  t->shapes = shapes;
  t->form = kd_tree_of(count, LEAF_SHAPES);
  TAKE(memory, t->branches, 2 * (size_t)t->form.first_leaf);
  return LEGIBLE_OK;
}

void lg_finish_box_tree(const box_tree *t) {
  for (size_t branch = t->form.first_leaf - 1; branch >= ROOT; branch--) bound_branch(t, branch);
}

legible_status lg_make_box_tree(box_tree *t, tree_shape *shapes, uint32_t count, arena *memory) {
  TRY(lg_begin_box_tree(t, shapes, count, memory));
  for (size_t branch = ROOT; count && branch < 2 * (size_t)t->form.first_leaf; branch++) {
    const index_range r = items_of(t->form, branch);
    lg_split_shapes(t, branch, r, is_leaf(t->form, branch) ? 0 : items_of(t->form, 2 * branch).end - r.begin);
  }
  lg_finish_box_tree(t);
  return LEGIBLE_OK;
}

void lg_move_shape(const box_tree *t, uint32_t slot, point to) {
  INVARIANT(slot < t->form.count);
  t->shapes[slot].at = to;
  for (size_t branch = leaf_of(t->form, slot); branch >= ROOT; branch /= 2) bound_branch(t, branch);
}

bool lg_is_valid_box_tree(const box_tree *t) {
  if (t->form.count == 0) return true;
  for (size_t branch = ROOT; branch < 2 * (size_t)t->form.first_leaf; branch++) {
    const shape_bounds kept = t->branches[branch];
    const shape_bounds wanted = bounds_of_branch(t, branch);
    if (!same_box(kept.around, wanted.around) || !same_box(kept.core, wanted.core)) return false;
  }
  return true;
}

/* ---- Probes ---- */

probe lg_shape_probe(placed_shape shape, uint32_t first_slot) {
  return (probe){bounds_of(shape), first_slot, .shape = shape};
}

probe lg_box_probe(point centre, point half) {
  const double slack = SLACK * (fabs(centre.x) + fabs(centre.y) + half.x + half.y) + SMALLEST_COORDINATE;
  return lg_shape_probe((placed_shape){centre, {{half.x + slack, half.y + slack}, true}}, 0);
}

probe lg_piece_probe(const job *j, uint32_t path, uint32_t piece) {
  const point from = point_on(j, path, piece), to = point_on(j, path, piece + 1);
  const placed_shape its_box = {{(from.x + to.x) / 2, (from.y + to.y) / 2},
                                {{fabs(to.x - from.x) / 2, fabs(to.y - from.y) / 2}, true}};
  const shape_bounds b = bounds_of(its_box);
  const point padded = {(b.around.high.x - b.around.low.x) / 2, (b.around.high.y - b.around.low.y) / 2};
  return (probe){b, 0, true, piece > 0, {its_box.at, {padded, true}}, from, to};
}

bool lg_meets(const probe *p, placed_shape other) {
  if (!p->is_piece) return outlines_overlap(p->shape.at, p->shape.shape, other.at, other.shape);
  const ordered_ends ends = in_point_order(p->from, p->to);
  return enters(ends.p, ends.q, other.at, other.shape) &&
         !(p->starts_at_bend && enters(p->from, p->from, other.at, other.shape));
}

/* ---- Searching ---- */

static inline bool boxes_meet(const box *a, const box *b) {
  return (a->low.x < b->high.x) & (b->low.x < a->high.x) & (a->low.y < b->high.y) & (b->low.y < a->high.y);
}

/* Whether the line of a piece passes through a box. `benefit` is 1 to say yes in doubt, and -1 to say no. */
static inline bool line_meets(const probe *p, const box *b, double benefit) {
  const point d = {p->to.x - p->from.x, p->to.y - p->from.y}, centre = centre_of(*b);
  const double across = fabs(d.x * (centre.y - p->from.y) - d.y * (centre.x - p->from.x));
  const double reach = (fabs(d.x) * (b->high.y - b->low.y) + fabs(d.y) * (b->high.x - b->low.x)) / 2;
  const double farthest = greater(greater(fabs(b->low.x - p->from.x), fabs(b->high.x - p->from.x)),
                                  greater(fabs(b->low.y - p->from.y), fabs(b->high.y - p->from.y)));
  return across <= reach + benefit * SLACK * (fabs(d.x) + fabs(d.y)) * farthest;
}

static inline bool may_meet(const probe *p, const shape_bounds *b) {
  if (!boxes_meet(&p->bounds.around, &b->around)) return false;
  const box bend = box_of(p->from);
  return !p->is_piece ||
         (line_meets(p, &b->around, 1) && !(p->starts_at_bend && boxes_meet(&bend, &b->core)));
}

static inline bool meets_all(const probe *p, const shape_bounds *b) {
  if (!boxes_meet(&p->bounds.core, &b->core)) return false;
  const box bend = box_of(p->from);
  return !p->is_piece ||
         (line_meets(p, &b->core, -1) && !(p->starts_at_bend && boxes_meet(&bend, &b->around)));
}

/* A first pass without branches compares the boxes, which settles the matter if both shapes are boxes. */
static inline size_t search_leaf(const tree_shape *shapes, uint32_t count, const probe *p,
                                 shape_function *visit, void *data) {
  const point at = p->shape.at, half = p->shape.shape.half;
  /* A piece is tested exactly, so rounding must not drop it. */
  const double pad = p->is_piece ? 1 + SLACK : 1;
  uint32_t near = 0, sure = 0;
  for (uint32_t i = 0; i < count; i++) {
    const uint32_t meets = (fabs(at.x - shapes[i].at.x) < (half.x + shapes[i].half.x) * pad) &
                           (fabs(at.y - shapes[i].at.y) < (half.y + shapes[i].half.y) * pad);
    near |= meets << i;
    sure += meets & shapes[i].is_box;
  }
  if (!visit && !p->is_piece && p->shape.shape.is_box && sure == (uint32_t)__builtin_popcount(near))
    return sure;
  size_t found = 0;
  for (; near; near &= near - 1) {
    const tree_shape *s = &shapes[__builtin_ctz(near)];
    const bool meets = lg_meets(p, placed(s));
    if (meets && visit) visit(data, s);
    found += meets;
  }
  return found;
}

size_t lg_search_boxes(const box_tree *t, const probe *p, shape_function *visit, void *data) {
  uint32_t open[MOST_OPEN] = {ROOT}; /* a stack, which holds at most one branch of each depth and one more */
  size_t found = 0;
  for (size_t size = t->form.count > 0; size;) {
    const uint32_t branch = open[--size];
    index_range r = items_of(t->form, branch);
    r.begin = MAX(r.begin, p->first_slot);
    if (r.begin >= r.end) continue;
    if (!visit && meets_all(p, &t->branches[branch])) {
      found += r.end - r.begin;
    } else if (!is_leaf(t->form, branch)) {
      for (uint32_t half = 2 * branch; half < 2 * branch + 2; half++) {
        open[size] = half;
        size += may_meet(p, &t->branches[half]);
      }
    } else {
      found += search_leaf(t->shapes + r.begin, r.end - r.begin, p, visit, data);
    }
  }
  return found;
}
