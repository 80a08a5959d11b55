/* Tests the readings of an edge list against the nodes. */
#pragma once

#include "read/formats/reader.h"

typedef struct {
  const uint32_t *names;
  size_t count;
} end_run;

end_run lg_ends_in(const input *in, const edge_reading *e);

/* Whether the rows that a reading skips are no edges. `node_of` has a number for each name, or NONE if that
 * name is no node. */
bool lg_skips_no_edge(const input *in, const edge_reading *e, const uint32_t *node_of);

/* Tells the user that `other` fits too, unless it has the same edges or --header has ruled it out. */
void lg_doubt_edge_reading(reader *r, const edge_reading *taken, const edge_reading *other);

/* Whether a text names a node. */
typedef bool node_test(const void *nodes, slice text);

/* Columns beside the ends may hold nodes too. This refuses the table if it is then likely an adjacency list,
 * and else has a doubt. Unless the test `knows_all` nodes, it may miss some. */
legible_status lg_check_other_columns(reader *r, const edge_reading *taken, size_t node_count,
                                      node_test *is_node, const void *nodes, bool knows_all);
