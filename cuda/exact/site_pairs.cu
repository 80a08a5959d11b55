// Counts the pairs of endpoints that share a site or a node. For each kind of pair, the endpoints are sorted
// into groups, and each endpoint sums over the earlier ones in its group with prefix sums. So the cost per
// endpoint does not grow with a node's degree.
#include "exact/plan.cuh"
#include "slope_keys.cuh"

namespace legible {
namespace {

// How many times each pair counts in the doubled totals.
struct weights {
  int crossings, touching, deviations;
};

// Groups are numbered below `group_count`, and an end in that one is left out. Pairs of one exact slope count
// with the weights `parallel` as well.
template <class Group>
void add_pairs_in_groups(const task &t, ranked_layout r, uint32_t group_count, weights all, weights parallel,
                         Group group_of) {
  const scratch temporary(t.memory);
  const keyed_items ends = sorted_by(t, 2 * size_t{r.edge_count}, bits_for(group_count + 1), group_of);
  const uint64_t *sums = prefix_sums(t, ends.count, [=] __device__(uint32_t i) {
    const int64_t slope = r.segments[ends.values[i] / 2].slope;
    ends.keys[i] = slope_key(ends.keys[i], slope);
    return static_cast<uint64_t>(slope);
  });
  const slope_table table = {ends.keys, sums};
  const int64_t ideal = t.job.ideal;
  sum_over<TOTAL_CROSSINGS, TOTAL_TOUCHING, TOTAL_DEVIATIONS>(
      t, share_begin(t.share, ends.count), share_end(t.share, ends.count), t.sums,
      [=] __device__(uint32_t i, totals & sum) {
        const uint64_t mine = table.keys[i];
        if (group_in(mine) == group_count) return;
        const uint32_t begin = first_not_below(table.keys, 0, i, least_key_of(group_in(mine)));
        const wide pairs = i - begin;
        const wide turning = slope_in(mine) == NO_SLOPE ? 0 : table.turning(begin, i, mine, ideal);
        const auto exact_slope = [&](uint32_t k) { return r.slopes_before[ends.values[k] / 2]; };
        const uint32_t tied = i > begin && table.keys[i - 1] == mine ? begin : i;
        const wide alike =
            i - partition_point(tied, i, [&](uint32_t k) { return exact_slope(k) < exact_slope(i); });
        sum.of[TOTAL_CROSSINGS] += all.crossings * pairs + parallel.crossings * alike;
        sum.of[TOTAL_TOUCHING] += all.touching * pairs + parallel.touching * alike;
        sum.of[TOTAL_DEVIATIONS] +=
            all.deviations * (pairs * ideal + turning) + parallel.deviations * alike * ideal;
      });
}

__device__ bool is_a_point(const ranked_layout &r, uint32_t end) {
  return r.segments[end / 2].slope == NO_SLOPE;
}

}  // namespace

void add_pairs_at_sites(const task &t, layout l, ranked_layout r) {
  const int angled = t.job.proper_angles ? 0 : 1;  // whether pairs that touch keep their angles
  // A pair that starts or stops together gets its other half elsewhere: from an endpoint term, or, if it
  // overlaps, from the other end of the overlap, which then counts it as touching too.
  add_pairs_in_groups(t, r, 2 * r.site_count, {-1, 0, -1}, {0, -1, 1 - angled}, [=] __device__(uint32_t end) {
    return is_a_point(r, end) ? 2 * r.site_count : 2 * site_at_end(r, end) + end % 2;
  });
  if (r.site_count == l.node_count) return;  // and the two kinds below cancel

  // Every pair at a site meets there. A zero-length edge is at its site only once.
  add_pairs_in_groups(t, r, r.site_count, {2, 2, 2 * angled}, {}, [=] __device__(uint32_t end) {
    return is_a_point(r, end) && end % 2 ? r.site_count : site_at_end(r, end);
  });
  // A pair that shares a node is no crossing.
  add_pairs_in_groups(t, r, l.node_count, {-2, -2, -2 * angled}, {}, [=] __device__(uint32_t end) {
    const edge e = l.edges[r.segments[end / 2].edge];
    return end % 2 ? e.v : e.u;
  });
}

}  // namespace legible
