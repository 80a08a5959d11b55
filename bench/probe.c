/* Prints timings and data for the benchmarks that the command does not give, as one JSON object.
 *
 *     legible-probe many EDGES     the seconds of many layouts, in a loop and in one call
 *     legible-probe list FILE...   the points and the edges, for a peer
 *     legible-probe alone VARIANT METRIC FILE...
 *                                  the seconds of a metric on one thread, and their estimate;
 *                                  VARIANT 0 has the widest vectors
 *     legible-probe shares COUNT RUNS SOURCES FILE...
 *                                  the seconds of the whole, over RUNS, and of each share:
 *                                  of stress from a sample, or of crossings if SOURCES is 0
 *
 * FILE... is a layout, or an edge list and a table of positions. */
#include <stdio.h>
#include <stdlib.h>

#include "api/context.h"
#include "base/random.h"
#include "shares.h"

enum { ROUNDS = 9, EDGES_IN_ALL = 500000 };

/* Each round scores the same layouts one by one, and then in one call. */
static legible_status time_layouts(legible_context *context, size_t count, const double *xy) {
  const size_t numbers = 2 * (size_t)legible_get(context, LEGIBLE_FACT_NODES);
  printf("{\"edges\": %.0f, \"layouts\": %zu, \"seconds\": [", legible_get(context, LEGIBLE_FACT_EDGES),
         count);
  for (int round = 0; round < ROUNDS; round++) {
    const double start = seconds_now();
    for (size_t i = 0; i < count; i++) TRY(legible_score(context, xy + i * numbers));
    const double middle = seconds_now();
    TRY(legible_score_many(context, count, xy));
    printf("%s[%.6f, %.6f]", round ? ", " : "", middle - start, seconds_now() - middle);
  }
  puts("]}");
  return LEGIBLE_OK;
}

static legible_status time_many(legible_context *context, size_t edge_count) {
  const size_t node_count = edge_count / 2 + 2;
  const size_t count = divide_up(EDGES_IN_ALL, edge_count + 1);
  uint32_t *ends = calloc(2 * edge_count + 1, sizeof *ends);
  double *xy = calloc(2 * node_count * count, sizeof *xy);
  legible_status status = ends && xy ? LEGIBLE_OK : LEGIBLE_NO_MEMORY;
  uint64_t seed = 1;
  for (size_t i = 0; ends && i < edge_count; i++) {
    ends[2 * i] = (uint32_t)(i / 2);
    ends[2 * i + 1] = (uint32_t)((i / 2 + 1 + i % 2 * 6) % node_count);
  }
  for (size_t i = 0; xy && i < 2 * node_count * count; i++) xy[i] = next_fraction(&seed);
  if (status == LEGIBLE_OK) status = legible_set_graph(context, node_count, edge_count, ends);
  if (status == LEGIBLE_OK) status = time_layouts(context, count, xy);
  free(ends);
  free(xy);
  return status;
}

static void list(const legible_layout *layout) {
  const double *xy = legible_layout_positions(layout);
  const uint32_t *ends = legible_layout_ends(layout);
  fputs("{\"points\": [", stdout);
  for (size_t i = 0; i < 2 * legible_layout_node_count(layout); i += 2)
    printf("%s[%.17e,%.17e]", i ? "," : "", xy[i], xy[i + 1]);
  fputs("], \"edges\": [", stdout);
  for (size_t i = 0; i < 2 * legible_layout_edge_count(layout); i += 2)
    printf("%s[%u,%u]", i ? "," : "", ends[i], ends[i + 1]);
  puts("]}");
}

static legible_status read_files(legible_layout *layout, char **files) {
  if (!files[0] || !files[1]) return legible_layout_read(layout, files[0]);
  TRY(legible_layout_read_edges(layout, files[0]));
  return legible_layout_read_nodes(layout, files[1]);
}

static legible_status time_work(legible_context *context, legible_layout *layout, char **arguments) {
  char *end;
  const double sources = strtod(arguments[2], &end);
  if (*end) return LEGIBLE_BAD_ARGUMENT;
  TRY(read_files(layout, arguments + 3));
  TRY(legible_set(
      context, LEGIBLE_OPTION_METRICS,
      sources > 0 ? 1 << LEGIBLE_STRESS : 1 << LEGIBLE_EDGE_CROSSINGS | 1 << LEGIBLE_CROSSING_ANGLE));
  TRY(legible_set(context, LEGIBLE_OPTION_SAMPLE, sources));
  TRY(legible_set_graph(context, legible_layout_node_count(layout), legible_layout_edge_count(layout),
                        legible_layout_ends(layout)));
  return time_shares(context, legible_layout_positions(layout), (uint32_t)strtoul(arguments[0], NULL, 10),
                     (uint32_t)strtoul(arguments[1], NULL, 10));
}

/* The least of three runs, unless they are long. */
static legible_status time_metric(legible_context *context, legible_layout *layout, char **arguments) {
  const int variant = (int)strtol(arguments[0], NULL, 10);
  legible_metric metric = 0;
  while (metric < LEGIBLE_METRIC_COUNT && strcmp(legible_metric_name(metric), arguments[1]) != 0) metric++;
  if (!lg_cpu_variant_name(variant)) {
    puts("{}");
    return LEGIBLE_OK;
  }
  context->options.tuning.vector_variant = variant + 1;
  TRY(read_files(layout, arguments + 2));
  TRY(legible_set_layout(context, layout));
  TRY(legible_set_metrics(context, only(metric)));
  TRY(legible_set(context, LEGIBLE_OPTION_THREADS, 1));
  TRY(legible_set(context, LEGIBLE_OPTION_BACKEND, LEGIBLE_BACKEND_CPU));
  double least = INFINITY;
  for (int run = 0; run == 0 || (run < 3 && least < 1); run++) {
    const double start = seconds_now();
    TRY(legible_score(context, legible_layout_positions(layout)));
    least = lesser(least, seconds_now() - start);
  }
  scoring s;
  TRY(lg_begin_scoring(&s, &context->space, &context->drawing, &context->options,
                       legible_layout_positions(layout), NULL));
  printf("{\"variant\": \"%s\", \"taken\": %.6f, \"estimate\": %.6f}\n", lg_cpu_variant_name(variant), least,
         lg_cpu_seconds(&s.job));
  return LEGIBLE_OK;
}

static legible_status probe(legible_context *context, legible_layout *layout, char **arguments) {
  if (strcmp(arguments[0], "many") == 0) return time_many(context, strtoul(arguments[1], NULL, 10));
  if (strcmp(arguments[0], "shares") == 0 && arguments[2] && arguments[3])
    return time_work(context, layout, arguments + 1);
  if (strcmp(arguments[0], "alone") == 0 && arguments[2]) return time_metric(context, layout, arguments + 1);
  if (strcmp(arguments[0], "list") != 0) return LEGIBLE_BAD_ARGUMENT;
  TRY(read_files(layout, arguments + 1));
  list(layout);
  return LEGIBLE_OK;
}

int main(int count, char **arguments) {
  legible_context *context = legible_create();
  legible_layout *layout = legible_layout_create();
  legible_status status = LEGIBLE_BAD_ARGUMENT;
  if (count >= 3) status = context && layout ? probe(context, layout, arguments + 1) : LEGIBLE_NO_MEMORY;
  if (status != LEGIBLE_OK)
    fprintf(stderr, "legible-probe: %s. %s%s\n", legible_status_text(status), legible_layout_error(layout),
            legible_error(context));
  legible_layout_destroy(layout);
  legible_destroy(context);
  return status != LEGIBLE_OK;
}
