#include "cpu/moves/index.h"

#include "core/passing.h"

/* ---- Building ---- */

/* In a tangled layout a search reaches much of the tree, and scanning large leaves is then quicker. */
static size_t leaf_size_for(double crossings) {
  return (size_t)lesser(32 + 8 * sqrt(crossings), 1024);
}

static legible_status index_edges(move_index *x, size_t leaf_size) {
  const job *j = x->step->job;
  const uint32_t m = j->graph->edge_count;
  arena *memory = &x->step->pool->shared;
  x->edges.shape.count = m;
  x->columns.angles = (angle_rule){j->ideal, false};
  TAKE(memory, x->edges.segments, m);
  TAKE(memory, x->edge_slots, m);
  TAKE(memory, x->met, leaf_size);
  TRY(lg_take_columns(&x->columns, (size_t)m + 1, memory));
  for (uint32_t i = 0; i < m; i++) x->edges.segments[i] = piece_of(j, i, 0);
  TRY(lg_build_segment_tree(&x->edges, leaf_size, x->step->pool));
  for (uint32_t slot = 0; slot < m; slot++) {
    x->edge_slots[x->edges.segments[slot].edge] = slot;
    lg_set_row(&x->columns, slot, j->graph->edges[x->edges.segments[slot].edge], j->at);
  }
  return LEGIBLE_OK;
}

static legible_status index_nodes(move_index *x) {
  TRY(lg_build_box_tree(&x->nodes, x->step->job, LEGIBLE_KIND_NODE, x->step->pool));
  INVARIANT(x->nodes.form.count == x->step->job->graph->node_count); /* no node is left out */
  TAKE(&x->step->pool->shared, x->node_slots, x->nodes.form.count);
  for (uint32_t slot = 0; slot < x->nodes.form.count; slot++)
    x->node_slots[x->nodes.shapes[slot].index] = slot;
  return LEGIBLE_OK;
}

/* An item that moves a share of the layout's side stretches its leaf, which about that share of all later
 * searches then visit in vain. `strays` adds up those shares, and `waste` those visits. A visit costs about
 * as much as indexing one item, so the trees are built again once the waste would have paid for that. One far
 * node can make the side too large, so they are also built again once as many items have moved as there are.
 */
legible_status lg_refresh_index(move_index *x, double crossings) {
  const job *j = x->step->job;
  const size_t items = (size_t)j->graph->node_count + j->graph->edge_count;
  if (x->is_built && x->waste <= (double)items && x->moved <= items) return LEGIBLE_OK;
  *x = (move_index){x->step};
  lg_empty_arena(&x->step->pool->shared, 0);
  TRY(lg_start_pool(x->step->pool, 1, 1, x->step->pool->progress));
  if (has(j->steps, STEP_CROSSINGS) || has(j->steps, STEP_EDGES_THROUGH))
    TRY(index_edges(x, leaf_size_for(crossings)));
  if (has(j->steps, STEP_OCCLUSION) || has(j->steps, STEP_EDGES_THROUGH)) TRY(index_nodes(x));
  box bounds = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
  for (uint32_t node = 0; node < j->graph->node_count; node++)
    bounds = box_around(bounds, box_of(j->at[node]));
  x->side = greater(longer_side(bounds), SMALLEST_COORDINATE);
  x->is_built = true;
  x->trees_end = lg_mark(&x->step->pool->shared);
  INVARIANT(lg_is_valid_index(x));
  return LEGIBLE_OK;
}

void lg_update_index(move_index *x, uint32_t node, point from, const uint32_t *own_edges) {
  const job *j = x->step->job;
  const uint32_t degree = degree_of(j->graph, node);
  INVARIANT(x->is_built);
  if (x->node_slots) lg_move_shape(&x->nodes, x->node_slots[node], j->at[node]);
  for (const uint32_t *e = own_edges; x->edge_slots && e < own_edges + degree; e++) {
    lg_move_segment(&x->edges, x->edge_slots[*e], piece_of(j, *e, 0));
    lg_set_row(&x->columns, x->edge_slots[*e], j->graph->edges[*e], j->at);
  }
  x->moved += 1 + degree;
  x->strays += (1 + degree) * lesser(distance(from, j->at[node]) / x->side, 1);
}

