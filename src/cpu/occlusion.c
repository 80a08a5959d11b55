/* Counts the pairs of nodes that overlap. The nodes are divided by x into columns at least two radii wide, so
 * a node can overlap only nodes of its own column and the two next to it. Each column is split in half along
 * its longer side, recursively, down to cells of a few nodes, and each part has a bounding box. Only occupied
 * cells exist.
 *
 * If the boxes show that all pairs between two parts overlap, their sizes are multiplied instead of testing
 * the pairs. A node that is not a circle is bounded by an inner and an outer disc. */
#include "cpu/discs.h"
#include "cpu/sort.h"
#include "cpu/steps.h"

enum { CELLS_PER_TASK = 128, SMALL_GRAPH = 1 << 16 /* nodes */ };

typedef struct {
  size_t begin, end;
} cell_range;

typedef struct {
  const job *job;
  const vector_variant *vector;
  node_order order;
  size_t node_count, cell_count, column_count;
  double radius;          /* the greatest */
  cell_range mine;        /* the cells of this share */
  uint32_t *column_begin; /* in cells; two empty columns follow the last */
  size_t first_column;    /* that this share needs */
  disc_cell *cells;
  uint32_t *nodes;     /* cell by cell. A node's *slot* is its index here */
  disc_bounds *bounds; /* of each cell and each union of halves, in the order of an in-order walk */
  uint64_t *each;
} node_grid;

static size_t middle_of(cell_range r) {
  return (r.begin + r.end) / 2;
}

static cell_range lower_half(cell_range r) {
  return (cell_range){r.begin, middle_of(r)};
}

static cell_range upper_half(cell_range r) {
  return (cell_range){middle_of(r), r.end};
}

static disc_bounds *bounds_of(const node_grid *g, cell_range r) {
  return &g->bounds[r.end - r.begin == 1 ? 2 * r.begin : 2 * middle_of(r) - 1];
}

static size_t nodes_in(const node_grid *g, cell_range r) {
  return MIN(r.end * CELL_SIZE, g->node_count) - r.begin * CELL_SIZE;
}

static cell_range column_cells(const node_grid *g, size_t column) {
  return (cell_range){g->column_begin[column], g->column_begin[column + 1]};
}

static disc disc_at(const node_grid *g, size_t slot) {
  return disc_in(&g->cells[slot / CELL_SIZE], slot % CELL_SIZE);
}

static disc_bounds bounds_at(const node_grid *g, size_t slot) {
  disc_bounds bounds = bounds_of_disc(disc_at(g, slot));
  if (g->job->outlines) bounds.least_radius = inner_radius(g->job->outlines[g->nodes[slot]]);
  return bounds;
}

static size_t cut_columns(node_grid *g) {
  const point *at = g->order.at;
  size_t count = 1;
  g->column_begin[0] = 0;
  for (size_t cell = 1; cell < g->cell_count; cell++)
    if (at[cell * CELL_SIZE].x - at[(size_t)g->column_begin[count - 1] * CELL_SIZE].x >= 2 * g->radius)
      g->column_begin[count++] = (uint32_t)cell;
  g->column_begin[count] = g->column_begin[count + 1] = (uint32_t)g->cell_count;
  return count;
}

static size_t column_of(const node_grid *g, size_t cell) {
  return values_below(g->column_begin, g->column_count, cell + 1) - 1;
}

/* ---- Building. Each part of a column is listed both by x and by y, so halving it needs no sort. ---- */

typedef struct {
  uint32_t rank[2]; /* by x, which is its index in the node order, and by y */
} ranked_node;

