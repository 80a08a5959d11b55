/* The HTML report: a table that compares the layouts, and a section for each. */
#pragma once

#include "report/html.h"

typedef struct {
  char *name, *section;
  size_t serial;
  score_result scored;
  bool is_diagram, has_faults;
} report_row;

struct legible_report {
  report_row *rows;
  size_t count, capacity;
  bool is_sorted; /* by a metric */
  char *page;
};

/* As legible_report_add(). `given` has the name, the ids, the axis and the looks. */
legible_status lg_add_to_report(legible_report *report, legible_context *context, const double *xy,
                                const layout_view *given);

html_writer lg_write_section;    /* of a layout_view */
html_writer lg_write_page;       /* of a legible_report */
html_writer lg_write_study_page; /* of a legible_study */

void lg_open_page(FILE *out);                      /* up to its heading */
const char *lg_mark_of(legible_accuracy accuracy); /* which goes before a number */
