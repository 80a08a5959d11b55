#include "cpu/moves/moves.h"

/* ---- Lengths ----
 *
 * They are integers under a scale, which takes their sum to about 2^54. It is chosen again, in O(m), if an
 * edge outgrows 2^62, or if the sum shrinks so far that rounding would show. */

enum { USUAL_BITS = 54 };
#define LONGEST_LENGTH 0x1p62
#define LEAST_SUM 0x1p50

static const uint32_t *own_edges(const moving_layout *l) {
  return l->edges_at + l->job.graph->first_neighbour[l->lifted];
}

static void forget_lengths(totals *sum) {
  sum->of[TOTAL_LENGTHS] = sum->of[TOTAL_SQUARES_LOW] = sum->of[TOTAL_SQUARES_HIGH] = 0;
}

static void rescale(const moving_layout *l, outcome *o) {
  const edge *edges = l->job.graph->edges, *end = edges + l->job.graph->edge_count;
  double all = 0;
  for (const edge *e = edges; e < end; e++) all += distance(l->at[e->u], l->at[e->v]);
  o->length_scale = all > 0 ? ldexp(1, USUAL_BITS - ilogb(all)) : 1;
  forget_lengths(&o->sum);
  forget_lengths(&o->own);
  for (const edge *e = edges; e < end; e++) {
    add_length(&o->sum, l->at[e->u], l->at[e->v], o->length_scale);
    if (e->u == l->lifted || e->v == l->lifted)
      add_length(&o->own, l->at[e->u], l->at[e->v], o->length_scale);
  }
}

/* ---- The lifted node's part ---- */

/* Sets `own`. Returns false if an edge is too long for the scale. */
static bool measure(moving_layout *l, outcome *o, sparse_counts *counts, bool is_other_node) {
  const graph *g = l->job.graph;
  const bit_set steps = l->job.steps;
  const uint32_t node = l->lifted;
  totals *own = &o->own;
  *own = (totals){{0}};
  if (counts) lg_clear_counts(counts);
  if (has(steps, STEP_CROSSINGS))
    lg_add_crossings_at(&l->index, node, own_edges(l), own, counts, is_other_node);
  if (has(steps, STEP_OCCLUSION)) lg_add_occlusions_at(&l->index, node, own);
  if (has(steps, STEP_EDGES_THROUGH)) lg_add_edges_through_at(&l->index, node, own_edges(l), own);
  if (has(steps, STEP_FANS)) lg_add_fans(&l->step, (index_range){node, node + 1}, &l->fans, own);
  bool fits = true;
  for (uint32_t i = g->first_neighbour[node]; i < g->first_neighbour[node + 1]; i++) {
    const uint32_t other = g->neighbours[i];
    if (has(steps, STEP_FANS)) lg_add_fans(&l->step, (index_range){other, other + 1}, &l->fans, own);
    if (!has(steps, STEP_LENGTHS)) continue;
    fits = fits && distance(l->at[node], l->at[other]) * o->length_scale < LONGEST_LENGTH;
    if (fits) add_length(own, l->at[node], l->at[other], o->length_scale);
  }
  return fits;
}

/* The outcome of the lifted node's place in the job. */
static void find_outcome(moving_layout *l, outcome *o, sparse_counts *counts) {
  *o = l->present;
  subtract_totals(&o->sum, &o->own);
  const bool fits = measure(l, o, counts, false);
  add_totals(&o->sum, &o->own);
  if (has(l->job.steps, STEP_LENGTHS) && (!fits || o->sum.of[TOTAL_LENGTHS] < (wide)LEAST_SUM)) rescale(l, o);
  if (has(l->job.metrics, LEGIBLE_MAX_EDGE_CROSSINGS)) o->most = lg_most_crossed(&l->counts, counts);
}

/* A crossing adds two halves to the total, and one to the count of each of its edges. */
static bool counts_match_total(const moving_layout *l) {
  if (!has(l->job.steps, STEP_CROSSINGS)) return true;
  const uint32_t m = l->job.graph->edge_count;
  wide sum = 0;
  for (uint32_t i = 0; i < m; i++) sum += l->counts.rest[i] + l->counts.present.on_edge[i];
  return sum == l->present.sum.of[TOTAL_CROSSINGS] && lg_are_valid_counts(&l->counts, m);
}

