/* Compares the graph with the Gabriel graph of its layout, one site (distinct node position) at a time and
 * without a triangulation. Two sites are Gabriel neighbours if no other site is in the disc that has them as
 * its diameter. Such another site is a "witness". Seen from a site, any other site is a "blocker": it rules
 * out the half-plane behind it. The disc is tested for every site that is not ruled out.
 *
 * The sites near a leaf of the k-d tree are listed once, and each site of the leaf goes through them, nearest
 * first. They usually rule out every farther site. If not, the search continues in the tree, and skips each
 * subtree that a single blocker rules out. */
#include "cpu/space/tree.h"
#include "geometry/predicates.h"

enum { MOST_BLOCKERS = 24, KEPT_BLOCKERS = 8, MOST_AROUND = 192 };

typedef struct {
  const site_tree *tree;
  const graph *graph;
  const tree_site *site;
  size_t leaf;
  point blockers[MOST_BLOCKERS];
  size_t blocker_count, next_replaced;
  double settled, reach;       /* squared: nearer sites are done, and farther ones are blocked */
  uint32_t neighbours, shared; /* in the Gabriel graph, and in both graphs */
} search;

/* ---- What is in the disc from the site to another ---- */

/* The least of (v - a) (v - b) for v in [low, high]. */
static inline double least_product(double a, double b, double low, double high) {
  if ((low - a) + (low - b) > 0) return (low - a) * (low - b);
  return (high - a) + (high - b) < 0 ? (high - a) * (high - b) : -(a - b) * (a - b) / 4;
}

static inline bool misses_disc(const box *bounds, point a, point b) {
  const double across = least_product(a.x, b.x, bounds->low.x, bounds->high.x),
               up = least_product(a.y, b.y, bounds->low.y, bounds->high.y);
  return across + up > 16 * ROUNDOFF * (fabs(across) + fabs(up));
}

static const tree_site *witness_in(const search *s, size_t branch, const tree_site *other) {
  const site_tree *t = s->tree;
  const point a = s->site->at, b = other->at;
  if (misses_disc(&t->boxes[branch], a, b)) return NULL;
  if (!is_leaf(t->shape, branch)) {
    const size_t first = nearer_half(t, branch, (point){(a.x + b.x) / 2, (a.y + b.y) / 2});
    const tree_site *found = witness_in(s, first, other);
    return found ? found : witness_in(s, first ^ 1, other);
  }
  const index_range r = items_of(t->shape, branch);
  for (const tree_site *c = t->sites + r.begin; c < t->sites + r.end; c++)
    if (c != s->site && c != other && is_in_disc(a, b, c->at)) return c;
  return NULL;
}

/* Searches from the smallest subtree that surely contains the disc. The witness is then near the disc's
 * centre, where it rules out the most. */
static const tree_site *find_witness(const search *s, const tree_site *other) {
  const double reach = 1.001 * squared_distance(s->site->at, other->at);
  size_t branch = s->leaf;
  while (branch > ROOT && squared_room(s->site->at, &s->tree->boxes[branch]) <= reach) branch /= 2;
  return witness_in(s, branch, other);
}

/* ---- Blockers and neighbours ---- */

/* The first KEPT_BLOCKERS are the nearest, and are kept. The others are replaced in rotation. */
static void add_blocker(search *s, point b) {
  if (s->blocker_count < MOST_BLOCKERS)
    s->blockers[s->blocker_count++] = b;
  else
    s->blockers[KEPT_BLOCKERS + s->next_replaced++ % (MOST_BLOCKERS - KEPT_BLOCKERS)] = b;
}

/* Whether b rules out the whole box. The test is strict, so a blocker does not rule out itself. */
static inline bool blocks(point site, point b, const box *bounds) {
  const point back = {site.x - b.x, site.y - b.y};
  const double across = greater(back.x * (bounds->low.x - b.x), back.x * (bounds->high.x - b.x));
  const double up = greater(back.y * (bounds->low.y - b.y), back.y * (bounds->high.y - b.y));
  return across + up < -CROSS_ERROR * (fabs(across) + fabs(up));
}

static inline bool is_blocked(const search *s, const box *bounds) {
  if (squared_gap(s->site->at, bounds) > s->reach) return true;
  for (const point *b = s->blockers; b < s->blockers + s->blocker_count; b++)
    if (blocks(s->site->at, *b, bounds)) return true;
  return false;
}

