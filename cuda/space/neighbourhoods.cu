// Neighbourhood preservation. A warp takes one node at a time. A BFS lists its k neighbours in the graph,
// with a lane for each edge. Searches of the tree then close in on the distance to its k-th nearest node:
// each cuts the range of distances that is left into 32 bins, and keeps one.
#include "geometry/nearness.h"
#include "steps.cuh"

namespace legible {
namespace {

// The nodes at a range of squared distances. Those are not negative, so their bits sort as they do.
struct bin {
  limb inverted_least;  // ~least, so that atomicMax on zeroed memory finds it
  limb most;
  uint32_t count;
};

struct neighbourhood_data {
  node_tree tree;
  const point *at;
  const uint32_t *first_neighbour, *neighbours;
  const uint32_t *turn_of;  // in the sample, and 0 for a node that is not in it; null if there is no sample
  uint32_t hops, connected_nodes;

  // Each warp has its own of these. The marks are all 0 between nodes.
  uint32_t *marks, *queues;
  uint32_t mark_words, queue_size;
};

struct one_warp {
  const neighbourhood_data &s;
  uint32_t *marks, *queue;
  bin *bins;

  // Lists the node and then its neighbours, and returns how many they are together.
  __device__ uint32_t list_neighbourhood(uint32_t node) const {
    if (lane() == 0) {
      queue[0] = node;
      marks[node / WARP] = 1U << node % WARP;
    }
    uint32_t count = 1;
    for (uint32_t hop = 0, i = 0; hop < s.hops && i < count; hop++) {
      __syncwarp();
      for (const uint32_t end = count; i < end && count < s.connected_nodes; i++)
        for (uint32_t first = s.first_neighbour[queue[i]], past = s.first_neighbour[queue[i] + 1];
             first < past; first += WARP) {
          const uint32_t next = s.neighbours[min(first + lane(), past - 1)], bit = 1U << next % WARP;
          const bool is_new = first + lane() < past && !(atomicOr(&marks[next / WARP], bit) & bit);
          const unsigned new_lanes = __ballot_sync(ALL_LANES, is_new);
          if (is_new) queue[count + __popc(new_lanes & ((1U << lane()) - 1))] = next;
          count += __popc(new_lanes);
        }
      if (count == s.connected_nodes) break;
    }
    __syncwarp();
    return count;
  }

  // The farthest of any `wanted` nodes is a bound, and those beside the node's slot in the tree are near it.
  __device__ double first_bound(uint32_t slot, uint32_t wanted) const {
    const uint32_t first = min(slot - min(slot, wanted / 2), s.tree.count - wanted);
    double most = 0;
    for (uint32_t i = lane(); i < wanted; i += WARP)
      most = greater(most, squared_distance(s.tree.at[slot], s.tree.at[first + i]));
    for (unsigned step = WARP / 2; step > 0; step /= 2)
      most = greater(most, __shfl_xor_sync(ALL_LANES, most, step));
    return most;
  }

  // A box that falls in one bin is not opened.
  __device__ void fill_bins(point from, double low, double high) const {
    const double scale = high > low ? (WARP - 0.5) / (high - low) : 0;
    const auto bin_at = [&](double away) { return &bins[static_cast<int>((away - low) * scale)]; };
    const auto add = [&](double near, double far, uint32_t count) {
      atomicMax(&bin_at(near)->inverted_least, ~limb{bits_of(near)});
      atomicMax(&bin_at(near)->most, limb{bits_of(far)});
      atomicAdd(&bin_at(near)->count, count);
    };
    bins[lane()] = {};
    __syncwarp();
    s.tree.search(
        [&](const disc_bounds &b, uint32_t count) {
          const double near = squared_gap(from, &b.centres), far = squared_span(from, &b.centres);
          if (far < low || near > high) return false;
          if (near < low || far > high || bin_at(near) != bin_at(far)) return true;
          add(near, far, count);
          return false;
        },
        [&](uint32_t slot) {
          const double away = squared_distance(from, s.tree.at[slot]);
          if (away >= low && away <= high) add(away, away, 1);
        });
    __syncwarp();
  }

  // Returns the squared distance of the `wanted`-th nearest node, counting the one at the slot.
  __device__ double find_reach(uint32_t slot, uint32_t wanted, nearness &all) const {
    double low = 0, high = first_bound(slot, wanted);
    do {
      fill_bins(s.tree.at[slot], low, high);
      const uint32_t up_to = all.nearer + warp_prefix_sum(bins[lane()].count);
      const unsigned chosen = lowest_bit(__ballot_sync(ALL_LANES, up_to >= wanted));
      const bin kept = bins[chosen];
      all = {__shfl_sync(ALL_LANES, up_to, chosen) - kept.count, kept.count};
      low = from_bits(~kept.inverted_least);
      high = from_bits(kept.most);
      __syncwarp();
    } while (low < high);
    return low;
  }

