/* Records keys that no parser reads, but whose names suggest a position, a size, a route or visibility. Such
 * a key may come from a tool that legible does not know, so the user gets a doubt. */
#pragma once

#include "read/formats/reader.h"

/* What a key belongs to, as flags. An edge's keys are also ON_ROUTE, unless its route was read. */
enum { ON_NODE = 1, ON_EDGE = 2, ON_ROUTE = 4, ON_GROUP = 8, ON_GRAPH = 16 };
enum { ON_ANY_ELEMENT = ON_NODE | ON_EDGE | ON_ROUTE };

/* Stands for a list or an object that is not empty, or for a value that was not seen. */
#define ANY_VALUE "?"

typedef bool value_test(slice value);

/* Whether a key of this name could be noticed, with some value. */
bool lg_is_noticed(const reader *r, unsigned owners, slice key);

/* Some common keys, such as "color", are noticed only with a rare value. This is the test for it, or NULL. */
value_test *lg_test_for_rare_value(const reader *r, unsigned owners, slice key);

/* Notices the key, unless its value changes nothing. Sizes and routes matter only as drawn. */
void lg_notice(reader *r, unsigned owners, slice key, slice value);

/* Whether that would change anything. */
bool lg_would_notice(const reader *r, unsigned owners, slice key, slice value);