static void fill_cell(const node_grid *g, cell_range cell, const ranked_node *items) {
  disc_bounds bounds = {0};
  disc_cell *c = &g->cells[cell.begin];
  for (size_t i = nodes_in(g, cell); i < CELL_SIZE; i++) c->x[i] = c->y[i] = c->radius[i] = NAN;
  for (size_t i = 0, slot = cell.begin * CELL_SIZE; i < nodes_in(g, cell); i++, slot++) {
    g->nodes[slot] = g->order.node[items[i].rank[0]];
    c->x[i] = g->order.at[items[i].rank[0]].x;
    c->y[i] = g->order.at[items[i].rank[0]].y;
    c->radius[i] = outer_radius_of(g->job, g->nodes[slot]);
    bounds = i ? bounds_around(bounds, bounds_at(g, slot)) : bounds_at(g, slot);
  }
  *bounds_of(g, cell) = bounds;
  c->count = nodes_in(g, cell);
  c->per_unit = 0;
  c->middle = bounds.centres.low;
  if (!g->job->radii && !g->job->outlines) rough_out_cell(c, bounds.centres, g->radius);
}

static void halve(const node_grid *g, cell_range r, ranked_node *by_x, ranked_node *by_y,
                  ranked_node *spare) {
  if (r.end - r.begin == 1) {
    fill_cell(g, r, by_x);
    return;
  }
  const point *at = g->order.at;
  const cell_range low = lower_half(r), high = upper_half(r);
  const size_t count = nodes_in(g, r), half = nodes_in(g, low);
  const bool is_tall = at[by_y[count - 1].rank[0]].y - at[by_y[0].rank[0]].y >
                       at[by_x[count - 1].rank[0]].x - at[by_x[0].rank[0]].x;
  const uint32_t middle = (is_tall ? by_y : by_x)[half].rank[is_tall];
  ranked_node *other = is_tall ? by_x : by_y;
  for (size_t i = 0, below = 0; i < count; i++) {
    const ranked_node node = other[i];
    /* It is written to both halves, without a branch, and only one of them moves on. */
    spare[i - below] = node;
    other[below] = node;
    below += node.rank[is_tall] < middle;
  }
  memcpy(other + half, spare, (count - half) * sizeof *spare);
  halve(g, low, by_x, by_y, spare);
  halve(g, high, by_x + half, by_y + half, spare);
  *bounds_of(g, r) = bounds_around(*bounds_of(g, low), *bounds_of(g, high));
}

static legible_status build_column(void *data, size_t task, worker *w) {
  const node_grid *g = data;
  const cell_range cells = column_cells(g, g->first_column + task);
  const size_t count = nodes_in(g, cells);
  /* A small graph reserves the most that it could need, so that a new layout never allocates. */
  const size_t room = MAX(count, MIN(g->node_count, SMALL_GRAPH));
  const uint32_t first = (uint32_t)(cells.begin * CELL_SIZE);
  keyed *items;
  ranked_node *by_x;
  TAKE(&w->scratch, items, 2 * room);
  TAKE(&w->scratch, by_x, 3 * room);
  ranked_node *by_y = by_x + count;
  for (size_t i = 0; i < count; i++) items[i] = (keyed){sort_key(g->order.at[first + i].y), i};
  lg_sort_reals(items, items + count, count);
  for (uint32_t i = 0; i < count; i++) {
    const ranked_node node = {{first + (uint32_t)items[i].payload, i}};
    by_x[items[i].payload] = node;
    by_y[i] = node;
  }
  halve(g, cells, by_x, by_y, by_y + count);
  return LEGIBLE_OK;
}

/* ---- Counting ---- */

static bool are_apart(cell_range a, cell_range b) {
  return MAX(a.begin, b.begin) >= MIN(a.end, b.end);
}

static bool nodes_overlap(const node_grid *g, size_t slot, size_t other) {
  const outline *outlines = g->job->outlines;
  const disc a = disc_at(g, slot), b = disc_at(g, other);
  return discs_overlap(a, b) &&
         (!outlines || outlines_overlap(a.at, outlines[g->nodes[slot]], b.at, outlines[g->nodes[other]]));
}

