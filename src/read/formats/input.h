/* What has been read from the one or two files of a layout: nodes as records, and edges as pairs of names.
 * No end has been matched to a node yet. */
#pragma once

#include "base/runs.h"
#include "core/option_table.h"
#include "geometry/outline.h"
#include "read/formats/edge_list.h"

/* A group or a hidden node is left out, unless an edge that is drawn ends on it. A cluster is a
 * group that its file does not count among the nodes. */
enum { IS_GROUP = 1, IS_HIDDEN = 2, HIDES_ITS_EDGES = 4, IS_CLUSTER = 8 };

typedef struct {
  double x, y, radius, width, height; /* NaN where the file gives none */
  uint32_t id, label;                 /* names; the label may be NONE */
  uint32_t flags;
  bool is_round;
  bool is_rough;    /* its shape is neither a box nor an ellipse */
  bool is_unframed; /* as a group it is not drawn at this size: Cytoscape fits one around its members */
} node_record;

static inline bool is_length(double length) {
  return length >= 0 && length <= LARGEST_COORDINATE;
}

static inline point centre_of_record(const node_record *r) {
  return (point){r->x, r->y};
}

static inline point half_of(const node_record *r) {
  return (point){r->width / 2, r->height / 2};
}

typedef struct {
  char *settings[SETTING_COUNT];
  size_t window_size; /* changes no result; 0 except in tests */
  bool no_short_ways; /* likewise: every element takes the general path */
  messages log;
  char doubt[MESSAGE_SIZE]; /* the first note that a strict read fails on */
  buffer error_path;
  arena scratch; /* working arrays, which last no longer than one read */

  names names;
  name_list links; /* the ends of the edges */
  double *lengths; /* of those edges, if they are wanted. NaN where the file gives no number */
  size_t length_capacity;
  node_record *records;
  size_t record_count, record_capacity;
  name_list containers; /* the ids of groups */
  name_list members;    /* pairs: the id of a node, and that of the group that it is in */
  name_list aliases;    /* pairs: another name that an end may use, such as a port's, and the node's id */
  edge_list edge_list;
  bool y_points_down;    /* for its writer */
  bool is_other_picture; /* the last file was refused, as LEGIBLE_IS_OTHER_PICTURE says */
} input;

static inline bool is_set_to(const input *in, reader_setting which, const char *choices) {
  return is_one_of(slice_of(in->settings[which]), choices);
}

static inline bool wants_lengths(const input *in) {
  return in->settings[SET_LENGTH_COLUMN] || in->settings[SET_WITH_LENGTHS];
}

int lg_reading_threads(const input *in);

/* spread_runs(), on those threads. */
void lg_for_items(const input *in, size_t count, range_visitor *visit, void *data);

/* Adds a note that the reading may be wrong, or that something was not understood. */
void lg_add_doubt(input *in, const char *format, ...) PRINTF_LIKE(2);

/* Makes the next error one about this file. */
legible_status lg_blame(input *in, const char *path);

/* For each name, the record that has it as its id or alias, or NONE. The table is in `scratch`. */
legible_status lg_index_records(input *in, uint32_t **table);

/* The first frees what no later read needs, and the second everything but the settings. */
void lg_trim_input(input *in);
void lg_clear_input(input *in);
