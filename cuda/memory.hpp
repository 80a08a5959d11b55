// A stack allocator for device memory. Its first block is kept for the next layout. All work is on one
// stream, so an array can be released and its bytes reused while kernels that use it are still queued.
#pragma once

#include <map>
#include <vector>

#include "failure.hpp"

namespace legible {

class device_memory {
 public:
  struct mark {
    size_t blocks, offset;  // how many blocks are in use, and how much of the last
  };

  // For a new score. `sharers` processes use the device. With `separate`, every array is an allocation of its
  // own, so that a tool that checks accesses sees its bounds. room() leaves out `reserved` bytes, up to half
  // of all.
  void start(unsigned sharers, bool separate, size_t reserved = 0);

  // The next arrays will take about this much, so a new block should too. An idle first block that is smaller
  // is given back.
  void expect(size_t bytes);

  // What may still be taken, of this process's part of the device.
  size_t room() const;

  void *take(size_t size);
  mark top() const { return top_; }
  void release(mark to) noexcept;

  // Returns the blocks above the top to the device.
  void trim() noexcept;

  // After a score: returns all blocks but the first to the device. The arrays in that one stay valid.
  void keep_first_block() noexcept;

 private:
  struct block {
    char *bytes;
    size_t size;
  };

  size_t size_of_blocks(size_t count) const;
  size_t allowance() const;
  void add_block(size_t least);

  std::vector<block> blocks_;
  mark top_ = {0, 0};
  size_t expected_ = 0, reserved_ = 0;
  unsigned sharers_ = 1;
  bool separate_ = false;
};

// Copies of host arrays, which last from one score to the next.
class kept_arrays {
 public:
  // Drops the copies of any other version. `bytes` is about what those of this one will take. Returns whether
  // it gave its memory back, as too little or far too much for that.
  bool start(uint64_t version, size_t bytes, unsigned sharers, bool separate);
  void clear() noexcept;

  const void *copy_of(const void *bytes, size_t size, cudaStream_t stream);

 private:
  device_memory memory_;
  uint64_t version_ = 0;
  size_t bytes_ = 0;
  std::map<std::pair<const void *, size_t>, const void *> copies_;
};

// Gives back the arrays that were taken during its life.
class scratch {
 public:
  explicit scratch(device_memory &memory) : memory_(memory), mark_(memory.top()) {}
  ~scratch() { memory_.release(mark_); }
  scratch(const scratch &) = delete;
  scratch &operator=(const scratch &) = delete;

 private:
  device_memory &memory_;
  device_memory::mark mark_;
};

}  // namespace legible
