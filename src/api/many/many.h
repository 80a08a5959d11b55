/* Many layouts in one call, of one graph or each of its own. Where there are enough of them, each goes whole
 * to one thread, GPU or rank. The rest are scored in turn, each by all. */
#pragma once

#include "api/context.h"
#include "core/graph_list.h"
#include "cpu/pool.h"

/* Who scores a layout. All ranks agree on which are BY_ALL, and each of the others is ELSEWHERE on all ranks
 * but one. */
typedef enum {
  BY_ALL,    /* every thread, GPU and rank together */
  ELSEWHERE, /* another rank */
  ON_A_GPU,  /* one of this rank's */
  IN_A_LANE, /* one of this rank's threads */
  BY_THIS_RANK
} scored_by;

/* What a thread needs in order to take whole layouts. Its workspace has no GPU and no peers. */
typedef struct {
  workspace space;
  graph_drawing drawing; /* if each layout has its own graph */
  legible_status status;
  size_t index; /* of the layout that it took last */
} lane;

typedef struct {
  legible_context *context;
  const double *xy;
  size_t count;
  const graph_list *graphs; /* NULL if the layouts are of the context's drawing */
  graph_drawing drawing;    /* of the graph that the calling thread took last */
  options each;             /* for each layout */
  options in_lane;          /* the same, for one thread's CPU */

  uint8_t *scored_by; /* of each layout */
  bool suits_lanes;   /* the context's drawing is small and quick enough for one thread */
  census gpus;

  size_t blamed; /* the layout that failed, or 0 */
  progress reporter;
  size_t begun, own_count; /* of the layouts that are not ELSEWHERE */
  thread_pool pool;
  lane *lanes; /* one for each thread, from their first use on */
  int lane_count;
} layout_batch;

static inline size_t nodes_of(const layout_batch *b, size_t index) {
  return b->graphs ? nodes_in(b->graphs, index) : b->context->drawing.graph.node_count;
}

/* Of its own graph, loops and repeats count too. */
static inline size_t edges_of(const layout_batch *b, size_t index) {
  return b->graphs ? edges_in(b->graphs, index) : b->context->drawing.graph.edge_count;
}

static inline size_t size_of_layout(const layout_batch *b, size_t index) {
  return nodes_of(b, index) + edges_of(b, index);
}

static inline const double *positions_of(const layout_batch *b, size_t index) {
  if (!b->xy) return NULL;
  return b->xy + 2 * (b->graphs ? b->graphs->first_node[index] : index * nodes_of(b, index));
}

static inline size_t count_scored_by(const layout_batch *b, scored_by who) {
  size_t count = 0;
  for (size_t i = 0; i < b->count; i++) count += b->scored_by[i] == who;
  return count;
}

/* Makes the reports that follow be about the next `count` layouts. */
static inline void begin_layouts(layout_batch *b, size_t count) {
  INVARIANT(count > 0 && b->begun + count <= b->own_count);
  const double each = 1 / (double)b->own_count;
  b->reporter.span = (progress_span){(double)b->begun * each, (double)count * each};
  b->begun += count;
}

/* ---- lanes.c ---- */

/* The drawing of a layout. One that has its own graph is made in `own`, and voids `searches`. A failure to
 * make it shows when it is scored. */
const graph_drawing *lg_drawing_of(const layout_batch *b, size_t index, graph_drawing *own,
                                   search_plan *searches, messages *log);

/* Gives the context the error of a layout. */
legible_status lg_blame_layout(layout_batch *b, legible_status status, size_t index, const messages *why);

/* Runs task(data, i, lane) for each i < count, which sets the lane's `index`. The context gets the notes of
 * all lanes, and the failure of the earliest layout. */
typedef legible_status lane_task(void *data, size_t i, lane *own);
legible_status lg_run_lanes(layout_batch *b, size_t count, lane_task *task, void *data);
void lg_close_lanes(layout_batch *b);

/* ---- deal.c ---- */

/* Collective: sets `scored_by`, and opens the GPUs that the batch deserves. */
legible_status lg_deal_layouts(layout_batch *b);

/* Which of this rank's threads take a layout that no other rank helps with. */
scored_by lg_cpu_taker(const layout_batch *b, size_t index);

/* ---- on_gpus.c ---- */

/* Scores the layouts that are ON_A_GPU. If a GPU fails and was not demanded, it gives the rest to the CPU. */
legible_status lg_score_on_gpus(layout_batch *b);
