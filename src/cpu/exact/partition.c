/* Divides the sites into slabs of equal estimated cost. A sample of the segments decides the number of slabs.
 * With more slabs, a long segment is visited more often, but its ends are tested against fewer sites. */
#include "base/random.h"
#include "cpu/exact/plan.h"
#include "cpu/sort.h"
#include "geometry/course.h"

enum {
  MOST_BINS = 1 << 14,
  SAMPLE_PER_SHARE = 2048, /* segments, of which only the sites are looked at */
  SHAPE_SAMPLE = 2048,     /* and those that are measured */
  HEIGHT_SAMPLE = 1024,    /* sites */
  SLABS_PER_THREAD = 2,
  OCTAVES = 32,
  LIMIT_HALVINGS = 11 /* in the search for the least cost of a slab */
};

_Static_assert(MOST_BINS <= INT16_MAX, "searches compare the numbers of slabs with their signs");

#define VISIT_COST 52.0 /* of a passing segment in one slab */
#define MISS_COST 15.0  /* more, where the sites are too many for the cache */
#define CACHED_SITES 2e5
#define END_COST 240.0 /* of a segment's end */
#define SITE_COST 100.0

/* Sums over sampled segments, split at a power of two: a segment is short if it spans fewer sites than that,
 * and long otherwise. */
typedef struct {
  double sites, per_site; /* of the short ones, and of the long ones for each site that they span */
} split_sum;

typedef struct {
  int bin_bits; /* a bin is 2^bin_bits sites */
  size_t bin_count;
  double *ends;                /* before each bin: the ends of segments */
  double *open;                /* before each bin: the sum over bins of the segments that span one */
  split_sum in_y[OCTAVES];     /* the fraction of all sites that are within a segment's range of y */
  split_sum doubtful[OCTAVES]; /* the sites that it spans, and that are too near it for the filter */
  split_sum spanned[OCTAVES];  /* the sites that it spans */
} workload;

/* A random index in the i-th of `sample` equal parts of `count` items. */
static size_t sampled(size_t i, size_t sample, size_t count) {
  const size_t begin = part_begin(i, sample, count);
  return begin + (size_t)random_below(scramble(i), part_begin(i + 1, sample, count) - begin);
}

static int octave_of(size_t sites) {
  return 63 - __builtin_clzll(sites | 1);
}

/* ---- Sampling ---- */

static legible_status sample_ends(const sweep_plan *plan, workload *found) {
  arena *memory = &plan->step->pool->shared;
  while ((plan->site_count - 1) >> found->bin_bits >= MOST_BINS) found->bin_bits++;
  found->bin_count = (size_t)((plan->site_count - 1) >> found->bin_bits) + 1;
  TAKE_ZEROED(memory, found->ends, found->bin_count + 1);
  TAKE_ZEROED(memory, found->open, found->bin_count + 1);
  const size_t count =
      MIN(SAMPLE_PER_SHARE * (plan->step->share.count + (size_t)1), divide_up(plan->segment_count, 8));
  const double each = (double)plan->segment_count / (double)MAX(count, 1);
  for (size_t i = 0; i < count; i++) {
    const segment *g = &plan->segments[sampled(i, count, plan->segment_count)];
    const size_t first = (g->p >> found->bin_bits) + 1, last = (g->q >> found->bin_bits) + 1;
    found->ends[first] += each;
    found->ends[last] += each;
    found->open[first] += each;
    found->open[last] -= each;
  }
  double open = 0;
  for (size_t bin = 1; bin <= found->bin_count; bin++) {
    open += found->open[bin];
    found->open[bin] = found->open[bin - 1] + greater(open, 0);
    found->ends[bin] += found->ends[bin - 1];
  }
  return LEGIBLE_OK;
}

