/* Scores many layouts of one graph. Small ones are scored side by side: the threads share the drawing, and
 * each has a workspace of its own. Large ones are scored in turn, each with every thread, GPU and rank. */
#include <stdlib.h>
#include <string.h>

#include "api/context.h"
#include "cpu/pool.h"

enum { SMALL_LAYOUT = 100000 }; /* nodes and pieces of edges */

typedef struct {
  workspace space;
  legible_status status;
  size_t index; /* of the layout that it scored last */
} lane;

typedef struct {
  legible_context *context;
  const double *xy;
  size_t count;
  options each; /* for each layout */
  lane *lanes;  /* one for each thread */
} batch;

static legible_status score_one(const batch *b, workspace *w, size_t index, progress *reporter) {
  const graph_drawing *d = &b->context->drawing;
  const double *xy = b->xy ? b->xy + 2 * index * d->graph.node_count : NULL;
  return lg_conclude(&w->log, lg_score(w, d, &b->each, xy, reporter, &b->context->many[index], NULL));
}

/* Bad positions are blamed on their layout. */
static legible_status fail(const batch *b, legible_status status, size_t index, const messages *why) {
  char cause[MESSAGE_SIZE];
  memcpy(cause, why->error, sizeof cause);
  if (status != LEGIBLE_BAD_INPUT || outcome_of(&b->context->drawing)->status != LEGIBLE_OK)
    return FAILURE(&b->context->space.log, status, "%s", cause);
  return FAILURE(&b->context->space.log, status, "layout %zu: %s", index, cause);
}

static legible_status score_in_turn(const batch *b, progress *reporter) {
  legible_context *context = b->context;
  for (size_t i = 0; i < b->count; i++) {
    reporter->span = (progress_span){(double)i / (double)b->count, 1 / (double)b->count};
    const legible_status status = score_one(b, &context->space, i, reporter);
    if (status != LEGIBLE_OK) return fail(b, status, i, &context->space.log);
  }
  return LEGIBLE_OK;
}

static legible_status score_in_lane(void *data, size_t index, worker *w) {
  const batch *b = data;
  lane *own = &b->lanes[thread_of(w)];
  own->index = index;
  return own->status = score_one(b, &own->space, index, &(progress){0});
}

/* Takes over the notes of all lanes, and the failure of the earliest layout. */
static legible_status run_lanes(batch *b, thread_pool *pool, int threads, progress *reporter) {
  TRY(report_progress(reporter, 0));
  TRY(lg_start_pool(pool, threads, 1, reporter));
  for (lane *l = b->lanes; l < b->lanes + threads; l++) {
    TRY(lg_open_workspace(&l->space));
    l->space.log.spelling = b->context->space.log.spelling;
  }
  lg_begin_step(pool, 1);
  lg_advance_to(pool, 1);
  const legible_status status = lg_for_each(pool, b->count, score_in_lane, b);
  const lane *first = NULL;
  for (const lane *l = b->lanes; l < b->lanes + threads; l++) {
    for (size_t i = 0; i < l->space.log.note_count; i++)
      lg_add_note(&b->context->space.log, "%s", l->space.log.notes[i]);
    if (l->status != LEGIBLE_OK && (!first || l->index < first->index)) first = l;
  }
  return first ? fail(b, first->status, first->index, &first->space.log) : status;
}

static legible_status score_side_by_side(batch *b, int threads, progress *reporter) {
  thread_pool pool = {0};
  b->each.threads = 1;
  b->each.backend = LEGIBLE_BACKEND_CPU;
  b->lanes = calloc((size_t)threads, sizeof *b->lanes);
  const legible_status status = b->lanes ? run_lanes(b, &pool, threads, reporter) : LEGIBLE_NO_MEMORY;
  for (int i = 0; b->lanes && i < threads; i++) lg_close_workspace(&b->lanes[i].space);
  free(b->lanes);
  lg_free_pool(&pool);
  return status;
}

/* How many threads should each take whole layouts, going by the first layout; or 1. */
static int threads_side_by_side(const batch *b) {
  legible_context *context = b->context;
  const options *o = &b->each;
  const size_t threads = MIN(b->count, (size_t)lg_thread_limit(context));
  scoring first;
  if (threads < 2 || context->space.group.peers || demands_gpu(o) ||
      lg_begin_scoring(&first, &context->space, &context->drawing, o, b->xy, NULL) != LEGIBLE_OK)
    return 1;
  const bool is_small = (size_t)first.job.graph->node_count + piece_count(&first.job) <= SMALL_LAYOUT &&
                        lg_cpu_seconds(&first.job) <= 0.5;
  return is_small && b->count >= (size_t)first.request.threads ? (int)threads : 1;
}

static legible_status make_room(legible_context *context, size_t count) {
  RESERVE(context->many, context->many_capacity, count);
  return LEGIBLE_OK;
}

static legible_status score_all(batch *b) {
  legible_context *context = b->context;
  b->each.details = 0;
  const legible_status status = make_room(context, b->count);
  TRY(lg_ranks_agree(&context->space.group, status, &context->space.log));
  TRY(status);
  const int threads = threads_side_by_side(b);
  progress reporter = start_progress(&context->options);
  lg_clear_messages(&context->space.log);
  lg_check_contradictions(&context->options, ONLY_NOTE, &context->space.log);
  TRY(threads > 1 ? score_side_by_side(b, threads, &reporter) : score_in_turn(b, &reporter));
  context->many_count = b->count;
  return b->count ? legible_select(context, 0) : LEGIBLE_OK;
}

legible_status legible_score_many(legible_context *context, size_t count, const double *xy) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  lg_clear_messages(&context->space.log);
  context->many_count = 0;
  context->has_scores = false;
  return lg_conclude(&context->space.log, score_all(&(batch){context, xy, count, context->options}));
}

legible_status legible_select(legible_context *context, size_t index) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  if (index >= context->many_count)
    return FAILURE(&context->space.log, LEGIBLE_BAD_ARGUMENT,
                   "there is no layout %zu: legible_score_many() left %zu", index, context->many_count);
  context->last = context->many[index];
  context->has_scores = true;
  return lg_conclude(&context->space.log, LEGIBLE_OK);
}
