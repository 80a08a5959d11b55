/* Compares the graph with the Gabriel graph of its layout. gabriel_search.c does that for each leaf. */
#include "cpu/space/witness.h"

typedef struct {
  const step_context *step;
  witness_search witnesses;
} gabriel_step;

static legible_status visit_leaf(void *data, size_t leaf, worker *w) {
  const gabriel_step *all = data;
  all->step->vector->add_similarities(&all->witnesses, all->step->job->graph, leaf, &w->sum);
  return LEGIBLE_OK;
}

legible_status lg_compare_with_gabriel(step_context *s) {
  TRY(lg_build_tree(s));
  gabriel_step all = {s};
  TRY(lg_prepare_witnesses(&all.witnesses, s->tree, &s->pool->shared));
  return lg_for_each_leaf(s, visit_leaf, &all);
}