/* ---- Validating ---- */

static bool has_node(const move_index *x, uint32_t node) {
  const uint32_t slot = x->node_slots[node];
  if (slot >= x->nodes.form.count) return false;
  const tree_shape *kept = &x->nodes.shapes[slot];
  return kept->index == node && same_point(kept->at, x->step->job->at[node]);
}

static bool same_segment(const indexed_segment *a, const indexed_segment *b) {
  return a->edge == b->edge && same_point(a->at.p, b->at.p) && same_point(a->at.q, b->at.q) &&
         a->nodes[0] == b->nodes[0] && a->nodes[1] == b->nodes[1];
}

static bool has_row(const edge_columns *c, uint32_t row, edge e, ordered_ends at) {
  return c->u[row] == e.u && c->v[row] == e.v && same_point((point){c->px[row], c->py[row]}, at.p) &&
         same_point((point){c->qx[row], c->qy[row]}, at.q) && c->slope[row] == slope_of(at.p, at.q);
}

static bool has_edge(const move_index *x, uint32_t edge_index) {
  const job *j = x->step->job;
  const uint32_t slot = x->edge_slots[edge_index];
  const indexed_segment wanted = piece_of(j, edge_index, 0);
  return slot < x->edges.shape.count && same_segment(&x->edges.segments[slot], &wanted) &&
         has_row(&x->columns, slot, j->graph->edges[edge_index], wanted.at);
}

bool lg_is_valid_index(const move_index *x) {
  const graph *g = x->step->job->graph;
  if (x->node_slots)
    for (uint32_t node = 0; node < g->node_count; node++)
      if (!has_node(x, node)) return false;
  if (x->edge_slots)
    for (uint32_t i = 0; i < g->edge_count; i++)
      if (!has_edge(x, i)) return false;
  return lg_is_valid_box_tree(&x->nodes) && lg_is_valid_segment_tree(&x->edges);
}

/* ---- Searching ---- */

static placed_shape indexed_node(const move_index *x, uint32_t node) {
  return placed(&x->nodes.shapes[x->node_slots[node]]);
}

/* The nodes that a probe meets, apart from one or two. */
static size_t nodes_met(move_index *x, const probe *p, edge left_out) {
  x->waste += x->strays;
  size_t count = lg_search_boxes(&x->nodes, p, NULL, NULL);
  count -= lg_meets(p, indexed_node(x, left_out.u));
  if (left_out.v != left_out.u) count -= lg_meets(p, indexed_node(x, left_out.v));
  return count;
}

static probe probe_of_node(const job *j, uint32_t node) {
  return lg_shape_probe(scored_part(j, LEGIBLE_KIND_NODE, node), 0);
}

void lg_add_occlusions_at(move_index *x, uint32_t node, totals *sum) {
  const probe p = probe_of_node(x->step->job, node);
  sum->of[TOTAL_OCCLUSIONS] += nodes_met(x, &p, (edge){node, node});
}

typedef struct {
  const move_index *index;
  uint32_t node;
  totals *sum;
} node_search;

static legible_status enter_from_leaf(void *data, index_range slots) {
  const node_search *s = data;
  const placed_shape node = scored_part(s->index->step->job, LEGIBLE_KIND_NODE, s->node);
  const indexed_segment *all = s->index->edges.segments;
  uint32_t count = 0;
  for (const indexed_segment *e = all + slots.begin; e < all + slots.end; e++)
    count +=
        e->nodes[0] != s->node && e->nodes[1] != s->node && enters(e->at.p, e->at.q, node.at, node.shape);
  s->sum->of[TOTAL_EDGES_THROUGH] += count;
  return LEGIBLE_OK;
}

void lg_add_edges_through_at(move_index *x, uint32_t node, const uint32_t *own_edges, totals *sum) {
  const job *j = x->step->job;
  (void)lg_search_within(&x->edges, probe_of_node(j, node).bounds.around, enter_from_leaf,
                         &(node_search){x, node, sum});
  for (const uint32_t *e = own_edges; e < own_edges + degree_of(j->graph, node); e++) {
    const probe p = lg_piece_probe(j, *e, 0);
    sum->of[TOTAL_EDGES_THROUGH] += nodes_met(x, &p, j->graph->edges[*e]);
  }
}
