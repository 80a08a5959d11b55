/* The public functions that score many layouts. Each rank scores those that were dealt to it, the ranks share
 * those results, and then all score the rest together. */
#include "api/many/many.h"

#include <stdlib.h>
#include <string.h>

static legible_status score_one(const layout_batch *b, size_t index, workspace *w, graph_drawing *own,
                                const options *o, progress *reporter) {
  const graph_drawing *d = lg_drawing_of(b, index, own, &w->searches, &w->log);
  return lg_conclude(&w->log,
                     lg_score(w, d, o, positions_of(b, index), reporter, &b->context->many[index], NULL));
}

static legible_status score_in_turn(layout_batch *b, scored_by who, workspace *w, const options *o) {
  for (size_t i = 0; i < b->count; i++) {
    if (b->scored_by[i] != who) continue;
    begin_layouts(b, 1);
    const legible_status status = score_one(b, i, w, &b->drawing, o, &b->reporter);
    if (status != LEGIBLE_OK) return lg_blame_layout(b, status, i, &w->log);
  }
  return LEGIBLE_OK;
}

static legible_status score_in_lane(void *data, size_t index, lane *own) {
  const layout_batch *b = data;
  if (b->scored_by[index] != IN_A_LANE) return LEGIBLE_OK;
  own->index = index;
  return score_one(b, index, &own->space, &own->drawing, &b->in_lane, &(progress){0});
}

/* With all of this rank's threads, in a workspace that has no peers. */
static legible_status score_without_peers(layout_batch *b) {
  messages *log = &b->context->space.log;
  options o = b->in_lane;
  o.of[LEGIBLE_OPTION_THREADS] = lg_thread_limit(b->context);
  workspace alone;
  legible_status status = lg_open_workspace(&alone);
  alone.log.spelling = log->spelling;
  if (status == LEGIBLE_OK) status = score_in_turn(b, BY_THIS_RANK, &alone, &o);
  for (size_t i = 0; i < alone.log.note_count; i++) lg_add_note(log, "%s", alone.log.notes[i]);
  lg_close_workspace(&alone);
  return status;
}

/* The GPUs come first, since the CPU takes over what they fail to do. */
static legible_status score_own_layouts(layout_batch *b) {
  if (b->count) TRY(report_progress(&b->reporter, 0));
  TRY(lg_score_on_gpus(b));
  const size_t in_lanes = count_scored_by(b, IN_A_LANE);
  if (in_lanes) {
    begin_layouts(b, in_lanes);
    TRY(lg_run_lanes(b, b->count, score_in_lane, b));
  }
  return count_scored_by(b, BY_THIS_RANK) ? score_without_peers(b) : LEGIBLE_OK;
}

/* Collective. Of the ranks' failures, that of the earliest layout is reported. */
static legible_status agree_on_earliest(const layout_batch *b, legible_status status) {
  workspace *w = &b->context->space;
  uint64_t earliest = status == LEGIBLE_OK ? INT64_MAX : b->blamed;
  TRY(lg_ranks_reduce(&w->group, &earliest, 1, LEAST, &w->log));
  return lg_ranks_agree(&w->group, earliest == b->blamed ? status : LEGIBLE_OK, &w->log);
}

/* Each result is zero on all ranks but the one that found it, so a sum gives it to all. */
static legible_status share_results(const layout_batch *b) {
  _Static_assert(sizeof(score_result) % sizeof(uint64_t) == 0, "results are added as words");
  workspace *w = &b->context->space;
  score_result *results = b->context->many;
  if (!w->group.peers) return LEGIBLE_OK;
  for (size_t i = 0; i < b->count; i++)
    if (b->scored_by[i] == ELSEWHERE || b->scored_by[i] == BY_ALL) memset(&results[i], 0, sizeof *results);
  TRY(lg_ranks_reduce(&w->group, (uint64_t *)results, b->count * (sizeof *results / sizeof(uint64_t)), SUM,
                      &w->log));
  for (size_t i = 0; i < b->count; i++) {
    /* Exactly one rank has scored each layout that is not left for all. */
    INVARIANT(results[i].facts[LEGIBLE_FACT_RANKS] == (b->scored_by[i] == BY_ALL ? 0 : 1));
    results[i].facts[LEGIBLE_FACT_RANKS] = w->group.peers + 1;
  }
  return lg_ranks_share_notes(&w->group, &w->log);
}

