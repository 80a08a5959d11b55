/* Prints the faults that a check found beyond its baseline, and then a summary. */
#include <stdlib.h>
#include <string.h>

#include "cli/baseline.h"
#include "cli/run.h"
#include "cli/terminal.h"

typedef struct {
  size_t checked, skipped, failed; /* files */
  size_t faulty;                   /* of those that were checked */
  size_t faults, accepted, gone;
} tally;

static int by_file(const void *a, const void *b) {
  return strcmp(((const finding_list *)a)->file, ((const finding_list *)b)->file);
}

/* Leaves the lists of the files that were checked at the front, in order, and each file once. */
static tally sort_files(const run *r, finding_list *lists) {
  tally t = {0};
  size_t count = 0;
  for (size_t i = 0; i < r->settings->input_count; i++) {
    const result *row = &r->results[i];
    t.skipped += row->is_skipped;
    t.failed += row->status != LEGIBLE_OK && !row->is_skipped;
    if (row->status != LEGIBLE_OK) continue;
    lists[count] = r->findings[i];
    lists[count++].file = without_dot_folder(r->settings->inputs[i]);
  }
  qsort(lists, count, sizeof *lists, by_file);
  for (size_t i = 0; i < count; i++)
    if (i == 0 || by_file(&lists[t.checked - 1], &lists[i]) != 0) lists[t.checked++] = lists[i];
  return t;
}

static bool count_faults(tally *t, finding_list *lists, baseline *accepted) {
  for (finding_list *list = lists; list < lists + t->checked; list++) {
    const size_t found = list->count;
    if (!drop_accepted(accepted, list, &t->gone)) return false;
    t->accepted += found - list->count;
    t->faults += list->count;
    t->faulty += list->count > 0;
  }
  return true;
}

/* A file that had faults was once a diagram, so it should not leave the check unnoticed. */
static bool count_skipped_faults(tally *t, const run *r, baseline *accepted) {
  for (size_t i = 0; i < r->settings->input_count; i++) {
    if (!r->results[i].is_skipped) continue;
    finding_list none = {.file = without_dot_folder(r->settings->inputs[i])};
    const size_t gone = t->gone;
    if (!drop_accepted(accepted, &none, &t->gone)) return false;
    if (t->gone > gone) say(none.file, "the baseline has faults of this file, but it is now skipped");
  }
  return true;
}

static const char *plural(size_t count) {
  return count == 1 ? "" : "s";
}

static void say_summary(const tally *t, bool has_baseline) {
  fprintf(stderr, "legible: %zu %sfault%s in ", t->faults, has_baseline ? "new " : "", plural(t->faults));
  if (t->faults) fprintf(stderr, "%zu of ", t->faulty);
  fprintf(stderr, "%zu diagram%s", t->checked, plural(t->checked));
  if (has_baseline) fprintf(stderr, "; %zu accepted by the baseline, and %zu gone", t->accepted, t->gone);
  if (t->skipped) fprintf(stderr, "; %zu file%s skipped", t->skipped, plural(t->skipped));
  if (t->failed) fprintf(stderr, "; %zu file%s could not be checked", t->failed, plural(t->failed));
  fputs(t->checked ? "\n" : ", so nothing was checked\n", stderr);
}

static int present_lists(run *r, finding_list *lists, baseline *accepted) {
  const settings *s = r->settings;
  tally t = sort_files(r, lists);
  const bool counted = count_faults(&t, lists, accepted) && count_skipped_faults(&t, r, accepted);
  report_remarks(r); /* which drops the results of skipped files */
  if (!counted) {
    say(NULL, "out of memory");
    return EXIT_FAILED;
  }
  const bool published =
      t.checked && publish_files(r, s->outputs[REPORT_FILE] ? legible_report_html(r->report) : NULL);
  hide_progress();
  s->format->write_findings(s->has_piped_output ? stderr : stdout, lists, t.checked);
  const bool written = flush_standard_output();
  say_summary(&t, s->baseline != NULL);
  if (!published || !written || t.failed) return EXIT_FAILED;
  return t.faults ? EXIT_CONDITION : EXIT_DONE;
}

int present_check(run *r) {
  const settings *s = r->settings;
  baseline accepted = {0};
  finding_list *lists = calloc(s->input_count, sizeof *lists);
  int status = EXIT_FAILED;
  if (!lists)
    say(NULL, "out of memory");
  else if (!s->baseline || read_baseline(&accepted, s->baseline))
    status = present_lists(r, lists, &accepted);
  free_baseline(&accepted);
  free(lists);
  return status;
}
