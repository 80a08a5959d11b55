// The `exact` crossing count for layouts whose edges are short and evenly spread, such as meshes. An edge has
// an entry in every grid cell that its bounding box touches. A thread tests one entry against the earlier
// entries of its cell. A pair is tested only in the cell that holds the lower left corner of the intersection
// of its boxes. The grid's columns are assigned to shares round-robin.
#include "meetings.cuh"

namespace legible {
namespace {

struct alignas(16) entry {
  fine_box box;
  uint32_t u, v;  // the nodes at p and at q
  int32_t slope;
  uint32_t edge;
};

struct cells {
  grid_axes axes;
  share part;

  // Those of this share's columns that a box touches.
  __device__ index_range turns_of(fine_box b) const {
    return {static_cast<uint32_t>(dealt_count(part, line_at(b.left))),
            static_cast<uint32_t>(dealt_count(part, line_at(b.right) + 1))};
  }

  __device__ uint64_t cell_of(fine_box b, uint32_t copy) const {
    return uint64_t{turns_of(b).begin + copy / rows_in(b)} * axes.up.lines + line_at(b.bottom) +
           copy % rows_in(b);
  }
};

__device__ bool is_for_this_cell(const entry &a, const entry &b, int32_t cell_left, int32_t cell_bottom) {
  const int32_t left = max(a.box.left, b.box.left), bottom = max(a.box.bottom, b.box.bottom);
  const int right = min(a.box.right, b.box.right), top = min(a.box.top, b.box.top);
  return (left >= cell_left) & (left <= right) & (bottom >= cell_bottom) & (bottom <= top) & (a.u != b.u) &
         (a.u != b.v) & (a.v != b.u) & (a.v != b.v);
}

// Few pairs pass the boxes' test. Noting them first lets a warp make its exact tests together.
__global__ void __launch_bounds__(BLOCK, FEW_BLOCKS)
    nearby_kernel(uint64_t first_block, cells grid, keyed_items sorted, const entry *entries, const point *at,
                  angle_options angles, limb *all, limb *words) {
  const auto i = static_cast<uint32_t>((first_block + blockIdx.x) * BLOCK + threadIdx.x);
  meetings found = {};
  if (i < sorted.count) {
    const entry mine = entries[i];
    const auto cell = static_cast<uint32_t>(sorted.keys[i]);
    const auto left = static_cast<int32_t>(dealt_item(grid.part, cell / grid.axes.up.lines) << FINE_BITS);
    const auto bottom = static_cast<int32_t>(cell % grid.axes.up.lines << FINE_BITS);
    for (uint32_t first = first_not_below(sorted.keys, 0, i, uint64_t{cell}); first < i; first += WARP) {
      unsigned near = 0;
      for (uint32_t k = 0; k < min(i - first, WARP); k++) {
        const entry other = entries[first + k];
        near |= static_cast<unsigned>(is_for_this_cell(mine, other, left, bottom)) << k;
      }
      for (; near; near &= near - 1) {
        const entry &other = entries[first + lowest_bit(near)];
        const meeting kind = segments_meet(at[mine.u], at[mine.v], at[other.u], at[other.v]);
        found.add(kind, mine.slope, other.slope, angles);
        credit_pair(words, kind, mine.edge, other.edge);
      }
    }
  }
  found.add_to(all);
}

}  // namespace

bool count_on_grid(const task &t, layout l) {
  const scratch temporary(t.memory);
  const cells grid = {t.job.survey.grid, t.share};
  const uint32_t m = l.edge_count;
  entry *edges = t.take<entry>(m);
  const uint64_t *offsets = prefix_sums(t, m, [=] __device__(uint32_t i) {
    const edge e = l.edges[i];
    const bool is_reversed = precedes(l.at[e.v], l.at[e.u]);
    const uint32_t u = is_reversed ? e.v : e.u, v = is_reversed ? e.u : e.v;
    edges[i] = {fine_box_of(grid.axes, l.at[u], l.at[v]), u, v, slope_of(l.at[u], l.at[v]), i};
    return uint64_t{columns_in(edges[i].box)} * rows_in(edges[i].box);
  });
  // The survey's sample may have missed a few very long edges. Every share makes the same decision here.
  uint64_t count = t.download(offsets + m, 1)[0];
  if (count > INT32_MAX || (count > uint64_t{MOST_ENTRIES} * m && !t.job.tuning.always_nearby)) return false;
  if (t.share.count > 1) {
    offsets = prefix_sums(t, m, [=] __device__(uint32_t i) {
      const index_range turns = grid.turns_of(edges[i].box);
      return (turns.end - turns.begin) * rows_in(edges[i].box);
    });
    count = t.download(offsets + m, 1)[0];
  }

  const keyed_items sorted(t, count);
  sort_copies_into(t, sorted, offsets, m,
                   bits_for(dealt_count(t.share, grid.axes.across.lines) * grid.axes.up.lines),
                   [=] __device__(uint32_t i, uint32_t copy) { return grid.cell_of(edges[i].box, copy); });
  entry *entries = t.take<entry>(count);
  for_each(t, count, [=] __device__(uint32_t i) { entries[i] = edges[sorted.values[i]]; });
  launch_in_slices(t, nearby_kernel, divide_up(count, BLOCK), BLOCK, ENTRY_WORK, grid, sorted, entries, l.at,
                   angle_options_of(t.job), t.sums, t.halves);
  return true;
}

}  // namespace legible