static legible_status check_same_count(workspace *w, size_t count) {
  uint64_t least[] = {count, INT64_MAX - count};
  TRY(lg_ranks_reduce(&w->group, least, LENGTH(least), LEAST, &w->log));
  const size_t fewest = (size_t)least[0];
  const size_t most = (size_t)(INT64_MAX - least[1]);
  if (fewest == most) return LEGIBLE_OK;
  return FAILURE(&w->log, LEGIBLE_BAD_ARGUMENT,
                 "the ranks were given different numbers of layouts, from %zu to %zu", fewest, most);
}

static legible_status score_batch(layout_batch *b) {
  legible_context *context = b->context;
  workspace *w = &context->space;
  TRY(check_same_count(w, b->count));
  if (b->count) TRY(lg_deal_layouts(b));
  lg_check_contradictions(&context->options, ONLY_NOTE, &w->log);
  b->own_count = b->count - count_scored_by(b, ELSEWHERE);
  INVARIANT(w->group.peers || b->own_count == b->count);
  TRY(agree_on_earliest(b, score_own_layouts(b)));
  TRY(share_results(b));
  TRY(score_in_turn(b, BY_ALL, w, &b->each));
  INVARIANT(b->begun == b->own_count);
  context->many_count = b->count;
  return b->count ? legible_select(context, 0) : LEGIBLE_OK;
}

static legible_status make_room(layout_batch *b) {
  RESERVE(b->context->many, b->context->many_capacity, b->count);
  b->scored_by = malloc(MAX(b->count, 1));
  return b->scored_by ? LEGIBLE_OK : LEGIBLE_NO_MEMORY;
}

/* `status` is of what came before, on this rank. */
static legible_status score_all(layout_batch *b, legible_status status) {
  legible_context *context = b->context;
  b->each = context->options;
  b->each.details = 0;
  b->in_lane = b->each;
  b->in_lane.of[LEGIBLE_OPTION_THREADS] = 1;
  b->in_lane.of[LEGIBLE_OPTION_BACKEND] = LEGIBLE_BACKEND_CPU;
  b->in_lane.gpu_count = 0;
  b->in_lane.of[LEGIBLE_OPTION_REDUCE] = LEGIBLE_REDUCE_AUTO;
  b->reporter = start_progress(&context->options);
  if (status == LEGIBLE_OK) status = make_room(b);
  legible_status agreed = lg_ranks_agree(&context->space.group, status, &context->space.log);
  if (status == LEGIBLE_OK && agreed == LEGIBLE_OK) agreed = score_batch(b);
  lg_close_lanes(b);
  free(b->scored_by);
  return agreed;
}

static void forget_scores(legible_context *context) {
  lg_clear_messages(&context->space.log);
  context->many_count = 0;
  context->has_scores = false;
}

legible_status legible_score_many(legible_context *context, size_t count, const double *xy) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  forget_scores(context);
  return lg_conclude(&context->space.log, score_all(&(layout_batch){context, xy, count}, LEGIBLE_OK));
}

legible_status legible_score_graphs(legible_context *context, size_t count, const size_t *starts,
                                    const double *xy, size_t edge_count, const uint32_t *ends) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  forget_scores(context);
  arena memory = {0};
  graph_list graphs;
  layout_batch b = {context, xy, count, &graphs};
  b.drawing.version = context->drawing.version;
  legible_status status =
      lg_split_graphs(&graphs, count, starts, edge_count, ends, &memory, &context->space.log);
  status = score_all(&b, status);
  lg_free_arena(&memory);
  if (status == LEGIBLE_OK) {
    lg_keep_only_details(context, 0);
    lg_free_drawing(&context->drawing);
  }
  /* The workspace's plan of the searches and a GPU's copy of a graph may be of one of the batch. */
  context->space.searches.is_made = false;
  context->drawing.version = b.drawing.version + 1;
  lg_free_drawing(&b.drawing);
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
