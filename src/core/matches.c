#include "core/matches.h"

#include <stdlib.h>

#include "base/random.h"
#include "core/memory.h"

#define A_FIFTH_SHORTER 0.8

/* A rival must be this many standard deviations below the mean of shuffled positions. A random layout is
 * itself such a shuffle, so about one of its rivals in 30,000 gets so far. */
#define BEYOND_CHANCE 4.0

enum { SHUFFLED_ROWS = 2 * SAMPLED_EDGES };
enum { LEAST_SHUFFLES = 64, MOST_SHUFFLES = 512 }; /* a small sample gets more, in the same time */

/* The order of first appearance is found among so many edges at the top, so that the cost has a bound. */
enum { LEADING_EDGES = 1 << 16 };

/* ---- Samples ---- */

size_t lg_sampled_edge(size_t i, size_t edge_count) {
  if (edge_count <= SAMPLED_EDGES) return i;
  const uint64_t begin = (uint64_t)i * edge_count / SAMPLED_EDGES;
  const uint64_t end = (uint64_t)(i + 1) * edge_count / SAMPLED_EDGES;
  return (size_t)(begin + scramble(i + 1) % MAX(end - begin, 1));
}

void lg_sample_edges(const uint32_t *ends, size_t edge_count, edge_sample *sample) {
  sample->count = MIN(edge_count, SAMPLED_EDGES);
  for (size_t i = 0; i < sample->count; i++)
    memcpy(sample->ends + 2 * i, ends + 2 * lg_sampled_edge(i, edge_count), 2 * sizeof *ends);
}

static point position_in(position_rows rows, size_t row) {
  INVARIANT(row < rows.count);
  const double *xy = rows.first + row * rows.stride;
  return (point){xy[0], xy[1]};
}

double lg_sampled_length(position_rows rows, const edge_sample *sample, size_t edge) {
  const uint32_t *ends = sample->ends + 2 * edge;
  return ends[0] == ends[1] ? NAN : distance(position_in(rows, ends[0]), position_in(rows, ends[1]));
}

/* NaN if no edge has a length. */
static double mean_length(position_rows rows, const edge_sample *sample) {
  double sum = 0;
  size_t count = 0;
  for (size_t edge = 0; edge < sample->count; edge++) {
    const double length = lg_sampled_length(rows, sample, edge);
    if (isnan(length)) continue;
    sum += length;
    count++;
  }
  return count ? sum / (double)count : NAN;
}

/* ---- Weighing a rival ---- */

static void shuffle(point *all, size_t count, uint64_t *state) {
  for (size_t left = count; left > 1; left--) {
    const size_t chosen = (size_t)(next_random(state) % left);
    const point last = all[left - 1];
    all[left - 1] = all[chosen];
    all[chosen] = last;
  }
}

/* With few edges, or with hubs, one match is often much shorter than another by chance. So this compares the
 * rival with the same edges at shuffled positions. A large layout is represented by some of its positions. */
static bool is_beyond_chance(position_rows rows, const edge_sample *rival, double length) {
  point some[SHUFFLED_ROWS];
  const position_rows shuffled = {&some[0].x, 2, MIN(rows.count, SHUFFLED_ROWS)};
  for (size_t i = 0; i < shuffled.count; i++)
    some[i] = position_in(rows, (size_t)((uint64_t)i * rows.count / shuffled.count));
  edge_sample edges = *rival;
  for (size_t i = 0; rows.count > SHUFFLED_ROWS && i < 2 * edges.count; i++)
    edges.ends[i] = (uint32_t)(scramble(edges.ends[i]) % SHUFFLED_ROWS);

  const size_t shuffles = MIN(LEAST_SHUFFLES * SAMPLED_EDGES / edges.count, MOST_SHUFFLES);
  uint64_t state = 0;
  double sum = 0;
  double sum_of_squares = 0;
  for (size_t i = 0; i < shuffles; i++) {
    shuffle(some, shuffled.count, &state);
    const double excess = mean_length(shuffled, &edges) - length;
    sum += excess;
    sum_of_squares += excess * excess;
  }
  const double mean = sum / (double)shuffles;
  const double variance = greater(sum_of_squares / (double)shuffles - mean * mean, 0);
  return mean > BEYOND_CHANCE * sqrt(variance);
}

double lg_weigh_rival(position_rows rows, const edge_sample *usual, const edge_sample *rival) {
  const double length = mean_length(rows, rival);
  const double ratio = length / mean_length(rows, usual);
  return ratio <= A_FIFTH_SHORTER && is_beyond_chance(rows, rival, length) ? ratio : NO_EVIDENCE;
}

/* ---- Other orders of the rows ---- */

