#include "support/reference.hpp"

#include <legible/legible.h>

#include <algorithm>
#include <set>

int rational_cross_sign(point a, point b, point c, point d) {
  using q = mpq_class;
  return sgn((q(b.x) - q(a.x)) * (q(d.y) - q(c.y)) - (q(b.y) - q(a.y)) * (q(d.x) - q(c.x)));
}

namespace {

std::vector<node_pair> simple_edges(const drawing &d) {
  std::set<node_pair> kept;
  for (size_t i = 0; i < d.ends.size(); i += 2)
    if (d.ends[i] != d.ends[i + 1]) kept.insert(std::minmax(d.ends[i], d.ends[i + 1]));
  return {kept.begin(), kept.end()};
}

int turn(point a, point b, point c) {
  const double left = (b.x - a.x) * (c.y - a.y), right = (b.y - a.y) * (c.x - a.x);
  if (fabs(left - right) > 1e-9 * (fabs(left) + fabs(right))) return left > right ? 1 : -1;
  return rational_cross_sign(a, b, a, c);
}

bool lies_on(point a, point b, point c) {
  return std::min(a.x, b.x) <= c.x && c.x <= std::max(a.x, b.x) && std::min(a.y, b.y) <= c.y &&
         c.y <= std::max(a.y, b.y) && turn(a, b, c) == 0;
}

double acute_degrees(point a, point b, point c, point d) {
  if (same_point(a, b) || same_point(c, d)) return 0;
  const double apart = fmod(fabs(atan2(b.y - a.y, b.x - a.x) - atan2(d.y - c.y, d.x - c.x)), M_PI);
  return std::min(apart, M_PI - apart) * 180 / M_PI;
}

void add_crossings(reference &r, const drawing &d, const std::vector<node_pair> &edges, double ideal) {
  double count = 0, touching = 0, possible = 0, deviation = 0;
  for (const node_pair &e : edges) {
    r.crossings[e] += 0;
    for (const node_pair &g : edges) {
      if (!(g < e)) break;
      if (e.first == g.first || e.first == g.second || e.second == g.first || e.second == g.second) continue;
      possible++;
      const point a = d.at[e.first], b = d.at[e.second], p = d.at[g.first], q = d.at[g.second];
      const bool touches = lies_on(a, b, p) || lies_on(a, b, q) || lies_on(p, q, a) || lies_on(p, q, b);
      if (!touches && (turn(a, b, p) * turn(a, b, q) >= 0 || turn(p, q, a) * turn(p, q, b) >= 0)) continue;
      count++;
      touching += touches;
      deviation += fabs(ideal - acute_degrees(a, b, p, q));
      r.crossings[e]++;
      r.crossings[g]++;
    }
  }
  r.value[LEGIBLE_EDGE_CROSSINGS] = count;
  r.value[LEGIBLE_TOUCHING] = touching;
  r.value[LEGIBLE_CROSSING_ANGLE] = count > 0 ? 1 - deviation / ideal / count : 1;
  r.value[LEGIBLE_CROSSLESSNESS] = possible > 0 ? 1 - count / possible : 1;
}

std::vector<double> gaps_around(point centre, const std::vector<point> &others) {
  std::vector<double> rays, gaps;
  for (const point other : others)
    if (!same_point(other, centre))
      rays.push_back(atan2(other.y - centre.y, other.x - centre.x) * 180 / M_PI);
  if (rays.empty()) rays.push_back(0);
  std::sort(rays.begin(), rays.end());
  for (size_t i = 0; i < rays.size(); i++)
    gaps.push_back((i + 1 < rays.size() ? rays[i + 1] : rays[0] + 360) - rays[i]);
  gaps.resize(others.size(), 0);
  return gaps;
}

void add_angles(reference &r, const drawing &d, const std::vector<node_pair> &edges) {
  std::vector<std::vector<point>> around(d.at.size());
  for (const auto &[u, v] : edges) {
    around[u].push_back(d.at[v]);
    around[v].push_back(d.at[u]);
  }
  double used = 0, least = 0, spread = 0;
  r.smallest_angle.assign(d.at.size(), NAN);
  for (size_t node = 0; node < d.at.size(); node++) {
    if (around[node].empty()) continue;
    const std::vector<double> gaps = gaps_around(d.at[node], around[node]);
    const auto degree = static_cast<double>(gaps.size());
    r.smallest_angle[node] = *std::min_element(gaps.begin(), gaps.end());
    used++;
    least += 1 - r.smallest_angle[node] * degree / 360;
    for (const double gap : gaps) spread += degree > 1 ? fabs(1 - gap * degree / 360) / (2 * degree - 2) : 0;
  }
  r.value[LEGIBLE_MINIMUM_ANGLE] = 1 - least / std::max(used, 1.0);
  r.value[LEGIBLE_ANGULAR_DEVIATION] = 1 - spread / std::max(used, 1.0);
}

double length_variation(const drawing &d, const std::vector<node_pair> &edges) {
  const auto m = static_cast<double>(edges.size());
  const auto length = [&](node_pair e) {
    return hypot(d.at[e.first].x - d.at[e.second].x, d.at[e.first].y - d.at[e.second].y);
  };
  double mean = 0, squares = 0;
  for (const node_pair &e : edges) mean += length(e) / m;
  if (m < 2 || mean == 0) return 0;
  for (const node_pair &e : edges) squares += pow(length(e) / mean - 1, 2);
  return sqrt(squares / m / (m - 1));
}

}  // namespace

