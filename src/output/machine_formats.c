/* The machine-readable output formats: JSON lines, CSV, and the object that Greadability.js returns. */
#include <math.h>

#include "output/escape.h"
#include "output/result.h"

static const char *const size_keys[] = {"nodes", "edges", "self_loops", "duplicate_edges"};

static const char *name_of(const char *const *names, const result *r, legible_fact fact) {
  return names[(int)r->fact[fact]];
}

static const char *radius_text(char text[NUMBER_SIZE], const result *r, const char *if_from_file) {
  return isnan(r->fact[LEGIBLE_FACT_RADIUS]) ? if_from_file : round_trip(text, r->fact[LEGIBLE_FACT_RADIUS]);
}

void write_json_metrics(FILE *out, const result *r) {
  char number[NUMBER_SIZE];
  fputs(", \"metrics\": {", out);
  for (int metric = 0, written = 0; metric < METRICS; metric++)
    if (has_metric(r, metric))
      fprintf(out, "%s\"%s\": %s", written++ ? ", " : "", about_metric(metric)->key,
              metric_for_programs(number, r, metric));
  fputc('}', out);
}

void write_json_sample(FILE *out, const result *r) {
  char number[NUMBER_SIZE];
  if (!is_sampled(r)) return;
  fprintf(out, ", \"estimate\": true, \"sample\": %.0f, \"seed\": %.0f, \"standard_errors\": {",
          r->fact[LEGIBLE_FACT_SAMPLE], r->fact[LEGIBLE_FACT_SEED]);
  for (int metric = 0, written = 0; metric < METRICS; metric++)
    if (!isnan(r->of[metric].error))
      fprintf(out, "%s\"%s\": %s", written++ ? ", " : "", about_metric(metric)->key,
              round_trip(number, r->of[metric].error));
  fputc('}', out);
}

/* Writes the keys that are present only with certain metrics. */
static void write_json_extras(FILE *out, const result *r) {
  char number[NUMBER_SIZE];
  if (r->fact[LEGIBLE_FACT_AS_DRAWN] > 0) fputs(", \"as_drawn\": true", out);
  if (r->fact[LEGIBLE_FACT_MARGIN] != 0)
    fprintf(out, ", \"margin\": %s", round_trip(number, r->fact[LEGIBLE_FACT_MARGIN]));
  if (r->fact[LEGIBLE_FACT_ESTIMATED_LABELS] > 0)
    fprintf(out, ", \"estimated_labels\": %.0f", r->fact[LEGIBLE_FACT_ESTIMATED_LABELS]);
  if (!isnan(r->fact[LEGIBLE_FACT_HOPS])) fprintf(out, ", \"hops\": %.0f", r->fact[LEGIBLE_FACT_HOPS]);
  write_json_sample(out, r);
  int written = 0;
  for (int metric = 0; metric < METRICS; metric++)
    if (ran_on_cpu(r, metric))
      fprintf(out, "%s\"%s\"", written++ ? ", " : ", \"on_cpu\": [", about_metric(metric)->key);
  if (written) fputc(']', out);
  if (r->fact[LEGIBLE_FACT_REDUCE] > 0)
    fprintf(out, ", \"reduce\": \"%s\"", name_of(choices_of(LEGIBLE_OPTION_REDUCE), r, LEGIBLE_FACT_REDUCE));
}

