/* Layouts of many shapes, for the benchmarks.
 *
 * A star has the edges that its nodes imply. So has a mesh of any kind or a lattice, and `edges` random ones
 * too. "social" is like a social network under a force-directed layout: see make_social(). */
#pragma once

#include "geometry/point.h"

typedef struct {
  void (*node)(void *data, size_t id, point at); /* once for each id, in any order */
  void (*edge)(void *data, size_t u, size_t v);
  void *data;
} shape_sink;

bool is_shape(const char *name);

/* There must be a node. False if memory ran out. */
bool make_shape(const char *name, size_t nodes, size_t edges, uint64_t seed, const shape_sink *to);
