/* Presents the results: prints errors and notes, sorts the layouts, prints their scores, and tests the
 * conditions of --fail-if. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/run.h"
#include "cli/terminal.h"

static void note_different_graphs(const result_table *t) {
  for (const result *row = t->rows; row < t->rows + t->count; row++) {
    if (is_same_graph(row, t->rows)) continue;
    char note[REMARKS_SIZE];
    snprintf(note, sizeof note, "not the same graph as %s, so their scores are not comparable",
             t->names[t->rows->input]);
    say_note(t->names[row->input], note);
    return;
  }
}

void note_different_readings(const result_table *t) {
  for (const result *row = t->rows; row < t->rows + t->count; row++) {
    if (row->fact[LEGIBLE_FACT_AS_DRAWN] > 0 || !any_row_has(t, LEGIBLE_FACT_AS_DRAWN)) continue;
    say_note(t->names[row->input],
             "not scored as drawn, as an SVG is: to compare the two, give --metrics diagram");
    return;
  }
}

static int by_rank(const void *a, const void *b) {
  const result *first = a, *second = b;
  const int order = compare_scores(first->of[first->sort_metric], second->of[first->sort_metric],
                                   about_metric(first->sort_metric));
  return order ? order : (first->input > second->input) - (first->input < second->input);
}

static bool holds(const condition *c, const result *row) {
  const long double value = about_metric(c->metric)->is_count ? (long double)row->of[c->metric].count
                                                              : (long double)row->of[c->metric].value;
  if (value < c->limit) return c->if_less;
  if (value > c->limit) return c->if_greater;
  return c->if_equal;
}

static bool rests_on_estimate(const result *row, int metric) {
  const bool goes_by_faults = row->has_listed_faults && LEGIBLE_FAULT_METRICS >> metric & 1;
  return goes_by_faults ? row->counts_in_doubt >> metric & 1 : is_estimate(row, metric);
}

bool report_conditions(const settings *s, const result_table *t) {
  bool any = false;
  for (const result *row = t->rows; row < t->rows + t->count; row++)
    for (const condition *c = s->conditions; c < s->conditions + s->condition_count; c++) {
      if (!holds(c, row)) continue;
      char message[300], number[NUMBER_SIZE];
      snprintf(message, sizeof message, "--fail-if '%.100s' holds: the %s is %s", c->text,
               rests_on_estimate(row, c->metric) ? "estimate" : "value",
               metric_for_programs(number, row, c->metric));
      say(t->names[row->input], message);
      any = true;
    }
  return any;
}

int present_results(run *r) {
  const settings *s = r->settings;
  FILE *out = s->has_piped_output ? stderr : stdout;
  result_table table = {r->results, report_remarks(r), s->inputs, !lists_metrics(s), terminal_width(out)};
  if (table.count == 0) return EXIT_FAILED;
  survey_rows(&table);
  if (!s->quiet) note_different_graphs(&table);
  if (!s->quiet) note_different_readings(&table);
  if (s->sort_metric >= 0) {
    for (size_t i = 0; i < table.count; i++) r->results[i].sort_metric = s->sort_metric;
    qsort(r->results, table.count, sizeof *r->results, by_rank);
    legible_report_sort(r->report, (legible_metric)s->sort_metric);
  }
  const bool published = publish_files(r, s->outputs[REPORT_FILE] ? legible_report_html(r->report) : NULL);
  hide_progress();
  s->format->write(out, &table);
  const bool written = flush_standard_output();
  const bool condition_held = report_conditions(s, &table);
  if (!published || !written || table.count < s->input_count) return EXIT_FAILED;
  return condition_held ? EXIT_CONDITION : EXIT_DONE;
}
