/* Joins what was read into one drawing: matches the ends to the nodes, and drops what is not drawn. */
#pragma once

#include "read/formats/reader.h"
#include "read/join/arrays.h"

legible_status lg_join(reader *r, layout_arrays *out);

/* For an edge list that has no nodes: they are its ends, at random positions. */
legible_status lg_join_at_random(reader *r, uint64_t seed, layout_arrays *out);

/* ---- Steps of those ---- */

/* Chooses the reading that fits, sizes the arrays, and writes the record of each end to `out->ends`. */
legible_status lg_match_ends(reader *r, layout_arrays *out);

/* Fills the routes of a layout whose nodes, edges and shapes are finished. */
legible_status lg_flatten_routes(reader *r, layout_arrays *out);

/* Makes the groups and the labels. `node_of` has each record's node, or NONE. */
legible_status lg_assemble_diagram(reader *r, layout_arrays *out, const uint32_t *node_of);
