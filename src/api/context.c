/* Making and setting up a context, and reading its results. */
#include "api/context.h"

#include <stdlib.h>

#include "geometry/outline.h"

#define QUOTE(text) #text
#define VERSION_TEXT(major, minor, patch) QUOTE(major) "." QUOTE(minor) "." QUOTE(patch)

const char *legible_version(void) {
  return VERSION_TEXT(LEGIBLE_VERSION_MAJOR, LEGIBLE_VERSION_MINOR, LEGIBLE_VERSION_PATCH);
}

legible_context *legible_create(void) {
  legible_context *context = calloc(1, sizeof *context);
  if (!context) return NULL;
  context->options = lg_default_options();
  context->cpu = lg_cpu_create();
  if (context->cpu) return context;
  free(context);
  return NULL;
}

void legible_destroy(legible_context *context) {
  if (!context) return;
  lg_close_gpus(&context->gpus);
  lg_ranks_leave(&context->group);
  lg_cpu_destroy(context->cpu);
  lg_free_arena(&context->graph.memory);
  lg_free_arena(&context->searches.memory);
  lg_free_arena(&context->job_memory);
  lg_free_arena(&context->routes.memory);
  free(context->radii);
  free(context->outlines);
  free(context->many);
  free(context->crossings.items);
  free(context);
}

const char *legible_error(const legible_context *context) {
  return context ? context->log.error : "there is no context";
}

legible_status legible_set(legible_context *context, legible_option option, double value) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  return lg_conclude(&context->log, lg_set_option(&context->options, option, value, &context->log));
}

legible_status legible_set_gpus(legible_context *context, const int *devices, size_t count) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  return lg_conclude(&context->log, lg_set_gpus(&context->options, devices, count, &context->log));
}

uint64_t legible_chosen_metrics(const legible_context *context) {
  return context ? lg_chosen_metrics(&context->options) : 0;
}

uint64_t legible_chosen_details(const legible_context *context) {
  return context ? lg_details_for(lg_chosen_metrics(&context->options) | lg_default_metrics()) : 0;
}

legible_status legible_check_options(legible_context *context) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  return lg_conclude(&context->log, lg_refuse_contradictions(&context->options, &context->log));
}

void legible_set_progress(legible_context *context, legible_progress callback, void *user) {
  if (!context) return;
  context->options.progress = callback;
  context->options.progress_user = user;
}

static void begin_setup(legible_context *context) {
  lg_clear_messages(&context->log);
  context->has_scores = false;
  context->many_count = 0;
  free(context->radii);
  free(context->outlines);
  context->radii = NULL;
  context->outlines = NULL;
}

static legible_status end_setup(legible_context *context, legible_status status) {
  context->setup_status = lg_conclude(&context->log, status);
  memcpy(context->setup_error, context->log.error, MESSAGE_SIZE);
  return status;
}

static legible_status build_graph(legible_context *context, size_t node_count, size_t edge_count,
                                  const uint32_t *ends, const size_t *starts, const double *points) {
  messages *log = &context->log;
  if (edge_count && !ends) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "the ends are NULL");
  if (edge_count && starts && !points) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "the points are NULL");
  TRY(lg_build_graph(&context->graph, node_count, edge_count, ends, log));
  return starts
             ? lg_build_routes(&context->routes, (uint32_t)node_count, edge_count, ends, starts, points, log)
             : LEGIBLE_OK;
}

legible_status legible_set_routed_graph(legible_context *context, size_t node_count, size_t edge_count,
                                        const uint32_t *ends, const size_t *starts, const double *points) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  begin_setup(context);
  context->searches.is_made = context->routes.is_set = false;
  const legible_status status = build_graph(context, node_count, edge_count, ends, starts, points);
  context->has_graph = status == LEGIBLE_OK;
  return end_setup(context, status);
}

legible_status legible_set_graph(legible_context *context, size_t node_count, size_t edge_count,
                                 const uint32_t *ends) {
  return legible_set_routed_graph(context, node_count, edge_count, ends, NULL, NULL);
}

