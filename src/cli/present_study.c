/* Sums up the results of a study, says what is missing or doubtful, and prints its tables. */
#include <string.h>

#include "cli/run.h"
#include "cli/terminal.h"

static bool add_runs(legible_study *study, study_results *s) {
  for (const result *r = s->runs; r < s->runs + s->run_count; r++) {
    const study_file *file = &s->files[r->input];
    for (legible_metric metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++) {
      const score found = r->of[metric];
      if (legible_study_add(study, metric, file->row, file->column, found.value, found.accuracy) !=
          LEGIBLE_OK)
        return false;
      if (!isnan(found.value) && found.accuracy != LEGIBLE_IS_EXACT) s->inexact |= UINT64_C(1) << metric;
    }
  }
  return true;
}

static bool has_runs(const study_table *t, size_t graph, size_t method) {
  bool found = false;
  for (legible_metric metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++)
    found |= legible_study_get(t->study, metric, graph, method, LEGIBLE_STUDY_RUNS) > 0;
  return found;
}

static void note_missing_cells(const study_table *t, size_t method) {
  enum { MOST_NAMED = 5 };
  char note[REMARKS_SIZE] = "no scores for ";
  size_t missing = 0;
  for (size_t graph = 0; graph < t->graph_count; graph++) {
    if (has_runs(t, graph, method)) continue;
    missing++;
    if (missing <= MOST_NAMED)
      snprintf(note + strlen(note), sizeof note - strlen(note), "%s%s", missing > 1 ? ", " : "",
               t->graphs[graph]);
  }
  if (missing > MOST_NAMED)
    snprintf(note + strlen(note), sizeof note - strlen(note), " and %zu more", missing - MOST_NAMED);
  snprintf(note + strlen(note), sizeof note - strlen(note), ", which the mean ranks leave out");
  if (missing) say_note(t->methods[method], note);
}

/* Returns whether there was a doubt. Each graph gets at most one. */
static bool doubt_different_graphs(const study_results *s, bool says_so) {
  const result *first = s->runs; /* of its graph */
  const result *doubted = NULL;  /* the last such that got one */
  for (const result *r = s->runs; r < s->runs + s->run_count; r++) {
    if (s->files[r->input].row != s->files[first->input].row) first = r;
    if (is_same_graph(r, first) || doubted == first) continue;
    char note[REMARKS_SIZE];
    snprintf(note, sizeof note, "not the same graph as %s, so their scores are not comparable",
             s->files[first->input].path);
    if (says_so) say_note(s->files[r->input].path, note);
    doubted = first;
  }
  return doubted != NULL;
}

static int present_tables(run *r, legible_study *study, const study_results *all, const result_table *runs) {
  const settings *s = r->settings;
  const bool is_strict = has_reading_option(s, "strict");
  const bool has_doubt = doubt_different_graphs(all, is_strict || !s->quiet);
  for (size_t method = 0; !s->quiet && method < all->table.method_count; method++)
    note_missing_cells(&all->table, method);
  if (!s->quiet) note_different_readings(runs);
  const bool published = publish_files(r, s->outputs[REPORT_FILE] ? legible_study_html(study) : NULL);
  hide_progress();
  s->format->write_study(s->has_piped_output ? stderr : stdout, all);
  const bool written = flush_standard_output();
  const bool condition_held = report_conditions(s, runs);
  if (!published || !written || runs->count < s->input_count || (is_strict && has_doubt)) return EXIT_FAILED;
  return condition_held ? EXIT_CONDITION : EXIT_DONE;
}

int present_study(run *r) {
  const study_listing *l = r->listing;
  result_table runs = {r->results, report_remarks(r), r->settings->inputs};
  if (runs.count == 0) return EXIT_FAILED;
  survey_rows(&runs);
  legible_study *study = legible_study_create(l->graph_count, l->graphs, l->method_count, l->methods);
  study_results all = {{study, l->graph_count, l->method_count, l->graphs, l->methods},
                       runs.metrics,
                       .files = l->files,
                       .runs = runs.rows,
                       .run_count = runs.count};
  int status = EXIT_FAILED;
  if (study && add_runs(study, &all))
    status = present_tables(r, study, &all, &runs);
  else
    say(NULL, "out of memory");
  legible_study_destroy(study);
  return status;
}
