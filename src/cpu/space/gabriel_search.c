/* Finds Gabriel neighbours, one site (distinct node position) at a time and without a triangulation. Two
 * sites are Gabriel neighbours if no other site is in the disc that has them as its diameter. Such another
 * site is a "witness". Seen from a site, any other site is a "blocker": it rules out the half-plane behind
 * it. The disc is tested for every site that is not ruled out.
 *
 * The sites near a leaf of the k-d tree are listed once, and each site of the leaf goes through them, nearest
 * first. They usually rule out every farther site. If not, the search continues in the tree, and skips each
 * subtree that a single blocker rules out. This file is compiled once for each instruction set. */
#include "cpu/space/witness.h"
#include "cpu/vector/lanes.h"
#include "geometry/predicates.h"

enum { MOST_BLOCKERS = 24, KEPT_BLOCKERS = 8, MOST_AROUND = 192 };

enum { INDEX_MASK = 0xFF }; /* the bits of a key that hold an index among the sites around a leaf */
_Static_assert(MOST_AROUND + LANES <= INDEX_MASK + 1, "every index fits in a key");

typedef struct {
  const site_tree *tree;
  const graph *graph;
  const tree_site *site;
  size_t leaf;
  double settled, reach;       /* squared: nearer sites are done, and farther ones are blocked */
  uint32_t neighbours, shared; /* in the Gabriel graph, and in both graphs */
  size_t blocker_count, next_replaced;
  double x[MOST_BLOCKERS], y[MOST_BLOCKERS]; /* of the blockers, and then NaN to the end of a vector */
} gabriel_search;

/* ---- Blockers and neighbours ---- */

/* The first KEPT_BLOCKERS are the nearest, and are kept. The others are replaced in rotation. */
static void add_blocker(gabriel_search *s, point b) {
  const bool is_full = s->blocker_count == MOST_BLOCKERS;
  size_t i = s->blocker_count;
  if (is_full)
    i = KEPT_BLOCKERS + s->next_replaced++ % (MOST_BLOCKERS - KEPT_BLOCKERS);
  else
    s->blocker_count++;
  if (!is_full && i % LANES == 0) REALS_AT(s->x + i) = REALS_AT(s->y + i) = (reals){0} + NAN;
  s->x[i] = b.x;
  s->y[i] = b.y;
}

/* Given the two terms of (site - blocker) . (point - blocker). The test is strict, so a blocker does not rule
 * out itself. */
INLINE ints is_behind(reals across, reals up) {
  return across + up < -CROSS_ERROR * (magnitude(across) + magnitude(up));
}

INLINE bool is_blocked(const gabriel_search *s, const box *b) {
  ints blocked = {0};
  for (size_t i = 0; i < s->blocker_count; i += LANES) {
    const reals x = REALS(s->x + i);
    const reals y = REALS(s->y + i);
    const reals back_x = s->site->at.x - x;
    const reals back_y = s->site->at.y - y;
    blocked |= is_behind(greater_reals(back_x * (b->low.x - x), back_x * (b->high.x - x)),
                         greater_reals(back_y * (b->low.y - y), back_y * (b->high.y - y)));
  }
  return lane_bits(blocked) || squared_gap(s->site->at, b) > s->reach;
}

/* The squared distance beyond which every site is ruled out. Between two blockers, the area not ruled out
 * lies in the circle through them and the site. So if each blocker has another less than half a turn after
 * it, the largest such circle gives the bound. Pairs that rounding could make unreliable are skipped. */
static double squared_reach(const gabriel_search *s) {
  const point at = s->site->at;
  const reals none = (reals){0} + INFINITY;
  double widest = s->blocker_count ? 0 : INFINITY;
  for (size_t i = 0; i < s->blocker_count; i += LANES) {
    const reals x = REALS(s->x + i) - at.x, y = REALS(s->y + i) - at.y, per_square = 1 / (x * x + y * y);
    reals least = none;
    for (size_t k = 0; k < s->blocker_count; k++) {
      const point b = {s->x[k], s->y[k]};
      const reals cross = x * (b.y - at.y) - y * (b.x - at.x);
      const reals dx = REALS(s->x + i) - b.x;
      const reals dy = REALS(s->y + i) - b.y;
      const reals sine_squared = cross * per_square * (magnitude(cross) * (1 / squared_distance(at, b)));
      const reals diameter_squared =
          (reals)choose(sine_squared > 1e-6, (ints)((dx * dx + dy * dy) / sine_squared), (ints)none);
      least = -greater_reals(-least, -diameter_squared);
    }
    for (size_t lane = 0; lane < MIN(s->blocker_count - i, LANES); lane++)
      widest = greater(widest, least[lane]);
  }
  return 1.001 * widest;
}

