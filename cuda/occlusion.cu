// Counts the pairs of nodes that overlap. Nodes are sorted by x into columns, and each column by y into cells
// of TILE nodes. A thread block takes one cell, so a dense cluster is spread over many blocks. The block
// checks the bounding box of each later cell that is near enough. If no pair can overlap it skips the cell,
// if all pairs overlap it multiplies the sizes, and otherwise it tests each pair.
#include "geometry/disc.h"
#include "steps.cuh"

namespace legible {
namespace {

struct cell_table {
  uint32_t node_count, cell_count, column_cells;
  const disc *discs;
  const disc_bounds *bounds;  // of each cell
  const double *lefts;        // of each column
  double reach;

  __device__ uint32_t nodes_in(uint32_t cell) const { return min(node_count - cell * TILE, TILE); }

  // The first cell of the first column that is out of the cell's reach.
  __device__ uint32_t past_reach(uint32_t cell) const {
    const double right = bounds[cell].centres.high.x;
    const uint32_t columns = (cell_count + column_cells - 1) / column_cells;
    const uint32_t column = partition_point(cell / column_cells + 1, columns,
                                            [&](uint32_t i) { return lefts[i] - right < reach; });
    return min(column * column_cells, cell_count);
  }
};

__device__ uint32_t overlaps_in_tile(disc mine, const disc *tile, uint32_t count) {
  uint32_t found = 0;
  for (uint32_t i = 0; i < count; i++) found += discs_overlap(mine, tile[i]);
  return found;
}

// A warp takes a cell.
__global__ void __launch_bounds__(TILE) bounds_kernel(cell_table g, disc_bounds *bounds) {
  const uint32_t cell = (blockIdx.x * TILE + threadIdx.x) / WARP;
  if (cell >= g.cell_count) return;
  const disc *first = g.discs + size_t{cell} * TILE;
  disc_bounds around = bounds_of_disc(*first);
  for (uint32_t i = lane(); i < g.nodes_in(cell); i += WARP)
    around = bounds_around(around, bounds_of_disc(first[i]));
  around = warp_bounds(around);
  if (lane() == 0) bounds[cell] = around;
}

__global__ void __launch_bounds__(TILE)
    occlusion_kernel(uint64_t first_block, cell_table g, share part, limb *all) {
  __shared__ disc tile[TILE];
  __shared__ uint32_t partial[TILE], partial_count;

  const auto cell = static_cast<uint32_t>(dealt_item(part, first_block + blockIdx.x));
  const bool active = threadIdx.x < g.nodes_in(cell);
  const disc mine = g.discs[cell * TILE + (active ? threadIdx.x : 0)];
  tile[threadIdx.x] = mine;
  __syncthreads();
  uint64_t found = overlaps_in_tile(mine, tile, active ? threadIdx.x : 0);

  const uint32_t past = g.past_reach(cell);
  for (uint32_t first = cell + 1; first < past; first += TILE) {
    __syncthreads();
    if (threadIdx.x == 0) partial_count = 0;
    __syncthreads();
    const uint32_t other = first + threadIdx.x;
    if (other < past && !none_overlap(&g.bounds[cell], &g.bounds[other])) {
      if (all_overlap(&g.bounds[cell], &g.bounds[other]))
        found += uint64_t{g.nodes_in(cell)} * g.nodes_in(other);
      else
        partial[atomicAdd(&partial_count, 1U)] = other;
    }
    __syncthreads();
    for (uint32_t i = 0; i < partial_count; i++) {
      const uint32_t count = g.nodes_in(partial[i]);
      if (threadIdx.x < count) tile[threadIdx.x] = g.discs[partial[i] * TILE + threadIdx.x];
      __syncthreads();
      found += overlaps_in_tile(mine, tile, active ? count : 0);
      __syncthreads();
    }
  }
  warp_add(limbs_of(all, TOTAL_OCCLUSIONS), found);
}

}  // namespace

void count_occlusions(const task &t, drawing &d) {
  const layout l = d.view;
  if (l.node_count < 2) return;
  d.order_nodes(t);
  const scratch temporary(t.memory);
  const uint32_t n = l.node_count;
  const uint32_t cells = blocks_for(n, TILE);
  const uint32_t *by_point = d.by_point;
  const auto column_cells = static_cast<uint32_t>(std::ceil(std::sqrt(cells)));
  const uint32_t column_size = column_cells * TILE, columns = blocks_for(n, column_size);
  uint32_t *column_of = t.take<uint32_t>(n);
  double *lefts = t.take<double>(columns);
  for_each(t, n, [=] __device__(uint32_t i) {
    column_of[by_point[i]] = i / column_size;
    if (i % column_size == 0) lefts[i / column_size] = l.at[by_point[i]].x;
  });
  const keyed_items by_cell(t, n);
  sort_into(t, by_cell, d.by_height, bits_for(columns),
            [=] __device__(uint32_t node) { return column_of[node]; });

  const double *radii = t.job.radii ? t.upload(t.job.radii, n) : nullptr;
  const double radius = t.job.radius;
  disc *discs = t.take<disc>(n);
  disc_bounds *bounds = t.take<disc_bounds>(cells);
  const cell_table g = {n, cells, column_cells, discs, bounds, lefts, 2 * radius};
  for_each(t, n, [=] __device__(uint32_t i) {
    const uint32_t node = by_cell.values[i];
    discs[i] = {l.at[node], radii ? radii[node] : radius};
  });
  t.launch(bounds_kernel, blocks_for(cells, TILE / WARP), TILE, g, bounds);
  // With one radius, only the cells along a circle are tested node by node.
  launch_in_slices(t, occlusion_kernel, dealt_count(t.share, cells), TILE, radii ? n : 4 * column_size, g,
                   t.share, t.sums);
}

}  // namespace legible
