/* The HTML report: a table that compares the layouts, and a section for each. */
#pragma once

#include "report/html.h"

typedef struct {
  char *name, *section;
  size_t serial;
  score_result scored;
} report_row;

struct legible_report {
  report_row *rows;
  size_t count, capacity;
  char *page;
};

html_writer lg_write_section;    /* of a layout_view */
html_writer lg_write_page;       /* of a legible_report */
html_writer lg_write_study_page; /* of a legible_study */

void lg_open_page(FILE *out);                      /* up to its heading */
const char *lg_mark_of(legible_accuracy accuracy); /* which goes before a number */
