/* Cleans the routes, drops self loops and repeated routes, and builds the straight layouts that stand for
 * them. */
#include "core/routes.h"

#include "base/random.h"
#include "geometry/predicates.h"

/* ---- Finding items that are alike ---- */

typedef struct {
  uint64_t label;
  const point *points;
  size_t count;
} item;

typedef item item_function(const void *data, uint32_t index);

static uint64_t hash_of(item a) {
  uint64_t hash = a.label;
  for (size_t i = 0; i < a.count; i++)
    hash = scramble(scramble(hash + bits_of(a.points[i].x)) + bits_of(a.points[i].y));
  return scramble(hash);
}

static bool are_alike(item a, item b) {
  bool alike = a.label == b.label && a.count == b.count;
  for (size_t i = 0; alike && i < a.count; i++) alike = same_point(a.points[i], b.points[i]);
  return alike;
}

/* For each item, the first that is like it. */
static legible_status find_first_alike(const void *data, item_function *item_at, uint32_t count,
                                       uint32_t *first, arena *memory) {
  const arena_mark kept = lg_mark(memory);
  size_t size = 2;
  while (size < 2 * (size_t)count) size *= 2;
  uint32_t *slots; /* 1 + an index, or 0 */
  TAKE_ZEROED(memory, slots, size);
  /* Until its turn comes, each item of `first` holds the slot at which its search starts. */
  for (uint32_t i = 0; i < count; i++) first[i] = (uint32_t)(hash_of(item_at(data, i)) & (size - 1));
  for (uint32_t i = 0; i < count; i++) {
    size_t slot = first[i];
    while (slots[slot] && !are_alike(item_at(data, i), item_at(data, slots[slot] - 1)))
      slot = (slot + 1) & (size - 1);
    if (!slots[slot]) slots[slot] = i + 1;
    first[i] = slots[slot] - 1;
  }
  lg_release(memory, kept);
  return LEGIBLE_OK;
}

static item nodes_of(const void *edges, uint32_t index) {
  const edge e = ((const edge *)edges)[index];
  return (item){(uint64_t)e.u << 32 | e.v};
}

static item route_of(const void *data, uint32_t index) {
  const routes *r = data;
  return (item){nodes_of(r->graph.edges, index).label, r->points + r->first_point[index],
                r->first_point[index + 1] - r->first_point[index]};
}

/* An end is 2 * its edge, plus 1 at v. */
static uint32_t point_at_end(const routes *r, uint32_t end) {
  const uint32_t route = end / 2;
  return end % 2 ? r->first_point[route + 1] - 1 : r->first_point[route];
}

static item port_of(const void *data, uint32_t end) {
  const routes *r = data;
  const edge e = r->graph.edges[end / 2];
  return (item){end % 2 ? e.v : e.u, r->points + point_at_end(r, end), 1};
}

static item point_of(const void *points, uint32_t index) {
  return (item){0, (const point *)points + index, 1};
}

/* ---- The edges that are kept ---- */

/* Drops repeated points, and bends in line with their neighbours, even where the route turns back. Returns
 * how many points are left, which is two or more. */
static size_t tidy(point *points, size_t count) {
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    const point next = points[i];
    if (kept > 1 && side_of(points[kept - 2], points[kept - 1], next) == 0) kept--;
    if (kept == 0 || !same_point(points[kept - 1], next)) points[kept++] = next;
  }
  if (kept == 1) points[kept++] = points[0];
  return kept;
}

static legible_status add_route(routes *r, uint32_t index, const double *xy, size_t count, bool backwards) {
  point *points = r->points + r->first_point[index];
  for (size_t i = 0; i < count; i++) {
    if (!(fabs(xy[2 * i]) <= LARGEST_COORDINATE && fabs(xy[2 * i + 1]) <= LARGEST_COORDINATE))
      return LEGIBLE_BAD_INPUT;
    points[backwards ? count - 1 - i : i] = (point){flush_tiny(xy[2 * i]), flush_tiny(xy[2 * i + 1])};
  }
  r->first_point[index + 1] = r->first_point[index] + (uint32_t)tidy(points, count);
  return LEGIBLE_OK;
}

/* Returns through `count` how many are left, and through `first` which of those each became. */
static legible_status drop_duplicates(routes *r, uint32_t *count, uint32_t *first) {
  TRY(find_first_alike(r, route_of, *count, first, &r->memory));
  uint32_t kept = 0;
  for (uint32_t i = 0, begin = 0; i < *count; i++) {
    const uint32_t end = r->first_point[i + 1];
    if (first[i] != i) {
      first[i] = first[first[i]];
    } else {
      first[i] = kept;
      memmove(r->points + r->first_point[kept], r->points + begin, (end - begin) * sizeof *r->points);
      r->first_point[kept + 1] = r->first_point[kept] + end - begin;
      r->graph.edges[kept++] = r->graph.edges[i];
    }
    begin = end;
  }
  *count = kept;
  return LEGIBLE_OK;
}

