/* The public functions of a report. They gather the details that each layout's section shows. */
#include <stdlib.h>

#include "api/context.h"
#include "core/study.h"
#include "report/page.h"

legible_report *legible_report_create(void) {
  return calloc(1, sizeof(legible_report));
}

void legible_report_destroy(legible_report *report) {
  if (!report) return;
  for (size_t i = 0; i < report->count; i++) {
    free(report->rows[i].name);
    free(report->rows[i].section);
  }
  free(report->rows);
  free(report->page);
  free(report);
}

/* Each job takes the memory of the one before. This asks for nothing but the drawing. */
static legible_status prepare_drawing(legible_context *context, const double *xy, layout_view *v) {
  options o = lg_default_options();
  o.metrics = only(LEGIBLE_NODE_OCCLUSION);
  o.of[LEGIBLE_OPTION_RADIUS] = context->options.of[LEGIBLE_OPTION_RADIUS];
  lg_empty_arena(&context->space.job_memory, 0);
  return lg_plan_job(&v->job, &context->drawing, &context->space.searches, xy, &o,
                     (int)o.of[LEGIBLE_OPTION_THREADS], &context->space.job_memory, &context->space.log);
}

static legible_status gather(legible_context *context, const double *xy, layout_view *v) {
  TRY(prepare_drawing(context, xy, v));
  const bit_set wanted = v->listed_details;
  const bit_set usually_marked = is_small(v) ? only(LEGIBLE_NODE_EDGE_OCCLUSION) : 0;
  const bit_set marked = is_diagram(v) ? scored_metrics(v) : usually_marked;
  progress reporter = start_progress(&context->options);
  reporter.span = (progress_span){0, 0.7};
  TRY(lg_find_details(context, xy, wanted, &reporter));
  for (unsigned detail = 0; detail < DETAILS; detail++)
    v->detail[detail] = has(wanted, detail) ? context->details.of[detail].values : NULL;
  reporter.span = (progress_span){0.7, 0.1};
  TRY(lg_find_faults(context, xy, marked, MOST_MARKS, &v->faults, &reporter));
  reporter.span = (progress_span){0.8, 0.2};
  lg_count_crossings_to_list(context, &v->crossings);
  if (v->crossings.count <= MOST_LISTED) TRY(lg_find_crossings(context, xy, &v->crossings, &reporter));
  return prepare_drawing(context, xy, v);
}

static legible_status add_row(legible_report *report, legible_context *context, const double *xy,
                              layout_view *v) {
  RESERVE(report->rows, report->capacity, report->count + 1);
  TRY(gather(context, xy, v));
  const report_row row = {strdup(v->name), lg_html_of(lg_write_section, v),     v->serial, context->last,
                          is_diagram(v),   is_diagram(v) && v->faults.count > 0};
  if (row.name && row.section) {
    report->rows[report->count++] = row;
    return LEGIBLE_OK;
  }
  free(row.name);
  free(row.section);
  return LEGIBLE_NO_MEMORY;
}

legible_status lg_add_to_report(legible_report *report, legible_context *context, const double *xy,
                                const layout_view *given) {
  if (!report || !given->name || (unsigned)given->y_axis > LEGIBLE_Y_DOWN)
    return FAILURE(&context->space.log, LEGIBLE_BAD_ARGUMENT,
                   "a report, a name and a way for y to point are needed");
  if (!context->has_scores)
    return FAILURE(&context->space.log, LEGIBLE_BAD_ARGUMENT, "score the layout first");
  context->space.log.error[0] = '\0';
  layout_view v = *given;
  v.serial = report->count;
  v.scored = &context->last;
  v.listed_details = legible_chosen_details(context);
  v.threads = lg_thread_limit(context);
  const legible_status status = add_row(report, context, xy, &v);
  free(v.crossings.items);
  free(v.faults.items);
  lg_keep_only_details(context, context->options.details);
  return lg_conclude(&context->space.log, status);
}

legible_status legible_report_add(legible_report *report, legible_context *context, const double *xy,
                                  const char *name, const char *const *ids, legible_y_axis y_axis) {
  static const legible_looks none = {0};
  return context ? lg_add_to_report(report, context, xy, &(layout_view){name, ids, y_axis, &none})
                 : LEGIBLE_BAD_ARGUMENT;
}

void legible_report_sort(legible_report *report, legible_metric metric) {
  const legible_metric_info *about = legible_about_metric(metric);
  if (!report || !about) return;
  report_row *rows = report->rows;
  report->is_sorted = true;
  for (size_t i = 1; i < report->count; i++) { /* an insertion sort, which keeps ties in their order */
    const report_row row = rows[i];
    const score own = row.scored.scores.of[metric];
    size_t at = i;
    for (; at > 0 && compare_scores(own, rows[at - 1].scored.scores.of[metric], about) < 0; at--)
      rows[at] = rows[at - 1];
    rows[at] = row;
  }
}

const char *legible_report_html(legible_report *report) {
  if (!report) return NULL;
  free(report->page);
  report->page = lg_html_of(lg_write_page, report);
  return report->page;
}

const char *legible_study_html(legible_study *study) {
  if (!study) return NULL;
  free(study->page);
  study->page = lg_html_of(lg_write_study_page, study);
  return study->page;
}
