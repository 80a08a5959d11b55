/* The CSV files of --per-node, --per-edge, --per-crossing and --per-fault. */
#pragma once

#include "output/fault_text.h"

enum { DETAILS = LEGIBLE_DETAIL_COUNT };

/* A scored layout with its details. */
typedef struct {
  const char *name;
  bool shows_name; /* at the start of each row */
  const legible_layout *layout;
  size_t node_count, edge_count;
  const uint32_t *ends;    /* of the edges kept */
  double *detail[DETAILS]; /* NULL where not asked for */
  const legible_crossing *crossings;
  size_t crossing_count;
  const legible_fault *faults;
  size_t fault_count;
  part_names names;
} detailed_layout;

static inline const legible_detail_info *about_detail(int detail) {
  return legible_about_detail((legible_detail)detail);
}

typedef enum { PER_NODE, PER_EDGE, PER_CROSSING, PER_FAULT, TABLE_KINDS } table_kind;

static inline size_t row_count(const detailed_layout *v, table_kind kind) {
  const size_t counts[TABLE_KINDS] = {v->node_count, v->edge_count, v->crossing_count, v->fault_count};
  return counts[kind];
}

static inline table_kind table_of(int detail) {
  return about_detail(detail)->is_per_edge ? PER_EDGE : PER_NODE;
}

/* A table has a column for each detail of its kind that the layout has. */
void write_detail_header(FILE *out, table_kind kind, const detailed_layout *v);
bool write_detail_rows(FILE *out, table_kind kind, const detailed_layout *v); /* false if out of memory */
