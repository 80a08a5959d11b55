// The steps that Thrust does. They are few and stand in one file, since each takes long to compile.
#pragma once

#include "device.cuh"

namespace legible {

// Items to sort, with a key each.
struct keyed {
  explicit keyed(size_t count) : keys(count), values(count) {}
  array<uint64_t> keys;
  array<uint32_t> values;
};

void stable_sort(const task &t, keyed &items);

// Replaces each value by the sum of those before it, modulo 2^64.
void exclusive_scan(const task &t, uint64_t *values, size_t count);

struct segment {
  uint32_t p, q;  // sites, p <= q
  int32_t slope;
};

// By exact slope, with zero-length segments last.
void sort_by_slope(const task &t, segment *segments, size_t count, const point *site_at);

}  // namespace legible
