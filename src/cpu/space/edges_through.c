/* Counts the edges that pass through nodes. Each edge walks the k-d tree of nodes. It skips a branch that is
 * farther away than the branch's largest radius, and counts a whole branch that is nearer than its smallest.
 * A route passes through a node as often as its pieces enter it, less the bends inside it. */
#include "cpu/space/passing.h"
#include "cpu/space/tree.h"

/* Far above any rounding in is_beyond(), so that it skips no node that an edge passes through. */
#define MARGIN 1e-12

typedef struct {
  double least, greatest; /* radius */
  int64_t nodes;
} branch_nodes;

typedef struct {
  const step_context *step;
  const site_tree *tree;
  branch_nodes *branches;
  /* If each node's count is wanted: what every node of a branch or a site gets, and what one alone does. */
  _Atomic int64_t *on_branch, *on_site, *on_node;
} pass_counter;

typedef struct {
  const pass_counter *all;
  point p, q, along;
  double length;
  box bounds;
  int sign; /* of what it adds to each node */
} walk;

static inline bool enters_node(const job *j, point p, point q, uint32_t node) {
  if (j->outlines) return enters(p, q, j->at[node], j->outlines[node]);
  return passes_through(p, q, (disc){j->at[node], outer_radius_of(j, node)});
}

static branch_nodes examine(const pass_counter *all, size_t branch) {
  const site_tree *t = all->tree;
  branch_nodes found = {INFINITY, 0, 0};
  if (!is_leaf(t->shape, branch)) {
    const branch_nodes a = examine(all, 2 * branch), b = examine(all, 2 * branch + 1);
    found = (branch_nodes){lesser(a.least, b.least), greater(a.greatest, b.greatest), a.nodes + b.nodes};
  }
  for (index_range r = items_of(t->shape, branch); is_leaf(t->shape, branch) && r.begin < r.end; r.begin++)
    for (uint32_t i = 0; i < t->sites[r.begin].weight; i++) {
      const uint32_t node = t->nodes[t->sites[r.begin].first + i];
      found = (branch_nodes){lesser(found.least, inner_radius_of(all->step->job, node)),
                             greater(found.greatest, outer_radius_of(all->step->job, node)), found.nodes + 1};
    }
  return all->branches[branch] = found;
}

/* ---- One edge ---- */

static inline bool is_beyond(const walk *e, const box *b, double radius) {
  const double reach = radius * (1 + MARGIN);
  if (greater(greater(b->low.x - e->bounds.high.x, e->bounds.low.x - b->high.x),
              greater(b->low.y - e->bounds.high.y, e->bounds.low.y - b->high.y)) > reach)
    return true;
  const double ups[] = {e->along.x * (b->low.y - e->p.y), e->along.x * (b->high.y - e->p.y)};
  const double acrosses[] = {e->along.y * (b->low.x - e->p.x), e->along.y * (b->high.x - e->p.x)};
  const double side = greater(lesser(ups[0], ups[1]) - greater(acrosses[0], acrosses[1]),
                              lesser(acrosses[0], acrosses[1]) - greater(ups[0], ups[1]));
  return side >
         reach * e->length + MARGIN * (fabs(ups[0]) + fabs(ups[1]) + fabs(acrosses[0]) + fabs(acrosses[1]));
}

/* Then no node of another branch is within reach. */
static inline bool holds(const box *outer, const box *inner, double reach) {
  return lesser(lesser(inner->low.x - outer->low.x, outer->high.x - inner->high.x),
                lesser(inner->low.y - outer->low.y, outer->high.y - inner->high.y)) > reach;
}

/* What is within reach of an edge is convex, so the corners decide. */
static inline bool is_within(const walk *e, const box *b, double reach) {
  return lesser(b->high.x - b->low.x, b->high.y - b->low.y) < 2 * reach &&
         passes_through(e->p, e->q, (disc){b->low, reach}) &&
         passes_through(e->p, e->q, (disc){b->high, reach}) &&
         passes_through(e->p, e->q, (disc){{b->low.x, b->high.y}, reach}) &&
         passes_through(e->p, e->q, (disc){{b->high.x, b->low.y}, reach});
}

static inline int64_t credit(const walk *e, _Atomic int64_t *counts, size_t index, int64_t nodes) {
  if (counts) counts[index] += e->sign;
  return nodes;
}

static int64_t count_at_site(const walk *e, uint32_t index, branch_nodes leaf) {
  const pass_counter *all = e->all;
  const tree_site *site = &all->tree->sites[index];
  if (!passes_through(e->p, e->q, (disc){site->at, leaf.greatest})) return 0;
  if (leaf.least == leaf.greatest || passes_through(e->p, e->q, (disc){site->at, leaf.least}))
    return credit(e, all->on_site, index, site->weight);
  int64_t count = 0;
  for (const uint32_t *node = all->tree->nodes + site->first, *end = node + site->weight; node < end; node++)
    if (enters_node(all->step->job, e->p, e->q, *node)) count += credit(e, all->on_node, *node, 1);
  return count;
}

static int64_t count_in(const walk *e, size_t branch) {
  const site_tree *t = e->all->tree;
  const branch_nodes nodes = e->all->branches[branch];
  if (is_beyond(e, &t->boxes[branch], nodes.greatest)) return 0;
  if (is_within(e, &t->boxes[branch], nodes.least)) return credit(e, e->all->on_branch, branch, nodes.nodes);
  if (!is_leaf(t->shape, branch)) return count_in(e, 2 * branch) + count_in(e, 2 * branch + 1);
  int64_t count = 0;
  for (index_range r = items_of(t->shape, branch); r.begin < r.end; r.begin++)
    count += count_at_site(e, r.begin, nodes);
  return count;
}