static bool are_adjacent(const graph *g, uint32_t u, uint32_t v) {
  const uint32_t from = degree_of(g, u) < degree_of(g, v) ? u : v;
  const uint32_t to = u ^ v ^ from; /* the other one */
  for (uint32_t k = g->first_neighbour[from]; k < g->first_neighbour[from + 1]; k++)
    if (g->neighbours[k] == to) return true;
  return false;
}

static void add_neighbour(gabriel_search *s, const tree_site *other) {
  if (other->weight > 1) return; /* a second node at either end is in the closed disc */
  s->neighbours++;
  s->shared += are_adjacent(s->graph, s->tree->nodes[s->site->first], s->tree->nodes[other->first]);
}

/* ---- The sites around a leaf ---- */

typedef struct {
  box bounds; /* every site in it is listed */
  size_t count;
  const tree_site *sites[MOST_AROUND];
  double x[MOST_AROUND + LANES], y[MOST_AROUND + LANES]; /* theirs, and then a vector of NaN */
} nearby_sites;

/* False if there are too many. */
static bool list_in(const site_tree *t, size_t branch, nearby_sites *around) {
  const box *a = &t->boxes[branch], *b = &around->bounds;
  if (a->low.x > b->high.x || b->low.x > a->high.x || a->low.y > b->high.y || b->low.y > a->high.y)
    return true;
  if (!is_leaf(t->shape, branch)) return list_in(t, 2 * branch, around) && list_in(t, 2 * branch + 1, around);
  const index_range r = items_of(t->shape, branch);
  uint64_t within = 0;
  for (uint32_t i = r.begin; i < r.end; i++)
    within |= (uint64_t)(squared_gap(t->sites[i].at, b) == 0) << (i - r.begin);
  for (; within && around->count < MOST_AROUND; within &= within - 1) {
    const tree_site *site = &t->sites[r.begin + lowest_set(within)];
    around->sites[around->count] = site;
    around->x[around->count] = site->at.x;
    around->y[around->count] = site->at.y;
    around->count++;
  }
  return !within;
}

static void list_around(const site_tree *t, size_t leaf, nearby_sites *around) {
  const box b = t->boxes[leaf];
  const double margin = 0.45 * (b.high.x - b.low.x + (b.high.y - b.low.y));
  around->bounds = (box){{b.low.x - margin, b.low.y - margin}, {b.high.x + margin, b.high.y + margin}};
  around->count = 0;
  if (!list_in(t, ROOT, around)) around->count = 0;
  REALS_AT(around->x + around->count) = REALS_AT(around->y + around->count) = (reals){0} + NAN;
}

/* A site is in the disc only if its projection on the diameter is long enough for its distance. Few sites
 * come close to that, so few need the exact test. */
INLINE bool has_witness(const gabriel_search *s, const nearby_sites *around, size_t end) {
  const point at = s->site->at, offset = {around->x[end] - at.x, around->y[end] - at.y};
  const double slack = 1e-9 * (offset.x * offset.x + offset.y * offset.y);
  for (size_t first = 0; first < around->count; first += 64) {
    uint64_t close = 0;
    for (size_t i = 0; i < MIN(around->count - first, 64); i += LANES) {
      const reals x = REALS(around->x + first + i) - at.x, y = REALS(around->y + first + i) - at.y;
      close |= bits_up_to(0.999 * (x * x + y * y) - (x * offset.x + y * offset.y), slack) << i;
    }
    for (; close; close &= close - 1) {
      const tree_site *c = around->sites[first + lowest_set(close)];
      if (c != s->site && c != around->sites[end] && is_in_disc(at, around->sites[end]->at, c->at))
        return true;
    }
  }
  return false;
}

/* The order may be approximate, so a site's key is its squared distance with its index in the lowest bits.
 * The keys are negated, and -infinity is for a site that is done or blocked. */
