/* Routes as a file gives them: lines, curves and arcs. How finely a curve is cut depends on the size of the
 * whole drawing, so curves stay whole until all nodes are known. Routes are kept only under --as-drawn. */
#pragma once

#include "geometry/point.h"
#include "read/formats/input.h"

/* A part of a route starts with a STEP_MOVE. One or two STEP_CONTROL make the next STEP_TO a Bezier curve.
 * Three STEP_ARC make it an arc: the ellipse's two half axes, then the first angle and the sweep
 * from whichever end precedes the other, so that an arc and its reverse have the same points. */
typedef enum { STEP_MOVE, STEP_TO, STEP_CONTROL, STEP_ARC } path_verb;

/* How many steps each kind of curve has after its start. */
enum { QUADRATIC_STEPS = 2, CUBIC_STEPS = 3, ARC_STEPS = 4 };

typedef struct {
  point at;
  path_verb kind;
} path_step;

typedef enum {
  WHOLE_PATH,
  BENDS_ONLY,
  BROKEN_PATH, /* it branches, has a gap, or is not valid */
  PAINTED_PATH /* only the tool that paints it knows where it runs */
} route_kind;

typedef struct {
  route_kind kind;
  bool ports_are_scaled; /* by half the node's width and height */
  point ports[2];        /* with BENDS_ONLY, from the centres */
  bool may_be_backwards; /* its bends, as a whole path always may */
  size_t begin, end;     /* of its steps */
} sketched_route;

typedef struct {
  path_step *steps;
  size_t step_count, step_capacity;
  size_t open; /* the first step of the route that is being read */
  sketched_route *routes;
  size_t route_count, route_capacity;
  name_list route_of;   /* the first so many edges; NONE for one with no route */
  bool paints_the_rest; /* an edge with no route is PAINTED_PATH */
  bool merges_twins;    /* an edge with no route is drawn by any other between its nodes, as Graphviz's are */
} sketch;

static inline bool is_round_shape(slice name) {
  return is_one_of(name, "ellipse|oval|circle|doublecircle|mcircle|point");
}

/* Whether a shape of this name leaves much of its box empty, and is no ellipse. */
static inline bool is_rough_shape(slice name) {
  static const char boxes[] =
      "box|rect|rectangle|square|msquare|record|mrecord|plaintext|plain|none|underline|note|tab|"
      "folder|box3d|component|rectangle3d|roundrectangle|round-rectangle|round_rectangle|roundedrect";
  return name.size && !is_round_shape(name) && !is_one_of(name, boxes);
}

static inline uint32_t route_of_edge(const sketch *s, size_t link) {
  return link < s->route_of.count ? s->route_of.items[link] : NONE;
}

/* The first step of a route is a STEP_MOVE, whatever `kind` is. */
legible_status lg_add_step(sketch *s, path_verb kind, point at);

/* Makes a route of the steps since the last one, with its parts in order. It is then the last route. */
legible_status lg_end_route(sketch *s, sketched_route route);
legible_status lg_give_route(sketch *s, size_t link, size_t route);

/* Both of those. */
legible_status lg_end_route_of(sketch *s, size_t link, sketched_route route);

/* Gives each edge that has no route that of a twin, of which it is then a duplicate. */
legible_status lg_merge_twins(sketch *s, const uint32_t *ends, size_t edge_count, arena *scratch);

/* Takes the points of each part for those of cubics, of which the last may be a quadratic or a line. */
void lg_make_spline(sketch *s, size_t begin, size_t end);
void lg_free_sketch(sketch *s);

/* ---- Notations. Each adds steps, and sets `*kind` to BROKEN_PATH if the text is not valid ---- */

legible_status lg_sketch_points(sketch *s, slice text, route_kind *kind);  /* x y x y ... */
legible_status lg_sketch_splines(sketch *s, slice text, route_kind *kind); /* Graphviz's pos */
legible_status lg_sketch_svg_path(sketch *s, slice text, route_kind *kind);

/* A number of SVG ends where it cannot go on, so "1.5.5-2" is three. The second says whether any text is
 * left. */
bool lg_take_svg_number(slice *rest, double *number);
bool lg_skip_svg_separators(slice *rest);
