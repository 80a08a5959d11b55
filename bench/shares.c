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
  double phase_began, *least;
} replay;

static void end_phase(replay *r) {
  const double now = seconds_now();
  if (r->least) r->least[r->phase] = lesser(r->least[r->phase], now - r->phase_began);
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
static legible_status run_share(replay *r, share part, double *least, totals *sum) {
  legible_context *context = r->context;
  const exchange peers = {part, gather, r};
  progress silent = {0};
  job j;
  totals found;
  context->searches.is_made = false;
  r->phase = 0, r->phase_began = seconds_now(), r->least = least;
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
      const legible_status status = run_share(r, (share){index, count}, NULL, &unused);
      if (status != LEGIBLE_CANCELLED) return status;
    }
}

/* Each time is the least of the rounds, so that a slow spell of the machine does not pass for a slow share.
 */
static legible_status time_rounds(replay *r, uint32_t count, int rounds, double (*seconds)[MOST_PHASES]) {
  TRY(record_exchanges(r, count));
  for (size_t i = 0; i <= count; i++)
    for (size_t phase = 0; phase < MOST_PHASES; phase++) seconds[i][phase] = INFINITY;
  for (int round = 0; round < rounds; round++) {
    totals whole = {{0}}, sum = {{0}};
    TRY(run_share(r, (share){0, 1}, seconds[count], &whole));
    for (uint32_t index = 0; index < count; index++)
      TRY(run_share(r, (share){index, count}, seconds[index], &sum));
    if (memcmp(whole.of, sum.of, sizeof sum.of) != 0)
      return FAILURE(&r->context->log, LEGIBLE_BAD_INPUT, "the shares do not add up to the whole");
  }
  printf("{\"whole\": %.6f, \"phases\": [", seconds[count][0]);
  for (size_t phase = 0; phase <= r->recorded; phase++)
    for (uint32_t index = 0; index < count; index++)
      printf("%s%.6f", index ? ", " : phase ? "], [" : "[", seconds[index][phase]);
  puts("]]}");
  return LEGIBLE_OK;
}

legible_status time_shares(legible_context *context, const double *xy, uint32_t count, int rounds) {
  if (count < 2) return LEGIBLE_BAD_ARGUMENT;
  replay r = {context, xy};
  double(*seconds)[MOST_PHASES] = calloc((size_t)count + 1, sizeof *seconds);
  const legible_status status = seconds ? time_rounds(&r, count, rounds, seconds) : LEGIBLE_NO_MEMORY;
  free(seconds);
  for (size_t i = 0; i < MOST_PHASES; i++) free(r.arrays[i].bytes);
  return status;
}
