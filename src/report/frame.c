#include "report/frame.h"

#include <stdlib.h>

#include "base/random.h"
#include "geometry/meeting.h"

enum { SAMPLE = 1024, LEAST_EDGES = 20 };

static frame frame_around(const layout_view *v, box b, double margin) {
  const double side = longer_side(b) > 0 ? margin * longer_side(b) : 1;
  return (frame){{(b.low.x + b.high.x) / 2, (b.low.y + b.high.y) / 2},
                 side,
                 lesser(greater((b.high.y - b.low.y) / side + 0.08, 0.25), 1),
                 v->y_axis == LEGIBLE_Y_DOWN ? 1 : -1};
}

frame lg_whole_frame(const layout_view *v) {
  return frame_around(v, lg_picture_bounds(&v->job), 1.04);
}

static int by_value(const void *a, const void *b) {
  return sign_of(*(const double *)a - *(const double *)b);
}

/* This samples the edges' ends and not the nodes, so that a ring of isolated nodes does not hide a dense
 * core. */
bool lg_dense_frame(const layout_view *v, frame whole, frame *dense) {
  const graph *g = drawn_graph(&v->job);
  if (g->edge_count < LEAST_EDGES) return false;
  double x[SAMPLE], y[SAMPLE];
  for (size_t i = 0; i < SAMPLE; i++) {
    const point at = v->job.at[g->neighbours[scramble(i + 1) % (2 * (size_t)g->edge_count)]];
    x[i] = at.x;
    y[i] = at.y;
  }
  qsort(x, SAMPLE, sizeof *x, by_value);
  qsort(y, SAMPLE, sizeof *y, by_value);
  const size_t low = SAMPLE / 20, high = SAMPLE - 1 - low;
  const box most = {{x[low], y[low]}, {x[high], y[high]}};
  *dense = frame_around(v, most, 1.5);
  dense->height = 1;
  return longer_side(most) > 0 && dense->side < 0.4 * whole.side;
}

/* Brings `to` along the segment until it is within the limits, measuring from the other end. */
static bool pull_in(point from, point *to, box limits) {
  for (int axis = 0; axis < 2; axis++) {
    const double limit = nearest_in(limits, *to).x;
    if (limit != to->x) {
      if (sign_of(from.x - limit) == sign_of(to->x - limit)) return false;
      *to = (point){limit, from.y + (limit - from.x) / (to->x - from.x) * (to->y - from.y)};
    }
    from = transposed(from);
    *to = transposed(*to);
  }
  return true;
}

bool lg_frame_segment(frame f, point *a, point *b, double size) {
  const box limits = {{0.002 * size, 0.002 * size}, {0.998 * size, 0.998 * size}};
  *a = framed(f, *a, size);
  *b = framed(f, *b, size);
  if (!pull_in(*a, b, limits) || !pull_in(*b, a, limits)) return false;
  *a = nearest_in(limits, *a);
  *b = nearest_in(limits, *b);
  return true;
}
