/* The result of scoring one layout, and the functions that print results. A result holds no pointers, so it
 * can outlive its context and be sent between ranks. */
#pragma once

#include <legible/legible.h>
#include <stdbool.h>
#include <stdio.h>

#include "base/choices.h"
#include "base/grouped.h"
#include "base/score.h"
#include "base/sizes.h"

enum {
  METRICS = LEGIBLE_METRIC_COUNT,
  FACTS = LEGIBLE_FACT_COUNT,
  USUAL_WIDTH = 80,
  REMARKS_SIZE = 2048,
  FAULTS_SIZE = 2048,
  READ_AS_SIZE = 560
};

typedef struct {
  legible_status status;
  bool blames_edges; /* the error is about the file of --edges */
  bool is_skipped;   /* by a check, as no diagram. The error says why */
  uint32_t input;    /* its index among the inputs */
  int sort_metric;   /* for qsort(), which passes its comparison nothing else */
  score of[METRICS];
  double fact[FACTS];
  double read_seconds, score_seconds, start_seconds;
  uint64_t fingerprint; /* differs between graphs, but not with the order of their nodes */
  char read_as[READ_AS_SIZE];
  char remarks[REMARKS_SIZE]; /* the notes, or else the error, a line each */
  size_t fault_count;
  bool has_listed_faults;
  uint64_t counts_in_doubt;       /* if so, a bit for each metric that has a fault which is an estimate */
  char first_faults[FAULTS_SIZE]; /* of a small diagram, a line each */
} result;

/* The results that succeeded, in the order to show them. */
typedef struct {
  const result *rows;
  size_t count;
  const char *const *names; /* by input */
  bool are_default;         /* the user named none */
  int width;                /* of the terminal, or 0 */
  uint64_t metrics;         /* a bit for each that any row has */
  uint64_t facts;           /* and for each that is over 0 in any row */
} result_table;

static inline const legible_metric_info *about_metric(int metric) {
  return legible_about_metric((legible_metric)metric);
}

static inline bool shows(const result_table *t, int metric) {
  return t->metrics >> metric & 1;
}

/* An SVG has more metrics by default than the files beside it. */
static inline bool has_metric(const result *r, int metric) {
  return r->of[metric].accuracy != LEGIBLE_IS_MISSING;
}

/* From a sample, or from the estimated sizes of labels. */
static inline bool is_estimate(const result *r, int metric) {
  return !isnan(r->of[metric].error) ||
         (about_metric(metric)->is_for_diagrams && r->of[metric].accuracy == LEGIBLE_IS_ESTIMATE);
}

/* Sets the table's `metrics` and `facts`. */
void survey_rows(result_table *t);

static inline bool any_row_has(const result_table *t, legible_fact fact) {
  return t->facts >> fact & 1;
}

/* Whether crossings were counted by `strips`, and so are a lower bound. */
bool is_lower_bound(const result *r);

bool is_sampled(const result *r);

static inline bool ran_on_cpu(const result *r, int metric) {
  return (uint64_t)r->fact[LEGIBLE_FACT_CPU_METRICS] >> metric & 1;
}

/* Each writes into `text` and returns it. */
const char *round_trip(char text[NUMBER_SIZE], double value);
const char *metric_for_people(char text[NUMBER_SIZE], const result *r, int metric);
const char *metric_for_programs(char text[NUMBER_SIZE], const result *r, int metric);

void write_text(FILE *out, const result_table *t);
void write_json(FILE *out, const result_table *t);
void write_csv(FILE *out, const result_table *t);
void write_greadability(FILE *out, const result_table *t);
uint64_t greadability_metrics(void); /* a bit for each that it has */

/* Members of a JSON object, each after a comma. */
void write_json_metrics(FILE *out, const result *r);
void write_json_sample(FILE *out, const result *r);
