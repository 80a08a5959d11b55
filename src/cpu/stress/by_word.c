/* Multi-source BFS for a sample of sources. Each source is one bit of a 64-bit word, and each pass advances
 * all sources by one hop. It uses one word for each node, not a whole batch of 256 bits, because samples are
 * for graphs so large that each thread can afford only a few bytes a node. */
#include "cpu/stress/search.h"
#include "cpu/vector/lanes.h"

enum {
  EDGES_AHEAD = 48,
  NODES_AHEAD = 8,
  MANY_BITS = WORD_SOURCES / NARROW_LANES, /* from here, all sources in vectors beat those few in turn */
  RUN = 1 << (31 - DISTANCE_BITS)          /* targets, whose distances add up in 32 bits */
};

typedef struct {
  const uint32_t *first_neighbour, *neighbours; /* nodes are numbered within the component */
  const rough_point *at;
  uint32_t size, source_count;
  uint64_t all;
  uint64_t *seen, *arriving; /* each node's sources: before this pass, and in it; the second is 0 between */
  uint32_t *front, *next;    /* the nodes that the last pass reached, and this one */
  size_t front_size, front_edges;
  size_t waiting_edges; /* of the nodes that have yet to see all */
  _Alignas(64) float x[WORD_SOURCES], y[WORD_SOURCES];
} word_search;

static size_t push_front(const word_search *s) {
  const uint32_t *first_neighbour = s->first_neighbour, *neighbours = s->neighbours;
  size_t reached = 0;
  for (size_t i = 0; i < s->front_size; i++) {
    __builtin_prefetch(&neighbours[first_neighbour[s->front[MIN(i + NODES_AHEAD, s->front_size - 1)]]]);
    const uint32_t node = s->front[i];
    const uint64_t bits = s->seen[node];
    for (uint32_t k = first_neighbour[node], end = first_neighbour[node + 1]; k < end; k++) {
      const uint32_t to = neighbours[k];
      const uint64_t before = s->arriving[to], after = before | (bits & ~s->seen[to]);
      s->arriving[to] = after;
      s->next[reached] = to;
      reached += (before == 0) & (after != 0);
    }
  }
  return reached;
}

static size_t pull_to_waiting(const word_search *s) {
  const uint32_t *first_neighbour = s->first_neighbour, *neighbours = s->neighbours;
  const uint64_t *seen = s->seen;
  const uint32_t last = first_neighbour[s->size] - 1;
  size_t reached = 0;
  for (uint32_t node = 0; node < s->size; node++) {
    if (seen[node] == s->all) continue;
    uint64_t bits = 0;
    for (uint32_t k = first_neighbour[node], end = first_neighbour[node + 1]; k < end; k++) {
      __builtin_prefetch(&seen[neighbours[MIN(k + EDGES_AHEAD, last)]]);
      bits |= seen[neighbours[k]];
    }
    bits &= ~seen[node];
    s->arriving[node] = bits;
    s->next[reached] = node;
    reached += bits != 0;
  }
  return reached;
}

/* Each source's pairs with a run of targets. */
typedef struct {
  _Alignas(64) uint32_t counts[WORD_SOURCES], sums[WORD_SOURCES];
  uint64_t squares[WORD_SOURCES];
} run_totals;

static inline void add_pair(run_totals *restrict run, const word_search *restrict s, size_t source,
                            rough_point to, uint32_t mask) {
  const uint32_t distance = rounded_distance(to.x - s->x[source], to.y - s->y[source]) & mask;
  run->counts[source] -= mask;
  run->sums[source] += distance;
  run->squares[source] += (uint64_t)distance * distance;
}

static inline void add_pairs(run_totals *restrict run, const word_search *restrict s, uint64_t bits,
                             rough_point to) {
  if (__builtin_popcountll(bits) < MANY_BITS) {
    for (; bits; bits &= bits - 1) add_pair(run, s, (size_t)__builtin_ctzll(bits), to, UINT32_MAX);
    return;
  }
  _Alignas(64) int8_t masks[WORD_SOURCES];
  for (size_t i = 0; i < WORD_SOURCES; i += sizeof(bytes)) BYTES(masks + i) = bytes_of_bits(bits >> i);
  for (size_t i = 0; i < WORD_SOURCES; i++) add_pair(run, s, i, to, (uint32_t)masks[i]);
}

/* Takes in the bits that have arrived at the front, and adds their pairs. */
static void settle_front(word_search *s, hop_total *found) {
  s->front_edges = 0;
  for (size_t begin = 0; begin < s->front_size; begin += RUN) {
    run_totals run = {0};
    for (size_t i = begin; i < MIN(begin + RUN, s->front_size); i++) {
      const uint32_t node = s->front[i], degree = s->first_neighbour[node + 1] - s->first_neighbour[node];
      add_pairs(&run, s, s->arriving[node], s->at[node]);
      s->seen[node] |= s->arriving[node];
      s->arriving[node] = 0;
      s->front_edges += degree;
      s->waiting_edges -= s->seen[node] == s->all ? degree : 0;
    }
    for (size_t i = 0; i < s->source_count; i++)
      add_pairs_to(&found[i], run.counts[i], run.sums[i], run.squares[i]);
  }
}

/* A small front pushes its bits out. Otherwise the nodes that wait pull them in. */
static void take_pass(word_search *s) {
  const bool pulls = 3 * s->front_edges > s->waiting_edges + s->size;
  s->front_size = pulls ? pull_to_waiting(s) : push_front(s);
  uint32_t *reached = s->next;
  s->next = s->front;
  s->front = reached;
}

legible_status OF_VARIANT(lg_search_by_word)(hop_search *search, const sampled_source *sources) {
  const component c = search->component;
  const uint32_t count = search->batch.count;
  arena *memory = &search->worker->scratch;
  word_search s = {.first_neighbour = search->plan->first_neighbour + c.first,
                   .neighbours = search->plan->neighbours,
                   .at = search->step->job->at + c.first,
                   .size = c.size,
                   .source_count = count,
                   .all = UINT64_MAX >> (WORD_SOURCES - count),
                   .front_size = count};
  TAKE_ZEROED(memory, s.seen, c.size);
  TAKE_ZEROED(memory, s.arriving, c.size);
  TAKE(memory, s.front, (size_t)c.size + 1);
  TAKE(memory, s.next, (size_t)c.size + 1);
  s.waiting_edges = s.first_neighbour[c.size] - s.first_neighbour[0];
  for (uint32_t i = 0; i < count; i++) {
    s.front[i] = sources[i].number - c.first;
    s.arriving[s.front[i]] = UINT64_C(1) << i;
    s.x[i] = s.at[s.front[i]].x;
    s.y[i] = s.at[s.front[i]].y;
  }
  for (uint32_t hop = 0;; hop++) {
    hop_total found[WORD_SOURCES];
    memset(found, 0, count * sizeof *found);
    settle_front(&s, found);
    if (hop) lg_add_hop(search, sources, hop, found);
    if (s.waiting_edges == 0) return LEGIBLE_OK;
    TRY(lg_checkpoint(search->worker));
    take_pass(&s);
  }
}
