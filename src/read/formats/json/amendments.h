/* A JSON file may show who wrote it only after some of its nodes have been read. An *amendment* is one fact
 * about such a node that another dialect would read differently. It is applied at the end, if the file turns
 * out to be in that dialect. A node that both dialects read alike has none. */
#pragma once

#include "read/formats/json/dialects.h"

typedef enum { FACT_X, FACT_Y, FACT_RADIUS, FACT_WIDTH, FACT_HEIGHT, FACT_IS_ROUND, FACT_PARENT } node_fact;

typedef struct {
  const dialect *writer;
  uint32_t record;
  node_fact fact;
  union {
    double number;
    bool is_round;
    uint32_t parent; /* its id */
  };
} amendment;

typedef struct {
  amendment *items; /* in the order of their records */
  size_t count, capacity;
} amendment_list;

/* Keeps what differs between the last record and `other`, which is the same node as `writer` would read it.
 * `parent` is the id of its parent to that writer, or NONE. */
legible_status lg_amend_last_record(const reader *r, amendment_list *list, const dialect *writer,
                                    node_record other, uint32_t parent);

/* The first dialect that would give some node a parent, or NULL. */
const dialect *lg_dialect_with_parents(const amendment_list *list);

/* Applies the amendments of one dialect. Adds a pair to `parents` for each parent: a record, and that id. */
legible_status lg_apply_amendments(reader *r, const amendment_list *list, const dialect *writer,
                                   name_list *parents);
