// The kernels of stress. A *search* is a BFS from up to 64 sources, each of which is one bit of a 64-bit
// word. Its front is a queue of nodes, so a hop costs no more than its front, even in a deep graph. A block
// takes a *chunk* of 32 nodes of a front, and its warps do two things at once:
//
//     warps 0 and 1    a lane for each source    add the distances to the nodes that the source just reached
//     the others       a lane for each edge      pass the bits on, and queue the neighbours for the next hop
//
// A wide front is spread over the device, with a launch for each hop. A narrow one stays in one block, which
// takes many hops in a launch.
#pragma once

#include "steps.cuh"

namespace legible {
namespace {

using source_bits = unsigned long long;
constexpr uint32_t SEARCH_SOURCES = 64, CHUNK = WARP;

struct alignas(16) numbered_node {
  rough_point at;
  uint32_t component_first, shift;
};

struct source_set {
  uint32_t first_source, source_count;
  uint32_t first_number, node_count;  // the range of BFS numbers that holds the sources' components
  size_t offset;                      // of that range, among the marks of all searches
};

struct search_front {
  uint32_t hop, size;
};

__host__ __device__ inline uint32_t chunks_in(search_front front) {
  return (front.size + CHUNK - 1) / CHUNK;
}

struct search_state {
  source_set sources;
  search_front front;
  uint32_t next_size;
};

struct marks {
  source_bits seen;
  source_bits arriving[2];  // at an even and at an odd hop; cleared as they are used
};

struct search_data {
  const uint32_t *first_neighbour, *neighbours;
  const numbered_node *nodes;     // by BFS number
  const sampled_source *sampled;  // or null if a source's index is its BFS number
  uint32_t hop_limit;
  limb *hop_sums;

  search_state *searches;
  uint32_t count;
  marks *all_marks;
  uint32_t *all_queues;  // two for each search. They hold BFS numbers, less its first_number

  __device__ sampled_source source(const source_set &set, uint32_t i) const {
    return sampled ? sampled[set.first_source + i] : sampled_source{set.first_source + i, 0};
  }

  __device__ uint32_t *queue(const source_set &set, uint32_t hop) const {
    return all_queues + 2 * set.offset + hop % 2 * size_t{set.node_count};
  }
};

// The edges of all a chunk's nodes are numbered in one run.
struct chunk_node {
  source_bits bits;               // of the sources that have just reached it
  uint32_t edge_base, node_base;  // turn such a number into a neighbour
  uint32_t edges_up_to;           // its own and those of the earlier nodes
};

// In shared memory.
struct chunk {
  chunk_node nodes[CHUNK];
  rough_point at[CHUNK];
  source_bits counted[CHUNK];  // the sources whose pair with the node is counted here
};

// Of one source at one hop, in the unit of its component.
struct pair_sums {
  uint32_t count;
  uint64_t sum;
  wide squares;
};

// One block's work on one hop of one search.
struct hop_visit {
  const search_data &s;
  const source_set set;
  const search_front front;
  uint32_t *next_size;
  chunk &c;

  // Without a sample, a pair belongs to its node of lower number.
  __device__ source_bits counted_for(uint32_t target) const {
    const uint32_t earlier = target - min(target, set.first_source);
    return s.sampled || earlier >= SEARCH_SOURCES ? ~source_bits{0} : (source_bits{1} << earlier) - 1;
  }

  // By one warp. Nodes that are queued together tend to have the same bits, which would give a few lanes all
  // the pairs. So a chunk takes short runs from all over the front.
  __device__ void load(uint32_t index) const {
    const uint32_t i = (lane() / FRONT_RUN * chunks_in(front) + index) * FRONT_RUN + lane() % FRONT_RUN;
    uint32_t begin = 0, degree = 0;
    chunk_node &own = c.nodes[lane()];
    c.counted[lane()] = 0;
    if (i < front.size) {
      const uint32_t queued = s.queue(set, front.hop)[i], node = set.first_number + queued;
      source_bits &arriving = s.all_marks[set.offset + queued].arriving[front.hop % 2];
      const source_bits bits = arriving;
      const numbered_node here = s.nodes[node];
      arriving = 0;
      begin = s.first_neighbour[node];
      degree = s.first_neighbour[node + 1] - begin;
      c.at[lane()] = here.at;
      own.bits = bits;
      c.counted[lane()] = front.hop ? bits & counted_for(node) : 0;
      own.node_base = here.component_first - set.first_number;
    }
    const uint32_t up_to = warp_prefix_sum(degree);
    own.edges_up_to = up_to;
    own.edge_base = begin - (up_to - degree);
  }

  __device__ void add_pairs(pair_sums &total, rough_point from) const {
    const uint32_t first_source = threadIdx.x & WARP;  // 0 in the first warp, and 32 in the second
    const auto sources = static_cast<uint32_t>(c.counted[lane()] >> first_source);
    if (!__ballot_sync(ALL_LANES, sources != 0)) return;
    uint32_t nodes = warp_transpose(sources), sum = 0;
    uint64_t squares = 0;
    total.count += __popc(nodes);
    for (; nodes; nodes &= nodes - 1) {
      const rough_point to = c.at[lowest_bit(nodes)];
      const uint32_t distance = rounded_distance(from.x - to.x, from.y - to.y);
      sum += distance;
      squares += uint64_t{distance} * distance;
    }
    total.sum += sum;
    total.squares += squares;
  }

