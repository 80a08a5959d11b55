// Sorts segments by exact slope. A radix sort orders them by their integer slope, which never contradicts the
// exact order. If that leaves any out of order, a merge sort with the exact predicate takes those that tie.
//
// Thrust's sort with a comparator is not used: in CCCL 2.8.0 to 3.0.2 it has a data race on sm_90 and later
// (NVIDIA/cccl issue 5297). scripts/check-ptx guards against its return.
#include "exact/plan.cuh"
#include "slope_keys.cuh"

namespace legible {
namespace {

__device__ bool is_less_steep(segment a, segment b, const point *at) {
  return a.slope != b.slope ? a.slope < b.slope : cross_sign(at[a.p], at[a.q], at[b.p], at[b.q]) > 0;
}

// Merges runs of `width` in pairs. A thread finds where its part of the output starts, along the merge path.
void merge_segments(const task &t, const segment *from, segment *to, uint32_t count, uint32_t width,
                    const point *at) {
  const uint32_t items = std::min(2 * width, MERGED_ITEMS);
  for_each(t, divide_up(count, items), [=] __device__(uint32_t part) {
    const uint32_t first = part * items, begin = merge_begin(first, width);
    const uint32_t middle = min(begin + width, count), end = min(middle + width, count);
    uint32_t left =
        begin + taken_from_left(middle - begin, end - middle, first - begin, [=](uint32_t i, uint32_t k) {
          return !is_less_steep(from[middle + k], from[begin + i], at);
        });
    uint32_t right = middle + (first - left);
    for (uint32_t i = first; i < min(first + items, end); i++) {
      const bool takes_right = left == middle || (right < end && is_less_steep(from[right], from[left], at));
      to[i] = from[takes_right ? right : left];
      right += takes_right;
      left += !takes_right;
    }
  });
}

void sort_ties(const task &t, segment *segments, uint32_t count, const point *at) {
  const scratch temporary(t.memory);
  // The low half counts the segments that tie with a neighbour, and the high half those out of order.
  const uint64_t *before = prefix_sums(t, count, [=] __device__(uint32_t i) {
    const bool ties_next = i + 1 < count && segments[i + 1].slope == segments[i].slope;
    const bool is_out_of_order = ties_next && is_less_steep(segments[i + 1], segments[i], at);
    const bool ties = ties_next || (i > 0 && segments[i - 1].slope == segments[i].slope);
    return uint64_t{is_out_of_order} << 32 | ties;
  });
  const uint64_t found = t.download(before + count, 1)[0];
  const auto out_of_order = static_cast<uint32_t>(found >> 32);
  if (out_of_order == 0) return;

  const auto tie_count = static_cast<uint32_t>(found);
  segment *ties = t.take<segment>(tie_count), *spare = t.take<segment>(tie_count);
  for_each(t, count, [=] __device__(uint32_t i) {
    if (before[i + 1] != before[i]) ties[static_cast<uint32_t>(before[i])] = segments[i];
  });
  for (uint32_t width = 1; width < tie_count; width *= 2) {
    merge_segments(t, ties, spare, tie_count, width, at);
    std::swap(ties, spare);
  }
  for_each(t, count, [=] __device__(uint32_t i) {
    if (before[i + 1] != before[i]) segments[i] = ties[static_cast<uint32_t>(before[i])];
  });
}

}  // namespace

const segment *sort_by_slope(const task &t, const segment *segments, uint32_t count, const point *site_at) {
  segment *sorted = t.take<segment>(count);
  const scratch temporary(t.memory);
  const keyed_items order =
      sorted_by(t, count, 32, [=] __device__(uint32_t i) { return slope_key(0, segments[i].slope); });
  for_each(t, count, [=] __device__(uint32_t i) { sorted[i] = segments[order.values[i]]; });
  sort_ties(t, sorted, count, site_at);
  return sorted;
}

}  // namespace legible
