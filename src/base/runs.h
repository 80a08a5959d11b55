/* Cuts a loop over many cheap items into equal runs. Their number does not depend on the threads. */
#pragma once

#include <stdint.h>

#include "base/sizes.h"

enum { LEAST_RUN = 1 << 15, MOST_RUNS = 256 };

typedef struct {
  size_t index, begin, end;
} item_range;

typedef void range_visitor(void *data, item_range run);

static inline size_t run_count(size_t items) {
  return MAX(MIN(items / LEAST_RUN, (size_t)MOST_RUNS), 1);
}

static inline item_range run_among(size_t index, size_t runs, size_t items) {
  return (item_range){index, (size_t)((uint64_t)items * index / runs),
                      (size_t)((uint64_t)items * (index + 1) / runs)};
}
