#include "support/drawing.hpp"

#include <algorithm>
#include <array>

#include "base/random.h"

namespace {

constexpr std::array names = {"random",
                              "integer_grid",
                              "tiny_grid",
                              "one_point",
                              "horizontal_line",
                              "vertical_line",
                              "sloping_line",
                              "rounded_line",
                              "circle",
                              "two_columns",
                              "frame",
                              "far_from_origin",
                              "outlier",
                              "many_scales",
                              "short_edges",
                              "short_on_a_grid",
                              "star",
                              "hive",
                              "parallel_lines",
                              "line_and_outliers"};

point place(shape kind, size_t node, size_t side, uint64_t &seed) {
  const double u = next_fraction(&seed), v = next_fraction(&seed);
  const size_t row = node / side;
  const point cell = {static_cast<double>(node % side), static_cast<double>(row)};
  switch (kind) {
    case shape::integer_grid:
      return {floor(12 * u), floor(12 * v)};
    case shape::tiny_grid:
      return {floor(3 * u) - 1, floor(3 * v) - 1};
    case shape::one_point:
      return {2, -3};
    case shape::horizontal_line:
      return {floor(200 * u), 5};
    case shape::vertical_line:
      return {-1, floor(200 * u)};
    case shape::sloping_line:
      return {floor(200 * u), 7 - 3 * floor(200 * u)};
    case shape::rounded_line:
      return {10 * u, 0.3 * (10 * u) + 1};
    case shape::line_and_outliers:
      return node == 0 ? point{1e30, 3e29} : node == 1 ? point{-1e17, v} : point{10 * u, 0.3 * (10 * u) + 1};
    case shape::circle:
      return {cos(2 * M_PI * floor(48 * u) / 48), sin(2 * M_PI * floor(48 * u) / 48)};
    case shape::two_columns:
      return {u < 0.5 ? 0.0 : 10.0, floor(100 * v)};
    case shape::frame:
      return {std::clamp(20 * u - 5, 0.0, 10.0), std::clamp(20 * v - 5, 0.0, 10.0)};
    case shape::far_from_origin:
      return {1e15 + floor(40 * u) / 4, -1e15 + floor(40 * v) / 4};
    case shape::outlier:
      return node == 0 ? point{-1e30, 1e30} : node == 1 ? point{u, -1e100} : point{u, v};
    case shape::many_scales:
      return {ldexp(u - 0.5, static_cast<int>(next_random(&seed) % 600) - 300),
              ldexp(v - 0.5, static_cast<int>(next_random(&seed) % 600) - 300)};
    case shape::short_edges:
      return {cell.x + 1.5 * u, cell.y + 1.5 * v};
    case shape::short_on_a_grid:
      return {cell.x + floor(2 * u), cell.y + floor(2 * v)};
    case shape::hive:
      return {(u + 0.1) * cos(0.4 + double(node % 3) * 2.1), (u + 0.1) * sin(0.4 + double(node % 3) * 2.1)};
    case shape::parallel_lines:
      return {u, 0.3 * u + 0.37 * double(node % 3)};
    default:
      return {10 * u - 5, 10 * v - 5};
  }
}

}  // namespace

std::vector<shape> all_shapes() {
  std::vector<shape> all;
  for (size_t i = 0; i < names.size(); i++) all.push_back(static_cast<shape>(i));
  return all;
}

std::ostream &operator<<(std::ostream &out, shape kind) {
  return out << names.at(static_cast<size_t>(kind));
}

drawing make_drawing(shape kind, size_t node_count, size_t edge_count, uint64_t seed) {
  drawing d;
  const auto side = static_cast<size_t>(ceil(sqrt(static_cast<double>(node_count))));
  for (size_t node = 0; node < node_count; node++) {
    const point at = place(kind, node, side, seed);
    d.at.push_back({flush_tiny(at.x), flush_tiny(at.y)});
  }
  for (size_t i = 0; i < edge_count; i++) {
    const size_t u = kind == shape::star && i % 8 ? 0 : next_random(&seed) % node_count;
    size_t v = next_random(&seed);
    if (kind == shape::short_edges || kind == shape::short_on_a_grid) v = u + v % 3 + v / 3 % 2 * side;
    if (kind == shape::hive || kind == shape::parallel_lines) v = u + 3 * (v % (node_count / 3 + 1));
    if ((kind == shape::hive || kind == shape::parallel_lines) && v >= node_count) v -= node_count / 3 * 3;
    d.ends.insert(d.ends.end(), {static_cast<uint32_t>(u), static_cast<uint32_t>(v % node_count)});
  }
  return d;
}
