/* Records keys that no parser reads, but whose names suggest a position, a size, a route or visibility. Such
 * a key may come from a tool that legible does not know, so the user gets a doubt. */
#pragma once

#include "read/formats/reader.h"

/* The aspects that a key of each kind of element may speak of. */
#define NODE_ASPECTS (1U << OF_VISIBILITY | 1U << OF_PLACE | 1U << OF_SIZE)
#define EDGE_ASPECTS (1U << OF_VISIBILITY | 1U << OF_ROUTE)

/* Stands for a list or an object that is not empty, or for a value that was not seen. */
#define ANY_VALUE "?"

/* Whether a key of this name could be noticed, with some value. */
bool lg_is_noticed(slice key);

/* Notices the key if it speaks of one of the `aspects`, and its value is not the one that changes nothing.
 * Sizes and routes matter only as drawn. */
void lg_notice(reader *r, unsigned aspects, slice key, slice value);
