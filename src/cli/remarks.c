/* Keeps the errors and notes of each input, and prints them in the order of the inputs. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "cli/run.h"
#include "cli/terminal.h"

/* There is always room left for the last line, which says that others are left out. */
void add_remark(result *r, const char *text) {
  static const char more[] = "there are more notes than can be shown";
  const size_t used = strlen(r->remarks);
  const size_t room = sizeof r->remarks - used;
  if (strstr(r->remarks, more)) return;
  if (used > 0 && strlen(text) + sizeof more + 2 > room) text = more;
  const size_t size = MIN(strlen(text), text == more ? room - 2 : room - sizeof more - 2);
  for (size_t i = 0; i < size; i++) r->remarks[used + i] = (char)(text[i] == '\n' ? ' ' : text[i]);
  memcpy(r->remarks + used + size, "\n", 2);
}

void add_remark_about(result *r, const char *path, const char *text) {
  char line[REMARKS_SIZE];
  snprintf(line, sizeof line, "%s: %s", path, text);
  add_remark(r, line);
}

static bool has_only_notes(const result *r) {
  return r->status == LEGIBLE_OK || r->is_skipped;
}

static void say_each(const run *r) {
  const settings *s = r->settings;
  for (size_t i = 0; i < s->input_count; i++) {
    const result *row = &r->results[i];
    if (!has_only_notes(row))
      say(row->blames_edges ? s->edges_of[i] : s->inputs[i], row->remarks);
    else if (!s->quiet)
      say_note(s->inputs[i], row->remarks);
  }
}

/* ---- A study or a check has hundreds of files from a few programs, so equal lines are said once ---- */

typedef struct {
  const char *text; /* up to a newline */
  const result *of;
  size_t others; /* files that have it too */
} remark;

static int compare_lines(const remark *a, const remark *b) {
  return strncmp(a->text, b->text, strcspn(a->text, "\n") + 1);
}

/* The results are one array, so the order of the texts is that of the inputs. */
static int by_input(const void *a, const void *b) {
  const char *first = ((const remark *)a)->text;
  const char *second = ((const remark *)b)->text;
  return (first > second) - (first < second);
}

static int by_line(const void *a, const void *b) {
  const int order = compare_lines(a, b);
  return order ? order : by_input(a, b);
}

/* With NULL `all`, it only counts them. */
static size_t list_remarks(const run *r, remark *all) {
  size_t count = 0;
  for (const result *row = r->results; row < r->results + r->settings->input_count; row++) {
    if (has_only_notes(row) && r->settings->quiet) continue;
    for (const char *line = row->remarks; *line; line += strcspn(line, "\n") + 1, count++)
      if (all) all[count] = (remark){line, row};
  }
  return count;
}

static void say_remark(const settings *s, const remark *one) {
  char subject[PATH_MAX + NUMBER_SIZE];
  char line[REMARKS_SIZE];
  snprintf(subject, sizeof subject, one->others ? "%s and %zu more" : "%s", s->inputs[one->of->input],
           one->others);
  snprintf(line, sizeof line, "%.*s", (int)strcspn(one->text, "\n"), one->text);
  if (has_only_notes(one->of))
    say_note(subject, line);
  else
    say(subject, line);
}

/* False if out of memory. Each file that failed is named, unless it is its edge list that did. */
static bool say_each_once(const run *r) {
  const size_t count = list_remarks(r, NULL);
  remark *all = calloc(count + 1, sizeof *all);
  if (!all) return false;
  list_remarks(r, all);
  qsort(all, count, sizeof *all, by_line);
  size_t kept = 0;
  for (const remark *next = all; next < all + count; next++) {
    const bool may_merge = has_only_notes(next->of) || next->of->blames_edges;
    if (kept && may_merge && compare_lines(&all[kept - 1], next) == 0)
      all[kept - 1].others++;
    else
      all[kept++] = *next;
  }
  qsort(all, kept, sizeof *all, by_input);
  for (size_t i = 0; i < kept; i++) say_remark(r->settings, &all[i]);
  free(all);
  return true;
}

size_t report_remarks(const run *r) {
  const settings *s = r->settings;
  if (r->edges_failed) {
    say(s->edges_of[0], r->results[0].remarks);
    return 0;
  }
  if (!(s->is_study || s->is_check) || !say_each_once(r)) say_each(r);
  size_t kept = 0;
  for (size_t i = 0; i < s->input_count; i++) {
    if (r->results[i].status != LEGIBLE_OK) continue;
    if (kept < i) r->results[kept] = r->results[i];
    kept++;
  }
  return kept;
}