reference score_by_definition(const drawing &d, double radius, double ideal_degrees) {
  reference r = {};
  r.occlusions.resize(d.at.size());
  for (size_t i = 0; i < d.at.size(); i++)
    for (size_t j = 0; j < i; j++) {
      const double dx = d.at[i].x - d.at[j].x, dy = d.at[i].y - d.at[j].y;
      const double reach = d.radii.empty() ? 2 * radius : d.radii[i] + d.radii[j];
      const bool overlap = dx * dx + dy * dy < reach * reach;
      for (double *sum : {&r.value[LEGIBLE_NODE_OCCLUSION], &r.occlusions[i], &r.occlusions[j]})
        *sum += overlap;
    }
  const std::vector<node_pair> edges = simple_edges(d);
  add_crossings(r, d, edges, ideal_degrees);
  add_angles(r, d, edges);
  r.value[LEGIBLE_EDGE_LENGTH_VARIATION] = length_variation(d, edges);
  return r;
}

std::pair<int64_t, double> strips_by_definition(const drawing &d, double width, double ideal_degrees) {
  struct piece {
    point p, q;
    mpq_class left, right;
  };
  const auto [least, most] =
      std::minmax_element(d.at.begin(), d.at.end(), [](point a, point b) { return a.x < b.x; });
  int64_t count = 0;
  double deviation = 0;
  for (int k = 0; least->x + (k + 1) * width <= most->x; k++) {
    const double left = least->x + k * width, right = least->x + (k + 1) * width;
    std::vector<piece> pieces;
    for (const auto &[u, v] : simple_edges(d)) {
      const point p = d.at[d.at[u].x < d.at[v].x ? u : v], q = d.at[d.at[u].x < d.at[v].x ? v : u];
      if (p.x > left || q.x < right) continue;
      const mpq_class slope = (mpq_class(q.y) - p.y) / (mpq_class(q.x) - p.x);
      const piece e = {p, q, p.y + slope * (mpq_class(left) - p.x), p.y + slope * (mpq_class(right) - p.x)};
      for (const piece &g : pieces) {
        if (!(e.left < g.left && e.right > g.right) && !(e.left > g.left && e.right < g.right)) continue;
        count++;
        deviation += fabs(ideal_degrees - acute_degrees(p, q, g.p, g.q));
      }
      pieces.push_back(e);
    }
  }
  return {count, count ? 1 - deviation / ideal_degrees / static_cast<double>(count) : 1};
}
