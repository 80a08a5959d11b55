/* Draws the sample of sources, chooses the units of distance, and computes the stresses and their standard
 * errors from the totals. */
#include "core/hops.h"

#include "base/random.h"

enum { LEAST_GROUPS = 8, ROOM_FOR_GROUPS = 1 << 22 };

/* Selection sampling, and then a shuffle, so that groups of turns are random too. */
legible_status lg_draw_sample(source_sample *s, const graph *g, uint32_t count, uint64_t seed,
                              arena *memory) {
  *s = (source_sample){g->connected_nodes};
  if (count == 0 || count >= g->connected_nodes) return LEGIBLE_OK;
  uint32_t *turn_of;
  uint32_t *drawn;
  uint32_t found = 0;
  TAKE_ZEROED(memory, turn_of, g->node_count);
  TAKE_ZEROED(memory, drawn, count);
  for (uint32_t node = 0, left = g->connected_nodes; found < count; node++) {
    if (degree_of(g, node) == 0) continue;
    const bool is_drawn = next_random(&seed) % left < count - found;
    left--;
    if (!is_drawn) continue;
    const uint32_t turn = (uint32_t)(next_random(&seed) % (found + 1));
    drawn[found] = drawn[turn];
    drawn[turn] = node;
    found++;
  }
  for (uint32_t turn = 0; turn < count; turn++) turn_of[drawn[turn]] = turn + 1;
  *s = (source_sample){count, turn_of, 1 - (double)count / g->connected_nodes};
  return LEGIBLE_OK;
}

/* Kish's effective size, with a node's pairs as its weight. */
double lg_worth_of_a_source(const search_plan *plan) {
  double squares = 0;
  for (const component *c = plan->components; c < plan->components + plan->component_count; c++)
    squares += c->size * (c->size - 1.0) * (c->size - 1.0);
  const double weights = 2 * (double)plan->connected_pairs;
  return squares > 0 ? weights / squares * (weights / plan->numbered_count) : 1;
}

/* ---- Units ---- */

static box bounds_of(const search_plan *plan, component c, const point *at) {
  box bounds = box_of(at[plan->node_at[c.first]]);
  for (uint32_t i = c.first + 1; i < c.first + c.size; i++)
    bounds = box_around(bounds, box_of(at[plan->node_at[i]]));
  return bounds;
}

enum { SIZE_OF_A_POINT = -500 }; /* under the size_of() any box with a diagonal */

/* The diagonal is under 2^this. */
static int size_of(box bounds) {
  const double diagonal = distance(bounds.low, bounds.high);
  return diagonal > 0 ? ilogb(diagonal) + 1 : SIZE_OF_A_POINT;
}

legible_status lg_plan_hops(hop_job *h, const search_plan *plan, const point *at, const source_sample *s,
                            arena *memory) {
  const size_t affordable = MAX(ROOM_FOR_GROUPS / plan->hop_limit, LEAST_GROUPS);
  rough_point *scaled;
  uint8_t *shifts;
  *h = (hop_job){plan, .group_count = 1};
  if (s->turn_of) h->group_count = (uint32_t)MIN(MIN(s->count, MOST_GROUPS), affordable);
  TAKE(memory, scaled, (size_t)plan->numbered_count);
  TAKE(memory, shifts, plan->component_count);
  TAKE_ZEROED(memory, h->totals, (size_t)h->group_count * plan->hop_limit);
  TAKE(memory, h->scratch, 2 * (size_t)plan->hop_limit);

  int greatest = SIZE_OF_A_POINT;
  for (uint32_t i = 0; i < plan->component_count; i++) {
    const int size = size_of(bounds_of(plan, plan->components[i], at));
    greatest = MAX(greatest, size);
  }
  for (uint32_t i = 0; i < plan->component_count; i++) {
    const component c = plan->components[i];
    const box b = bounds_of(plan, c, at);
    const int least = greatest - MOST_UNIT_SHIFT, size = MAX(size_of(b), least);
    const double scale = ldexp(1, DISTANCE_BITS - size);
    const point half = {(b.high.x - b.low.x) / 2, (b.high.y - b.low.y) / 2};
    shifts[i] = (uint8_t)(size - least);
    for (uint32_t number = c.first; number < c.first + c.size; number++) {
      const point p = at[plan->node_at[number]];
      scaled[number] =
          (rough_point){(float)((p.x - b.low.x - half.x) * scale), (float)((p.y - b.low.y - half.y) * scale)};
    }
  }
  h->unit = ldexp(1, greatest - MOST_UNIT_SHIFT - DISTANCE_BITS);
  h->at = scaled;
  h->shifts = shifts;
  return LEGIBLE_OK;
}

/* By the triangle inequality, no ratio of a distance to its hops is over the longest edge. The 8 units more
 * cover rounding. */
