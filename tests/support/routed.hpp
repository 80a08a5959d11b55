// Drawings with routes and shapes, and their metrics by brute force on small integers.
#pragma once

#include <legible/legible.h>

#include <map>

#include "support/drawing.hpp"

// Nodes and bends on a grid of this side, so that routes share trunks, ports and bends all the time.
drawing make_routed(size_t node_count, size_t edge_count, int side, uint64_t seed);

// The ends and the routes of the edges that a context kept.
inline drawing kept_by(const legible_context *context) {
  drawing kept;
  size_t count;
  for (size_t index = 0;
       const auto *xy = reinterpret_cast<const point *>(legible_route(context, index, &count)); index++) {
    kept.routes.emplace_back(xy, xy + count);
    kept.ends.insert(kept.ends.end(), legible_edges(context) + 2 * index,
                     legible_edges(context) + 2 * index + 2);
  }
  return kept;
}

using piece_pair = std::pair<size_t, size_t>;

struct places {
  std::vector<double> on_edge;
  double count = 0, proper = 0, deviation = 0;  // the last from 70 degrees, over the proper ones
};

// Of the edges that legible kept: the connected places where routes meet.
places places_by_definition(const drawing &kept);

// Each pair of pieces of two of those that is part of a crossing, with the number of its place.
std::map<piece_pair, size_t> numbered_places(const drawing &kept, size_t e, size_t g);