static void write_json_line(FILE *out, const result_table *t, const result *r) {
  char number[NUMBER_SIZE];
  fputs("{\"file\": ", out);
  put_json_string(out, t->names[r->input]);
  for (size_t i = 0; i < LENGTH(size_keys); i++) fprintf(out, ", \"%s\": %.0f", size_keys[i], r->fact[i]);
  write_json_metrics(out, r);
  fprintf(out, ", \"radius\": %s", radius_text(number, r, "\"file\""));
  fprintf(out, ", \"ideal_angle\": %s, \"method\": \"%s\"",
          round_trip(number, r->fact[LEGIBLE_FACT_IDEAL_ANGLE]),
          name_of(choices_of(LEGIBLE_OPTION_METHOD), r, LEGIBLE_FACT_METHOD));
  if (is_lower_bound(r))
    fprintf(out, ", \"lower_bound\": true, \"strip_width\": %s, \"orientation\": \"%s\"",
            round_trip(number, r->fact[LEGIBLE_FACT_STRIP_WIDTH]),
            name_of(choices_of(LEGIBLE_OPTION_ORIENTATION), r, LEGIBLE_FACT_ORIENTATION));
  write_json_extras(out, r);
  fprintf(out, ", \"backend\": \"%s\", \"ranks\": %.0f, \"seconds\": {\"read\": %.6f, \"score\": %.6f",
          name_of(choices_of(LEGIBLE_OPTION_BACKEND), r, LEGIBLE_FACT_BACKEND), r->fact[LEGIBLE_FACT_RANKS],
          r->read_seconds, r->score_seconds);
  if (r->start_seconds > 0) fprintf(out, ", \"start\": %.6f", r->start_seconds);
  fputs("}, \"read_as\": ", out);
  put_json_string(out, r->read_as);
  fputs("}\n", out);
}

void write_json(FILE *out, const result_table *t) {
  for (size_t i = 0; i < t->count; i++) write_json_line(out, t, &t->rows[i]);
}

/* These come last, so that the columns before them are the same with and without them. */
static void write_csv_diagram(FILE *out, const result_table *t, const result *r, bool is_header) {
  char number[NUMBER_SIZE];
  for (int metric = 0; metric < METRICS; metric++)
    if (shows(t, metric) && about_metric(metric)->is_for_diagrams)
      fprintf(out, ",%s", is_header ? about_metric(metric)->key : metric_for_programs(number, r, metric));
  if (r->fact[LEGIBLE_FACT_MARGIN] != 0)
    fprintf(out, ",%s", is_header ? "margin" : round_trip(number, r->fact[LEGIBLE_FACT_MARGIN]));
  if (shows(t, LEGIBLE_LABEL_OCCLUSION) || shows(t, LEGIBLE_LABEL_EDGE_OCCLUSION))
    fprintf(out, ",%s",
            is_header ? "estimated_labels" : round_trip(number, r->fact[LEGIBLE_FACT_ESTIMATED_LABELS]));
}

/* Their names if `is_header`, and else their values. */
static void write_csv_extras(FILE *out, const result_table *t, const result *r, bool is_header) {
  char number[NUMBER_SIZE];
  const char *as_drawn = r->fact[LEGIBLE_FACT_AS_DRAWN] > 0 ? "true" : "false";
  if (any_row_has(t, LEGIBLE_FACT_AS_DRAWN)) fprintf(out, ",%s", is_header ? "as_drawn" : as_drawn);
  if (!isnan(r->fact[LEGIBLE_FACT_HOPS]))
    fprintf(out, ",%s", is_header ? "hops" : round_trip(number, r->fact[LEGIBLE_FACT_HOPS]));
  if (is_sampled(r) && is_header) fputs(",estimate,sample,seed", out);
  if (is_sampled(r) && !is_header)
    fprintf(out, ",true,%.0f,%.0f", r->fact[LEGIBLE_FACT_SAMPLE], r->fact[LEGIBLE_FACT_SEED]);
  for (int metric = 0; metric < METRICS; metric++)
    if (!isnan(r->of[metric].error))
      fprintf(out, ",%s%s", is_header ? about_metric(metric)->key : round_trip(number, r->of[metric].error),
              is_header ? "_standard_error" : "");
  if (any_row_has(t, LEGIBLE_FACT_CPU_METRICS)) fputs(is_header ? ",on_cpu" : ",", out);
  for (int metric = 0, written = 0; metric < METRICS && !is_header; metric++)
    if (ran_on_cpu(r, metric)) fprintf(out, "%s%s", written++ ? " " : "", about_metric(metric)->key);
  if (any_row_has(t, LEGIBLE_FACT_REDUCE)) fputs(is_header ? ",reduce" : ",", out);
  if (!is_header && r->fact[LEGIBLE_FACT_REDUCE] > 0)
    fputs(name_of(choices_of(LEGIBLE_OPTION_REDUCE), r, LEGIBLE_FACT_REDUCE), out);
  write_csv_diagram(out, t, r, is_header);
  fputc('\n', out);
}

