/* Tells whether two layouts are of one graph, by a hash that is the same in every format. */
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "cli/run.h"

enum { REFINEMENTS = 3 };

static int by_value(const void *a, const void *b) {
  return memcmp(a, b, 2 * sizeof(uint32_t));
}

/* Routes let several edges join the same nodes. Returns how many pairs of ends are left. */
static size_t drop_repeats(uint32_t *ends, size_t count) {
  size_t kept = 0;
  qsort(ends, count, 2 * sizeof *ends, by_value);
  for (size_t i = 0; i < count; i++)
    if (kept == 0 || by_value(ends + 2 * i, ends + 2 * kept - 2) != 0)
      memmove(ends + 2 * kept++, ends + 2 * i, 2 * sizeof *ends);
  return kept;
}

/* Colour refinement: each node's colour becomes a hash of its neighbours'. Formats number and name nodes
 * differently, so only the structure is compared. 0 if there is no memory to tell. */
static uint64_t of_structure(const legible_context *context) {
  const size_t n = (size_t)legible_get(context, LEGIBLE_FACT_NODES);
  size_t m = (size_t)legible_get(context, LEGIBLE_FACT_EDGES);
  uint64_t *colours = calloc(2 * n + m + 1, sizeof *colours);
  uint64_t fingerprint = 1;
  if (!colours) return 0;
  uint64_t *sums = colours + n;
  uint32_t *ends = (uint32_t *)(sums + n);
  if (m) memcpy(ends, legible_edges(context), 2 * m * sizeof *ends);
  if (legible_route(context, 0, NULL)) m = drop_repeats(ends, m);
  for (int round = 0; round < REFINEMENTS; round++) {
    for (size_t i = 0; i < 2 * m; i++) sums[ends[i]] += colours[ends[i ^ 1]] + 1;
    for (size_t node = 0; node < n; node++) colours[node] = scramble(sums[node] + 1);
  }
  for (size_t node = 0; node < n; node++) fingerprint += colours[node];
  free(colours);
  return fingerprint;
}

static int by_size(const void *a, const void *b) {
  return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

/* Adds the set of lengths, since formats repeat and order edges differently, and in single precision, since
 * they round differently. 0 if there is no memory to tell. */
static uint64_t with_lengths(uint64_t fingerprint, const double *given, size_t count) {
  float *lengths = calloc(count + 1, sizeof *lengths);
  if (!lengths) return 0;
  for (size_t i = 0; i < count; i++) lengths[i] = (float)fmin(given[i], FLT_MAX);
  qsort(lengths, count, sizeof *lengths, by_size);
  for (size_t i = 0; i < count; i++) {
    uint32_t bits = 0;
    memcpy(&bits, &lengths[i], sizeof bits);
    if (i == 0 || lengths[i] > lengths[i - 1]) fingerprint = scramble(fingerprint + bits);
  }
  free(lengths);
  return fingerprint;
}

uint64_t graph_fingerprint(const legible_context *context, const legible_layout *layout) {
  const uint64_t structure = of_structure(context);
  const double *lengths = legible_layout_lengths(layout);
  return structure && lengths ? with_lengths(structure, lengths, legible_layout_edge_count(layout))
                              : structure;
}
