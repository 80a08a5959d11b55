/* Both stresses. Each batch of sources is a task, which finds the hops from them to every node and adds the
 * pairs to the totals for each hop. by_bits.c and by_offsets.c do so for many sources at once. A small
 * component, and each source of a sample, gets a plain search. */
#include "cpu/stress/search.h"

static size_t index_of(const hop_search *s) {
  return (size_t)(lg_component_at(s->plan, s->component.first) - s->plan->components);
}

void lg_flush_bins(hop_search *s) {
  if (s->used == 0) return;
  const hop_job *h = s->step->job;
  const int shift = h->shifts[index_of(s)];
  hop_total *row = h->totals + (size_t)s->group * s->plan->hop_limit;
  while (atomic_flag_test_and_set(&s->step->is_busy)) continue;
  for (size_t i = 0; i < s->used; i++)
    for (int copy = 0; copy < BIN_COPIES; copy++) {
      const hop_bin bin = s->bins[i][copy];
      if (!bin[1]) continue;
      INVARIANT(s->first_hop + (int64_t)i > 0 && s->first_hop + (int64_t)i < s->plan->hop_limit);
      hop_total *total = &row[s->first_hop + (int64_t)i];
      total->count += bin[1] >> COUNT_SHIFT;
      total->sum += (wide)(bin[1] & ((UINT64_C(1) << COUNT_SHIFT) - 1)) << shift;
      total->squares += (wide)bin[0] << 2 * shift;
    }
  atomic_flag_clear(&s->step->is_busy);
  memset(s->bins, 0, s->used * sizeof *s->bins);
  s->used = s->binned = 0;
}

/* ---- One source at a time ---- */

legible_status lg_make_single_search(single_search *one, uint32_t size, arena *memory) {
  TAKE(memory, one->queue, size);
  TAKE(memory, one->turn_of, size);
  TAKE(memory, one->hops, size);
  return LEGIBLE_OK;
}

void lg_search_from(const single_search *one, const search_plan *plan, component c, uint32_t source) {
  const uint32_t *first_neighbour = plan->first_neighbour + c.first, *neighbours = plan->neighbours;
  uint32_t *queue = one->queue, *turn_of = one->turn_of, *hops = one->hops;
  memset(turn_of, 0xFF, c.size * sizeof *turn_of);
  queue[0] = source;
  turn_of[source] = hops[0] = 0;
  for (uint32_t turn = 0, queued = 1; queued < c.size; turn++) {
    __builtin_prefetch(&first_neighbour[queue[MIN(turn + 16, queued - 1)]]);
    __builtin_prefetch(&neighbours[first_neighbour[queue[MIN(turn + 8, queued - 1)]]]);
    for (uint32_t k = first_neighbour[queue[turn]], end = first_neighbour[queue[turn] + 1]; k < end; k++) {
      const uint32_t next = neighbours[k];
      if (turn_of[next] != UINT32_MAX) continue;
      turn_of[next] = queued;
      hops[queued] = hops[turn] + 1;
      queue[queued++] = next;
    }
  }
}

/* With `first_target`, each pair is seen from its earlier place only. */
static void add_single_source(hop_search *s, const single_search *one, uint32_t place,
                              uint32_t first_target) {
  const component c = s->component;
  const rough_point *at = s->step->job->at, from = at[place];
  source_sums sums = {0, 0};
  lg_search_from(one, s->plan, c, place - c.first);
  for (uint32_t turn = 1; turn < c.size; turn++) {
    const uint32_t target = c.first + one->queue[turn];
    const uint32_t x = rounded_distance(at[target].x - from.x, at[target].y - from.y);
    if (s->step->sums) {
      const double ratio = (double)x / one->hops[turn];
      sums = (source_sums){sums.ratios + ratio, sums.squares + ratio * ratio};
    } else if (target >= first_target) {
      (*bins_at(s, one->hops[turn], 1, 1))[turn % BIN_COPIES] += bin_of(x);
    }
  }
  if (s->step->sums) s->step->sums[place] = sums;
}

/* ---- Tasks ---- */

typedef struct {
  stress_step stress;
  const step_context *step;
  uint32_t *sources; /* the places of a sample, by turn; NULL for all */
} stress_tasks;

static legible_status search_small_components(hop_search *s) {
  single_search one;
  TRY(lg_make_single_search(&one, SMALL_COMPONENT, &s->worker->scratch));
  for (uint32_t place = s->batch.first; place < s->batch.first + s->batch.count; place++) {
    if (place == s->component.first + s->component.size) {
      lg_flush_bins(s);
      s->component = *lg_component_at(s->plan, place);
    }
    add_single_source(s, &one, place, place);
  }
  return LEGIBLE_OK;
}