/* Of `count` nodes from `slot` on, which are in one cell, with those of another cell or the same. */
static size_t overlaps_with_cell(const node_grid *g, size_t slot, size_t count, cell_range cell) {
  const size_t begin = slot % CELL_SIZE, first = cell.begin * CELL_SIZE;
  if (!g->job->outlines)
    return g->vector->count_overlaps(&g->cells[slot / CELL_SIZE], begin, begin + count,
                                     &g->cells[cell.begin]);
  size_t found = 0;
  for (size_t i = slot; i < slot + count; i++) {
    const disc_bounds one = bounds_of_disc(disc_at(g, i));
    if (none_overlap(&one, bounds_of(g, cell))) continue;
    for (size_t k = first; k < first + nodes_in(g, cell); k++) found += nodes_overlap(g, i, k);
  }
  return found;
}

static size_t cells_in(cell_range r) {
  return r.end - r.begin;
}

static cell_range one_cell(cell_range r, size_t index) {
  return (cell_range){r.begin + index, r.begin + index + 1};
}

static size_t overlaps_of_runs(const node_grid *g, cell_range a, cell_range b) {
  const run_verdicts verdicts = g->vector->compare_runs(bounds_of(g, one_cell(a, 0)), cells_in(a),
                                                        bounds_of(g, one_cell(b, 0)), cells_in(b));
  size_t found = 0;
  for (uint64_t left = verdicts.all; left; left &= left - 1) {
    const size_t pair = (size_t)__builtin_ctzll(left);
    found += nodes_in(g, one_cell(a, pair / RUN_CELLS)) * nodes_in(g, one_cell(b, pair % RUN_CELLS));
  }
  for (uint64_t left = verdicts.some & ~verdicts.all; left; left &= left - 1) {
    const size_t pair = (size_t)__builtin_ctzll(left);
    const cell_range cell = one_cell(a, pair / RUN_CELLS);
    found += overlaps_with_cell(g, cell.begin * CELL_SIZE, nodes_in(g, cell), one_cell(b, pair % RUN_CELLS));
  }
  return found;
}

/* Between two parts of columns, for the nodes of the first that are in `task`. The larger part is halved. */
static size_t overlaps_between(const node_grid *g, cell_range a, cell_range b, cell_range task) {
  if (are_apart(a, task) || none_overlap(bounds_of(g, a), bounds_of(g, b))) return 0;
  const bool is_whole = a.begin >= task.begin && a.end <= task.end;
  if (is_whole && all_overlap(bounds_of(g, a), bounds_of(g, b))) return nodes_in(g, a) * nodes_in(g, b);
  if (is_whole && MAX(cells_in(a), cells_in(b)) <= RUN_CELLS) return overlaps_of_runs(g, a, b);
  if (!is_whole || cells_in(a) > cells_in(b))
    return overlaps_between(g, lower_half(a), b, task) + overlaps_between(g, upper_half(a), b, task);
  return overlaps_between(g, a, lower_half(b), task) + overlaps_between(g, a, upper_half(b), task);
}

/* Each pair is seen once, from its earlier cell. */
static size_t overlaps_within(const node_grid *g, cell_range r, cell_range task) {
  if (are_apart(r, task)) return 0;
  if (r.end - r.begin > 1)
    return overlaps_within(g, lower_half(r), task) + overlaps_within(g, upper_half(r), task) +
           overlaps_between(g, lower_half(r), upper_half(r), task);
  const size_t first = r.begin * CELL_SIZE;
  size_t found = overlaps_with_cell(g, first, nodes_in(g, r), r);
  for (size_t i = first; i < first + nodes_in(g, r); i++) found -= nodes_overlap(g, i, i);
  return found / 2;
}

static size_t overlaps_of_node(const node_grid *g, size_t slot, const disc_bounds *one, cell_range r) {
  if (r.begin == r.end || none_overlap(one, bounds_of(g, r))) return 0;
  if (all_overlap(one, bounds_of(g, r))) return nodes_in(g, r);
  if (r.end - r.begin == 1) return overlaps_with_cell(g, slot, 1, r);
  return overlaps_of_node(g, slot, one, lower_half(r)) + overlaps_of_node(g, slot, one, upper_half(r));
}

