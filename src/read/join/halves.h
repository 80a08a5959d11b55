/* A layout in two files. What either leaves open, the other settles if it can. */
#pragma once

#include "read/join/ends.h"

/* Keeps what was just read as the layout's edge list. */
legible_status lg_keep_edge_list(reader *r);

/* Makes the error that follows one about the edge list's file. */
legible_status lg_blame_edge_list(legible_layout *layout);

/* Of the ends of the edge list, apart from a first row that is in doubt. */
typedef struct {
  bool are_whole; /* and there are some */
  uint64_t least, greatest;
} end_range;

end_range lg_range_of_ends(const legible_layout *layout);

/* For positions that have no ids: numbers them from 0 or from 1, as the ends do. */
legible_status lg_number_rows(reader *r, bool could_have_ids);

/* Settles the doubts about the edge list, by the nodes or without any. The first may change `m->links`. */
legible_status lg_settle_by_nodes(end_matcher *m);
legible_status lg_settle_without_nodes(legible_layout *layout);

/* Before the nodes are indexed: how ends that are places find them. */
legible_status lg_prepare_halves(reader *r);
