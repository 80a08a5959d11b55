/* A k-d tree of upright shapes, which finds those that a shape overlaps or that a piece of a route enters.
 * Labels are long and thin, and groups differ widely in size, so it bounds them by boxes and not by discs.
 *
 * A branch keeps the box around its shapes, and their *core*: what all have in common. What misses the first
 * misses them all. What meets the core meets them all, so a crowd is counted without testing its members.
 * Where the shapes have nothing in common, the core's low side lies above its high side, and the same test
 * still holds. */
#pragma once

#include "core/kd_form.h"
#include "core/parts.h"

typedef struct {
  point at, half;
  uint32_t index; /* of the part */
  bool is_box;
} tree_shape;

typedef struct {
  box around, core;
} shape_bounds;

typedef struct {
  tree_shape *shapes; /* leaf by leaf. A shape's *slot* is its index here */
  kd_tree form;
  shape_bounds *branches;
} box_tree;

static inline placed_shape placed(const tree_shape *s) {
  return (placed_shape){s->at, {s->half, s->is_box}};
}

/* Builds a tree of these shapes, which it reorders and keeps, on one thread. O(n log n). */
legible_status lg_make_box_tree(box_tree *t, tree_shape *shapes, uint32_t count, arena *memory);

/* The steps of that, for threads to share: the second for each branch from the root down, and then the third.
 */
legible_status lg_begin_box_tree(box_tree *t, tree_shape *shapes, uint32_t count, arena *memory);
void lg_split_shapes(void *data, size_t branch, index_range r, uint32_t lower);
void lg_finish_box_tree(const box_tree *t);

/* The shape stays in its leaf, so searches slow down as shapes move far. */
void lg_move_shape(const box_tree *t, uint32_t slot, point to);

/* Whether every branch has exactly the bounds of its shapes. O(n). */
bool lg_is_valid_box_tree(const box_tree *t);

/* What is searched for: a shape, or a piece. A piece that starts at a bend does not enter a shape that the
 * bend is inside, since its pass began earlier. */
typedef struct {
  shape_bounds bounds;
  uint32_t first_slot; /* earlier shapes are not searched */
  bool is_piece, starts_at_bend;
  placed_shape shape; /* of a piece, a box around it */
  point from, to;
} probe;

probe lg_shape_probe(placed_shape shape, uint32_t first_slot);
probe lg_box_probe(point centre, point half); /* which also meets what it only touches */
probe lg_piece_probe(const job *j, uint32_t path, uint32_t piece);

bool lg_meets(const probe *p, placed_shape other);

typedef void shape_function(void *data, const tree_shape *found);

/* Returns how many shapes the probe meets, and calls `visit` for each unless that is NULL. */
size_t lg_search_boxes(const box_tree *t, const probe *p, shape_function *visit, void *data);
