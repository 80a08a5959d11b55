// Small layouts, many to a launch. A block takes one layout, and adds to that layout's row of sums.
#pragma once

#include "geometry/rough.h"
#include "task.hpp"

namespace legible {

constexpr uint32_t SMALL_SEARCH_SOURCES = 32;  // one for each bit of a 32-bit word

// A node as stress sees it. The nodes of a component have one shift.
struct hop_node {
  rough_point at;
  uint32_t shift;
};

struct small_layout {
  uint32_t node_count, edge_count;
  uint32_t hop_limit;                   // 0 if its stress is not wanted
  uint32_t nodes_before, edges_before;  // in the arrays that have items for each layout
  uint32_t first_offset, first_edge;    // in those of the graphs, which layouts of one graph share
  size_t row;                           // where its sums start
  bool credits_edges;                   // its row has the words of GPU_DETAIL
  double radius, length_scale;
  rough_frame frame;
};

// Layouts on the device, joined into one array of each kind. A graph numbers its own nodes and ends from 0.
struct small_layouts {
  uint32_t count;
  size_t node_count, edge_count;  // of all
  const small_layout *each;
  const point *at;
  const double *radii;  // or null
  const hop_node *hop_nodes;
  const edge *edges;
  const uint32_t *first_neighbour, *neighbours;
  limb *rows;
};

// Queues a launch for each of `steps`. The task's job has the options, which are the same for all layouts.
void run_small_steps(const task &t, const small_layouts &all, bit_set steps);

// Does the first of the jobs and as many more as fit the device and a launch, and sets their totals. Returns
// how many.
size_t compute_small(const task &t, const gpu_item *items, size_t count);

}  // namespace legible
