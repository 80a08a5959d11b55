/* The `exact` crossing count for layouts whose edges are short and evenly spread, such as meshes. So few
 * pairs of such edges share a cell of a uniform grid that testing those pairs is cheaper than the sweep.
 *
 * An edge belongs to every cell that its bounding box touches. A pair is tested in only one cell: the one
 * that holds the lower left corner of the intersection of the two boxes. */
#include "cpu/pairs.h"
#include "cpu/steps.h"

enum {
  PREFETCH_AHEAD = 16,
  ROW_SLACK = 16, /* keeps parts off each other's cache lines */
  LONG_EDGE = 64  /* cells; each cell of a long edge costs about as much as a whole edge in the sweep */
};

typedef struct {
  uint16_t first, last;
} line_range;

typedef struct {
  const step_context *step;
  grid_axis across, up;
  line_range *columns_of; /* each edge */
  size_t parts;
  _Atomic uint64_t long_entries;
  size_t *cursors; /* for each part and column */
  size_t *first_member;
  edge *members;     /* column by column */
  uint32_t *edge_of; /* each member, if the crossings of each edge are wanted */
} edge_grid;

static line_range lines_between(grid_axis along, double a, double b) {
  return (line_range){(uint16_t)line_at(fine_coordinate(along, lesser(a, b))),
                      (uint16_t)line_at(fine_coordinate(along, greater(a, b)))};
}

/* ---- A counting sort of the edges into columns ---- */

static size_t *cursors_of(const edge_grid *g, size_t part) {
  return g->cursors + part * (g->across.lines + ROW_SLACK);
}

static void count_part(void *data, item_run part) {
  edge_grid *g = data;
  const job *j = g->step->job;
  size_t *counts = cursors_of(g, part.index);
  uint64_t long_entries = 0;
  for (size_t i = part.begin; i < part.end; i++) {
    const edge e = j->graph->edges[i];
    const line_range columns = lines_between(g->across, j->at[e.u].x, j->at[e.v].x);
    g->columns_of[i] = columns;
    const double rows = lesser(fabs(j->at[e.u].y - j->at[e.v].y) * g->up.scale + 1, g->up.lines);
    const double entries = rows * (columns.last - columns.first + 1);
    if (entries > LONG_EDGE) long_entries += (uint64_t)entries;
    counts[columns.first]++;
    counts[columns.last + 1]--;
  }
  for (size_t column = 1; column < g->across.lines; column++) counts[column] += counts[column - 1];
  g->long_entries += long_entries;
}

static void fill_part(void *data, item_run part) {
  const edge_grid *g = data;
  const graph *all = g->step->job->graph;
  size_t *cursors = cursors_of(g, part.index);
  for (size_t i = part.begin; i < part.end; i++)
    for (size_t column = g->columns_of[i].first; column <= g->columns_of[i].last; column++) {
      if (g->edge_of) g->edge_of[cursors[column]] = (uint32_t)i;
      g->members[cursors[column]++] = all->edges[i];
    }
}

static legible_status count_columns(edge_grid *g) {
  thread_pool *pool = g->step->pool;
  const size_t m = g->step->job->graph->edge_count;
  g->parts = lg_part_count(pool, m);
  TAKE(&pool->shared, g->columns_of, m);
  TAKE_ZEROED(&pool->shared, g->cursors, g->parts * (g->across.lines + ROW_SLACK));
  TAKE(&pool->shared, g->first_member, (size_t)g->across.lines + 1);
  return lg_for_parts(pool, g->parts, m, count_part, g);
}

static legible_status fill_columns(edge_grid *g) {
  thread_pool *pool = g->step->pool;
  const size_t members =
      lg_make_cursors(g->cursors, g->parts, g->across.lines + ROW_SLACK, g->across.lines, g->first_member);
  TAKE(&pool->shared, g->members, members);
  if (g->step->each) TAKE(&pool->shared, g->edge_of, members);
  return lg_for_parts(pool, g->parts, g->step->job->graph->edge_count, fill_part, g);
}

/* ---- One column ---- */

/* A cell's edges are grouped by where they start, so that each is tested against one run of the others. */
enum { STARTS_HERE, FROM_BELOW, FROM_THE_LEFT, FROM_BOTH, GROUPS };

typedef struct {
  size_t index, count;
  const edge *edges;
  point *p, *q;
  int32_t *slopes;
  fine_box *boxes;
  size_t *first_entry; /* of each group of each cell */
  uint32_t *entries;
} grid_column;

static legible_status load_column(grid_column *c, const edge_grid *g, arena *scratch) {
  c->edges = g->members + g->first_member[c->index];
  c->count = g->first_member[c->index + 1] - g->first_member[c->index];
  TAKE(scratch, c->p, c->count);
  TAKE(scratch, c->q, c->count);
  TAKE(scratch, c->slopes, c->count);
  TAKE(scratch, c->boxes, c->count);
  const point *at = g->step->job->at;
  const grid_axes axes = {g->across, g->up};
  for (size_t i = 0; i < c->count; i++) {
    const edge e = c->edges[i], next = c->edges[MIN(i + PREFETCH_AHEAD, c->count - 1)];
    __builtin_prefetch(&at[next.u]);
    __builtin_prefetch(&at[next.v]);
    const edge ordered = reversed_if(e, precedes(at[e.v], at[e.u]));
    c->p[i] = at[ordered.u];
    c->q[i] = at[ordered.v];
    c->boxes[i] = fine_box_of(axes, c->p[i], c->q[i]);
  }
  g->step->vector->find_slopes(c->p, c->q, c->count, c->slopes);
  return LEGIBLE_OK;
}

