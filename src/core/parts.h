/* The nodes, groups and labels of a job, as shapes at their places. */
#pragma once

#include "core/paths.h"

typedef struct {
  point at;
  outline shape;
} placed_shape;

static inline const diagram *diagram_of(const job *j) {
  return &j->drawing->diagram;
}

static inline uint32_t part_count(const job *j, legible_kind kind) {
  if (kind == LEGIBLE_KIND_NODE) return j->graph->node_count;
  return kind == LEGIBLE_KIND_GROUP ? diagram_of(j)->group_count : diagram_of(j)->label_count;
}

/* False for text that is part of its node. */
static inline bool is_scored_label(const job *j, uint32_t index) {
  const legible_label *l = &diagram_of(j)->labels[index];
  const point origin = {0, 0};
  return l->owner.kind != LEGIBLE_KIND_NODE || stands_for_group(diagram_of(j), l->owner.index) ||
         !is_within((point){l->x, l->y}, origin, origin, shape_of(j, l->owner.index).half);
}

/* A part that is no edge, as it is drawn. A node that stands for a group is left out, and so is a label that
 * is not scored. */
placed_shape lg_drawn_part(const job *j, legible_kind kind, uint32_t index);

/* The same, less the margin. */
static inline placed_shape scored_part(const job *j, legible_kind kind, uint32_t index) {
  if (kind == LEGIBLE_KIND_NODE) return (placed_shape){j->at[index], outline_of(j, index)};
  const placed_shape drawn = lg_drawn_part(j, kind, index);
  return drawn.shape.is_left_out ? drawn : (placed_shape){drawn.at, shrunk(drawn.shape, j->margin)};
}

/* The bounding box of all shapes, groups, labels and paths. */
box lg_picture_bounds(const job *j);
