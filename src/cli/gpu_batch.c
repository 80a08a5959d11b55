/* Where there is a GPU, a study's layouts wait once they are read, and are then scored in one call. The
 * library deals them to the GPUs and threads, and a GPU takes small ones many at a time. */
#include <stdlib.h>
#include <string.h>

#include "cli/score_input.h"

static uint32_t *ends_of(const waiting_layout *w) {
  return (uint32_t *)(w->xy + 2 * w->node_count);
}

bool make_wait(run *r, size_t input, const legible_layout *layout) {
  if (legible_layout_traits(layout) & LEGIBLE_READ_AS_DRAWN) return false;
  waiting_layout *w = &r->waiting[input];
  *w = (waiting_layout){legible_layout_node_count(layout), legible_layout_edge_count(layout)};
  const size_t of_nodes = 2 * w->node_count * sizeof(double);
  const size_t of_edges = 2 * w->edge_count * sizeof(uint32_t);
  w->xy = malloc(of_nodes + of_edges + 1);
  if (!w->xy) return false;
  memcpy(w->xy, legible_layout_positions(layout), of_nodes);
  memcpy(ends_of(w), legible_layout_ends(layout), of_edges);
  return true;
}

/* As legible_score_graphs() takes them. */
typedef struct {
  size_t count, edge_count;
  size_t *starts;
  double *xy;
  uint32_t *ends;
} joined_graphs;

static bool join_graphs(joined_graphs *all, const waiting_layout *first, const waiting_layout *past) {
  size_t nodes = 0;
  size_t edges = 0;
  for (const waiting_layout *w = first; w < past; w++) {
    nodes += w->xy ? w->node_count : 0;
    edges += w->xy ? w->edge_count : 0;
  }
  all->starts = calloc((size_t)(past - first) + 1, sizeof *all->starts);
  all->xy = calloc(2 * nodes + 1, sizeof *all->xy);
  all->ends = calloc(2 * edges + 1, sizeof *all->ends);
  if (!all->starts || !all->xy || !all->ends || nodes > UINT32_MAX) return false;
  for (const waiting_layout *w = first; w < past; w++) {
    if (!w->xy) continue;
    const size_t start = all->starts[all->count++];
    all->starts[all->count] = start + w->node_count;
    memcpy(all->xy + 2 * start, w->xy, 2 * w->node_count * sizeof *all->xy);
    for (size_t i = 0; i < 2 * w->edge_count; i++)
      all->ends[2 * all->edge_count + i] = ends_of(w)[i] + (uint32_t)start;
    all->edge_count += w->edge_count;
  }
  return true;
}

void score_waiting(scorer *sc, size_t first, size_t past) {
  run *r = sc->run;
  joined_graphs all = {0};
  bool is_scored = join_graphs(&all, r->waiting + first, r->waiting + past) && all.count > 0 &&
                   select_metrics(r->settings, sc->context, false) == LEGIBLE_OK;
  sc->at_once = all.count;
  is_scored = is_scored && legible_score_graphs(sc->context, all.count, all.starts, all.xy, all.edge_count,
                                                all.ends) == LEGIBLE_OK;
  for (size_t input = first, index = 0; input < past; input++) {
    if (!r->waiting[input].xy) continue;
    if (is_scored && legible_select(sc->context, index++) == LEGIBLE_OK)
      copy_scores(&r->results[input], sc->context, 0);
    else
      memset(&r->results[input], 0, sizeof *r->results);
    free(r->waiting[input].xy);
    r->waiting[input].xy = NULL;
    r->steps_done++;
  }
  free(all.starts);
  free(all.xy);
  free(all.ends);
}
