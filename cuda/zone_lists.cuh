// Lists the items in each zone, where a zone is a strip of `strips` or a slab of `exact`. The lists are built
// for a batch of zones at a time, since all of them together can be far larger than device memory. Zones are
// assigned to shares round-robin.
#pragma once

#include "steps.cuh"

namespace legible {

struct zone_batch {
  uint32_t first_turn, zone_count;
  std::vector<uint32_t> first_member;  // zone_count + 1 offsets
  keyed_items members;                 // the zone, from 0, and the item; sorted by both
  task work;                           // with the batch's part of the progress
};

class zone_lists {
 public:
  // `ranges` has the zones that each item is in, and is overwritten.
  zone_lists(const task &t, index_range *ranges, uint32_t item_count, uint32_t zone_count);

  bool finished() const { return next_ == sizes_.size(); }
  uint64_t largest_zone() const;

  // At least one zone, and as many more as fit if the caller needs these bytes for them.
  zone_batch next_batch(size_t bytes_per_member, size_t bytes_per_zone);

 private:
  const task &task_;
  const index_range *turns_;
  uint32_t item_count_, next_ = 0;
  std::vector<uint64_t> sizes_;
  double all_members_ = 1, listed_members_ = 0;
};

}  // namespace legible
