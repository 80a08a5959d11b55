#include "cpu/moves/edge_counts.h"

#include <string.h>

#include "base/random.h"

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
  INVARIANT(c->histogram[c->rest[edge_index]] > 0);
  c->histogram[c->rest[edge_index]]--;
  c->rest[edge_index] = count;
  c->histogram[count]++;
  c->greatest = MAX(c->greatest, count);
  while (c->histogram[c->greatest] == 0) c->greatest--;
}

void lg_shift_present(edge_counts *c, int sign) {
  const sparse_counts *s = &c->present;
  for (const uint32_t *e = s->touched; e < s->touched + s->touched_count; e++) {
    INVARIANT(sign > 0 || c->rest[*e] >= s->on_edge[*e]);
    lg_set_rest(c, *e, c->rest[*e] + (uint32_t)sign * s->on_edge[*e]);
  }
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

/* ---- Validating ----
 *
 * Two collections of numbers are compared by the sums of their hashes, which needs no memory. */

static uint64_t hash_of(uint32_t number) {
  return scramble(number + UINT64_C(1));
}

static bool lists_touched_edges(const sparse_counts *s, uint32_t edge_count) {
  uint64_t listed = 0, touched = 0;
  for (size_t i = 0; i < s->touched_count; i++) listed += hash_of(s->touched[i]);
  for (uint32_t i = 0; i < edge_count; i++)
    if (s->on_edge[i] > 0) touched += hash_of(i);
  return listed == touched;
}

static bool has_true_histogram(const edge_counts *c, uint32_t edge_count) {
  uint64_t of_edges = 0, of_histogram = 0;
  uint32_t greatest = 0;
  for (uint32_t i = 0; i < edge_count; i++) {
    of_edges += hash_of(c->rest[i]);
    greatest = MAX(greatest, c->rest[i]);
  }
  for (uint32_t count = 0; count <= edge_count; count++) of_histogram += c->histogram[count] * hash_of(count);
  return of_edges == of_histogram && greatest == c->greatest;
}

bool lg_are_valid_counts(const edge_counts *c, uint32_t edge_count) {
  return has_true_histogram(c, edge_count) && lists_touched_edges(&c->present, edge_count) &&
         lists_touched_edges(&c->tried, edge_count);
}
