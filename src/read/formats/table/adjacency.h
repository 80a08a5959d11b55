/* Tables of a graph that are not edge lists. */
#pragma once

#include "read/formats/table/columns.h"

/* Sets `*found` to the parser for the table in the window, or to NULL if it may be an edge list. */
legible_status lg_recognise_adjacency(reader *r, parser **found);
