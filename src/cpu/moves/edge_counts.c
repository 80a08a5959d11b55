#include "cpu/moves/edge_counts.h"

#include <string.h>

static legible_status start_sparse(sparse_counts *s, uint32_t edge_count, arena *memory) {
  TAKE_ZEROED(memory, s->on_edge, edge_count);
  TAKE(memory, s->touched, (size_t)edge_count + 1);
  return LEGIBLE_OK;
}

legible_status lg_start_counts(edge_counts *c, uint32_t edge_count, arena *memory) {
  *c = (edge_counts){0};
  TRY(start_sparse(&c->present, edge_count, memory));
  TRY(start_sparse(&c->tried, edge_count, memory));
  TAKE_ZEROED(memory, c->rest, edge_count);
  TAKE_ZEROED(memory, c->histogram, (size_t)edge_count + 1);
  c->histogram[0] = edge_count;
  return LEGIBLE_OK;
}

void lg_set_rest(edge_counts *c, uint32_t edge_index, uint32_t count) {
  c->histogram[c->rest[edge_index]]--;
  c->rest[edge_index] = count;
  c->histogram[count]++;
  c->greatest = MAX(c->greatest, count);
  while (c->histogram[c->greatest] == 0) c->greatest--;
}

void lg_shift_present(edge_counts *c, int sign) {
  const sparse_counts *s = &c->present;
  for (const uint32_t *e = s->touched; e < s->touched + s->touched_count; e++)
    lg_set_rest(c, *e, c->rest[*e] + (uint32_t)sign * s->on_edge[*e]);
}

void lg_clear_counts(sparse_counts *s) {
  while (s->touched_count) s->on_edge[s->touched[--s->touched_count]] = 0;
}

/* An edge that the histogram has at its greatest count, and that is touched, goes beyond it. So no edge is
 * counted twice. */
most_crossed lg_most_crossed(const edge_counts *c, const sparse_counts *part) {
  most_crossed most = {c->greatest, c->histogram[c->greatest]};
  for (const uint32_t *e = part->touched; e < part->touched + part->touched_count; e++) {
    const uint32_t count = c->rest[*e] + part->on_edge[*e];
    if (count > most.crossings) most = (most_crossed){count, 0};
    most.edges += count == most.crossings;
  }
  return most;
}
