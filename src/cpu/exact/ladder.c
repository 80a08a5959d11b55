#include "cpu/exact/ladder.h"

enum { BINS_PER_CELL = 4, MOST_CELLS_IN_A_BIN = 3 };

static legible_status allocate_tree(ladder *l, arena *memory) {
  size_t first[MOST_LEVELS] = {0};
  for (size_t entries = l->cell_count; entries > 1; entries = divide_up(entries, BRANCHES)) {
    first[l->levels++] = l->tree_size;
    l->tree_size += divide_up(entries, BRANCHES) * BRANCHES;
  }
  TAKE_ZEROED(memory, l->tree[0], l->tree_size);
  for (int level = 1; level < l->levels; level++) l->tree[level] = l->tree[0] + first[level];
  return LEGIBLE_OK;
}

legible_status lg_make_ladder(ladder *l, uint32_t first_site, uint32_t site_count, arena *memory) {
  const size_t cells = divide_up(site_count, CELL_SLOTS);
  *l = (ladder){first_site, site_count, (uint32_t)cells};
  TAKE_ZEROED(memory, l->cells, cells);
  TAKE(memory, l->slot_of, site_count);
  TAKE(memory, l->finder.borders_before, BINS_PER_CELL * cells + 1);
  TAKE(memory, l->finder.borders, 3 * cells);
  for (size_t i = cells - 1; i < 3 * cells; i++) l->finder.borders[i] = INFINITY;
  return allocate_tree(l, memory);
}

static void build_finder(ladder *l) {
  cell_finder *f = &l->finder;
  const size_t borders = l->cell_count - 1, bins = (size_t)BINS_PER_CELL * l->cell_count;
  for (size_t i = 0; i < borders; i++) f->borders[i] = l->cells[i + 1].y[0];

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
    cell *c = &l->cells[slot / CELL_SLOTS];
    c->x[slot % CELL_SLOTS] = at[i].x;
    c->y[slot % CELL_SLOTS] = at[i].y;
    c->site[slot % CELL_SLOTS] = l->first_site + i;
    l->slot_of[i] = slot;
  }
  build_finder(l);
  lg_release(memory, kept);
  return LEGIBLE_OK;
}