  __device__ double preservation_at(uint32_t slot) const {
    const uint32_t count = list_neighbourhood(s.tree.nodes[slot]);
    nearness all = {}, members = {};
    const double reach = find_reach(slot, count, all);
    for (uint32_t i = lane(); i < count; i += WARP) {
      const double away = squared_distance(s.tree.at[slot], s.at[queue[i]]);
      members.nearer += away < reach;
      members.tied += away == reach;
      marks[queue[i] / WARP] = 0;
    }
    __syncwarp();
    return preservation_from(count - 1, reach, all, {warp_sum(members.nearer), warp_sum(members.tied)});
  }
};

__global__ void __launch_bounds__(TILE, FEW_BLOCKS)
    neighbourhood_kernel(neighbourhood_data s, share part, index_range turns, limb *all) {
  __shared__ bin bins[TILE];
  const size_t warp = (blockIdx.x * TILE + threadIdx.x) / WARP;
  const one_warp own = {s, s.marks + warp * s.mark_words, s.queues + warp * s.queue_size,
                        bins + (threadIdx.x - lane())};
  wide sum = 0, squares = 0;
  for (size_t turn = turns.begin + warp; turn < turns.end; turn += gridDim.x * (TILE / WARP)) {
    const auto slot = static_cast<uint32_t>(dealt_item(part, turn));
    const uint32_t node = s.tree.nodes[slot];
    const bool is_scored =
        s.turn_of ? s.turn_of[node] != 0 : s.first_neighbour[node] != s.first_neighbour[node + 1];
    if (!is_scored) continue;
    const double preservation = own.preservation_at(slot);
    sum += in_fractions(preservation);
    squares += in_fractions(preservation * preservation);
  }
  if (lane()) return;
  add_to_limbs(limbs_of(all, TOTAL_PRESERVATION), sum);
  add_to_limbs(limbs_of(all, TOTAL_PRESERVATION_SQUARES), squares);
}

}  // namespace

void compare_neighbourhoods(const task &t, drawing &d) {
  const job &j = t.job;
  const graph &g = *j.graph;
  const auto count = static_cast<uint32_t>(dealt_count(t.share, g.node_count));
  if (count == 0 || g.edge_count == 0) return;
  d.build_tree(t);
  const scratch temporary(t.memory);
  const double most_reached = std::pow(g.greatest_degree + 1.0, j.neighbourhood_hops);
  neighbourhood_data s = {d.tree,
                          d.view.at,
                          t.upload_once(g.first_neighbour, g.node_count + size_t{1}),
                          t.upload_once(g.neighbours, 2 * size_t{g.edge_count}),
                          j.sample.turn_of ? t.upload(j.sample.turn_of, g.node_count) : nullptr,
                          j.neighbourhood_hops,
                          g.connected_nodes};
  s.mark_words = blocks_for(g.node_count, WARP);
  s.queue_size = static_cast<uint32_t>(std::min<double>(most_reached + 1, g.connected_nodes));

  constexpr size_t WARPS = TILE / WARP;
  const size_t block_bytes = WARPS * sizeof(uint32_t) * (size_t{s.mark_words} + s.queue_size);
  const size_t filling =
      std::min<size_t>(size_t{SEARCH_BLOCKS} * t.multiprocessors, blocks_for(count, WARPS));
  const size_t blocks = std::clamp<size_t>(t.memory.room() / 2 / block_bytes, 1, filling);
  t.memory.expect(blocks * block_bytes + LEAST_BYTES);
  s.marks = t.zeroed<uint32_t>(blocks * WARPS * s.mark_words);
  s.queues = t.take<uint32_t>(blocks * WARPS * s.queue_size);

  const double node_work = (1 - j.sample.unsampled) * (NEAREST_WORK + 3 * lg_neighbourhood_edges(&j)) + 1;
  const double affordable = static_cast<double>(t.launch_work()) / node_work;
  const double one_for_each_warp = static_cast<double>(blocks * WARPS);
  const auto slice = static_cast<uint32_t>(std::min<double>(std::max(affordable, one_for_each_warp), count));
  for (uint32_t first = 0; first < count; first += slice) {
    if (first) checkpoint(t, static_cast<double>(first) / count);
    t.launch(neighbourhood_kernel, static_cast<unsigned>(blocks), TILE, s, t.share,
             index_range{first, std::min(first + slice, count)}, t.sums);
  }
}

}  // namespace legible
