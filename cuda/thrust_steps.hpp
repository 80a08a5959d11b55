// The sorts and scans that call Thrust and CUB. They are kept in one source file, because each takes long to
// compile. None of them waits for the device.
#pragma once

#include "task.hpp"

namespace legible {

// A view of items to sort, with a key each.
struct keyed_items {
  keyed_items(const task &t, size_t size)
      : keys(t.take<uint64_t>(size)), values(t.take<uint32_t>(size)), count(static_cast<uint32_t>(size)) {}
  uint64_t *keys;
  uint32_t *values;
  uint32_t count;
};

// By the low `bits` of the keys. Each eight take one pass.
void stable_sort(const task &t, keyed_items from, keyed_items to, int bits);

// Replaces each value by the sum of those before it, modulo 2^64.
void exclusive_scan(const task &t, uint64_t *values, size_t count);

}  // namespace legible
