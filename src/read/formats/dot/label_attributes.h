/* Graphviz's clusters and labels. DOT and Graphviz's JSON give them by the same attributes. */
#pragma once

#include "read/formats/reader.h"

typedef enum {
  ATTRIBUTE_LABEL,
  ATTRIBUTE_FONTSIZE,
  ATTRIBUTE_STYLE, /* a subgraph inherits those three */
  ATTRIBUTE_LP,
  ATTRIBUTE_LWIDTH,
  ATTRIBUTE_LHEIGHT,
  ATTRIBUTE_XLABEL,
  ATTRIBUTE_XLP,
  ATTRIBUTE_LDRAW,
  ATTRIBUTE_HEAD_LP,
  ATTRIBUTE_TAIL_LP,
  ATTRIBUTE_DIR,
  ATTRIBUTE_BB,
  ATTRIBUTE_COUNT
} graphviz_attribute;

extern const char *const lg_graphviz_attribute_names[ATTRIBUTE_COUNT];

/* A text operation of xdot. */
typedef struct {
  point at;         /* on the baseline */
  double alignment; /* -1 if that is its left end, 0 its middle, and 1 its right end */
  double width, font_size;
} text_operation;

/* Of one node, edge or subgraph. The arrays are reused for the next. */
typedef struct {
  slice of[ATTRIBUTE_COUNT];
  slice names[2]; /* its own, or those of its ends */
  text_operation *operations;
  size_t operation_count, operation_capacity;
  buffer text, decoded;
} graphviz_attributes;

legible_status lg_add_text_operation(graphviz_attributes *a, text_operation operation);

/* Adds the labels, and forgets the operations. `owner` is as a label_record has it. */
legible_status lg_add_graphviz_labels(reader *r, graphviz_attributes *a, uint32_t owner, bool is_edge);

/* Makes the record a group, with the box of the subgraph if that has one, and adds its title. */
legible_status lg_make_cluster(reader *r, graphviz_attributes *a, node_record *record);

static inline bool points_back(const graphviz_attributes *a) {
  return spells(a->of[ATTRIBUTE_DIR], "back");
}

void lg_free_graphviz_attributes(graphviz_attributes *a);
