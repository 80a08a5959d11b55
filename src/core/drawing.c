#include "core/drawing.h"

#include <stdlib.h>
#include <string.h>

#include "base/threads.h"
#include "core/grouping.h"
#include "geometry/outline.h"

typedef struct {
  const uint32_t *from;
  uint32_t *to;
} end_copy;

static void copy_ends(void *data, item_range run) {
  const end_copy *c = data;
  if (run.end > run.begin)
    memcpy(c->to + 2 * run.begin, c->from + 2 * run.begin, 2 * (run.end - run.begin) * sizeof *c->to);
}

static legible_status build(graph_drawing *d, size_t node_count, size_t edge_count, const uint32_t *ends,
                            const size_t *starts, const double *points, int threads, messages *log) {
  if (edge_count && !ends) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "the ends are NULL");
  if (edge_count && starts && !points) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "the points are NULL");
  TRY(lg_build_graph(&d->graph, node_count, edge_count, ends, threads, &d->memory, log));
  TAKE(&d->memory, d->given_ends, 2 * edge_count);
  spread_runs_briefly(threads, edge_count, copy_ends, &(end_copy){ends, d->given_ends});
  d->given_count = edge_count;
  if (!starts) return LEGIBLE_OK;
  TAKE_ZEROED(&d->memory, d->routes, 1);
  return lg_build_routes(d->routes, (uint32_t)node_count, edge_count, ends, starts, points, log);
}

static legible_status conclude(setting_outcome *outcome, legible_status status, messages *log) {
  outcome->status = lg_conclude(log, status);
  memcpy(outcome->error, log->error, sizeof outcome->error);
  return status;
}

legible_status lg_set_edges(graph_drawing *d, size_t node_count, size_t edge_count, const uint32_t *ends,
                            const size_t *starts, const double *points, int threads, messages *log) {
  graph_drawing made = {0};
  const legible_status status = build(&made, node_count, edge_count, ends, starts, points, threads, log);
  if (status != LEGIBLE_OK) lg_free_drawing(&made);
  made.version = d->version + 1;
  lg_free_drawing(d);
  *d = made;
  return conclude(&d->of_graph, status, log);
}

static legible_status copy_radii(graph_drawing *d, const double *radii, messages *log) {
  const size_t count = d->graph.node_count;
  for (size_t i = 0; i < count; i++)
    if (!(radii[i] >= 0 && radii[i] <= LARGEST_COORDINATE))
      return FAILURE(log, LEGIBLE_BAD_INPUT, "the radius of node %zu is not between 0 and 1e100", i);
  d->radii = lg_allocate(count, sizeof *d->radii);
  if (!d->radii) return LEGIBLE_NO_MEMORY;
  for (size_t i = 0; i < count; i++) d->radii[i] = flush_tiny(radii[i]);
  return LEGIBLE_OK;
}

/* An ellipse with no area is as good as its box. */
static legible_status copy_outlines(graph_drawing *d, const double *sizes, const uint8_t *boxes,
                                    messages *log) {
  d->outlines = lg_allocate(d->graph.node_count, sizeof *d->outlines);
  if (!d->outlines) return LEGIBLE_NO_MEMORY;
  for (size_t i = 0; i < d->graph.node_count; i++) {
    const double width = sizes[2 * i], height = sizes[2 * i + 1];
    if (!isnan(width) && !(width >= 0 && height >= 0 && greater(width, height) <= LARGEST_COORDINATE))
      return FAILURE(log, LEGIBLE_BAD_INPUT, "the size of node %zu is not between 0 and 1e100", i);
    const point half = {isnan(width) ? NAN : flush_tiny(width / 2), flush_tiny(height / 2)};
    d->outlines[i] = (outline){half, (boxes && boxes[i]) || half.x == 0 || half.y == 0};
  }
  return LEGIBLE_OK;
}

legible_status lg_set_sizes(graph_drawing *d, const double *radii, const double *sizes, const uint8_t *boxes,
                            messages *log) {
  if (!has_graph(d)) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "set a graph first");
  free(d->radii);
  free(d->outlines);
  d->radii = NULL;
  d->outlines = NULL;
  if (radii) return conclude(&d->of_graph, copy_radii(d, radii, log), log);
  return conclude(&d->of_graph, sizes ? copy_outlines(d, sizes, boxes, log) : LEGIBLE_OK, log);
}

/* Each end of each given edge, under its node. */
static size_t load_given_ends(void *data, size_t first, size_t count, keyed_value *to) {
  const graph_drawing *d = data;
  for (size_t i = 0; i < count; i++) to[i] = (keyed_value){d->given_ends[first + i], (uint32_t)(first + i)};
  return count;
}

static legible_status copy_lengths(graph_drawing *d, const double *given, arena *scratch, messages *log) {
  const graph *g = &d->graph;
  for (size_t i = 0; i < d->given_count; i++)
    if (!(given[i] >= 0 && given[i] <= LARGEST_COORDINATE))
      return FAILURE(log, LEGIBLE_BAD_INPUT, "the length of edge %zu is %s", i,
                     given[i] < 0 ? "negative" : "not a number from 0 to 1e100");
  uint32_t *ends, *first_end;
  double *shortest; /* from the node at hand to each other */
  TAKE(scratch, ends, 2 * d->given_count);
  TAKE(scratch, first_end, (size_t)g->node_count + 1);
  TAKE(scratch, shortest, g->node_count);
  TRY(lg_group((grouping){load_given_ends, d, 2 * d->given_count, g->node_count, 1}, ends, first_end));
  d->lengths = lg_allocate(2 * (size_t)g->edge_count, sizeof *d->lengths);
  if (!d->lengths) return LEGIBLE_NO_MEMORY;
  for (uint32_t node = 0; node < g->node_count; node++) {
    const uint32_t *first = ends + first_end[node];
    const uint32_t *past = ends + first_end[node + 1];
    for (const uint32_t *end = first; end < past; end++) shortest[d->given_ends[*end ^ 1]] = INFINITY;
    for (const uint32_t *end = first; end < past; end++) {
      double *least = &shortest[d->given_ends[*end ^ 1]];
      *least = lesser(*least, flush_tiny(given[*end / 2]));
    }
    for (uint32_t k = g->first_neighbour[node]; k < g->first_neighbour[node + 1]; k++)
      d->lengths[k] = shortest[g->neighbours[k]];
  }
  return LEGIBLE_OK;
}

legible_status lg_set_lengths(graph_drawing *d, const double *given, messages *log) {
  if (!has_graph(d)) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "set a graph first");
  free(d->lengths);
  d->lengths = NULL;
  arena scratch = {0};
  const legible_status status = given ? copy_lengths(d, given, &scratch, log) : LEGIBLE_OK;
  lg_free_arena(&scratch);
  return conclude(&d->of_lengths, status, log);
}

legible_status lg_set_diagram(graph_drawing *d, const legible_diagram *given, messages *log) {
  if (!has_graph(d)) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "set a graph first");
  lg_free_diagram(&d->diagram);
  const legible_status status =
      given ? lg_copy_diagram(&d->diagram, given, d->graph.node_count, d->given_count, log) : LEGIBLE_OK;
  if (status != LEGIBLE_OK) lg_free_diagram(&d->diagram);
  return conclude(&d->of_diagram, status, log);
}

void lg_free_drawing(graph_drawing *d) {
  lg_free_diagram(&d->diagram);
  if (d->routes) lg_free_arena(&d->routes->memory);
  lg_free_arena(&d->memory);
  free(d->radii);
  free(d->outlines);
  free(d->lengths);
  *d = (graph_drawing){0};
}
