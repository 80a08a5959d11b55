/* Builds a k-d tree on the threads of a pool. */
#pragma once

#include "core/kd_form.h"
#include "cpu/pool.h"

/* Records the bounds of a branch's items. Unless it is a leaf, this then puts the `lower` least of them
 * first, along their widest axis. */
typedef void split_function(void *data, size_t branch, index_range items, uint32_t lower);

/* Splits every branch, from the root down. `lower` is 0 for a leaf. O(n log n). */
legible_status lg_build_kd_tree(thread_pool *pool, kd_tree t, split_function *split, void *data);
