// Lists the items that each strip of a share holds, a batch of strips at a time, since the lists of all
// strips together can be far larger than the device. Strips are dealt to shares in turn.
#pragma once

#include "steps.cuh"

namespace legible {

struct strip_batch {
  uint32_t first_turn, strip_count;
  std::vector<uint32_t> first_member;  // strip_count + 1 offsets
  keyed members;                       // the strip, from 0, and the item; sorted by both
};

class strip_lists {
 public:
  // `ranges` has the strips that each item is in, and is overwritten.
  strip_lists(const task &t, strip_range *ranges, uint32_t item_count, uint32_t strip_count);

  bool finished() const { return next_ == sizes_.size(); }
  double done() const { return all_members_ ? listed_members_ / all_members_ : 1; }
  uint64_t largest_strip() const;

  // At least one strip, and as many more as fit if the caller needs these bytes for them.
  strip_batch next_batch(double bytes_per_member, size_t bytes_per_strip);

 private:
  const task &task_;
  const strip_range *turns_;
  uint32_t item_count_, next_ = 0;
  std::vector<uint64_t> sizes_;
  double all_members_ = 0, listed_members_ = 0;
};

}  // namespace legible
