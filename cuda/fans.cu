// Measures the angles around nodes, and the lengths of edges. The ends of edges are sorted by node and
// direction. Each thread takes the gap between two consecutive directions, so a node of high degree is spread
// over many threads.
#include "steps.cuh"

namespace legible {
namespace {

// A node's shortfalls can sum past 64 bits, so their halves are summed apart.
constexpr int HALF_BITS = 26;

struct fan_sums {
  limb worst, high, low;
};

struct fans {
  uint32_t end_count;
  const uint64_t *nodes;  // of each sorted end
  const uint32_t *ends;   // the same ends' indices in `directions`
  const uint64_t *directions;
  const uint32_t *first_end;  // of each node

  __device__ uint32_t degree(uint64_t node) const { return first_end[node + 1] - first_end[node]; }

  __device__ uint64_t shortfall_at(uint32_t i) const {
    const uint32_t first = first_end[nodes[i]] - first_end[0], count = degree(nodes[i]);
    const uint64_t next = i + 1 < first + count ? directions[ends[i + 1]] : NO_DIRECTION;
    return gap_shortfall(gap_after(directions[ends[i]], next, directions[ends[first]], i == first), count);
  }
};

// A segmented reduction: within each warp by shuffles, then one atomic for each node that the warp holds.
__global__ void __launch_bounds__(BLOCK) gap_kernel(fans f, fan_sums *sums) {
  const uint32_t i = blockIdx.x * BLOCK + threadIdx.x;
  const bool active = i < f.end_count;
  const uint32_t node = active ? static_cast<uint32_t>(f.nodes[i]) : UINT32_MAX;
  limb worst = active ? f.shortfall_at(i) : 0, sum = worst;
  for (unsigned step = 1; step < WARP; step *= 2) {
    const uint32_t other = __shfl_down_sync(ALL_LANES, node, step);
    const limb other_worst = __shfl_down_sync(ALL_LANES, worst, step);
    const limb other_sum = __shfl_down_sync(ALL_LANES, sum, step);
    if (other != node || lane() + step >= WARP) continue;
    worst = max(worst, other_worst);
    sum += other_sum;
  }
  if (!active || (lane() > 0 && f.nodes[i - 1] == node)) return;
  atomicMax(&sums[node].worst, worst);
  atomicAdd(&sums[node].high, sum >> HALF_BITS);
  atomicAdd(&sums[node].low, sum & ((limb{1} << HALF_BITS) - 1));
}

}  // namespace

void measure_fans(const task &t, drawing &d) {
  const layout l = d.view;
  if (l.edge_count == 0) return;
  // The share is a run of nodes with about its part of the ends. They are numbered from 0 below.
  const graph &g = *t.job.graph;
  const auto node_from = [&](size_t end) {
    return static_cast<uint32_t>(std::lower_bound(g.first_neighbour, g.first_neighbour + g.node_count, end) -
                                 g.first_neighbour);
  };
  const size_t all_ends = 2 * size_t{g.edge_count};
  const uint32_t first = node_from(share_begin(t.share, all_ends));
  const uint32_t node_count = node_from(share_end(t.share, all_ends)) - first;
  const uint32_t base = g.first_neighbour[first], end_count = g.first_neighbour[first + node_count] - base;

  const scratch temporary(t.memory);
  const uint32_t *first_end = t.upload_once(g.first_neighbour + first, node_count + size_t{1});
  const uint32_t *neighbours = t.upload_once(g.neighbours + base, end_count);
  uint64_t *directions = t.take<uint64_t>(end_count);
  uint32_t *node_of = t.take<uint32_t>(end_count);
  const keyed_items sorted =
      sorted_by(t, end_count, bits_for(NO_DIRECTION + 1), [=] __device__(uint32_t end) {
        node_of[end] = first_not_below(first_end, 0, node_count, base + end + 1) - 1;
        const point from = l.at[first + node_of[end]], to = l.at[neighbours[end]];
        const uint64_t direction = direction_of(to.x - from.x, to.y - from.y);
        directions[end] = direction;
        return direction;
      });
  sort_into(t, sorted, sorted.values, bits_for(node_count),
            [=] __device__(uint32_t end) { return node_of[end]; });

  fan_sums *sums = t.zeroed<fan_sums>(node_count);
  const fans f = {end_count, sorted.keys, sorted.values, directions, first_end};
  t.launch(gap_kernel, blocks_for(end_count, BLOCK), BLOCK, f, sums);
  sum_over<TOTAL_WORST_SHORTFALLS, TOTAL_SPREADS>(
      t, 0, node_count, t.sums, [=] __device__(uint32_t node, totals & sum) {
        sum.of[TOTAL_WORST_SHORTFALLS] += sums[node].worst;
        sum.of[TOTAL_SPREADS] +=
            spread_term((wide{sums[node].high} << HALF_BITS) + sums[node].low, f.degree(node));
      });
}

void measure_lengths(const task &t, drawing &d) {
  const layout l = d.view;
  const double scale = t.job.length_scale;
  sum_over<TOTAL_LENGTHS, TOTAL_SQUARES_LOW, TOTAL_SQUARES_HIGH>(
      t, share_begin(t.share, l.edge_count), share_end(t.share, l.edge_count), t.sums,
      [=] __device__(uint32_t i, totals & sum) {
        add_length(&sum, l.at[l.edges[i].u], l.at[l.edges[i].v], scale);
      });
}

}  // namespace legible
