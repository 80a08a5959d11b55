/* The public functions that break the scores down: a value for each node or edge, and the list of crossings.
 */
#include <inttypes.h>
#include <stdlib.h>

#include "api/context.h"

/* `o` receives the options, and must last as long as `s`. */
static legible_status begin_for(legible_context *context, const double *xy, legible_metric metric,
                                progress *reporter, options *o, scoring *s) {
  *o = context->options;
  o->method = LEGIBLE_METHOD_EXACT;
  o->backend = LEGIBLE_BACKEND_CPU;
  TRY(lg_set_metrics(o, only(metric), &context->space.log));
  return lg_begin_scoring(s, &context->space, &context->drawing, o, xy, reporter);
}

legible_status lg_find_details(legible_context *context, const double *xy, legible_detail detail,
                               double *values, progress *reporter) {
  const legible_detail_info *about = legible_about_detail(detail);
  if (!about)
    return FAILURE(&context->space.log, LEGIBLE_BAD_ARGUMENT, "this version has no detail %d", (int)detail);
  options o;
  scoring s;
  TRY(begin_for(context, xy, about->metric, reporter, &o, &s));
  if (values) return lg_find_detail(&s, detail, values);
  const bool has_none = (about->is_per_edge ? drawn_graph(&s.job)->edge_count : s.job.graph->node_count) == 0;
  return has_none ? LEGIBLE_OK : FAILURE(&context->space.log, LEGIBLE_BAD_ARGUMENT, "the values are NULL");
}

legible_status legible_details(legible_context *context, const double *xy, legible_detail detail,
                               double *values) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  context->space.log.error[0] = '\0';
  progress reporter = start_progress(&context->options);
  return lg_conclude(&context->space.log, lg_find_details(context, xy, detail, values, &reporter));
}

legible_status lg_find_crossings(legible_context *context, const double *xy, crossing_list *list,
                                 progress *reporter) {
  options o;
  scoring s;
  TRY(begin_for(context, xy, LEGIBLE_EDGE_CROSSINGS, reporter, &o, &s));
  return lg_cpu_crossings(context->space.cpu, &s.job, s.request, list);
}

static legible_status check_count(legible_context *context, wide halves, size_t *count) {
  if (halves / 2 <= context->options.max_crossings) return LEGIBLE_OK;
  *count = (size_t)(halves / 2);
  return FAILURE(&context->space.log, LEGIBLE_BAD_INPUT,
                 "there are %zu crossings, and the limit on listing them is %" PRIu64
                 ": --max-crossings raises it",
                 *count, context->options.max_crossings);
}

/* Straight edges are first counted in total, which is several times quicker than on each edge. */
static legible_status list_crossings(legible_context *context, const double *xy, size_t *count) {
  progress reporter = start_progress(&context->options);
  options o;
  scoring s;
  totals sum = {{0}};
  double *on_edge;
  reporter.span = (progress_span){0, 0.1};
  TRY(begin_for(context, xy, LEGIBLE_EDGE_CROSSINGS, &reporter, &o, &s));
  if (are_straight(&s.job)) TRY(lg_cpu_totals(context->space.cpu, &s.job, s.request, &sum));
  TRY(check_count(context, sum.of[TOTAL_CROSSINGS], count));

  reporter.span = (progress_span){0.1, 0.2};
  wide halves = 0;
  TAKE(&context->space.job_memory, on_edge, drawn_graph(&s.job)->edge_count);
  TRY(lg_find_detail(&s, LEGIBLE_PER_EDGE_CROSSINGS, on_edge));
  for (size_t i = 0; i < drawn_graph(&s.job)->edge_count; i++) halves += (wide)on_edge[i];
  TRY(check_count(context, halves, count));

  reporter.span = (progress_span){0.3, 0.7};
  context->crossings.on_edge = on_edge;
  TRY(lg_cpu_crossings(context->space.cpu, &s.job, s.request, &context->crossings));
  *count = context->crossings.count;
  return LEGIBLE_OK;
}

legible_status legible_list_crossings(legible_context *context, const double *xy,
                                      const legible_crossing **crossings, size_t *count) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  if (crossings && !count) return FAILURE(&context->space.log, LEGIBLE_BAD_ARGUMENT, "the count is NULL");
  context->space.log.error[0] = '\0';
  legible_free_crossings(context);
  if (!crossings) return LEGIBLE_OK;
  *count = 0;
  const legible_status status = list_crossings(context, xy, count);
  *crossings = status == LEGIBLE_OK ? context->crossings.items : NULL;
  return lg_conclude(&context->space.log, status);
}

void legible_free_crossings(legible_context *context) {
  if (!context) return;
  free(context->crossings.items);
  context->crossings = (crossing_list){0};
}
