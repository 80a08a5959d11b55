/* Sums the edges' angles to the nearest axis, for edge orthogonality, and the angles at their bends, for
 * bending. */
#include "cpu/steps.h"
#include "geometry/angle.h"

/* In right angles. */
static double turn_at(point before, point bend, point after) {
  const point in = {bend.x - before.x, bend.y - before.y}, out = {after.x - bend.x, after.y - bend.y};
  const double dot = in.x * out.x + in.y * out.y;
  const double acute = 4 * quadrant_turns(fabs(dot), fabs(in.x * out.y - in.y * out.x));
  return dot < 0 ? 2 - acute : acute;
}

/* Its pieces count by their lengths. */
static void measure_route(totals *sum, const job *j, uint32_t path) {
  double length = 0, slanted = 0;
  for (uint32_t i = 0; i < pieces_in(j, path); i++) {
    const point from = point_on(j, path, i), to = point_on(j, path, i + 1);
    length += distance(from, to);
    slanted += distance(from, to) * slant_of(from, to);
    if (i) sum->of[TOTAL_TURNS] += in_fractions(turn_at(point_on(j, path, i - 1), from, to));
  }
  if (length > 0) sum->of[TOTAL_SLANTS] += in_fractions(slanted / length);
}

static void measure_edges(void *data, item_run run) {
  const step_context *s = data;
  const job *j = s->job;
  const size_t first = share_begin(s->share, drawn_graph(j)->edge_count);
  for (uint32_t i = (uint32_t)(first + run.begin); i < first + run.end; i++)
    if (are_straight(j))
      run.worker->sum.of[TOTAL_SLANTS] += in_fractions(slant_of(point_on(j, i, 0), point_on(j, i, 1)));
    else
      measure_route(&run.worker->sum, j, i);
}

legible_status lg_measure_slants(step_context *s) {
  const size_t m = drawn_graph(s->job)->edge_count;
  return lg_for_runs(s->pool, share_end(s->share, m) - share_begin(s->share, m), measure_edges, s);
}
