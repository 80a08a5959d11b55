/* The state of one stress task. A task runs BFS from a batch of sources, and sums the drawn distances of the
 * pairs at each graph distance. Nodes are known by their BFS numbers, and a batch is a range of those. */
#pragma once

#include "cpu/steps.h"

enum {
  BIN_HOPS = 4096,
  BIN_COPIES = 4,        /* so that pairs of one hop in a row do not wait for each other */
  MOST_BINNED = 1 << 17, /* pairs in one copy: their squares then fit in 64 bits */
  COUNT_SHIFT = 42,
  WORD_SOURCES = 64 /* one for each bit of a word */
};

/* Two words for some distances. The first is the sum of their squares. The second has their sum in its low
 * COUNT_SHIFT bits, and their count above those. */
typedef uint64_t hop_bin __attribute__((vector_size(16)));

typedef struct {
  const hop_job *job;
  bool is_sampled;
  atomic_flag is_busy; /* guards the job's totals */
  uint64_t *words;     /* the sums of each node, by BFS number, or NULL */
} stress_step;

static inline void add_to_node(const stress_step *s, size_t number, ratio_sums more) {
  uint64_t *words = s->words + WORDS_PER_NODE * number;
  add_to_word(&words[RATIOS], (uint64_t)(int64_t)(more.ratios * s->job->scales.ratios));
  add_to_word(&words[SQUARED_RATIOS], (uint64_t)(int64_t)(more.squares * s->job->scales.squares));
}

/* Adds one hop at a time, so that every kind of BFS gives a sample the same digits. */
static inline void add_hop_to_node(const stress_step *s, size_t number, uint32_t hop, hop_total found) {
  ratio_sums sums = {0, 0};
  add_to_sums(&sums, hop, found);
  add_to_node(s, number, sums);
}

typedef struct hop_search {
  stress_step *step;
  worker *worker;
  const search_plan *plan;
  component component;
  source_batch batch;
  uint32_t group;

  /* Totals not yet added to the job's. They start at `first_hop`, and the first `used` are in use. */
  hop_bin (*bins)[BIN_COPIES];
  int64_t first_hop;
  size_t used, binned;
} hop_search;

/* Adds the bins to the job's totals, and empties them. */
void lg_flush_bins(hop_search *s);

/* The bins from `hop` on, of which `span` may get up to `pairs` more in each copy. */
static inline hop_bin (*bins_at(hop_search *s, int64_t hop, size_t span, size_t pairs))[BIN_COPIES] {
  if (s->binned + pairs > MOST_BINNED || hop < s->first_hop ||
      hop + (int64_t)span > s->first_hop + BIN_HOPS) {
    lg_flush_bins(s);
    s->first_hop = hop;
  }
  s->binned += pairs;
  s->used = MAX(s->used, (size_t)(hop - s->first_hop) + span);
  return s->bins + (hop - s->first_hop);
}

static inline hop_bin bin_of(uint64_t distance) {
  return (hop_bin){distance * distance, distance | UINT64_C(1) << COUNT_SHIFT};
}

/* Adds what each source has `found` at one hop. Sampled sources are not consecutive, so their batch holds
 * only their count and the first one's number. */
void lg_add_hop(const hop_search *s, const sampled_source *sources, uint32_t hop, const hop_total *found);

legible_status lg_search_one_by_one(hop_search *s);

/* An ordinary BFS of a component. Nodes are numbered from the component's first. */
typedef struct {
  uint32_t *queue;
  uint32_t *turn_of; /* each node's index in the queue */
  uint32_t *hops;    /* by turn */
} single_search;

legible_status lg_make_single_search(single_search *one, uint32_t size, arena *memory);
void lg_search_from(const single_search *one, const search_plan *plan, component c, uint32_t source);
