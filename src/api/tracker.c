/* The public functions of a tracker, which keeps a layout's scores up to date as single nodes move. */
#include <stdlib.h>

#include "api/context.h"
#include "cpu/moves/moves.h"

struct legible_tracker {
  legible_context *own; /* has the drawing and the error, and finds the details */
  arena memory;         /* of the layout's job */
  moving_layout layout;
  const metric_row *columns[LEGIBLE_METRIC_COUNT + 1];
  size_t column_count;
  double scores[LEGIBLE_METRIC_COUNT + 1];
};

static const metric_row most_crossed_edges = {{"most_crossed_edges", "Most crossed edges",
                                               "how many edges have the most crossings", .is_count = 1,
                                               .lower_is_better = 1}};

static void derive_row(const legible_tracker *t, const outcome *o, double *row) {
  const summary from = {&t->layout.job, &o->sum};
  for (size_t i = 0; i < t->column_count; i++) {
    const metric_row *column = t->columns[i];
    if (column == &most_crossed_edges)
      row[i] = o->most.edges;
    else if (column == &lg_metrics[LEGIBLE_MAX_EDGE_CROSSINGS])
      row[i] = o->most.crossings;
    else
      row[i] = column->derive(&from).value;
  }
}

/* ---- Starting ---- */

static const char *what_is_not_served(const graph_drawing *d, const options *o) {
  if (d->routes) return "routes";
  if (d->outlines) return "the sizes and shapes of nodes";
  if (d->diagram.group_count) return "groups";
  if (d->diagram.label_count) return "labels";
  if (o->of[LEGIBLE_OPTION_MARGIN] != 0) return "{margin}";
  return o->of[LEGIBLE_OPTION_METHOD] == LEGIBLE_METHOD_STRIPS ? "{method strips}" : NULL;
}

static legible_status check_served(const graph_drawing *d, const options *o, messages *log) {
  TRY(check_scorable(d, log));
  const char *extra = what_is_not_served(d, o);
  if (extra)
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT,
                   "a tracker does not serve %s: it gives exact scores of straight edges and round nodes",
                   SPELT(log, extra));
  const bit_set served =
      lg_default_metrics() | only(LEGIBLE_NODE_EDGE_OCCLUSION) | only(LEGIBLE_MAX_EDGE_CROSSINGS);
  const bit_set others = lg_chosen_metrics(o) & ~served;
  if (!others) return LEGIBLE_OK;
  if (!o->metrics)
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT,
                   "a tracker does not serve bending, which scoring as drawn adds: choose with {metrics}");
  return FAILURE(log, LEGIBLE_BAD_ARGUMENT,
                 "a tracker does not serve %s, only the default eight metrics, node_edge_occlusion and "
                 "max_edge_crossings",
                 lg_metrics[__builtin_ctzll(others)].about.key);
}

/* Scores the layout once, and takes the job from the workspace. */
static legible_status score_start(legible_tracker *t, const double *xy, progress *reporter) {
  workspace *w = &t->own->space;
  options first = t->own->options;
  first.details =
      has(lg_steps_for(lg_chosen_metrics(&first)), STEP_CROSSINGS) ? only(LEGIBLE_PER_EDGE_CROSSINGS) : 0;
  scoring s;
  totals sum = {{0}};
  TRY(lg_begin_scoring(&s, w, &t->own->drawing, &first, xy, reporter));
  TRY(report_progress(reporter, 0));
  TRY(lg_find_totals(&s, &sum));
  lg_close_gpus(&w->gpus);
  t->memory = w->job_memory;
  w->job_memory = (arena){0};
  if (!s.job.radii) t->own->options.of[LEGIBLE_OPTION_RADIUS] = s.job.radius;
  return lg_start_moves(&t->layout, &s.job, &sum, &t->memory);
}

static legible_status start(legible_tracker *t, const legible_context *model, const double *xy) {
  const graph_drawing *d = &model->drawing;
  progress reporter = start_progress(&model->options);
  t->own->options = model->options;
  t->own->options.details = 0;
  t->own->space.log.spelling = model->space.log.spelling;
  legible_set_progress(t->own, NULL, NULL);
  TRY(legible_set_graph(t->own, d->graph.node_count, d->given_count, d->given_ends));
  TRY(legible_set_radii(t->own, d->radii));
  TRY(score_start(t, xy, &reporter));
  for (unsigned metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++)
    if (has(t->layout.job.metrics, metric)) t->columns[t->column_count++] = &lg_metrics[metric];
  if (has(t->layout.job.metrics, LEGIBLE_MAX_EDGE_CROSSINGS))
    t->columns[t->column_count++] = &most_crossed_edges;
  derive_row(t, &t->layout.present, t->scores);
  return LEGIBLE_OK;
}