static void note_each_node(const node_grid *g, size_t column, cell_range cells) {
  for (size_t i = cells.begin * CELL_SIZE; i < cells.begin * CELL_SIZE + nodes_in(g, cells); i++) {
    const disc_bounds one = bounds_at(g, i);
    size_t found = 0;
    for (size_t near = column ? column - 1 : 0; near <= column + 1; near++)
      found += overlaps_of_node(g, i, &one, column_cells(g, near));
    g->each[g->nodes[i]] = found - nodes_overlap(g, i, i);
  }
}

static legible_status count_cells(void *data, size_t task, worker *w) {
  const node_grid *g = data;
  const size_t begin = g->mine.begin + task * CELLS_PER_TASK;
  const cell_range own = {begin, MIN(begin + CELLS_PER_TASK, g->mine.end)};
  for (size_t column = column_of(g, begin); g->column_begin[column] < own.end; column++) {
    const cell_range cells = column_cells(g, column), next = column_cells(g, column + 1);
    if (g->each)
      note_each_node(g, column, (cell_range){MAX(cells.begin, own.begin), MIN(cells.end, own.end)});
    w->sum.of[TOTAL_OCCLUSIONS] +=
        overlaps_within(g, cells, own) + (next.begin < next.end ? overlaps_between(g, cells, next, own) : 0);
  }
  return LEGIBLE_OK;
}

/* Keeps the nodes that are not left out, and finds their greatest radius. */
static legible_status choose_shapes(node_grid *g, arena *memory) {
  uint32_t *nodes;
  point *at;
  size_t kept = 0;
  TAKE(memory, nodes, g->node_count);
  TAKE(memory, at, g->node_count);
  g->radius = 0;
  for (size_t i = 0; i < g->node_count; i++) {
    const outline shape = g->job->outlines[g->order.node[i]];
    nodes[kept] = g->order.node[i];
    at[kept] = g->order.at[i];
    kept += !shape.is_left_out;
    g->radius = greater(g->radius, outer_radius(shape));
  }
  g->order = (node_order){nodes, at};
  g->node_count = kept;
  return LEGIBLE_OK;
}

legible_status lg_count_occlusions(step_context *s) {
  TRY(lg_order_nodes(s, NULL));
  arena *memory = &s->pool->shared;
  node_grid g = {.job = s->job,
                 .vector = s->vector,
                 .order = s->order,
                 .node_count = s->job->graph->node_count,
                 .radius = s->job->radius,
                 .each = s->each};
  if (s->job->outlines) TRY(choose_shapes(&g, memory));
  g.cell_count = divide_up(g.node_count, CELL_SIZE);
  g.mine = (cell_range){share_begin(s->share, g.cell_count), share_end(s->share, g.cell_count)};
  if (g.mine.begin == g.mine.end) return LEGIBLE_OK;
  TAKE(memory, g.cells, g.cell_count);
  TAKE(memory, g.nodes, g.node_count);
  TAKE(memory, g.bounds, 2 * g.cell_count);
  TAKE(memory, g.column_begin, g.cell_count + 2);

  g.column_count = cut_columns(&g);
  g.first_column = column_of(&g, g.mine.begin);
  if (g.each && g.first_column > 0) g.first_column--; /* a node's own count looks both ways */
  const size_t past_column = column_of(&g, g.mine.end - 1) + 2;
  TRY(lg_for_each(s->pool, MIN(past_column, g.column_count) - g.first_column, build_column, &g));
  lg_advance_to(s->pool, 1);
  return lg_for_each(s->pool, divide_up(g.mine.end - g.mine.begin, CELLS_PER_TASK), count_cells, &g);
}
