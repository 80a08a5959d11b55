// The `strips` crossing count: merge-sorts each strip's edges from their order on its left border into their
// order on its right border, and counts the swaps. A batch of strips is one array, and each key starts with
// its strip's number. So one sort handles strips of any size, and edges of different strips never swap.
#include "merge_sort.cuh"
#include "slope_keys.cuh"
#include "zone_lists.cuh"

namespace legible {
namespace {

constexpr int HEIGHT_BITS = 64 - HEIGHT_SHIFT;
static_assert(BATCH_ZONES <= 1 << HEIGHT_SHIFT);

constexpr size_t BYTES_PER_MEMBER = 48;  // beyond what listing gives back: heights, orders and prefix sums

struct strip_edge {
  point p, q;
  int32_t slope;
};

// The pairs within each tile, directly.
__global__ void __launch_bounds__(BLOCK)
    tile_turning_kernel(const uint64_t *keys, uint32_t size, int64_t ideal, int sign, limb *deviations) {
  __shared__ uint64_t tile[MERGE_TILE];
  const uint32_t first = blockIdx.x * MERGE_TILE, count = min(size - first, MERGE_TILE);
  for (uint32_t i = threadIdx.x; i < count; i += BLOCK) tile[i] = keys[first + i];
  __syncthreads();
  int64_t sum = 0;
  for (uint32_t i = threadIdx.x; i < count; i += BLOCK)
    for (uint32_t j = i; j-- > 0 && group_in(tile[j]) == group_in(tile[i]);) {
      const int64_t apart = slope_in(tile[i]) - slope_in(tile[j]);
      const int64_t excess = deviation_at(apart, ideal) - ideal;
      sum += apart < 0 ? -excess : excess;
    }
  warp_add(deviations, wide{sign} * sum);
}

// An order's *turning* is the sum, over each edge e and each g before it, of sign(slope e - slope g) *
// (deviation - ideal). A sort changes it by twice the sum of (deviation - ideal) over the pairs that swap.
//
// Merge-sorts a copy of the order by slope. Each pair meets once: in a tile, or as two runs are about to
// merge, when each item of the right run reads the left one's prefix sums over its ranges of angles.
void add_turning(const task &t, keyed_items order, const zone_batch &batch, const strip_edge *all_edges,
                 int sign, limb *deviations) {
  const scratch temporary(t.memory);
  const uint32_t count = order.count;
  const int64_t ideal = t.job.ideal;
  keyed_items by_slope(t, count), spare(t, count);
  uint64_t *keys = by_slope.keys;
  uint32_t *unused = by_slope.values;
  const uint32_t *members = order.values, *edges = batch.members.values;
  const uint64_t *strips = batch.members.keys;
  for_each(t, count, [=] __device__(uint32_t i) {
    keys[i] = slope_key(strips[members[i]], all_edges[edges[members[i]]].slope);
    unused[i] = 0;
  });

  t.launch(tile_turning_kernel, blocks_for(count, MERGE_TILE), BLOCK, keys, count, ideal, sign, deviations);
  sort_tiles(t, by_slope, nullptr);
  for (uint32_t width = MERGE_TILE; width < count; width *= 2) {
    const scratch of_round(t.memory);
    const uint64_t *merged = by_slope.keys;
    const slope_table runs = {merged, prefix_sums(t, count, [=] __device__(uint32_t i) {
                                return static_cast<uint64_t>(slope_in(merged[i]));
                              })};
    sum_over<total_kind{}>(t, 0, count, deviations, [=] __device__(uint32_t i, totals & sum) {
      const uint32_t begin = merge_begin(i, width), middle = begin + width;
      if (i >= middle && group_in(runs.keys[i]) == group_in(runs.keys[middle - 1]))
        sum.of[0] += sign * runs.turning(begin, middle, runs.keys[i], ideal);
    });
    merge_runs(t, by_slope, spare, width, nullptr);
  }
}

void count_batch(const task &t, const zone_batch &batch, const strip_edge *all_edges,
                 legible_orientation orientation) {
  const uint32_t count = batch.members.count;
  uint64_t *left = t.take<uint64_t>(count), *right = t.take<uint64_t>(count);
  const uint64_t *strips = batch.members.keys;
  const uint32_t *edges = batch.members.values;
  const uint32_t first_turn = batch.first_turn;
  const strip_grid grid = t.job.grids[orientation];
  const share part = t.share;
  for_each(t, count, [=] __device__(uint32_t i) {
    const strip_edge e = all_edges[edges[i]];
    const auto strip = static_cast<uint32_t>(dealt_item(part, first_turn + strips[i]));
    left[i] = strips[i] << HEIGHT_BITS | rounded_height_at(e.p, e.q, border_at(grid, strip));
    right[i] = rounded_height_at(e.p, e.q, border_at(grid, strip + 1));
  });
  const int bits = HEIGHT_BITS + bits_for(batch.zone_count);
  keyed_items order =
      sorted_by(t, count, HEIGHT_BITS, [=] __device__(uint32_t member) { return right[member]; });
  sort_into(t, order, order.values, bits, [=] __device__(uint32_t member) { return left[member]; });

  limb *deviations = limbs_of(t.sums, deviations_total(orientation));
  limb *crossings = limbs_of(t.sums, crossings_total(orientation));
  if (wants_angles(&t.job)) add_turning(t, order, batch, all_edges, -1, deviations);
  for_each(t, count, [=] __device__(uint32_t i) {
    order.keys[i] = strips[order.values[i]] << HEIGHT_BITS | right[order.values[i]];
  });
  keyed_items spare(t, count);
  sort_tiles(t, order, crossings);
  for (size_t width = MERGE_TILE; width < count; width *= 2) merge_runs(t, order, spare, width, crossings);
  if (wants_angles(&t.job)) add_turning(t, order, batch, all_edges, +1, deviations);
}

// The turning leaves out the ideal angle, once for each crossing.
void add_ideal_angles(const task &t, legible_orientation orientation) {
  limb *all = t.sums;
  const int64_t ideal = t.job.ideal;
  for_each(t, 1, [=] __device__(uint32_t) {
    add_to_limbs(limbs_of(all, deviations_total(orientation)),
                 value_of(limbs_of(all, crossings_total(orientation))) * ideal);
  });
}

}  // namespace

void count_by_strips(const task &t, layout l, legible_orientation orientation) {
  const scratch temporary(t.memory);
  strip_edge *all_edges = t.take<strip_edge>(l.edge_count);
  index_range *ranges = t.take<index_range>(l.edge_count);
  const strip_grid grid = t.job.grids[orientation];
  for_each(t, l.edge_count, [=] __device__(uint32_t i) {
    point a = l.at[l.edges[i].u], b = l.at[l.edges[i].v];
    if (orientation == LEGIBLE_STRIPS_HORIZONTAL) {
      a = transposed(a);
      b = transposed(b);
    }
    const auto [p, q] = in_point_order(a, b);
    all_edges[i] = {p, q, slope_of(p, q)};
    ranges[i] = strips_spanned(grid, p, q);
  });

  for (zone_lists lists(t, ranges, l.edge_count, grid.count); !lists.finished();) {
    const scratch of_batch(t.memory);
    const zone_batch batch = lists.next_batch(BYTES_PER_MEMBER, 0);
    count_batch(t, batch, all_edges, orientation);
    checkpoint(batch.work, 1);
  }
  add_ideal_angles(t, orientation);
}

}  // namespace legible
