#include "exact/slabs.cuh"
#include "geometry/course.h"

namespace legible {
namespace {

uint32_t whole_warps(double count) {
  return WARP * static_cast<uint32_t>(std::max(1.0, std::round(count / WARP)));
}

// ---- Members ----

// With u = 2^-24, and S the sizes of the height and of the gradient's term together: rounding the height, the
// gradient, x and the product's sum moves the line by at most 3u S, and rounding y moves a site near it by u
// S. The rest covers the course's slack, the doubles here, and underflow. Near overflow, every test is left
// in doubt.
__device__ member member_along(course c, point middle, double reach, segment g, uint32_t rank) {
  const double rise = c.gradient * (middle.x - c.x), height = (c.y - middle.y) + rise;
  const double size = fabs(height) + fabs(c.gradient) * reach, largest = size + fabs(c.gradient) + reach;
  const double slack = 0x1p-21 * size + 2 * c.slack + 0x1p-48 * fabs(rise) + 1e-37 * (1 + largest);
  const bool fits = largest + slack < 1e37;
  member made = {0, 0, INFINITY, g.slope, g.p + 1, g.q - min(g.p + 1, g.q), rank};
  if (fits) {
    made.height = static_cast<float>(height);
    made.gradient = static_cast<float>(c.gradient);
    made.slack = static_cast<float>(slack);
  }
  return made;
}

// A segment that ends in the slab spans only some of its sites, so it is tested against them all.
__device__ passage passage_along(const slabs &s, index_range sites, course c, segment g) {
  const uint32_t last = (sites.end - sites.begin - 1) / WARP;
  if (g.p >= sites.begin || g.q < sites.end) return {g.slope, 0, false, last};
  if (s.r.at[g.p].x == s.r.at[g.q].x) return {g.slope, 0, true, last};
  // Equal heights are exact, unless they come from a shear and are not 0.
  const double level = s.heights[g.p];
  const bool is_flat = level == s.heights[g.q] && (level == 0 || !s.is_sheared);
  const uint64_t low = sort_key(is_flat ? level : c.low), high = sort_key(is_flat ? level : c.high);
  const uint64_t *rising = s.rising + sites.begin;
  const uint32_t first = partition_point(0, last, [=](uint32_t k) { return rising[(k + 1) * WARP] < low; });
  return {g.slope, first, is_flat,
          partition_point(first, last, [=](uint32_t k) { return rising[(k + 1) * WARP] <= high; })};
}

__global__ void __launch_bounds__(BLOCK, FEW_BLOCKS) member_kernel(slabs s, keyed_items listed) {
  const uint32_t i = blockIdx.x * BLOCK + threadIdx.x;
  if (i >= listed.count) return;
  const index_range sites = s.sites_of(static_cast<uint32_t>(listed.keys[i]));
  const segment g = s.r.segments[listed.values[i]];
  const point p = {s.r.at[g.p].x, s.heights[g.p]}, q = {s.r.at[g.q].x, s.heights[g.q]};
  const double left = greater(p.x, s.r.at[sites.begin].x), right = lesser(q.x, s.r.at[sites.end - 1].x);
  const course c = course_between(p, q, left, right, height_error(s.shear, left, right, p.x, q.x));
  const point middle = s.middle_of(sites);
  s.members[i] = member_along(c, middle, greater(middle.x - left, right - middle.x), g, listed.values[i]);
  s.passages[i] = passage_along(s, sites, c, g);
}

// ---- The table. A warp takes one bucket for one cell, with a lane for each site. ----

// The lanes first take a member each, and settle those that miss the cell for all its sites at once.
__device__ side_sums sum_bucket(const slabs &s, uint32_t begin, uint32_t end, uint32_t cell, placed_site v) {
  side_sums own = {}, whole_cell = {};
  for (uint32_t first = begin; first < end; first += WARP) {
    bool is_close = false;
    if (first + lane() < end) {
      const passage m = s.passages[first + lane()];
      const int side = (cell > m.last_cell) - (cell < m.first_cell);
      const bool is_on = m.is_flat && cell > m.first_cell && cell < m.last_cell;
      whole_cell.add({int64_t{side} * m.slope, is_on ? m.slope : 0, side, is_on}, 1);
      is_close = side == 0 && !is_on;
    }
    for (unsigned close = __ballot_sync(ALL_LANES, is_close); close; close &= close - 1)
      add_side(own, s.members[first + lowest_bit(close)], v, s.r.at);
  }
  own.side_sum += warp_sum(whole_cell.side_sum);
  own.side_count += warp_sum(whole_cell.side_count);
  if (__ballot_sync(ALL_LANES, whole_cell.on_count)) {
    own.on_sum += warp_sum(whole_cell.on_sum);
    own.on_count += warp_sum(whole_cell.on_count);
  }
  return own;
}

__global__ void __launch_bounds__(TILE, FEW_BLOCKS) table_kernel(uint64_t first_block, slabs s) {
  const uint64_t warp = ((first_block + blockIdx.x) * TILE + threadIdx.x) / WARP;
  const uint32_t cells = s.width / WARP;
  const auto row = static_cast<uint32_t>(warp / cells), cell = static_cast<uint32_t>(warp % cells);
  const uint32_t slab = s.slab_of_row(row), begin = s.first_member_of(slab, row), slot = cell * WARP + lane();
  const index_range sites = s.sites_of(slab);
  if (begin >= s.first_member[slab + 1] || sites.begin + cell * WARP >= sites.end) return;
  s.entry(row, slot) = sum_bucket(s, begin, min(begin + s.bucket, s.first_member[slab + 1]), cell,
                                  s.slots[min(sites.begin + slot, sites.end - 1)]);
}

// A block takes a cell's columns, and each of its warps a part of their rows. A warp starts from the totals
// of the parts above its own.
__global__ void __launch_bounds__(WARP *WARP, 1) column_kernel(slabs s) {
  __shared__ side_sums of_parts[WARP][WARP];
  const uint32_t cells = s.width / WARP, slab = blockIdx.x / cells, slot = blockIdx.x % cells * WARP + lane();
  const share part = {threadIdx.x / WARP, blockDim.x / WARP};
  const uint32_t rows = s.sites_of(slab).begin + slot < s.sites_of(slab).end ? s.rows_of(slab) : 0;
  const auto begin = static_cast<uint32_t>(s.first_row(slab) + share_begin(part, rows));
  const auto end = static_cast<uint32_t>(s.first_row(slab) + share_end(part, rows));
  side_sums sum = {};
  for (uint32_t row = begin; row < end && part.index + 1 < part.count; row++) sum.add(s.entry(row, slot), 1);
  of_parts[part.index][lane()] = sum;
  __syncthreads();
  sum = {};
  for (uint32_t above = 0; above < part.index; above++) sum.add(of_parts[above][lane()], 1);
  for (uint32_t row = begin; row < end; row++) {
    sum.add(s.entry(row, slot), 1);
    s.entry(row, slot) = sum;
  }
}

}  // namespace

slabs cut_slabs(const task &t, ranked_layout r) {
  const survey &found = t.job.survey;
  const double root = std::sqrt(std::max(found.spanned, 1.0 / 256) * r.site_count);
  const uint32_t width = std::min(whole_warps(SLAB_SITES * root), MOST_SLAB_SITES);
  const uint32_t bucket = t.job.tuning.gpu_tile ? t.job.tuning.gpu_tile : whole_warps(BUCKET_MEMBERS * root);
  double *heights = t.take<double>(r.site_count);
  uint64_t *rising = t.take<uint64_t>(r.site_count);
  placed_site *slots = t.take<placed_site>(r.site_count);
  uint32_t *slot_of = t.take<uint32_t>(r.site_count);
  const bool is_sheared = found.is_sheared;
  const baseline shear = found.shear;
  const slabs s = {r, t.share, width, bucket, heights, shear, is_sheared, rising, slots, slot_of};

  const scratch temporary(t.memory);
  const keyed_items order = sorted_by(t, r.site_count, 64, [=] __device__(uint32_t site) {
    const double height = is_sheared ? signed_height_over(shear, r.at[site]) : r.at[site].y;
    heights[site] = height;
    return sort_key(height);
  });
  sort_into(t, order, order.values, bits_for(blocks_for(r.site_count, width)),
            [=] __device__(uint32_t site) { return site / width; });
  for_each(t, r.site_count, [=] __device__(uint32_t i) { rising[i] = sort_key(heights[order.values[i]]); });
  for_each(t, r.site_count, [=] __device__(uint32_t i) {
    const uint32_t site = order.values[i];
    const point middle = s.middle_of(s.sites_from(i - i % width));
    slots[i] = {static_cast<float>(r.at[site].x - middle.x), static_cast<float>(heights[site] - middle.y),
                site};
    slot_of[site] = i % width;
  });
  return s;
}

void tabulate(const task &t, slabs &s, keyed_items listed) {
  INVARIANT(s.width % WARP == 0 && s.width <= MOST_SLAB_SITES);
  INVARIANT(s.bucket > 0 && s.bucket % WARP == 0);
  const size_t entries = (listed.count / s.bucket + size_t{s.count}) * s.width;
  s.members = t.take<member>(listed.count);
  s.passages = t.take<passage>(listed.count);
  s.table = t.take<side_sums>(entries);
  t.launch(member_kernel, blocks_for(listed.count, BLOCK), BLOCK, s, listed);
  launch_in_slices(t, table_kernel, divide_up(entries, TILE), TILE, s.bucket, s);
  // Most parts are read twice, so there are only as many as fill the device. Two make a block of a useful
  // size.
  const size_t columns = size_t{s.count} * s.width;
  const size_t parts =
      std::min(size_t{FULL_THREADS} * t.multiprocessors / columns, entries / columns / LEAST_PART_ROWS);
  t.launch(column_kernel, blocks_for(columns, WARP),
           WARP * static_cast<unsigned>(std::clamp<size_t>(parts, 2, WARP)), s);
}

}  // namespace legible
