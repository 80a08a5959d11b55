#include "cpu/faults/part_tree.h"

legible_status lg_build_box_tree(box_tree *t, const job *j, legible_kind kind, thread_pool *pool) {
  tree_shape *shapes;
  TAKE(&pool->shared, shapes, part_count(j, kind));
  uint32_t count = 0;
  for (uint32_t i = 0; i < part_count(j, kind); i++) {
    const placed_shape s = scored_part(j, kind, i);
    shapes[count] = (tree_shape){s.at, s.shape.half, i, s.shape.is_box};
    count += kind == LEGIBLE_KIND_NODE ? !s.shape.is_left_out : has_area(s.shape);
  }
  TRY(lg_begin_box_tree(t, shapes, count, &pool->shared));
  TRY(lg_build_kd_tree(pool, t->form, lg_split_shapes, t));
  lg_finish_box_tree(t);
  return LEGIBLE_OK;
}
