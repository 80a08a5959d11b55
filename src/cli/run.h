/* One run of the command over its inputs. */
#pragma once

#include <stdatomic.h>

#include "cli/patterns.h"
#include "output/file.h"

/* A straight layout that has been read, and waits to be scored among others. */
typedef struct {
  size_t node_count, edge_count;
  double *xy; /* NULL if none waits. The ends follow in the same allocation */
} waiting_layout;

typedef struct {
  const settings *settings;
  const ranks *ranks;
  const study_listing *listing; /* or NULL */
  waiting_layout *waiting;      /* by input, or NULL if each is scored at once */
  atomic_size_t
      steps_done; /* for the progress bar: one for each input, and one more for reading if layouts wait */
  size_t step_count;
  result *results;        /* by input; complete on rank 0 */
  finding_list *findings; /* by input, for a check. Rank 0 has them all */
  output_file files[OUTPUT_FILES];
  legible_report *report;
  bool has_header[OUTPUT_FILES]; /* a stream gets none until there are rows */
  uint64_t details_written;      /* the same for all layouts, so that all rows have the same columns */
  bool edges_failed;
} run;

/* Collective. */
bool ranks_have_the_same_work(const ranks *everyone, const settings *s);

/* Fills in the results. False if the run could not start. */
bool score_inputs(run *r);

/* Rank 0's: opens the output files, adds one layout to them, and completes them. */
bool open_files(run *r);
legible_status add_to_files(run *r, legible_context *context, const legible_layout *layout, size_t input);
bool publish_files(run *r, const char *page); /* of the report, if that is wanted. NULL means no memory */

uint64_t graph_fingerprint(const legible_context *context, const legible_layout *layout);

/* Rank 0's: prints the messages and the results, and returns the exit status. */
int present_results(run *r);
int present_study(run *r);
int present_check(run *r);

/* ---- Parts of those ---- */

/* Prints the errors and notes, moves the results that succeeded to the front, and returns how many they are.
 */
size_t report_remarks(const run *r);

void note_different_readings(const result_table *t);

/* Says which conditions of --fail-if hold, and returns whether any does. */
bool report_conditions(const settings *s, const result_table *t);

/* A line for each. */
void add_remark(result *r, const char *text);
void add_remark_about(result *r, const char *path, const char *text);

static inline bool is_same_graph(const result *a, const result *b) {
  return a->fingerprint == b->fingerprint || !a->fingerprint || !b->fingerprint;
}
