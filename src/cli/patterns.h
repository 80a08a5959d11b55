/* Finds the files of a study from its patterns. */
#pragma once

#include "cli/ranks.h"
#include "cli/settings.h"

typedef struct {
  char *texts;       /* to which all the rest point */
  study_file *files; /* in the order of their graphs, methods and runs */
  size_t count;
  const char **graphs, **methods;
  size_t graph_count, method_count;
} study_listing;

/* Of their spelling alone. */
bool check_patterns(settings *s);

/* Collective. Rank 0 looks for the files, and they become the inputs of every rank. Returns an exit status,
 * and rank 0 says why if it is not EXIT_DONE. Call free_listing() whatever it is. */
int list_study(study_listing *found, settings *s, const ranks *everyone);
void free_listing(const study_listing *found);
