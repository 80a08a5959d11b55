/* A tree of boxes over the parts of a job. */
#pragma once

#include "core/box_tree.h"
#include "cpu/kd_tree.h"

/* Of the job's parts of one kind, in the pool's shared memory. A part with no area is kept only if it is a
 * node that node_occlusion counts. */
legible_status lg_build_box_tree(box_tree *t, const job *j, legible_kind kind, thread_pool *pool);