/* In its first cell. In those above, it comes from below. */
static size_t first_group(const grid_column *c, fine_box b) {
  return (size_t)(b.bottom >> FINE_BITS) * GROUPS +
         ((size_t)(b.left >> FINE_BITS) < c->index ? FROM_THE_LEFT : STARTS_HERE);
}

/* In the next cell up, STARTS_HERE becomes FROM_BELOW, and FROM_THE_LEFT becomes FROM_BOTH. */
static size_t group_above(size_t group) {
  _Static_assert(FROM_BOTH == (FROM_BELOW | FROM_THE_LEFT), "each direction is a bit");
  return (group | FROM_BELOW) + GROUPS;
}

static size_t past_group(fine_box b) {
  return (size_t)((b.top >> FINE_BITS) + 1) * GROUPS;
}

static legible_status sort_into_cells(grid_column *c, size_t rows, arena *scratch) {
  TAKE_ZEROED(scratch, c->first_entry, rows * GROUPS + 2);
  size_t *cursors = c->first_entry + 1;
  for (size_t i = 0; i < c->count; i++)
    for (size_t group = first_group(c, c->boxes[i]); group < past_group(c->boxes[i]);
         group = group_above(group))
      cursors[group + 1]++;
  for (size_t group = 1; group <= rows * GROUPS; group++) cursors[group] += cursors[group - 1];
  TAKE_ZEROED(scratch, c->entries, cursors[rows * GROUPS] + COLUMN_PADDING);
  for (size_t i = 0; i < c->count; i++)
    for (size_t group = first_group(c, c->boxes[i]); group < past_group(c->boxes[i]);
         group = group_above(group))
      c->entries[cursors[group]++] = (uint32_t)i;
  return LEGIBLE_OK;
}

static void test_cell(const edge_grid *g, const grid_column *c, const size_t *first, box_columns table,
                      pair_list *list) {
  table.items = c->entries + first[0];
  for (size_t k = 0; k < first[GROUPS] - first[0]; k++) {
    const fine_box b = c->boxes[table.items[k]];
    const edge e = c->edges[table.items[k]];
    table.left[k] = b.left;
    table.right[k] = b.right;
    table.bottom[k] = b.bottom;
    table.top[k] = b.top;
    table.u[k] = (int32_t)e.u;
    table.v[k] = (int32_t)e.v;
  }
  for (int group = 0; group < GROUPS; group++) {
    const size_t partners = first[group == FROM_THE_LEFT ? FROM_THE_LEFT : FROM_BELOW] - first[0];
    g->step->vector->list_near_pairs(&table, first[group] - first[0], first[group + 1] - first[0], partners,
                                     list);
  }
}

static legible_status count_column(void *data, size_t task, worker *w) {
  const edge_grid *g = data;
  grid_column c = {dealt_item(g->step->share, task)};
  TRY(load_column(&c, g, &w->scratch));
  TRY(sort_into_cells(&c, g->up.lines, &w->scratch));
  size_t fullest = 0;
  for (size_t row = 0; row < g->up.lines; row++)
    fullest = MAX(fullest, c.first_entry[(row + 1) * GROUPS] - c.first_entry[row * GROUPS]);
  box_columns table = {0};
  int32_t **fields[] = {&table.left, &table.right, &table.bottom, &table.top, &table.u, &table.v};
  for (size_t i = 0; i < LENGTH(fields); i++) TAKE_ZEROED(&w->scratch, *fields[i], fullest + COLUMN_PADDING);

  pair_list list = {.p = c.p,
                    .q = c.q,
                    .slopes = c.slopes,
                    .angles = {g->step->job->ideal, g->step->job->proper_angles},
                    .sum = &w->sum,
                    .on_edge = g->step->each,
                    .edge_of = g->edge_of ? g->edge_of + g->first_member[c.index] : NULL};
  for (size_t row = 0; row < g->up.lines; row++) test_cell(g, &c, c.first_entry + row * GROUPS, table, &list);
  g->step->vector->test_listed(&list);
  return LEGIBLE_OK;
}

/* The survey's sample may have missed a few very long edges, so the grid may still be rejected here. Every
 * share makes the same decision. */
legible_status lg_count_on_grid(const step_context *s, bool *counted) {
  edge_grid g = {s, s->job->survey.grid.across, s->job->survey.grid.up};
  const arena_mark before = lg_mark(&s->pool->shared);
  TRY(count_columns(&g));
  *counted = g.long_entries <= s->job->graph->edge_count || s->job->tuning.always_nearby;
  if (*counted) {
    TRY(fill_columns(&g));
    lg_advance_to(s->pool, 1);
    TRY(lg_for_each(s->pool, dealt_count(s->share, g.across.lines), count_column, &g));
  }
  lg_release(&s->pool->shared, before);
  return LEGIBLE_OK;
}
