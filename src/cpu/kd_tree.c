#include "cpu/kd_tree.h"

enum { BRANCHES_PER_THREAD = 8 };

/* The branches of one depth, which are as many as the first one's number. */
typedef struct {
  kd_tree tree;
  split_function *split;
  void *data;
  size_t first;
  bool goes_on; /* each task goes on down to the leaves */
} level;

static void split_from(const level *l, size_t branch) {
  const index_range items = items_of(l->tree, branch);
  if (is_leaf(l->tree, branch)) {
    l->split(l->data, branch, items, 0);
    return;
  }
  l->split(l->data, branch, items, items_of(l->tree, 2 * branch).end - items.begin);
  if (!l->goes_on) return;
  split_from(l, 2 * branch);
  split_from(l, 2 * branch + 1);
}

static void split_branch(void *data, item_run run) {
  const level *l = data;
  split_from(l, l->first + run.index);
}

legible_status lg_build_kd_tree(thread_pool *pool, kd_tree t, split_function *split, void *data) {
  for (level l = {t, split, data, ROOT}; t.count && !l.goes_on; l.first *= 2) {
    l.goes_on = l.first == t.first_leaf || l.first >= BRANCHES_PER_THREAD * (size_t)pool->size;
    TRY(lg_for_parts(pool, l.first, l.first, split_branch, &l));
  }
  return LEGIBLE_OK;
}
