/* A scored layout with its details: what the tables and the report are made from. */
#pragma once

#include "geometry/point.h"
#include "output/result.h"

enum { DETAILS = LEGIBLE_PER_EDGE_CROSSINGS + 1 };

typedef struct {
  const char *name;
  const result *result;
  const legible_layout *layout;
  size_t node_count, edge_count;
  const double *xy, *radii; /* `radii` is NULL if all nodes have the result's */
  const uint32_t *ends;     /* of the edges kept */
  double *detail[DETAILS];  /* NULL where not asked for */
} layout_view;

static inline point node_point(const layout_view *v, size_t node) {
  return (point){flush_tiny(v->xy[2 * node]), flush_tiny(v->xy[2 * node + 1])};
}

static inline point end_point(const layout_view *v, size_t edge, size_t end) {
  return node_point(v, v->ends[2 * edge + end]);
}

static inline const char *end_id(const layout_view *v, size_t edge, size_t end) {
  return legible_layout_id(v->layout, v->ends[2 * edge + end]);
}

/* With `named`, each row starts with the layout's name. */
void write_node_header(FILE *out, bool named);
void write_node_rows(FILE *out, const layout_view *v, bool named);
void write_edge_header(FILE *out, bool named);
void write_edge_rows(FILE *out, const layout_view *v, bool named);
