/* Finds what lies on labels, on groups or on nodes: the *targets*. They are put in a tree, which is searched
 * from each target for the later ones, from each node, and from each piece of each route. */
#include "cpu/faults/faults.h"

#include "cpu/sort.h"

enum { PROBES_PER_TASK = 512 };

static const struct {
  legible_metric overlaps, passes;
  total_kind overlap_total, pass_total;
} of_target[] = {[LEGIBLE_KIND_NODE] = {LEGIBLE_NODE_OCCLUSION, LEGIBLE_NODE_EDGE_OCCLUSION},
                 [LEGIBLE_KIND_GROUP] = {LEGIBLE_GROUP_OCCLUSION, LEGIBLE_GROUP_EDGE_OCCLUSION,
                                         TOTAL_ON_GROUPS, TOTAL_THROUGH_GROUPS},
                 [LEGIBLE_KIND_LABEL] = {LEGIBLE_LABEL_OCCLUSION, LEGIBLE_LABEL_EDGE_OCCLUSION,
                                         TOTAL_ON_LABELS, TOTAL_THROUGH_LABELS}};

typedef struct fault_search fault_search;

/* One task's search, from one part at a time. */
typedef struct {
  const fault_search *all;
  worker *worker;
  legible_part from;
  probe probe;
  legible_status status;
} searcher;

typedef void part_function(searcher *s, uint32_t number);

struct fault_search {
  const step_context *step;
  const job *job;
  legible_kind target;
  fault_function *keep;
  void *data;
  bool counts_crowds; /* so that what is no fault must be subtracted afterwards */
  box_tree tree;
  uint32_t *path_of;
  part_function *from_each; /* of the current loop */
  size_t count;
  keyed *order; /* of its numbers, or NULL */
};

/* ---- One pair ---- */

static bool is_owner(const fault_search *all, legible_part from, uint32_t label) {
  const legible_part owner = diagram_of(all->job)->labels[label].owner;
  return owner.kind == from.kind &&
         from.index == (owner.kind == LEGIBLE_KIND_EDGE ? all->path_of[owner.index] : owner.index);
}

/* Whether a part may lie on a target, because one of them belongs to the other. */
static bool belongs(const fault_search *all, legible_part from, uint32_t target) {
  const diagram *d = diagram_of(all->job);
  if (all->target == LEGIBLE_KIND_LABEL) return is_owner(all, from, target);
  if (from.kind == LEGIBLE_KIND_EDGE) {
    const edge e = drawn_graph(all->job)->edges[from.index];
    if (all->target == LEGIBLE_KIND_NODE) return e.u == target || e.v == target;
    return is_or_holds(d, target, group_of(d, e.u)) || is_or_holds(d, target, group_of(d, e.v));
  }
  if (all->target == LEGIBLE_KIND_NODE) return false;
  if (from.kind == LEGIBLE_KIND_NODE) return is_or_holds(d, target, group_of(d, from.index));
  return is_or_holds(d, target, from.index) || is_or_holds(d, from.index, target);
}

static void add(const searcher *s, wide count) {
  const legible_kind target = s->all->target;
  const total_kind total = s->probe.is_piece ? of_target[target].pass_total : of_target[target].overlap_total;
  s->worker->sum.of[total] += count;
}

static void record(searcher *s, legible_relation relation, uint32_t target, placed_shape shape) {
  const fault_search *all = s->all;
  const legible_metric metric =
      s->probe.is_piece ? of_target[all->target].passes : of_target[all->target].overlaps;
  if (!all->keep)
    add(s, 1);
  else if (s->status == LEGIBLE_OK)
    s->status = all->keep(all->data, (legible_fault){metric, relation, s->from, {all->target, target}},
                          &s->probe, shape, s->worker);
}

static void meet(void *data, const tree_shape *target) {
  searcher *s = data;
  if (belongs(s->all, s->from, target->index)) return;
  record(s, s->probe.is_piece ? LEGIBLE_PASSES_THROUGH : LEGIBLE_OVERLAPS, target->index, placed(target));
}

/* ---- From one part ---- */

