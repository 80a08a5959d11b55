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
  const size_t begin = own.begin * item_size;
  const size_t end = own.end * item_size;
  const size_t i = r->phase;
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
  scoring s;
  totals found;
  context->space.searches.is_made = false;
  r->phase = 0;
  r->phase_began = seconds_now();
  TRY(lg_begin_scoring(&s, &context->space, &context->drawing, &context->options, r->xy, &silent));
  TRY(lg_cpu_totals(context->space.cpu, &s.job,
                    (cpu_request){part, 1, 1, &silent, &context->space.log, part.count > 1 ? &peers : NULL},
                    &found));
  end_phase(r);
  add_totals(sum, &found);
  for (size_t i = 0; i < hop_value_count(&s.job); i++) sum->of[i % TOTAL_COUNT] += hop_values(&s.job)[i];
  return LEGIBLE_OK;
}

static legible_status record_exchanges(replay *r, uint32_t count) {
  for (totals unused = {{0}};; r->recorded++)
    for (uint32_t index = 0; index < count; index++) {
      const legible_status status = run_share(r, (share){index, count}, &unused);
      if (status != LEGIBLE_CANCELLED) return status;
    }
}

/* ---- Timing. A long run takes the mean of the machine's fast and slow spells, so a share's time is a mean
 * too, over rounds that lie around the whole's runs. ---- */

enum { ROUNDS_PER_WHOLE = 3 };

typedef struct {
  double seconds[MOST_PHASES]; /* over all runs */
  uint32_t runs;
} timing;

static legible_status time_share(replay *r, share part, timing *t, totals *sum) {
  TRY(run_share(r, part, sum));
  for (size_t phase = 0; phase <= r->phase; phase++) t->seconds[phase] += r->seconds[phase];
  t->runs++;
  return LEGIBLE_OK;
}

static legible_status time_all(replay *r, uint32_t count, uint32_t wholes, timing *shares, timing *whole) {
  TRY(record_exchanges(r, count));
  for (uint32_t round = 0; round < wholes * ROUNDS_PER_WHOLE; round++) {
    totals wanted = {{0}}, sum = {{0}};
    for (uint32_t i = 0; i < count; i++) TRY(time_share(r, (share){i, count}, &shares[i], &sum));
    if (round % ROUNDS_PER_WHOLE != ROUNDS_PER_WHOLE / 2) continue;
    TRY(time_share(r, (share){0, 1}, whole, &wanted));
    if (memcmp(wanted.of, sum.of, sizeof sum.of) != 0)
      return FAILURE(&r->context->space.log, LEGIBLE_BAD_INPUT, "the shares do not add up to the whole");
  }
  return LEGIBLE_OK;
}

legible_status time_shares(legible_context *context, const double *xy, uint32_t count, uint32_t wholes) {
  if (count < 2 || wholes == 0) return LEGIBLE_BAD_ARGUMENT;
  replay r = {context, xy};
  timing whole = {0};
  timing *shares = calloc(count, sizeof *shares);
  const legible_status status = shares ? time_all(&r, count, wholes, shares, &whole) : LEGIBLE_NO_MEMORY;
  if (status == LEGIBLE_OK) {
    printf("{\"whole\": %.6f, \"phases\": [", whole.seconds[0] / whole.runs);
    for (size_t phase = 0; phase <= r.recorded; phase++) {
      fputs(phase ? "], [" : "[", stdout);
      for (uint32_t i = 0; i < count; i++)
        printf("%s%.6f", i ? ", " : "", shares[i].seconds[phase] / shares[i].runs);
    }
    puts("]]}");
  }
  free(shares);
  for (size_t i = 0; i < MOST_PHASES; i++) free(r.arrays[i].bytes);
  return status;
}
