// Computes each endpoint's terms of the crossing count. For each range of slopes, an endpoint needs the
// segments that pass below, above and through its site. A thread takes one endpoint, reads the nearest row of
// its slab's table of sums, and tests the remaining segments directly. Endpoints are in order of slope, so
// the threads of a warp read the same few segments.
#include "exact/each_edge.cuh"
#include "meetings.cuh"
#include "zone_lists.cuh"

namespace legible {
namespace {

struct question {
  const slabs &s;
  placed_site v;
  uint32_t slot, first_row, begin, end;  // the last two are the slab's members

  __device__ side_sums of_buckets(uint32_t count) const {
    return count ? s.entry(first_row + count - 1, slot) : side_sums{};
  }

  __device__ side_sums of_all() const { return of_buckets((end - begin + s.bucket - 1) / s.bucket); }

  __device__ side_sums before(uint32_t index) const {
    const uint32_t nearest = (index - begin + s.bucket / 2) / s.bucket;
    const uint32_t border = min(begin + nearest * s.bucket, end);
    side_sums sum = of_buckets(nearest), between = {};
    // Lanes with one border walk outwards from it, so that they read the same members at the same time.
    const int way = index > border ? 1 : -1;
    for (uint32_t i = border - (way < 0), past = index - (way < 0); i != past; i += way)
      add_side(between, s.members[i], v, s.r.at);
    sum.add(between, way);
    return sum;
  }

  __device__ uint32_t member_with_rank(uint32_t rank) const {
    return partition_point(begin, end, [&](uint32_t i) { return s.members[i].rank < rank; });
  }

  __device__ uint32_t first_as_steep_as(int64_t slope) const {
    return partition_point(begin, end, [&](uint32_t i) { return s.passages[i].slope < slope; });
  }

