/* The public functions that break the scores down: a value for each node or edge, and the lists of crossings
 * and of faults. */
#include <inttypes.h>
#include <stdlib.h>

#include "api/context.h"

/* Plans a job for this process's CPU alone. `o` receives the options, and must last as long as `s`. */
static legible_status begin_alone(legible_context *context, const double *xy, bit_set metrics,
                                  bit_set details, progress *reporter, options *o, scoring *s) {
  *o = context->options;
  o->of[LEGIBLE_OPTION_METHOD] = LEGIBLE_METHOD_EXACT;
  o->metrics = metrics;
  o->details = details;
  TRY(lg_begin_scoring(s, &context->space, &context->drawing, o, xy, reporter));
  s->is_alone = true;
  return LEGIBLE_OK;
}

/* Of the metrics that come from the crossings, the greatest on an edge needs nothing but the detail. */
static bit_set metrics_for(bit_set details) {
  bit_set found = 0;
  for (legible_detail detail = 0; detail < LEGIBLE_DETAIL_COUNT; detail++)
    if (has(details, detail))
      found |= only(detail == LEGIBLE_PER_EDGE_CROSSINGS ? LEGIBLE_MAX_EDGE_CROSSINGS
                                                         : legible_about_detail(detail)->metric);
  return found;
}

legible_status lg_find_details(legible_context *context, const double *xy, bit_set wanted,
                               progress *reporter) {
  kept_details *kept = &context->details;
  const size_t bytes = 2 * sizeof *xy * context->drawing.graph.node_count;
  if (kept->known && bytes && (!xy || memcmp(xy, kept->xy, bytes) != 0)) kept->known = 0;
  const bit_set missing = wanted & ~kept->known;
  if (!missing) return LEGIBLE_OK;
  options o;
  scoring s;
  totals unused = {{0}};
  TRY(begin_alone(context, xy, metrics_for(missing), missing, reporter, &o, &s));
  TRY(lg_find_totals(&s, &unused));
  TRY(lg_keep_details(kept, &s, xy));
  INVARIANT((kept->known & wanted) == wanted);
  return LEGIBLE_OK;
}

void lg_keep_only_details(legible_context *context, bit_set wanted) {
  kept_details *kept = &context->details;
  kept->known &= wanted;
  for (unsigned detail = 0; detail < LEGIBLE_DETAIL_COUNT; detail++) {
    if (has(wanted, detail)) continue;
    free(kept->of[detail].values);
    kept->of[detail].values = NULL;
    kept->of[detail].capacity = 0;
  }
  if (wanted) return;
  free(kept->xy);
  *kept = (kept_details){0};
}

static legible_status copy_detail(legible_context *context, const double *xy, legible_detail detail,
                                  double *values) {
  const legible_detail_info *about = legible_about_detail(detail);
  if (!about)
    return FAILURE(&context->space.log, LEGIBLE_BAD_ARGUMENT, "this version has no detail %d", (int)detail);
  const graph *g = drawn_edges(&context->drawing);
  const size_t count = about->is_per_edge ? g->edge_count : g->node_count;
  if (count && !values) return FAILURE(&context->space.log, LEGIBLE_BAD_ARGUMENT, "the values are NULL");
  progress reporter = start_progress(&context->options);
  TRY(lg_find_details(context, xy, only(detail), &reporter));
  if (count) memcpy(values, context->details.of[detail].values, count * sizeof *values);
  return LEGIBLE_OK;
}

legible_status legible_details(legible_context *context, const double *xy, legible_detail detail,
                               double *values) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  context->space.log.error[0] = '\0';
  const legible_status status = copy_detail(context, xy, detail, values);
  lg_keep_only_details(context, context->options.details);
  return lg_conclude(&context->space.log, status);
}

/* ---- The list of crossings ---- */

void lg_count_crossings_to_list(const legible_context *context, crossing_list *list) {
  INVARIANT(has(context->details.known, LEGIBLE_PER_EDGE_CROSSINGS));
  list->on_edge = context->details.of[LEGIBLE_PER_EDGE_CROSSINGS].values;
  list->count = 0;
  for (size_t i = 0; i < drawn_edges(&context->drawing)->edge_count; i++)
    list->count += (size_t)list->on_edge[i];
  INVARIANT(list->count % 2 == 0); /* each crossing is on two edges */
  list->count /= 2;
}

