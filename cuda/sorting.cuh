// Sorts and prefix sums whose keys or terms are computed by a function that the caller passes.
#pragma once

#include "collectives.cuh"
#include "thrust_steps.hpp"

namespace legible {

// How many bits the numbers below `count` need.
inline int bits_for(uint64_t count) {
  return count > 1 ? 64 - __builtin_clzll(count - 1) : 1;
}

// Fills `sorted` with `values`, or if that is null with the numbers from 0, in the stable order of
// key(value). The keys are below 2^bits. `values` may be sorted.values, which makes a sort by several keys:
// the least significant goes first.
template <class Key>
void sort_into(const task &t, keyed_items sorted, const uint32_t *values, int bits, Key key) {
  const scratch temporary(t.memory);
  const keyed_items unsorted(t, sorted.count);
  for_each(t, sorted.count, [=] __device__(uint32_t i) {
    const uint32_t value = values ? values[i] : i;
    unsorted.keys[i] = key(value);
    unsorted.values[i] = value;
  });
  stable_sort(t, unsorted, sorted, bits);
}

// The numbers below `count`, likewise.
template <class Key>
keyed_items sorted_by(const task &t, size_t count, int bits, Key key) {
  const keyed_items sorted(t, count);
  sort_into(t, sorted, nullptr, bits, key);
  return sorted;
}

// count + 1 sums: of term(j) over j < i.
template <class Term>
const uint64_t *prefix_sums(const task &t, uint32_t count, Term term) {
  uint64_t *sums = t.take<uint64_t>(count + size_t{1});
  for_each(t, count + size_t{1}, [=] __device__(uint32_t i) { sums[i] = i < count ? term(i) : 0; });
  exclusive_scan(t, sums, count + size_t{1});
  return sums;
}

// Item i has the copies from offsets[i] to offsets[i + 1]. Fills `sorted` with the item of each copy, in the
// stable order of key(item, which of its copies).
template <class Key>
void sort_copies_into(const task &t, keyed_items sorted, const uint64_t *offsets, uint32_t item_count,
                      int bits, Key key) {
  const scratch temporary(t.memory);
  const keyed_items unsorted(t, sorted.count);
  for_each(t, sorted.count, [=] __device__(uint32_t i) {
    const uint32_t item = first_not_below(offsets, 0, item_count, i + uint64_t{1}) - 1;
    unsorted.keys[i] = key(item, i - static_cast<uint32_t>(offsets[item]));
    unsorted.values[i] = item;
  });
  stable_sort(t, unsorted, sorted, bits);
}

}  // namespace legible
