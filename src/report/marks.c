/* Marks each crossing on a small drawing, and each pass of an edge through a node. */
#include "core/passing.h"
#include "geometry/meeting.h"
#include "report/figures.h"

enum { MOST_MARKS = 2000 }; /* of a kind */

static size_t pass_count(const layout_view *v) {
  size_t count = 0;
  for (uint32_t node = 0; node < node_count_of(v); node++)
    count += (size_t)v->detail[LEGIBLE_PER_NODE_EDGES_THROUGH][node];
  return count;
}

/* Marks are smaller when there are many, so that they do not hide the drawing. */
static double mark_size(size_t count) {
  return lesser(greater(60 / sqrt((double)count + 1), 2), 7);
}

static void mark_crossings(FILE *out, const picture *p) {
  const crossing_list *list = &p->layout->crossings;
  const double size = mark_size(list->count);
  fprintf(out, "<g class='crossings' stroke-width='%.1f'>", size / 2.5);
  for (const legible_crossing *c = list->items; c < list->items + list->count; c++) {
    const point at = framed(p->frame, (point){c->x, c->y}, VIEW);
    if (!is_in_picture(at, VIEW)) continue;
    fprintf(out, "<circle cx='%.1f' cy='%.1f' r='%.1f'><title>", at.x, at.y, size);
    lg_put_edge_name(out, p->layout, c->first);
    fputs(isnan(c->angle) ? " runs along " : c->is_touching ? " touches " : " crosses ", out);
    lg_put_edge_name(out, p->layout, c->second);
    if (!isnan(c->angle)) fprintf(out, " at %.0f&deg;", c->angle);
    fputs("</title></circle>", out);
  }
  fputs("</g>", out);
}

/* The point of a piece that is nearest to a node's centre, in halves of the node's width and height. */
static point deepest_on(point a, point b, point centre, point half) {
  const point from = {(a.x - centre.x) / half.x, (a.y - centre.y) / half.y};
  const point along = {(b.x - a.x) / half.x, (b.y - a.y) / half.y};
  const double nearest = -(from.x * along.x + from.y * along.y) / (along.x * along.x + along.y * along.y);
  const double t = lesser(greater(nearest, 0), 1); /* 0 for a NaN */
  return (point){from.x + t * along.x, from.y + t * along.y};
}

static void mark_pass(FILE *out, const picture *p, uint32_t node, uint32_t route, point deepest,
                      double size) {
  const point centre = p->layout->job.at[node], half = outline_of(&p->layout->job, node).half;
  const point within = nearest_in((box){{-1, -1}, {1, 1}}, deepest);
  const point at =
      framed(p->frame, (point){centre.x + within.x * half.x, centre.y + within.y * half.y}, VIEW);
  char number[NUMBER_SIZE];
  if (!is_in_picture(at, VIEW)) return;
  fprintf(out, "<path d='M%.1f %.1fl%.1f %.1f %.1f %.1f %.1f %.1fz'><title>", at.x - size, at.y, size, -size,
          size, size, -size, size);
  lg_put_edge_name(out, p->layout, route);
  lg_put_text(out, " passes through ", id_of(number, p->layout, node), "</title></path>");
}

/* A pass goes on for as long as the bends are inside the node. */
static void mark_passes(FILE *out, const picture *p, uint32_t node, uint32_t route, double size) {
  const layout_view *v = p->layout;
  const point centre = v->job.at[node], origin = {0, 0};
  const outline shape = outline_of(&v->job, node);
  point deepest = {INFINITY, 0};
  for (uint32_t i = 1; i <= pieces_in(&v->job, route); i++) {
    const point a = point_on(&v->job, route, i - 1), b = point_on(&v->job, route, i);
    const ordered_ends piece = in_point_order(a, b);
    if (!enters(piece.p, piece.q, centre, shape)) continue;
    const point found = deepest_on(a, b, centre, shape.half);
    if (squared_distance(found, origin) < squared_distance(deepest, origin)) deepest = found;
    if (i < pieces_in(&v->job, route) && enters(b, b, centre, shape)) continue;
    mark_pass(out, p, node, route, deepest, size);
    deepest.x = INFINITY;
  }
}

void lg_write_marks(FILE *out, const picture *p) {
  const layout_view *v = p->layout;
  const edge *edges = drawn_graph(&v->job)->edges;
  const size_t passes = pass_count(v);
  if (v->crossings.count <= MOST_MARKS) mark_crossings(out, p);
  if (passes > MOST_MARKS || p->has_dots) return;
  fputs("<g class='passes'>", out);
  for (uint32_t node = 0; node < node_count_of(v); node++)
    for (uint32_t i = 0; v->detail[LEGIBLE_PER_NODE_EDGES_THROUGH][node] > 0 && i < edge_count_of(v); i++)
      if (edges[i].u != node && edges[i].v != node) mark_passes(out, p, node, i, 1.4 * mark_size(passes));
  fputs("</g>", out);
}

static void write_key(FILE *out, const char *kind, const char *what, size_t count) {
  char number[NUMBER_SIZE];
  fprintf(out, "<span class='key'><i class='dot %s'></i> %s (%s%s)</span> ", kind, what,
          grouped(number, (int64_t)count), count > MOST_MARKS ? ": too many to mark" : "");
}

void lg_write_key_to_marks(FILE *out, const layout_view *v) {
  write_key(out, "crossing", "crossing", v->crossings.count);
  write_key(out, "pass", "edge through a node", pass_count(v));
}
