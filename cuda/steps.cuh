// The steps of the CUDA back end. Each adds its share of some totals to the task's sums.
#pragma once

#include "geometry/angle.h"
#include "space/tree.cuh"

namespace legible {

// A non-owning view of the layout on the device.
struct layout {
  uint32_t node_count, edge_count;
  const point *at;
  const edge *edges;
};

// The layout, and the orders of its nodes that several steps share.
struct drawing {
  layout view;
  const uint32_t *by_height = nullptr, *by_point = nullptr;
  node_tree tree = {};
  node_sizes sizes = {};

  // The first step to ask makes the orders, and the rest find them. So call this outside any `scratch`.
  void order_nodes(const task &t);
  void build_tree(const task &t);  // likewise, with the sizes. There must be a node
};

void count_occlusions(const task &t, drawing &d);
void measure_fans(const task &t, drawing &d);
void measure_lengths(const task &t, drawing &d);
void count_edges_through(const task &t, drawing &d);
void compare_neighbourhoods(const task &t, drawing &d);
void measure_stress(const task &t, drawing &d);

// False, with nothing counted, if the edges turn out to be too long for that.
bool count_on_grid(const task &t, layout l);
void count_by_endpoints(const task &t, drawing &d);
void count_by_pairs(const task &t, layout l);
void count_by_strips(const task &t, layout l, legible_orientation orientation);

}  // namespace legible
