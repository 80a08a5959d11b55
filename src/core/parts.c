#include "core/parts.h"

placed_shape lg_drawn_part(const job *j, legible_kind kind, uint32_t index) {
  const diagram *d = diagram_of(j);
  const placed_shape left_out = {.shape = {.is_box = true, .is_left_out = true}};
  if (kind == LEGIBLE_KIND_NODE)
    return stands_for_group(d, index) ? left_out : (placed_shape){j->at[index], shape_of(j, index)};
  if (kind == LEGIBLE_KIND_GROUP) {
    const legible_group *g = &d->groups[index];
    return (placed_shape){{g->x, g->y}, {{g->width / 2, g->height / 2}, true}};
  }
  if (!is_scored_label(j, index)) return left_out;
  const legible_label *l = &d->labels[index];
  const point origin = l->owner.kind == LEGIBLE_KIND_NODE ? j->at[l->owner.index] : (point){0, 0};
  return (placed_shape){{origin.x + l->x, origin.y + l->y}, {{l->width / 2, l->height / 2}, true}};
}

box lg_picture_bounds(const job *j) {
  static const legible_kind kinds[] = {LEGIBLE_KIND_NODE, LEGIBLE_KIND_GROUP, LEGIBLE_KIND_LABEL};
  box all = drawn_bounds(j);
  bool is_empty = j->graph->node_count == 0;
  for (const legible_kind *kind = kinds; kind < kinds + LENGTH(kinds); kind++)
    for (uint32_t i = 0; i < part_count(j, *kind); i++) {
      const placed_shape part = lg_drawn_part(j, *kind, i);
      if (part.shape.is_left_out) continue;
      all = is_empty ? box_at(part.at, part.shape.half) : box_around(all, box_at(part.at, part.shape.half));
      is_empty = false;
    }
  return all;
}
