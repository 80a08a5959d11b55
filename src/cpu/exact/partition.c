/* Cuts the sites into slabs of equal estimated cost. A sample of the segments decides how many: more
 * slabs mean more visits to each long segment, and fewer sites to test it against. */
#include "base/random.h"
#include "cpu/exact/plan.h"
#include "cpu/sort.h"

enum { MOST_BINS = 1 << 14, SEGMENT_SAMPLE = 8192, SITE_SAMPLE = 1024, SLABS_PER_THREAD = 2 };

/* Relative costs, near enough to cycles. They change no result. */
#define VISIT_COST 50.0 /* of a segment in one slab */
#define TEST_COST 1.8   /* of a segment against one site */
#define END_COST 200.0  /* of a segment's end */

typedef struct {
  int bin_bits; /* a bin is 2^bin_bits sites */
  size_t count;
  double *ends, *opened;  /* in each bin: segment ends, and first ends minus last ends */
  double across, upwards; /* the sums of each segment's share of the sites in x, and in y */
} workload;

static size_t sampled(size_t i, size_t sample, size_t count) {
  const size_t begin = part_begin(i, sample, count);
  return begin + (size_t)(scramble(i) % (part_begin(i + 1, sample, count) - begin));
}

static size_t keys_below(const keyed *sorted, size_t count, uint64_t key) {
  size_t below = 0;
  for (size_t step = SITE_SAMPLE; step > 0; step /= 2)
    below += below + step <= count && sorted[below + step - 1].key < key ? step : 0;
  return below;
}

static legible_status sample_workload(const sweep_plan *plan, workload *found) {
  arena *memory = &plan->step->pool->shared;
  while ((plan->site_count - 1) >> found->bin_bits >= MOST_BINS) found->bin_bits++;
  found->count = (size_t)((plan->site_count - 1) >> found->bin_bits) + 1;
  TAKE_ZEROED(memory, found->ends, found->count);
  TAKE_ZEROED(memory, found->opened, found->count);

  keyed heights[SITE_SAMPLE], spare[SITE_SAMPLE];
  const size_t sites = MIN(SITE_SAMPLE, plan->site_count);
  for (size_t i = 0; i < sites; i++)
    heights[i] = (keyed){sort_key(plan->sheared[sampled(i, sites, plan->site_count)].y + 0), 0};
  lg_sort(heights, spare, sites);

  const size_t segments = MIN(SEGMENT_SAMPLE, divide_up(plan->segment_count, 8));
  const double each = (double)plan->segment_count / (double)MAX(segments, 1);
  for (size_t i = 0; i < segments; i++) {
    const segment *g = &plan->segments[sampled(i, segments, plan->segment_count)];
    const double a = plan->sheared[g->p].y + 0, b = plan->sheared[g->q].y + 0;
    const size_t within = keys_below(heights, sites, sort_key(greater(a, b)) + 1) -
                          keys_below(heights, sites, sort_key(lesser(a, b)));
    found->upwards += each * (double)within / (double)sites;
    found->across += each * (g->q - g->p) / plan->site_count;
    found->ends[g->p >> found->bin_bits] += each;
    found->ends[g->q >> found->bin_bits] += each;
    found->opened[g->p >> found->bin_bits] += each;
    found->opened[g->q >> found->bin_bits] -= each;
  }
  return LEGIBLE_OK;
}

/* Minimises VISIT_COST * across * slabs + TEST_COST * upwards * sites / slabs. */
static double cheapest_slab_count(const sweep_plan *plan, const workload *found) {
  const double root = sqrt(plan->site_count);
  const double best = root * sqrt(TEST_COST * found->upwards / (VISIT_COST * greater(found->across, 1)));
  return lesser(greater(best, root / 16), 4 * root);
}

static uint32_t choose_slab_count(const sweep_plan *plan, const workload *found) {
  const step_context *s = plan->step;
  if (s->job->tuning.sweep_slabs) return MIN(s->job->tuning.sweep_slabs, MOST_BINS);
  const size_t threads = (size_t)s->threads_per_share * s->share.count;
  const size_t each = divide_up((size_t)cheapest_slab_count(plan, found) + 1, threads);
  return (uint32_t)MIN(threads * MAX(each, threads > 1 ? SLABS_PER_THREAD : 1), MOST_BINS);
}

/* Turns the workload's `ends` into the cost of each bin, and returns their sum. */
static double price_bins(const sweep_plan *plan, workload *found) {
  const double tests =
      TEST_COST * found->upwards / greater(found->across, 1) * plan->site_count / plan->slab_count;
  const double per_open_segment = (VISIT_COST + tests) * plan->slab_count / (double)found->count;
  const double per_bin = END_COST * plan->site_count / (double)found->count;
  double open = 0, total = 0;
  for (size_t bin = 0; bin < found->count; bin++) {
    open += found->opened[bin];
    found->ends[bin] = END_COST * found->ends[bin] + per_open_segment * greater(open, 0) + per_bin;
    total += found->ends[bin];
  }
  return total;
}

legible_status lg_cut_slabs(sweep_plan *plan) {
  arena *memory = &plan->step->pool->shared;
  workload found = {0};
  TRY(sample_workload(plan, &found));
  plan->slab_count = choose_slab_count(plan, &found);
  const double per_slab = price_bins(plan, &found) / plan->slab_count;

  uint16_t *slab_of_bin;
  TAKE(memory, slab_of_bin, found.count);
  TAKE(memory, plan->first_site, (size_t)plan->slab_count + 1);
  uint32_t slabs = 0;
  double spent = 0;
  for (size_t bin = 0; bin < found.count; spent += found.ends[bin++]) {
    if (slabs < plan->slab_count && spent >= slabs * per_slab)
      plan->first_site[slabs++] = (uint32_t)(bin << found.bin_bits);
    slab_of_bin[bin] = (uint16_t)(slabs - 1);
  }
  plan->slab_count = slabs;
  plan->first_site[slabs] = plan->site_count;
  return lg_list_slab_segments(plan, slab_of_bin, found.bin_bits);
}
