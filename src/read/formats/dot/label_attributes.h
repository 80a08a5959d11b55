/* Graphviz's clusters and labels. DOT and Graphviz's JSON give them by the same attributes, the *words*. */
#pragma once

#include "read/formats/reader.h"

typedef enum {
  WORD_LABEL,
  WORD_FONTSIZE,
  WORD_STYLE, /* a subgraph inherits those three */
  WORD_LP,
  WORD_LWIDTH,
  WORD_LHEIGHT,
  WORD_XLABEL,
  WORD_XLP,
  WORD_LDRAW,
  WORD_HEAD_LP,
  WORD_TAIL_LP,
  WORD_DIR,
  WORD_BB,
  WORD_COUNT
} graphviz_word;

extern const char *const lg_graphviz_words[WORD_COUNT];

/* A text operation of xdot. */
typedef struct {
  point at;         /* on the baseline */
  double alignment; /* -1 if that is its left end, 0 its middle, and 1 its right end */
  double width, font_size;
} text_operation;

/* Of one node, edge or subgraph. The arrays are reused for the next. */
typedef struct {
  slice of[WORD_COUNT];
  slice names[2]; /* its own, or those of its ends */
  text_operation *operations;
  size_t operation_count, operation_capacity;
  buffer text, decoded;
} graphviz_words;

legible_status lg_add_text_operation(graphviz_words *w, text_operation operation);

/* Adds the labels, and forgets the operations. `owner` is as a label_record has it. */
legible_status lg_add_graphviz_labels(reader *r, graphviz_words *w, uint32_t owner, bool is_edge);

/* Makes the record a group, with the box of the subgraph if that has one, and adds its title. */
legible_status lg_make_cluster(reader *r, graphviz_words *w, node_record *record);

static inline bool points_back(const graphviz_words *w) {
  return spells(w->of[WORD_DIR], "back");
}

void lg_free_graphviz_words(graphviz_words *w);
