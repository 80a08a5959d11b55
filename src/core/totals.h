/* The integer totals from which every score is derived. The totals of separate shares of a job can be added
 * in any order. */
#pragma once

#include <legible/legible.h>

#include "geometry/point.h"

typedef enum {
  TOTAL_OCCLUSIONS,
  TOTAL_WORST_SHORTFALLS, /* the greatest gap_shortfall() of each node */
  TOTAL_SPREADS,          /* spread_term() of each node */
  TOTAL_LENGTHS,          /* scaled by the job's length_scale */
  TOTAL_SQUARES_LOW,      /* the low 64 bits of each squared length */
  TOTAL_SQUARES_HIGH,
  TOTAL_EDGES_THROUGH,
  TOTAL_ON_LABELS,
  TOTAL_THROUGH_LABELS,
  TOTAL_ON_GROUPS,
  TOTAL_THROUGH_GROUPS,
  TOTAL_PRESERVATION, /* these five add up terms in_fractions() */
  TOTAL_PRESERVATION_SQUARES,
  TOTAL_SIMILARITY,
  TOTAL_SLANTS,
  TOTAL_TURNS,
  /* The rest are doubled, because the endpoint method meets a crossing in two halves, which may lie in
   * different shares. Only the sum over all shares need be even, or positive. */
  TOTAL_TOUCHING,
  TOTAL_CROSSINGS,
  TOTAL_DEVIATIONS,
  TOTAL_HORIZONTAL_CROSSINGS, /* `strips` keeps its second orientation apart */
  TOTAL_HORIZONTAL_DEVIATIONS,
  TOTAL_COUNT
} total_kind;

/* Numbers that are not negative, of which shares keep the greatest or the least instead of the sum. */
typedef enum { NEAREST_PAIR, FARTHEST_PAIR, EXTREME_COUNT } extreme_kind;

typedef struct {
  wide of[TOTAL_COUNT];
  uint64_t extremes[EXTREME_COUNT]; /* coded so that the greater code wins, and 0 is nothing yet */
} totals;

GEOMETRY void keep_code(totals *sum, unsigned kind, uint64_t code) {
  if (code > sum->extremes[kind]) sum->extremes[kind] = code;
}

GEOMETRY void add_totals(totals *sum, const totals *part) {
  for (int i = 0; i < TOTAL_COUNT; i++) sum->of[i] += part->of[i];
  for (unsigned i = 0; i < EXTREME_COUNT; i++) keep_code(sum, i, part->extremes[i]);
}

/* The extremes stay as they are. */
GEOMETRY void subtract_totals(totals *sum, const totals *part) {
  for (int i = 0; i < TOTAL_COUNT; i++) sum->of[i] -= part->of[i];
}

GEOMETRY void keep_greatest(totals *sum, extreme_kind kind, double value) {
  keep_code(sum, kind, sort_key(value) - sort_key(0));
}

GEOMETRY double greatest_in(const totals *sum, extreme_kind kind) {
  return from_sort_key(sum->extremes[kind] + sort_key(0));
}

GEOMETRY void keep_least(totals *sum, extreme_kind kind, double value) {
  keep_code(sum, kind, sort_key(INFINITY) - sort_key(value));
}

GEOMETRY double least_in(const totals *sum, extreme_kind kind) {
  return from_sort_key(sort_key(INFINITY) - sum->extremes[kind]);
}

#define FRACTIONS 0x1p60

/* A term between 0 and 4, as an integer. */
GEOMETRY int64_t in_fractions(double term) {
  return (int64_t)(term * FRACTIONS);
}

GEOMETRY total_kind crossings_total(legible_orientation orientation) {
  return orientation ? TOTAL_HORIZONTAL_CROSSINGS : TOTAL_CROSSINGS;
}

GEOMETRY total_kind deviations_total(legible_orientation orientation) {
  return orientation ? TOTAL_HORIZONTAL_DEVIATIONS : TOTAL_DEVIATIONS;
}

GEOMETRY void add_length(totals *sum, point a, point b, double scale) {
  const int64_t length = (int64_t)(distance(a, b) * scale);
  const wide square = (wide)length * length;
  sum->of[TOTAL_LENGTHS] += length;
  sum->of[TOTAL_SQUARES_LOW] += (uint64_t)square;
  sum->of[TOTAL_SQUARES_HIGH] += square >> 64;
}

/* Atomics, NCCL and MPI have no 128-bit integer, so a total travels as four 32-bit limbs, each in 64 bits.
 * Up to 2^32 of them add without overflow, and negative totals come back modulo 2^128. */
enum { LIMBS_PER_TOTAL = 4, LIMB_COUNT = TOTAL_COUNT * LIMBS_PER_TOTAL };

GEOMETRY uint64_t limb_of(wide value, int limb) {
  return (uint32_t)(value >> (32 * limb));
}

GEOMETRY void to_limbs(const wide *values, size_t count, uint64_t *limbs) {
  for (size_t i = 0; i < count * LIMBS_PER_TOTAL; i++)
    limbs[i] = limb_of(values[i / LIMBS_PER_TOTAL], (int)(i % LIMBS_PER_TOTAL));
}

GEOMETRY void from_limbs(wide *values, size_t count, const uint64_t *limbs) {
  for (size_t i = 0; i < count; i++) {
    __extension__ unsigned __int128 value = 0;
    for (size_t limb = LIMBS_PER_TOTAL; limb-- > 0;)
      value = (value << 32) + limbs[i * LIMBS_PER_TOTAL + limb];
    values[i] = (wide)value;
  }
}
