/* A study's files and results, and the functions that print them. */
#pragma once

#include "base/study_table.h"
#include "output/result.h"

typedef struct {
  const char *path, *edges; /* the second is NULL for a whole layout */
  const char *graph, *method, *run;
  size_t row, column;
} study_file;

typedef struct {
  study_table table;       /* of no metric yet */
  uint64_t metrics;        /* a bit for each that any run has */
  uint64_t inexact;        /* and for each that is an estimate or a bound in any */
  const study_file *files; /* by input, and in the order of their graphs, methods and runs */
  const result *runs;      /* those that succeeded, in that order */
  size_t run_count;
} study_results;

typedef void study_writer(FILE *out, const study_results *s);
study_writer write_study_text, write_study_markdown, write_study_latex, write_study_csv, write_study_json;
