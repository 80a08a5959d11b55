/* The text format, for people to read: a list for one layout, and a table for several. */
#include <math.h>
#include <string.h>

#include "output/escape.h"
#include "output/result.h"

static void widen(int *width, const char *text) {
  *width = MAX(*width, plain_width(text));
}

static void put_count(FILE *out, const char *before, double count, const char *noun) {
  char number[NUMBER_SIZE];
  fprintf(out, "%s%s %s%s", before, grouped(number, (int64_t)count), noun, count == 1 ? "" : "s");
}

static const char *radius_for_people(char text[NUMBER_SIZE], const result *r) {
  if (isnan(r->fact[LEGIBLE_FACT_RADIUS])) return "from the file";
  snprintf(text, NUMBER_SIZE, "%.6g", r->fact[LEGIBLE_FACT_RADIUS]);
  return text;
}

/* One line serves for all the files if they were read alike. */
static void write_readings(FILE *out, const result_table *t) {
  bool are_alike = true;
  for (const result *r = t->rows; r < t->rows + t->count; r++)
    are_alike &= strcmp(r->read_as, t->rows->read_as) == 0;
  for (const result *r = t->rows; r < t->rows + (are_alike ? 1 : t->count); r++) {
    fputs("Read ", out);
    if (!are_alike) {
      put_plain(out, t->names[r->input]);
      fputc(' ', out);
    }
    fputs("as ", out);
    put_plain(out, r->read_as);
    fputs(".\n", out);
  }
}

static void write_notices(FILE *out, const result_table *t) {
  write_readings(out, t);
  if (any_row_has(t, LEGIBLE_FACT_AS_DRAWN))
    fputs("As drawn: edges follow their routes, and the radius is for nodes with no shape.\n", out);
  const result *r = t->rows;
  int others = 0, on_cpu = 0;
  for (int metric = 0; metric < METRICS; metric++) {
    others += !shows(t, metric) && !about_metric(metric)->is_default &&
              !about_metric(metric)->needs_lengths &&
              (!about_metric(metric)->is_for_diagrams || r->fact[LEGIBLE_FACT_AS_DRAWN] > 0);
    on_cpu += ran_on_cpu(r, metric);
  }
  if (!isnan(r->fact[LEGIBLE_FACT_HOPS])) {
    put_count(out, "Neighbourhoods reach ", r->fact[LEGIBLE_FACT_HOPS], "hop");
    fputs(".\n", out);
  }
  if (r->fact[LEGIBLE_FACT_MARGIN] != 0)
    fprintf(out, "Occlusions are counted with a margin of %g.\n", r->fact[LEGIBLE_FACT_MARGIN]);
  if (any_row_has(t, LEGIBLE_FACT_ESTIMATED_LABELS))
    fputs("The label counts marked ~ are estimates: the file does not give the size of every label.\n", out);
  if (is_lower_bound(r))
    fputs("Crossings are a lower bound: strips miss those near the ends of edges.\n", out);
  if (is_sampled(r)) {
    double sources = 0; /* a layout with fewer nodes than the sample asks for uses them all */
    for (size_t i = 0; i < t->count; i++) sources = fmax(sources, t->rows[i].fact[LEGIBLE_FACT_SAMPLE]);
    put_count(out, "~ is an estimate from ", sources, "source");
    fprintf(out, " (seed %.0f), +- its standard error.\n", r->fact[LEGIBLE_FACT_SEED]);
  }
  if (on_cpu) fprintf(out, "%d of the metrics ran on the CPU, for want of a GPU kernel.\n", on_cpu);
  if (t->are_default && others)
    fprintf(out, "There are %d more metrics: see --help, or give --metrics all.\n", others);
}

static void write_faults(FILE *out, const result_table *t, const result *r) {
  if (!*r->first_faults) return;
  put_count(out, "\n", (double)r->fault_count, "fault");
  if (t->count > 1) {
    fputs(" in ", out);
    put_plain(out, t->names[r->input]);
  }
  fputs(":\n", out);
  size_t named = 0;
  for (const char *line = r->first_faults; *line; line += strcspn(line, "\n") + 1, named++)
    fprintf(out, "  %.*s\n", (int)strcspn(line, "\n"), line);
  if (named < r->fault_count)
    fprintf(out, "  and %zu more, which --per-fault lists\n", r->fault_count - named);
}

