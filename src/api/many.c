/* Scores many layouts, of one graph or each of its own. Small ones are scored side by side, and each thread
 * has a workspace of its own. Large ones are scored in turn, each with every thread, GPU and rank. */
#include <stdlib.h>
#include <string.h>

#include "api/context.h"
#include "core/graph_list.h"
#include "cpu/pool.h"

/* In nodes and pieces of edges. A graph of its own is judged by its size alone, so it must be small enough
 * for any metric. */
enum { SMALL_LAYOUT = 100000, SMALL_GRAPH = 10000 };

typedef struct {
  workspace space;
  graph_drawing drawing; /* if each layout has its own graph */
  legible_status status;
  size_t index; /* of the layout that it scored last */
} lane;

typedef struct {
  legible_context *context;
  const double *xy;
  size_t count;
  const graph_list *graphs; /* NULL if the layouts are of the context's drawing */
  options each;             /* for each layout */
  lane *lanes;              /* one for each thread */
  size_t in_lanes;          /* how many of the layouts they take */
} batch;

static bool is_small_graph(const graph_list *l, size_t index) {
  return nodes_in(l, index) + edges_in(l, index) <= SMALL_GRAPH;
}

static bool is_for_lanes(const batch *b, size_t index) {
  return b->in_lanes && (!b->graphs || is_small_graph(b->graphs, index));
}

/* `own` receives the layout's graph, if it has one of its own. A failure to set it shows in the score. */
static legible_status score_one(const batch *b, workspace *w, graph_drawing *own, size_t index,
                                progress *reporter) {
  const graph_list *l = b->graphs;
  const graph_drawing *d = l ? own : &b->context->drawing;
  if (l) {
    w->searches.is_made = false;
    (void)lg_set_edges(own, nodes_in(l, index), edges_in(l, index), l->ends + 2 * l->first_edge[index], NULL,
                       NULL, 1, &w->log);
  }
  const double *xy = b->xy ? b->xy + 2 * (l ? l->first_node[index] : index * d->graph.node_count) : NULL;
  return lg_conclude(&w->log, lg_score(w, d, &b->each, xy, reporter, &b->context->many[index], NULL));
}

/* Bad input is blamed on its layout, unless it is in the drawing that all share. */
static legible_status fail(const batch *b, legible_status status, size_t index, const messages *why) {
  char cause[MESSAGE_SIZE];
  memcpy(cause, why->error, sizeof cause);
  if (status != LEGIBLE_BAD_INPUT || (!b->graphs && outcome_of(&b->context->drawing)->status != LEGIBLE_OK))
    return FAILURE(&b->context->space.log, status, "%s", cause);
  return FAILURE(&b->context->space.log, status, "%s %zu: %s", b->graphs ? "graph" : "layout", index, cause);
}

static legible_status score_in_turn(const batch *b, progress *reporter) {
  legible_context *context = b->context;
  for (size_t i = 0, done = b->in_lanes; i < b->count; i++) {
    if (is_for_lanes(b, i)) continue;
    reporter->span = (progress_span){(double)done++ / (double)b->count, 1 / (double)b->count};
    const legible_status status = score_one(b, &context->space, &context->drawing, i, reporter);
    if (status != LEGIBLE_OK) return fail(b, status, i, &context->space.log);
  }
  return LEGIBLE_OK;
}

