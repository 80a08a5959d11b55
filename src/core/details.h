/* Details: a value for each node or each edge. While they are computed they are 64-bit *words*, which add
 * over shares as the totals do. A count is a sum of parts. A measure is the bits of a double, which one share
 * writes and all others leave 0. */
#pragma once

#include "core/paths.h"

/* A node's stress comes from two sums, in fixed point: see hop_job. They are stored by BFS number. */
enum { RATIOS, SQUARED_RATIOS, WORDS_PER_NODE };

bit_set lg_details_for(bit_set metrics);
bit_set lg_details_of_steps(bit_set steps);

size_t lg_value_count(const job *j, legible_detail detail);
size_t lg_word_count(const job *j, legible_detail detail); /* 0 if the job does not have the detail */

/* Gives the job zeroed words for these details, and none for the others. */
legible_status lg_take_words(job *j, bit_set details, arena *memory);

/* From the words of all shares. */
void lg_derive_detail(const job *j, legible_detail detail, double *values);

static inline bit_set details_of(const job *j) {
  bit_set found = 0;
  for (unsigned detail = 0; detail < LEGIBLE_DETAIL_COUNT; detail++)
    found |= j->words[detail] ? only(detail) : 0;
  return found;
}

/* For a word that several threads add to. */
static inline void add_to_word(uint64_t *word, uint64_t part) { /* NOLINT(readability-non-const-parameter) */
  __atomic_fetch_add(word, part, __ATOMIC_RELAXED);
}

/* The word counts halves. A straight edge has fewer than 2^32 of them, so the back ends sum modulo that. */
static inline int64_t crossings_on(const job *j, size_t edge_index) {
  const uint64_t halves = j->words[LEGIBLE_PER_EDGE_CROSSINGS][edge_index];
  return (int64_t)(are_straight(j) ? (uint32_t)halves : halves) / 2;
}
