/* Times the shares of a job one after another, as they would run on ranks of their own.
 *
 * Ranks exchange parts of the plan, so those are recorded first: every share runs up to the first exchange
 * and leaves its part, then every share up to the second, and so on. A timed share then copies the others'
 * parts from the record, which stands in for receiving them. An exchange waits for all, so it ends a phase.
 */
#include "shares.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_PHASES = 16 };

typedef struct {
  legible_context *context;
  const double *xy;
  struct {
    char *bytes;
    size_t size, capacity;
  } arrays[MOST_PHASES];
  size_t recorded; /* exchanges */
  size_t phase;    /* of the share that is running */
  double phase_began, seconds[MOST_PHASES];
} replay;

static void end_phase(replay *r) {
  const double now = seconds_now();
  r->seconds[r->phase] = now - r->phase_began;
  r->phase_began = now;
}

static legible_status gather(void *link, void *items, size_t item_size, index_range own) {
  replay *r = link;
  const size_t begin = own.begin * item_size, end = own.end * item_size, i = r->phase;
  if (i + 1 == MOST_PHASES) return LEGIBLE_BAD_ARGUMENT;
  if (i == r->recorded) {
    RESERVE(r->arrays[i].bytes, r->arrays[i].capacity, end + 1);
    memcpy(r->arrays[i].bytes + begin, (char *)items + begin, end - begin);
    r->arrays[i].size = MAX(r->arrays[i].size, end);
    return LEGIBLE_CANCELLED;
  }
  end_phase(r);
  r->phase++;
  memcpy(items, r->arrays[i].bytes, begin);
  memcpy((char *)items + end, r->arrays[i].bytes + end, r->arrays[i].size - end);
  return LEGIBLE_OK;
}

/* All planning is included, as a rank would spend it on its first score. */
static legible_status run_share(replay *r, share part, totals *sum) {
  legible_context *context = r->context;
  const exchange peers = {part, gather, r};
  progress silent = {0};
  job j;
  totals found;
  context->searches.is_made = false;
  r->phase = 0, r->phase_began = seconds_now();
  TRY(lg_prepare_job(context, r->xy, &context->options, &j));
  TRY(lg_cpu_totals(context->cpu, &j,
                    (cpu_request){part, 1, 1, &silent, &context->log, part.count > 1 ? &peers : NULL},
                    &found));
  end_phase(r);
  add_totals(sum, &found);
  for (size_t i = 0; i < hop_value_count(&j); i++) sum->of[i % TOTAL_COUNT] += hop_values(&j)[i];
  return LEGIBLE_OK;
}

static legible_status record_exchanges(replay *r, uint32_t count) {
  for (totals unused = {{0}};; r->recorded++)
    for (uint32_t index = 0; index < count; index++) {
      const legible_status status = run_share(r, (share){index, count}, &unused);
      if (status != LEGIBLE_CANCELLED) return status;
    }
}

/* ---- Timing. The slowest of many noisy times is mostly noise, so slow shares are run again until the
 * slowest has had all its runs. Medians do not favour the short runs over the whole, as minima would. ---- */

enum { WHOLE_RUNS = 3, SHARE_RUNS = 5, SLOW_SHARES = 4 };

typedef struct {
  double seconds[MOST_PHASES][SHARE_RUNS]; /* sorted */
  int runs;
} timing;

static double median_of(const timing *t, size_t phase) {
  return (t->seconds[phase][(t->runs - 1) / 2] + t->seconds[phase][t->runs / 2]) / 2;
}

static legible_status time_share(replay *r, share part, timing *t, totals *sum) {
  TRY(run_share(r, part, sum));
  for (size_t phase = 0; phase <= r->phase; phase++) {
    double *sorted = t->seconds[phase];
    int at = t->runs;
    for (; at > 0 && sorted[at - 1] > r->seconds[phase]; at--) sorted[at] = sorted[at - 1];
    sorted[at] = r->seconds[phase];
  }
  t->runs++;
  return LEGIBLE_OK;
}

static uint32_t slowest_in(size_t phase, const timing *shares, uint32_t count) {
  uint32_t slowest = 0;
  for (uint32_t i = 1; i < count; i++)
    if (median_of(&shares[i], phase) > median_of(&shares[slowest], phase)) slowest = i;
  return slowest;
}

/* The slowest few, in turn, so that one slow spell of the machine does not take all of a share's runs. */
static legible_status time_slow_shares(replay *r, size_t phase, timing *shares, uint32_t count) {
  totals unused = {{0}};
  for (uint32_t i = 0; i < count; i++) {
    uint32_t slower = 0;
    for (uint32_t k = 0; k < count; k++)
      slower += median_of(&shares[k], phase) > median_of(&shares[i], phase);
    if (slower < SLOW_SHARES && shares[i].runs < SHARE_RUNS)
      TRY(time_share(r, (share){i, count}, &shares[i], &unused));
  }
  return LEGIBLE_OK;
}

static legible_status time_all(replay *r, uint32_t count, timing *shares, timing *whole) {
  totals wanted = {{0}}, sum = {{0}}, unused = {{0}};
  TRY(record_exchanges(r, count));
  TRY(time_share(r, (share){0, 1}, whole, &wanted));
  for (uint32_t i = 0; i < count; i++) TRY(time_share(r, (share){i, count}, &shares[i], &sum));
  if (memcmp(wanted.of, sum.of, sizeof sum.of) != 0)
    return FAILURE(&r->context->log, LEGIBLE_BAD_INPUT, "the shares do not add up to the whole");
  while (whole->runs < WHOLE_RUNS - 1) TRY(time_share(r, (share){0, 1}, whole, &unused));
  for (size_t phase = 0; phase <= r->recorded; phase++)
    while (shares[slowest_in(phase, shares, count)].runs < SHARE_RUNS)
      TRY(time_slow_shares(r, phase, shares, count));
  return time_share(r, (share){0, 1}, whole, &unused);
}

legible_status time_shares(legible_context *context, const double *xy, uint32_t count) {
  if (count < 2) return LEGIBLE_BAD_ARGUMENT;
  replay r = {context, xy};
  timing whole = {0}, *shares = calloc(count, sizeof *shares);
  const legible_status status = shares ? time_all(&r, count, shares, &whole) : LEGIBLE_NO_MEMORY;
  if (status == LEGIBLE_OK) {
    printf("{\"whole\": %.6f, \"phases\": [", median_of(&whole, 0));
    for (size_t phase = 0; phase <= r.recorded; phase++)
      for (uint32_t i = 0; i < count; i++)
        printf("%s%.6f", i ? ", " : phase ? "], [" : "[", median_of(&shares[i], phase));
    puts("]]}");
  }
  free(shares);
  for (size_t i = 0; i < MOST_PHASES; i++) free(r.arrays[i].bytes);
  return status;
}
