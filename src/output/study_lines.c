/* A study for programs: a line of CSV or JSON for each graph and method. */
#include "output/escape.h"
#include "output/study_results.h"

typedef struct {
  size_t graph, method;
  const result *runs;
  size_t run_count;
} study_line;

typedef void line_writer(FILE *out, const study_results *s, study_line line);

static void write_lines(FILE *out, const study_results *s, line_writer *write) {
  const result *next = s->runs;
  for (size_t graph = 0; graph < s->table.graph_count; graph++)
    for (size_t method = 0; method < s->table.method_count; method++) {
      study_line line = {graph, method, next};
      for (; next < s->runs + s->run_count; next++, line.run_count++)
        if (s->files[next->input].row != graph || s->files[next->input].column != method) break;
      write(out, s, line);
    }
}

static study_table table_for(const study_results *s, int metric) {
  study_table t = s->table;
  t.metric = (legible_metric)metric;
  return t;
}

static const char *statistic_text(char text[NUMBER_SIZE], const study_results *s, int metric, study_line line,
                                  legible_statistic statistic, const char *if_none) {
  const double value =
      legible_study_get(s->table.study, (legible_metric)metric, line.graph, line.method, statistic);
  return isnan(value) ? if_none : round_trip(text, value);
}

/* NULL if all cells are exact. */
static const char *accuracy_text(const study_results *s, int metric, study_line line) {
  const study_table t = table_for(s, metric);
  return s->inexact >> metric & 1 ? legible_accuracy_name(accuracy_in(&t, line.graph, line.method)) : NULL;
}

static void write_csv_line(FILE *out, const study_results *s, study_line line) {
  char number[NUMBER_SIZE];
  put_csv_field(out, s->table.graphs[line.graph]);
  fputc(',', out);
  put_csv_field(out, s->table.methods[line.method]);
  fprintf(out, ",%zu", line.run_count);
  for (int metric = 0; metric < METRICS; metric++) {
    if (!(s->metrics >> metric & 1)) continue;
    fprintf(out, ",%s", statistic_text(number, s, metric, line, LEGIBLE_STUDY_MEAN, ""));
    fprintf(out, ",%s", statistic_text(number, s, metric, line, LEGIBLE_STUDY_SD, ""));
    if (accuracy_text(s, metric, line)) fprintf(out, ",%s", accuracy_text(s, metric, line));
  }
  fputc('\n', out);
}

void write_study_csv(FILE *out, const study_results *s) {
  fputs("graph,method,runs", out);
  for (int metric = 0; metric < METRICS; metric++) {
    const char *key = about_metric(metric)->key;
    if (s->metrics >> metric & 1) fprintf(out, ",%s_mean,%s_sd", key, key);
    if (s->inexact >> metric & 1) fprintf(out, ",%s_accuracy", key);
  }
  fputc('\n', out);
  write_lines(out, s, write_csv_line);
}

static void write_by_metric(FILE *out, const char *name, const study_results *s, study_line line,
                            legible_statistic statistic) {
  char number[NUMBER_SIZE];
  fprintf(out, ", \"%s\": {", name);
  for (int metric = 0, written = 0; metric < METRICS; metric++)
    if (s->metrics >> metric & 1)
      fprintf(out, "%s\"%s\": %s", written++ ? ", " : "", about_metric(metric)->key,
              statistic_text(number, s, metric, line, statistic, "null"));
  fputc('}', out);
}

static void write_json_run(FILE *out, const study_file *file, const result *r) {
  fputs("{\"run\": ", out);
  put_json_string(out, file->run);
  fputs(", \"file\": ", out);
  put_json_string(out, file->path);
  write_json_metrics(out, r);
  write_json_sample(out, r);
  fputc('}', out);
}

static void write_json_cell(FILE *out, const study_results *s, study_line line) {
  fputs("{\"graph\": ", out);
  put_json_string(out, s->table.graphs[line.graph]);
  fputs(", \"method\": ", out);
  put_json_string(out, s->table.methods[line.method]);
  fprintf(out, ", \"runs\": %zu", line.run_count);
  write_by_metric(out, "mean", s, line, LEGIBLE_STUDY_MEAN);
  write_by_metric(out, "sd", s, line, LEGIBLE_STUDY_SD);
  for (int metric = 0, written = 0; metric < METRICS; metric++)
    if (accuracy_text(s, metric, line))
      fprintf(out, "%s\"%s\": \"%s\"", written++ ? ", " : ", \"accuracy\": {", about_metric(metric)->key,
              accuracy_text(s, metric, line));
  fputs(s->inexact ? "}, \"scores\": [" : ", \"scores\": [", out);
  for (size_t i = 0; i < line.run_count; i++) {
    if (i) fputs(", ", out);
    write_json_run(out, &s->files[line.runs[i].input], &line.runs[i]);
  }
  fprintf(out, "], \"version\": \"%s\"}\n", legible_version());
}

void write_study_json(FILE *out, const study_results *s) {
  write_lines(out, s, write_json_cell);
}