static void search_around(gabriel_search *s, const nearby_sites *around) {
  const point at = s->site->at;
  const reals none = (reals){0} - INFINITY;
  double keys[MOST_AROUND + LANES];
  reals nearest = none;
  /* So that whatever is in a disc is listed, however it rounds. */
  s->settled = around->count ? 0.999 * squared_room(at, &around->bounds) : 0;
  for (size_t i = 0; i < around->count; i += LANES) {
    const reals x = REALS(around->x + i) - at.x, y = REALS(around->y + i) - at.y, away = x * x + y * y;
    const ints index = (ints)(lane_numbers() + (WHOLE_NUMBERS + (double)i)) & INDEX_MASK;
    const ints key = ((ints)-away & ~INDEX_MASK) | index;
    const reals kept = (reals)choose((away > 0) & (away < s->settled), key, (ints)none);
    REALS_AT(keys + i) = kept;
    nearest = greater_reals(nearest, kept);
  }
  for (;;) {
    const double key = greatest_lane(nearest);
    if (!(key > -INFINITY)) return;
    const size_t next = bits_of(key) & INDEX_MASK;
    const point b = around->sites[next]->at;
    if (!has_witness(s, around, next)) add_neighbour(s, around->sites[next]);
    add_blocker(s, b);
    nearest = none;
    for (size_t i = 0; i < around->count; i += LANES) {
      const ints is_out = (REALS(keys + i) == key) | is_behind((at.x - b.x) * (REALS(around->x + i) - b.x),
                                                               (at.y - b.y) * (REALS(around->y + i) - b.y));
      const reals kept = (reals)choose(is_out, (ints)none, INTS(keys + i));
      REALS_AT(keys + i) = kept;
      nearest = greater_reals(nearest, kept);
    }
  }
}

/* ---- The rest of the tree ---- */

/* On a circle, the nearest two blockers are often witnesses by no more than rounding. */
static void try_site(gabriel_search *s, const tree_site *other) {
  const box own = box_of(other->at);
  if (other == s->site || squared_distance(s->site->at, other->at) < s->settled || is_blocked(s, &own))
    return;
  for (size_t i = 0; i < MIN(s->blocker_count, 2); i++) {
    const point b = {s->x[i], s->y[i]};
    if (!same_point(b, other->at) && is_in_disc(s->site->at, other->at, b)) return;
  }
  const tree_site *witness = lg_find_witness(s->tree, s->site, s->leaf, other);
  add_blocker(s, witness ? witness->at : other->at);
  if (!witness) add_neighbour(s, other);
}

/* The branch is not blocked. Mostly one of its halves is, and then their order does not matter. */
static void search_in(gabriel_search *s, size_t branch) {
  const site_tree *t = s->tree;
  while (!is_leaf(t->shape, branch)) {
    const bool skips_first = is_blocked(s, &t->boxes[2 * branch]);
    const bool skips_second = is_blocked(s, &t->boxes[2 * branch + 1]);
    if (skips_first && skips_second) return;
    if (skips_first || skips_second) {
      branch = 2 * branch + skips_first;
      continue;
    }
    branch = nearer_half(t, branch, s->site->at);
    search_in(s, branch);
    branch ^= 1;
    if (is_blocked(s, &t->boxes[branch])) return;
  }
  for (index_range r = items_of(t->shape, branch); r.begin < r.end; r.begin++)
    try_site(s, &t->sites[r.begin]);
}

static void search_beyond(gabriel_search *s) {
  s->reach = squared_reach(s);
  if (s->reach < s->settled) return;
  if (squared_span(s->site->at, &s->tree->boxes[s->leaf]) >= s->settled) search_in(s, s->leaf);
  for (size_t branch = s->leaf;
       branch > ROOT && squared_room(s->site->at, &s->tree->boxes[branch]) <= s->reach; branch /= 2) {
    if (is_blocked(s, &s->tree->boxes[branch ^ 1])) continue;
    const size_t known = s->blocker_count;
    search_in(s, branch ^ 1);
    if (s->blocker_count > known) s->reach = lesser(s->reach, squared_reach(s));
  }
}

/* ---- The score ---- */

static void add_similarity(totals *sum, uint32_t degree, uint32_t neighbours, uint32_t shared) {
  if (shared) sum->of[TOTAL_SIMILARITY] += in_fractions((double)shared / (degree + neighbours - shared));
}

void OF_VARIANT(lg_add_similarities)(const site_tree *t, const graph *g, size_t leaf, totals *sum) {
  nearby_sites around;
  list_around(t, leaf, &around);
  for (index_range r = items_of(t->shape, leaf); r.begin < r.end; r.begin++) {
    const tree_site *site = &t->sites[r.begin];
    const uint32_t *nodes = t->nodes + site->first;
    for (uint32_t i = 0; site->weight == 2 && i < 2; i++)
      add_similarity(sum, degree_of(g, nodes[i]), 1, are_adjacent(g, nodes[0], nodes[1]));
    if (site->weight > 1 || degree_of(g, nodes[0]) == 0) continue;
    gabriel_search s = {t, g, site, leaf};
    search_around(&s, &around);
    search_beyond(&s);
    add_similarity(sum, degree_of(g, nodes[0]), s.neighbours, s.shared);
  }
}
