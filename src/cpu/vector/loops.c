/* The loops that the compiler vectorises by itself, and the table of functions for one instruction set. */
#include "cpu/vector/lanes.h"
#include "geometry/angle.h"

static void find_directions(const point *restrict offsets, size_t count, uint64_t *restrict directions) {
  for (size_t i = 0; i < count; i++) directions[i] = direction_of(offsets[i].x, offsets[i].y);
}

/* The first loop has no branches, so that it is vectorised. The second does the doubtful slopes exactly. */
static void find_slopes(const point *restrict p, const point *restrict q, size_t count,
                        int32_t *restrict slopes) {
  for (size_t i = 0; i < count; i++) {
    const double dy = q[i].y - p[i].y, steepness = rough_steepness(q[i].x - p[i].x, dy);
    const double rounded = rounds_safely(steepness) ? nearest_integer(steepness) : 0;
    const int32_t slope = slope_of_steepness(rounded, dy);
    slopes[i] = rounds_safely(steepness) ? slope : NO_SLOPE;
  }
  for (size_t i = 0; i < count; i++)
    if (slopes[i] == NO_SLOPE) slopes[i] = slope_of(p[i], q[i]);
}

static void shear(baseline line, const point *restrict at, size_t count, point *restrict sheared) {
  for (size_t i = 0; i < count; i++) {
    sheared[i].x = at[i].x;
    sheared[i].y = height_over(line, (point){at[i].x, at[i].y});
  }
}

#define QUOTE(name) #name
#define EXPAND_AND_QUOTE(name) QUOTE(name)

const vector_variant OF_VARIANT(lg_loops) = {
    .name = EXPAND_AND_QUOTE(VARIANT),
    .find_directions = find_directions,
    .find_slopes = find_slopes,
    .shear = shear,
    .count_overlaps = OF_VARIANT(lg_count_overlaps),
    .compare_runs = OF_VARIANT(lg_compare_runs),
    .test_edge = OF_VARIANT(lg_test_edge),
    .aim_star = OF_VARIANT(lg_aim_star),
    .test_star = OF_VARIANT(lg_test_star),
    .list_near_pairs = OF_VARIANT(lg_list_near_pairs),
    .test_listed = OF_VARIANT(lg_test_listed),
    .sweep = OF_VARIANT(lg_sweep),
    .credit_sweep = OF_VARIANT(lg_credit_sweep),
    .find_ends = OF_VARIANT(lg_find_ends),
    .find_passing = OF_VARIANT(lg_find_passing),
    .insert_members = OF_VARIANT(lg_insert_members),
    .count_entered = OF_VARIANT(lg_count_entered),
    .preservation_at = OF_VARIANT(lg_preservation_at),
    .add_similarities = OF_VARIANT(lg_add_similarities),
    .search_by_bits = OF_VARIANT(lg_search_by_bits),
    .search_by_offsets = OF_VARIANT(lg_search_by_offsets),
    .search_by_word = OF_VARIANT(lg_search_by_word),
};