/* The squared distance beyond which every site is ruled out. Between two blockers, the area not ruled out
 * lies in the circle through them and the site. So if each blocker has another less than half a turn after
 * it, the largest such circle gives the bound. Pairs that rounding could make unreliable are skipped. */
static double squared_reach(const search *s) {
  const point at = s->site->at, *end = s->blockers + s->blocker_count;
  double widest = s->blocker_count ? 0 : INFINITY;
  for (const point *a = s->blockers; a < end; a++) {
    double least = INFINITY;
    for (const point *b = s->blockers; b < end; b++) {
      const double cross = (a->x - at.x) * (b->y - at.y) - (a->y - at.y) * (b->x - at.x);
      const double sine_squared = cross / squared_distance(at, *a) * (fabs(cross) / squared_distance(at, *b));
      least = lesser(least, sine_squared > 1e-6 ? squared_distance(*a, *b) / sine_squared : INFINITY);
    }
    widest = greater(widest, least);
  }
  return 1.001 * widest;
}

static bool are_adjacent(const graph *g, uint32_t u, uint32_t v) {
  const uint32_t from = degree_of(g, u) < degree_of(g, v) ? u : v;
  for (uint32_t k = g->first_neighbour[from]; k < g->first_neighbour[from + 1]; k++)
    if (g->neighbours[k] == (u ^ v ^ from)) return true;
  return false;
}

static void add_neighbour(search *s, const tree_site *other) {
  if (other->weight > 1) return; /* a second node at either end is in the closed disc */
  s->neighbours++;
  s->shared += are_adjacent(s->graph, s->tree->nodes[s->site->first], s->tree->nodes[other->first]);
}

/* ---- The sites around a leaf ---- */

typedef struct {
  box bounds; /* every site in it is listed */
  const tree_site *sites[MOST_AROUND + 1];
  size_t count;
} nearby_sites;

/* False if there are too many. */
static bool list_in(const site_tree *t, size_t branch, nearby_sites *around) {
  const box *a = &t->boxes[branch], *b = &around->bounds;
  if (a->low.x > b->high.x || b->low.x > a->high.x || a->low.y > b->high.y || b->low.y > a->high.y)
    return true;
  if (!is_leaf(t->shape, branch)) return list_in(t, 2 * branch, around) && list_in(t, 2 * branch + 1, around);
  for (index_range r = items_of(t->shape, branch); r.begin < r.end && around->count < MOST_AROUND;
       r.begin++) {
    around->sites[around->count] = &t->sites[r.begin];
    around->count += squared_gap(t->sites[r.begin].at, &around->bounds) == 0;
  }
  return around->count < MOST_AROUND;
}

static void list_around(const site_tree *t, size_t leaf, nearby_sites *around) {
  const box b = t->boxes[leaf];
  const double margin = 0.45 * (b.high.x - b.low.x + (b.high.y - b.low.y));
  around->bounds = (box){{b.low.x - margin, b.low.y - margin}, {b.high.x + margin, b.high.y + margin}};
  around->count = 0;
  if (!list_in(t, ROOT, around)) around->count = 0;
}

typedef struct {
  const tree_site *site;
  point offset;
  double away; /* squared */
} candidate;

/* A site is in the disc only if its projection on the diameter is long enough for its distance. Few sites
 * come close to that, so few need the exact test. */
static bool has_witness(point at, const candidate *end, const candidate *near, size_t count) {
  for (const candidate *c = near; c < near + count; c++) {
    const double along = c->offset.x * end->offset.x + c->offset.y * end->offset.y;
    if ((c != end) & (along + 1e-9 * end->away >= 0.999 * c->away) &&
        is_in_disc(at, end->site->at, c->site->at))
      return true;
  }
  return false;
}

/* The order may be approximate, so the index is stored in the lowest bits of the distance. */
static inline size_t nearest_of(const candidate *near, const uint8_t *open, size_t count) {
  uint64_t least = UINT64_MAX;
  for (size_t i = 0; i < count; i++) {
    const uint64_t key = (bits_of(near[open[i]].away) & ~UINT64_C(0xFF)) | i;
    least = MIN(least, key);
  }
  return least & 0xFF;
}