void lg_choose_scales(hop_job *h) {
  const search_plan *plan = h->plan;
  uint32_t longest = 0;
  for (const component *c = plan->components; c < plan->components + plan->component_count; c++)
    for (uint32_t number = c->first; number < c->first + c->size; number++)
      for (uint32_t k = plan->first_neighbour[number]; k < plan->first_neighbour[number + 1]; k++) {
        const rough_point a = h->at[number], b = h->at[c->first + plan->neighbours[k]];
        const uint32_t length = rounded_distance(a.x - b.x, a.y - b.y);
        longest = MAX(longest, length);
      }
  const double most = longest + 8, room = 0x1p62 / MAX(plan->numbered_count, 1);
  h->scales = (ratio_sums){room / most, room / most / most};
}

/* ---- Scores ---- */

double lg_mean_stress(hop_total *row, uint32_t hop_limit) {
  ratio_sums s = {0, 0};
  double count = 0;
  for (uint32_t hop = 1; hop < hop_limit; hop++) {
    count += (double)row[hop].count;
    add_to_sums(&s, hop, row[hop]);
  }
  if (count == 0) return 0;
  if (s.squares == 0) return 1;
  return greater(1 - s.ratios / s.squares * (s.ratios / count), 0);
}

static double mean_of(hop_total t) {
  return (double)t.sum / (double)t.count;
}

/* Pools neighbouring hops until their mean distances never fall. */
double lg_kruskal_stress(hop_total *row, uint32_t hop_limit) {
  size_t pools = 0;
  wide squares = 0;
  for (uint32_t hop = 1; hop < hop_limit && row[hop].count; hop++) {
    hop_total pool = row[hop];
    squares += pool.squares;
    for (; pools && mean_of(row[pools - 1]) > mean_of(pool); pools--)
      pool = (hop_total){pool.count + row[pools - 1].count, pool.sum + row[pools - 1].sum, 0};
    row[pools++] = pool;
  }
  double fitted = 0;
  for (size_t i = 0; i < pools; i++) fitted += mean_of(row[i]) * (double)row[i].sum;
  if (pools == 0) return 0;
  if (squares == 0) return 1;
  return sqrt(greater(1 - fitted / (double)squares, 0));
}

static void add_row(hop_total *to, const hop_total *row, uint32_t hop_limit, int sign) {
  for (uint32_t hop = 0; hop < hop_limit; hop++)
    add_pairs_to(&to[hop], sign * row[hop].count, sign * row[hop].sum, sign * row[hop].squares);
}

static hop_total *add_groups(const hop_job *h) {
  const uint32_t limit = h->plan->hop_limit;
  memset(h->scratch, 0, limit * sizeof *h->scratch);
  for (size_t group = 0; group < h->group_count; group++)
    add_row(h->scratch, h->totals + group * limit, limit, 1);
  return h->scratch;
}

double lg_jackknife_error(const double *without, uint32_t groups, const source_sample *s) {
  if (groups < 2) return 0;
  double mean = 0;
  double spread = 0;
  for (size_t group = 0; group < groups; group++) mean += without[group] / groups;
  for (size_t group = 0; group < groups; group++) spread += (without[group] - mean) * (without[group] - mean);
  return sqrt(s->unsampled * spread * (groups - 1) / groups);
}

score lg_estimate(const hop_job *h, const source_sample *s, hop_statistic *value_of, double factor) {
  const uint32_t limit = h->plan->hop_limit, groups = h->group_count;
  hop_total *all = add_groups(h), *row = h->scratch + limit;
  double without[MOST_GROUPS];
  for (size_t group = 0; groups > 1 && group < groups; group++) {
    memcpy(row, all, limit * sizeof *row);
    add_row(row, h->totals + group * limit, limit, -1);
    without[group] = value_of(row, limit);
  }
  return (score){factor * value_of(all, limit), -1, .error = factor * lg_jackknife_error(without, groups, s)};
}

hop_profile lg_profile_hops(const hop_job *h) {
  const hop_total *row = add_groups(h);
  uint32_t most = 0;
  ratio_sums s = {0, 0};
  for (uint32_t hop = 1; hop < h->plan->hop_limit && row[hop].count; hop++) {
    add_to_sums(&s, hop, row[hop]);
    most = hop;
  }
  const double per_hop = s.ratios > 0 ? s.squares / s.ratios : 0;
  hop_profile made = {0, (uint32_t)divide_up(most, PROFILE_BINS), h->unit, per_hop};
  for (uint32_t first = 1; first <= most; first += made.hops_per_bin, made.bin_count++) {
    hop_total bin = {0};
    double hops = 0;
    for (uint32_t hop = first; hop < first + made.hops_per_bin && hop <= most; hop++) {
      add_row(&bin, row + hop, 1, 1);
      hops += (double)row[hop].count * hop;
    }
    const double pairs = (double)bin.count, mean = mean_of(bin);
    made.bins[made.bin_count] =
        (profile_bin){(float)pairs, (float)(hops / pairs), (float)mean,
                      (float)sqrt(greater((double)bin.squares / pairs - mean * mean, 0))};
  }
  return made;
}
