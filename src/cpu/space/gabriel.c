/* Compares the graph with the Gabriel graph of its layout, one leaf of the k-d tree at a time. */
#include "cpu/space/tree.h"

static legible_status visit_leaf(void *data, size_t leaf, worker *w) {
  const step_context *s = data;
  s->vector->add_similarities(s->tree, s->job->graph, leaf, &w->sum);
  return LEGIBLE_OK;
}

legible_status lg_compare_with_gabriel(step_context *s) {
  TRY(lg_build_tree(s));
  return lg_for_each_leaf(s, visit_leaf, s);
}
