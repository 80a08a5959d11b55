/* Neighbourhood preservation. For each node, a BFS of a few hops finds its k neighbours in the graph, and the
 * k-d tree finds the distance to its k-th nearest node in the layout. */
#include "cpu/space/tree.h"

enum { SPARE_FINDS = 64, MANY_NEIGHBOURS = 1000 };

/* A number of nodes that are at the same squared distance. */
typedef struct {
  double away;
  uint64_t weight;
} find;

/* One thread's buffers, reused for each node. */
typedef struct {
  _Alignas(64) uint32_t *reached_from, *queue;
  find *finds;
} buffers;

typedef struct {
  const step_context *step;
  buffers *of_thread;
} neighbourhoods;

/* Lists the node and then its neighbours in the queue, and returns how many the neighbours are. */
static uint32_t search_around(const job *j, uint32_t node, const buffers *own) {
  const graph *g = j->graph;
  uint32_t *queue = own->queue, *reached_from = own->reached_from, count = 1;
  queue[0] = node;
  reached_from[node] = node + 1;
  for (uint32_t hop = 0, i = 0; hop < j->neighbourhood_hops && i < count; hop++)
    for (const uint32_t end = count; i < end && count < g->connected_nodes; i++)
      for (uint32_t k = g->first_neighbour[queue[i]], last = g->first_neighbour[queue[i] + 1]; k < last;
           k++) {
        const uint32_t next = queue[count] = g->neighbours[k];
        count += reached_from[next] != node + 1;
        reached_from[next] = node + 1;
      }
  return count - 1;
}

/* ---- The nearest nodes ---- */

typedef struct {
  const site_tree *tree;
  point at;
  uint64_t wanted; /* with the node itself, which is found at 0 */
  double reach;    /* the last of those is no farther, squared */
  find *finds;
  size_t count, room;
  uint64_t nearer, tied; /* than `reach`, and at it, as of the last narrow() */
} nearest;

/* Moves the finds under `limit` to the front, with no branch. Returns how many, and adds their weight. */
static inline size_t move_forward(find *finds, size_t count, double limit, bool inclusive, uint64_t *weight) {
  size_t moved = 0;
  for (size_t i = 0; i < count; i++) {
    const find f = finds[i];
    const bool is_under = inclusive ? f.away <= limit : f.away < limit;
    finds[i] = finds[moved];
    finds[moved] = f;
    moved += is_under;
    *weight += is_under ? f.weight : 0;
  }
  return moved;
}

/* Lowers `reach` as far as the finds so far allow, drops those beyond it, and merges those exactly at it. */
static void narrow(nearest *q) {
  size_t low = 0, high = q->count;
  uint64_t before = 0; /* the weight of the finds before `low` */
  for (;;) {
    const double a = q->finds[low].away, b = q->finds[(low + high) / 2].away, c = q->finds[high - 1].away;
    const double pivot = greater(lesser(a, b), lesser(greater(a, b), c));
    uint64_t nearer = before, tied = 0;
    const size_t under = low + move_forward(q->finds + low, high - low, pivot, false, &nearer);
    if (nearer >= q->wanted) {
      high = under;
      continue;
    }
    low = under + move_forward(q->finds + under, high - under, pivot, true, &tied);
    before = nearer + tied;
    if (before < q->wanted) continue;
    q->finds[under] = (find){pivot, tied};
    *q = (nearest){q->tree, q->at, q->wanted, pivot, q->finds, under + 1, q->room, nearer, tied};
    return;
  }
}

static void find_in(nearest *q, size_t branch) {
  const site_tree *t = q->tree;
  if (squared_gap(q->at, &t->boxes[branch]) > q->reach) return;
  if (!is_leaf(t->shape, branch)) {
    const size_t first = nearer_half(t, branch, q->at);
    find_in(q, first);
    find_in(q, first ^ 1);
    return;
  }
  size_t count = q->count;
  for (index_range r = items_of(t->shape, branch); r.begin < r.end; r.begin++) {
    const double away = squared_distance(q->at, t->sites[r.begin].at);
    q->finds[count] = (find){away, t->sites[r.begin].weight};
    count += away <= q->reach;
  }
  q->count = count;
  if (count >= q->room) narrow(q);
}

