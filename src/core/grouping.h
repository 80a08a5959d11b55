/* A stable counting sort on threads, which groups values by their keys. The result does not depend on the
 * number of threads. */
#pragma once

#include "core/memory.h"

typedef struct {
  uint32_t key, value;
} keyed_value;

enum { LOADED_ITEMS = 256, MOST_PAIRS_OF_AN_ITEM = 2 };

/* Writes the pairs of up to LOADED_ITEMS items, and returns how many. It is called twice for each item. */
typedef size_t pair_loader(void *data, size_t first, size_t count, keyed_value *to);

typedef struct {
  pair_loader *load;
  void *data;
  size_t item_count;
  uint32_t key_count; /* every key is below it */
  int threads;
  keyed_value *spare; /* room for all the pairs, or NULL to allocate that if it is needed */
} grouping;

/* Key k then has the values from starts[k] to starts[k + 1]. */
legible_status lg_group(grouping job, uint32_t *values, uint32_t *starts);
