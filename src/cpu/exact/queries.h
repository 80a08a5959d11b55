/* The queries of a slab. Each end of a segment there asks for the tally at its site four times: at the
 * segment's own rank, for the count, and at the slope of each of its three kinks, for the angles. */
#pragma once

#include "cpu/exact/slab.h"

/* An end of a segment, at a site of the slab. */
typedef struct {
  uint32_t slot;
  int32_t weight; /* the segment's, negated at its end p */
} asker;

/* A query sees the segments whose key is less than its own. A key is a slope, or else key_of_rank().
 *
 *     63        32                         1              0
 *     | key     | index among the askers   | bends down   |
 */
typedef int64_t query;

enum { LAST_KEY = INT32_MAX }; /* past that of every segment */

static inline int32_t key_of_rank(uint32_t rank) {
  return (int32_t)((int64_t)rank + INT32_MIN);
}

static inline int32_t key_of(query q) {
  return (int32_t)(q >> 32);
}

static inline uint32_t asker_of(query q) {
  return (uint32_t)q >> 1;
}

/* The sign of the factor, 2 or -2, by which a kink multiplies rise_over() of the tally that it sees. */
static inline int64_t bend_of(query q) {
  return 1 - 2 * (q & 1);
}

/* It is sorted by key alone, so whole queries must not be compared. */
typedef struct {
  const query *items;
  size_t count;
} query_list;

typedef struct slab_queries {
  const asker *askers;   /* by rank */
  const int32_t *slopes; /* of each */
  query_list at_ranks;
  query_list at_kinks; /* empty if the job wants no angles */
} slab_queries;

legible_status lg_list_queries(const slab *s, slab_queries *found);
