/* The ways in which the end of an edge may refer to a node: by id, by label, by another column, by row
 * number, or by the order of the rows. */
#pragma once

#include "read/join/edge_readings.h"

typedef enum { BY_ID, BY_LABEL, BY_COLUMN, FROM_0, FROM_1, BY_ORDER } node_key;

/* An order that rows of positions may have, other than that of the ends' numbers. */
typedef struct {
  legible_order order;
  const char *phrase;
  const char *choice; /* of --ends, or NULL */
  const char *option; /* the same as a placeholder, or "" */
} row_order;

enum { ROW_ORDERS = 5 };
extern const row_order lg_row_orders[ROW_ORDERS];

typedef struct {
  node_key key;
  bool is_rival;           /* it earns a note if it fits as well as an earlier one */
  bool is_xyz;             /* the records' ids are really their x */
  int shift;               /* BY_ID: what to add to an end's number to get its node's id */
  const id_column *column; /* BY_COLUMN */
  const row_order *order;  /* BY_ORDER */
  size_t skipped;          /* 1 if the first record is a header */
} node_reading;

static inline bool is_by_index(const node_reading *how) {
  return how->key == FROM_0 || how->key == FROM_1;
}

static inline bool may_be_indices(ends_rule rule) {
  return rule != ENDS_ARE_IDS && rule != ENDS_ARE_LABELS;
}

typedef struct {
  node_reading items[20]; /* the usual one first */
  size_t count;
} node_reading_list;

/* A reading of the nodes with one of the edges. */
typedef struct {
  const input *input;
  const node_reading *nodes;
  const edge_reading *edges;
  uint32_t *record_of; /* each name, under that reading of the nodes */
} reading;

/* Whether each name is the number of its record, as is usual for an array of edges. Then no end needs to be
 * looked up. */
bool lg_are_names_records(const reading *x);

/* Whether every end is a node. */
bool lg_all_match(const reading *x);

legible_status lg_list_node_readings(reader *r, node_reading_list *all);

/* Writes for each name the record that it stands for, counting from the first that is not skipped, or NONE.
 * `scratch` has room for as many. Only BY_ORDER depends on the ends. Returns a name that two records have, or
 * NONE. */
uint32_t lg_find_records(const input *in, const node_reading *how, end_run ends, uint32_t *record_of,
                         uint32_t *scratch);

/* The same for a text that need not be a name. */
uint32_t lg_record_named(const input *in, const node_reading *how, const uint32_t *record_of, slice text);

/* Makes the records what the reading takes them for. */
legible_status lg_adopt_node_reading(reader *r, const reading *taken);

/* How the reading is told to the user, and the option that asks for it. */
typedef struct {
  char phrase[DESCRIPTION_SIZE / 2];
  char option[80];
} reading_title;

reading_title lg_title_of(const reader *r, const node_reading *how);
