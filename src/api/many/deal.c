/* Decides who scores each layout of a batch. One typical layout is planned, and the others are taken to cost
 * in proportion to their size. */
#include <string.h>

#include "api/many/many.h"
#include "base/random.h"

/* The most nodes and pieces of edges for one thread. A graph of its own is judged by its size alone, so it
 * must be small enough for any metric. */
enum { SMALL_LAYOUT = 100000, SMALL_GRAPH = 10000 };

/* In seconds on one core: the longest that a thread goes without a chance to cancel. */
#define QUICK_LAYOUT 0.5

/* All of this is the same on every rank. */
typedef struct {
  const layout_batch *batch;
  size_t total_size;
  bool is_demanded;     /* a GPU, by any rank */
  bool is_straight;     /* so a GPU can take a layout as one job */
  bool joins_small;     /* a layout of a small size is likely to run among many */
  bool has_all_kernels; /* for a layout that is not small */
  /* On all cores, of the steps that a GPU would do: for a layout that is not small, and for one that is. */
  double seconds_per_item;
  double small_seconds_per_item;
  size_t gpu_turn, cpu_turn; /* how many layouts have been dealt to each */
} dealer;

static bool is_small(const layout_batch *b, size_t index) {
  return has_small_size(nodes_of(b, index), edges_of(b, index));
}

/* The seconds that an open GPU would save on a layout. */
static double gain_on(const dealer *d, size_t index) {
  const tuning *t = &d->batch->each.tuning;
  const double size = (double)size_of_layout(d->batch, index);
  if (d->joins_small && is_small(d->batch, index))
    return d->small_seconds_per_item * size - gpu_small_layout_seconds(t);
  return d->seconds_per_item * size - gpu_layout_seconds(t);
}

/* A layout goes whole if it is too small to divide, or at most half of what falls to one of the `takers`. */
static bool goes_whole(const dealer *d, size_t index, size_t takers) {
  return is_small(d->batch, index) || 2 * takers * size_of_layout(d->batch, index) <= d->total_size;
}

scored_by lg_cpu_taker(const layout_batch *b, size_t index) {
  const bool suits = b->graphs ? size_of_layout(b, index) <= SMALL_GRAPH : b->suits_lanes;
  return suits && b->count > 1 && lg_thread_limit(b->context) > 1 ? IN_A_LANE : BY_THIS_RANK;
}

static scored_by deal_to_gpus(dealer *d, size_t index, size_t own_gpus) {
  const share first = d->batch->gpus.first;
  const bool has_kernels = d->is_straight && (d->has_all_kernels || is_small(d->batch, index));
  if (first.count == 0 || !has_kernels || !goes_whole(d, index, first.count)) return BY_ALL;
  const size_t device = d->gpu_turn++ % first.count;
  return device >= first.index && device < first.index + own_gpus ? ON_A_GPU : ELSEWHERE;
}

static scored_by deal_to_cpus(dealer *d, size_t index) {
  const process_group *group = &d->batch->context->space.group;
  const size_t ranks = (size_t)group->peers + 1;
  const scored_by taker = lg_cpu_taker(d->batch, index);
  if (ranks == 1) return taker == IN_A_LANE ? IN_A_LANE : BY_ALL;
  if (!goes_whole(d, index, ranks)) return BY_ALL;
  return d->cpu_turn++ % ranks == (size_t)group->rank ? taker : ELSEWHERE;
}

/* The layout that has the middle one of all the nodes and edges. */
static size_t typical_layout(const dealer *d) {
  size_t index = 0;
  size_t passed = size_of_layout(d->batch, 0);
  while (2 * passed < d->total_size) {
    index++;
    passed += size_of_layout(d->batch, index);
  }
  return index;
}

static uint64_t hash_of_batch(const layout_batch *b) {
  uint64_t hash = 0;
  for (size_t index = 0; index < b->count; index++) {
    const double *xy = positions_of(b, index);
    hash = scramble(hash + nodes_of(b, index));
    for (size_t i = 0; xy && i < 2 * nodes_of(b, index); i++)
      hash += scramble(scramble(bits_of(flush_tiny(xy[i]))) + i);
    for (size_t i = 0; b->graphs && i < 2 * edges_of(b, index); i++)
      hash += scramble((uint64_t)i << 32 | b->graphs->ends[2 * b->graphs->first_edge[index] + i]);
  }
  return hash;
}

