#include "core/diagram.h"

#include <string.h>

#include "base/random.h"
#include "core/graph.h"
#include "geometry/point.h"

static legible_status check_box(double *x, double *y, double *width, double *height, const char *kind,
                                uint32_t index, messages *log) {
  if (!(fabs(*x) <= LARGEST_COORDINATE && fabs(*y) <= LARGEST_COORDINATE))
    return FAILURE(log, LEGIBLE_BAD_INPUT, "the centre of %s %u is NaN or larger than 1e100", kind, index);
  if (!(*width >= 0 && *height >= 0 && greater(*width, *height) <= LARGEST_COORDINATE))
    return FAILURE(log, LEGIBLE_BAD_INPUT, "the size of %s %u is not between 0 and 1e100", kind, index);
  *x = flush_tiny(*x);
  *y = flush_tiny(*y);
  *width = flush_tiny(*width);
  *height = flush_tiny(*height);
  return LEGIBLE_OK;
}

/* ---- Groups ---- */

static legible_status check_nesting(const diagram *d, uint32_t group, messages *log) {
  for (uint32_t depth = 0, at = group; at != LEGIBLE_NONE; at = d->groups[at].parent) {
    if (at >= d->group_count)
      return FAILURE(log, LEGIBLE_BAD_INPUT, "group %u is within group %u, but there are %u groups", group,
                     at, d->group_count);
    if (++depth > DEEPEST_GROUP)
      return FAILURE(log, LEGIBLE_BAD_INPUT, "group %u is within itself, or nested more than %d deep", group,
                     DEEPEST_GROUP);
  }
  return LEGIBLE_OK;
}

static legible_status copy_groups(diagram *d, const legible_diagram *given, uint32_t node_count,
                                  messages *log) {
  TAKE(&d->memory, d->groups, d->group_count);
  TAKE(&d->memory, d->group_of, node_count);
  if (d->group_count) memcpy(d->groups, given->groups, d->group_count * sizeof *d->groups);
  for (uint32_t node = 0; node < node_count; node++) d->group_of[node] = LEGIBLE_NONE;
  for (uint32_t i = 0; i < d->group_count; i++) {
    legible_group *g = &d->groups[i];
    TRY(check_box(&g->x, &g->y, &g->width, &g->height, "group", i, log));
    TRY(check_nesting(d, i, log));
    if (g->node == LEGIBLE_NONE) continue;
    if (g->node >= node_count || d->group_of[g->node] != LEGIBLE_NONE)
      return FAILURE(log, LEGIBLE_BAD_INPUT, "the node of group %u does not exist, or is another group's", i);
    d->group_of[g->node] = i;
  }
  for (uint32_t node = 0; given->group_of && node < node_count; node++) {
    if (d->group_of[node] != LEGIBLE_NONE) continue;
    const uint32_t group = given->group_of[node];
    d->group_of[node] = group;
    if (group != LEGIBLE_NONE && group >= d->group_count)
      return FAILURE(log, LEGIBLE_BAD_INPUT, "node %u is in group %u, but there are %u groups", node, group,
                     d->group_count);
  }
  return LEGIBLE_OK;
}

/* ---- Labels ---- */

static legible_status copy_labels(diagram *d, const legible_diagram *given, uint32_t node_count,
                                  size_t edge_count, messages *log) {
  const size_t owners[] = {[LEGIBLE_KIND_NODE] = node_count,
                           [LEGIBLE_KIND_EDGE] = edge_count,
                           [LEGIBLE_KIND_GROUP] = d->group_count};
  TAKE(&d->memory, d->labels, d->label_count);
  for (uint32_t i = 0; i < d->label_count; i++) {
    legible_label *l = &d->labels[i];
    *l = given->labels[i];
    TRY(check_box(&l->x, &l->y, &l->width, &l->height, "label", i, log));
    if ((unsigned)l->owner.kind >= LENGTH(owners) || l->owner.index >= owners[l->owner.kind])
      return FAILURE(log, LEGIBLE_BAD_INPUT, "the owner of label %u is no node, edge or group of the graph",
                     i);
    d->has_edge_labels |= l->owner.kind == LEGIBLE_KIND_EDGE;
  }
  return LEGIBLE_OK;
}

/* ---- Both ---- */

static const char **text_at(const diagram *d, size_t i) {
  return i < d->group_count ? &d->groups[i].id : &d->labels[i - d->group_count].text;
}

static legible_status copy_texts(diagram *d) {
  const size_t count = (size_t)d->group_count + d->label_count;
  size_t size = 0;
  for (size_t i = 0; i < count; i++) size += *text_at(d, i) ? strlen(*text_at(d, i)) + 1 : 0;
  char *room;
  TAKE(&d->memory, room, size);
  for (size_t i = 0; i < count; i++) {
    const char *text = *text_at(d, i);
    if (text) {
      *text_at(d, i) = room;
      room = stpcpy(room, text) + 1;
    }
  }
  return LEGIBLE_OK;
}

legible_status lg_copy_diagram(diagram *d, const legible_diagram *given, uint32_t node_count,
                               size_t edge_count, messages *log) {
  if (given->group_count > MOST_ITEMS || given->label_count > MOST_ITEMS)
    return FAILURE(log, LEGIBLE_BAD_INPUT, "%zu groups and %zu labels: the limit is %d of each",
                   given->group_count, given->label_count, MOST_ITEMS);
  if ((given->group_count && !given->groups) || (given->label_count && !given->labels))
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "the groups or the labels are NULL");
  d->group_count = (uint32_t)given->group_count;
  d->label_count = (uint32_t)given->label_count;
  if (given->group_count || given->group_of) TRY(copy_groups(d, given, node_count, log));
  TRY(copy_labels(d, given, node_count, edge_count, log));
  return copy_texts(d);
}

void lg_free_diagram(diagram *d) {
  lg_free_arena(&d->memory);
  *d = (diagram){0};
}

static uint64_t hash_of_box(uint64_t hash, double x, double y, double width, double height) {
  return scramble(scramble(scramble(scramble(hash + bits_of(x)) + bits_of(y)) + bits_of(width)) +
                  bits_of(height));
}

uint64_t lg_hash_diagram(const diagram *d, uint32_t node_count) {
  uint64_t hash = 0;
  for (const legible_group *g = d->groups; g && g < d->groups + d->group_count; g++)
    hash = hash_of_box(hash + g->parent, g->x, g->y, g->width, g->height) + g->node;
  for (const legible_label *l = d->labels; l && l < d->labels + d->label_count; l++)
    hash = hash_of_box(hash + l->owner.kind, l->x, l->y, l->width, l->height) + l->owner.index;
  for (uint32_t node = 0; d->group_of && node < node_count; node++) hash = scramble(hash + d->group_of[node]);
  return hash;
}
