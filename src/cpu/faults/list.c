/* Lists the faults: finds the position of each, gives its edge the index that the caller gave it, and sorts
 * them. */
#include <stdlib.h>

#include "cpu/faults/faults.h"
#include "geometry/meeting.h"

/* ---- Where ---- */

/* The middle of the part of a piece that is inside a shape. */
static point middle_of_pass(point from, point to, placed_shape s) {
  const point a = {(from.x - s.at.x) / s.shape.half.x, (from.y - s.at.y) / s.shape.half.y};
  const point d = {(to.x - from.x) / s.shape.half.x, (to.y - from.y) / s.shape.half.y};
  double in = 0, out = 1; /* in those units the shape reaches from -1 to 1 */
  if (s.shape.is_box) {
    if (d.x != 0) {
      in = greater(-a.x / d.x - 1 / fabs(d.x), in);
      out = lesser(-a.x / d.x + 1 / fabs(d.x), out);
    }
    if (d.y != 0) {
      in = greater(-a.y / d.y - 1 / fabs(d.y), in);
      out = lesser(-a.y / d.y + 1 / fabs(d.y), out);
    }
  } else {
    in = out = -(a.x * d.x + a.y * d.y) / (d.x * d.x + d.y * d.y);
  }
  const double t = lesser(greater((in + out) / 2, 0), 1); /* 0 for a NaN */
  return nearest_in(box_at(s.at, s.shape.half),
                    (point){from.x + t * (to.x - from.x), from.y + t * (to.y - from.y)});
}

/* The middle of the side of a member that sticks out furthest. */
static point outermost(box member, box group) {
  const point middle = centre_of(member);
  const point sides[] = {{member.low.x, middle.y},
                         {member.high.x, middle.y},
                         {middle.x, member.low.y},
                         {middle.x, member.high.y}};
  const double beyond[] = {group.low.x - member.low.x, member.high.x - group.high.x,
                           group.low.y - member.low.y, member.high.y - group.high.y};
  size_t most = 0;
  for (size_t i = 1; i < LENGTH(sides); i++) most = beyond[i] > beyond[most] ? i : most;
  return sides[most];
}

static point place_of(legible_relation relation, const probe *first, placed_shape second) {
  if (relation == LEGIBLE_PASSES_THROUGH) return middle_of_pass(first->from, first->to, second);
  const box a = box_at(first->shape.at, first->shape.shape.half), b = box_at(second.at, second.shape.half);
  return relation == LEGIBLE_OVERLAPS ? centre_of(box_between(a, b)) : outermost(a, b);
}

/* ---- The list ---- */

typedef struct {
  fault_list *of_thread;
  uint32_t *edge_of; /* each path */
} gathering;

static uint64_t key_of(legible_part p) {
  return (uint64_t)p.kind << 32 | p.index;
}

/* Of two parts that overlap, a label comes before a node, and two of a kind come in order. */
static bool goes_before(legible_part a, legible_part b) {
  return a.kind == b.kind ? a.index < b.index : a.kind == LEGIBLE_KIND_LABEL;
}

static legible_status keep_fault(void *data, legible_fault f, const probe *first, placed_shape second,
                                 worker *w) {
  const gathering *g = data;
  const point at = place_of(f.relation, first, second);
  f.x = at.x;
  f.y = at.y;
  if (f.relation == LEGIBLE_PASSES_THROUGH) f.first.index = g->edge_of[f.first.index];
  if (f.relation == LEGIBLE_OVERLAPS && goes_before(f.second, f.first))
    f = (legible_fault){f.metric, f.relation, f.second, f.first, f.x, f.y};
  fault_list *own = &g->of_thread[thread_of(w)];
  RESERVE(own->items, own->capacity, own->count + 1);
  own->items[own->count++] = f;
  return LEGIBLE_OK;
}

static int in_order(const void *first, const void *second) {
  const legible_fault *a = first, *b = second;
  const uint64_t keys[][2] = {{a->metric, b->metric},
                              {key_of(a->first), key_of(b->first)},
                              {key_of(a->second), key_of(b->second)},
                              {sort_key(a->x), sort_key(b->x)},
                              {sort_key(a->y), sort_key(b->y)}};
  for (size_t i = 0; i < LENGTH(keys); i++)
    if (keys[i][0] != keys[i][1]) return keys[i][0] < keys[i][1] ? -1 : 1;
  return 0;
}

static legible_status gather(step_context *s, gathering *g, fault_list *list) {
  static const legible_kind targets[] = {LEGIBLE_KIND_NODE, LEGIBLE_KIND_LABEL, LEGIBLE_KIND_GROUP};
  uint32_t *path_of;
  TRY(lg_find_paths(s, &path_of));
  TAKE(&s->pool->shared, g->edge_of, drawn_graph(s->job)->edge_count);
  for (uint32_t i = (uint32_t)s->job->drawing->given_count; i-- > 0;)
    if (path_of[i] != LEGIBLE_NONE) g->edge_of[path_of[i]] = i;
  for (size_t i = 0; i < LENGTH(targets); i++) {
    lg_begin_step(s->pool, 1.0 / 3);
    TRY(lg_search_faults(s, targets[i], keep_fault, g));
  }
  RESERVE(list->items, list->capacity, list->count + 1);
  list->count = 0;
  for (const fault_list *own = g->of_thread; own < g->of_thread + s->pool->size; own++) {
    RESERVE(list->items, list->capacity, list->count + own->count);
    if (own->count) memcpy(list->items + list->count, own->items, own->count * sizeof *own->items);
    list->count += own->count;
  }
  return LEGIBLE_OK;
}

legible_status lg_list_faults(step_context *s, fault_list *list) {
  gathering g = {0};
  TAKE_ZEROED(&s->pool->shared, g.of_thread, (size_t)s->pool->size);
  const legible_status status = gather(s, &g, list);
  for (int i = 0; i < s->pool->size; i++) free(g.of_thread[i].items);
  if (status == LEGIBLE_OK) qsort(list->items, list->count, sizeof *list->items, in_order);
  return status;
}
