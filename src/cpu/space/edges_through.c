/* Counts the edges that pass through nodes, by searching the k-d tree for the nodes that each segment enters.
 * A route passes through a node as often as its pieces enter it, less the bends inside it. */
#include "core/passing.h"
#include "cpu/space/passes.h"

/* ---- Preparing the blocks ---- */

static float sure_reach(double radius) {
  const double reach = greater(radius - BLOCK_ERROR, 0);
  return (float)(reach * reach);
}

static float doubtful_reach(double radius) {
  return (float)((radius + BLOCK_ERROR) * (radius + BLOCK_ERROR));
}

static void fill_block(const pass_search *all, size_t block) {
  const site_tree *t = all->tree;
  const size_t branch = t->blocks.first_leaf + block;
  const index_range r = items_of(t->blocks, branch);
  const tree_site *sites = t->sites + r.begin;
  double inner[BLOCK_SITES], outer[BLOCK_SITES], least = INFINITY, greatest = 0;
  for (size_t i = 0; i < r.end - r.begin; i++) {
    inner[i] = INFINITY;
    outer[i] = 0;
    for (uint32_t slot = sites[i].first; slot < sites[i].first + sites[i].weight; slot++) {
      inner[i] = lesser(inner[i], inner_radius_of(all->step->job, t->nodes[slot]));
      outer[i] = greater(outer[i], outer_radius_of(all->step->job, t->nodes[slot]));
    }
    least = lesser(least, inner[i]);
    greatest = greater(greatest, outer[i]);
  }
  all->least[branch] = least;
  all->greatest[branch] = greatest;

  const box b = t->boxes[branch];
  rough_block *made = &all->blocks[block];
  const point middle = centre_of(b);
  const double unit = greater(b.high.x - middle.x, middle.x - b.low.x) +
                      greater(b.high.y - middle.y, middle.y - b.low.y) + greatest;
  const double per_unit = unit > 0 ? 1 / unit : 0;
  made->middle = middle;
  made->per_unit = per_unit;
  made->sure = sure_reach(least * per_unit);
  made->maybe = doubtful_reach(greatest * per_unit);
  for (size_t i = 0; i < BLOCK_SITES; i++) {
    const bool exists = i < r.end - r.begin;
    made->x[i] = exists ? (float)((sites[i].at.x - middle.x) * per_unit) : NAN;
    made->y[i] = exists ? (float)((sites[i].at.y - middle.y) * per_unit) : NAN;
    if (!all->reaches) continue;
    all->reaches[block].sure[i] = exists ? sure_reach(inner[i] * per_unit) : 0;
    all->reaches[block].maybe[i] = exists ? doubtful_reach(outer[i] * per_unit) : 0;
  }
}

static void fill_blocks(void *data, item_run run) {
  for (size_t block = run.begin; block < run.end; block++) fill_block(data, block);
}

static void choose_sides(const pass_search *all, size_t branch) {
  const band *d = &all->tree->bands[branch];
  const point along = {d->q.x - d->p.x, d->q.y - d->p.y};
  point sides[2] = {{along.x, 0}, {0, along.y}};
  if (is_thin(d)) {
    const double scale = 2 * d->width / distance(d->p, d->q);
    sides[0] = along;
    sides[1] = (point){-along.y * scale, along.x * scale};
  }
  for (int i = 0; i < 2; i++) {
    all->sides[i].x[branch] = sides[i].x;
    all->sides[i].y[branch] = sides[i].y;
  }
}

