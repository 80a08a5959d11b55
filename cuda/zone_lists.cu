#include "zone_lists.cuh"

namespace legible {
namespace {

constexpr size_t LISTING_BYTES = 40;  // for each member: its key and item, and the sort's copies and tables

std::vector<uint64_t> measure_turns(const task &t, index_range *ranges, uint32_t item_count,
                                    uint32_t turn_count) {
  const scratch temporary(t.memory);
  uint64_t *sizes = t.zeroed<uint64_t>(turn_count + size_t{1});
  limb *changes = reinterpret_cast<limb *>(sizes);
  const share part = t.share;
  for_each(t, item_count, [=] __device__(uint32_t i) {
    const index_range turns = {static_cast<uint32_t>(dealt_count(part, ranges[i].begin)),
                               static_cast<uint32_t>(dealt_count(part, ranges[i].end))};
    ranges[i] = turns;
    if (turns.begin == turns.end) return;
    atomicAdd(&changes[turns.begin], limb{1});
    atomicAdd(&changes[turns.end], ~limb{0});  // -1
  });
  exclusive_scan(t, sizes, turn_count + size_t{1});
  return t.download(sizes + 1, turn_count);
}

void list_members(const task &t, const index_range *turns, uint32_t item_count, const zone_batch &batch) {
  const scratch temporary(t.memory);
  const uint32_t first = batch.first_turn, past = first + batch.zone_count;
  const uint64_t *offsets = prefix_sums(t, item_count, [=] __device__(uint32_t i) {
    const uint32_t begin = max(turns[i].begin, first), end = min(turns[i].end, past);
    return end > begin ? end - begin : 0;
  });
  sort_copies_into(
      t, batch.members, offsets, item_count, bits_for(batch.zone_count),
      [=] __device__(uint32_t item, uint32_t copy) { return max(turns[item].begin, first) - first + copy; });
}

}  // namespace

zone_lists::zone_lists(const task &t, index_range *ranges, uint32_t item_count, uint32_t zone_count)
    : task_(t),
      turns_(ranges),
      item_count_(item_count),
      sizes_(measure_turns(t, ranges, item_count, static_cast<uint32_t>(dealt_count(t.share, zone_count)))) {
  for (const uint64_t size : sizes_) all_members_ += static_cast<double>(size);
}

uint64_t zone_lists::largest_zone() const {
  return sizes_.empty() ? 0 : *std::max_element(sizes_.begin(), sizes_.end());
}

zone_batch zone_lists::next_batch(size_t bytes_per_member, size_t bytes_per_zone) {
  INVARIANT(!finished());
  const size_t room = task_.memory.room() / 4 * 3;  // the rest is for what the driver and the blocks round up
  const uint32_t first = next_;
  size_t bytes = sizeof(uint64_t) * item_count_;
  std::vector<uint32_t> first_member = {0};
  while (!finished() && next_ - first < BATCH_ZONES) {
    const uint64_t members = first_member.back() + sizes_[next_];
    const size_t more = sizes_[next_] * (LISTING_BYTES + bytes_per_member) + bytes_per_zone;
    if (next_ > first && (bytes + more > room || members * MEMBER_WORK > task_.launch_work())) break;
    INVARIANT(members <= UINT32_MAX);
    first_member.push_back(static_cast<uint32_t>(members));
    bytes += more;
    next_++;
  }
  const double done = listed_members_ / all_members_;
  listed_members_ += first_member.back();
  task_.memory.expect(bytes);
  zone_batch batch = {first, next_ - first, first_member, keyed_items(task_, first_member.back()),
                      task_.part(done, listed_members_ / all_members_)};
  list_members(task_, turns_, item_count_, batch);
  return batch;
}

}  // namespace legible
