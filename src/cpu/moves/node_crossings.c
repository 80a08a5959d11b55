/* Counts the crossings of one node's edges, in one of two ways. The segment tree takes each edge in turn, and
 * is quick where an edge comes near few others. A star takes 64 edges at once, but visits every edge and
 * node. How much the tree has had to scan so far decides between them. */
#include "cpu/moves/index.h"
#include "geometry/angle.h"

/* The row after those of all edges, for the edge that is being tested. */
static inline uint32_t spare_row(const move_index *x) {
  return x->edges.shape.count;
}

enum { MOST_STARS = 16 }; /* in memory at once; each takes 24 bytes for every edge */

/* ---- By the tree ---- */

typedef struct {
  move_index *index;
  totals *sum;
  sparse_counts *counts;
  uint32_t own_edge;
} edge_search;

static legible_status cross_leaf(void *data, index_range slots) {
  const edge_search *s = data;
  move_index *x = s->index;
  const size_t count =
      x->step->vector->test_edge(&x->columns, spare_row(x), slots, s->sum, s->counts ? x->met : NULL);
  x->scanned += slots.end - slots.begin;
  if (!s->counts) return LEGIBLE_OK;
  add_count(s->counts, s->own_edge, (uint32_t)count);
  for (size_t i = 0; i < count; i++) add_count(s->counts, x->edges.segments[x->met[i]].edge, 1);
  return LEGIBLE_OK;
}

static void search_tree(move_index *x, uint32_t node, const uint32_t *own_edges, totals *sum,
                        sparse_counts *counts) {
  const job *j = x->step->job;
  edge_search s = {x, sum, counts};
  for (uint32_t i = 0; i < degree_of(j->graph, node); i++) {
    s.own_edge = own_edges[i];
    const indexed_segment one = piece_of(j, s.own_edge, 0);
    lg_set_row(&x->columns, spare_row(x), j->graph->edges[s.own_edge], j->at);
    (void)lg_search_along(&x->edges, &one, cross_leaf, &s);
    x->waste += x->strays; /* which decides when the tree is rebuilt */
    x->searches++;
  }
}

/* ---- By stars ---- */

/* Star `number` has the node's edges from 64 times that. Those past the limit take turns in the last slot. */
static edge_star *slot_of(const move_index *x, size_t number) {
  return &x->stars[MIN(number, MOST_STARS - 1)];
}

static bool takes_turns(const move_index *x, size_t number) {
  return x->star_count > MOST_STARS && number >= MOST_STARS - 1;
}

static void aim_star(const move_index *x, uint32_t node, size_t number) {
  const job *j = x->step->job;
  const graph *g = j->graph;
  edge_star *star = slot_of(x, number);
  *star = (edge_star){node, (uint32_t)MIN(degree_of(g, node) - number * STAR_EDGES, STAR_EDGES),
                      g->neighbours + g->first_neighbour[node] + number * STAR_EDGES, .rows = star->rows};
  for (uint32_t k = 0; k < star->count; k++) {
    star->x[k] = j->at[star->tips[k]].x;
    star->y[k] = j->at[star->tips[k]].y;
  }
  x->step->vector->aim_star(&x->columns, j, star);
}

static legible_status aim_stars(move_index *x, uint32_t node, size_t count) {
  const graph *g = x->step->job->graph;
  arena *memory = &x->step->pool->shared;
  lg_release(memory, x->trees_end);
  TAKE(memory, x->at_nodes, g->node_count);
  TAKE(memory, x->met_by, g->edge_count);
  TAKE(memory, x->stars, MIN(count, MOST_STARS));
  for (size_t i = 0; i < MIN(count, MOST_STARS); i++) TAKE(memory, x->stars[i].rows, g->edge_count);
  x->star_count = count;
  for (size_t i = 0; i < count && !takes_turns(x, i); i++) aim_star(x, node, i);
  return LEGIBLE_OK;
}

static void search_star(const move_index *x, const edge_star *star, const uint32_t *own_edges, totals *sum,
                        sparse_counts *counts) {
  const job *j = x->step->job;
  x->step->vector->test_star(&x->columns, j, star, x->at_nodes, x->met_by, sum);
  if (!counts && !wants_angles(j)) return;
  int32_t slopes[STAR_EDGES];
  uint32_t on_own[STAR_EDGES] = {0};
  for (uint32_t k = 0; k < star->count; k++) {
    const ordered_ends ends = in_point_order(j->at[star->centre], j->at[star->tips[k]]);
    slopes[k] = slope_of(ends.p, ends.q);
  }
  for (uint32_t slot = 0; slot < j->graph->edge_count; slot++) {
    if (!x->met_by[slot]) continue;
    int64_t deviations = 0;
    uint32_t count = 0;
    for (uint64_t met = x->met_by[slot]; met; met &= met - 1, count++) {
      on_own[__builtin_ctzll(met)]++;
      deviations +=
          deviation_between(slopes[__builtin_ctzll(met)], (int32_t)x->columns.slope[slot], j->ideal);
    }
    sum->of[TOTAL_DEVIATIONS] += (wide)2 * deviations;
    if (counts) add_count(counts, x->edges.segments[slot].edge, count);
  }
  for (uint32_t k = 0; counts && k < star->count; k++) add_count(counts, own_edges[k], on_own[k]);
}

/* ---- Choosing ---- */

/* An edge costs a star about as much as it costs the tree, and a node about a quarter of that for each tip.
 * A star that must be aimed again costs twice as much for each edge. */
static void choose_search(move_index *x, uint32_t node) {
  const graph *g = x->step->job->graph;
  const size_t degree = degree_of(g, node), stars = divide_up(degree, STAR_EDGES);
  const size_t by_stars = (2 * stars - MIN(stars, MOST_STARS)) * g->edge_count + degree * g->node_count / 4;
  x->star_count = 0;
  if (x->searches && degree * (x->scanned / x->searches) > by_stars)
    (void)aim_stars(x, node, stars); /* without the memory, the tree serves */
}

void lg_add_crossings_at(move_index *x, uint32_t node, const uint32_t *own_edges, totals *sum,
                         sparse_counts *counts, bool is_other_node) {
  if (is_other_node || !x->star_count) choose_search(x, node);
  if (!x->star_count) search_tree(x, node, own_edges, sum, counts);
  for (size_t i = 0; i < x->star_count; i++) {
    if (takes_turns(x, i)) aim_star(x, node, i);
    INVARIANT(slot_of(x, i)->centre == node);
    search_star(x, slot_of(x, i), own_edges + i * STAR_EDGES, sum, counts);
  }
}
