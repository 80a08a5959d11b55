/* Makes the layouts of a case, and scores them. */
#include <stdlib.h>

#include "base/clock.h"
#include "base/random.h"
#include "kit.h"
#include "shapes.h"

enum { MESH_EDGES_PER_NODE = 3, EDGES_PER_NODE = 10, SMALL_EDGES_PER_NODE = 3 };

typedef struct {
  workload *to;
  size_t first_node;
  bool takes_edges;
} filling;

static void add_node(void *data, size_t id, point at) {
  const filling *f = data;
  f->to->xy[2 * (f->first_node + id)] = at.x;
  f->to->xy[2 * (f->first_node + id) + 1] = at.y;
}

static void add_edge(void *data, size_t u, size_t v) {
  const filling *f = data;
  if (!f->takes_edges) return;
  uint32_t *ends = f->to->ends + 2 * f->to->edge_count++;
  ends[0] = (uint32_t)(f->first_node + u);
  ends[1] = (uint32_t)(f->first_node + v);
}

bool make_workload(workload *w, const timed_case *of, size_t edges) {
  const bool is_mesh = strcmp(of->shape, "mesh") == 0;
  const size_t each = of->call == ONE_LAYOUT ? edges : of->edges_each;
  size_t per_node = of->call == ONE_LAYOUT ? EDGES_PER_NODE : SMALL_EDGES_PER_NODE;
  if (is_mesh) per_node = MESH_EDGES_PER_NODE;
  *w = (workload){of, (edges + each - 1) / each, each / per_node};
  w->starts = calloc(w->count + 1, sizeof *w->starts);
  w->ends = calloc(2 * each * (of->call == MANY_GRAPHS ? w->count : 1), sizeof *w->ends);
  w->xy = calloc(2 * w->nodes * w->count, sizeof *w->xy);
  bool is_made = w->starts && w->ends && w->xy;
  for (size_t i = 0; is_made && i < w->count; i++) {
    filling f = {w, i * w->nodes, i == 0 || of->call == MANY_GRAPHS};
    w->starts[i + 1] = f.first_node + w->nodes;
    is_made =
        make_shape(of->shape, w->nodes, is_mesh ? 0 : each, i + 1, &(shape_sink){add_node, add_edge, &f});
  }
  if (!is_made) puts("FAILED: out of memory");
  return is_made;
}

void free_workload(workload *w) {
  free(w->starts);
  free(w->ends);
  free(w->xy);
}

static bool succeeds(legible_context *context, const workload *w, legible_status status) {
  if (status != LEGIBLE_OK) printf("FAILED: %s: %s\n", w->of->name, legible_error(context));
  return status == LEGIBLE_OK;
}

bool prepare(legible_context *context, const workload *w) {
  if (!succeeds(context, w, legible_set_metrics(context, w->of->metrics))) return false;
  return w->of->call == MANY_GRAPHS ||
         succeeds(context, w, legible_set_graph(context, w->nodes, w->edge_count, w->ends));
}

static legible_status score(legible_context *context, const workload *w) {
  if (w->of->call == ONE_LAYOUT) return legible_score(context, w->xy);
  if (w->of->call == MANY_LAYOUTS) return legible_score_many(context, w->count, w->xy);
  return legible_score_graphs(context, w->count, w->starts, w->xy, w->edge_count, w->ends);
}

bool time_once(legible_context *context, const workload *w, double *seconds) {
  const double start = seconds_now();
  const legible_status status = score(context, w);
  *seconds = seconds_now() - start;
  return succeeds(context, w, status);
}

uint64_t digits_of(legible_context *context, const workload *w) {
  uint64_t hash = 0;
  for (size_t i = 0; i < w->count; i++) {
    if (w->of->call != ONE_LAYOUT) (void)legible_select(context, i); /* the batch has that many */
    for (legible_metric metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++) {
      hash = scramble(hash + bits_of(legible_value(context, metric)));
      hash = scramble(hash + (uint64_t)legible_count(context, metric));
    }
  }
  return hash;
}

void record(FILE *figures, const char *name, size_t layouts, size_t edges, const char *scorer,
            double seconds) {
  fprintf(figures, "%s,%zu,%zu,%s,%.6f\n", name, layouts, edges, scorer, seconds);
  fflush(figures);
}