static size_t keys_below(const keyed *sorted, size_t count, uint64_t key) {
  size_t below = 0;
  for (size_t step = HEIGHT_SAMPLE; step > 0; step /= 2)
    below += below + step <= count && sorted[below + step - 1].key < key ? step : 0;
  return below;
}

static bool is_in_doubt(const sweep_plan *plan, const segment *g, uint32_t site) {
  const point p = plan->sheared[g->p], q = plan->sheared[g->q], v = plan->sheared[site];
  const course c =
      course_between(p, q, v.x, v.x, height_error(plan->step->job->survey.shear, v.x, v.x, p.x, q.x));
  return fabs(v.y - c.gradient * (v.x - c.x) - c.y) <= c.slack;
}

static void add_split(split_sum *sums, uint32_t span, double value) {
  sums[octave_of(span) + 1].sites += value;
  sums[octave_of(span)].per_site += value / span;
}

static void accumulate(split_sum *sums) {
  for (int i = 1; i < OCTAVES; i++) {
    sums[i].sites += sums[i - 1].sites;
    sums[OCTAVES - 1 - i].per_site += sums[OCTAVES - i].per_site;
  }
}

static void sample_shapes(const sweep_plan *plan, workload *found) {
  keyed heights[HEIGHT_SAMPLE], spare[HEIGHT_SAMPLE];
  const size_t sites = MIN(HEIGHT_SAMPLE, divide_up(plan->site_count, 4));
  for (size_t i = 0; i < sites; i++)
    heights[i] = (keyed){sort_key(plan->sheared[sampled(i, sites, plan->site_count)].y + 0), 0};
  lg_sort_reals(heights, spare, sites);

  const size_t count = MIN(SHAPE_SAMPLE, divide_up(plan->segment_count, 16));
  const double each = (double)plan->segment_count / (double)MAX(count, 1);
  for (size_t i = 0; i < count; i++) {
    const segment *g = &plan->segments[sampled(i, count, plan->segment_count)];
    /* Adding 0 turns -0 into +0, so that equal heights have equal keys. */
    const double a = plan->sheared[g->p].y + 0, b = plan->sheared[g->q].y + 0;
    const size_t within = keys_below(heights, sites, sort_key(greater(a, b)) + 1) -
                          keys_below(heights, sites, sort_key(lesser(a, b)));
    const uint32_t span = g->q - g->p;
    add_split(found->in_y, span, each * (double)within / (double)sites);
    add_split(found->spanned, span, each * span);
    if (span > 1 && is_in_doubt(plan, g, g->p + 1 + (uint32_t)(scramble(~i) % (span - 1))))
      add_split(found->doubtful, span, each * span);
  }
  accumulate(found->in_y);
  accumulate(found->doubtful);
  accumulate(found->spanned);
}

/* ---- Costs ---- */

/* The part of a sum that falls in the slabs where the segments end, which is one slab's width of each. */
static double near_ends(const split_sum *sums, double width) {
  const split_sum at = sums[MIN(octave_of((size_t)(1.4 * width)), OCTAVES - 1)];
  return at.sites + at.per_site * width;
}

/* With the best frequency of tilts, the tests cost about the geometric mean of their cost without tilts and
 * the cost of a tilt. */
static double slab_cost(const sweep_plan *plan, const workload *found, double width, double ends,
                        double passing) {
  const double tests_at_ends =
      TEST_COST * near_ends(found->in_y, width) * width + DOUBT_COST * near_ends(found->doubtful, width);
  const double rise = found->in_y[OCTAVES - 1].sites / greater(found->spanned[OCTAVES - 1].sites, 1) * width;
  const double tests = TEST_COST * passing * rise * width;
  const double visit = VISIT_COST + MISS_COST * greater(1 - CACHED_SITES / plan->site_count, 0);
  return SITE_COST * width + (END_COST + tests_at_ends / (2.0 * plan->segment_count + 1)) * ends +
         visit * passing + lesser(tests, 4 * sqrt(tests * TILT_COST * width));
}

