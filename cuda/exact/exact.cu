#include "exact/plan.cuh"

namespace legible {
namespace {

struct sites {
  uint32_t count;
  array<uint32_t> of_node;
  array<point> at;
  array<rough_point> rough;
};

sites find_sites(const task &t, layout l) {
  const uint32_t n = l.node_count;
  keyed order = sorted_by(t, n, [=] __device__(uint32_t node) { return sort_key(l.at[node].y); });
  resort(t, order, [=] __device__(uint32_t node) { return sort_key(l.at[node].x); });
  const uint32_t *nodes = order.values.get();
  const auto ends_site = [=] __device__(uint32_t i) {
    return i + 1 == n || !same_point(l.at[nodes[i]], l.at[nodes[i + 1]]);
  };
  const array<uint64_t> numbers = prefix_sums(t, n, ends_site);
  const uint64_t *sites_before = numbers.get();

  const auto count = static_cast<uint32_t>(t.download(sites_before + n, 1)[0]);
  sites found = {count, array<uint32_t>(n), array<point>(count), array<rough_point>(count)};
  uint32_t *site_of = found.of_node.get();
  point *at = found.at.get();
  rough_point *rough = found.rough.get();
  const rough_frame frame = rough_frame_for(t.job.bounds);
  for_each(t, n, [=] __device__(uint32_t i) {
    site_of[nodes[i]] = static_cast<uint32_t>(sites_before[i]);
    if (!ends_site(i)) return;
    at[sites_before[i]] = l.at[nodes[i]];
    rough[sites_before[i]] = roughly(frame, l.at[nodes[i]]);
  });
  return found;
}

}  // namespace

void count_by_endpoints(const task &t, layout l) {
  const sites found = find_sites(t, l);
  const uint32_t *site_of = found.of_node.get(), m = l.edge_count;
  const point *at = found.at.get();

  const array<segment> segment_memory(m);
  segment *segments = segment_memory.get();
  for_each(t, m, [=] __device__(uint32_t i) {
    const uint32_t a = site_of[l.edges[i].u], b = site_of[l.edges[i].v];
    segments[i] = {min(a, b), max(a, b), slope_of(at[min(a, b)], at[max(a, b)])};
  });
  sort_by_slope(t, segments, m, at);
  const array<uint64_t> slopes_before = prefix_sums(t, m - 1, [=] __device__(uint32_t rank) {
    const segment a = segments[rank], b = segments[rank + 1];
    return a.slope != b.slope || cross_sign(at[a.p], at[a.q], at[b.p], at[b.q]) != 0;
  });

  const ranked_layout r = {found.count, m, site_of, at, found.rough.get(), segments, slopes_before.get()};
  add_pairs_at_sites(t, l, r);
  add_endpoint_terms(t, r);
}

}  // namespace legible
