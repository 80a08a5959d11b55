/* Node resolution. The k-d tree gives the least distance between two nodes, and the convex hull gives the
 * greatest. */
#include "cpu/space/tree.h"
#include "geometry/predicates.h"

static double nearest_in(const site_tree *t, size_t branch, const tree_site *site, double least) {
  if (squared_gap(site->at, &t->boxes[branch]) >= least) return least;
  if (!is_leaf(t->shape, branch)) {
    const size_t first = nearer_half(t, branch, site->at);
    return nearest_in(t, first ^ 1, site, nearest_in(t, first, site, least));
  }
  const index_range r = items_of(t->shape, branch);
  for (const tree_site *other = t->sites + r.begin; other < t->sites + r.end; other++)
    if (other != site) least = lesser(least, squared_distance(site->at, other->at));
  return least;
}

/* Looks only for a pair that is closer than this thread's closest so far. */
static legible_status visit_leaf(void *data, size_t leaf, worker *w) {
  const site_tree *t = data;
  double least = least_in(&w->sum, NEAREST_PAIR);
  const index_range r = items_of(t->shape, leaf);
  for (const tree_site *site = t->sites + r.begin; site < t->sites + r.end; site++) {
    least = nearest_in(t, leaf, site, site->weight > 1 ? 0 : least);
    for (size_t branch = leaf; branch > ROOT && squared_room(site->at, &t->boxes[branch]) < least;
         branch /= 2)
      least = nearest_in(t, branch ^ 1, site, least);
  }
  keep_least(&w->sum, NEAREST_PAIR, least);
  return LEGIBLE_OK;
}

/* Andrew's monotone chain, anticlockwise, with no corner in line. Returns the number of corners. */
static size_t convex_hull(const point *sorted, size_t count, point *hull) {
  size_t corners = 0;
  for (int pass = 0; pass < 2; pass++) {
    const size_t first = corners;
    for (size_t i = 0; i < count; i++) {
      const point next = sorted[pass ? count - 1 - i : i];
      while (corners >= first + 2 && side_of(hull[corners - 2], hull[corners - 1], next) <= 0) corners--;
      hull[corners++] = next;
    }
    corners--;
  }
  return corners;
}

/* Rotating calipers: the farthest pair is an end of a side, and the corner farthest from that side. */
static double squared_diameter(const point *hull, size_t corners) {
  double greatest = 0;
  for (size_t i = 0, far = 1; i < corners; i++) {
    const point a = hull[i], b = hull[(i + 1) % corners];
    while (cross_sign(a, b, hull[far], hull[(far + 1) % corners]) > 0) far = (far + 1) % corners;
    greatest = greater(greatest, greater(squared_distance(a, hull[far]), squared_distance(b, hull[far])));
    if (far == (i + 1) % corners) far = (far + 1) % corners;
  }
  return greatest;
}

legible_status lg_measure_resolution(step_context *s) {
  const size_t count = s->job->graph->node_count;
  TRY(lg_build_tree(s));
  TRY(lg_for_each_leaf(s, visit_leaf, s->tree));
  if (s->share.index > 0 || s->tree->shape.count < 2) return LEGIBLE_OK;
  point *hull;
  TAKE(&s->pool->shared, hull, 2 * count);
  keep_greatest(&s->pool->workers->sum, FARTHEST_PAIR,
                squared_diameter(hull, convex_hull(s->order.at, count, hull)));
  return LEGIBLE_OK;
}