/* A pair of edges between the same nodes was taken from the possible crossings once at each. */
static legible_status restore_parallel_pairs(routes *r, uint32_t *first) {
  const arena_mark kept = lg_mark(&r->memory);
  uint32_t *seen;
  TRY(find_first_alike(r->graph.edges, nodes_of, r->graph.edge_count, first, &r->memory));
  TAKE_ZEROED(&r->memory, seen, r->graph.edge_count);
  for (uint32_t i = 0; i < r->graph.edge_count; i++) r->graph.possible_crossings += seen[first[i]]++;
  lg_release(&r->memory, kept);
  return LEGIBLE_OK;
}

/* ---- The straight layouts ---- */

static edge joining(uint32_t a, uint32_t b) {
  return (edge){MIN(a, b), MAX(a, b)};
}

static legible_status cut_into_pieces(routes *r, uint32_t *port) {
  const uint32_t m = r->graph.edge_count, piece_count = first_piece(r, m);
  edge *pieces;
  TAKE(&r->memory, pieces, piece_count);
  TAKE(&r->memory, r->pieces.at, r->first_point[m]);
  TRY(find_first_alike(r, port_of, 2 * m, port, &r->memory));
  uint32_t count = 0;
  for (uint32_t route = 0, last = 0; route < m; route++)
    for (uint32_t i = r->first_point[route]; i < r->first_point[route + 1]; i++) {
      const uint32_t end = 2 * route + (i > r->first_point[route]);
      const bool is_end = i == point_at_end(r, end);
      /* Once an end has been passed, `port` holds its node here in place of the first end like it. */
      const uint32_t node = is_end && port[end] != end ? port[port[end]] : count++;
      if (is_end) port[end] = node;
      r->pieces.at[node] = r->points[i];
      if (end % 2) pieces[i - route - 1] = joining(last, node);
      last = node;
    }
  return lg_index_edges(&r->pieces.graph, count, piece_count, pieces, &r->memory);
}

static legible_status make_fans(routes *r) {
  const uint32_t n = r->graph.node_count, ends = 2 * r->graph.edge_count;
  edge *rays;
  TAKE(&r->memory, rays, ends);
  TAKE_ZEROED(&r->memory, r->fans.at, (size_t)n + ends);
  for (uint32_t end = 0; end < ends; end++) {
    const point *from = r->points + point_at_end(r, end);
    const point *to = end % 2 ? from - 1 : from + 1;
    r->fans.at[n + end] = (point){to->x - from->x, to->y - from->y};
    rays[end] = (edge){(uint32_t)port_of(r, end).label, n + end};
  }
  return lg_index_edges(&r->fans.graph, n + ends, ends, rays, &r->memory);
}

static legible_status make_lengths(routes *r) {
  const uint32_t m = r->graph.edge_count;
  edge *edges;
  TAKE(&r->memory, edges, m);
  TAKE_ZEROED(&r->memory, r->lengths.at, (size_t)m + 1);
  for (uint32_t route = 0; route < m; route++) {
    edges[route] = (edge){0, route + 1};
    for (uint32_t i = r->first_point[route] + 1; i < r->first_point[route + 1]; i++)
      r->lengths.at[route + 1].x += distance(r->points[i - 1], r->points[i]);
  }
  return lg_index_edges(&r->lengths.graph, m + 1, m, edges, &r->memory);
}

static legible_status check_starts(size_t edge_count, const size_t *starts, messages *log) {
  for (size_t i = 0; i < edge_count; i++)
    if (starts[i + 1] < starts[i] || starts[i + 1] - starts[i] < 2)
      return FAILURE(log, LEGIBLE_BAD_INPUT, "the route of edge %zu has fewer than two points", i);
  if (starts[edge_count] <= MOST_ROUTE_POINTS) return LEGIBLE_OK;
  return FAILURE(log, LEGIBLE_BAD_INPUT, "the routes have %zu points: the limit is %d", starts[edge_count],
                 MOST_ROUTE_POINTS);
}

