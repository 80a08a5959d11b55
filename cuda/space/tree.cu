#include "steps.cuh"

namespace legible {
namespace {

// Each pair of bits picks a quadrant, which is then turned so that the curve enters and leaves it as it does
// the whole square.
__device__ uint64_t along_hilbert_curve(uint32_t x, uint32_t y, int bits) {
  uint64_t index = 0;
  for (int bit = bits - 1; bit >= 0; bit--) {
    const uint32_t right = (x >> bit) & 1, up = (y >> bit) & 1;
    const uint32_t quadrant = (3 * right) ^ up;  // clockwise from the lower left
    index = 4 * index + quadrant;
    if (up) continue;
    // The lower left quadrant is transposed. The lower right one is also turned by half a turn.
    const uint32_t flip = 0 - right, old_x = x;
    x = y ^ flip;
    y = old_x ^ flip;
  }
  return index;
}

// A warp takes a box.
__global__ void __launch_bounds__(TILE)
    box_kernel(node_tree tree, node_sizes sizes, uint32_t level, disc_bounds *bounds) {
  const uint32_t i = blockIdx.x * TILE + threadIdx.x;
  if (i / WARP >= tree.boxes_in(level)) return;
  disc_bounds own;
  if (level) {
    own = bounds[tree.first_of(level - 1) + min(i, tree.boxes_in(level - 1) - 1)];
  } else {
    const uint32_t slot = min(i, tree.count - 1);
    const outline o = sizes.of(tree.nodes[slot]);
    own = {box_of(tree.at[slot]), inner_radius(o), outer_radius(o)};
  }
  own = warp_bounds(own);
  if (lane() == 0) bounds[tree.first_of(level) + i / WARP] = own;
}

}  // namespace

void drawing::build_tree(const task &t) {
  if (tree.nodes) return;
  order_nodes(t);
  const uint32_t n = view.node_count;
  INVARIANT(n > 0);
  sizes = {t.job.radius, t.job.radii ? t.upload(t.job.radii, n) : nullptr,
           t.job.outlines ? t.upload(t.job.outlines, n) : nullptr};
  node_tree made = {n, 1};
  while (made.boxes_in(made.levels - 1) > WARP) made.levels++;
  const keyed_items order(t, n);
  point *at = t.take<point>(n);
  disc_bounds *bounds = t.take<disc_bounds>(made.first_of(made.levels));
  made.nodes = order.values;
  made.at = at;
  made.bounds = bounds;

  const scratch temporary(t.memory);
  uint32_t *columns = t.take<uint32_t>(n), *rows = t.take<uint32_t>(n);
  const uint32_t *rightwards = by_point, *upwards = by_height;
  const point *of_node = view.at;
  const int bits = bits_for(n);
  for_each(t, n, [=] __device__(uint32_t i) {
    rows[upwards[i]] = i;
    columns[rightwards[i]] = i;
  });
  sort_into(t, order, nullptr, 2 * bits,
            [=] __device__(uint32_t node) { return along_hilbert_curve(columns[node], rows[node], bits); });
  for_each(t, n, [=] __device__(uint32_t slot) { at[slot] = of_node[order.values[slot]]; });
  for (uint32_t level = 0; level < made.levels; level++)
    t.launch(box_kernel, blocks_for(made.boxes_in(level), TILE / WARP), TILE, made, sizes, level, bounds);
  tree = made;
}

}  // namespace legible
