// The `exact` crossing count by slabs: merges nodes into sites, sorts the edges by slope, and adds the terms.
#include "exact/plan.cuh"

namespace legible {
namespace {

struct sites {
  uint32_t count;
  uint32_t *of_node;
  point *at;
};

sites find_sites(const task &t, layout l, const uint32_t *nodes) {
  const uint32_t n = l.node_count;
  sites found = {0, t.take<uint32_t>(n), t.take<point>(n)};
  const scratch temporary(t.memory);
  const uint64_t *sites_before = prefix_sums(t, n, [=] __device__(uint32_t i) {
    return i + 1 == n || !same_point(l.at[nodes[i]], l.at[nodes[i + 1]]);
  });
  for_each(t, n, [=] __device__(uint32_t i) {
    found.of_node[nodes[i]] = static_cast<uint32_t>(sites_before[i]);
    if (sites_before[i + 1] > sites_before[i]) found.at[sites_before[i]] = l.at[nodes[i]];
  });
  found.count = static_cast<uint32_t>(t.download(sites_before + n, 1)[0]);
  return found;
}

ranked_layout rank_segments(const task &t, layout l, sites found) {
  const point *at = found.at;
  // Each is its two sites, its slope and its edge.
  segment *unsorted = t.take<segment>(l.edge_count);
  for_each(t, l.edge_count, [=] __device__(uint32_t i) {
    const uint32_t a = found.of_node[l.edges[i].u], b = found.of_node[l.edges[i].v];
    unsorted[i] = {min(a, b), max(a, b), slope_of(at[min(a, b)], at[max(a, b)]), i};
  });
  const segment *segments = sort_by_slope(t, unsorted, l.edge_count, at);
  // How often the exact slope changes before each rank.
  const uint64_t *slopes_before = prefix_sums(t, l.edge_count - 1, [=] __device__(uint32_t rank) {
    const segment a = segments[rank], b = segments[rank + 1];
    return a.slope != b.slope || cross_sign(at[a.p], at[a.q], at[b.p], at[b.q]) != 0;
  });
  return {found.count, l.edge_count, at, segments, slopes_before};
}

}  // namespace

void count_by_endpoints(const task &t, drawing &d) {
  INVARIANT(d.view.edge_count >= 2);
  d.order_nodes(t);
  const scratch temporary(t.memory);
  const ranked_layout r = rank_segments(t, d.view, find_sites(t, d.view, d.by_point));
  if (wants_crossing_totals(&t.job)) add_pairs_at_sites(t, d.view, r);
  if (t.halves) credit_pairs_at_sites(t, d.view, r);
  add_endpoint_terms(t, r);
}

}  // namespace legible
