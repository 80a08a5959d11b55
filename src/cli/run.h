/* One run of the command over its inputs. */
#pragma once

#include "cli/ranks.h"
#include "cli/settings.h"
#include "output/file.h"

typedef struct {
  const settings *settings;
  const ranks *ranks;
  result *results; /* by input; complete on rank 0 */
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
bool publish_files(run *r);

/* Puts them in the result, if the layout is a small diagram. */
legible_status name_first_faults(result *r, legible_context *context, const legible_layout *layout);

uint64_t graph_fingerprint(const legible_context *context);

/* Rank 0's: prints the messages and the results, and returns the exit status. */
int present_results(run *r);
