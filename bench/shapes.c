#include "shapes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"

enum { CLUSTERS = 40 };

typedef struct {
  size_t nodes, edges, side;
  uint64_t seed;
  const shape_sink *to;
} shape;

static double draw(shape *s) {
  return next_fraction(&s->seed);
}

static point in_disc(shape *s, point centre, double distance) {
  const double angle = 2 * M_PI * draw(s);
  return (point){centre.x + distance * cos(angle), centre.y + distance * sin(angle)};
}

static point in_cluster(shape *s, size_t node) {
  uint64_t cluster = node % CLUSTERS;
  const point centre = {100 * pow(next_fraction(&cluster), 3), 100 * next_fraction(&cluster)};
  return in_disc(s, centre, -(0.1 + 3 * next_fraction(&cluster)) * log(1 - draw(s)));
}

/* NaN for a shape that there is not. */
static point place(const char *name, shape *s, size_t node) {
  const double u = draw(s), v = draw(s);
  const size_t column = node % s->side, row = node / s->side;
  const struct {
    const char *name;
    point at;
  } simple[] = {
      {"random", {100 * u, 100 * v}},
      {"mesh", {(double)column + 0.6 * u, (double)row + 0.6 * v}},
      {"stray-mesh",
       {node == s->nodes / 3 ? 1e6 : (double)column + 0.6 * u,
        node == s->nodes / 3 ? 1.3e6 : (double)row + 0.6 * v}},
      {"loose-mesh", {(double)column + 7 * u, (double)row + 7 * v}},
      {"hive",
       {(u + 0.1) * cos(0.4 + 2.1 * (double)(node % 3)), (u + 0.1) * sin(0.4 + 2.1 * (double)(node % 3))}},
      {"level-lines", {u, 0.37 * (double)(node % 3)}},
      {"sloping-lines", {u, 0.3 * u + 0.37 * (double)(node % 3)}},
      {"lattice", {(double)column, (double)row}},
      {"star", {node ? 100 * u : 50, node ? 100 * v : 50}},
      {"point", {3, 4}},
      {"level-line", {100 * u, 7}},
      {"diagonal", {(double)node, 2 * (double)node}},
      {"rounded-line", {100 * u, 0.3 * (100 * u) + 1}},
      {"columns", {node % 2 ? 10 : 0, 100 * v}},
      {"grid", {floor(100 * u), floor(100 * v)}},
      {"outlier", {node ? 100 * u : 1e30, node ? 100 * v : 1e30}}};
  for (size_t i = 0; i < sizeof simple / sizeof *simple; i++)
    if (strcmp(name, simple[i].name) == 0) return simple[i].at;
  if (strcmp(name, "crowd") == 0) return in_disc(s, (point){0, 0}, sqrt(u));
  if (strcmp(name, "circle") == 0) return in_disc(s, (point){0, 0}, 100);
  return strcmp(name, "clustered") == 0 ? in_cluster(s, node) : (point){NAN, NAN};
}

static void make_mesh_edges(const shape *s) {
  for (size_t node = 0; node < s->nodes; node++) {
    const bool has_right = node % s->side + 1 < s->side && node + 1 < s->nodes;
    if (has_right) s->to->edge(s->to->data, node, node + 1);
    if (node + s->side < s->nodes) s->to->edge(s->to->data, node, node + s->side);
    if (has_right && node + s->side + 1 < s->nodes) s->to->edge(s->to->data, node, node + s->side + 1);
  }
}

static void make_edges(const char *name, shape *s) {
  if (strstr(name, "mesh") || strcmp(name, "lattice") == 0) make_mesh_edges(s);
  const bool on_three_lines = strcmp(name, "hive") == 0 || strstr(name, "-lines");
  const bool star = strcmp(name, "star") == 0;
  const bool clustered = strcmp(name, "clustered") == 0;
  for (size_t i = 0; i < (star ? s->nodes - 1 : s->edges); i++) {
    const size_t u = next_random(&s->seed) % s->nodes;
    size_t v = next_random(&s->seed) % s->nodes;
    if (clustered && draw(s) < 0.9) v = (v - v % CLUSTERS + u % CLUSTERS) % s->nodes;
    if (on_three_lines) v = v - v % 3 + u % 3 < s->nodes ? v - v % 3 + u % 3 : u;
    s->to->edge(s->to->data, star ? 0 : u, star ? i + 1 : v);
  }
}

static void make_plain(const char *name, shape *s) {
  make_edges(name, s);
  for (size_t node = 0; node < s->nodes; node++) {
    const point at = place(name, s, node);
    s->to->node(s->to->data, node, at);
  }
}

/* ---- A social network ---- */

typedef struct {
  size_t first, size;
} community;

/* The chance of the k-th member falls as k^(-2/3), so the degrees follow a power law with the exponent 2.5.
 */
static size_t popular_member(shape *s, community c) {
  return c.first + (size_t)((double)c.size * pow(draw(s), 3));
}

/* Scatters the members of each cluster over the ids. The factor is a prime above any number of nodes. */
static size_t id_of(const shape *s, size_t node) {
  return (size_t)(node * UINT64_C(2654435761) % s->nodes);
}

/* The clusters' sizes follow a power law with the exponent 2, from 50 nodes up to a tenth of all. Each is a
 * Gaussian cloud whose area grows with its size, and 85% of the edges stay within their cluster. */
static bool make_social(shape *s) {
  community *of_node = calloc(s->nodes, sizeof *of_node);
  if (!of_node) return false;
  for (community c = {0}; c.first < s->nodes; c.first += c.size) {
    c.size =
        (size_t)lesser(lesser(50 / (1 - draw(s)), (double)s->nodes / 10 + 1), (double)(s->nodes - c.first));
    const point centre = in_disc(s, (point){0, 0}, 3 * (double)s->side * sqrt(draw(s)));
    for (size_t node = c.first; node < c.first + c.size; node++) {
      const point at = in_disc(s, centre, sqrt(-(double)c.size * log(1 - draw(s))));
      s->to->node(s->to->data, id_of(s, node), at);
      of_node[node] = c;
    }
  }
  for (size_t i = 0; i < s->edges; i++) {
    const size_t u = i % s->nodes;
    const community c = of_node[draw(s) < 0.85 ? u : next_random(&s->seed) % s->nodes];
    s->to->edge(s->to->data, id_of(s, u), id_of(s, popular_member(s, c)));
  }
  free(of_node);
  return true;
}

bool is_shape(const char *name) {
  shape any = {.nodes = 1, .side = 1};
  return strcmp(name, "social") == 0 || !isnan(place(name, &any, 0).x);
}

bool make_shape(const char *name, size_t nodes, size_t edges, uint64_t seed, const shape_sink *to) {
  shape s = {nodes, edges, (size_t)ceil(sqrt((double)nodes)), seed, to};
  if (strcmp(name, "social") == 0) return make_social(&s);
  (void)place(name, &s, 0); /* the figures in results/ are of layouts that skip these draws */
  make_plain(name, &s);
  return true;
}