static void write_list(FILE *out, const result_table *t) {
  const result *r = t->rows;
  const double *fact = r->fact;
  char number[NUMBER_SIZE];
  put_plain(out, t->names[r->input]);
  put_count(out, ": ", fact[LEGIBLE_FACT_NODES], "node");
  put_count(out, ", ", fact[LEGIBLE_FACT_EDGES], "edge");
  if (fact[LEGIBLE_FACT_SELF_LOOPS] + fact[LEGIBLE_FACT_DUPLICATE_EDGES] > 0) {
    put_count(out, " (dropped ", fact[LEGIBLE_FACT_SELF_LOOPS], "self loop");
    put_count(out, " and ", fact[LEGIBLE_FACT_DUPLICATE_EDGES], "duplicate");
    fputc(')', out);
  }
  fputs("\n\n", out);

  int key_width = 0, width = 0;
  for (int metric = 0; metric < METRICS; metric++) {
    if (shows(t, metric) || about_metric(metric)->is_default) widen(&key_width, about_metric(metric)->key);
    if (shows(t, metric)) widen(&width, metric_for_people(number, r, metric));
  }
  for (int metric = 0; metric < METRICS; metric++)
    if (shows(t, metric))
      fprintf(out, "  %-*s  %*s   %s\n", key_width, legible_metric_name((legible_metric)metric), width,
              metric_for_people(number, r, metric),
              about_metric(metric)->lower_is_better ? "lower is better, best 0" : "higher is better, best 1");
  write_faults(out, t, r);

  fprintf(out, "\nRadius %s, ideal angle %g, method %s", radius_for_people(number, r),
          fact[LEGIBLE_FACT_IDEAL_ANGLE], choices_of(LEGIBLE_OPTION_METHOD)[(int)fact[LEGIBLE_FACT_METHOD]]);
  if (is_lower_bound(r))
    fprintf(out, " (%s, width %g)",
            choices_of(LEGIBLE_OPTION_ORIENTATION)[(int)fact[LEGIBLE_FACT_ORIENTATION]],
            fact[LEGIBLE_FACT_STRIP_WIDTH]);
  fprintf(out, ", %s", choices_of(LEGIBLE_OPTION_BACKEND)[(int)fact[LEGIBLE_FACT_BACKEND]]);
  if (fact[LEGIBLE_FACT_RANKS] > 1) put_count(out, " on ", fact[LEGIBLE_FACT_RANKS], "rank");
  if (fact[LEGIBLE_FACT_REDUCE] > 0)
    fprintf(out, ", %s reduction", choices_of(LEGIBLE_OPTION_REDUCE)[(int)fact[LEGIBLE_FACT_REDUCE]]);
  fprintf(out, ", %.3f s\n", r->read_seconds + r->score_seconds);
  write_notices(out, t);
}

/* ---- The table. Each key is folded at its last underscore, and the columns go in blocks that fit. ---- */

enum { KEY_START_LINE, KEY_END_LINE, DIRECTION_LINE, HEADING_LINES };
enum { ROOM_FOR_METRICS = 40 };

static const char *heading(char text[NUMBER_SIZE], int metric, int line) {
  if (line == DIRECTION_LINE) return about_metric(metric)->lower_is_better ? "(lower)" : "(higher)";
  const char *key = legible_metric_name((legible_metric)metric);
  const char *fold = strrchr(key, '_');
  if (line == KEY_END_LINE) return fold ? fold + 1 : key;
  snprintf(text, NUMBER_SIZE, "%.*s", fold ? (int)(fold - key) : 0, key);
  return text;
}

typedef struct {
  int name, metric[METRICS], radius;
  int limit;       /* of a line, or 0 */
  bool has_legend; /* the names are too long, so numbers stand for them */
} column_widths;

