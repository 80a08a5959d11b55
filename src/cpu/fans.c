/* Measures the angles around each node: sorts the directions of its edges (its "fan"), and takes the gaps
 * between consecutive directions. */
#include "cpu/fans.h"

#include "geometry/angle.h"

enum { ENDS_PER_TASK = 4096, SMALL_FAN = 24 };

/* The first node whose neighbours start at `offset` or later. */
static uint32_t node_from(const graph *g, size_t offset) {
  return (uint32_t)values_below(g->first_neighbour, g->node_count, offset);
}

static void sort_directions(const uint64_t *directions, uint32_t degree, keyed *sorted, keyed *spare) {
  if (degree > SMALL_FAN) {
    for (uint32_t i = 0; i < degree; i++) sorted[i] = (keyed){directions[i], 0};
    lg_sort(sorted, spare, degree);
    return;
  }
  /* An insertion sort that never stops early, and so never mispredicts on the data. */
  for (uint32_t i = 0; i < degree; i++) {
    uint64_t carried = directions[i];
    for (uint32_t at = 0; at < i; at++) {
      const uint64_t here = sorted[at].key;
      sorted[at].key = MIN(here, carried);
      carried = MAX(here, carried);
    }
    sorted[i].key = carried;
  }
}

/* Returns the smallest gap. */
static uint64_t add_fan(totals *sum, const keyed *sorted, uint32_t degree) {
  uint64_t smallest = FULL_TURN;
  wide shortfalls = 0;
  for (uint32_t i = 0; i < degree; i++) {
    const uint64_t next = i + 1 < degree ? sorted[i + 1].key : NO_DIRECTION;
    const uint64_t gap = gap_after(sorted[i].key, next, sorted[0].key, i == 0);
    smallest = MIN(smallest, gap);
    shortfalls += gap_shortfall(gap, degree);
  }
  sum->of[TOTAL_WORST_SHORTFALLS] += gap_shortfall(smallest, degree);
  sum->of[TOTAL_SPREADS] += spread_term(shortfalls, degree);
  return smallest;
}

legible_status lg_take_fan_buffers(fan_buffers *b, size_t ends, arena *memory) {
  TAKE(memory, b->offsets, ends);
  TAKE(memory, b->directions, ends);
  TAKE(memory, b->sorted, ends);
  TAKE(memory, b->spare, ends);
  return LEGIBLE_OK;
}

void lg_add_fans(const step_context *s, index_range nodes, const fan_buffers *b, totals *sum) {
  const graph *g = s->job->graph;
  const point *at = s->job->at;
  const uint32_t base = g->first_neighbour[nodes.begin], count = g->first_neighbour[nodes.end] - base;
  point *offsets = b->offsets;
  for (uint32_t i = 0; i < count; i++) offsets[i] = at[g->neighbours[base + i]];
  for (uint32_t node = nodes.begin; node < nodes.end; node++)
    for (uint32_t i = g->first_neighbour[node] - base; i < g->first_neighbour[node + 1] - base; i++)
      offsets[i] = (point){offsets[i].x - at[node].x, offsets[i].y - at[node].y};
  s->vector->find_directions(offsets, count, b->directions);

  for (uint32_t node = nodes.begin; node < nodes.end; node++) {
    const uint32_t degree = degree_of(g, node);
    if (degree == 0) continue;
    sort_directions(b->directions + g->first_neighbour[node] - base, degree, b->sorted, b->spare);
    const uint64_t smallest = add_fan(sum, b->sorted, degree);
    if (s->each) s->each[node] = bits_of((double)smallest * 360 / FULL_TURN);
  }
}

static legible_status measure_nodes(void *data, size_t task, worker *w) {
  const step_context *s = data;
  const graph *g = s->job->graph;
  const size_t part = dealt_item(s->share, task);
  const index_range nodes = {node_from(g, part * ENDS_PER_TASK), node_from(g, (part + 1) * ENDS_PER_TASK)};
  fan_buffers buffers;
  TRY(lg_take_fan_buffers(&buffers, g->first_neighbour[nodes.end] - g->first_neighbour[nodes.begin],
                          &w->scratch));
  lg_add_fans(s, nodes, &buffers, &w->sum);
  return LEGIBLE_OK;
}

legible_status lg_measure_fans(step_context *s) {
  const graph *g = s->job->graph;
  lg_advance_to(s->pool, 1);
  const size_t parts = divide_up(2 * (size_t)g->edge_count, ENDS_PER_TASK);
  return lg_for_each(s->pool, dealt_count(s->share, parts), measure_nodes, s);
}