static void search_around(search *s, const nearby_sites *around) {
  const point at = s->site->at;
  const double room = around->count ? squared_room(at, &around->bounds) : 0;
  candidate near[MOST_AROUND];
  uint8_t open[MOST_AROUND] = {0}; /* those of them that are neither done nor blocked */
  size_t count = 0;
  for (size_t i = 0; i < around->count; i++) {
    const point b = around->sites[i]->at;
    near[count] = (candidate){around->sites[i], {b.x - at.x, b.y - at.y}, squared_distance(at, b)};
    open[count] = (uint8_t)count;
    count += (size_t)(near[count].away < room) & (around->sites[i] != s->site);
  }
  s->settled = 0.999 * room; /* so that whatever is in a disc is near, however it rounds */
  for (size_t open_count = count; open_count;) {
    const size_t nearest = nearest_of(near, open, open_count);
    const candidate *next = &near[open[nearest]];
    open[nearest] = open[--open_count];
    if (next->away >= s->settled) continue;
    if (!has_witness(at, next, near, count)) add_neighbour(s, next->site);
    const point b = next->site->at;
    add_blocker(s, b);
    size_t kept = 0;
    for (size_t i = 0; i < open_count; i++) {
      const box own = box_of(near[open[i]].site->at);
      open[kept] = open[i];
      kept += !blocks(at, b, &own);
    }
    open_count = kept;
  }
}

/* ---- The rest of the tree ---- */

static void try_site(search *s, const tree_site *other) {
  const box own = box_of(other->at);
  if (other == s->site || squared_distance(s->site->at, other->at) < s->settled || is_blocked(s, &own))
    return;
  const tree_site *witness = find_witness(s, other);
  add_blocker(s, witness ? witness->at : other->at);
  if (!witness) add_neighbour(s, other);
}

static void search_in(search *s, size_t branch) {
  const site_tree *t = s->tree;
  if (is_blocked(s, &t->boxes[branch])) return;
  if (is_leaf(t->shape, branch)) {
    for (index_range r = items_of(t->shape, branch); r.begin < r.end; r.begin++)
      try_site(s, &t->sites[r.begin]);
    return;
  }
  const size_t first = nearer_half(t, branch, s->site->at);
  search_in(s, first);
  search_in(s, first ^ 1);
}

static void search_beyond(search *s) {
  s->reach = squared_reach(s);
  if (s->reach < s->settled) return;
  search_in(s, s->leaf);
  for (size_t branch = s->leaf;
       branch > ROOT && squared_room(s->site->at, &s->tree->boxes[branch]) <= s->reach; branch /= 2) {
    const size_t known = s->blocker_count;
    search_in(s, branch ^ 1);
    if (s->blocker_count > known) s->reach = lesser(s->reach, squared_reach(s));
  }
}

/* ---- The score ---- */

static void add_similarity(totals *sum, uint32_t degree, uint32_t neighbours, uint32_t shared) {
  if (shared) sum->of[TOTAL_SIMILARITY] += in_fractions((double)shared / (degree + neighbours - shared));
}

static legible_status visit_leaf(void *data, size_t leaf, worker *w) {
  const step_context *step = data;
  const site_tree *t = step->tree;
  const graph *g = step->job->graph;
  nearby_sites around;
  list_around(t, leaf, &around);
  for (index_range r = items_of(t->shape, leaf); r.begin < r.end; r.begin++) {
    const tree_site *site = &t->sites[r.begin];
    const uint32_t *nodes = t->nodes + site->first;
    for (uint32_t i = 0; site->weight == 2 && i < 2; i++)
      add_similarity(&w->sum, degree_of(g, nodes[i]), 1, are_adjacent(g, nodes[0], nodes[1]));
    if (site->weight > 1 || degree_of(g, nodes[0]) == 0) continue;
    search s = {t, g, site, leaf};
    search_around(&s, &around);
    search_beyond(&s);
    add_similarity(&w->sum, degree_of(g, nodes[0]), s.neighbours, s.shared);
  }
  return LEGIBLE_OK;
}

legible_status lg_compare_with_gabriel(step_context *s) {
  TRY(lg_build_tree(s));
  return lg_for_each_leaf(s, visit_leaf, s);
}
