// Drawings for the tests to score: seeded ones of every awkward kind.
#pragma once

#include <cstdint>
#include <ostream>
#include <vector>

#include "geometry/point.h"

struct drawing {
  std::vector<point> at;
  std::vector<uint32_t> ends;
  // These may be empty.
  std::vector<double> radii = {};
  std::vector<std::vector<point>> routes = {};
  std::vector<point> sizes = {};
  std::vector<uint8_t> boxes = {};

  const double *xy() const { return reinterpret_cast<const double *>(at.data()); }
  size_t edge_count() const { return ends.size() / 2; }
};

enum class shape {
  random,
  integer_grid,
  tiny_grid,  // nearly every node coincides with another
  one_point,
  horizontal_line,
  vertical_line,
  sloping_line,
  rounded_line,  // on a line but for the last bits
  circle,
  two_columns,
  frame,
  far_from_origin,
  outlier,
  many_scales,
  short_edges,
  short_on_a_grid,
  star,
  hive,
  parallel_lines,
  line_and_outliers
};

std::vector<shape> all_shapes();
std::ostream &operator<<(std::ostream &out, shape kind);

// Edges are drawn at random, so some are loops and some repeat.
drawing make_drawing(shape kind, size_t node_count, size_t edge_count, uint64_t seed);
