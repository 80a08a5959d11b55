/* Reading from bytes already in memory, which is where the fuzzers enter. */
#pragma once

#include "read/reader.h"

typedef legible_status parser(reader *r);

parser lg_parse_layout, lg_parse_edges, lg_parse_nodes;

legible_status lg_parse(legible_layout *layout, const char *path, buffer *text, parser *parse);