static void search(searcher *s) {
  if (s->all->counts_crowds)
    add(s, (wide)lg_search_boxes(&s->all->tree, &s->probe, NULL, NULL));
  else
    lg_search_boxes(&s->all->tree, &s->probe, meet, s);
}

/* The member has shrunk by the margin, and its group has not. */
static void check_member(searcher *s, uint32_t group) {
  if (group == LEGIBLE_NONE) return;
  const placed_shape member = s->probe.shape, holder = lg_drawn_part(s->all->job, LEGIBLE_KIND_GROUP, group);
  if (!is_within(member.at, member.shape.half, holder.at, holder.shape.half))
    record(s, LEGIBLE_STICKS_OUT_OF, group, holder);
}

static void from_target(searcher *s, uint32_t slot) {
  const tree_shape *own = &s->all->tree.shapes[slot];
  s->from = (legible_part){s->all->target, own->index};
  s->probe = lg_shape_probe(placed(own), slot + 1);
  search(s);
  if (s->all->target == LEGIBLE_KIND_GROUP)
    check_member(s, diagram_of(s->all->job)->groups[own->index].parent);
}

static void from_node(searcher *s, uint32_t node) {
  const job *j = s->all->job;
  s->from = (legible_part){LEGIBLE_KIND_NODE, node};
  s->probe = lg_shape_probe(scored_part(j, LEGIBLE_KIND_NODE, s->from.index), 0);
  if (!has_area(s->probe.shape.shape)) return;
  search(s);
  if (s->all->target == LEGIBLE_KIND_GROUP) check_member(s, group_of(diagram_of(j), s->from.index));
}

static void from_path(searcher *s, uint32_t path) {
  s->from = (legible_part){LEGIBLE_KIND_EDGE, path};
  for (uint32_t piece = 0; piece < pieces_in(s->all->job, path); piece++) {
    s->probe = lg_piece_probe(s->all->job, path, piece);
    search(s);
  }
}

/* Takes back what a label's own node or route has added. */
static void forgive_owner(searcher *s, uint32_t slot) {
  const fault_search *all = s->all;
  const job *j = all->job;
  const tree_shape *label = &all->tree.shapes[slot];
  const legible_part owner = diagram_of(j)->labels[label->index].owner;
  if (owner.kind == LEGIBLE_KIND_NODE && has(j->metrics, LEGIBLE_LABEL_OCCLUSION)) {
    s->probe = lg_shape_probe(scored_part(j, LEGIBLE_KIND_NODE, owner.index), 0);
    add(s, -(has_area(s->probe.shape.shape) && lg_meets(&s->probe, placed(label))));
  }
  if (owner.kind != LEGIBLE_KIND_EDGE || !has(j->metrics, LEGIBLE_LABEL_EDGE_OCCLUSION)) return;
  const uint32_t path = all->path_of[owner.index];
  for (uint32_t piece = 0; path != LEGIBLE_NONE && piece < pieces_in(j, path); piece++) {
    s->probe = lg_piece_probe(j, path, piece);
    add(s, -lg_meets(&s->probe, placed(label)));
  }
}

/* ---- The whole search ---- */

static legible_status run_task(void *data, size_t task, worker *w) {
  const fault_search *all = data;
  searcher s = {all, w};
  const size_t begin = dealt_item(all->step->share, task) * PROBES_PER_TASK;
  for (size_t i = begin; i < MIN(begin + PROBES_PER_TASK, all->count); i++)
    all->from_each(&s, (uint32_t)(all->order ? all->order[i].payload : i));
  return s.status;
}

/* `done` is how much of the step is done after it. */
static legible_status for_each(fault_search *all, size_t count, part_function *from_each, double done) {
  all->count = count;
  all->from_each = from_each;
  lg_advance_to(all->step->pool, done);
  return lg_for_each(all->step->pool, dealt_count(all->step->share, divide_up(count, PROBES_PER_TASK)),
                     run_task, all);
}

enum { MORTON_BITS = 11 }; /* for each axis */

/* The bits of a number from 0 to 1, spread over the even bits of a Morton key. Each step halves the runs of
 * bits, and moves the upper halves up. */
