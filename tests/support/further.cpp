#include "support/further.hpp"

#include <gmpxx.h>

#include <algorithm>
#include <set>

namespace {

using neighbours = std::vector<std::set<size_t>>;

neighbours neighbours_in(const drawing &d) {
  neighbours of(d.at.size());
  for (size_t i = 0; i < d.ends.size(); i++)
    if (d.ends[i] != d.ends[i ^ 1]) of[d.ends[i]].insert(d.ends[i ^ 1]);
  return of;
}

// -1 where there is no path.
std::vector<int> hops_from(const neighbours &of, size_t source) {
  std::vector<int> hops(of.size(), -1);
  std::vector<size_t> queue = {source};
  hops[source] = 0;
  for (size_t i = 0; i < queue.size(); i++)
    for (const size_t next : of[queue[i]])
      if (hops[next] < 0) {
        hops[next] = hops[queue[i]] + 1;
        queue.push_back(next);
      }
  return hops;
}

double squared(point a, point b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

template <typename F>
void for_connected_pairs(const drawing &d, F visit) {
  const neighbours of = neighbours_in(d);
  for (size_t u = 0; u < of.size(); u++) {
    const std::vector<int> hops = hops_from(of, u);
    for (size_t v = 0; v < u; v++)
      if (hops[v] > 0) visit(u, v, hops[v], sqrt(squared(d.at[u], d.at[v])));
  }
}

// The fit at a hop is the greatest, over the starts, of the least mean of a run that holds it.
std::vector<double> rising_fit(const std::vector<double> &sums, const std::vector<double> &counts) {
  std::vector<double> fit(sums.size());
  for (size_t start = 1; start < sums.size(); start++) {
    std::vector<double> means(sums.size());
    double sum = 0, count = 0, least = INFINITY;
    for (size_t end = start; end < sums.size(); end++)
      means[end] = (sum += sums[end]) / (count += counts[end]);
    for (size_t hop = sums.size() - 1; hop >= start; hop--) {
      least = std::min(least, means[hop]);
      fit[hop] = std::max(fit[hop], least);
    }
  }
  return fit;
}

bool is_in_closed_disc(point a, point b, point c) {
  const double across = (a.x - c.x) * (b.x - c.x), up = (a.y - c.y) * (b.y - c.y);
  if (fabs(across + up) > 1e-9 * (fabs(across) + fabs(up))) return across + up < 0;
  using q = mpq_class;
  return (q(a.x) - c.x) * (q(b.x) - c.x) + (q(a.y) - c.y) * (q(b.y) - c.y) <= 0;
}

}  // namespace

stresses stress_by_definition(const drawing &d, std::vector<bool> is_source) {
  const auto n = static_cast<double>(d.at.size());
  is_source.resize(d.at.size(), true);
  const auto weight_of = [&](size_t u, size_t v) { return double(is_source[u] + is_source[v]); };
  double pairs = 0, weights = 0, ratios = 0, ratio_squares = 0, squares = 0, misfit = 0;
  std::vector<double> sums, counts;
  for_connected_pairs(d, [&](size_t u, size_t v, size_t hops, double x) {
    const double weight = weight_of(u, v);
    pairs++;
    if (weight == 0) return;
    weights += weight;
    ratios += weight * x / double(hops);
    ratio_squares += weight * pow(x / double(hops), 2);
    sums.resize(std::max(sums.size(), hops + 1));
    counts.resize(sums.size());
    sums[hops] += weight * x;
    counts[hops] += weight;
  });
  const double scale = ratio_squares > 0 ? ratios / ratio_squares : 0;
  const std::vector<double> fit = rising_fit(sums, counts);
  by_node stress;
  for (const bool counts_here : is_source) stress.each.push_back(counts_here ? 0 : NAN);
  for_connected_pairs(d, [&](size_t u, size_t v, int hops, double x) {
    const double term = pow((scale * x - hops) / hops, 2), weight = weight_of(u, v);
    if (weight == 0) return;
    stress.value += 2 * pairs / n / n * term * weight / weights;
    stress.each[u] += term / n;
    stress.each[v] += term / n;
    squares += weight * x * x;
    misfit += weight * pow(x - fit[hops], 2);
  });
  return {stress, sums.empty() ? 0 : squares == 0 ? 1 : sqrt(misfit / squares)};
}

by_node preservation_by_definition(const drawing &d, int hops) {
  const neighbours of = neighbours_in(d);
  by_node found = {0, std::vector<double>(of.size(), NAN)};
  double counted = 0;
  for (size_t u = 0; u < of.size(); u++) {
    if (of[u].empty()) continue;
    const std::vector<int> apart = hops_from(of, u);
    std::vector<double> all, near;
    for (size_t v = 0; v < of.size(); v++) {
      if (v != u) all.push_back(squared(d.at[u], d.at[v]));
      if (apart[v] > 0 && apart[v] <= hops) near.push_back(all.back());
    }
    std::nth_element(all.begin(), all.begin() + long(near.size()) - 1, all.end());
    const double last = all[near.size() - 1], k = double(near.size());
    const auto nearer = [&](const auto &in) {
      return double(std::count_if(in.begin(), in.end(), [&](double away) { return away < last; }));
    };
    const auto tied = [&](const auto &in) { return double(std::count(in.begin(), in.end(), last)); };
    const double kept = nearer(near) + (k - nearer(all)) * tied(near) / tied(all);
    found.value += found.each[u] = kept / (2 * k - kept);
    counted++;
  }
  found.value = counted > 0 ? found.value / counted : 1;
  return found;
}

double gabriel_by_definition(const drawing &d) {
  const neighbours of = neighbours_in(d);
  const size_t n = of.size();
  double sum = 0;
  for (size_t u = 0; u < n; u++) {
    double both = 0, either = 0;
    for (size_t v = 0; v < n; v++) {
      bool is_empty = u != v;
      for (size_t w = 0; w < n && is_empty; w++)
        is_empty = w == u || w == v || !is_in_closed_disc(d.at[u], d.at[v], d.at[w]);
      both += is_empty && of[u].count(v);
      either += is_empty || of[u].count(v);
    }
    sum += both > 0 ? both / either : 0;
  }
  return n < 2 ? 1 : sum / double(n);
}

bool rational_passes_through(point p, point q, point centre, double radius) {
  using r = mpq_class;
  const r dx = r(q.x) - p.x, dy = r(q.y) - p.y, cx = r(centre.x) - p.x, cy = r(centre.y) - p.y;
  const r t = same_point(p, q) ? r(0) : r(std::clamp<r>((cx * dx + cy * dy) / (dx * dx + dy * dy), 0, 1));
  return (cx - t * dx) * (cx - t * dx) + (cy - t * dy) * (cy - t * dy) < r(radius) * radius;
}

by_node tunnels_by_definition(const drawing &d, double radius) {
  const neighbours of = neighbours_in(d);
  by_node found = {0, std::vector<double>(of.size())};
  for (size_t u = 0; u < of.size(); u++)
    for (const size_t v : of[u])
      for (size_t w = 0; u < v && w < of.size(); w++)
        if (w != u && w != v &&
            rational_passes_through(d.at[u], d.at[v], d.at[w], d.radii.empty() ? radius : d.radii[w])) {
          found.value++;
          found.each[w]++;
        }
  return found;
}

double resolution_by_definition(const drawing &d) {
  double least = INFINITY, greatest = 0;
  for (size_t u = 0; u < d.at.size(); u++)
    for (size_t v = 0; v < u; v++) {
      least = std::min(least, sqrt(squared(d.at[u], d.at[v])));
      greatest = std::max(greatest, sqrt(squared(d.at[u], d.at[v])));
    }
  return d.at.size() < 2 ? 1 : greatest > 0 ? least / greatest : 0;
}

double orthogonality_by_definition(const drawing &d) {
  const neighbours of = neighbours_in(d);
  double sum = 0, count = 0;
  for (size_t u = 0; u < of.size(); u++)
    for (const size_t v : of[u]) {
      sum += fabs(remainder(atan2(d.at[v].y - d.at[u].y, d.at[v].x - d.at[u].x), M_PI / 2)) / (M_PI / 4);
      count++;
    }
  return count > 0 ? 1 - sum / count : 1;
}
