// Credits each segment with its terms of the crossing count. A reader of higher slope adds its sign times its
// side to a segment, and one of lower slope subtracts that. So a site has a *weight* for each segment: the
// signs of its later readers, less those of its earlier ones. A table holds these weights at the start of
// each bucket, summed along the slots. A segment takes all the cells above and below it from that table, and
// tests only the cells that it passes through. Sums are modulo 2^32.
#include "exact/each_edge.cuh"

namespace legible {
namespace {

__device__ int sign_of_end(uint32_t end) {
  return end % 2 ? 1 : -1;
}

// One row of the table.
struct weighted_sites {
  const slabs &s;
  const readers &all;
  index_range sites;
  const uint64_t *weights_before;

  __device__ uint32_t slot_at(uint32_t cell) const { return min(cell * WARP, sites.end - sites.begin); }

  __device__ uint32_t weight_of(uint32_t begin, uint32_t end) const {
    return static_cast<uint32_t>(weights_before[end] - weights_before[begin]);
  }

  __device__ uint32_t ends_at(uint32_t begin, uint32_t end) const {
    return all.first_at[sites.begin + end] - all.first_at[sites.begin + begin];
  }

  // An end that lies on the segment is a half, whatever its sign.
  __device__ uint32_t of_whole_cells(passage p) const {
    const bool covers_cells = p.is_flat && p.last_cell > p.first_cell;
    return weight_of(slot_at(p.last_cell + 1), sites.end - sites.begin) -
           weight_of(0, slot_at(p.first_cell)) +
           (covers_cells ? ends_at(slot_at(p.first_cell + 1), slot_at(p.last_cell)) : 0);
  }

  // By a warp, with a lane for each site.
  __device__ uint32_t of_tested_cells(member m, passage p) const {
    const uint32_t first = p.first_cell, last = p.last_cell, step = p.is_flat ? max(last - first, 1U) : 1;
    uint32_t halves = 0;
    for (uint32_t slot = first * WARP + lane(); slot < slot_at(last + 1); slot += step * WARP) {
      side_sums one = {};
      add_side(one, m, s.slots[sites.begin + slot], s.r.at);
      halves += one.on_count ? ends_at(slot, slot + 1) : one.side_count * weight_of(slot, slot + 1);
    }
    return warp_sum(halves);
  }
};

// The table took the ends between the bucket's start and the member for later ones.
__device__ uint32_t of_earlier_ends(const slabs &s, sorted_ends by_slab, uint32_t slab, uint32_t first_rank,
                                    member m) {
  const uint32_t *ends = by_slab.ends.values;
  const uint32_t past = by_slab.first_of_turn[s.first_turn + slab + 1];
  uint32_t halves = 0;
  for (uint32_t i = first_not_below(ends, by_slab.first_of_turn[s.first_turn + slab], past, 2 * first_rank);
       i < past && ends[i] < 2 * m.rank; i++) {
    side_sums one = {};
    add_side(one, m, s.slots[s.index_of(site_at_end(s.r, ends[i]))], s.r.at);
    halves -= 2 * sign_of_end(ends[i]) * one.side_count;
  }
  return halves;
}

// A warp takes 32 members of a bucket.
__global__ void __launch_bounds__(TILE, FEW_BLOCKS)
    credit_kernel(uint64_t first_block, slabs s, readers all, sorted_ends by_slab,
                  const uint64_t *weights_before, limb *words) {
  const uint64_t warp = ((first_block + blockIdx.x) * TILE + threadIdx.x) / WARP;
  const auto row = static_cast<uint32_t>(warp / (s.bucket / WARP));
  const uint32_t slab = s.slab_of_row(row), begin = s.first_member_of(slab, row);
  const uint32_t first = begin + static_cast<uint32_t>(warp % (s.bucket / WARP)) * WARP;
  const uint32_t past = min(first + WARP, s.first_member[slab + 1]);
  if (first >= past) return;
  const weighted_sites table = {s, all, s.sites_of(slab), weights_before + size_t{row} * s.width};
  uint32_t halves = 0;
  for (uint32_t i = first; i < past; i++) {
    const uint32_t found = table.of_tested_cells(s.members[i], s.passages[i]);
    if (i - first == lane()) halves = found;
  }
  if (first + lane() >= past) return;
  const member own = s.members[first + lane()];
  halves += table.of_whole_cells(s.passages[first + lane()]) +
            of_earlier_ends(s, by_slab, slab, s.members[begin].rank, own);
  atomicAdd(&words[s.r.segments[own.rank].edge], limb{halves});
}

struct edges_at_site {
  uint32_t starting, stopping, points;