static void write_csv_row(FILE *out, const result_table *t, const result *r) {
  char number[NUMBER_SIZE];
  put_csv_field(out, t->names[r->input]);
  for (size_t i = 0; i < LENGTH(size_keys); i++) fprintf(out, ",%.0f", r->fact[i]);
  for (int metric = 0; metric < METRICS; metric++)
    if (shows(t, metric) && !about_metric(metric)->is_for_diagrams)
      fprintf(out, ",%s", metric_for_programs(number, r, metric));
  fprintf(out, ",%s", radius_text(number, r, "file"));
  fprintf(out, ",%s,%s", round_trip(number, r->fact[LEGIBLE_FACT_IDEAL_ANGLE]),
          name_of(choices_of(LEGIBLE_OPTION_METHOD), r, LEGIBLE_FACT_METHOD));
  if (is_lower_bound(r))
    fprintf(out, ",true,%s,%s", round_trip(number, r->fact[LEGIBLE_FACT_STRIP_WIDTH]),
            name_of(choices_of(LEGIBLE_OPTION_ORIENTATION), r, LEGIBLE_FACT_ORIENTATION));
  fprintf(out, ",%s,%.0f,%.6f,%.6f", name_of(choices_of(LEGIBLE_OPTION_BACKEND), r, LEGIBLE_FACT_BACKEND),
          r->fact[LEGIBLE_FACT_RANKS], r->read_seconds, r->score_seconds);
  write_csv_extras(out, t, r, false);
}

void write_csv(FILE *out, const result_table *t) {
  fputs("file", out);
  for (size_t i = 0; i < LENGTH(size_keys); i++) fprintf(out, ",%s", size_keys[i]);
  for (int metric = 0; metric < METRICS; metric++)
    if (shows(t, metric) && !about_metric(metric)->is_for_diagrams)
      fprintf(out, ",%s", legible_metric_name((legible_metric)metric));
  fprintf(out, ",radius,ideal_angle,method%s,backend,ranks,read_seconds,score_seconds",
          is_lower_bound(t->rows) ? ",lower_bound,strip_width,orientation" : "");
  write_csv_extras(out, t, t->rows, true);
  for (size_t i = 0; i < t->count; i++) write_csv_row(out, t, &t->rows[i]);
}

static const struct {
  const char *key;
  legible_metric metric;
} greadability_keys[] = {{"crossing", LEGIBLE_CROSSLESSNESS},
                         {"crossingAngle", LEGIBLE_CROSSING_ANGLE},
                         {"angularResolutionMin", LEGIBLE_MINIMUM_ANGLE},
                         {"angularResolutionDev", LEGIBLE_ANGULAR_DEVIATION}};

uint64_t greadability_metrics(void) {
  uint64_t found = 0;
  for (size_t i = 0; i < LENGTH(greadability_keys); i++) found |= UINT64_C(1) << greadability_keys[i].metric;
  return found;
}

void write_greadability(FILE *out, const result_table *t) {
  for (const result *r = t->rows; r < t->rows + t->count; r++) {
    fputc('{', out);
    for (size_t i = 0, written = 0; i < LENGTH(greadability_keys); i++) {
      if (!shows(t, (int)greadability_keys[i].metric)) continue;
      char number[NUMBER_SIZE];
      const double value = r->of[greadability_keys[i].metric].value;
      /* Greadability.js counts each crossing twice. */
      fprintf(
          out, "%s\"%s\": %s", written++ ? ", " : "", greadability_keys[i].key,
          round_trip(number, greadability_keys[i].metric == LEGIBLE_CROSSLESSNESS ? 2 * value - 1 : value));
    }
    fputs(is_lower_bound(r) ? ", \"crossingsAreLowerBound\": true}\n" : "}\n", out);
  }
}
