/* The parsers. Each reads `r->text` and hands its nodes and edges to reader.h. */
#pragma once

#include "read/reader.h"

#define FORMAT_NAMES "json|dot|gexf|graphml|gml|pajek|mtx"

#define POINTS_PER_INCH 72 /* Graphviz gives positions in points, and sizes in inches */

legible_status lg_read_json(reader *r);
legible_status lg_read_dot(reader *r);
legible_status lg_read_gexf(reader *r);
legible_status lg_read_graphml(reader *r);
legible_status lg_read_gml(reader *r);
legible_status lg_read_pajek(reader *r);

/* Halves of a layout. */
legible_status lg_read_edge_table(reader *r);
legible_status lg_read_node_table(reader *r);
legible_status lg_read_mtx_edges(reader *r, uint64_t *node_count);
legible_status lg_read_mtx_nodes(reader *r);

typedef enum { UNKNOWN, JSON, DOT, GEXF, GRAPHML, GML, PAJEK, MTX } format; /* as in FORMAT_NAMES */

format lg_detect_format(const char *text);
