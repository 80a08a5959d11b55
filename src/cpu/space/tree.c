#include "cpu/space/tree.h"

#include "cpu/sort.h"

enum { LEAF_SITES = 12 };

static inline double along(const void *items, ptrdiff_t i, int axis) {
  const tree_site *sites = items;
  return axis ? sites[i].at.y : sites[i].at.x;
}

static inline void swap_sites(void *items, ptrdiff_t i, ptrdiff_t k) {
  tree_site *sites = items, moved = sites[i];
  sites[i] = sites[k], sites[k] = moved;
}

static void split_sites(void *data, size_t branch, index_range r, uint32_t lower) {
  const site_tree *t = data;
  box b = box_of(t->sites[r.begin].at);
  for (size_t i = r.begin + 1; i < r.end; i++) b = box_around(b, box_of(t->sites[i].at));
  t->boxes[branch] = b;
  if (lower && b.high.y - b.low.y > b.high.x - b.low.x) /* twice, so that each axis is a constant */
    put_in_place((selection){t->sites + r.begin, along, swap_sites, 1}, r.end - r.begin, lower);
  else if (lower)
    put_in_place((selection){t->sites + r.begin, along, swap_sites, 0}, r.end - r.begin, lower);
}

legible_status lg_build_tree(step_context *s) {
  if (s->tree) return LEGIBLE_OK;
  TRY(lg_order_nodes(s, NULL));
  const uint32_t n = s->job->graph->node_count;
  site_tree *t;
  TAKE_ZEROED(&s->pool->shared, t, 1);
  TAKE(&s->pool->shared, t->sites, n);
  for (uint32_t i = 0; i < n; i++) {
    if (i == 0 || !same_point(s->order.at[i], s->order.at[i - 1]))
      t->sites[t->shape.count++] = (tree_site){s->order.at[i], i, 0};
    t->sites[t->shape.count - 1].weight++;
  }
  t->nodes = s->order.node;
  t->shape = kd_tree_of(t->shape.count, LEAF_SITES);
  TAKE(&s->pool->shared, t->boxes, 2 * (size_t)t->shape.first_leaf);
  TRY(lg_build_kd_tree(s->pool, t->shape, split_sites, t));
  s->tree = t;
  s->lasting = lg_mark(&s->pool->shared);
  return LEGIBLE_OK;
}

typedef struct {
  const step_context *step;
  leaf_function *visit;
  void *data;
} leaf_loop;

static legible_status visit_leaves(void *data, size_t task, worker *w) {
  const leaf_loop *loop = data;
  const site_tree *t = loop->step->tree;
  const size_t first = t->shape.first_leaf + dealt_item(loop->step->share, task) * LEAVES_PER_TASK;
  for (size_t leaf = first; leaf < MIN(first + LEAVES_PER_TASK, 2 * (size_t)t->shape.first_leaf); leaf++)
    TRY(loop->visit(loop->data, leaf, w));
  return LEGIBLE_OK;
}

legible_status lg_for_each_leaf(const step_context *s, leaf_function *visit, void *data) {
  const size_t tasks = s->tree->shape.count ? divide_up(s->tree->shape.first_leaf, LEAVES_PER_TASK) : 0;
  lg_advance_to(s->pool, 1);
  return lg_for_each(s->pool, dealt_count(s->share, tasks), visit_leaves, &(leaf_loop){s, visit, data});
}

typedef struct {
  const site_tree *tree;
  site_function *visit;
  void *data;
} site_loop;

static legible_status visit_sites(void *data, size_t leaf, worker *w) {
  const site_loop *loop = data;
  for (index_range r = items_of(loop->tree->shape, leaf); r.begin < r.end; r.begin++)
    TRY(loop->visit(loop->data, &loop->tree->sites[r.begin], leaf, w));
  return LEGIBLE_OK;
}

legible_status lg_for_each_site(const step_context *s, site_function *visit, void *data) {
  return lg_for_each_leaf(s, visit_sites, &(site_loop){s->tree, visit, data});
}