static void find_nearest(nearest *q, size_t leaf) {
  find_in(q, leaf);
  for (size_t branch = leaf; branch > ROOT && squared_room(q->at, &q->tree->boxes[branch]) <= q->reach;
       branch /= 2)
    find_in(q, branch ^ 1);
  narrow(q);
}

/* ---- The score ---- */

static double preservation_at(const step_context *s, const buffers *own, uint32_t k, size_t leaf) {
  const point *at = s->job->at;
  if (k + 1 == s->job->graph->node_count) return 1;
  nearest q = {
      s->tree, at[own->queue[0]], (uint64_t)k + 1, 0, own->finds, 0, 2 * (size_t)k + SPARE_FINDS / 2};
  for (uint32_t i = 1; i <= k; i++) q.reach = greater(q.reach, squared_distance(q.at, at[own->queue[i]]));
  find_nearest(&q, leaf);

  uint32_t nearer = 0, tied = 0;
  for (uint32_t i = 1; i <= k; i++) {
    const double away = squared_distance(q.at, at[own->queue[i]]);
    nearer += away < q.reach;
    tied += away == q.reach;
  }
  /* The node itself is among the nearer ones, or else among the tied. */
  const double places_left = (double)(k - (q.nearer - (q.reach > 0))),
               all_tied = (double)(q.tied - (q.reach == 0));
  const double kept = nearer + places_left * tied / all_tied;
  return kept / (2.0 * k - kept);
}

static legible_status visit_site(void *data, const tree_site *site, size_t leaf, worker *w) {
  const neighbourhoods *all = data;
  const job *j = all->step->job;
  const buffers *own = &all->of_thread[w - w->pool->workers];
  for (uint32_t i = 0; i < site->weight; i++) {
    const uint32_t node = all->step->tree->nodes[site->first + i];
    if (degree_of(j->graph, node) == 0 || (j->sample.turn_of && !j->sample.turn_of[node])) continue;
    const uint32_t k = search_around(j, node, own);
    const double preservation = preservation_at(all->step, own, k, leaf);
    if (all->step->each) all->step->each[node] = bits_of(preservation);
    w->sum.of[TOTAL_PRESERVATION] += in_fractions(preservation);
    w->sum.of[TOTAL_PRESERVATION_SQUARES] += in_fractions(preservation * preservation);
    if (k > MANY_NEIGHBOURS || i % MANY_NEIGHBOURS == MANY_NEIGHBOURS - 1) TRY(lg_checkpoint(w));
  }
  return LEGIBLE_OK;
}

legible_status lg_compare_neighbourhoods(step_context *s) {
  const graph *g = s->job->graph;
  TRY(lg_build_tree(s));
  arena *memory = &s->pool->shared;
  neighbourhoods all = {s};
  TAKE(memory, all.of_thread, (size_t)s->pool->size);
  for (buffers *own = all.of_thread; own < all.of_thread + s->pool->size; own++) {
    TAKE_ZEROED(memory, own->reached_from, g->node_count);
    TAKE(memory, own->queue, (size_t)g->connected_nodes + 1);
    TAKE(memory, own->finds, MIN(2 * (size_t)g->connected_nodes, g->node_count) + SPARE_FINDS);
  }
  return lg_for_each_site(s, visit_site, &all);
}

/* Each node searches as many edges as its neighbours have, and more for each hop after the second. */
double lg_neighbourhood_seconds(const job *j) {
  const graph *g = j->graph;
  const double ends = 2.0 * g->edge_count,
               walks = ends + 2 * (double)(pairs_among(g->edge_count) - g->possible_crossings);
  const double growth = greater(walks / greater(ends, 1) - 1, 1), hops = lesser(j->neighbourhood_hops, 4);
  const double across_a_plane = pow(j->neighbourhood_hops / 2.0, lesser(growth, 2));
  const double found = lesser(hops == 1 ? ends : walks * greater(pow(growth, hops - 2), across_a_plane),
                              (double)g->connected_nodes * g->connected_nodes);
  return (1 - j->sample.unsampled) * (1e-6 * g->connected_nodes + 4e-8 * found);
}
