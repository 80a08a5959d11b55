#include "support/routed.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/random.h"

drawing make_routed(size_t node_count, size_t edge_count, int side, uint64_t seed) {
  const auto below = [&](size_t limit) { return uint32_t(next_random(&seed) % limit); };
  const auto anywhere = [&] { return point{double(below(side)), double(below(side))}; };
  drawing d;
  while (d.at.size() < node_count) d.at.push_back(anywhere());
  while (d.routes.size() < edge_count) {
    const uint32_t u = below(node_count), v = below(node_count);
    std::vector<point> route = {below(5) ? d.at[u] : anywhere()};
    for (uint32_t bends = below(5); bends > 0; bends--) {
      const point last = route.back(), next = anywhere();
      route.push_back(below(3) == 0 ? next : below(2) ? point{last.x, next.y} : point{next.x, last.y});
    }
    route.push_back(below(5) ? d.at[v] : anywhere());
    d.ends.insert(d.ends.end(), {u, v});
    d.routes.push_back(route);
  }
  return d;
}

namespace {

using route = std::vector<point>;

double turn(point a, point b, point c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

bool is_on(const route &r, size_t i, point c) {
  return turn(r[i], r[i + 1], c) == 0 &&
         (r[i].x - c.x) * (r[i + 1].x - c.x) + (r[i].y - c.y) * (r[i + 1].y - c.y) <= 0;
}

// Each pair of pieces that meet, with the number of the place that it is part of.
std::map<piece_pair, size_t> meetings(const route &a, const route &b, places &found) {
  std::map<piece_pair, size_t> place;
  for (size_t i = 0; i + 1 < a.size(); i++)
    for (size_t k = &a == &b ? i + 2 : 0; k + 1 < b.size(); k++) {
      const bool is_proper = turn(a[i], a[i + 1], b[k]) * turn(a[i], a[i + 1], b[k + 1]) < 0 &&
                             turn(b[k], b[k + 1], a[i]) * turn(b[k], b[k + 1], a[i + 1]) < 0;
      if (is_proper || is_on(a, i, b[k]) || is_on(a, i, b[k + 1]) || is_on(b, k, a[i]) ||
          is_on(b, k, a[i + 1]))
        place.emplace(piece_pair{i, k}, place.size());
      if (!is_proper) continue;
      const double apart =
          atan2(a[i + 1].y - a[i].y, a[i + 1].x - a[i].x) - atan2(b[k + 1].y - b[k].y, b[k + 1].x - b[k].x);
      found.proper++;
      found.deviation += fabs(fabs(remainder(apart, M_PI)) * 180 / M_PI - 70) / 70;
    }
  const auto join = [&](size_t kept, piece_pair other) {
    const size_t dropped = place.count(other) ? place[other] : kept;
    for (auto &entry : place) entry.second = entry.second == dropped ? kept : entry.second;
  };
  for (const auto &[pair, number] : place) {
    if (is_on(b, pair.second, a[pair.first + 1])) join(number, {pair.first + 1, pair.second});
    if (is_on(a, pair.first, b[pair.second + 1])) join(number, {pair.first, pair.second + 1});
  }
  return place;
}

std::map<piece_pair, size_t> crossings(const drawing &kept, size_t e, size_t g, places &found) {
  const route &a = kept.routes[e], &b = kept.routes[g];
  std::map<piece_pair, size_t> place = meetings(a, b, found);
  std::set<size_t> at_nodes;
  for (size_t ends = 0; ends < 4 && e != g; ends++) {
    const size_t i = ends / 2, k = ends % 2;
    if (kept.ends[2 * e + i] == kept.ends[2 * g + k] && same_point(i ? a.back() : a[0], k ? b.back() : b[0]))
      at_nodes.insert(place.at({i * (a.size() - 2), k * (b.size() - 2)}));
  }
  for (auto entry = place.begin(); entry != place.end();)
    entry = at_nodes.count(entry->second) ? place.erase(entry) : std::next(entry);
  return place;
}

}  // namespace

std::map<piece_pair, size_t> numbered_places(const drawing &kept, size_t e, size_t g) {
  places unused;
  return crossings(kept, e, g, unused);
}

places places_by_definition(const drawing &kept) {
  places found = {std::vector<double>(kept.routes.size())};
  for (size_t e = 0; e < kept.routes.size(); e++)
    for (size_t g = e; g < kept.routes.size(); g++) {
      std::set<size_t> numbers;
      for (const auto &entry : crossings(kept, e, g, found)) numbers.insert(entry.second);
      found.count += double(numbers.size());
      found.on_edge[e] += double(numbers.size());
      found.on_edge[g] += double(numbers.size());
    }
  return found;
}
