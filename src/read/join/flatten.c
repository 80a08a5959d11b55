/* Cuts the curves of routes into straight pieces. A first pass only counts the points, so that a file with
 * too many is refused before memory is allocated for them. */
#include "core/graph.h"
#include "read/join/join.h"

/* The routes may have this many points, and so many more for each step that the file gives. */
enum { FREE_POINTS = 10000000, POINTS_PER_STEP = 16, TOLERANCES_PER_SIDE = 10000 };

typedef struct {
  reader *reader;
  layout_arrays *out;
  double tolerance;
  size_t count, limit;
  double *xy;           /* NULL while counting */
  const uint32_t *ends; /* of the edge at hand */
  size_t followed, broken, painted;
} flattening;

static void set_point(double *xy, size_t index, point at) {
  xy[2 * index] = at.x;
  xy[2 * index + 1] = at.y;
}

static legible_status refuse_route(const flattening *f, const char *why) {
  const names *all = &f->reader->input->names;
  return REFUSE(f->reader, "the route from \"%.80s\" to \"%.80s\" %s", text_of(all, f->out->ids[f->ends[0]]),
                text_of(all, f->out->ids[f->ends[1]]), SPELT(&f->reader->input->log, why));
}

static legible_status check_point(const flattening *f, point at) {
  if (fabs(at.x) <= LARGEST_COORDINATE && fabs(at.y) <= LARGEST_COORDINATE) return LEGIBLE_OK;
  return refuse_route(f, "has a point that is NaN, infinite or over the limit of 1e100");
}

static legible_status check_room(const flattening *f, double points) {
  if (points <= (double)(f->limit - f->count)) return LEGIBLE_OK;
  return refuse_route(f,
                      "takes the points of the routes over the limit for a file of this size: give a larger "
                      "{curve-tolerance}, or look for a wild control point");
}

static legible_status put(flattening *f, point at) {
  TRY(check_point(f, at));
  TRY(check_room(f, 1));
  if (f->xy) set_point(f->xy, f->count, at);
  f->count++;
  return LEGIBLE_OK;
}

/* ---- Curves, without their ends ---- */

/* An odd number, as symmetric curves cross at their middles. While counting, none is left to make. */
static legible_status plan_pieces(flattening *f, double least, size_t *pieces) {
  TRY(check_room(f, least));
  *pieces = (size_t)ceil(least) | 1;
  if (f->xy) return LEGIBLE_OK;
  f->count += *pieces - 1;
  *pieces = 0;
  return LEGIBLE_OK;
}

static double off_line(point a, point b, point c) {
  return fabs((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)) / distance(a, b);
}

static double second_difference(const point *p) {
  return hypot(p[0].x + p[2].x - 2 * p[1].x, p[0].y + p[2].y - 2 * p[1].y);
}

/* The sums are grouped so that a curve and its reverse have the same points. */
static legible_status cut_cubic(flattening *f, const point p[4]) {
  for (int i = 1; i < 4; i++) TRY(check_point(f, p[i]));
  if (!same_point(p[0], p[3]) &&
      greater(off_line(p[0], p[3], p[1]), off_line(p[0], p[3], p[2])) <= f->tolerance)
    return LEGIBLE_OK;
  size_t pieces;
  TRY(plan_pieces(f, sqrt(0.75 * greater(second_difference(p), second_difference(p + 1)) / f->tolerance),
                  &pieces));
  for (size_t i = 1; i < pieces; i++) {
    const double t = (double)i / (double)pieces, s = (double)(pieces - i) / (double)pieces;
    const double a = s * s * s, b = 3 * (s * t) * s, c = 3 * (s * t) * t, d = t * t * t;
    TRY(put(f, (point){(a * p[0].x + d * p[3].x) + (b * p[1].x + c * p[2].x),
                       (a * p[0].y + d * p[3].y) + (b * p[1].y + c * p[2].y)}));
  }
  return LEGIBLE_OK;
}

static point two_thirds(point from, point to) {
  return (point){from.x + 2 * (to.x - from.x) / 3, from.y + 2 * (to.y - from.y) / 3};
}

static legible_status cut_arc(flattening *f, point start, point end, const path_step *arc) {
  const bool is_backwards = precedes(end, start);
  const point from = is_backwards ? end : start;
  const point u = arc[0].at, v = arc[1].at;
  const double first = arc[2].at.x, sweep = arc[2].at.y, radius = greater(hypot(u.x, u.y), hypot(v.x, v.y));
  size_t pieces;
  for (int i = 0; i < 3; i++) TRY(check_point(f, arc[i].at));
  TRY(plan_pieces(f, fabs(sweep) / (4 * asin(sqrt(lesser(f->tolerance / (2 * radius), 1)))), &pieces));
  for (size_t i = 1; i < pieces; i++) {
    const double half = sweep * (double)(is_backwards ? pieces - i : i) / (double)pieces / 2;
    const double a = -2 * sin(half) * sin(first + half), b = 2 * sin(half) * cos(first + half);
    TRY(put(f, (point){from.x + a * u.x + b * v.x, from.y + a * u.y + b * v.y}));
  }
  return LEGIBLE_OK;
}

/* ---- Routes ---- */

static legible_status follow_steps(flattening *f, const sketched_route *route) {
  const path_step *steps = f->reader->sketch.steps;
  for (size_t i = route->begin, last = i; i < route->end; i++) {
    if (steps[i].kind > STEP_TO) continue;
    const path_step *s = steps + last;
    const point from = s->at, to = steps[i].at;
    if (i - last == QUADRATIC_STEPS)
      TRY(cut_cubic(f, (point[]){from, two_thirds(from, s[1].at), two_thirds(to, s[1].at), to}));
    if (i - last == CUBIC_STEPS) TRY(cut_cubic(f, (point[]){from, s[1].at, s[2].at, to}));
    if (i - last == ARC_STEPS) TRY(cut_arc(f, from, to, s + 1));
    if (i == route->begin || steps[i].kind == STEP_TO) TRY(put(f, to));
    last = i;
  }
  return LEGIBLE_OK;
}

