// The peer that a C++ user would write: CGAL's box intersection, then its exact predicate on each pair.
// Reads "n m", n lines "x y" and m lines "u v" of a simple graph; prints the count and the seconds it took.
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/box_intersection_d.h>

#include <chrono>
#include <iostream>
#include <vector>

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;

struct Edge {
  size_t u, v;
  Kernel::Segment_2 segment;
};

using Box = CGAL::Box_intersection_d::Box_with_handle_d<double, 2, const Edge *>;

static int64_t count_crossings(const std::vector<Edge> &edges) {
  std::vector<Box> boxes;
  boxes.reserve(edges.size());
  for (const Edge &edge : edges) boxes.emplace_back(edge.segment.bbox(), &edge);
  int64_t count = 0;
  CGAL::box_self_intersection_d(boxes.begin(), boxes.end(), [&](const Box &first, const Box &second) {
    const Edge &a = *first.handle(), &b = *second.handle();
    if (a.u != b.u && a.u != b.v && a.v != b.u && a.v != b.v)
      count += CGAL::do_intersect(a.segment, b.segment);
  });
  return count;
}

int main() try {
  size_t n = 0, m = 0;
  std::cin >> n >> m;
  std::vector<Kernel::Point_2> points(n);
  for (Kernel::Point_2 &point : points) std::cin >> point;
  std::vector<Edge> edges(m);
  for (Edge &edge : edges) {
    std::cin >> edge.u >> edge.v;
    edge.segment = {points.at(edge.u), points.at(edge.v)};
  }
  if (!std::cin) throw std::runtime_error("the input is cut short");

  const auto start = std::chrono::steady_clock::now();
  const int64_t count = count_crossings(edges);
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::cout << "{\"edge_crossings\": " << count << ", \"seconds\": " << seconds.count() << "}\n";
  return 0;
} catch (const std::exception &error) {
  std::cerr << "cgal-count: " << error.what() << "\n";
  return 1;
}
