/* Answers a list of queries while segments are added to a ladder.
 *
 * The number of queries between two segments is as good as random, so a loop over them would be mispredicted
 * at most segments. Instead, a fixed number of the next queries is answered before each segment, and only
 * those that were due are kept. An answer is only a packed tally. The arithmetic is done later, for many. */
#pragma once

#include "cpu/exact/queries.h"
#include "cpu/exact/tallies.h"

enum { ANSWERS_PER_SUM = 512, MOST_EAGER = 8, QUEUE_SIZE = ANSWERS_PER_SUM + MOST_EAGER };

/* The first queries of `rest`, unpacked. Past its end, the keys are LAST_KEY. */
typedef struct {
  int32_t key[QUEUE_SIZE];
  uint32_t slot[QUEUE_SIZE]; /* in the ladder that is being added to */
  uint64_t answer[QUEUE_SIZE];
  size_t answered;
  query_list rest; /* those that are not in `sum` */
  const asker *askers;
  bool is_of_kinks;
  wide sum; /* of weight * count; or for kinks, of weight * bend_of() * rise_over() */
} query_queue;

static inline void fill_queue(query_queue *restrict q, const tallies *all) {
  const query *next = q->rest.items;
  const size_t count = MIN(QUEUE_SIZE, q->rest.count);
  for (size_t i = 0; i < count; i++) q->key[i] = key_of(next[i]);
  for (size_t i = 0; i < count; i++) q->slot[i] = slot_in_ladder(all, q->askers[asker_of(next[i])].slot);
  for (size_t i = count; i < QUEUE_SIZE; i++) {
    q->key[i] = LAST_KEY;
    q->slot[i] = 0;
  }
}

INLINE tally tally_seen(const query_queue *q, const tallies *all, size_t i, uint32_t slot) {
  const tally recent = unpack(all, q->answer[i]);
  return (tally){all->settled[slot].count + recent.count, all->settled[slot].sum + recent.sum};
}

static __attribute__((noinline)) wide sum_counts(const query_queue *q, tallies all) {
  wide sum = 0;
  for (size_t i = 0; i < q->answered; i++) {
    const asker by = q->askers[asker_of(q->rest.items[i])];
    sum += (wide)by.weight * tally_seen(q, &all, i, by.slot).count;
  }
  return sum;
}

static __attribute__((noinline)) wide sum_rises(const query_queue *q, tallies all) {
  wide sum = 0;
  for (size_t i = 0; i < q->answered; i++) {
    const query kink = q->rest.items[i];
    const asker by = q->askers[asker_of(kink)];
    sum +=
        (wide)(bend_of(kink) * by.weight) * rise_over(tally_seen(q, &all, i, by.slot), q->key[i] - all.base);
  }
  return sum;
}

/* The tallies must still have the packing of the answers. */
static __attribute__((noinline)) void sum_answers(query_queue *q, const tallies *packing) {
  const query *next = q->rest.items;
  q->sum += q->is_of_kinks ? sum_rises(q, *packing) : sum_counts(q, *packing);
  q->rest = (query_list){next + q->answered, q->rest.count - q->answered};
  q->answered = 0;
  fill_queue(q, packing);
}

/* What a loop over segments keeps of the tallies in registers. */
typedef struct {
  const tallies *all;
  ladder ladder;
  int levels; /* a constant */
} open_ladder;

INLINE void answer_query(query_queue *q, size_t i, const open_ladder *on) {
  q->answer[i] = ladder_part(&on->ladder, on->levels, q->slot[i]);
}

/* Answers the queries whose keys are less than `key`, the first `eager` of them without a branch. The caller
 * keeps q->answered in `answered`, and this returns its new value. */
INLINE size_t answer_before(query_queue *q, size_t answered, const open_ladder *on, int32_t key,
                            size_t eager) {
  INVARIANT(answered < ANSWERS_PER_SUM && eager <= MOST_EAGER);
  size_t due = 0;
  for (size_t i = 0; i < eager; i++) {
    answer_query(q, answered + i, on);
    due += q->key[answered + i] < key;
  }
  answered += due;
  while (__builtin_expect(answered >= ANSWERS_PER_SUM || q->key[answered] < key, 0)) {
    if (answered < ANSWERS_PER_SUM) {
      answer_query(q, answered++, on);
    } else {
      q->answered = answered;
      sum_answers(q, on->all);
      answered = 0;
    }
  }
  return answered;
}
