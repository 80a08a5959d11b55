/* Sums over the pairs of segments that start together or end together, at all plain sites at once. It is a
 * sweep in which a segment adds only to a tally of its own end. Going site by site would mispredict a branch
 * for most segments. */
#include "cpu/exact/contacts.h"

typedef struct {
  int32_t slope;
  uint32_t tally; /* twice the slot, plus 1 at the end q */
  uint32_t count; /* 1, or 0 at a busy site */
} plain_end;

static void add_end(tally *tallies, plain_end e, int64_t count) {
  tallies[e.tally].count += count;
  tallies[e.tally].sum += count * e.slope;
}

/* The kinks' part of the deviations. A kink that wraps has no segment behind it. Each kink first adds the
 * next end if that is due, without a branch, and more than one is seldom due. */
static wide sum_kinks(const plain_end *ends, query_list kinks, int64_t last_unwrapped, tally *tallies) {
  const plain_end *next = ends;
  wide rises = 0;
  for (const query *kink = kinks.items; kink < kinks.items + kinks.count && key_of(*kink) <= last_unwrapped;
       kink++) {
    const int32_t at = key_of(*kink);
    do {
      const uint32_t is_due = next->slope < at;
      add_end(tallies, *next, next->count & is_due);
      next += is_due;
    } while (__builtin_expect(next->slope < at, 0));
    const plain_end e = ends[asker_of(*kink)];
    rises += bend_of(*kink) * (e.count & (at < e.slope)) * rise_over(tallies[e.tally], at);
  }
  return 2 * rises;
}

legible_status lg_sum_plain_pairs(const slab *s, const slab_queries *queries, const bool *is_busy,
                                  pair_sum *sum) {
  const size_t count = queries->at_ranks.count;
  const size_t tally_count = 2 * (size_t)s->site_count;
  const int64_t ideal = s->plan->ideal;
  plain_end *ends;
  tally *tallies;
  TAKE(&s->worker->scratch, ends, count + 1);
  TAKE_ZEROED(&s->worker->scratch, tallies, tally_count);
  int64_t pairs = 0;
  wide rises = 0;
  for (size_t i = 0; i < count; i++) {
    const asker by = queries->askers[i];
    const plain_end e = {queries->slopes[i], 2 * by.slot + (by.weight > 0), !is_busy[by.slot]};
    pairs += tallies[e.tally].count; /* which stays 0 at a busy site */
    rises += rise_over(tallies[e.tally], e.slope);
    add_end(tallies, e, e.count);
    ends[i] = e;
  }
  ends[count] = (plain_end){LAST_KEY};
  memset(tallies, 0, tally_count * sizeof *tallies);
  const wide kinks = sum_kinks(ends, queries->at_kinks, QUARTER_TURN - kink_at(0, ideal), tallies);
  *sum = (pair_sum){pairs, (wide)pairs * ideal - rises + kinks};
  return LEGIBLE_OK;
}
