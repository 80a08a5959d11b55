#include "core/source_sums.h"

#include "core/invariant.h"

/* Rescales to the greater unit. */
static void add_sums(source_sums *to, source_sums more) {
  const double unit = greater(to->unit, more.unit);
  const double own = unit > 0 ? to->unit / unit : 0;
  const double other = unit > 0 ? more.unit / unit : 0;
  to->reached += more.reached;
  to->apart += more.apart;
  to->unit = unit;
  to->in_units.ratios = to->in_units.ratios * own + more.in_units.ratios * other;
  to->in_units.squares = to->in_units.squares * own * own + more.in_units.squares * other * other;
}

/* Of all groups but one. */
static double mean_stress(const source_sums *groups, uint32_t count, uint32_t left_out) {
  source_sums all = {0};
  for (uint32_t group = 0; group < count; group++)
    if (group != left_out) add_sums(&all, groups[group]);
  if (all.reached == 0) return 0;
  const ratio_sums s = all.in_units;
  const double fitted = s.squares > 0 ? s.ratios / s.squares * s.ratios : 0;
  return greater(all.apart - fitted, 0) / all.reached;
}

score lg_estimate_by_lengths(const source_sums *of_node, const source_sample *s, const graph *g,
                             double factor) {
  const uint32_t count = s->turn_of ? MIN(s->count, MOST_GROUPS) : 1;
  INVARIANT(count > 0);
  source_sums groups[MOST_GROUPS] = {0};
  for (uint32_t node = 0; node < g->node_count; node++) {
    const uint32_t turn = s->turn_of ? s->turn_of[node] : 1;
    if (turn) add_sums(&groups[(turn - 1) % count], of_node[node]);
  }
  double without[MOST_GROUPS];
  for (uint32_t group = 0; group < count; group++) without[group] = mean_stress(groups, count, group);
  return (score){factor * mean_stress(groups, count, count), -1,
                 .error = factor * lg_jackknife_error(without, count, s)};
}
