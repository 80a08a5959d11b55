/* Cytoscape's style sheets: those of Cytoscape.js, CX and CX2. They hide elements, size nodes and bend edges.
 * A rule is followed if it selects all nodes or edges, one class or one id, and so is an element's own style.
 * Any other rule is noticed. */
#pragma once

#include "read/formats/json/scan.h"

typedef enum {
  IS_REMOVED,
  IS_UNSEEN,
  IS_CLEAR,
  CURVE,
  STYLE_WIDTH,
  STYLE_HEIGHT,
  STYLE_SIZE,
  PADDING,
  IS_OVAL,
  PROPERTIES
} property;

typedef struct {
  double values[PROPERTIES];  /* NaN for one that is computed from an element's data */
  uint64_t ranks[PROPERTIES]; /* the highest wins; 0 if it is not set */
} style;

/* A *tag* is "n" or "e" for a node or an edge, and then nothing, ".class", "#id" or "@index". */
typedef struct {
  names selected; /* the tags that have rules */
  style *styles;  /* of each of those */
  size_t capacity;
  uint64_t rule_count;
  unsigned unfollowed; /* a bit for each property that some other rule sets */
  unsigned may_show;   /* likewise, where that rule shows what it selects */
  bool is_size_locked; /* so that one size serves for both sides */
  names tags;          /* that elements have */
  name_list tagged[2]; /* pairs: the index of a node or an edge, and one of its tags */
  buffer text;
} style_sheet;

legible_status lg_add_css_rule(style_sheet *sheet, const cJSON *rule);

/* An element of cyVisualProperties or visualProperties, or with `kind` 'n' or 'e' a bypass. */
legible_status lg_add_cx_rule(style_sheet *sheet, const cJSON *rule, char kind);

/* For the node or edge that was just added. */
legible_status lg_tag_element(reader *r, style_sheet *sheet, const cJSON *element, bool is_edge);

/* Sets the flags and sizes of the records and the routes of the edges, and lists the hidden edges. */
legible_status lg_apply_styles(reader *r, style_sheet *sheet, name_list *hidden_edges);

void lg_free_style_sheet(style_sheet *sheet);