legible_status lg_build_routes(routes *r, uint32_t node_count, size_t edge_count, const uint32_t *ends,
                               const size_t *starts, const double *xy, messages *log) {
  TRY(check_starts(edge_count, starts, log));
  const size_t expected_bytes = 56 * starts[edge_count] + 144 * edge_count + 24 * (size_t)node_count + 4096;
  lg_empty_arena(&r->memory, expected_bytes);
  uint32_t *first;
  uint32_t given = 0;
  TAKE(&r->memory, r->graph.edges, edge_count);
  TAKE(&r->memory, first, 2 * edge_count);
  TAKE(&r->memory, r->path_of, edge_count);
  TAKE(&r->memory, r->points, starts[edge_count]);
  TAKE_ZEROED(&r->memory, r->first_point, edge_count + 1);
  for (size_t i = 0; i < edge_count; i++) {
    const uint32_t u = ends[2 * i], v = ends[2 * i + 1];
    if (add_route(r, given, xy + 2 * starts[i], starts[i + 1] - starts[i], u > v) != LEGIBLE_OK)
      return FAILURE(log, LEGIBLE_BAD_INPUT,
                     "the route of edge %zu has a point that is NaN or larger than 1e100", i);
    r->graph.edges[given] = joining(u, v);
    given += u != v;
  }
  uint32_t kept = given;
  TRY(drop_duplicates(r, &kept, first));
  for (size_t i = 0, next = 0; i < edge_count; i++)
    r->path_of[i] = ends[2 * i] == ends[2 * i + 1] ? LEGIBLE_NONE : first[next++];
  TRY(lg_index_edges(&r->graph, node_count, kept, r->graph.edges, &r->memory));
  r->graph.self_loops = (uint32_t)edge_count - given;
  r->graph.duplicate_edges = given - kept;
  TRY(restore_parallel_pairs(r, first));
  for (uint32_t i = 0; i < r->first_point[kept]; i++)
    r->bounds = i ? box_around(r->bounds, box_of(r->points[i])) : box_of(r->points[i]);
  TRY(cut_into_pieces(r, first));
  TRY(make_fans(r));
  return make_lengths(r);
}

legible_status lg_match_edges(const graph *g, const uint32_t *ends, size_t count, uint32_t **path_of,
                              arena *memory) {
  edge *both;
  uint32_t *first;
  TAKE(memory, first, g->edge_count + count);
  const arena_mark kept = lg_mark(memory);
  TAKE(memory, both, g->edge_count + count);
  memcpy(both, g->edges, g->edge_count * sizeof *both);
  for (size_t i = 0; i < count; i++) both[g->edge_count + i] = joining(ends[2 * i], ends[2 * i + 1]);
  TRY(find_first_alike(both, nodes_of, (uint32_t)(g->edge_count + count), first, memory));
  lg_release(memory, kept);
  uint32_t *matches = first + g->edge_count;
  for (size_t i = 0; i < count; i++)
    if (matches[i] >= g->edge_count) matches[i] = LEGIBLE_NONE;
  *path_of = matches;
  return LEGIBLE_OK;
}

legible_status lg_probe_bends(probed_pieces *p, const routes *r, arena *memory) {
  const graph *pieces = &r->pieces.graph;
  const uint32_t m = r->graph.edge_count;
  const uint32_t bends = first_bend(r, m);
  const uint32_t n = pieces->node_count;
  edge *edges;
  uint32_t *sizes;
  TAKE(memory, edges, (size_t)pieces->edge_count + bends);
  TAKE(memory, p->layout.at, (size_t)n + bends);
  TAKE(memory, p->others, bends);
  TAKE_ZEROED(memory, sizes, bends);
  memcpy(edges, pieces->edges, pieces->edge_count * sizeof *edges);
  memcpy(p->layout.at, r->pieces.at, n * sizeof *p->layout.at);
  for (uint32_t route = 0; route < m; route++)
    for (uint32_t bend = first_bend(r, route); bend < first_bend(r, route + 1); bend++) {
      const uint32_t node = pieces->edges[bend + route].v; /* the bend has the higher number of the two */
      p->layout.at[n + bend] = r->pieces.at[node];
      edges[pieces->edge_count + bend] = (edge){node, n + bend};
    }
  TRY(find_first_alike(p->layout.at + n, point_of, bends, p->others, memory));
  p->coincident_pairs = 0;
  for (uint32_t bend = 0; bend < bends; bend++) p->coincident_pairs += sizes[p->others[bend]]++;
  for (uint32_t bend = 0; bend < bends; bend++) p->others[bend] = sizes[p->others[bend]] - 1;
  return lg_index_edges(&p->layout.graph, n + bends, pieces->edge_count + bends, edges, memory);
}
