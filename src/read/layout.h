/* A layout, and what has been read towards it. */
#pragma once

#include "read/text/names.h"

typedef enum {
  SET_FORMAT,
  SET_EDGE_FORMAT,
  SET_ENDS,
  SET_HEADER,
  SET_ANCHOR,
  SET_ENCODING,
  SET_DECIMAL,
  SET_ID_COLUMN,
  SET_X_COLUMN,
  SET_Y_COLUMN,
  SET_SIZE_COLUMN,
  SET_SOURCE_COLUMN,
  SET_TARGET_COLUMN,
  SET_THREADS,
  SET_AS_DRAWN,
  SET_CURVE_TOLERANCE,
  SET_Y_AXIS,
  SETTING_COUNT
} setting;

enum { IS_GROUP = 1, IS_HIDDEN = 2 }; /* either is left out, unless an edge ends on it */

typedef struct {
  double x, y, radius, width, height; /* NaN where the file gives none */
  uint32_t id, label;                 /* names; the label may be NONE */
  uint32_t flags;
  bool is_round;
} node_record;

typedef struct {
  uint32_t *items;
  size_t count, capacity;
} name_list;

/* Why the first row of an edge list, which was taken for an edge, may be a header. */
typedef enum { NO_DOUBT, ROW_OF_WORDS, ROW_OF_COLUMN_NUMBERS, ROW_OF_COUNTS } first_row_doubt;

/* An edge list that waits for nodes, and what only they can settle about it. */
typedef struct {
  bool is_read;
  buffer path;
  size_t name_count, link_count; /* that it brought */

  bool has_places; /* its ends are places among `node_count` nodes, from `first_place` */
  uint64_t node_count, first_place;

  first_row_doubt first_row;
  buffer heading;   /* the two ends of a first row that was taken for a header, each with its NUL */
  buffer commented; /* likewise for the rows that start with '#' and were taken for comments */
  buffer extras;    /* a sample of the fields after the ends, if they could be further ends */
  buffer thirds;    /* a sample of the third column, if the first counts the rows */
  bool is_ragged, has_wide_rows, has_hashtags;
  bool is_two_by_four, has_column_numbers; /* as it was read; the numbers are a row above */
  uint32_t rows_as_edges[6];
  bool has_lists; /* if those fields are nodes, they are no weights */
} edge_list;

struct legible_layout {
  char *settings[SETTING_COUNT];
  size_t window_size; /* changes no result; 0 except in tests */
  bool no_short_ways; /* likewise: every element takes the general path */
  messages log;
  legible_status status; /* of the last read */
  buffer error_path;

  names names;
  name_list links; /* the ends of the edges */
  node_record *records;
  size_t record_count, record_capacity;
  name_list containers; /* the ids of groups */
  name_list aliases;    /* pairs: another name that an end may use, such as a port's, and the node's id */
  edge_list edge_list;

  size_t node_count, edge_count;
  double *xy, *radii;
  uint32_t *ends, *ids;
  size_t *route_starts; /* these four only as drawn */
  double *route_points, *sizes;
  uint8_t *boxes;
  bool y_points_down; /* for its writer */
};

static inline legible_status push_name(name_list *list, uint32_t name) {
  RESERVE(list->items, list->capacity, list->count + 1);
  list->items[list->count++] = name;
  return LEGIBLE_OK;
}

static inline bool is_set_to(const legible_layout *layout, setting which, const char *words) {
  return is_one_of(slice_of(layout->settings[which]), words);
}

/* Replaces the finished arrays by empty ones of these sizes. */
legible_status lg_size_layout(legible_layout *layout, size_t node_count, size_t edge_count);
legible_status lg_size_routes(legible_layout *layout, size_t point_count);
legible_status lg_size_shapes(legible_layout *layout);
void lg_empty_layout(legible_layout *layout);
void lg_trim_reading(legible_layout *layout); /* frees what no later read needs */
void lg_forget_reading(legible_layout *layout);
