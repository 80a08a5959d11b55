/* Finds the graph in a JSON file that keeps it under other keys than the usual ones. A list is known by its
 * key, or by what its elements have: a position, or two ends. */
#pragma once

#include "read/formats/json/scan.h"

/* Each is the offset of a value in the file. A list of both nodes and edges has one offset for both. */
typedef struct {
  bool is_found;
  uint64_t holder, nodes, edges;
  char path[DESCRIPTION_SIZE / 4]; /* to the holder */
} graph_location;

/* Passes over the whole file. Refuses one that has several graphs, or whose parts are not in one object. */
legible_status lg_find_lists(json_scanner *s, graph_location *found);
