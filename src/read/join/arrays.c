#include "read/join/arrays.h"

#include <stdlib.h>

void lg_empty_layout(layout_arrays *out) {
  free(out->xy);
  free(out->radii);
  free(out->lengths);
  free(out->ends);
  free(out->ids);
  free(out->route_starts);
  free(out->route_points);
  free(out->sizes);
  free(out->boxes);
  free(out->groups);
  free(out->group_of);
  free(out->labels);
  free(out->label_texts);
  lg_free_arena(&out->group_ids);
  lg_free_arena(&out->of_looks);
  free(out->svg);
  *out = (layout_arrays){0};
}

legible_status lg_size_layout(layout_arrays *out, size_t node_count, size_t edge_count) {
  lg_empty_layout(out);
  out->xy = lg_allocate(node_count, 2 * sizeof *out->xy);
  out->radii = lg_allocate(node_count, sizeof *out->radii);
  out->ids = lg_allocate(node_count, sizeof *out->ids);
  out->ends = lg_allocate(edge_count, 2 * sizeof *out->ends);
  if (!out->xy || !out->radii || !out->ids || !out->ends) return LEGIBLE_NO_MEMORY;
  out->node_count = node_count;
  out->edge_count = edge_count;
  return LEGIBLE_OK;
}

legible_status lg_size_routes(layout_arrays *out, size_t point_count) {
  out->route_starts = lg_allocate(out->edge_count + 1, sizeof *out->route_starts);
  out->route_points = lg_allocate(point_count, 2 * sizeof *out->route_points);
  return out->route_starts && out->route_points ? LEGIBLE_OK : LEGIBLE_NO_MEMORY;
}

legible_status lg_size_lengths(layout_arrays *out) {
  out->lengths = lg_allocate(out->edge_count, sizeof *out->lengths);
  return out->lengths ? LEGIBLE_OK : LEGIBLE_NO_MEMORY;
}

legible_status lg_size_shapes(layout_arrays *out) {
  out->sizes = lg_allocate(out->node_count, 2 * sizeof *out->sizes);
  out->boxes = lg_allocate(out->node_count, sizeof *out->boxes);
  return out->sizes && out->boxes ? LEGIBLE_OK : LEGIBLE_NO_MEMORY;
}

legible_status lg_size_groups(layout_arrays *out, size_t count) {
  if (count == 0) return LEGIBLE_OK;
  out->diagram.group_count = count;
  out->groups = lg_allocate(count, sizeof *out->groups);
  out->group_of = lg_allocate(out->node_count, sizeof *out->group_of);
  out->diagram.groups = out->groups;
  out->diagram.group_of = out->group_of;
  return out->groups && out->group_of ? LEGIBLE_OK : LEGIBLE_NO_MEMORY;
}

legible_status lg_size_labels(layout_arrays *out, size_t count) {
  out->diagram.label_count = count;
  out->labels = lg_allocate(count, sizeof *out->labels);
  out->diagram.labels = out->labels;
  return out->labels ? LEGIBLE_OK : LEGIBLE_NO_MEMORY;
}
