/* Lists the crossings, given how many each edge has. The pieces of the edges that have crossings go into a
 * k-d tree. Each of those edges then looks up the pieces that meet its own pieces. Pairs of pieces that meet
 * and are connected to each other are listed as one crossing. */
#include <stdlib.h>

#include "cpu/listing/segment_tree.h"
#include "cpu/steps.h"

enum { EDGES_PER_TASK = 64, LEAF_SEGMENTS = 8, PIECES_PER_CHECK = 64, LEAST_PAIRS = 64 };

typedef struct {
  const job *job;
  double *on_edge; /* its crossings; once it is listed, those of them with itself and later edges */
  size_t *first;   /* each edge's room in the list */
  segment_tree tree;
  legible_crossing *items;
} listing;

/* ---- The pieces that meet one edge ---- */

typedef struct {
  uint32_t edge, own, piece; /* the other edge, this one's piece, and the other's */
  meeting how;               /* APART stands for two that leave a node together */
  size_t parent;             /* for union-find: a pair of the same crossing that is no later */
} piece_pair;

typedef struct {
  const job *job;
  arena *scratch;
  uint32_t edge;
  piece_pair *items;
  size_t count, capacity;
} piece_pair_list;

static legible_status add_pair(piece_pair_list *list, piece_pair c) {
  if (list->count == list->capacity) {
    const piece_pair *old = list->items;
    list->capacity = 2 * list->capacity + LEAST_PAIRS;
    TAKE(list->scratch, list->items, list->capacity);
    if (old) memcpy(list->items, old, list->count * sizeof *old);
  }
  list->items[list->count++] = c;
  return LEGIBLE_OK;
}

typedef struct {
  piece_pair_list *list;
  const indexed_segment *one, *all;
} piece_search;

static legible_status note_meetings(void *data, index_range slots) {
  const piece_search *s = data;
  const indexed_segment *one = s->one;
  for (const indexed_segment *other = s->all + slots.begin; other < s->all + slots.end; other++) {
    const bool is_earlier = other->edge != one->edge ? other->edge < one->edge : other->piece < one->piece;
    if (is_earlier || are_joined(one->nodes, other->nodes)) continue;
    const meeting how = segments_meet(one->at.p, one->at.q, other->at.p, other->at.q);
    if (how != APART) TRY(add_pair(s->list, (piece_pair){other->edge, one->piece, other->piece, how}));
  }
  return LEGIBLE_OK;
}

static int by_pieces(const void *first, const void *second) {
  const piece_pair *a = first, *b = second;
  if (a->edge != b->edge) return a->edge < b->edge ? -1 : 1;
  if (a->own != b->own) return a->own < b->own ? -1 : 1;
  return (a->piece > b->piece) - (a->piece < b->piece);
}

typedef struct {
  uint32_t node, piece;
  point at;
} route_end;

static route_end end_of_route(const job *j, uint32_t path, bool is_last) {
  const edge e = drawn_graph(j)->edges[path];
  const uint32_t pieces = pieces_in(j, path);
  if (is_last) return (route_end){e.v, pieces - 1, point_on(j, path, pieces)};
  return (route_end){e.u, 0, point_on(j, path, 0)};
}

/* Two routes that leave a node from one point are joined there. The tree does not report that pair, but
 * whatever is connected to it is no crossing. */
static legible_status add_shared_ports(piece_pair_list *list, uint32_t other) {
  if (other == list->edge) return LEGIBLE_OK;
  for (int own_end = 0; own_end < 2; own_end++)
    for (int other_end = 0; other_end < 2; other_end++) {
      const route_end a = end_of_route(list->job, list->edge, own_end);
      const route_end b = end_of_route(list->job, other, other_end);
      if (a.node == b.node && same_point(a.at, b.at))
        TRY(add_pair(list, (piece_pair){other, a.piece, b.piece, APART}));
    }
  return LEGIBLE_OK;
}

static legible_status find_pairs(piece_pair_list *list, const segment_tree *tree, worker *w) {
  for (uint32_t piece = 0; piece < pieces_in(list->job, list->edge); piece++) {
    const indexed_segment one = piece_of(list->job, list->edge, piece);
    if (piece % PIECES_PER_CHECK == 0) TRY(lg_checkpoint(w));
    TRY(lg_search_along(tree, &one, note_meetings, &(piece_search){list, &one, tree->segments}));
  }
  const size_t found = list->count;
  if (found > 1) qsort(list->items, found, sizeof *list->items, by_pieces);
  for (size_t i = 0; !are_straight(list->job) && i < found; i++)
    if (i == 0 || list->items[i].edge != list->items[i - 1].edge)
      TRY(add_shared_ports(list, list->items[i].edge));
  if (list->count > found) qsort(list->items, list->count, sizeof *list->items, by_pieces);
  return LEGIBLE_OK;
}

/* ---- Connecting pairs into crossings ---- */

static size_t root_of(piece_pair *items, size_t i) {
  while (items[i].parent != i) {
    items[i].parent = items[items[i].parent].parent; /* path halving */
    i = items[i].parent;
  }
  return i;
}

static void connect(const piece_pair_list *list, size_t i, piece_pair next) {
  const piece_pair *found = bsearch(&next, list->items + i, list->count - i, sizeof next, by_pieces);
  if (!found) return;
  const size_t a = root_of(list->items, i), b = root_of(list->items, (size_t)(found - list->items));
  list->items[MAX(a, b)].parent = MIN(a, b);
}