static legible_status search(void *data, size_t task, worker *w) {
  stress_tasks *all = data;
  const hop_job *h = all->stress.job;
  const size_t item = dealt_item(all->step->share, task);
  hop_search s = {&all->stress, w, h->plan, .group = (uint32_t)(item % h->group_count)};
  s.batch = all->sources ? (source_batch){all->sources[item], 1} : h->plan->batches[item];
  s.component = *lg_component_at(h->plan, s.batch.first);
  TAKE_ZEROED(&w->scratch, s.bins, MIN(h->plan->hop_limit + 2 * BATCH_SOURCES, BIN_HOPS));
  if (all->sources) {
    single_search one;
    TRY(lg_make_single_search(&one, s.component.size, &w->scratch));
    add_single_source(&s, &one, s.batch.first, 0);
  } else if (s.component.size <= SMALL_COMPONENT) {
    TRY(search_small_components(&s));
  } else {
    TRY(is_shallow(s.component) ? all->step->vector->search_by_bits(&s)
                                : all->step->vector->search_by_offsets(&s));
  }
  lg_flush_bins(&s);
  return LEGIBLE_OK;
}

/* A node's share of the stress, at the scale that is best for the whole. Their mean is the stress. */
static void write_each_node(const job *j, source_sums *sums, double *each) {
  const search_plan *plan = j->hops.plan;
  const uint32_t *turn_of = j->sample.turn_of;
  source_sums all = {0, 0};
  for (uint32_t i = 0; i < plan->component_count; i++)
    for (uint32_t place = plan->components[i].first, end = place + plan->components[i].size; place < end;
         place++) {
      sums[place] = (source_sums){ldexp(sums[place].ratios, j->hops.shifts[i]),
                                  ldexp(sums[place].squares, 2 * j->hops.shifts[i])};
      all = (source_sums){all.ratios + sums[place].ratios, all.squares + sums[place].squares};
    }
  const double scale = all.squares > 0 ? all.ratios / all.squares : 0;
  for (uint32_t node = 0; node < j->graph->node_count; node++) each[node] = 0;
  for (uint32_t place = 0; place < plan->place_count; place++) {
    const double pairs = lg_component_at(plan, place)->size - 1;
    const double stress = greater(pairs - scale * (2 * sums[place].ratios - scale * sums[place].squares), 0);
    each[plan->node_at[place]] =
        turn_of && !turn_of[plan->node_at[place]] ? NAN : stress / j->graph->node_count;
  }
}

legible_status lg_measure_stress(step_context *s, double *each) {
  const search_plan *plan = s->job->hops.plan;
  const source_sample *sample = &s->job->sample;
  arena *memory = &s->pool->shared;
  const arena_mark kept = lg_mark(memory);
  stress_tasks all = {{&s->job->hops, ATOMIC_FLAG_INIT}, s};
  if (each) TAKE_ZEROED(memory, all.stress.sums, plan->place_count);
  if (sample->turn_of) TAKE(memory, all.sources, sample->count);
  for (uint32_t place = 0; all.sources && place < plan->place_count; place++)
    if (sample->turn_of[plan->node_at[place]]) all.sources[sample->turn_of[plan->node_at[place]] - 1] = place;

  lg_advance_to(s->pool, 1);
  TRY(lg_for_each(s->pool, dealt_count(s->share, all.sources ? sample->count : plan->batch_count), search,
                  &all));
  if (each) write_each_node(s->job, all.stress.sums, each);
  lg_release(memory, kept);
  return LEGIBLE_OK;
}

/* A pair takes about a nanosecond, and an edge ten in a pass for a batch or in a search for one source.
 * Offsets settle slowly in a dense core with a long tail. */
double lg_stress_seconds(const job *j) {
  const search_plan *plan = j->hops.plan;
  const double pairs = (double)plan->connected_pairs,
               degree = (double)j->graph->edge_count / MAX(plan->place_count, 1);
  if (j->sample.turn_of) return (1 - j->sample.unsampled) * 2 * pairs * (1e-8 + 5e-9 * degree);
  double seconds = pairs * (1.5e-9 + 1e-10 * degree);
  for (const component *c = plan->components; c < plan->components + plan->component_count; c++)
    if (!is_shallow(*c)) seconds += (double)pairs_among(c->size) * (is_compact(*c) ? 6e-9 : 5e-10) * degree;
  return seconds;
}
