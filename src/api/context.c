/* The public functions that make a context, set it up, score one layout and read the result. */
#include "api/context.h"

#include <stdlib.h>

#include "base/threads.h"

#define QUOTE(text) #text
#define VERSION_TEXT(major, minor, patch) QUOTE(major) "." QUOTE(minor) "." QUOTE(patch)

const char *legible_version(void) {
  return VERSION_TEXT(LEGIBLE_VERSION_MAJOR, LEGIBLE_VERSION_MINOR, LEGIBLE_VERSION_PATCH);
}

legible_context *legible_create(void) {
  legible_context *context = calloc(1, sizeof *context);
  if (!context) return NULL;
  context->options = lg_default_options();
  if (lg_open_workspace(&context->space) == LEGIBLE_OK) return context;
  free(context);
  return NULL;
}

void legible_destroy(legible_context *context) {
  if (!context) return;
  lg_close_workspace(&context->space);
  lg_free_drawing(&context->drawing);
  free(context->many);
  free(context->crossings.items);
  free(context->faults.items);
  lg_keep_only_details(context, 0);
  free(context);
}

const char *legible_error(const legible_context *context) {
  return context ? context->space.log.error : "there is no context";
}

legible_status legible_set(legible_context *context, legible_option option, double value) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  context->details.known = 0;
  return lg_conclude(&context->space.log,
                     lg_set_option(&context->options, option, value, &context->space.log));
}

legible_status legible_set_metrics(legible_context *context, uint64_t metrics) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  return lg_conclude(&context->space.log, lg_set_metrics(&context->options, metrics, &context->space.log));
}

legible_status legible_set_gpus(legible_context *context, const int *devices, size_t count) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  return lg_conclude(&context->space.log,
                     lg_set_gpus(&context->options, devices, count, &context->space.log));
}

uint64_t legible_chosen_metrics(const legible_context *context) {
  if (!context) return 0;
  return lg_metrics_for_drawing(&context->options, context->drawing.lengths != NULL);
}

uint64_t legible_chosen_details(const legible_context *context) {
  return context ? lg_details_for(lg_chosen_metrics(&context->options) | lg_default_metrics()) : 0;
}

legible_status legible_check_options(legible_context *context) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  return lg_conclude(&context->space.log,
                     lg_check_contradictions(&context->options, REFUSE, &context->space.log));
}

void legible_set_progress(legible_context *context, legible_progress callback, void *user) {
  if (!context) return;
  context->options.progress = callback;
  context->options.progress_user = user;
}

int lg_thread_limit(const legible_context *context) {
  const int given = (int)context->options.of[LEGIBLE_OPTION_THREADS];
  return given ? given : usable_cores(context->space.group.local_peers + 1);
}

/* ---- The drawing ---- */

/* Earlier scores were of another drawing. */
static legible_status conclude_change(legible_context *context, legible_status status) {
  context->has_scores = false;
  lg_keep_only_details(context, 0);
  context->many_count = 0;
  context->space.log.note_count = 0;
  return status;
}

legible_status legible_set_routed_graph(legible_context *context, size_t node_count, size_t edge_count,
                                        const uint32_t *ends, const size_t *starts, const double *points) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  context->space.log.error[0] = '\0';
  context->space.searches.is_made = false;
  const int threads = edge_count < 2 * (size_t)EDGES_PER_BUILDER ? 1 : lg_thread_limit(context);
  return conclude_change(context, lg_set_edges(&context->drawing, node_count, edge_count, ends, starts,
                                               points, threads, &context->space.log));
}

legible_status legible_set_graph(legible_context *context, size_t node_count, size_t edge_count,
                                 const uint32_t *ends) {
  return legible_set_routed_graph(context, node_count, edge_count, ends, NULL, NULL);
}

static legible_status set_sizes(legible_context *context, const double *radii, const double *sizes,
                                const uint8_t *boxes) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  context->space.log.error[0] = '\0';
  return conclude_change(context, lg_set_sizes(&context->drawing, radii, sizes, boxes, &context->space.log));
}

legible_status legible_set_radii(legible_context *context, const double *radii) {
  return set_sizes(context, radii, NULL, NULL);
}

legible_status legible_set_shapes(legible_context *context, const double *sizes, const uint8_t *boxes) {
  return set_sizes(context, NULL, sizes, boxes);
}

legible_status legible_set_lengths(legible_context *context, const double *lengths) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  context->space.log.error[0] = '\0';
  return conclude_change(context, lg_set_lengths(&context->drawing, lengths, &context->space.log));
}

legible_status legible_set_diagram(legible_context *context, const legible_diagram *given) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  context->space.log.error[0] = '\0';
  return conclude_change(context, lg_set_diagram(&context->drawing, given, &context->space.log));
}

/* ---- Scores ---- */

legible_status legible_score(legible_context *context, const double *xy) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  progress reporter = start_progress(&context->options);
  lg_clear_messages(&context->space.log);
  context->has_scores = false;
  context->details.known = 0;
  const legible_status status = lg_score(&context->space, &context->drawing, &context->options, xy, &reporter,
                                         &context->last, &context->details);
  context->has_scores = status == LEGIBLE_OK;
  return lg_conclude(&context->space.log, status);
}

legible_status legible_score_once(size_t node_count, const double *xy, size_t edge_count,
                                  const uint32_t *ends, double *scores_out, size_t score_count) {
  if (score_count && !scores_out) return LEGIBLE_BAD_ARGUMENT;
  legible_context *context = legible_create();
  legible_status status =
      context ? legible_set_graph(context, node_count, edge_count, ends) : LEGIBLE_NO_MEMORY;
  if (status == LEGIBLE_OK) status = legible_score(context, xy);
  for (size_t i = 0; i < score_count; i++)
    scores_out[i] = i < LEGIBLE_METRIC_COUNT ? legible_value(context, (legible_metric)i) : NAN;
  legible_destroy(context);
  return status;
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
  if (!context || (unsigned)fact >= LEGIBLE_FACT_COUNT) return NAN;
  if ((unsigned)fact < GRAPH_FACTS && has_graph(&context->drawing))
    return graph_fact(drawn_edges(&context->drawing), fact);
  return context->has_scores ? context->last.facts[fact] : NAN;
}

const char *legible_note(const legible_context *context, size_t index) {
  return context && index < context->space.log.note_count ? context->space.log.notes[index] : NULL;
}

const uint32_t *legible_edges(const legible_context *context) {
  return context ? (const uint32_t *)drawn_edges(&context->drawing)->edges : NULL;
}

const double *legible_route(const legible_context *context, size_t index, size_t *count) {
  const routes *r = context ? context->drawing.routes : NULL;
  const bool exists = r && index < r->graph.edge_count;
  if (count) *count = exists ? r->first_point[index + 1] - r->first_point[index] : 0;
  return exists ? &r->points[r->first_point[index]].x : NULL;
}
