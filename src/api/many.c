/* Scoring many layouts of one graph. Threads take whole small ones, each through a copy of the context that
 * shares the graph and has its own memory. A large one gets every thread, GPU and rank in its turn. */
#include <stdlib.h>

#include "api/context.h"
#include "base/threads.h"
#include "cpu/pool.h"

enum { SMALL_LAYOUT = 100000 }; /* nodes, edges and pieces */

typedef struct {
  legible_context context;
  legible_status status;
  size_t failed; /* the layout that the status is about */
} helper;

typedef struct {
  legible_context *context;
  const double *xy;
  size_t count, done;
  options given;
  helper *helpers; /* one for each worker */
} batch;

static const double *layout_at(const batch *b, size_t index) {
  return b->xy ? b->xy + 2 * index * b->context->graph.node_count : NULL;
}

static legible_status blame(legible_context *context, legible_status status, size_t index,
                            const messages *why) {
  if (status != LEGIBLE_BAD_INPUT || context->setup_status != LEGIBLE_OK) return status;
  char cause[MESSAGE_SIZE];
  memcpy(cause, why->error, sizeof cause);
  return FAILURE(&context->log, status, "layout %zu: %s", index, cause);
}

/* ---- In turn ---- */

static int report_for_all(double done, void *user) {
  const batch *b = user;
  return b->given.progress(((double)b->done + done) / (double)b->count, b->given.progress_user);
}

static legible_status score_in_turn(batch *b) {
  legible_context *context = b->context;
  legible_status status = LEGIBLE_OK;
  if (b->given.progress) legible_set_progress(context, report_for_all, b);
  for (; b->done < b->count && (status = lg_score(context, layout_at(b, b->done))) == LEGIBLE_OK; b->done++)
    context->many[b->done] = context->last;
  context->options = b->given;
  return blame(context, status, b->done, &context->log);
}

/* ---- Side by side ---- */

/* What depends only on the graph has been made by now, so the copies only read it. */
static legible_status hire(helper *h, const legible_context *context) {
  *h = (helper){*context};
  legible_context *own = &h->context;
  own->options.threads = 1;
  own->options.backend = LEGIBLE_BACKEND_CPU;
  own->options.progress = NULL;
  own->gpus = (open_gpus){0};
  own->job_memory = (arena){0};
  own->cpu = lg_cpu_create();
  return own->cpu ? LEGIBLE_OK : LEGIBLE_NO_MEMORY;
}

static legible_status score_one(void *data, size_t index, worker *w) {
  const batch *b = data;
  helper *h = &b->helpers[w - w->pool->workers];
  h->failed = index;
  h->status = lg_score(&h->context, layout_at(b, index));
  b->context->many[index] = h->context.last;
  return h->status;
}

/* Takes over the helpers' notes, and the earliest failure. */
static legible_status gather(const batch *b, int helper_count, legible_status status) {
  const helper *first = NULL;
  for (const helper *h = b->helpers; h < b->helpers + helper_count; h++) {
    for (size_t i = 0; i < h->context.log.note_count; i++)
      lg_add_note(&b->context->log, "%s", h->context.log.notes[i]);
    if (h->status != LEGIBLE_OK && (!first || h->failed < first->failed)) first = h;
  }
  return first ? blame(b->context, first->status, first->failed, &first->context.log) : status;
}

static legible_status score_side_by_side(batch *b, int threads) {
  progress reporter = start_progress(&b->given);
  TRY(report_progress(&reporter, 0));
  thread_pool pool = {0};
  int hired = 0;
  b->helpers = lg_allocate((size_t)threads, sizeof *b->helpers);
  legible_status status = b->helpers ? lg_start_pool(&pool, threads, 1, &reporter) : LEGIBLE_NO_MEMORY;
  while (status == LEGIBLE_OK && hired < threads) status = hire(&b->helpers[hired++], b->context);
  if (status == LEGIBLE_OK) {
    lg_begin_step(&pool, 1);
    lg_advance_to(&pool, 1);
    status = gather(b, threads, lg_for_each(&pool, b->count, score_one, b));
  }
  for (int i = 0; i < hired; i++) {
    lg_cpu_destroy(b->helpers[i].context.cpu);
    lg_free_arena(&b->helpers[i].context.job_memory);
  }
  free(b->helpers);
  lg_free_pool(&pool);
  return status;
}

/* ---- Choosing ---- */

/* The threads that should each take whole layouts, going by the first; or 1. */
static int threads_side_by_side(const batch *b) {
  legible_context *context = b->context;
  job first;
  if (b->count < 2 || context->group.peers || demands_gpu(&b->given) ||
      lg_prepare_job(context, b->xy, &b->given, &first) != LEGIBLE_OK)
    return 1;
  const size_t size = (size_t)first.graph->node_count + first.graph->edge_count +
                      (first.routes ? first.routes->pieces.graph.edge_count : 0);
  if (size > SMALL_LAYOUT || lg_cpu_seconds(&first) > 0.5 ||
      b->count < (size_t)lg_thread_count(context, &first))
    return 1;
  return (int)MIN(b->count, (size_t)(b->given.threads ? b->given.threads : usable_cores(1)));
}

static legible_status make_room(legible_context *context, size_t count) {
  RESERVE(context->many, context->many_capacity, count);
  return LEGIBLE_OK;
}

static legible_status score_all(batch *b) {
  legible_context *context = b->context;
  const legible_status status = make_room(context, b->count);
  TRY(lg_ranks_agree(&context->group, status, &context->log));
  TRY(status);
  const int threads = threads_side_by_side(b);
  lg_clear_messages(&context->log);
  lg_note_contradictions(&b->given, &context->log);
  TRY(threads > 1 ? score_side_by_side(b, threads) : score_in_turn(b));
  context->many_count = b->count;
  return b->count ? legible_select(context, 0) : LEGIBLE_OK;
}

legible_status legible_score_many(legible_context *context, size_t count, const double *xy) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  lg_clear_messages(&context->log);
  context->many_count = 0;
  batch b = {context, xy, count, 0, context->options};
  const legible_status status = score_all(&b);
  context->has_scores = context->many_count > 0;
  return lg_conclude(&context->log, status);
}

legible_status legible_select(legible_context *context, size_t index) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  context->has_scores = index < context->many_count;
  if (!context->has_scores)
    return FAILURE(&context->log, LEGIBLE_BAD_ARGUMENT,
                   "there is no layout %zu: legible_score_many() left %zu", index, context->many_count);
  context->last = context->many[index];
  return lg_conclude(&context->log, LEGIBLE_OK);
}
