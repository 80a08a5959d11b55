// The steps of the CUDA back end. Each adds its share of some totals to the task's.
#pragma once

#include "collectives.cuh"
#include "geometry/angle.h"
#include "geometry/rough.h"
#include "thrust_steps.cuh"

namespace legible {

// A non-owning view of the layout on the device.
struct layout {
  uint32_t node_count, edge_count;
  const point *at;
  const edge *edges;
};

void count_occlusions(const task &t, layout l);
void measure_fans(const task &t, layout l);
void measure_lengths(const task &t, layout l);
void count_by_endpoints(const task &t, layout l);
void count_by_pairs(const task &t, layout l);
void count_by_strips(const task &t, layout l, legible_orientation orientation);

// How far along a task is when it starts on the crossings.
constexpr double BEFORE_CROSSINGS = 0.05;

inline double crossing_progress(double done) {
  return BEFORE_CROSSINGS + (1 - BEFORE_CROSSINGS) * done;
}

// Sorts stably by key(value), which makes a sort by several keys: the least significant goes first.
template <class Key>
void resort(const task &t, keyed &items, Key key) {
  uint64_t *keys = items.keys.get();
  const uint32_t *values = items.values.get();
  for_each(t, items.keys.size(), [=] __device__(uint32_t i) { keys[i] = key(values[i]); });
  stable_sort(t, items);
}

// The numbers below `count`, sorted by key(number).
template <class Key>
keyed sorted_by(const task &t, size_t count, Key key) {
  keyed items(count);
  uint32_t *values = items.values.get();
  for_each(t, count, [=] __device__(uint32_t i) { values[i] = i; });
  resort(t, items, key);
  return items;
}

// count + 1 sums: of term(j) over j < i.
template <class Term>
array<uint64_t> prefix_sums(const task &t, uint32_t count, Term term) {
  array<uint64_t> made(count + size_t{1});
  uint64_t *sums = made.get();
  for_each(t, made.size(), [=] __device__(uint32_t i) { sums[i] = i < count ? term(i) : 0; });
  exclusive_scan(t, sums, made.size());
  return made;
}

}  // namespace legible
