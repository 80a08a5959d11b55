// The kernels for small layouts. At their size, testing every pair is quicker than any sort, and one block
// needs no launch between the stages of a step.
#include "geometry/disc.h"
#include "small/small_layouts.hpp"
#include "tile_edge.cuh"

namespace legible {
namespace {

// The block's own layout, as a view into the joined arrays.
struct block_layout : small_layout {
  const point *at;
  const edge *edges;
  const uint32_t *first_neighbour, *neighbours;
  limb *sums;

  __device__ explicit block_layout(const small_layouts &all)
      : small_layout(all.each[blockIdx.x]),
        at(all.at + nodes_before),
        edges(all.edges + first_edge),
        first_neighbour(all.first_neighbour + first_offset),
        neighbours(all.neighbours + 2 * size_t{first_edge}),
        sums(all.rows + row) {}
};

// visit(other) for the half of the `count` items that follow `own`, cyclically. So each pair is visited once.
template <class Visit>
__device__ void for_each_partner(uint32_t own, uint32_t count, Visit visit) {
  const bool has_opposite = count % 2 == 0 && own < count / 2;
  const uint32_t last = own + (count - 1) / 2 + has_opposite;
  for (uint32_t other = own + 1; other <= last; other++) visit(other < count ? other : other - count);
}

__global__ void __launch_bounds__(TILE) small_occlusion_kernel(small_layouts all) {
  const block_layout l(all);
  const auto disc_of = [&](uint32_t node) {
    return disc{l.at[node], all.radii ? all.radii[l.nodes_before + node] : l.radius};
  };
  uint32_t found = 0;
  for (uint32_t node = threadIdx.x; node < l.node_count; node += TILE) {
    const disc own = disc_of(node);
    for_each_partner(node, l.node_count,
                     [&](uint32_t other) { found += discs_overlap(own, disc_of(other)); });
  }
  warp_add(limbs_of(l.sums, TOTAL_OCCLUSIONS), found);
}

__global__ void __launch_bounds__(TILE) small_lengths_kernel(small_layouts all) {
  const block_layout l(all);
  totals found = {};
  for (uint32_t i = threadIdx.x; i < l.edge_count; i += TILE)
    add_length(&found, l.at[l.edges[i].u], l.at[l.edges[i].v], l.length_scale);
  warp_add(limbs_of(l.sums, TOTAL_LENGTHS), found.of[TOTAL_LENGTHS]);
  warp_add(limbs_of(l.sums, TOTAL_SQUARES_LOW), found.of[TOTAL_SQUARES_LOW]);
  warp_add(limbs_of(l.sums, TOTAL_SQUARES_HIGH), found.of[TOTAL_SQUARES_HIGH]);
}

// Of the gap after end `own`, among a node's ends [first, last). Equal directions go in the order of their
// ends.
__device__ uint64_t shortfall_after(uint32_t own, uint32_t first, uint32_t last, const uint64_t *directions) {
  const uint64_t direction = directions[own];
  uint64_t least = direction;
  uint64_t next = NO_DIRECTION;
  bool is_first = true;
  for (uint32_t end = first; end < last; end++) {
    const uint64_t other = directions[end];
    const bool is_before = other < direction || (other == direction && end < own);
    is_first &= !is_before;
    least = min(least, other);
    if (!is_before && end != own) next = min(next, other);
  }
  return gap_shortfall(gap_after(direction, next, least, is_first), last - first);
}

// A thread takes an end of an edge, so that a hub is spread over the block. Both arrays have an item an end.
__global__ void __launch_bounds__(TILE)
    small_fans_kernel(small_layouts all, uint64_t *all_directions, uint64_t *all_shortfalls) {
  const block_layout l(all);
  uint64_t *directions = all_directions + 2 * size_t{l.edges_before};
  uint64_t *shortfalls = all_shortfalls + 2 * size_t{l.edges_before};
  const auto node_of = [&](uint32_t end) {
    return first_not_below(l.first_neighbour, 0, l.node_count, end + 1) - 1;
  };
  for (uint32_t end = threadIdx.x; end < 2 * l.edge_count; end += TILE) {
    const point from = l.at[node_of(end)];
    const point to = l.at[l.neighbours[end]];
    directions[end] = direction_of(to.x - from.x, to.y - from.y);
  }
  __syncthreads();
  for (uint32_t end = threadIdx.x; end < 2 * l.edge_count; end += TILE) {
    const uint32_t *range = l.first_neighbour + node_of(end);
    shortfalls[end] = shortfall_after(end, range[0], range[1], directions);
  }
  __syncthreads();
  wide worsts = 0;
  wide spreads = 0;
  for (uint32_t node = threadIdx.x; node < l.node_count; node += TILE) {
    const uint32_t *range = l.first_neighbour + node;
    uint64_t worst = 0;
    wide sum = 0;
    for (uint32_t end = range[0]; end < range[1]; end++) {
      worst = max(worst, shortfalls[end]);
      sum += shortfalls[end];
    }
    worsts += worst;
    spreads += spread_term(sum, range[1] - range[0]);
  }
  warp_add(limbs_of(l.sums, TOTAL_WORST_SHORTFALLS), worsts);
  warp_add(limbs_of(l.sums, TOTAL_SPREADS), spreads);
}

__global__ void __launch_bounds__(TILE, FEW_BLOCKS)
    small_crossings_kernel(small_layouts all, tile_edge *all_edges, angle_options angles) {
  const block_layout l(all);
  tile_edge *edges = all_edges + l.edges_before;
  for (uint32_t i = threadIdx.x; i < l.edge_count; i += TILE)
    edges[i] = tile_edge_of(l.edges[i], l.at, l.frame);
  __syncthreads();
  limb *words = l.credits_edges ? limbs_of(l.sums, TOTAL_COUNT + l.hop_limit * VALUES_PER_HOP) : nullptr;
  meetings found = {};
  for (uint32_t i = threadIdx.x; i < l.edge_count; i += TILE) {
    const tile_edge own = edges[i];
    for_each_partner(i, l.edge_count, [&](uint32_t other) {
      const meeting kind = edges_meet(own, edges[other], l.at);
      found.add(kind, own.slope, edges[other].slope, angles);
      credit_pair(words, kind, i, other);
    });
  }
  found.add_to(l.sums);
}

// Adds the pairs of a node with those of its `sources` that come before it, so that each pair counts once.
__device__ void add_pairs_of(hop_total &found, const hop_node *nodes, uint32_t node, uint32_t first_source,
                             uint32_t sources) {
  const hop_node own = nodes[node];
  uint64_t sum = 0;
  uint64_t squares = 0;
  for (; sources && first_source + lowest_bit(sources) < node; sources &= sources - 1) {
    const rough_point at = nodes[first_source + lowest_bit(sources)].at;
    const uint64_t distance = rounded_distance(own.at.x - at.x, own.at.y - at.y);
    found.count++;
    sum += distance;
    squares += distance * distance;
  }
  found.sum += wide{sum} << own.shift;
  found.squares += wide{squares} << 2 * own.shift;
}

// Multi-source BFS, in which each source is one bit of a 32-bit word. A node's word has the sources that have
// reached it. Each hop reads one of its two words and writes the other.
__global__ void __launch_bounds__(TILE) small_stress_kernel(small_layouts all, uint32_t *all_words) {
  __shared__ uint32_t advances;  // grows in each hop that reaches any node
  const block_layout l(all);
  if (l.hop_limit == 0) return;
  const hop_node *nodes = all.hop_nodes + l.nodes_before;
  const auto words_at = [&](uint32_t hop) {
    return all_words + 2 * size_t{l.nodes_before} + hop % 2 * l.node_count;
  };
  if (threadIdx.x == 0) advances = 0;
  uint32_t known_advances = 0;

  for (uint32_t first = 0; first < l.node_count; first += SMALL_SEARCH_SOURCES) {
    for (uint32_t node = threadIdx.x; node < l.node_count; node += TILE)
      words_at(0)[node] = node - first < SMALL_SEARCH_SOURCES ? 1U << (node - first) : 0;
    __syncthreads();
    for (uint32_t hop = 1; hop < l.hop_limit; hop++) {
      const uint32_t *before = words_at(hop - 1);
      hop_total found = {};
      bool has_advanced = false;
      for (uint32_t node = threadIdx.x; node < l.node_count; node += TILE) {
        uint32_t reached = before[node];
        for (uint32_t end = l.first_neighbour[node]; end < l.first_neighbour[node + 1]; end++)
          reached |= before[l.neighbours[end]];
        words_at(hop)[node] = reached;
        if (reached == before[node]) continue;
        has_advanced = true;
        add_pairs_of(found, nodes, node, first, reached & ~before[node]);
      }
      limb *of_hop = limbs_of(l.sums, TOTAL_COUNT + hop * VALUES_PER_HOP);
      warp_add(limbs_of(of_hop, 0), found.count);
      warp_add(limbs_of(of_hop, 1), found.sum);
      warp_add(limbs_of(of_hop, 2), found.squares);
      if (has_advanced) atomicAdd(&advances, 1U);
      __syncthreads();
      const uint32_t now = advances;
      __syncthreads();
      if (now == known_advances) break;
      known_advances = now;
    }
  }
}

}  // namespace

void run_small_steps(const task &t, const small_layouts &all, bit_set wanted) {
  if (has(wanted, STEP_OCCLUSION)) t.launch(small_occlusion_kernel, all.count, TILE, all);
  if (has(wanted, STEP_LENGTHS)) t.launch(small_lengths_kernel, all.count, TILE, all);
  if (has(wanted, STEP_FANS)) {
    const scratch temporary(t.memory);
    uint64_t *directions = t.take<uint64_t>(2 * all.edge_count);
    t.launch(small_fans_kernel, all.count, TILE, all, directions, t.take<uint64_t>(2 * all.edge_count));
  }
  if (has(wanted, STEP_CROSSINGS)) {
    const scratch temporary(t.memory);
    t.launch(small_crossings_kernel, all.count, TILE, all, t.take<tile_edge>(all.edge_count),
             angle_options_of(t.job));
  }
  if (has(wanted, STEP_STRESS)) {
    const scratch temporary(t.memory);
    t.launch(small_stress_kernel, all.count, TILE, all, t.take<uint32_t>(2 * all.node_count));
  }
}

}  // namespace legible
