/* Computes the totals for both stress metrics. Each batch of sources is a task. It chooses a kind of BFS,
 * finds the hops from its sources to every node, and adds each pair to the total for its number of hops. */
#include "cpu/stress/search.h"

static int shift_of(const hop_search *s) {
  return s->step->job->shifts[lg_component_at(s->plan, s->component.first) - s->plan->components];
}

static void add_shifted(hop_total *to, hop_total found, int shift) {
  add_pairs_to(to, found.count, found.sum << shift, found.squares << 2 * shift);
}

static hop_total total_of(hop_bin bin) {
  const uint64_t sum_mask = (UINT64_C(1) << COUNT_SHIFT) - 1;
  return (hop_total){.count = bin[1] >> COUNT_SHIFT, .sum = bin[1] & sum_mask, .squares = bin[0]};
}

void lg_flush_bins(hop_search *s) {
  if (s->used == 0) return;
  const int shift = shift_of(s);
  hop_total *row = s->step->job->totals + (size_t)s->group * s->plan->hop_limit;
  while (atomic_flag_test_and_set(&s->step->is_busy)) continue;
  for (size_t i = 0; i < s->used; i++)
    for (int copy = 0; copy < BIN_COPIES; copy++) {
      if (!s->bins[i][copy][1]) continue;
      INVARIANT(s->first_hop + (int64_t)i > 0 && s->first_hop + (int64_t)i < s->plan->hop_limit);
      add_shifted(&row[s->first_hop + (int64_t)i], total_of(s->bins[i][copy]), shift);
    }
  atomic_flag_clear(&s->step->is_busy);
  memset(s->bins, 0, s->used * sizeof *s->bins);
  s->used = 0;
  s->binned = 0;
}

void lg_add_hop(const hop_search *s, const sampled_source *sources, uint32_t hop, const hop_total *found) {
  INVARIANT(hop > 0 && hop < s->plan->hop_limit);
  for (uint32_t i = 0; s->step->words && i < s->batch.count; i++)
    add_hop_to_node(s->step, sources[i].number, hop, found[i]);
  const int shift = shift_of(s);
  while (atomic_flag_test_and_set(&s->step->is_busy)) continue;
  for (uint32_t i = 0; i < s->batch.count; i++)
    add_shifted(&s->step->job->totals[(size_t)sources[i].group * s->plan->hop_limit + hop], found[i], shift);
  atomic_flag_clear(&s->step->is_busy);
}

/* ---- Tasks ---- */

typedef struct {
  stress_step stress;
  const step_context *step;
  sampled_source *sources; /* this share's part of a sample, in order of BFS number */
  index_range *parts;      /* of those, one for each task */
  size_t task_count;
} stress_tasks;

static hop_search begin_search(stress_tasks *all, source_batch batch, worker *w) {
  const search_plan *plan = all->stress.job->plan;
  return (hop_search){&all->stress, w, plan, *lg_component_at(plan, batch.first), batch};
}

static legible_status search_into_bins(hop_search *s, legible_status (*search)(hop_search *)) {
  TAKE_ZEROED(&s->worker->scratch, s->bins, MIN(s->plan->hop_limit + 2 * BATCH_SOURCES, BIN_HOPS));
  TRY(search(s));
  lg_flush_bins(s);
  return LEGIBLE_OK;
}

static legible_status search_from_batch(void *data, size_t task, worker *w) {
  stress_tasks *all = data;
  const step_context *step = all->step;
  hop_search s = begin_search(all, step->job->hops.plan->batches[dealt_item(step->share, task)], w);
  if (s.component.size <= SMALL_COMPONENT) return search_into_bins(&s, lg_search_one_by_one);
  if (is_shallow(s.component)) return search_into_bins(&s, step->vector->search_by_bits);
  return search_into_bins(&s, step->vector->search_by_offsets);
}

/* Sources save work by reaching a node in the same pass, so there must be no fewer of them than passes. */
static bool suits_multi_source(component c, size_t sources) {
  return c.size > SMALL_COMPONENT && c.usual_depth <= sources;
}

