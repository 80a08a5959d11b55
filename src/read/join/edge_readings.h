/* Tests the readings of an edge list against the nodes. */
#pragma once

#include "read/formats/reader.h"
#include "read/join/arrays.h"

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

typedef struct {
  bool (*has)(const void *context, slice text); /* whether the text names a node */
  const void *context;
  size_t count;
  bool is_complete; /* otherwise `has` may miss some */
} node_set;

/* Columns beside the ends may hold nodes too. This refuses the table if it is then likely an adjacency list,
 * and else has a doubt. */
legible_status lg_check_other_columns(reader *r, const edge_reading *taken, const node_set *nodes);

/* Writes `node_of` each end. If that is NULL, the names are the nodes. */
void lg_write_ends(const input *in, end_run ends, const uint32_t *node_of, uint32_t *to);

/* Gives the edges of this reading their lengths, if those are wanted. */
legible_status lg_copy_lengths(const input *in, const edge_reading *e, layout_arrays *out);
