/* Lets the shares of a job divide its planning. Each share computes one range (a "run") of an array, and
 * receives the other ranges from the other shares. If the exchange is NULL, a share computes the whole
 * array. */
#pragma once

#include "core/job.h"

typedef struct {
  share part;
  /* Collective. If another share has failed instead of coming here, it returns that failure. */
  legible_status (*gather)(void *link, void *items, size_t item_size, index_range own);
  void *link;
} exchange;

static inline share share_in(const exchange *peers) {
  return peers ? peers->part : (share){0, 1};
}

static inline index_range own_run(const exchange *peers, size_t count) {
  return (index_range){(uint32_t)share_begin(share_in(peers), count),
                       (uint32_t)share_end(share_in(peers), count)};
}

static inline legible_status gather_runs(const exchange *peers, void *items, size_t item_size,
                                         index_range own) {
  return peers ? peers->gather(peers->link, items, item_size, own) : LEGIBLE_OK;
}