static double cost_of_even_slabs(const sweep_plan *plan, const workload *found, double count) {
  const double width = plan->site_count / count;
  const double passes = (found->spanned[OCTAVES - 1].sites - near_ends(found->spanned, width)) / width;
  return count * slab_cost(plan, found, width, 2 * plan->segment_count / count, greater(passes, 0) / count);
}

static double cost_of_bins(const sweep_plan *plan, const workload *found, size_t begin, size_t end) {
  const double ends = found->ends[end] - found->ends[begin];
  const double open = (found->open[end] - found->open[begin]) / (double)(end - begin);
  return slab_cost(plan, found, (double)((end - begin) << found->bin_bits), ends,
                   greater(open - ends / 2, 0));
}

/* Past a width of 16 sqrt(n), a slab's tallies leave the cache for little gain. */
static uint32_t choose_slab_count(const sweep_plan *plan, const workload *found) {
  const step_context *s = plan->step;
  if (s->job->tuning.sweep_slabs) return MIN(s->job->tuning.sweep_slabs, MOST_BINS);
  const double root = sqrt(plan->site_count);
  const double growth = 1.2;
  double best = greater(root / 16, 1);
  while (best < 8 * root &&
         cost_of_even_slabs(plan, found, growth * best) < cost_of_even_slabs(plan, found, best))
    best *= growth;
  const size_t threads = (size_t)s->threads_per_share * s->share.count;
  const size_t each = (size_t)(best / (double)threads + 0.5);
  return (uint32_t)MIN(threads * MAX(each, s->threads_per_share > 1 ? SLABS_PER_THREAD : 1), MOST_BINS);
}

/* ---- Cutting ---- */

/* Cuts slabs that cost at most `limit`, or are one bin. False if plan->slab_count of them are too few. */
static bool cut_within(const sweep_plan *plan, const workload *found, double limit, uint32_t *count) {
  size_t begin = 0;
  for (*count = 0; *count < plan->slab_count && begin < found->bin_count; ++*count) {
    plan->first_site[*count] = (uint32_t)(begin << found->bin_bits);
    size_t end = begin + 1;
    for (size_t step = (size_t)1 << octave_of(found->bin_count); step > 0; step /= 2)
      if (end + step <= found->bin_count && cost_of_bins(plan, found, begin, end + step) <= limit)
        end += step;
    begin = end;
  }
  return begin == found->bin_count;
}

static void cut_evenly(sweep_plan *plan, const workload *found) {
  uint32_t count = 0;
  double low = 0, high = cost_of_even_slabs(plan, found, plan->slab_count) / plan->slab_count;
  while (!cut_within(plan, found, high, &count)) {
    low = high;
    high *= 2;
  }
  for (int halving = 0; plan->slab_count > 1 && halving < LIMIT_HALVINGS; halving++) {
    const double middle = (low + high) / 2;
    if (cut_within(plan, found, middle, &count))
      high = middle;
    else
      low = middle;
  }
  cut_within(plan, found, high, &count);
  plan->slab_count = count;
  plan->first_site[count] = plan->site_count;
}

legible_status lg_cut_slabs(sweep_plan *plan) {
  arena *memory = &plan->step->pool->shared;
  workload found = {0};
  TRY(sample_ends(plan, &found));
  sample_shapes(plan, &found);
  plan->slab_count = choose_slab_count(plan, &found);
  TAKE(memory, plan->first_site, (size_t)plan->slab_count + 1);
  cut_evenly(plan, &found);

  uint16_t *slab_of_bin;
  TAKE(memory, slab_of_bin, found.bin_count);
  for (size_t bin = 0, k = 0; bin < found.bin_count; bin++) {
    k += bin << found.bin_bits >= plan->first_site[k + 1];
    slab_of_bin[bin] = (uint16_t)k;
  }
  return lg_list_slab_segments(plan, slab_of_bin, found.bin_bits);
}