static uint64_t spread(double part) {
  const uint64_t runs_of_8 = 0x00FF00FF;
  const uint64_t runs_of_4 = 0x0F0F0F0F;
  const uint64_t runs_of_2 = 0x33333333;
  const uint64_t even_bits = 0x55555555;
  uint64_t bits = (uint64_t)(lesser(greater(part, 0), 1) * ((1 << MORTON_BITS) - 1)); /* 0 for a NaN */
  bits = (bits | bits << 8) & runs_of_8;
  bits = (bits | bits << 4) & runs_of_4;
  bits = (bits | bits << 2) & runs_of_2;
  return (bits | bits << 1) & even_bits;
}

static void key_by_position(void *data, item_run run) {
  const fault_search *all = data;
  const job *j = all->job;
  const double scale = 1 / longer_side(j->bounds);
  for (size_t i = run.begin; i < run.end; i++) {
    const point at = all->from_each == from_node ? j->at[i] : point_on(j, (uint32_t)i, 0);
    all->order[i] =
        (keyed){spread((at.x - j->bounds.low.x) * scale) << 1 | spread((at.y - j->bounds.low.y) * scale), i};
  }
}

/* Takes the nodes or the paths in Morton order, so that each search reads much the same branches as the last.
 */
static legible_status for_each_by_position(fault_search *all, size_t count, part_function *from_each,
                                           double done) {
  thread_pool *pool = all->step->pool;
  const arena_mark kept = lg_mark(&pool->shared);
  all->from_each = from_each;
  TAKE(&pool->shared, all->order, 2 * count);
  TRY(lg_for_runs(pool, count, key_by_position, all));
  TRY(lg_sort_together(pool, all->order, all->order + count, count));
  TRY(for_each(all, count, from_each, done));
  all->order = NULL;
  lg_release(&pool->shared, kept);
  return LEGIBLE_OK;
}

legible_status lg_find_paths(const step_context *s, uint32_t **path_of) {
  const graph_drawing *d = s->job->drawing;
  if (!d->routes) return lg_match_edges(&d->graph, d->given_ends, d->given_count, path_of, &s->pool->shared);
  *path_of = d->routes->path_of;
  return LEGIBLE_OK;
}

legible_status lg_search_faults(step_context *s, legible_kind target, fault_function *keep, void *data) {
  const job *j = s->job;
  const bool overlaps = has(j->metrics, of_target[target].overlaps);
  const bool passes = has(j->metrics, of_target[target].passes);
  if (!part_count(j, target) || !(overlaps || passes)) return LEGIBLE_OK;
  fault_search all = {s, j, target, keep, data, .counts_crowds = !keep && target == LEGIBLE_KIND_LABEL};
  TRY(lg_build_box_tree(&all.tree, j, target, s->pool));
  if (passes && target == LEGIBLE_KIND_LABEL && diagram_of(j)->has_edge_labels)
    TRY(lg_find_paths(s, &all.path_of));

  if (overlaps) TRY(for_each(&all, all.tree.form.count, from_target, 0.2));
  if (overlaps && target != LEGIBLE_KIND_NODE)
    TRY(for_each_by_position(&all, j->graph->node_count, from_node, 0.4));
  if (passes) TRY(for_each_by_position(&all, drawn_graph(j)->edge_count, from_path, 1));
  return all.counts_crowds ? for_each(&all, all.tree.form.count, forgive_owner, 1) : LEGIBLE_OK;
}

legible_status lg_count_on_labels(step_context *s) {
  return lg_search_faults(s, LEGIBLE_KIND_LABEL, NULL, NULL);
}

legible_status lg_count_on_groups(step_context *s) {
  return lg_search_faults(s, LEGIBLE_KIND_GROUP, NULL, NULL);
}

static double seconds_for(const job *j, double targets) {
  return 2e-8 * log2(targets + 1) * (2 * targets + j->graph->node_count + piece_count(j));
}

double lg_label_seconds(const job *j) {
  return seconds_for(j, diagram_of(j)->label_count);
}

double lg_group_seconds(const job *j) {
  return seconds_for(j, diagram_of(j)->group_count);
}
