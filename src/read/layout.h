/* A layout, and what has been read towards it. */
#pragma once

#include "read/names.h"
#include "read/number.h"

typedef enum {
  SET_FORMAT,
  SET_ENDS,
  SET_ENCODING,
  SET_DECIMAL,
  SET_ID_COLUMN,
  SET_X_COLUMN,
  SET_Y_COLUMN,
  SET_SIZE_COLUMN,
  SET_SOURCE_COLUMN,
  SET_TARGET_COLUMN,
  SETTING_COUNT
} setting;

typedef struct {
  double x, y, radius; /* NaN where the file gives none */
  uint32_t id, label;  /* names; the label may be NONE */
} node_record;

struct legible_layout {
  char *settings[SETTING_COUNT];
  messages log;
  legible_status status; /* of the last read */

  names names;
  uint32_t *links; /* the ends of the edges, as names */
  size_t link_count, link_capacity;
  node_record *records;
  size_t record_count, record_capacity;
  uint32_t *containers; /* the names of groups */
  size_t container_count, container_capacity;

  bool has_edge_list;     /* that is waiting for nodes, or may be given others */
  size_t edge_list_names; /* how many of the names it brought */

  size_t node_count, edge_count;
  double *xy, *radii;
  uint32_t *ends, *ids;
};

/* Replaces the finished arrays by empty ones of these sizes. */
legible_status lg_size_layout(legible_layout *layout, size_t node_count, size_t edge_count);
void lg_empty_layout(legible_layout *layout);
void lg_trim_reading(legible_layout *layout); /* frees what no later read needs */
void lg_forget_reading(legible_layout *layout);