static double seconds_per_item(const job *typical, bit_set steps, uint64_t cores) {
  const job part = lg_part_for_gpu(typical, steps);
  const double size = (double)typical->graph->node_count + typical->graph->edge_count;
  return lg_cpu_seconds(&part) / greater(size, 1) / (double)cores;
}

/* Collective. Opens the GPUs if the batch's whole gain pays for their start. */
static legible_status choose_gpus_for_batch(layout_batch *b, dealer *d, scoring *typical, uint64_t cores) {
  workspace *w = &b->context->space;
  const job *j = &typical->job;
  const job part = lg_part_for_gpu(j, lg_gpu_steps_of(j));
  d->is_straight = are_straight(j);
  d->joins_small = d->is_straight &&
                   (lg_gpu_takes_as_small(j) || !has_small_size(j->graph->node_count, j->graph->edge_count));
  d->has_all_kernels = part.steps == j->steps;
  d->seconds_per_item = seconds_per_item(j, part.steps, cores);
  d->small_seconds_per_item = seconds_per_item(j, lg_gpu_small_steps_of(j), cores);
  double gain = -gpu_layout_seconds(&j->tuning); /* even small layouts need one round of launches */
  for (size_t i = 0; i < b->count; i++) gain += greater(gain_on(d, i), 0);
  TRY(lg_ranks_agree(&w->group, lg_choose_gpus(typical, &part, gain), &w->log));
  return lg_take_census(typical, &b->gpus);
}

static bool suits_lanes(const layout_batch *b, const scoring *typical) {
  const job *j = &typical->job;
  const size_t own = b->count / ((size_t)b->context->space.group.peers + 1);
  return (size_t)j->graph->node_count + piece_count(j) <= SMALL_LAYOUT && lg_cpu_seconds(j) <= QUICK_LAYOUT &&
         own >= (size_t)typical->request.threads;
}

/* Collective. `is_sound` is false if any rank cannot plan the typical layout. */
static legible_status survey_batch(layout_batch *b, dealer *d, scoring *typical, bool *is_sound) {
  workspace *w = &b->context->space;
  const size_t index = typical_layout(d);
  const graph_drawing *drawn = lg_drawing_of(b, index, &b->drawing, &w->searches, &w->log);
  const legible_status planned = lg_begin_scoring(typical, w, drawn, &b->each, positions_of(b, index), NULL);
  lg_clear_messages(&w->log);

  enum { FAILURES, DEMANDS, CORES };
  uint64_t sums[] = {[FAILURES] = planned != LEGIBLE_OK,
                     [DEMANDS] = demands_gpu(&b->each),
                     [CORES] = (uint64_t)lg_thread_limit(b->context)};
  TRY(lg_ranks_reduce(&w->group, sums, LENGTH(sums), SUM, &w->log));
  *is_sound = planned == LEGIBLE_OK && sums[FAILURES] == 0;
  if (!*is_sound) return LEGIBLE_OK;
  if (w->group.peers) TRY(lg_check_same_job(typical, hash_of_batch(b)));
  b->suits_lanes = suits_lanes(b, typical);
  d->is_demanded = sums[DEMANDS] > 0;
  return choose_gpus_for_batch(b, d, typical, sums[CORES]);
}

legible_status lg_deal_layouts(layout_batch *b) {
  dealer d = {b};
  for (size_t i = 0; i < b->count; i++) d.total_size += size_of_layout(b, i);
  const bool may_use_gpu = demands_gpu(&b->each) ||
                           (b->each.of[LEGIBLE_OPTION_BACKEND] == LEGIBLE_BACKEND_AUTO && lg_gpu_toolkit());
  scoring typical = {0};
  bool is_sound = true;
  if (!b->graphs || may_use_gpu || b->context->space.group.peers)
    TRY(survey_batch(b, &d, &typical, &is_sound));
  for (size_t i = 0; i < b->count; i++) {
    if (!is_sound)
      b->scored_by[i] = BY_ALL; /* which finds the first layout that fails */
    else if (d.is_demanded || (b->gpus.first.count && gain_on(&d, i) > 0))
      b->scored_by[i] = (uint8_t)deal_to_gpus(&d, i, typical.gpu_count);
    else
      b->scored_by[i] = (uint8_t)deal_to_cpus(&d, i);
  }
  return LEGIBLE_OK;
}