legible_status lg_find_crossings(legible_context *context, const double *xy, crossing_list *list,
                                 progress *reporter) {
  options o;
  scoring s;
  TRY(begin_alone(context, xy, only(LEGIBLE_EDGE_CROSSINGS), 0, reporter, &o, &s));
  return lg_cpu_crossings(context->space.cpu, &s.job, s.request, list);
}

static legible_status check_limit(legible_context *context, size_t count, const char *what) {
  if (count <= (uint64_t)context->options.of[LEGIBLE_OPTION_MAX_CROSSINGS]) return LEGIBLE_OK;
  return FAILURE(&context->space.log, LEGIBLE_BAD_INPUT,
                 "there are %zu %s, and the limit on listing them is %" PRIu64 ": {max-crossings} raises it",
                 count, what, (uint64_t)context->options.of[LEGIBLE_OPTION_MAX_CROSSINGS]);
}

static legible_status list_crossings(legible_context *context, const double *xy, size_t *count) {
  progress reporter = start_progress(&context->options);
  reporter.span = (progress_span){0, 0.2};
  TRY(lg_find_details(context, xy, only(LEGIBLE_PER_EDGE_CROSSINGS), &reporter));
  lg_count_crossings_to_list(context, &context->crossings);
  *count = context->crossings.count;
  TRY(check_limit(context, *count, "crossings"));
  reporter.span = (progress_span){0.2, 0.8};
  TRY(lg_find_crossings(context, xy, &context->crossings, &reporter));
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
  lg_keep_only_details(context, context->options.details);
  *crossings = status == LEGIBLE_OK ? context->crossings.items : NULL;
  return lg_conclude(&context->space.log, status);
}

void legible_free_crossings(legible_context *context) {
  if (!context) return;
  free(context->crossings.items);
  context->crossings = (crossing_list){0};
}

/* ---- The list of faults ---- */

legible_status lg_find_faults(legible_context *context, const double *xy, bit_set metrics, uint64_t most,
                              fault_list *list, progress *reporter) {
  metrics &= LEGIBLE_FAULT_METRICS;
  if (!metrics) return LEGIBLE_OK;
  options o;
  scoring s;
  totals sum = {{0}};
  const progress_span whole = reporter->span;
  reporter->span = part_of(whole, 0, 0.4);
  TRY(begin_alone(context, xy, metrics, 0, reporter, &o, &s));
  TRY(lg_find_totals(&s, &sum));
  const scores counts = lg_derive_scores(&s.job, &sum);
  for (unsigned metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++)
    if (counts.of[metric].count > 0) list->count += (size_t)counts.of[metric].count;
  reporter->span = part_of(whole, 0.4, 0.6);
  return list->count && list->count <= most ? lg_cpu_faults(context->space.cpu, &s.job, s.request, list)
                                            : LEGIBLE_OK;
}

legible_status legible_list_faults(legible_context *context, const double *xy, uint64_t metrics,
                                   const legible_fault **faults, size_t *count) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  if (faults && !count) return FAILURE(&context->space.log, LEGIBLE_BAD_ARGUMENT, "the count is NULL");
  context->space.log.error[0] = '\0';
  fault_list *list = &context->faults;
  free(list->items);
  *list = (fault_list){0};
  if (!faults) return LEGIBLE_OK;
  progress reporter = start_progress(&context->options);
  legible_status status = lg_find_faults(
      context, xy, metrics, (uint64_t)context->options.of[LEGIBLE_OPTION_MAX_CROSSINGS], list, &reporter);
  *count = status == LEGIBLE_OK ? list->count : 0;
  if (status == LEGIBLE_OK) status = check_limit(context, list->count, "faults");
  *faults = status == LEGIBLE_OK ? list->items : NULL;
  return lg_conclude(&context->space.log, status);
}
