#include "cpu/exact/ladder.h"

enum { BINS_PER_CELL = 4, MOST_CELLS_IN_A_BIN = 3 };

static legible_status take_slots(ladder *l, arena *memory) {
  TAKE(memory, l->site, l->slot_count);
  TAKE(memory, l->x, l->slot_count);
  TAKE(memory, l->y, l->slot_count);
  TAKE(memory, l->rough_x, l->slot_count);
  TAKE(memory, l->rough_y, l->slot_count);
  for (size_t slot = l->site_count; slot < l->slot_count; slot++) {
    l->site[slot] = 0;
    l->y[slot] = INFINITY;
  }
  return LEGIBLE_OK;
}

legible_status lg_make_ladder(ladder *l, uint32_t first_site, uint32_t site_count, arena *memory) {
  const size_t cells = divide_up(site_count, CELL_SLOTS);
  const size_t padded = divide_up(cells, MOST_VECTOR_CELLS) * MOST_VECTOR_CELLS;
  *l = (ladder){first_site, site_count, (uint32_t)cells, (uint32_t)padded * CELL_SLOTS};
  for (size_t entries = padded; entries > 1; entries = divide_up(entries, BRANCHES)) l->levels++;
  TAKE_ZEROED(memory, l->words, level_start(l->levels) + l->slot_count);
  l->own = tree_level(l, l->levels, 0);
  TAKE(memory, l->slot_of, site_count);
  TAKE(memory, l->finder.borders_before, BINS_PER_CELL * cells + 1);
  TAKE(memory, l->finder.borders, 3 * cells);
  for (size_t i = cells - 1; i < 3 * cells; i++) l->finder.borders[i] = INFINITY;
  return take_slots(l, memory);
}

static void round_to_floats(const double *values, size_t count, double centre, float *rough) {
  for (size_t i = 0; i < count; i++)
    rough[i] = (float)lesser(greater(values[i] - centre, -ROUGH_LIMIT), ROUGH_LIMIT);
}

static void find_rough_points(ladder *l, double median_x) {
  l->centre = (point){median_x, l->y[l->site_count / 2]};
  for (size_t slot = l->site_count; slot < l->slot_count; slot++) l->x[slot] = median_x;
  round_to_floats(l->x, l->slot_count, l->centre.x, l->rough_x);
  round_to_floats(l->y, l->slot_count, l->centre.y, l->rough_y);
}

static void build_finder(ladder *l) {
  cell_finder *f = &l->finder;
  const size_t borders = l->cell_count - 1, bins = (size_t)BINS_PER_CELL * l->cell_count;
  for (size_t i = 0; i < borders; i++) f->borders[i] = l->y[(i + 1) * CELL_SLOTS];

  const double range = borders ? f->borders[borders - 1] - f->borders[0] : 0;
  f->origin = borders ? f->borders[0] : 0;
  f->last_bin = (double)(bins - 1);
  f->scale = range > 1e-200 ? f->last_bin / range : 0;
  memset(f->borders_before, 0, (bins + 1) * sizeof *f->borders_before);
  uint32_t most = 0;
  for (size_t i = 0; i < borders; i++) {
    const uint32_t crowd = ++f->borders_before[bin_at(f, f->borders[i]) + 1];
    most = MAX(most, crowd);
  }
  for (size_t bin = 1; bin <= bins; bin++) f->borders_before[bin] += f->borders_before[bin - 1];
  f->search_step = most > MOST_CELLS_IN_A_BIN ? 1U << (31 - __builtin_clz(most)) : 0;
}

legible_status lg_fill_ladder(ladder *l, const point *at, arena *memory) {
  const arena_mark kept = lg_mark(memory);
  keyed *by_height, *spare;
  TAKE(memory, by_height, l->site_count);
  TAKE(memory, spare, l->site_count);
  for (uint32_t i = 0; i < l->site_count; i++) by_height[i] = (keyed){sort_key(at[i].y), i};
  lg_sort_reals(by_height, spare, l->site_count);
  for (uint32_t slot = 0; slot < l->site_count; slot++) {
    INVARIANT(slot == 0 || by_height[slot - 1].key <= by_height[slot].key);
    const uint32_t i = (uint32_t)by_height[slot].payload;
    l->x[slot] = at[i].x;
    l->y[slot] = at[i].y;
    l->site[slot] = (int32_t)(l->first_site + i);
    l->slot_of[i] = slot;
  }
  find_rough_points(l, at[l->site_count / 2].x);
  build_finder(l);
  lg_release(memory, kept);
  return LEGIBLE_OK;
}
