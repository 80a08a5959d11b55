/* A context: options, a drawing, a workspace to score it in, and the results. */
#pragma once

#include "api/workspace.h"

struct legible_context {
  struct options options;
  graph_drawing drawing;
  workspace space;

  bool has_scores;
  score_result last;
  score_result *many; /* of legible_score_many() */
  size_t many_count, many_capacity;
  crossing_list crossings;
};

/* These are exact under every method, and are found by this process's CPU alone. The list needs `on_edge`. */
legible_status lg_find_details(legible_context *context, const double *xy, legible_detail detail,
                               double *values, progress *reporter);
legible_status lg_find_crossings(legible_context *context, const double *xy, crossing_list *list,
                                 progress *reporter);
