/* Sorts the edges by graph, with a counting sort. */
#include "core/graph_list.h"

#include <string.h>

/* Edges mostly come graph by graph, so `guess` is tried first. */
static size_t graph_of(const size_t *starts, size_t count, size_t node, size_t guess) {
  if (starts[guess] <= node && node < starts[guess + 1]) return guess;
  size_t low = 0;
  for (size_t high = count; high - low > 1;) {
    const size_t middle = (low + high) / 2;
    if (starts[middle] <= node)
      low = middle;
    else
      high = middle;
  }
  return low;
}

static legible_status check_starts(size_t count, const size_t *starts, messages *log) {
  if (count && !starts) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "the starts are NULL");
  if (count && starts[0]) return FAILURE(log, LEGIBLE_BAD_INPUT, "the first graph must start at node 0");
  for (size_t i = 0; i < count; i++)
    if (starts[i + 1] < starts[i])
      return FAILURE(log, LEGIBLE_BAD_INPUT, "graph %zu ends before it starts", i);
  return LEGIBLE_OK;
}

legible_status lg_split_graphs(graph_list *l, size_t count, const size_t *starts, size_t edge_count,
                               const uint32_t *ends, arena *memory, messages *log) {
  TRY(check_starts(count, starts, log));
  if (edge_count && !ends) return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "the ends are NULL");
  const size_t nodes = count ? starts[count] : 0;
  l->first_node = starts;
  TAKE_ZEROED(memory, l->first_edge, count + 2);
  TAKE(memory, l->ends, 2 * edge_count);
  /* Each cursor ends up at its graph's end, which is where the next graph starts. */
  size_t *cursors = l->first_edge + 1;
  for (size_t i = 0, own = 0; i < edge_count; i++) {
    const uint32_t u = ends[2 * i], v = ends[2 * i + 1];
    if (MAX(u, v) >= nodes)
      return FAILURE(log, LEGIBLE_BAD_INPUT, "edge %zu ends on node %u, but there are only %zu nodes", i,
                     MAX(u, v), nodes);
    own = graph_of(starts, count, u, own);
    const size_t other = graph_of(starts, count, v, own);
    if (other != own)
      return FAILURE(log, LEGIBLE_BAD_INPUT,
                     "edge %zu joins two graphs: node %u is in graph %zu, and node %u in graph %zu", i, u,
                     own, v, other);
    cursors[own + 1]++;
  }
  for (size_t i = 0; i < count; i++) cursors[i + 1] += cursors[i];
  for (size_t i = 0, own = 0; i < edge_count; i++) {
    own = graph_of(starts, count, ends[2 * i], own);
    uint32_t *slot = l->ends + 2 * cursors[own]++;
    for (size_t end = 0; end < 2; end++) slot[end] = ends[2 * i + end] - (uint32_t)starts[own];
  }
  INVARIANT(l->first_edge[count] == edge_count);
  return LEGIBLE_OK;
}