  __device__ uint32_t others() const { return starting + stopping + points - 1; }
};

}  // namespace

readers list_readers(const task &t, const slabs &s) {
  const keyed_items ends =
      sorted_by(t, 2 * size_t{s.r.edge_count}, bits_for(s.r.site_count),
                [=] __device__(uint32_t end) { return s.index_of(site_at_end(s.r, end)); });
  uint32_t *first_at = t.take<uint32_t>(s.r.site_count + size_t{1});
  for_each(t, s.r.site_count + size_t{1}, [=] __device__(uint32_t i) {
    first_at[i] = first_not_below(ends.keys, 0, ends.count, uint64_t{i});
  });
  return {ends.values, first_at, prefix_sums(t, ends.count, [=] __device__(uint32_t i) {
            return static_cast<uint64_t>(sign_of_end(ends.values[i]));
          })};
}

void credit_members(const task &t, const slabs &s, uint32_t member_count, readers all, sorted_ends by_slab) {
  const size_t rows = member_count / s.bucket + s.count;
  const uint64_t *weights_before =
      prefix_sums(t, static_cast<uint32_t>(rows * s.width), [=] __device__(uint32_t i) {
        const uint32_t slab = s.slab_of_row(i / s.width), first = s.first_member_of(slab, i / s.width);
        const uint32_t index = s.sites_of(slab).begin + i % s.width;
        if (first >= s.first_member[slab + 1] || index >= s.r.site_count) return uint64_t{0};
        const uint32_t begin = all.first_at[index], end = all.first_at[index + 1];
        const uint32_t border = first_not_below(all.ends, begin, end, 2 * s.members[first].rank);
        return all.signs_before[end] + all.signs_before[begin] - 2 * all.signs_before[border];
      });
  launch_in_slices(t, credit_kernel, divide_up(rows * s.bucket, TILE), TILE, s.bucket + s.width, s, all,
                   by_slab, weights_before, t.halves);
}

// The last two terms of the formula in docs/algorithms.md, for one edge, less the edges that share a node.
void credit_pairs_at_sites(const task &t, layout l, ranked_layout r) {
  const scratch temporary(t.memory);
  const uint32_t *first_neighbour = t.upload_once(t.job.graph->first_neighbour, l.node_count + size_t{1});
  edges_at_site *at = t.zeroed<edges_at_site>(r.site_count);
  for_each(t, r.edge_count, [=] __device__(uint32_t rank) {
    const segment g = r.segments[rank];
    if (g.p == g.q) {
      atomicAdd(&at[g.p].points, 1U);
    } else {
      atomicAdd(&at[g.p].starting, 1U);
      atomicAdd(&at[g.q].stopping, 1U);
    }
  });
  const segment *own = r.segments + share_begin(t.share, r.edge_count);
  limb *words = t.halves;
  for_each(t, r.segments + share_end(t.share, r.edge_count) - own, [=] __device__(uint32_t i) {
    const segment g = own[i];
    const edge e = l.edges[g.edge];
    const uint32_t neighbours =
        first_neighbour[e.u + 1] - first_neighbour[e.u] + first_neighbour[e.v + 1] - first_neighbour[e.v] - 2;
    const uint32_t with_length = 2 * at[g.q].others() - (at[g.p].starting - 1) - (at[g.q].stopping - 1);
    words[g.edge] += 2 * (at[g.p].others() - neighbours) + (g.p == g.q ? 0 : with_length);
  });
}

}  // namespace legible