static legible_status copy_radii(legible_context *context, const double *radii) {
  const size_t count = context->graph.node_count;
  for (size_t i = 0; i < count; i++)
    if (!(radii[i] >= 0 && radii[i] <= LARGEST_COORDINATE))
      return FAILURE(&context->log, LEGIBLE_BAD_INPUT, "the radius of node %zu is not between 0 and 1e100",
                     i);
  context->radii = lg_allocate(count, sizeof *context->radii);
  if (!context->radii) return LEGIBLE_NO_MEMORY;
  for (size_t i = 0; i < count; i++) context->radii[i] = flush_tiny(radii[i]);
  return LEGIBLE_OK;
}

legible_status legible_set_radii(legible_context *context, const double *radii) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  if (!context->has_graph) return FAILURE(&context->log, LEGIBLE_BAD_ARGUMENT, "set a graph first");
  begin_setup(context);
  return end_setup(context, radii ? copy_radii(context, radii) : LEGIBLE_OK);
}

/* An ellipse with no area is as good as its box. */
static legible_status copy_outlines(legible_context *context, const double *sizes, const uint8_t *boxes) {
  context->outlines = lg_allocate(context->graph.node_count, sizeof *context->outlines);
  if (!context->outlines) return LEGIBLE_NO_MEMORY;
  for (size_t i = 0; i < context->graph.node_count; i++) {
    const double width = sizes[2 * i], height = sizes[2 * i + 1];
    if (!isnan(width) && !(width >= 0 && height >= 0 && greater(width, height) <= LARGEST_COORDINATE))
      return FAILURE(&context->log, LEGIBLE_BAD_INPUT, "the size of node %zu is not between 0 and 1e100", i);
    const point half = {isnan(width) ? NAN : flush_tiny(width / 2), flush_tiny(height / 2)};
    context->outlines[i] = (outline){half, (boxes && boxes[i]) || half.x == 0 || half.y == 0};
  }
  return LEGIBLE_OK;
}

legible_status legible_set_shapes(legible_context *context, const double *sizes, const uint8_t *boxes) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  if (!context->has_graph) return FAILURE(&context->log, LEGIBLE_BAD_ARGUMENT, "set a graph first");
  begin_setup(context);
  return end_setup(context, sizes ? copy_outlines(context, sizes, boxes) : LEGIBLE_OK);
}

static const graph *kept_graph(const legible_context *context) {
  return context->routes.is_set ? &context->routes.graph : &context->graph;
}

static score score_of(const legible_context *context, legible_metric metric) {
  const bool known = context && context->has_scores && (unsigned)metric < LEGIBLE_METRIC_COUNT;
  return known ? context->last.scores.of[metric] : missing_score();
}

double legible_value(const legible_context *context, legible_metric metric) {
  return score_of(context, metric).value;
}

int64_t legible_count(const legible_context *context, legible_metric metric) {
  return score_of(context, metric).count;
}

legible_accuracy legible_accuracy_of(const legible_context *context, legible_metric metric) {
  return score_of(context, metric).accuracy;
}

double legible_standard_error(const legible_context *context, legible_metric metric) {
  return score_of(context, metric).error;
}

double legible_get(const legible_context *context, legible_fact fact) {
  if (!context || !context->has_graph) return NAN;
  switch (fact) {
    case LEGIBLE_FACT_NODES:
      return context->graph.node_count;
    case LEGIBLE_FACT_EDGES:
      return kept_graph(context)->edge_count;
    case LEGIBLE_FACT_SELF_LOOPS:
      return kept_graph(context)->self_loops;
    case LEGIBLE_FACT_DUPLICATE_EDGES:
      return kept_graph(context)->duplicate_edges;
    default:
      return context->has_scores && (unsigned)fact < LENGTH(context->last.facts) ? context->last.facts[fact]
                                                                                 : NAN;
  }
}

const char *legible_note(const legible_context *context, size_t index) {
  return context && index < context->log.note_count ? context->log.notes[index] : NULL;
}

const uint32_t *legible_edges(const legible_context *context) {
  return context && context->has_graph ? (const uint32_t *)kept_graph(context)->edges : NULL;
}

const double *legible_route(const legible_context *context, size_t index, size_t *count) {
  const routes *r = context ? &context->routes : NULL;
  const bool exists = r && r->is_set && index < r->graph.edge_count;
  if (count) *count = exists ? r->first_point[index + 1] - r->first_point[index] : 0;
  return exists ? &r->points[r->first_point[index]].x : NULL;
}