static legible_status prepare(pass_search *all) {
  const step_context *s = all->step;
  arena *memory = &s->pool->shared;
  const size_t blocks = all->tree->blocks.first_leaf;
  double **columns[] = {&all->least,      &all->greatest,   &all->sides[0].x,
                        &all->sides[0].y, &all->sides[1].x, &all->sides[1].y};
  for (size_t i = 0; i < LENGTH(columns); i++) TAKE_ZEROED(memory, *columns[i], 2 * blocks + FAN);
  for (size_t branch = ROOT; branch < 2 * blocks; branch++) choose_sides(all, branch);
  TAKE(memory, all->blocks, blocks);
  if (s->job->radii || s->job->outlines) TAKE(memory, all->reaches, blocks);
  TRY(lg_for_parts(s->pool, lg_part_count(s->pool, all->tree->shape.count), blocks, fill_blocks, all));
  for (size_t branch = blocks - 1; branch >= ROOT; branch--) {
    all->least[branch] = lesser(all->least[2 * branch], all->least[2 * branch + 1]);
    all->greatest[branch] = greater(all->greatest[2 * branch], all->greatest[2 * branch + 1]);
  }
  TAKE_ZEROED(memory, all->of_thread, (size_t)s->pool->size);
  for (pass_buffers *own = all->of_thread; own < all->of_thread + s->pool->size; own++) {
    for (int i = 0; i < 2; i++) TAKE(memory, own->lists[i], blocks + FAN);
    if (s->each) TAKE_ZEROED(memory, own->on_branch, 2 * blocks);
    if (s->each) TAKE_ZEROED(memory, own->on_site, all->tree->shape.count);
  }
  return LEGIBLE_OK;
}

/* ---- One segment ---- */

static inline bool enters_node(const job *j, const signed_segment *e, uint32_t node) {
  return enters(e->ends.p, e->ends.q, j->at[node], outline_of(j, node));
}

int64_t lg_count_at_site(const pass_search *all, const pass_buffers *own, const signed_segment *e,
                         uint32_t site) {
  const step_context *s = all->step;
  const uint32_t *nodes = all->tree->nodes + all->tree->sites[site].first;
  const uint32_t weight = all->tree->sites[site].weight;
  if (!all->reaches) {
    if (!enters_node(s->job, e, *nodes)) return 0;
    if (own->on_site) own->on_site[site] += e->sign;
    return weight;
  }
  int64_t count = 0;
  for (const uint32_t *node = nodes; node < nodes + weight; node++) {
    if (!enters_node(s->job, e, *node)) continue;
    count++;
    if (s->each) add_to_word(&s->each[*node], (uint64_t)e->sign);
  }
  return count;
}

/* Adds the nodes that a segment enters, but for its edge's own. Returns whether there are any. */
static bool add_segment(const pass_search *all, point a, point b, edge own, int sign, worker *w) {
  const step_context *s = all->step;
  const signed_segment e = {in_point_order(a, b), sign};
  int64_t count = s->vector->count_entered(all, &e, thread_of(w));
  for (int end = 0; end < 2 && count; end++) {
    const uint32_t node = end ? own.v : own.u;
    if (!enters_node(s->job, &e, node)) continue;
    count--;
    if (s->each) add_to_word(&s->each[node], (uint64_t)-sign);
  }
  w->sum.of[TOTAL_EDGES_THROUGH] += (wide)sign * count;
  return count;
}

/* ---- Straight edges, in the order of the tree ---- */

enum { EDGES_PER_CHECK = 256 };

/* An edge belongs to its end of lower degree, so that a hub's edges are spread over many tasks. */
static legible_status add_edges_of(const pass_search *all, uint32_t node, worker *w) {
  const job *j = all->step->job;
  const graph *g = j->graph;
  const uint64_t rank = (uint64_t)degree_of(g, node) << 32 | node;
  for (uint32_t first = g->first_neighbour[node], end = g->first_neighbour[node + 1]; first < end;
       first += EDGES_PER_CHECK) {
    uint32_t others[EDGES_PER_CHECK], count = 0;
    for (uint32_t k = first; k < MIN(first + EDGES_PER_CHECK, end); k++) {
      const uint32_t other = g->neighbours[k];
      others[count] = other;
      __builtin_prefetch(&j->at[other]);
      count += rank < ((uint64_t)degree_of(g, other) << 32 | other);
    }
    for (uint32_t i = 0; i < count; i++) /* NOLINTNEXTLINE(*.ArraySubscript): each step above sets its own */
      add_segment(all, j->at[node], j->at[others[i]], (edge){node, others[i]}, 1, w);
    if (first + EDGES_PER_CHECK < end) TRY(lg_checkpoint(w));
  }
  return LEGIBLE_OK;
}

