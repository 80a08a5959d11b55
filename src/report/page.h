/* The HTML report: a table that compares the layouts, and a section for each. */
#pragma once

#include "report/html.h"

typedef struct {
  char *name, *section;
  size_t serial;
  score_record scored;
} report_row;

struct legible_report {
  report_row *rows;
  size_t count, capacity;
  char *page;
};

/* Negative if `a` is the better, and positive if `b` is. A missing score is the worst. */
int lg_compare_rows(const report_row *a, const report_row *b, unsigned metric);

html_writer lg_write_section; /* of a layout_view */
html_writer lg_write_page;    /* of a legible_report */
