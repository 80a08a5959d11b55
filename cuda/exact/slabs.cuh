// The slabs of `exact` on a GPU. A slab's sites are sorted by height. A site's index is its slot, and 32
// consecutive slots are a cell. The segments that reach the slab, its members, are stored in order of slope
// and divided into buckets. A table has one row per bucket, which holds each site's sums over all members up
// to the end of that bucket.
//
//                 cell 0      cell 1      cell 2
//              +-----------+-----------+-----------+
//    bucket 0  |  a warp   |           |           |    table_kernel fills each part alone,
//              +-----------+-----------+-----------+
//    bucket 1  |           |           |           |    and then each column is summed downwards.
//              +-----------+-----------+-----------+
#pragma once

#include "exact/plan.cuh"

namespace legible {

// Over some segments that span a site: each with the site's side of it as its weight, and those it is on.
struct side_sums {
  int64_t side_sum, on_sum;
  int32_t side_count, on_count;

  __device__ tally sides() const { return {side_count, side_sum}; }
  __device__ tally on() const { return {on_count, on_sum}; }

  __device__ void add(side_sums more, int times) {
    side_sum += times * more.side_sum;
    on_sum += times * more.on_sum;
    side_count += times * more.side_count;
    on_count += times * more.on_count;
  }
};

// In single precision, from the middle of its slab, so that a far node elsewhere costs it no digits.
struct alignas(16) placed_site {
  float x, y;
  uint32_t site;
};

// A segment in one slab, in the same frame. A site is above it if y - (height + gradient * x) > slack.
struct alignas(16) member {
  float height, gradient, slack;
  int32_t slope;
  uint32_t first_spanned, spanned_count;
  uint32_t rank;
};

// What a member does to whole cells. Those before the first are below it, and those after the last above. If
// it is flat, those strictly between lie on it.
struct alignas(8) passage {
  int32_t slope;
  uint32_t first_cell : 15, is_flat : 1, last_cell : 16;
};
static_assert(MOST_SLAB_SITES / WARP <= 1 << 15, "the index of any cell fits in a passage");

struct slabs {
  ranked_layout r;
  share part;
  uint32_t width, bucket;  // in sites and in members; multiples of WARP
  const double *heights;   // of each site, over any shear
  baseline shear;
  bool is_sheared;
  const uint64_t *rising;    // the heights' sort keys, slot by slot
  const placed_site *slots;  // slab by slab
  const uint32_t *slot_of;   // each site's, within its slab

  uint32_t first_turn, count;  // the rest is of one batch, whose slabs are numbered from 0
  const uint32_t *first_member;
  member *members;
  passage *passages;
  side_sums *table;

  __device__ index_range sites_from(uint32_t first) const {
    return {first, min(first + width, r.site_count)};
  }

  __device__ index_range sites_of(uint32_t slab) const {
    return sites_from(static_cast<uint32_t>(dealt_item(part, first_turn + slab)) * width);
  }

  // A site's index in `slots`.
  __device__ uint32_t index_of(uint32_t site) const { return site - site % width + slot_of[site]; }

  __device__ point middle_of(index_range sites) const {
    const uint32_t middle = (sites.begin + sites.end) / 2;
    return {r.at[middle].x, from_sort_key(rising[middle])};
  }

  // No slab has more than one part-filled bucket.
  __device__ uint32_t first_row(uint32_t slab) const { return first_member[slab] / bucket + slab; }

  __device__ uint32_t slab_of_row(uint32_t row) const {
    return partition_point(1, count, [&](uint32_t i) { return first_row(i) <= row; }) - 1;
  }

  // Past the slab's members, if the row is a spare one.
  __device__ uint32_t first_member_of(uint32_t slab, uint32_t row) const {
    return first_member[slab] + (row - first_row(slab)) * bucket;
  }

  __device__ uint32_t rows_of(uint32_t slab) const {
    return (first_member[slab + 1] - first_member[slab] + bucket - 1) / bucket;
  }

  __device__ side_sums &entry(uint32_t row, uint32_t slot) const { return table[size_t{row} * width + slot]; }
};

GEOMETRY_RARE int exact_side(const point *at, uint32_t p, uint32_t q, uint32_t site) {
  return side_of(at[p], at[q], at[site]);
}

// Floats settle nearly every test.
__device__ inline void add_side(side_sums &sum, const member m, placed_site v, const point *at) {
  if (v.site - m.first_spanned >= m.spanned_count) return;
  const float over = v.y - fmaf(m.gradient, v.x, m.height);
  int side = over > 0 ? 1 : -1;
  if (!(fabsf(over) > m.slack)) {
    side = exact_side(at, m.first_spanned - 1, m.first_spanned + m.spanned_count, v.site);
    if (side == 0) {
      sum.on_count++;
      sum.on_sum += m.slope;
    }
  }
  sum.side_count += side;
  sum.side_sum += int64_t{side} * m.slope;
}

// Sorts the sites of every slab.
slabs cut_slabs(const task &t, ranked_layout r);

// Takes and fills the batch's members and its table. `listed` has the slab and the rank of each member.
void tabulate(const task &t, slabs &s, keyed_items listed);

}  // namespace legible
