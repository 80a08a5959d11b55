/* Records which slab each end of each segment is in. Then lists the segments of each slab, with a counting
 * sort that keeps them in rank order. A share with only a few slabs skips the lists, and its slabs scan the
 * records instead. */
#include "cpu/exact/plan.h"

enum {
  FEW_SLABS = 4,
  ROW_SLACK = 16,             /* keeps parts off each other's cache lines */
  MOST_PASSES_PER_SEGMENT = 3 /* on average; past this, searching is cheap beside the sweep itself */
};

typedef struct {
  sweep_plan *plan;
  const uint16_t *slab_of_bin;
  int bin_bits;
  index_range own; /* the ranks that this share notes */
  size_t parts;
  size_t *ending, *passing; /* for each part and slab: first a count, then a cursor */
} slab_listing;

static void note_slabs(void *data, item_run run) {
  const slab_listing *l = data;
  const segment *segments = l->plan->segments;
  for (size_t rank = l->own.begin + run.begin; rank < l->own.begin + run.end; rank++)
    l->plan->slabs_of[rank] = (slab_pair){l->slab_of_bin[segments[rank].p >> l->bin_bits],
                                          l->slab_of_bin[segments[rank].q >> l->bin_bits]};
}

static size_t row_of(const slab_listing *l, size_t part) {
  return part * (l->plan->slab_count + ROW_SLACK);
}

static void count_part(void *data, item_run part) {
  const slab_listing *l = data;
  const sweep_plan *plan = l->plan;
  size_t *ending = l->ending + row_of(l, part.index), *passing = l->passing + row_of(l, part.index);
  for (size_t rank = part.begin; rank < part.end; rank++) {
    const slab_pair at = plan->slabs_of[rank];
    const bool apart = at.first != at.last;
    ending[at.first]++;
    ending[at.last] += apart;
    passing[at.first + 1] += apart;
    passing[at.last] -= apart;
  }
  for (size_t k = 1; k < plan->slab_count; k++) passing[k] += passing[k - 1];
}

static void fill_part(void *data, item_run part) {
  const slab_listing *l = data;
  const sweep_plan *plan = l->plan;
  size_t *ending = l->ending + row_of(l, part.index), *passing = l->passing + row_of(l, part.index);
  for (size_t rank = part.begin; rank < part.end; rank++) {
    const slab_pair at = plan->slabs_of[rank];
    /* A segment within one slab writes the same entry twice. */
    plan->ending[ending[at.last]] = (uint32_t)rank;
    plan->ending[ending[at.first]] = (uint32_t)rank;
    ending[at.first]++;
    ending[at.last] += at.first != at.last;
    for (size_t k = at.first + 1U; plan->passing && k < at.last; k++)
      plan->passing[passing[k]++] = (uint32_t)rank;
  }
}

legible_status lg_list_slab_segments(sweep_plan *plan, const uint16_t *slab_of_bin, int bin_bits) {
  thread_pool *pool = plan->step->pool;
  slab_listing l = {plan, slab_of_bin, bin_bits, own_run(plan->peers, plan->segment_count),
                    lg_part_count(pool, plan->segment_count)};
  TAKE(&pool->shared, plan->slabs_of, (size_t)plan->segment_count + SEARCH_RUN);
  memset(plan->slabs_of + plan->segment_count, 0, SEARCH_RUN * sizeof *plan->slabs_of);
  TRY(lg_for_runs(pool, l.own.end - l.own.begin, note_slabs, &l));
  TRY(gather_runs(plan->peers, plan->slabs_of, sizeof *plan->slabs_of, l.own));
  if (dealt_count(plan->step->share, plan->slab_count) <= FEW_SLABS) return LEGIBLE_OK;

  TAKE_ZEROED(&pool->shared, l.ending, row_of(&l, l.parts));
  TAKE_ZEROED(&pool->shared, l.passing, row_of(&l, l.parts));
  TAKE(&pool->shared, plan->first_ending, (size_t)plan->slab_count + 1);
  TAKE(&pool->shared, plan->first_passing, (size_t)plan->slab_count + 1);
  TRY(lg_for_parts(pool, l.parts, plan->segment_count, count_part, &l));

  const size_t endings =
      lg_make_cursors(l.ending, l.parts, row_of(&l, 1), plan->slab_count, plan->first_ending);
  const size_t passes =
      lg_make_cursors(l.passing, l.parts, row_of(&l, 1), plan->slab_count, plan->first_passing);
  TAKE(&pool->shared, plan->ending, endings);
  if (passes <= MOST_PASSES_PER_SEGMENT * (size_t)plan->segment_count)
    TAKE(&pool->shared, plan->passing, passes);
  return lg_for_parts(pool, l.parts, plan->segment_count, fill_part, &l);
}
