#include "read/formats/routes/sketch.h"

#include <stdlib.h>

/* Parts that are out of order are chained by trying every pair. */
enum { MOST_SHUFFLED_PARTS = 64 };

typedef struct {
  size_t begin, end;
} part;

static bool ends_with_a_move(const sketch *s) {
  return s->step_count > s->open && s->steps[s->step_count - 1].kind == STEP_MOVE;
}

legible_status lg_add_step(sketch *s, path_verb kind, point at) {
  if (kind == STEP_MOVE && ends_with_a_move(s)) s->step_count--;
  RESERVE(s->steps, s->step_capacity, s->step_count + 1);
  s->steps[s->step_count] = (path_step){at, s->step_count == s->open ? STEP_MOVE : kind};
  s->step_count++;
  return LEGIBLE_OK;
}

static bool is_chained(const sketch *s) {
  for (size_t i = s->open + 1; i < s->step_count; i++)
    if (s->steps[i].kind == STEP_MOVE && !same_point(s->steps[i].at, s->steps[i - 1].at)) return false;
  return true;
}

static bool leads_to(const sketch *s, part first, part second) {
  return same_point(s->steps[first.end - 1].at, s->steps[second.begin].at);
}

/* Whether just one of the parts from `next` on can come next. If so, it is put there. */
static bool choose_part(const sketch *s, part *parts, size_t count, size_t next) {
  size_t choices = 0, chosen = next;
  for (size_t i = next; i < count; i++) {
    bool fits = next == 0 || leads_to(s, parts[next - 1], parts[i]);
    for (size_t j = 0; next == 0 && j < count; j++) fits &= j == i || !leads_to(s, parts[j], parts[i]);
    if (fits) {
      choices++;
      chosen = i;
    }
  }
  const part displaced = parts[next];
  parts[next] = parts[chosen];
  parts[chosen] = displaced;
  return choices == 1;
}

static legible_status chain_parts(sketch *s, route_kind *kind) {
  part parts[MOST_SHUFFLED_PARTS];
  size_t count = 0;
  *kind = BROKEN_PATH;
  for (size_t begin = s->open, i = begin + 1; i <= s->step_count; i++) {
    if (i < s->step_count && s->steps[i].kind != STEP_MOVE) continue;
    if (count == MOST_SHUFFLED_PARTS) return LEGIBLE_OK;
    parts[count++] = (part){begin, i};
    begin = i;
  }
  for (size_t next = 0; next < count; next++)
    if (!choose_part(s, parts, count, next)) return LEGIBLE_OK;
  const size_t size = s->step_count - s->open;
  RESERVE(s->steps, s->step_capacity, s->step_count + size);
  path_step *to = s->steps + s->step_count;
  for (size_t i = 0; i < count; i++)
    for (size_t step = parts[i].begin; step < parts[i].end; step++) *to++ = s->steps[step];
  memcpy(s->steps + s->open, s->steps + s->step_count, size * sizeof *s->steps);
  *kind = WHOLE_PATH;
  return LEGIBLE_OK;
}

legible_status lg_end_route(sketch *s, sketched_route route) {
  if (route.kind == WHOLE_PATH && ends_with_a_move(s)) s->step_count--;
  if (route.kind == WHOLE_PATH && !is_chained(s)) TRY(chain_parts(s, &route.kind));
  if (route.kind >= BROKEN_PATH) s->step_count = s->open;
  INVARIANT(s->open <= s->step_count);
  route.begin = s->open;
  route.end = s->step_count;
  s->open = s->step_count;
  RESERVE(s->routes, s->route_capacity, s->route_count + 1);
  s->routes[s->route_count++] = route;
  return LEGIBLE_OK;
}

legible_status lg_give_route(sketch *s, size_t link, size_t route) {
  while (s->route_of.count <= link) TRY(push_name(&s->route_of, NONE));
  s->route_of.items[link] = (uint32_t)route;
  return LEGIBLE_OK;
}

legible_status lg_end_route_of(sketch *s, size_t link, sketched_route route) {
  TRY(lg_end_route(s, route));
  return lg_give_route(s, link, s->route_count - 1);
}

typedef struct {
  uint64_t nodes;
  uint32_t route, link;
} twin;

static int by_nodes_and_route(const void *first, const void *second) {
  const twin *a = first, *b = second;
  return a->nodes != b->nodes ? (a->nodes > b->nodes) - (a->nodes < b->nodes)
                              : (a->route > b->route) - (a->route < b->route);
}

legible_status lg_merge_twins(sketch *s, const uint32_t *ends, size_t edge_count, arena *scratch) {
  size_t routed = 0;
  while (routed < edge_count && route_of_edge(s, routed) != NONE) routed++;
  if (routed == edge_count) return LEGIBLE_OK;
  TRY(lg_give_route(s, edge_count - 1, route_of_edge(s, edge_count - 1)));
  twin *twins;
  TAKE(scratch, twins, edge_count);
  for (size_t i = 0; i < edge_count; i++) {
    const uint64_t u = ends[2 * i], v = ends[2 * i + 1];
    twins[i] = (twin){MIN(u, v) << 32 | MAX(u, v), route_of_edge(s, i), (uint32_t)i};
  }
  qsort(twins, edge_count, sizeof *twins, by_nodes_and_route);
  for (size_t i = 1; i < edge_count; i++) {
    if (twins[i].route != NONE || twins[i].nodes != twins[i - 1].nodes) continue;
    twins[i].route = twins[i - 1].route;
    s->route_of.items[twins[i].link] = twins[i].route;
  }
  return LEGIBLE_OK;
}

void lg_make_spline(sketch *s, size_t begin, size_t end) {
  for (size_t i = begin, within_part = 0; i + 1 < end; i++, within_part++) {
    if (s->steps[i].kind == STEP_MOVE) within_part = 0;
    if (within_part % 3 && s->steps[i + 1].kind != STEP_MOVE) s->steps[i].kind = STEP_CONTROL;
  }
}

void lg_free_sketch(sketch *s) {
  free(s->steps);
  free(s->routes);
  free(s->route_of.items);
}