legible_status legible_track(legible_context *context, const double *xy, legible_tracker **tracker) {
  if (tracker) *tracker = NULL;
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  messages *log = &context->space.log;
  if (!tracker) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "there is no place for the tracker");
  TRY(check_served(&context->drawing, &context->options, log));
  legible_tracker *t = calloc(1, sizeof *t);
  if (t) t->own = legible_create();
  const legible_status status = t && t->own ? start(t, context, xy) : LEGIBLE_NO_MEMORY;
  lg_set_error(log, "%s", t && t->own ? legible_error(t->own) : "");
  if (status == LEGIBLE_OK)
    *tracker = t;
  else
    legible_tracker_destroy(t);
  return lg_conclude(log, status);
}

void legible_tracker_destroy(legible_tracker *tracker) {
  if (!tracker) return;
  lg_free_moves(&tracker->layout);
  lg_free_arena(&tracker->memory);
  legible_destroy(tracker->own);
  free(tracker);
}

/* ---- Reading ---- */

const char *legible_tracker_error(const legible_tracker *tracker) {
  return tracker ? legible_error(tracker->own) : "there is no tracker";
}

const legible_metric_info *legible_tracker_column(const legible_tracker *tracker, size_t column) {
  return tracker && column < tracker->column_count ? &tracker->columns[column]->about : NULL;
}

const double *legible_tracker_scores(const legible_tracker *tracker) {
  return tracker ? tracker->scores : NULL;
}

const double *legible_tracker_positions(const legible_tracker *tracker) {
  return tracker ? (const double *)tracker->layout.at : NULL;
}

double legible_tracker_radius(const legible_tracker *tracker) {
  return tracker && !tracker->layout.job.radii ? tracker->layout.job.radius : NAN;
}

legible_status legible_tracker_details(legible_tracker *tracker, legible_detail detail, double *values) {
  if (!tracker) return LEGIBLE_BAD_ARGUMENT;
  const edge_counts *counts = &tracker->layout.counts;
  if (detail != LEGIBLE_PER_EDGE_CROSSINGS || !counts->rest || !values)
    return legible_details(tracker->own, legible_tracker_positions(tracker), detail, values);
  for (uint32_t i = 0; i < tracker->layout.job.graph->edge_count; i++)
    values[i] = counts->rest[i] + counts->present.on_edge[i];
  return lg_conclude(&tracker->own->space.log, LEGIBLE_OK);
}

/* ---- Moving ---- */

static legible_status lift(legible_tracker *t, size_t node) {
  messages *log = &t->own->space.log;
  const uint32_t count = t->layout.job.graph->node_count;
  if (node >= count)
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "there is no node %zu: the graph has %u nodes", node, count);
  log->error[0] = '\0';
  return lg_conclude(log, lg_lift(&t->layout, (uint32_t)node));
}

legible_status legible_try_moves(legible_tracker *tracker, size_t node, size_t count, const double *xy,
                                 double *rows) {
  if (!tracker) return LEGIBLE_BAD_ARGUMENT;
  messages *log = &tracker->own->space.log;
  if (count && (!xy || !rows)) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "the places or the rows are NULL");
  TRY(lift(tracker, node));
  for (size_t i = 0; i < count; i++) {
    point place;
    outcome found;
    TRY(take_position(&place, xy + 2 * i, node, log));
    lg_try_place(&tracker->layout, place, &found);
    derive_row(tracker, &found, rows + i * tracker->column_count);
  }
  return LEGIBLE_OK;
}

legible_status legible_move(legible_tracker *tracker, size_t node, double x, double y) {
  if (!tracker) return LEGIBLE_BAD_ARGUMENT;
  point place;
  TRY(lift(tracker, node));
  TRY(take_position(&place, (double[]){x, y}, node, &tracker->own->space.log));
  lg_move_to(&tracker->layout, place);
  derive_row(tracker, &tracker->layout.present, tracker->scores);
  return LEGIBLE_OK;
}
