/* A context: options, a drawing, a workspace to score it in, and the results. */
#pragma once

#include "api/workspace.h"

struct legible_context {
  struct options options;
  graph_drawing drawing;
  workspace space;

  bool has_scores;
  score_result last;
  score_result *many; /* of legible_score_many() or legible_score_graphs() */
  size_t many_count, many_capacity;
  crossing_list crossings;
  fault_list faults;
  kept_details details;
};

/* The most threads that a call may use. */
int lg_thread_limit(const legible_context *context);

/* Puts these details in `context->details`, unless they are kept from an earlier call. They and the list
 * below are exact under every method, and are found by this process's CPU alone. */
legible_status lg_find_details(legible_context *context, const double *xy, bit_set wanted,
                               progress *reporter);

/* Frees the details that are not among these. */
void lg_keep_only_details(legible_context *context, bit_set wanted);

/* Sets the list's count, and fills it unless that is over `most`. */
legible_status lg_find_faults(legible_context *context, const double *xy, bit_set metrics, uint64_t most,
                              fault_list *list, progress *reporter);

/* The first sets the list's `on_edge` and `count` from the details, and the second then fills it. */
void lg_count_crossings_to_list(const legible_context *context, crossing_list *list);
legible_status lg_find_crossings(legible_context *context, const double *xy, crossing_list *list,
                                 progress *reporter);