  // Bits are only ever added to `seen`, so an old value of it costs no more than an atomic.
  __device__ void spread() const {
    marks *all = s.all_marks + set.offset;
    uint32_t *next = s.queue(set, front.hop + 1);
    const uint32_t edge_count = c.nodes[CHUNK - 1].edges_up_to;
    for (uint32_t e = threadIdx.x - SEARCH_SOURCES; e < edge_count; e += SEARCH_BLOCK - SEARCH_SOURCES) {
      const chunk_node *from = c.nodes;
      for (uint32_t step = CHUNK / 2; step > 0; step /= 2) from += from[step - 1].edges_up_to <= e ? step : 0;
      const uint32_t node = from->node_base + s.neighbours[from->edge_base + e];
      marks &there = all[node];
      source_bits bits = from->bits & ~*static_cast<volatile source_bits *>(&there.seen);
      if (bits) bits &= ~atomicOr(&there.seen, bits);
      if (bits && atomicOr(&there.arriving[(front.hop + 1) % 2], bits) == 0)
        next[atomicAdd(next_size, 1U)] = node;
    }
  }

  // Each source of a sample has its group's totals. Otherwise all have the same, and the warp adds them
  // first.
  __device__ void store(pair_sums total, uint32_t group, uint32_t shift) const {
    if (!__ballot_sync(ALL_LANES, total.count != 0)) return;
    limb *sums = limbs_of(s.hop_sums, (size_t{group} * s.hop_limit + front.hop) * VALUES_PER_HOP);
    const wide values[VALUES_PER_HOP] = {total.count, wide{total.sum} << shift, total.squares << 2 * shift};
    for (int i = 0; i < VALUES_PER_HOP; i++)
      if (s.sampled)
        add_to_limbs(limbs_of(sums, i), values[i]);
      else
        warp_add(limbs_of(sums, i), values[i]);
  }

  // Takes every `stride`-th of these chunks.
  __device__ void run(index_range chunks, uint32_t stride) const {
    const bool has_source = threadIdx.x < set.source_count, adds = threadIdx.x - lane() < set.source_count;
    const sampled_source source = has_source ? s.source(set, threadIdx.x) : sampled_source{};
    const numbered_node from = has_source ? s.nodes[source.number] : numbered_node{};
    pair_sums total = {};
    for (uint32_t index = chunks.begin; index < chunks.end; index += stride) {
      if (threadIdx.x < WARP) load(index);
      __syncthreads();
      if (adds) add_pairs(total, from.at);
      if (threadIdx.x >= SEARCH_SOURCES) spread();
      __syncthreads();
    }
    if (adds) store(total, source.group, from.shift);
  }
};

__global__ void __launch_bounds__(SEARCH_SOURCES) start_kernel(search_data s) {
  const source_set set = s.searches[blockIdx.x].sources;
  if (threadIdx.x >= set.source_count) return;
  const uint32_t node = s.source(set, threadIdx.x).number - set.first_number;
  const source_bits bit = source_bits{1} << threadIdx.x;
  s.queue(set, 0)[threadIdx.x] = node;
  s.all_marks[set.offset + node] = {bit, {bit, 0}};
}

// Some chunks of every search's front. The blocks are dealt to the searches in turn.
__global__ void __launch_bounds__(SEARCH_BLOCK, FEW_BLOCKS) wide_kernel(search_data s, index_range chunks) {
  __shared__ chunk c;
  search_state &own = s.searches[blockIdx.x % s.count];
  chunks = {chunks.begin + blockIdx.x / s.count, min(chunks.end, chunks_in(own.front))};
  if (chunks.begin < chunks.end)
    hop_visit{s, own.sources, own.front, &own.next_size, c}.run(chunks, gridDim.x / s.count);
}

// A block takes a search's hops until its front is wide or empty, or until it has taken `most_chunks`.
__global__ void __launch_bounds__(SEARCH_BLOCK, FEW_BLOCKS)
    narrow_kernel(search_data s, uint32_t most_chunks) {
  __shared__ chunk c;
  __shared__ uint32_t next_size;
  search_state &own = s.searches[blockIdx.x];
  search_front front = own.front;
  for (uint32_t taken = 0; front.size && front.size <= NARROW_FRONT && taken < most_chunks;) {
    const uint32_t chunks = chunks_in(front);
    if (threadIdx.x == 0) next_size = 0;
    hop_visit{s, own.sources, front, &next_size, c}.run({0, chunks}, 1);
    front = {front.hop + 1, next_size};
    taken += chunks;
    __syncthreads();
    if (threadIdx.x == 0) own.front = front;
  }
}

}  // namespace
}  // namespace legible
