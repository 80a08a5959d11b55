/* What lies behind the scores: values for each node and edge, and the list of crossings. They are exact under
 * every method, and are found by this process's CPU alone. */
#include <stdlib.h>

#include "api/context.h"

static legible_status prepare_for(legible_context *context, const double *xy, legible_metric metric, job *j) {
  options o = context->options;
  o.method = LEGIBLE_METHOD_EXACT;
  o.metrics = only(metric);
  o.all_metrics = false;
  return lg_prepare_job(context, xy, &o, j);
}

static cpu_request whole_of(legible_context *context, const job *j, progress *reporter) {
  const int threads = lg_thread_count(context, j);
  return (cpu_request){{0, 1}, threads, threads, reporter, &context->log};
}

legible_status lg_find_details(legible_context *context, const double *xy, legible_detail detail,
                               double *values, progress *reporter) {
  const legible_detail_info *about = legible_about_detail(detail);
  if (!about)
    return FAILURE(&context->log, LEGIBLE_BAD_ARGUMENT, "this version has no detail %d", (int)detail);
  job j;
  TRY(prepare_for(context, xy, about->metric, &j));
  if (!values && (about->is_per_edge ? drawn_graph(&j)->edge_count : j.graph->node_count))
    return FAILURE(&context->log, LEGIBLE_BAD_ARGUMENT, "the values are NULL");
  const cpu_request request = whole_of(context, &j, reporter);
  const step_kind step = lg_metrics[about->metric].step;
  if (!j.routes || (step != STEP_FANS && step != STEP_LENGTHS))
    return lg_cpu_details(context->cpu, &j, request, detail, values);

  /* A stand-in has the real nodes or edges first. */
  const job stand = lg_job_on(&j, lg_stand_in_for(j.routes, step), step);
  double *all;
  TAKE(&context->job_memory, all, stand.graph->node_count);
  TRY(lg_cpu_details(context->cpu, &stand, request, detail, all));
  for (size_t i = 0; values && i < (about->is_per_edge ? stand.graph->edge_count : j.graph->node_count); i++)
    values[i] = all[i];
  return LEGIBLE_OK;
}

legible_status legible_details(legible_context *context, const double *xy, legible_detail detail,
                               double *values) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  context->log.error[0] = '\0';
  progress reporter = start_progress(&context->options);
  return lg_conclude(&context->log, lg_find_details(context, xy, detail, values, &reporter));
}

legible_status lg_find_crossings(legible_context *context, const double *xy, crossing_list *list,
                                 progress *reporter) {
  job j;
  TRY(prepare_for(context, xy, LEGIBLE_EDGE_CROSSINGS, &j));
  return lg_cpu_crossings(context->cpu, &j, whole_of(context, &j, reporter), list);
}

legible_status legible_list_crossings(legible_context *context, const double *xy,
                                      const legible_crossing **crossings, size_t *count) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  if (crossings && !count) return FAILURE(&context->log, LEGIBLE_BAD_ARGUMENT, "the count is NULL");
  crossing_list *list = &context->crossings;
  progress reporter = start_progress(&context->options);
  context->log.error[0] = '\0';
  free(list->items);
  *list = (crossing_list){context->options.max_crossings};
  if (!crossings) return LEGIBLE_OK;
  const legible_status status = lg_find_crossings(context, xy, list, &reporter);
  *crossings = status == LEGIBLE_OK ? list->items : NULL;
  *count = status == LEGIBLE_OK || list->count > list->limit ? list->count : 0;
  return lg_conclude(&context->log, status);
}
