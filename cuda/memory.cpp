#include "memory.hpp"

#include <algorithm>

namespace legible {

constexpr size_t ALIGNMENT = 256;  // cudaMalloc()'s, which CUB expects

void device_memory::start(unsigned sharers, bool separate, size_t reserved) {
  reserved_ = reserved;
  sharers_ = std::max(sharers, 1U);
  separate_ = separate;
  release({0, 0});
}

size_t device_memory::size_of_blocks(size_t count) const {
  size_t sum = 0;
  for (size_t i = 0; i < count; i++) sum += blocks_[i].size;
  return sum;
}

// Processes that share the device may ask at the same moment, so each takes only its part of the free memory.
size_t device_memory::allowance() const {
  size_t available = 0, installed = 0;
  CHECK_CUDA(cudaMemGetInfo, &available, &installed);
  available += size_of_blocks(blocks_.size());
  return (available - std::min(reserved_, available / 2)) / sharers_;
}

size_t device_memory::room() const {
  const size_t allowed = allowance();
  return allowed - std::min(allowed, size_of_blocks(top_.blocks));
}

void device_memory::expect(size_t bytes) {
  expected_ = bytes;
  const bool is_outgrown = top_.blocks == 0 && !blocks_.empty() && blocks_[0].size < bytes;
  if (is_outgrown && blocks_[0].size < room() / 16) trim();
}

// What is left at the end of a block is lost, so blocks are generous only while memory is plentiful.
void device_memory::add_block(size_t least) {
  trim();
  const size_t generous = std::max(expected_, size_of_blocks(blocks_.size()));
  block made = {nullptr, separate_ ? least : std::max(least, std::min(generous, room() / 8))};
  blocks_.reserve(blocks_.size() + 1);
  CHECK_CUDA(cudaMalloc, reinterpret_cast<void **>(&made.bytes), made.size);
  blocks_.push_back(made);
}

void *device_memory::take(size_t size) {
  size = std::max<size_t>(size, 1);
  size_t offset = divide_up(top_.offset, ALIGNMENT) * ALIGNMENT;
  if (top_.blocks == 0 || offset + size > blocks_[top_.blocks - 1].size) {
    if (top_.blocks == blocks_.size() || size > blocks_[top_.blocks].size) add_block(size);
    top_.blocks++;
    offset = 0;
  }
  top_.offset = offset + size;
  INVARIANT(top_.offset <= blocks_[top_.blocks - 1].size);
  return blocks_[top_.blocks - 1].bytes + offset;
}

void device_memory::release(mark to) noexcept {
  // Arrays are released in the reverse of the order that they were taken in.
  INVARIANT(to.blocks < top_.blocks || (to.blocks == top_.blocks && to.offset <= top_.offset));
  top_ = to;
  if (separate_) trim();
}

// cudaFree() waits for the kernels that use the memory. It fails only with an error of theirs, which the next
// synchronisation reports as well.
void device_memory::trim() noexcept {
  while (blocks_.size() > top_.blocks) {
    (void)cudaFree(blocks_.back().bytes);
    blocks_.pop_back();
  }
}

void device_memory::keep_first_block() noexcept {
  if (top_.blocks == 0 && !blocks_.empty()) top_ = {1, 0};
  trim();
}

bool kept_arrays::start(uint64_t version, size_t bytes, unsigned sharers, bool separate) {
  if (version == version_) return false;
  version_ = version;
  copies_.clear();
  memory_.start(sharers, separate);
  if (bytes <= bytes_ && bytes > bytes_ / 2) return false;
  memory_.trim();
  bytes_ = bytes;
  memory_.expect(bytes);
  return true;
}

void kept_arrays::clear() noexcept {
  copies_.clear();
  memory_.release({0, 0});
  memory_.trim();
}

const void *kept_arrays::copy_of(const void *bytes, size_t size, cudaStream_t stream) {
  if (const auto known = copies_.find({bytes, size}); known != copies_.end()) return known->second;
  void *made = memory_.take(size);
  CHECK_CUDA(cudaMemcpyAsync, made, bytes, size, cudaMemcpyHostToDevice, stream);
  copies_[{bytes, size}] = made;
  return made;
}

}  // namespace legible
