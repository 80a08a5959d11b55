/* The table of formats, and their parsers. Each parser hands nodes and edges to a reader. */
#pragma once

#include "read/formats/reader.h"

#define POINTS_PER_INCH 72 /* Graphviz gives positions in points, and sizes in inches */

/* How a format is recognised from the first window. All that are given must hold. */
typedef struct {
  bool (*test)(slice start);
  const char *magic; /* the first bytes of a binary format */
  const char *root;  /* the names that an XML format's root may have */
  const char *holds; /* texts separated by '|', of which one is somewhere in it */
} format_signs;

typedef struct {
  const char *name;  /* for --input-format or --edge-format; NULL if it has no parser */
  const char *title; /* for people */
  format_signs signs;
  parser *read[PURPOSES]; /* NULL for what it cannot give */
  const char *advice;     /* how to lay it out or, if it has no parser, what to give instead */
} format;

/* Finds the format of the file in the window, makes it text if it is, and parses it. */
legible_status lg_parse(reader *r);

/* The names of the formats that serve a purpose, separated by '|'. */
const char *lg_format_names(char *text, size_t size, purpose wanted);

parser lg_read_json, lg_read_dot, lg_read_plain, lg_read_gexf, lg_read_graphml, lg_read_gml, lg_read_pajek;
parser lg_read_svg, lg_read_mtx_edges, lg_read_mtx_nodes, lg_read_npy, lg_read_dimacs, lg_read_metis;
parser lg_read_edge_table, lg_read_node_table, lg_read_adjacency_list, lg_read_adjacency_matrix,
    lg_read_two_rows;

bool lg_is_dimacs(slice start);

/* The text may be the whole file or only its start. */
bool lg_is_metis(slice start, bool is_whole);