static column_widths measure_columns(const result_table *t) {
  char text[NUMBER_SIZE];
  column_widths width = {.name = (int)strlen("(better)"), .radius = (int)strlen("radius")};
  for (int metric = 0; metric < METRICS; metric++)
    for (int line = 0; line < HEADING_LINES; line++)
      widen(&width.metric[metric], heading(text, metric, line));
  for (const result *r = t->rows; r < t->rows + t->count; r++) {
    widen(&width.name, t->names[r->input]);
    widen(&width.radius, radius_for_people(text, r));
    for (int metric = 0; metric < METRICS; metric++)
      if (shows(t, metric)) widen(&width.metric[metric], metric_for_people(text, r, metric));
  }
  width.limit = t->width;
  for (int metric = 0; metric < METRICS && !width.limit; metric++)
    if (shows(t, metric) && !about_metric(metric)->is_default) width.limit = USUAL_WIDTH;
  width.has_legend = width.limit && width.name > width.limit - ROOM_FOR_METRICS;
  if (width.has_legend) width.name = (int)strlen("(better)");
  return width;
}

/* The columns from `first` to before `past`. The radius comes after the metrics, as column METRICS. */
static void write_block(FILE *out, const result_table *t, const column_widths *width, int first, int past) {
  static const char *const first_column[HEADING_LINES] = {"", "layout", "(better)"};
  best_score best[METRICS] = {0};
  for (const result *r = t->rows; r < t->rows + t->count; r++)
    for (int metric = 0; metric < METRICS; metric++)
      update_best(&best[metric], r->of[metric], about_metric(metric));
  const bool has_radius = past > METRICS;
  char text[NUMBER_SIZE];
  for (int line = 0; line < HEADING_LINES; line++) {
    fprintf(out, "%-*s", width->name, first_column[line]);
    for (int metric = first; metric < MIN(past, METRICS); metric++)
      if (shows(t, metric)) fprintf(out, "  %*s", width->metric[metric], heading(text, metric, line));
    if (has_radius && line == KEY_END_LINE) fprintf(out, "  %*s", width->radius, "radius");
    fputc('\n', out);
  }
  for (const result *r = t->rows; r < t->rows + t->count; r++) {
    snprintf(text, sizeof text, "[%u]", r->input + 1);
    const char *name = width->has_legend ? text : t->names[r->input];
    put_plain(out, name);
    fprintf(out, "%*s", width->name - plain_width(name) + 1, "");
    for (int metric = first; metric < MIN(past, METRICS); metric++)
      if (shows(t, metric))
        fprintf(out, " %*s%c", width->metric[metric], metric_for_people(text, r, metric),
                is_best(&best[metric], r->of[metric], about_metric(metric)) ? '*' : ' ');
    if (has_radius) fprintf(out, " %*s", width->radius, radius_for_people(text, r));
    fputc('\n', out);
  }
}

static void write_table(FILE *out, const result_table *t) {
  const column_widths width = measure_columns(t);
  for (const result *r = t->rows; width.has_legend && r < t->rows + t->count; r++) {
    fprintf(out, "[%u] ", r->input + 1);
    put_plain(out, t->names[r->input]);
    fputs(r + 1 < t->rows + t->count ? "\n" : "\n\n", out);
  }
  int first = 0;
  for (int column = 0, used = 0; column <= METRICS; column++) {
    if (column < METRICS && !shows(t, column)) continue;
    const int size = 2 + (column == METRICS ? width.radius : width.metric[column]);
    if (used && width.limit && width.name + used + size >= width.limit) {
      write_block(out, t, &width, first, column);
      fputc('\n', out);
      first = column;
      used = 0;
    }
    used += size;
  }
  write_block(out, t, &width, first, METRICS + 1);
  for (const result *r = t->rows; r < t->rows + t->count; r++) write_faults(out, t, r);
  fprintf(out, "\n* the best, where they differ. Ideal angle %g, method %s.\n",
          t->rows->fact[LEGIBLE_FACT_IDEAL_ANGLE],
          choices_of(LEGIBLE_OPTION_METHOD)[(int)t->rows->fact[LEGIBLE_FACT_METHOD]]);
  write_notices(out, t);
}

void write_text(FILE *out, const result_table *t) {
  if (t->count == 1)
    write_list(out, t);
  else
    write_table(out, t);
}