static legible_status search_from_sample(void *data, size_t task, worker *w) {
  stress_tasks *all = data;
  const index_range part = all->parts[task];
  const sampled_source *sources = all->sources + part.begin;
  hop_search s = begin_search(all, (source_batch){sources->number, part.end - part.begin}, w);
  s.group = sources->group;
  if (suits_multi_source(s.component, s.batch.count)) return all->step->vector->search_by_word(&s, sources);
  return search_into_bins(&s, lg_search_one_by_one);
}

/* Divides one component's sources among as few equal multi-source searches as keep every thread busy. If that
 * would not pay, each source is a task. */
static void cut_sources(stress_tasks *all, component c, uint32_t first, uint32_t count) {
  if (count == 0) return;
  const size_t threads = (size_t)all->step->pool->size;
  const size_t searches = divide_up(count, WORD_SOURCES * threads) * threads;
  const size_t parts = suits_multi_source(c, count / searches) ? searches : count;
  for (size_t part = 0; part < parts; part++)
    all->parts[all->task_count++] = (index_range){first + (uint32_t)part_begin(part, parts, count),
                                                  first + (uint32_t)part_begin(part + 1, parts, count)};
}

static legible_status plan_sample(stress_tasks *all, arena *memory) {
  const job *j = all->step->job;
  const search_plan *plan = j->hops.plan;
  const share part = all->step->share;
  TAKE(memory, all->sources, dealt_count(part, j->sample.count));
  TAKE(memory, all->parts, dealt_count(part, j->sample.count));
  uint32_t count = 0;
  for (const component *c = plan->components; c < plan->components + plan->component_count; c++) {
    const uint32_t first = count;
    for (uint32_t number = c->first; number < c->first + c->size; number++) {
      const uint32_t turn = j->sample.turn_of[plan->node_at[number]];
      if (turn && (turn - 1) % part.count == part.index)
        all->sources[count++] = (sampled_source){number, (turn - 1) % j->hops.group_count};
    }
    cut_sources(all, *c, first, count - first);
  }
  return LEGIBLE_OK;
}

legible_status lg_measure_stress(step_context *s) {
  const search_plan *plan = s->job->hops.plan;
  const bool is_sampled = s->job->sample.turn_of;
  stress_tasks all = {{&s->job->hops, is_sampled, ATOMIC_FLAG_INIT, s->each}, s};
  if (is_sampled) TRY(plan_sample(&all, &s->pool->shared));
  lg_advance_to(s->pool, 1);
  if (is_sampled) return lg_for_each(s->pool, all.task_count, search_from_sample, &all);
  return lg_for_each(s->pool, dealt_count(s->share, plan->batch_count), search_from_batch, &all);
}

static double plain_seconds_per_pair(double degree) {
  return 7e-9 + 4e-9 * degree;
}

/* Offsets settle slowly in a dense core with a long tail. */
static double batch_seconds_per_pair(component c, double degree) {
  if (c.size <= SMALL_COMPONENT) return 2 * plain_seconds_per_pair(degree);
  if (is_shallow(c)) return 7e-10 + 3e-11 * degree;
  return 1.5e-9 + (is_compact(c) ? 6e-9 : 6e-10) * degree;
}

/* Each pass of a multi-source BFS takes about as long as a whole ordinary BFS. The estimate is for one thread
 * that has all the sources. */
static double sample_seconds_per_pair(component c, double degree, double sampled) {
  const double sources = lesser(sampled * c.size, WORD_SOURCES);
  const double plain = plain_seconds_per_pair(degree);
  return suits_multi_source(c, (size_t)sources) ? 2e-9 + plain * c.usual_depth / sources : plain;
}

double lg_stress_seconds(const job *j) {
  const search_plan *plan = j->hops.plan;
  const double degree = (double)j->graph->edge_count / MAX(plan->numbered_count, 1);
  const double sampled = 1 - j->sample.unsampled;
  double seconds = 0;
  for (const component *c = plan->components; c < plan->components + plan->component_count; c++)
    seconds += (double)pairs_among(c->size) *
               (j->sample.turn_of ? 2 * sampled * sample_seconds_per_pair(*c, degree, sampled)
                                  : batch_seconds_per_pair(*c, degree));
  return seconds;
}
