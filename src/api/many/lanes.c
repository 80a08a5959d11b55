/* Runs the lanes of a batch. A lane is a thread that scores whole layouts, in a workspace of its own. */
#include <stdlib.h>
#include <string.h>

#include "api/many/many.h"

const graph_drawing *lg_drawing_of(const layout_batch *b, size_t index, graph_drawing *own,
                                   search_plan *searches, messages *log) {
  INVARIANT(index < b->count);
  const graph_list *l = b->graphs;
  if (!l) return &b->context->drawing;
  searches->is_made = false;
  (void)lg_set_edges(own, nodes_in(l, index), edges_in(l, index), l->ends + 2 * l->first_edge[index], NULL,
                     NULL, 1, log);
  return own;
}

/* Bad input is blamed on its layout, unless it is in the drawing that all share. */
legible_status lg_blame_layout(layout_batch *b, legible_status status, size_t index, const messages *why) {
  messages *log = &b->context->space.log;
  char cause[MESSAGE_SIZE];
  memcpy(cause, why->error, sizeof cause);
  b->blamed = index;
  if (status != LEGIBLE_BAD_INPUT || (!b->graphs && outcome_of(&b->context->drawing)->status != LEGIBLE_OK))
    return FAILURE(log, status, "%s", cause);
  return FAILURE(log, status, "%s %zu: %s", b->graphs ? "graph" : "layout", index, cause);
}

static legible_status open_lanes(layout_batch *b) {
  const size_t count = MIN(b->own_count, (size_t)lg_thread_limit(b->context));
  b->lanes = calloc(count, sizeof *b->lanes);
  if (!b->lanes) return LEGIBLE_NO_MEMORY;
  b->lane_count = (int)count;
  for (lane *l = b->lanes; l < b->lanes + count; l++) {
    TRY(lg_open_workspace(&l->space));
    l->space.log.spelling = b->context->space.log.spelling;
  }
  return LEGIBLE_OK;
}

void lg_close_lanes(layout_batch *b) {
  for (int i = 0; i < b->lane_count; i++) {
    lg_close_workspace(&b->lanes[i].space);
    lg_free_drawing(&b->lanes[i].drawing);
  }
  free(b->lanes);
  lg_free_pool(&b->pool);
}

typedef struct {
  lane *lanes;
  lane_task *task;
  void *data;
} lane_loop;

static legible_status run_lane_task(void *data, size_t i, worker *w) {
  const lane_loop *loop = data;
  lane *own = &loop->lanes[thread_of(w)];
  own->status = lg_conclude(&own->space.log, loop->task(loop->data, i, own));
  return own->status;
}

legible_status lg_run_lanes(layout_batch *b, size_t count, lane_task *task, void *data) {
  INVARIANT(b->own_count > 0);
  if (!b->lanes) TRY(open_lanes(b));
  TRY(report_progress(&b->reporter, 0));
  TRY(lg_start_pool(&b->pool, b->lane_count, 1, &b->reporter));
  lg_begin_step(&b->pool, 1);
  lg_advance_to(&b->pool, 1);
  const legible_status status =
      lg_for_each(&b->pool, count, run_lane_task, &(lane_loop){b->lanes, task, data});
  const lane *first = NULL;
  for (const lane *l = b->lanes; l < b->lanes + b->lane_count; l++) {
    for (size_t i = 0; i < l->space.log.note_count; i++)
      lg_add_note(&b->context->space.log, "%s", l->space.log.notes[i]);
    if (l->status != LEGIBLE_OK && (!first || l->index < first->index)) first = l;
  }
  return first ? lg_blame_layout(b, first->status, first->index, &first->space.log) : status;
}
