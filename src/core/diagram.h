/* The groups and labels of a drawing, checked and copied. */
#pragma once

#include "core/memory.h"

enum { DEEPEST_GROUP = 256 };

typedef struct {
  uint32_t group_count, label_count;
  legible_group *groups;
  legible_label *labels;
  /* For each node, the group that it stands for, or else that holds it. NULL if there are no groups. */
  uint32_t *group_of;
  bool has_edge_labels;
  bool was_not_read; /* the drawing is from a file that was not read as drawn */
  arena memory;
} diagram;

/* Into an empty one, which must be freed whatever this returns. */
legible_status lg_copy_diagram(diagram *d, const legible_diagram *given, uint32_t node_count,
                               size_t edge_count, messages *log);
void lg_free_diagram(diagram *d);

/* Of all but the texts. */
uint64_t lg_hash_diagram(const diagram *d, uint32_t node_count);

static inline uint32_t group_of(const diagram *d, uint32_t node) {
  return d->group_of ? d->group_of[node] : LEGIBLE_NONE;
}

static inline bool stands_for_group(const diagram *d, uint32_t node) {
  return group_of(d, node) != LEGIBLE_NONE && d->groups[group_of(d, node)].node == node;
}

/* Whether `outer` is `inner`, or holds it at any depth. `inner` may be LEGIBLE_NONE. */
static inline bool is_or_holds(const diagram *d, uint32_t outer, uint32_t inner) {
  while (inner != outer && inner != LEGIBLE_NONE) inner = d->groups[inner].parent;
  return inner == outer;
}