legible_status lg_lift(moving_layout *l, uint32_t node) {
  INVARIANT(node < l->job.graph->node_count);
  const double crossings = (double)l->present.sum.of[TOTAL_CROSSINGS] / MAX(l->job.graph->edge_count, 1);
  TRY(lg_refresh_index(&l->index, crossings));
  if (node == l->lifted) return LEGIBLE_OK;
  l->lifted = node;
  lg_shift_present(&l->counts, 1);
  measure(l, &l->present, &l->counts.present, true);
  lg_shift_present(&l->counts, -1);
  return LEGIBLE_OK;
}

void lg_try_place(moving_layout *l, point place, outcome *found) {
  INVARIANT(l->lifted != LEGIBLE_NONE && l->index.is_built);
  const point from = l->at[l->lifted];
  l->at[l->lifted] = place;
  find_outcome(l, found, has(l->job.metrics, LEGIBLE_MAX_EDGE_CROSSINGS) ? &l->counts.tried : NULL);
  l->at[l->lifted] = from;
}

void lg_move_to(moving_layout *l, point place) {
  INVARIANT(l->lifted != LEGIBLE_NONE && l->index.is_built);
  const point from = l->at[l->lifted];
  outcome found;
  l->at[l->lifted] = place;
  find_outcome(l, &found, &l->counts.present);
  l->present = found;
  lg_update_index(&l->index, l->lifted, from, own_edges(l));
  INVARIANT(lg_is_valid_index(&l->index));
  INVARIANT(counts_match_total(l));
}

/* ---- Starting ---- */

static legible_status list_edges_at_nodes(moving_layout *l, arena *memory) {
  const graph *g = l->job.graph;
  TAKE(memory, l->edges_at, 2 * (size_t)g->edge_count);
  const arena_mark kept = lg_mark(memory);
  uint32_t *cursors;
  TAKE(memory, cursors, g->node_count);
  memcpy(cursors, g->first_neighbour, g->node_count * sizeof *cursors);
  for (uint32_t i = 0; i < g->edge_count; i++) {
    /* The graph lists the neighbours of a node in the order of its edges. */
    INVARIANT(g->neighbours[cursors[g->edges[i].u]] == g->edges[i].v);
    INVARIANT(g->neighbours[cursors[g->edges[i].v]] == g->edges[i].u);
    l->edges_at[cursors[g->edges[i].u]++] = i;
    l->edges_at[cursors[g->edges[i].v]++] = i;
  }
  lg_release(memory, kept);
  return LEGIBLE_OK;
}

/* The job need not have found the total, if it only wanted each edge's count. */
static legible_status take_counts(moving_layout *l, arena *memory) {
  const uint32_t m = l->job.graph->edge_count;
  TRY(lg_start_counts(&l->counts, m, memory));
  l->present.sum.of[TOTAL_CROSSINGS] = 0;
  for (uint32_t i = 0; i < m; i++) {
    lg_set_rest(&l->counts, i, (uint32_t)crossings_on(&l->job, i));
    l->present.sum.of[TOTAL_CROSSINGS] += l->counts.rest[i];
  }
  l->present.most = lg_most_crossed(&l->counts, &l->counts.present);
  return LEGIBLE_OK;
}

legible_status lg_start_moves(moving_layout *l, const job *j, const totals *sum, arena *memory) {
  INVARIANT(are_straight(j) && !j->outlines);
  *l = (moving_layout){.job = *j,
                       .at = (point *)j->at,
                       .present = {.sum = *sum},
                       .lifted = LEGIBLE_NONE,
                       .pool = {.progress = &l->silence}};
  l->step = (step_context){&l->job, .pool = &l->pool, .vector = variant_for(j)};
  l->index.step = &l->step;
  TRY(list_edges_at_nodes(l, memory));
  TRY(lg_take_fan_buffers(&l->fans, j->graph->greatest_degree, memory));
  if (has(j->steps, STEP_CROSSINGS)) TRY(take_counts(l, memory));
  if (has(j->steps, STEP_LENGTHS)) rescale(l, &l->present);
  return LEGIBLE_OK;
}

void lg_free_moves(moving_layout *l) {
  lg_free_pool(&l->pool);
}
