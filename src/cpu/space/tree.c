#include "cpu/space/tree.h"

#include "cpu/sort.h"

enum { LEAF_SITES = 12, NODES_PER_CHECK = 1024 };

static inline double along(const void *items, ptrdiff_t i, int axis) {
  const tree_site *sites = items;
  return axis ? sites[i].at.y : sites[i].at.x;
}

static inline void swap_sites(void *items, ptrdiff_t i, ptrdiff_t k) {
  tree_site *sites = items;
  tree_site moved = sites[i];
  sites[i] = sites[k];
  sites[k] = moved;
}

static void split_sites(void *data, size_t branch, index_range r, uint32_t lower) {
  const site_tree *t = data;
  box b = box_of(t->sites[r.begin].at);
  for (size_t i = r.begin + 1; i < r.end; i++) b = box_around(b, box_of(t->sites[i].at));
  t->boxes[branch] = b;
  if (lower && b.high.y - b.low.y > b.high.x - b.low.x) /* twice, so that each axis is a constant */
    quickselect((item_access){t->sites + r.begin, along, swap_sites, 1}, r.end - r.begin, lower);
  else if (lower)
    quickselect((item_access){t->sites + r.begin, along, swap_sites, 0}, r.end - r.begin, lower);
}

static band diagonal_of(box b, bool rises) {
  return (band){{b.low.x, rises ? b.low.y : b.high.y}, {b.high.x, rises ? b.high.y : b.low.y}, 0};
}

static inline double area_over(band d, point a) {
  return fabs((d.q.x - d.p.x) * (a.y - d.p.y) - (d.q.y - d.p.y) * (a.x - d.p.x));
}

static band band_along(const site_tree *t, size_t branch, bool rises) {
  band d = diagonal_of(t->boxes[branch], rises);
  const double length = distance(d.p, d.q), per_length = length > 0 ? 1 / length : 0;
  if (is_leaf(t->shape, branch))
    for (index_range r = items_of(t->shape, branch); r.begin < r.end; r.begin++)
      d.width = greater(d.width, area_over(d, t->sites[r.begin].at) * per_length);
  else
    for (const band *half = &t->bands[2 * branch]; half <= &t->bands[2 * branch + 1]; half++)
      d.width =
          greater(d.width, greater(area_over(d, half->p), area_over(d, half->q)) * per_length + half->width);
  d.width += 64 * ROUNDOFF * length; /* for rounding, here and in the searches */
  return d;
}

static legible_status find_bands(site_tree *t, arena *memory) {
  TAKE(memory, t->bands, 2 * (size_t)t->shape.first_leaf);
  for (size_t branch = 2 * (size_t)t->shape.first_leaf - 1; t->shape.count && branch >= ROOT; branch--) {
    const band rising = band_along(t, branch, true), falling = band_along(t, branch, false);
    t->bands[branch] = rising.width < falling.width ? rising : falling;
  }
  return LEGIBLE_OK;
}

static legible_status number_slots(site_tree *t, const node_order *order, uint32_t node_count,
                                   arena *memory) {
  TAKE(memory, t->nodes, node_count);
  uint32_t slot = 0;
  for (tree_site *site = t->sites; site < t->sites + t->shape.count; site++) {
    const uint32_t *nodes = order->node + site->first;
    site->first = slot;
    for (uint32_t i = 0; i < site->weight; i++) t->nodes[slot++] = nodes[i];
  }
  t->sites[t->shape.count] = (tree_site){.first = slot};
  return LEGIBLE_OK;
}

static legible_status describe_blocks(site_tree *t, arena *memory) {
  t->blocks = kd_tree_of(t->shape.count, BLOCK_SITES);
  const size_t branches = 2 * (size_t)t->blocks.first_leaf;
  const box_table *c = &t->columns;
  double **columns[] = {&t->columns.left, &t->columns.right, &t->columns.bottom, &t->columns.top};
  for (size_t i = 0; i < LENGTH(columns); i++) TAKE_ZEROED(memory, *columns[i], branches + FAN);
  TAKE(memory, t->weights, branches);
  TAKE_ZEROED(memory, t->crowded, t->blocks.first_leaf);
  for (size_t branch = ROOT; t->shape.count && branch < branches; branch++) {
    const box b = t->boxes[branch];
    const index_range r = items_of(t->blocks, branch);
    c->left[branch] = b.low.x;
    c->right[branch] = b.high.x;
    c->bottom[branch] = b.low.y;
    c->top[branch] = b.high.y;
    t->weights[branch] = t->sites[r.end].first - t->sites[r.begin].first;
    for (uint32_t i = r.begin; is_leaf(t->blocks, branch) && i < r.end; i++)
      t->crowded[branch - t->blocks.first_leaf] |= (uint64_t)(t->sites[i].weight > 1) << (i - r.begin);
  }
  return LEGIBLE_OK;
}

legible_status lg_build_tree(step_context *s) {
  if (s->tree) return LEGIBLE_OK;
  TRY(lg_order_nodes(s, NULL));
  const uint32_t n = s->job->graph->node_count;
  site_tree *t;
  TAKE_ZEROED(&s->pool->shared, t, 1);
  TAKE(&s->pool->shared, t->sites, (size_t)n + 1);
  for (uint32_t i = 0; i < n; i++) {
    if (i == 0 || !same_point(s->order.at[i], s->order.at[i - 1]))
      t->sites[t->shape.count++] = (tree_site){s->order.at[i], i, 0};
    t->sites[t->shape.count - 1].weight++;
  }
  if (n) t->middle = t->sites[t->shape.count / 2].at;
  t->shape = kd_tree_of(t->shape.count, LEAF_SITES);
  TAKE(&s->pool->shared, t->boxes, 2 * (size_t)t->shape.first_leaf);
  TRY(lg_build_kd_tree(s->pool, t->shape, split_sites, t));
  TRY(number_slots(t, &s->order, n, &s->pool->shared));
  TRY(find_bands(t, &s->pool->shared));
  TRY(describe_blocks(t, &s->pool->shared));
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
  node_function *visit;
  void *data;
} node_loop;

static legible_status visit_nodes(void *data, size_t leaf, worker *w) {
  const node_loop *loop = data;
  const index_range r = items_of(loop->tree->shape, leaf);
  for (uint32_t slot = loop->tree->sites[r.begin].first; slot < loop->tree->sites[r.end].first; slot++) {
    TRY(loop->visit(loop->data, slot, leaf, w));
    if (slot % NODES_PER_CHECK == 0) TRY(lg_checkpoint(w)); /* a site may have any number of them */
  }
  return LEGIBLE_OK;
}

legible_status lg_for_each_node(const step_context *s, node_function *visit, void *data) {
  return lg_for_each_leaf(s, visit_nodes, &(node_loop){s->tree, visit, data});
}
