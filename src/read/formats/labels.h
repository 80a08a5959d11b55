/* Labels as a file gives them, before their owners and final places are known. They are kept only under
 * --as-drawn. */
#pragma once

#include "geometry/point.h"
#include "read/text/names.h"

/* What a label's centre is measured from. */
typedef enum {
  FROM_ORIGIN,
  FROM_CENTRE, /* of its node */
  FROM_CORNER, /* of its node: the one with the least x and y */
  FROM_EXIT,   /* where its edge leaves its source's shape */
  NOWHERE      /* it is not scored, and only names its node or group to people */
} label_frame;

typedef struct {
  point at, size;
  uint32_t owner; /* the id of a node or a group, or the index of an edge. NONE once that edge is dropped */
  bool is_of_edge, is_estimate;
  label_frame frame;
  size_t text; /* where it starts in `texts` */
} label_record;

typedef struct {
  label_record *items;
  size_t count, capacity;
  buffer texts;             /* each with a NUL after it */
  size_t unplaced, at_ends; /* that are left out */
} label_list;

/* Text that the file does not size, in font sizes. The first baseline lies TEXT_ASCENT below the top. */
#define CHARACTER_WIDTH 0.5
#define LINE_HEIGHT 1.2
#define TEXT_ASCENT 0.9

point lg_estimate_size(slice text, double font_size);

bool lg_is_blank(slice text);

/* Adds nothing if the text is blank. Keeps the text on one line. */
legible_status lg_add_label(label_list *list, label_record label, slice text);

static inline legible_status lg_add_inscription(label_list *list, uint32_t owner, slice text) {
  return lg_add_label(list, (label_record){.owner = owner, .frame = NOWHERE}, text);
}

void lg_free_labels(label_list *list);