static legible_status score_in_lane(void *data, size_t index, worker *w) {
  const batch *b = data;
  lane *own = &b->lanes[thread_of(w)];
  if (!is_for_lanes(b, index)) return LEGIBLE_OK;
  own->index = index;
  return own->status = score_one(b, &own->space, &own->drawing, index, &(progress){0});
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

static legible_status score_side_by_side(const batch *all, int threads, progress *reporter) {
  thread_pool pool = {0};
  batch b = *all;
  b.each.threads = 1;
  b.each.backend = LEGIBLE_BACKEND_CPU;
  b.lanes = calloc((size_t)threads, sizeof *b.lanes);
  reporter->span = (progress_span){0, (double)b.in_lanes / (double)b.count};
  const legible_status status = b.lanes ? run_lanes(&b, &pool, threads, reporter) : LEGIBLE_NO_MEMORY;
  for (int i = 0; b.lanes && i < threads; i++) {
    lg_close_workspace(&b.lanes[i].space);
    lg_free_drawing(&b.lanes[i].drawing);
  }
  free(b.lanes);
  lg_free_pool(&pool);
  return status;
}

/* How many layouts the threads should take whole. Those of one graph go by the first. */
static size_t count_for_lanes(const batch *b) {
  legible_context *context = b->context;
  const options *o = &b->each;
  if (b->count < 2 || lg_thread_limit(context) < 2 || context->space.group.peers || demands_gpu(o)) return 0;
  if (b->graphs) {
    size_t small = 0;
    for (size_t i = 0; i < b->count; i++) small += is_small_graph(b->graphs, i);
    return small < 2 ? 0 : small;
  }
  scoring first;
  if (lg_begin_scoring(&first, &context->space, &context->drawing, o, b->xy, NULL) != LEGIBLE_OK) return 0;
  const bool is_small = (size_t)first.job.graph->node_count + piece_count(&first.job) <= SMALL_LAYOUT &&
                        lg_cpu_seconds(&first.job) <= 0.5;
  return is_small && b->count >= (size_t)first.request.threads ? b->count : 0;
}

static legible_status make_room(legible_context *context, size_t count) {
  RESERVE(context->many, context->many_capacity, count);
  return LEGIBLE_OK;
}

/* `status` is of what came before, on this rank. */
static legible_status score_all(batch *b, legible_status status) {
  legible_context *context = b->context;
  b->each = context->options;
  b->each.details = 0;
  if (status == LEGIBLE_OK) status = make_room(context, b->count);
  TRY(lg_ranks_agree(&context->space.group, status, &context->space.log));
  TRY(status);
  b->in_lanes = count_for_lanes(b);
  progress reporter = start_progress(&context->options);
  lg_clear_messages(&context->space.log);
  lg_check_contradictions(&context->options, ONLY_NOTE, &context->space.log);
  if (b->in_lanes)
    TRY(score_side_by_side(b, (int)MIN(b->in_lanes, (size_t)lg_thread_limit(context)), &reporter));
  TRY(score_in_turn(b, &reporter));
  context->many_count = b->count;
  return b->count ? legible_select(context, 0) : LEGIBLE_OK;
}

static void forget_scores(legible_context *context) {
  lg_clear_messages(&context->space.log);
  context->many_count = 0;
  context->has_scores = false;
}

legible_status legible_score_many(legible_context *context, size_t count, const double *xy) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  forget_scores(context);
  return lg_conclude(&context->space.log, score_all(&(batch){context, xy, count}, LEGIBLE_OK));
}

legible_status legible_score_graphs(legible_context *context, size_t count, const size_t *starts,
                                    const double *xy, size_t edge_count, const uint32_t *ends) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  forget_scores(context);
  lg_keep_only_details(context, 0);
  arena memory = {0};
  graph_list graphs;
  legible_status status =
      lg_split_graphs(&graphs, count, starts, edge_count, ends, &memory, &context->space.log);
  status = score_all(&(batch){context, xy, count, &graphs}, status);
  lg_free_arena(&memory);
  const uint64_t version = context->drawing.version; /* which a GPU's copy of a graph goes by */
  lg_free_drawing(&context->drawing);
  context->drawing.version = version;
  return lg_conclude(&context->space.log, status);
}

legible_status legible_select(legible_context *context, size_t index) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  if (index >= context->many_count)
    return FAILURE(&context->space.log, LEGIBLE_BAD_ARGUMENT,
                   "there is no layout %zu: the last batch had %zu", index, context->many_count);
  context->last = context->many[index];
  context->has_scores = true;
  return lg_conclude(&context->space.log, LEGIBLE_OK);
}