/* ---- Routes, by runs of their pieces ---- */

enum { PIECES_PER_TASK = 1024 };

static legible_status follow_pieces(void *data, size_t task, worker *w) {
  const pass_search *all = data;
  const job *j = all->step->job;
  const uint32_t begin = (uint32_t)dealt_item(all->step->share, task) * PIECES_PER_TASK;
  uint32_t path = 0;
  for (uint32_t count = drawn_graph(j)->edge_count; count > 1; count -= count / 2)
    path += first_piece_of(j, path + count / 2) <= begin ? count / 2 : 0;
  for (uint32_t piece = begin; piece < MIN(begin + PIECES_PER_TASK, piece_count(j)); piece++) {
    path += piece == first_piece_of(j, path + 1);
    const uint32_t i = piece - first_piece_of(j, path);
    const point from = point_on(j, path, i);
    const edge own = drawn_graph(j)->edges[path];
    const bool enters_any = add_segment(all, from, point_on(j, path, i + 1), own, 1, w);
    if (enters_any && i > 0) add_segment(all, from, from, own, -1, w); /* the bend at its start */
  }
  return LEGIBLE_OK;
}

/* ---- The step ---- */

static legible_status visit_node(void *data, uint32_t slot, size_t leaf, worker *w) {
  const pass_search *all = data;
  (void)leaf;
  return add_edges_of(all, all->tree->nodes[slot], w);
}

/* Hands the threads' counts for branches and sites down to their nodes. */
static void credit_nodes(void *data, item_run run) {
  const pass_search *all = data;
  const site_tree *t = all->tree;
  const pass_buffers *past = all->of_thread + all->step->pool->size;
  for (size_t block = t->blocks.first_leaf + run.begin; block < t->blocks.first_leaf + run.end; block++) {
    int64_t from_above = 0;
    for (const pass_buffers *own = all->of_thread; own < past; own++)
      for (size_t branch = block; branch >= ROOT; branch /= 2) from_above += own->on_branch[branch];
    for (index_range r = items_of(t->blocks, block); r.begin < r.end; r.begin++) {
      int64_t count = from_above;
      for (const pass_buffers *own = all->of_thread; own < past; own++) count += own->on_site[r.begin];
      for (uint32_t slot = t->sites[r.begin].first; slot < t->sites[r.begin + 1].first; slot++)
        all->step->each[t->nodes[slot]] += (uint64_t)count;
    }
  }
}

legible_status lg_count_edges_through(step_context *s) {
  if (piece_count(s->job) == 0) return LEGIBLE_OK;
  TRY(lg_build_tree(s));
  pass_search all = {s, s->tree};
  TRY(prepare(&all));
  lg_advance_to(s->pool, 1);
  if (are_straight(s->job)) {
    TRY(lg_for_each_node(s, visit_node, &all));
  } else {
    const size_t tasks = divide_up(piece_count(s->job), PIECES_PER_TASK);
    TRY(lg_for_each(s->pool, dealt_count(s->share, tasks), follow_pieces, &all));
  }
  if (!s->each) return LEGIBLE_OK;
  return lg_for_parts(s->pool, lg_part_count(s->pool, s->tree->shape.count), s->tree->blocks.first_leaf,
                      credit_nodes, &all);
}

/* A long piece passes a number of blocks that grows with the root of the sites in its box. */
double lg_edges_through_seconds(const job *j) {
  return 1e-8 * sqrt(j->survey.spanned * j->survey.risen * j->graph->node_count) * piece_count(j);
}
