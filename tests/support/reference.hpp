// The metrics straight from their definitions, by brute force and GMP's rationals, with none of the
// library's code.
#pragma once

#include <gmpxx.h>

#include <array>
#include <map>

#include "support/drawing.hpp"

using node_pair = std::pair<uint32_t, uint32_t>;  // the lower first

struct reference {
  std::array<double, 8> value;  // by legible_metric
  std::vector<double> occlusions, smallest_angle;
  std::map<node_pair, double> crossings;
};

reference score_by_definition(const drawing &d, double radius, double ideal_degrees);

// The crossings, and the crossing angle, of vertical strips.
std::pair<int64_t, double> strips_by_definition(const drawing &d, double width, double ideal_degrees);

int rational_cross_sign(point a, point b, point c, point d);
