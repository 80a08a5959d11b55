/* Writes a generated layout, such as a mesh or a star, as an edge list and a table of positions.
 *
 *     legible-generate SHAPE NODES EDGES EDGE_FILE NODE_FILE */
#include <stdio.h>
#include <stdlib.h>

#include "shapes.h"

typedef struct {
  FILE *edges, *nodes;
} layout_files;

static void write_node(void *data, size_t id, point at) {
  const layout_files *files = data;
  fprintf(files->nodes, "%zu,%.17g,%.17g\n", id, at.x, at.y);
}

static void write_edge(void *data, size_t u, size_t v) {
  const layout_files *files = data;
  fprintf(files->edges, "%zu,%zu\n", u, v);
}

int main(int count, char **arguments) {
  const size_t nodes = count == 6 ? strtoull(arguments[2], NULL, 10) : 0;
  if (nodes == 0 || !is_shape(arguments[1])) {
    fputs("usage: legible-generate SHAPE NODES EDGES EDGE_FILE NODE_FILE\n", stderr);
    return 2;
  }
  const size_t edges = strtoull(arguments[3], NULL, 10);
  layout_files files = {fopen(arguments[4], "w"), fopen(arguments[5], "w")};
  bool is_whole = files.edges && files.nodes;
  if (is_whole) {
    fputs("source,target\n", files.edges);
    fputs("id,x,y\n", files.nodes);
    is_whole = make_shape(arguments[1], nodes, edges, 1, &(shape_sink){write_node, write_edge, &files});
  }
  is_whole &= files.edges && fclose(files.edges) == 0;
  is_whole &= files.nodes && fclose(files.nodes) == 0;
  if (!is_whole) perror("legible-generate");
  return !is_whole;
}
