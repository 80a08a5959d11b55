// The metrics beyond the default eight, straight from their definitions, with none of the library's code.
#pragma once

#include "support/drawing.hpp"

// A metric, and each node's part in it.
struct by_node {
  double value = 0;
  std::vector<double> each;
};

struct stresses {
  by_node stress;
  double kruskal;
};

// With `is_source`, the estimates from those nodes' pairs.
stresses stress_by_definition(const drawing &d, std::vector<bool> is_source = {});
by_node preservation_by_definition(const drawing &d, int hops);
double gabriel_by_definition(const drawing &d);
by_node tunnels_by_definition(const drawing &d, double radius);
double resolution_by_definition(const drawing &d);
double orthogonality_by_definition(const drawing &d);

bool rational_passes_through(point p, point q, point centre, double radius);