/* A crossing goes on past a bend that lies on the other route's piece. */
static void connect_at_bends(const piece_pair_list *list) {
  const job *j = list->job;
  for (size_t i = 0; i < list->count; i++) list->items[i].parent = i;
  for (size_t i = 0; !are_straight(j) && i < list->count; i++) {
    const piece_pair c = list->items[i];
    const point own[] = {point_on(j, list->edge, c.own), point_on(j, list->edge, c.own + 1)};
    const point other[] = {point_on(j, c.edge, c.piece), point_on(j, c.edge, c.piece + 1)};
    if (c.how == CROSSING) continue;
    if (lies_on(in_point_order(other[0], other[1]), own[1]))
      connect(list, i, (piece_pair){c.edge, c.own + 1, c.piece});
    if (lies_on(in_point_order(own[0], own[1]), other[1]))
      connect(list, i, (piece_pair){c.edge, c.own, c.piece + 1});
  }
}

static legible_crossing crossing_at(const piece_pair_list *list, piece_pair c) {
  const ordered_ends a = piece_of(list->job, list->edge, c.own).at;
  const ordered_ends b = piece_of(list->job, c.edge, c.piece).at;
  if (c.how == CROSSING) {
    const point at = crossing_point(a, b);
    return (legible_crossing){list->edge, c.edge, at.x, at.y, acute_angle(a, b), false};
  }
  const ordered_ends shared = shared_part(a, b);
  const double angle = same_point(shared.p, shared.q) ? acute_angle(a, b) : NAN;
  return (legible_crossing){list->edge, c.edge, shared.p.x, shared.p.y, angle, true};
}

static int by_edge_and_point(const void *first, const void *second) {
  const legible_crossing *a = first, *b = second;
  const point p = {a->x, a->y}, q = {b->x, b->y};
  if (a->second != b->second) return a->second < b->second ? -1 : 1;
  return precedes(q, p) - precedes(p, q);
}

/* Each crossing is gathered at its root, which comes before the rest of it. */
static legible_status write_crossings(const piece_pair_list *list, legible_crossing *out, double *room) {
  piece_pair *items = list->items;
  legible_crossing *crossings;
  TAKE(list->scratch, crossings, list->count);
  for (size_t i = 0; i < list->count; i++) {
    const size_t root = root_of(items, i);
    const legible_crossing part = crossing_at(list, items[i]);
    crossings[i] = part;
    legible_crossing *whole = &crossings[root];
    if (items[i].how == APART) items[root].how = APART;
    if (by_edge_and_point(&part, whole) < 0) {
      whole->x = part.x;
      whole->y = part.y;
    }
    if (isnan(part.angle) || part.angle < whole->angle) whole->angle = part.angle;
  }
  size_t count = 0;
  for (size_t i = 0; i < list->count; i++)
    if (items[i].parent == i && items[i].how != APART) {
      INVARIANT((double)count < *room);
      out[count++] = crossings[i];
    }
  if (!are_straight(list->job)) qsort(out, count, sizeof *out, by_edge_and_point);
  *room = (double)count;
  return LEGIBLE_OK;
}

static legible_status list_edges(void *data, size_t task, worker *w) {
  const listing *all = data;
  const size_t end = MIN((task + 1) * EDGES_PER_TASK, drawn_graph(all->job)->edge_count);
  for (size_t i = task * EDGES_PER_TASK; i < end; i++) {
    if (all->on_edge[i] == 0) continue;
    const arena_mark kept = lg_mark(&w->scratch);
    piece_pair_list list = {all->job, &w->scratch, (uint32_t)i};
    TRY(find_pairs(&list, &all->tree, w));
    connect_at_bends(&list);
    TRY(write_crossings(&list, all->items + all->first[i], &all->on_edge[i]));
    lg_release(&w->scratch, kept);
  }
  return LEGIBLE_OK;
}

/* ---- The list ---- */

static legible_status index_crossed_edges(listing *all, thread_pool *pool) {
  const uint32_t m = drawn_graph(all->job)->edge_count;
  size_t count = 0;
  for (uint32_t i = 0; i < m; i++) count += all->on_edge[i] > 0 ? pieces_in(all->job, i) : 0;
  TAKE(&pool->shared, all->tree.segments, count);
  for (uint32_t i = 0; i < m; i++)
    for (uint32_t piece = 0; all->on_edge[i] > 0 && piece < pieces_in(all->job, i); piece++)
      all->tree.segments[all->tree.shape.count++] = piece_of(all->job, i, piece);
  return lg_build_segment_tree(&all->tree, LEAF_SEGMENTS, pool);
}

legible_status lg_list_crossings(step_context *s, crossing_list *list) {
  const size_t m = drawn_graph(s->job)->edge_count;
  listing all = {s->job};
  TAKE(&s->pool->shared, all.on_edge, m);
  TAKE_ZEROED(&s->pool->shared, all.first, m + 1);
  memcpy(all.on_edge, list->on_edge, m * sizeof *all.on_edge);
  for (size_t i = 0; i < m; i++) all.first[i + 1] = all.first[i] + (size_t)all.on_edge[i];
  list->items = lg_allocate(all.first[m] + 1, sizeof *list->items);
  if (!list->items) return LEGIBLE_NO_MEMORY;
  all.items = list->items;
  TRY(index_crossed_edges(&all, s->pool));
  lg_begin_step(s->pool, 1);
  lg_advance_to(s->pool, 1);
  TRY(lg_for_each(s->pool, divide_up(m, EDGES_PER_TASK), list_edges, &all));
  list->count = 0;
  for (size_t i = 0; i < m; i++) {
    const size_t listed = (size_t)all.on_edge[i];
    memmove(all.items + list->count, all.items + all.first[i], listed * sizeof *all.items);
    list->count += listed;
  }
  INVARIANT(2 * list->count == all.first[m]);
  return LEGIBLE_OK;
}
