/* Timings that the command cannot give, as one JSON object.
 *
 *     legible-probe reuse EDGES                       calls a second through one context
 *     legible-probe shares COUNT EDGE_FILE NODE_FILE  each share's seconds, alone on one thread */
#include <stdio.h>
#include <stdlib.h>

#include "api/context.h"
#include "core/random.h"

enum { REPEATS = 5 };

static legible_status time_reuse(legible_context *context, size_t edge_count) {
  const size_t node_count = edge_count / 2 + 2;
  uint32_t *ends = calloc(2 * edge_count + 1, sizeof *ends);
  double *xy = calloc(2 * node_count, sizeof *xy);
  legible_status status = ends && xy ? LEGIBLE_OK : LEGIBLE_NO_MEMORY;
  uint64_t seed = 1;
  for (size_t i = 0; ends && i < edge_count; i++) {
    ends[2 * i] = (uint32_t)(i / 2);
    ends[2 * i + 1] = (uint32_t)((i / 2 + 1 + i % 2 * 6) % node_count);
  }
  if (status == LEGIBLE_OK) status = legible_set_graph(context, node_count, edge_count, ends);

  const double start = seconds_now();
  double calls = 0;
  for (; status == LEGIBLE_OK && seconds_now() - start < 1; calls++) {
    for (size_t i = 0; i < 2 * node_count; i++) xy[i] = next_fraction(&seed);
    status = legible_score(context, xy);
  }
  printf("{\"edges\": %.0f, \"calls_per_second\": %.0f}\n", legible_get(context, LEGIBLE_FACT_EDGES),
         calls / (seconds_now() - start));
  free(ends);
  free(xy);
  return status;
}

/* The least of a few runs, planning included, as a rank would spend it. */
static legible_status time_share(legible_context *context, const double *xy, share part, double *seconds) {
  *seconds = INFINITY;
  for (int run = 0; run < REPEATS; run++) {
    const double start = seconds_now();
    progress silent = {0};
    job j;
    totals sum;
    TRY(lg_prepare_job(context, xy, &context->options, &j));
    TRY(lg_cpu_totals(context->cpu, &j, (cpu_request){part, 1, 1, &silent}, &sum));
    *seconds = lesser(*seconds, seconds_now() - start);
  }
  return LEGIBLE_OK;
}

static legible_status time_shares(legible_context *context, legible_layout *layout, uint32_t count,
                                  char **files) {
  TRY(legible_layout_read_edges(layout, files[0]));
  TRY(legible_layout_read_nodes(layout, files[1]));
  TRY(legible_set_graph(context, legible_layout_node_count(layout), legible_layout_edge_count(layout),
                        legible_layout_ends(layout)));
  const double *xy = legible_layout_positions(layout);
  double seconds;
  TRY(time_share(context, xy, (share){0, 1}, &seconds));
  printf("{\"whole\": %.6f", seconds);
  /* The last of very many shares has next to no work of its own. */
  TRY(time_share(context, xy, (share){(1 << 30) - 1, 1 << 30}, &seconds));
  printf(", \"empty\": %.6f, \"shares\": [", seconds);
  for (uint32_t index = 0; index < count; index++) {
    TRY(time_share(context, xy, (share){index, count}, &seconds));
    printf("%s%.6f", index ? ", " : "", seconds);
  }
  puts("]}");
  return LEGIBLE_OK;
}

int main(int count, char **arguments) {
  const bool reuse = count == 3 && strcmp(arguments[1], "reuse") == 0;
  if (!reuse && (count != 5 || strcmp(arguments[1], "shares") != 0)) {
    fputs("usage: legible-probe reuse EDGES | shares COUNT EDGE_FILE NODE_FILE\n", stderr);
    return 2;
  }
  legible_context *context = legible_create();
  legible_layout *layout = legible_layout_create();
  const uint32_t number = (uint32_t)strtoul(arguments[2], NULL, 10);
  const legible_status status = !context || !layout ? LEGIBLE_NO_MEMORY
                                : reuse             ? time_reuse(context, number)
                                                    : time_shares(context, layout, number, arguments + 3);
  if (status != LEGIBLE_OK)
    fprintf(stderr, "legible-probe: %s%s\n", legible_layout_error(layout), legible_error(context));
  legible_layout_destroy(layout);
  legible_destroy(context);
  return status != LEGIBLE_OK;
}
