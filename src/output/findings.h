/* The faults that a check finds, and the formats in which it prints them. */
#pragma once

#include <legible/legible.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct {
  const char *text; /* with no control characters */
  legible_metric metric;
  double x, y;
  bool is_estimate;
} finding;

/* Of one file, sorted by text. */
typedef struct {
  const char *file;
  finding *items;
  size_t count;
  char *texts; /* that the items point into */
} finding_list;

typedef void findings_writer(FILE *out, const finding_list *lists, size_t count);

findings_writer write_findings_text, write_findings_json, write_findings_github;

#define GITHUB_COMMAND "::error "