/* Counts those of each number of digits in turn: they come before it if they are below a bound. */
uint32_t lg_rank_as_text(uint64_t number, uint64_t first, uint64_t count) {
  uint64_t own_limit = 10; /* the least number with more digits */
  while (own_limit <= number) own_limit *= 10;
  uint64_t rank = 0;
  for (uint64_t least = 0, limit = 10; least < first + count; least = limit, limit *= 10) {
    const uint64_t bound =
        limit < own_limit ? number / (own_limit / limit) + 1 : number * (limit / own_limit);
    const uint64_t begin = MAX(least, first);
    const uint64_t end = MIN(MIN(bound, limit), first + count);
    if (end > begin) rank += end - begin;
  }
  return (uint32_t)rank;
}

static uint32_t row_by_number(legible_order order, uint64_t node, uint64_t node_count,
                              uint32_t first_number) {
  if (order == LEGIBLE_ORDER_ONE_LATER) return (uint32_t)((node + 1) % node_count);
  if (order == LEGIBLE_ORDER_ONE_EARLIER) return (uint32_t)((node + node_count - 1) % node_count);
  return lg_rank_as_text(node + first_number, first_number, node_count);
}

/* The mean distance from one row to the next. */
static double mean_step(position_rows rows, size_t row_count) {
  edge_sample steps = {.count = MIN(row_count - 1, SAMPLED_EDGES)};
  for (size_t i = 0; i < steps.count; i++) {
    steps.ends[2 * i] = (uint32_t)lg_sampled_edge(i, row_count - 1);
    steps.ends[2 * i + 1] = steps.ends[2 * i] + 1;
  }
  return mean_length(rows, &steps);
}

/* `turn_of` starts as zeros, and gets 1 + the row of each node whose row the leading edges show. By column,
 * that is only the sources, unless those edges are all. */
static double weigh_first_seen(position_rows rows, const uint32_t *ends, size_t edge_count, bool is_by_column,
                               uint32_t *turn_of) {
  const size_t leading = MIN(edge_count, LEADING_EDGES);
  const size_t known_ends = is_by_column && leading < edge_count ? leading : 2 * leading;
  uint32_t seen = 0;
  for (size_t i = 0; i < known_ends; i++) {
    const uint32_t node = ends[end_in_turn(i, leading, is_by_column)];
    if (turn_of[node]) continue;
    seen++;
    turn_of[node] = seen;
  }
  edge_sample usual = {.count = 0};
  edge_sample rival = {.count = 0};
  for (size_t i = 0; i < MIN(leading, SAMPLED_EDGES); i++) {
    const uint32_t *edge = ends + 2 * lg_sampled_edge(i, leading);
    if (!turn_of[edge[0]] || !turn_of[edge[1]]) continue;
    for (size_t end = 0; end < 2; end++) {
      usual.ends[2 * usual.count + end] = edge[end];
      rival.ends[2 * rival.count + end] = turn_of[edge[end]] - 1;
    }
    usual.count++;
    rival.count++;
  }
  const double ratio = lg_weigh_rival(rows, &usual, &rival);

  /* This order gives many edges two rows that are close in the list. If the rows follow a curve, as in a
   * circular layout, that alone makes them short. */
  const bool follows_a_curve = ratio < NO_EVIDENCE && 2 * mean_step(rows, seen) < mean_length(rows, &rival);
  return follows_a_curve ? NO_EVIDENCE : ratio;
}

legible_status lg_weigh_order(position_rows rows, const uint32_t *ends, size_t edge_count,
                              legible_order order, uint32_t first_number, double *ratio) {
  *ratio = NO_EVIDENCE;
  if (edge_count == 0) return LEGIBLE_OK;
  if (order == LEGIBLE_ORDER_FIRST_SEEN || order == LEGIBLE_ORDER_FIRST_SEEN_BY_COLUMN) {
    uint32_t *turn_of = calloc(rows.count, sizeof *turn_of); /* of which few pages may be touched */
    if (!turn_of) return LEGIBLE_NO_MEMORY;
    *ratio = weigh_first_seen(rows, ends, edge_count, order == LEGIBLE_ORDER_FIRST_SEEN_BY_COLUMN, turn_of);
    free(turn_of);
    return LEGIBLE_OK;
  }
  edge_sample usual;
  lg_sample_edges(ends, edge_count, &usual);
  edge_sample rival = usual;
  for (size_t i = 0; i < 2 * usual.count; i++)
    rival.ends[i] = row_by_number(order, usual.ends[i], rows.count, first_number);
  *ratio = lg_weigh_rival(rows, &usual, &rival);
  return LEGIBLE_OK;
}
