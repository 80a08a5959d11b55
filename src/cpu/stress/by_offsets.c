/* Graph distances from a batch of sources in a deep component, such as a mesh. One ordinary BFS runs from the
 * first source. For each other source, a node stores one byte: the difference between its distances from that
 * source and from the first. See "Stress" in docs/algorithms.md. */
#include "cpu/stress/add_batch.h"

/* A byte is EVEN plus the hops from its source, less those from the first. It only ever falls. */
enum { EVEN = 127 };
_Static_assert(EVEN + MOST_BATCH_RADIUS + 2 <= UINT8_MAX, "a byte holds any offset, and a step from it");

typedef struct {
  single_search first;
  row *rows; /* in BFS order; correct for the subgraph of the nodes before `done` */
  uint32_t done;
  uint32_t *stale; /* a circular queue of the rows whose changes have not been propagated */
  bool *is_stale;
  size_t head, tail; /* of `stale` */
} offset_search;

static inline void mark_stale(const batch *b, offset_search *s, uint32_t turn) {
  if (s->is_stale[turn]) return;
  s->is_stale[turn] = true;
  s->stale[s->tail] = turn;
  s->tail = s->tail == b->size ? 0 : s->tail + 1;
}

/* What an edge adds to a byte: 0 if it leads away from the first source, 1 if across, and 2 if back. */
static inline uint8_t cost_of(const offset_search *s, uint32_t from, uint32_t to) {
  return (uint8_t)(1 + s->first.hops[from] - s->first.hops[to]);
}

static inline void pull_row(const batch *b, const offset_search *s, uint32_t turn) {
  const uint32_t node = s->first.queue[turn];
  bytes least[VECTORS];
  for (size_t v = 0; v < VECTORS; v++) least[v] = ~(bytes){0};
  for (uint32_t k = b->first_neighbour[node]; k < b->first_neighbour[node + 1]; k++) {
    const uint32_t from = s->first.turn_of[b->neighbours[k]];
    if (from > turn) continue;
    const uint8_t cost = cost_of(s, from, turn);
    for (size_t v = 0; v < VECTORS; v++)
      least[v] = lesser_bytes(least[v], BYTES(s->rows[from].of + v * sizeof(bytes)) + cost);
  }
  memcpy(s->rows[turn].of, least, sizeof least);
  if (node - b->first_source < b->source_count)
    s->rows[turn].of[node - b->first_source] = (uint8_t)(EVEN - s->first.hops[turn]);
}

static inline void push_row(const batch *b, offset_search *s, uint32_t turn) {
  const uint32_t node = s->first.queue[turn];
  for (uint32_t k = b->first_neighbour[node]; k < b->first_neighbour[node + 1]; k++) {
    const uint32_t to = s->first.turn_of[b->neighbours[k]];
    if (to >= s->done) continue;
    const uint8_t cost = cost_of(s, turn, to);
    bytes changes = {0};
    for (size_t at = 0; at < BATCH_SOURCES; at += sizeof(bytes)) {
      const bytes old = BYTES(s->rows[to].of + at);
      const bytes least = lesser_bytes(old, BYTES(s->rows[turn].of + at) + cost);
      changes |= old ^ least;
      BYTES(s->rows[to].of + at) = least;
    }
    if (lane_bits((ints)changes != 0)) mark_stale(b, s, to);
  }
}

/* Adds the nodes of the next BFS level, and then propagates the changes that they cause. */
static void add_bfs_level(const batch *b, offset_search *s) {
  for (const uint32_t hops = s->first.hops[s->done]; s->done < b->size && s->first.hops[s->done] == hops;
       s->done++) {
    pull_row(b, s, s->done);
    push_row(b, s, s->done);
  }
  for (; s->head != s->tail; s->head = s->head == b->size ? 0 : s->head + 1) {
    s->is_stale[s->stale[s->head]] = false;
    push_row(b, s, s->stale[s->head]);
  }
}

static legible_status search_by_offsets(batch *b) {
  worker *w = b->search->worker;
  offset_search s = {.done = 1};
  TRY(lg_make_single_search(&s.first, b->size, &w->scratch));
  TAKE(&w->scratch, s.rows, b->size);
  TAKE(&w->scratch, s.stale, (size_t)b->size + 1);
  TAKE_ZEROED(&w->scratch, s.is_stale, b->size);
  lg_search_from(&s.first, b->search->plan, b->search->component, b->first_source);
  uint32_t radius = 0;
  for (uint32_t i = 0; i < BATCH_SOURCES; i++) {
    const uint32_t hops = i < b->source_count ? s.first.hops[s.first.turn_of[b->first_source + i]] : 0;
    s.rows[0].of[i] = (uint8_t)(EVEN + hops);
    radius = MAX(radius, hops);
  }
  INVARIANT(radius <= MOST_BATCH_RADIUS);

  /* A step back costs 2, and a byte can fall by only twice the radius, so a row that far behind is final. It
   * is added while it is still in the cache. */
  for (uint32_t turn = 0; turn < b->size; turn++) {
    while (s.done < b->size && s.first.hops[s.done] <= s.first.hops[turn] + radius) add_bfs_level(b, &s);
    if (turn % CHECK_EVERY == 0) TRY(lg_checkpoint(w));
    if (s.first.queue[turn] < b->first_target) continue;
    target_pairs pairs;
    pairs.hops = s.rows[turn];
    pairs.base = (int32_t)s.first.hops[turn] - EVEN;
    measure_pairs(b, s.first.queue[turn], &pairs);
    bin_pairs(b, &pairs, EVEN + radius + 1);
  }
  return LEGIBLE_OK;
}

legible_status OF_VARIANT(lg_search_by_offsets)(hop_search *s) {
  return search_batch(s, search_by_offsets);
}
