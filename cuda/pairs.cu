// The `pairs` crossing count. A block tests one tile of edges, one per thread, against another tile in shared
// memory.
#include "tile_edge.cuh"

namespace legible {
namespace {

// A tile is tested against itself and against the half of the other tiles that precede it, cyclically.
__host__ __device__ uint32_t partners_of_a_tile(uint32_t tiles) {
  return tiles / 2 + 1;
}

__global__ void __launch_bounds__(TILE)
    pairs_kernel(uint64_t first_block, layout l, const tile_edge *edges, share part, angle_options angles,
                 limb *all, limb *words) {
  __shared__ tile_edge tile[TILE];
  const uint32_t tiles = (l.edge_count + TILE - 1) / TILE;
  const uint64_t block = first_block + blockIdx.x;
  const auto own = static_cast<uint32_t>(dealt_item(part, block / partners_of_a_tile(tiles)));
  const auto behind = static_cast<uint32_t>(block % partners_of_a_tile(tiles));
  if (2 * behind == tiles && own < behind) return;  // opposite tiles would meet twice
  const uint32_t row = own * TILE + threadIdx.x, first = (own + tiles - behind) % tiles * TILE;
  if (first + threadIdx.x < l.edge_count) tile[threadIdx.x] = edges[first + threadIdx.x];
  __syncthreads();

  meetings found = {};
  if (row < l.edge_count) {
    const tile_edge mine = edges[row];
    for (uint32_t i = 0, count = behind ? min(l.edge_count - first, TILE) : threadIdx.x; i < count; i++) {
      const meeting kind = edges_meet(mine, tile[i], l.at);
      found.add(kind, mine.slope, tile[i].slope, angles);
      credit_pair(words, kind, row, first + i);
    }
  }
  found.add_to(all);
}

}  // namespace

void count_by_pairs(const task &t, layout l) {
  const scratch temporary(t.memory);
  tile_edge *edges = t.take<tile_edge>(l.edge_count);
  const rough_frame frame = rough_frame_of(t.job);
  for_each(t, l.edge_count, [=] __device__(uint32_t i) { edges[i] = tile_edge_of(l.edges[i], l.at, frame); });

  const uint32_t tiles = blocks_for(l.edge_count, TILE);
  launch_in_slices(t, pairs_kernel, dealt_count(t.share, tiles) * partners_of_a_tile(tiles), TILE, TILE, l,
                   edges, t.share, angle_options_of(t.job), t.sums, t.halves);
}

}  // namespace legible