static point port_of(const flattening *f, const sketched_route *route, int end) {
  const layout_arrays *out = f->out;
  const point centre = point_in(out->xy, f->ends[end]), port = route->ports[end];
  if (!route->ports_are_scaled) return (point){centre.x + port.x, centre.y + port.y};
  const point size = out->sizes ? point_in(out->sizes, f->ends[end]) : (point){NAN, NAN};
  return isnan(size.x) ? centre : (point){centre.x + port.x * size.x / 2, centre.y + port.y * size.y / 2};
}

static void turn_if_backwards(const flattening *f, size_t first) {
  const double *centres = f->out->xy;
  const point u = point_in(centres, f->ends[0]), v = point_in(centres, f->ends[1]);
  const point a = point_in(f->xy, first), b = point_in(f->xy, f->count - 1);
  if (distance(a, v) + distance(b, u) >= distance(a, u) + distance(b, v)) return;
  for (size_t i = first, j = f->count - 1; i < j; i++, j--) {
    const point displaced = point_in(f->xy, i);
    set_point(f->xy, i, point_in(f->xy, j));
    set_point(f->xy, j, displaced);
  }
}

static legible_status follow_route(flattening *f, const sketched_route *route) {
  const size_t first = f->count;
  if (route->kind == BENDS_ONLY) {
    const point none = {0, 0};
    if (route->begin == route->end && same_point(route->ports[0], none) && same_point(route->ports[1], none))
      return LEGIBLE_OK;
    TRY(put(f, port_of(f, route, 0)));
    TRY(follow_steps(f, route));
    if (f->xy && route->may_be_backwards && f->count > first + 1) turn_if_backwards(f, first + 1);
    return put(f, port_of(f, route, 1));
  }
  TRY(follow_steps(f, route));
  if (f->xy && f->count > first) turn_if_backwards(f, first);
  return LEGIBLE_OK;
}

static legible_status follow_routes(flattening *f) {
  const layout_arrays *out = f->out;
  const sketch *s = &f->reader->sketch;
  f->count = f->followed = f->broken = f->painted = 0;
  for (size_t link = 0; link < out->edge_count; link++) {
    const uint32_t route = route_of_edge(s, link);
    f->ends = out->ends + 2 * link;
    if (f->xy) out->route_starts[link] = f->count;
    const size_t first = f->count;
    const bool is_loop = f->ends[0] == f->ends[1], is_given = !is_loop && route != NONE;
    f->painted += is_given ? s->routes[route].kind == PAINTED_PATH : !is_loop && s->paints_the_rest;
    f->broken += is_given && s->routes[route].kind == BROKEN_PATH;
    if (is_given && s->routes[route].kind <= BENDS_ONLY) TRY(follow_route(f, &s->routes[route]));
    f->followed += f->count > first;
    /* A route has two points at least: a lone point is repeated, and an edge with none joins the centres. */
    if (f->count == first + 1) TRY(put(f, f->xy ? point_in(f->xy, first) : (point){0, 0}));
    for (size_t end = f->count - first; end < 2; end++) TRY(put(f, point_in(out->xy, f->ends[end])));
  }
  if (f->xy) out->route_starts[out->edge_count] = f->count;
  return LEGIBLE_OK;
}

/* If the nodes are at one point, the routes give the scale. */
static double tolerance_of(const reader *r, const layout_arrays *out) {
  const char *given = r->input->settings[SET_CURVE_TOLERANCE];
  double tolerance;
  if (given && lg_parse_real(slice_of(given), &tolerance)) return tolerance;
  box all = box_of(point_in(out->xy, 0));
  for (size_t node = 1; node < out->node_count; node++)
    all = box_around(all, box_of(point_in(out->xy, node)));
  const bool has_extent = longer_side(all) > 0;
  for (size_t i = 0; !has_extent && i < r->sketch.step_count; i++)
    all = box_around(all, box_of(r->sketch.steps[i].at));
  return greater(longer_side(all) / TOLERANCES_PER_SIDE, DBL_MIN);
}

legible_status lg_flatten_routes(reader *r, layout_arrays *out) {
  if (out->edge_count == 0) return LEGIBLE_OK;
  if (r->sketch.merges_twins) TRY(lg_merge_twins(&r->sketch, out->ends, out->edge_count, &r->input->scratch));
  flattening f = {r, out, tolerance_of(r, out),
                  .limit = MIN(FREE_POINTS + POINTS_PER_STEP * r->sketch.step_count + 2 * out->edge_count,
                               (size_t)MOST_ITEMS)};
  TRY(follow_routes(&f));
  f.painted += r->bent_edges; /* of a format whose curves are only counted */
  if (f.broken)
    DOUBT(r, "%zu edge%s scored straight, as the route branches, has a gap or is not valid",
          COUNTED(f.broken));
  if (f.painted)
    DOUBT(r, "%zu edge%s scored straight, as the file leaves the route to the tool that paints it",
          COUNTED(f.painted));
  if (f.followed == 0) return LEGIBLE_OK;
  TRY(lg_size_routes(out, f.count));
  f.xy = out->route_points;
  const size_t counted = f.count;
  TRY(follow_routes(&f));
  INVARIANT(f.count == counted);
  (void)counted;
  return LEGIBLE_OK;
}
