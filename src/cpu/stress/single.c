/* Ordinary BFS from one source at a time: for small components, and for samples with too few sources to gain
 * from multi-source BFS. */
#include "cpu/stress/search.h"

#define UNREACHED UINT32_MAX

enum { OFFSETS_AHEAD = 16, NEIGHBOURS_AHEAD = 8 }; /* in the queue, for prefetching */

legible_status lg_make_single_search(single_search *one, uint32_t size, arena *memory) {
  TAKE(memory, one->queue, size);
  TAKE(memory, one->turn_of, size);
  TAKE(memory, one->hops, size);
  return LEGIBLE_OK;
}

void lg_search_from(const single_search *one, const search_plan *plan, component c, uint32_t source) {
  const uint32_t *first_neighbour = plan->first_neighbour + c.first, *neighbours = plan->neighbours;
  uint32_t *queue = one->queue, *turn_of = one->turn_of, *hops = one->hops;
  memset(turn_of, UINT8_MAX, c.size * sizeof *turn_of); /* all UNREACHED */
  queue[0] = source;
  hops[0] = 0;
  turn_of[source] = 0;
  for (uint32_t turn = 0, queued = 1; queued < c.size; turn++) {
    __builtin_prefetch(&first_neighbour[queue[MIN(turn + OFFSETS_AHEAD, queued - 1)]]);
    __builtin_prefetch(&neighbours[first_neighbour[queue[MIN(turn + NEIGHBOURS_AHEAD, queued - 1)]]]);
    for (uint32_t k = first_neighbour[queue[turn]], end = first_neighbour[queue[turn] + 1]; k < end; k++) {
      const uint32_t next = neighbours[k];
      if (turn_of[next] != UNREACHED) continue;
      turn_of[next] = queued;
      hops[queued] = hops[turn] + 1;
      queue[queued++] = next;
    }
  }
}

/* With `first_target`, each pair is seen from its node of lower number only. */
static void add_single_source(hop_search *s, const single_search *one, uint32_t number,
                              uint32_t first_target) {
  const component c = s->component;
  const rough_point *at = s->step->job->at;
  const rough_point from = at[number];
  hop_total found = {0};
  lg_search_from(one, s->plan, c, number - c.first);
  for (uint32_t turn = 1; turn < c.size; turn++) {
    const uint32_t target = c.first + one->queue[turn], hop = one->hops[turn];
    const uint64_t x = rounded_distance(at[target].x - from.x, at[target].y - from.y);
    if (target >= first_target) (*bins_at(s, hop, 1, 1))[turn % BIN_COPIES] += bin_of(x);
    if (!s->step->words) continue;
    add_pairs_to(&found, 1, x, (wide)x * x);
    if (turn + 1 < c.size && one->hops[turn + 1] == hop) continue;
    add_hop_to_node(s->step, number, hop, found);
    found = (hop_total){0};
  }
}

/* The batch is one source of a sample, or else whole small components. */
legible_status lg_search_one_by_one(hop_search *s) {
  single_search one;
  TRY(lg_make_single_search(&one, MAX(s->component.size, SMALL_COMPONENT), &s->worker->scratch));
  for (uint32_t number = s->batch.first; number < s->batch.first + s->batch.count; number++) {
    if (number == s->component.first + s->component.size) {
      lg_flush_bins(s);
      s->component = *lg_component_at(s->plan, number);
    }
    add_single_source(s, &one, number, s->step->is_sampled ? 0 : number);
  }
  return LEGIBLE_OK;
}