  __device__ uint32_t first_of_exact_slope(uint64_t number) const {
    return partition_point(begin, end,
                           [&](uint32_t i) { return s.r.slopes_before[s.members[i].rank] < number; });
  }
};

// Segments that the end is on count a half each, with no sign. Those that overlap it come round again at
// the other end of the overlap, and the others get their second half from the sides. So to leave out
// their angles, the first get no half, and the others a negative one.
__device__ meetings terms_of(const question &q, uint32_t end, angle_options angles) {
  const int64_t ideal = angles.ideal, on_sign = angles.proper_only ? -1 : 1;
  const uint32_t rank = end / 2;
  const int64_t slope = q.s.r.segments[rank].slope, sign = end % 2 ? 1 : -1;
  const side_sums all = q.of_all();
  if (slope == NO_SLOPE)  // both its ends are here
    return {all.on_count, all.on_count, angles.proper_only ? 0 : wide{all.on_count} * ideal};

  const side_sums flatter = q.before(q.member_with_rank(rank));
  meetings sum = {sign * (2 * int64_t{flatter.side_count} - all.side_count) + all.on_count, 0, 0};
  if (all.on_count) {
    const uint64_t number = q.s.r.slopes_before[rank];
    const int64_t overlapping = q.before(q.first_of_exact_slope(number + 1)).on_count -
                                q.before(q.first_of_exact_slope(number)).on_count;
    sum.touching = 2 * int64_t{all.on_count} - overlapping;
    if (angles.proper_only) sum.deviations = -wide{sum.touching} * ideal;
  }
  if (!angles.is_wanted) return sum;

  sum.deviations += wide{sum.crossings} * ideal - sign * rise_over(all.sides(), slope) +
                    on_sign * (rise_over(all.on(), slope) - 2 * wide{rise_over(flatter.on(), slope)});
  for (int kink = 0; kink < KINKS; kink++) {
    const int64_t at = kink_slope(slope, kink, ideal);
    const side_sums below = q.before(q.first_as_steep_as(at));
    sum.deviations += sign * kink_term(below.sides(), all.sides(), slope, kink, ideal) +
                      (at < slope ? on_sign : -on_sign) * kink_term(below.on(), all.on(), slope, kink, ideal);
  }
  return sum;
}

__global__ void __launch_bounds__(TILE, FEW_BLOCKS)
    endpoint_kernel(uint64_t first_block, slabs s, keyed_items ends, index_range asking, angle_options angles,
                    limb *all, limb *words) {
  const auto i = static_cast<uint32_t>(asking.begin + (first_block + blockIdx.x) * TILE + threadIdx.x);
  meetings sum = {};
  if (i < asking.end) {
    const uint32_t slab = static_cast<uint32_t>(ends.keys[i]) - s.first_turn;
    const uint32_t slot = s.slot_of[site_at_end(s.r, ends.values[i])];
    const question q = {s,
                        s.slots[s.sites_of(slab).begin + slot],
                        slot,
                        s.first_row(slab),
                        s.first_member[slab],
                        s.first_member[slab + 1]};
    sum = terms_of(q, ends.values[i], angles);
    if (words) atomicAdd(&words[s.r.segments[ends.values[i] / 2].edge], static_cast<limb>(sum.crossings));
  }
  sum.add_to(all);
}

sorted_ends sort_ends(const task &t, const slabs &s, uint32_t slab_count) {
  const share part = t.share;
  const ranked_layout r = s.r;
  const uint32_t turns = static_cast<uint32_t>(dealt_count(part, slab_count)), width = s.width;
  const keyed_items ends =
      sorted_by(t, 2 * size_t{r.edge_count}, bits_for(turns + 1), [=] __device__(uint32_t end) {
        const uint32_t slab = site_at_end(r, end) / width;
        return slab % part.count == part.index ? slab / part.count : turns;
      });
  uint32_t *first = t.take<uint32_t>(turns + 1);
  for_each(t, turns + 1, [=] __device__(uint32_t turn) {
    first[turn] = first_not_below(ends.keys, 0, ends.count, uint64_t{turn});
  });
  return {ends, first};
}

}  // namespace

void add_endpoint_terms(const task &t, ranked_layout r) {
  slabs s = cut_slabs(t, r);
  const uint32_t width = s.width, slab_count = blocks_for(r.site_count, width);
  const sorted_ends sorted = sort_ends(t, s, slab_count);
  const std::vector<uint32_t> first_of_turn =
      t.download(sorted.first_of_turn, dealt_count(t.share, slab_count) + 1);
  const readers by_site = t.halves ? list_readers(t, s) : readers{};
  index_range *ranges = t.take<index_range>(r.edge_count);
  for_each(t, r.edge_count, [=] __device__(uint32_t rank) {
    ranges[rank] = {r.segments[rank].p / width, r.segments[rank].q / width + 1};
  });
  zone_lists lists(t, ranges, r.edge_count, slab_count);
  const size_t row_bytes = width * (sizeof(side_sums) + (t.halves ? CREDIT_BYTES : 0));
  while (lists.largest_zone() / s.bucket * row_bytes > t.memory.room() / 4) s.bucket *= 2;

  while (!lists.finished()) {
    const scratch temporary(t.memory);
    const zone_batch batch =
        lists.next_batch(sizeof(member) + sizeof(passage) + divide_up(row_bytes, s.bucket), row_bytes);
    s.first_turn = batch.first_turn;
    s.count = batch.zone_count;
    s.first_member = t.upload(batch.first_member);
    tabulate(batch.work.part(0, 0.5), s, batch.members);
    const index_range asking = {first_of_turn[s.first_turn], first_of_turn[s.first_turn + s.count]};
    launch_in_slices(batch.work.part(0.5, t.halves ? 0.7 : 1), endpoint_kernel,
                     divide_up(asking.end - asking.begin, TILE), TILE, 3 * uint64_t{s.bucket}, s, sorted.ends,
                     asking, angle_options_of(t.job), t.sums, t.halves);
    if (t.halves) credit_members(batch.work.part(0.7, 1), s, batch.members.count, by_site, sorted);
    checkpoint(batch.work, 1);
  }
}

}  // namespace legible
