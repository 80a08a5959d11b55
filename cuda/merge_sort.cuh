// A stable merge sort that counts inversions. The caller runs each pass, and can read the sorted runs between
// passes.
#pragma once

#include "steps.cuh"

namespace legible {

// In both, `inversions` is the limbs of a total that gains 2 for each pair put in order, or null.

// Leaves sorted runs of MERGE_TILE items.
void sort_tiles(const task &t, keyed_items items, limb *inversions);

// Merges runs of `width` in pairs. `spare` is as long as `items`, and the two are swapped.
void merge_runs(const task &t, keyed_items &items, keyed_items &spare, size_t width, limb *inversions);

}  // namespace legible