/* The nodes that a segment enters, but for its edge's own. `*branch` is where the last search began. */
static int64_t count_along(const pass_counter *all, point a, point b, edge own, int sign, size_t *branch) {
  const site_tree *t = all->tree;
  const ordered_ends ends = in_point_order(a, b);
  const walk e = {all,
                  ends.p,
                  ends.q,
                  {ends.q.x - ends.p.x, ends.q.y - ends.p.y},
                  distance(a, b),
                  box_around(box_of(a), box_of(b)),
                  sign};
  const double reach = all->branches[ROOT].greatest * (1 + MARGIN);
  while (*branch > ROOT && !holds(&t->boxes[*branch], &e.bounds, reach)) *branch /= 2;
  while (!is_leaf(t->shape, *branch) && holds(&t->boxes[nearer_half(t, *branch, a)], &e.bounds, reach))
    *branch = nearer_half(t, *branch, a);
  int64_t count = count_in(&e, *branch);
  for (int end = 0; end < 2 && count; end++) {
    const uint32_t node = end ? own.v : own.u;
    if (!enters_node(all->step->job, e.p, e.q, node)) continue;
    count--;
    if (all->on_node) all->on_node[node] -= sign;
  }
  return count;
}

/* ---- Straight edges, from the leaves of their ends ---- */

static legible_status visit_site(void *data, const tree_site *site, size_t leaf, worker *w) {
  const pass_counter *all = data;
  const job *j = all->step->job;
  const graph *g = j->graph;
  for (const uint32_t *node = all->tree->nodes + site->first, *end = node + site->weight; node < end; node++)
    for (uint32_t k = g->first_neighbour[*node]; k < g->first_neighbour[*node + 1]; k++) {
      const edge own = {*node, g->neighbours[k]};
      if (k % 4096 == 0) TRY(lg_checkpoint(w));
      if (own.u < own.v)
        w->sum.of[TOTAL_EDGES_THROUGH] += count_along(all, site->at, j->at[own.v], own, 1, &leaf);
    }
  return LEGIBLE_OK;
}

/* ---- Routes, by runs of their pieces ---- */

enum { PIECES_PER_TASK = 1024 };

static legible_status follow_pieces(void *data, size_t task, worker *w) {
  const pass_counter *all = data;
  const job *j = all->step->job;
  const uint32_t begin = (uint32_t)dealt_item(all->step->share, task) * PIECES_PER_TASK;
  uint32_t path = 0;
  size_t branch = ROOT;
  for (uint32_t count = drawn_graph(j)->edge_count; count > 1; count -= count / 2)
    path += first_piece_of(j, path + count / 2) <= begin ? count / 2 : 0;
  for (uint32_t piece = begin; piece < MIN(begin + PIECES_PER_TASK, piece_count(j)); piece++) {
    path += piece == first_piece_of(j, path + 1);
    const uint32_t i = piece - first_piece_of(j, path);
    const point from = point_on(j, path, i);
    const edge own = drawn_graph(j)->edges[path];
    const int64_t entered = count_along(all, from, point_on(j, path, i + 1), own, 1, &branch);
    w->sum.of[TOTAL_EDGES_THROUGH] +=
        entered - (entered && i ? count_along(all, from, from, own, -1, &branch) : 0);
  }
  return LEGIBLE_OK;
}

/* ---- The step ---- */

static void write_each_node(const pass_counter *all, size_t branch, int64_t from_above, uint64_t *each) {
  const site_tree *t = all->tree;
  from_above += all->on_branch[branch];
  for (size_t half = 2 * branch; !is_leaf(t->shape, branch) && half <= 2 * branch + 1; half++)
    write_each_node(all, half, from_above, each);
  for (index_range r = items_of(t->shape, branch); is_leaf(t->shape, branch) && r.begin < r.end; r.begin++)
    for (const uint32_t *node = t->nodes + t->sites[r.begin].first, *end = node + t->sites[r.begin].weight;
         node < end; node++)
      each[*node] = (uint64_t)(from_above + all->on_site[r.begin] + all->on_node[*node]);
}

legible_status lg_count_edges_through(step_context *s) {
  TRY(lg_build_tree(s));
  arena *memory = &s->pool->shared;
  const size_t branch_count = 2 * (size_t)s->tree->shape.first_leaf;
  pass_counter all = {s, s->tree};
  TAKE(memory, all.branches, branch_count);
  if (s->each) {
    TAKE_ZEROED(memory, all.on_branch, branch_count);
    TAKE_ZEROED(memory, all.on_site, s->tree->shape.count);
    TAKE_ZEROED(memory, all.on_node, s->job->graph->node_count);
  }
  examine(&all, ROOT);
  lg_advance_to(s->pool, 1);
  TRY(are_straight(s->job)
          ? lg_for_each_site(s, visit_site, &all)
          : lg_for_each(s->pool, dealt_count(s->share, divide_up(piece_count(s->job), PIECES_PER_TASK)),
                        follow_pieces, &all));
  if (s->each) write_each_node(&all, ROOT, 0, s->each);
  return LEGIBLE_OK;
}
