/* Searches for faults, such as a label on a node or an edge through a group, to count them or to list them.
 */
#pragma once

#include "cpu/faults/part_tree.h"
#include "cpu/steps.h"

/* A fault that has been found. Its edge, if it has one, is still a path's number. `first` is the probe of its
 * first part, and `second` the shape of the other. */
typedef legible_status fault_function(void *data, legible_fault fault, const probe *first,
                                      placed_shape second, worker *w);

/* Finds this share's faults that lie on one kind of part, for those of its two metrics that the job has. Each
 * goes to `keep`. If that is NULL, they are added to the totals instead, which nodes have other steps for. */
legible_status lg_search_faults(step_context *s, legible_kind target, fault_function *keep, void *data);

/* For each edge as given: its path, or LEGIBLE_NONE. */
legible_status lg_find_paths(const step_context *s, uint32_t **path_of);
