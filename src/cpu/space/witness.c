#include "cpu/space/witness.h"

#include "cpu/sort.h"
#include "geometry/predicates.h"

typedef struct {
  const site_tree *tree;
  const tree_site *site, *other;
} disc_search;

/* The least of (v - a) (v - b) for v in [low, high]. */
static inline double least_product(double a, double b, double low, double high) {
  if ((low - a) + (low - b) > 0) return (low - a) * (low - b);
  return (high - a) + (high - b) < 0 ? (high - a) * (high - b) : -(a - b) * (a - b) / 4;
}

static inline bool misses_box(const box *bounds, point a, point b) {
  const double across = least_product(a.x, b.x, bounds->low.x, bounds->high.x);
  const double up = least_product(a.y, b.y, bounds->low.y, bounds->high.y);
  return across + up > 16 * ROUNDOFF * (fabs(across) + fabs(up));
}

/* For a band whose box meets the disc, so that every length here is within a few of their two sizes. */
static inline bool misses_band(const band *d, point a, point b) {
  const point along = {d->q.x - d->p.x, d->q.y - d->p.y};
  if (!is_thin(d)) return false;
  const point centre = {(a.x - d->p.x) + (b.x - a.x) / 2, (a.y - d->p.y) + (b.y - a.y) / 2};
  const double part =
      lesser(greater((centre.x * along.x + centre.y * along.y) / squared_distance(d->p, d->q), 0), 1);
  const double reach = distance(a, b) / 2 * (1 + 64 * ROUNDOFF) + d->width;
  return squared_distance(centre, (point){part * along.x, part * along.y}) > reach * reach;
}

static inline bool is_witness(const disc_search *s, const tree_site *c) {
  return c != s->site && c != s->other && is_in_disc(s->site->at, s->other->at, c->at);
}

/* If the sites lie on a circle, the disc may be that circle but for rounding. Then no branch is outside it,
 * and the witnesses are on one arc, which the search may reach last. So a leaf with none also tries a random
 * site. */
static const tree_site *witness_in(const disc_search *s, size_t branch) {
  const site_tree *t = s->tree;
  const point a = s->site->at, b = s->other->at;
  if (misses_box(&t->boxes[branch], a, b) || misses_band(&t->bands[branch], a, b)) return NULL;
  if (!is_leaf(t->shape, branch)) {
    const size_t first = nearer_half(t, branch, (point){(a.x + b.x) / 2, (a.y + b.y) / 2});
    const tree_site *found = witness_in(s, first);
    return found ? found : witness_in(s, first ^ 1);
  }
  const index_range r = items_of(t->shape, branch);
  for (const tree_site *c = t->sites + r.begin; c < t->sites + r.end; c++)
    if (is_witness(s, c)) return c;
  const uint64_t seed = ((uint64_t)branch << 32) ^ s->other->first;
  const tree_site *any = t->sites + random_below(scramble(seed), t->shape.count);
  return is_witness(s, any) ? any : NULL;
}

/* Searches from the smallest branch that surely contains the disc. The witness is then near the disc's
 * centre, where it rules out the most. */
const tree_site *lg_find_witness(const site_tree *t, const tree_site *site, size_t leaf,
                                 const tree_site *other) {
  const double reach = 1.001 * squared_distance(site->at, other->at);
  size_t branch = leaf;
  while (branch > ROOT && squared_room(site->at, &t->boxes[branch]) <= reach) branch /= 2;
  return witness_in(&(disc_search){t, site, other}, branch);
}
