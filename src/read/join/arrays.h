/* A finished layout, as the arrays that the public header describes. */
#pragma once

#include "core/memory.h"
#include "geometry/point.h"

typedef struct {
  size_t node_count, edge_count;
  double *xy, *radii;
  double *lengths;      /* only if they are wanted */
  uint32_t *ends, *ids; /* the ids are names */
  size_t *route_starts; /* these four only as drawn */
  double *route_points, *sizes;
  uint8_t *boxes;
  unsigned traits;

  legible_diagram diagram; /* which points at the next three */
  legible_group *groups;
  uint32_t *group_of;
  legible_label *labels;
  char *label_texts;
  arena group_ids;

  legible_looks looks; /* which points at the labels' texts, and at the next two */
  arena of_looks;
  char *svg;
} layout_arrays;

static inline point point_in(const double *xy, size_t index) {
  return (point){xy[2 * index], xy[2 * index + 1]};
}

/* Replaces the arrays by empty ones of these sizes. */
legible_status lg_size_layout(layout_arrays *out, size_t node_count, size_t edge_count);
legible_status lg_size_routes(layout_arrays *out, size_t point_count);
legible_status lg_size_lengths(layout_arrays *out);
legible_status lg_size_shapes(layout_arrays *out);
legible_status lg_size_groups(layout_arrays *out, size_t count);
legible_status lg_size_labels(layout_arrays *out, size_t count);
void lg_empty_layout(layout_arrays *out);
