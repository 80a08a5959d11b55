/* The `strips` crossing count. In each strip, the edges that span it start in their order on the left border,
 * and are sorted into their order on the right border. The pairs that swap are the crossings. A tie on one
 * border is broken by the other border, so a pair swaps only if its order is strictly reversed.
 *
 * A task takes consecutive strips. Each strip's final order is the next strip's first order, except for the
 * few edges that end or start there. */
#include "cpu/sort.h"
#include "cpu/steps.h"
#include "cpu/strips/order.h"

enum {
  LONGEST_RUN = 32,
  RUNS_PER_THREAD = 8,
  /* For each member, the swaps that insertion makes in the time that merging takes. */
  SWAPS_WITH_ANGLES = 1000,
  SWAPS_WITHOUT = 400,
  PREFETCH_AHEAD = 16
};

typedef struct {
  point p, q;
  index_range strips;
  int32_t slope;
} span;

typedef struct {
  const step_context *step;
  legible_orientation orientation;
  strip_grid grid;
  uint32_t run_length; /* of a task, in strips */
  span *spans;         /* by slope */
  index_range *ranges; /* the same, packed for scanning */
  keyed *by_slope;
} strips;

static span span_of(const strips *all, size_t index) {
  const job *j = all->step->job;
  point a = j->at[j->graph->edges[index].u], b = j->at[j->graph->edges[index].v];
  if (all->orientation == LEGIBLE_STRIPS_HORIZONTAL) {
    a = transposed(a);
    b = transposed(b);
  }
  const ordered_ends e = in_point_order(a, b);
  return (span){e.p, e.q, strips_spanned(all->grid, e.p, e.q), slope_of(e.p, e.q)};
}

static void key_by_slope(void *data, item_run run) {
  const strips *all = data;
  for (size_t i = run.begin; i < run.end; i++)
    all->by_slope[i] = (keyed){(uint64_t)(span_of(all, i).slope + QUARTER_TURN), i};
}

static void gather_spans(void *data, item_run run) {
  const strips *all = data;
  for (size_t i = run.begin; i < run.end; i++) {
    all->spans[i] = span_of(all, (size_t)all->by_slope[i].payload);
    all->ranges[i] = all->spans[i].strips;
  }
}

/* ---- A run of strips ---- */

typedef struct {
  const strips *all;
  uint32_t begin, end;
  keyed *joining; /* the spans, by the first strip of the run that they are in */
  size_t joining_count, joined;
  keyed *items, *spare;
  strip_order order;
  bool prefers_merge; /* the last strip had too many swaps for insertion */
} strip_run;

static bool overlaps(index_range r, size_t begin, size_t end) {
  return MAX(r.begin, begin) < MIN(r.end, end);
}

static legible_status open_run(strip_run *r, arena *scratch) {
  const index_range *ranges = r->all->ranges;
  const job *j = r->all->step->job;
  size_t count = 0;
  for (size_t i = 0; i < j->graph->edge_count; i++) count += overlaps(ranges[i], r->begin, r->end);
  TAKE(scratch, r->joining, count + 1);
  TAKE(scratch, r->items, count);
  TAKE(scratch, r->spare, count);
  for (size_t i = 0; i < j->graph->edge_count; i++) {
    r->joining[r->joining_count] = (keyed){MAX(ranges[i].begin, r->begin), i};
    r->joining_count += overlaps(ranges[i], r->begin, r->end);
  }
  lg_sort(r->joining, r->spare, count);

  r->order = (strip_order){.wants_angles = wants_angles(j), .ideal = j->ideal};
  TAKE_ZEROED(scratch, r->order.heights, ORDER_PADDING + count);
  TAKE_ZEROED(scratch, r->order.members, ORDER_PADDING + count);
  r->order.heights += ORDER_PADDING;
  r->order.members += ORDER_PADDING;
  return LEGIBLE_OK;
}

/* Merges the edges that start to span strip k into the order on its left border. */
static void admit_members(strip_run *r, uint32_t k) {
  size_t count = 0;
  for (; r->joined < r->joining_count && r->joining[r->joined].key == k; r->joined++) {
    const size_t index = (size_t)r->joining[r->joined].payload;
    const span *e = &r->all->spans[index];
    r->items[count++] = (keyed){rounded_height_at(e->p, e->q, border_at(r->all->grid, k)),
                                (uint64_t)make_member(e->slope, index)};
  }
  lg_sort(r->items, r->spare, count);
  strip_order *o = &r->order;
  size_t below = o->count;
  for (o->count += count; count > 0; count--) {
    const keyed highest = r->items[count - 1];
    const size_t past = below;
    while (below > 0 && o->heights[below - 1] > (int64_t)highest.key) below--;
    memmove(o->heights + below + count, o->heights + below, (past - below) * sizeof *o->heights);
    memmove(o->members + below + count, o->members + below, (past - below) * sizeof *o->members);
    o->heights[below + count - 1] = (int64_t)highest.key;
    o->members[below + count - 1] = (int64_t)highest.payload;
  }
}

static void break_tie(const strip_run *r, size_t begin, size_t end) {
  const strip_order *o = &r->order;
  for (size_t i = begin; i < end; i++)
    r->items[i] = (keyed){(uint64_t)o->heights[i], (uint64_t)o->members[i]};
  lg_sort(r->items + begin, r->spare, end - begin);
  for (size_t i = begin; i < end; i++) {
    o->heights[i] = (int64_t)r->items[i].key;
    o->members[i] = (int64_t)r->items[i].payload;
  }
}

/* Drops the members that do not reach the right border of strip k, and gives the rest their heights there. */
static void cross_strip(strip_run *r, uint32_t k) {
  strip_order *o = &r->order;
  const span *spans = r->all->spans;
  const double right = border_at(r->all->grid, k + 1);
  size_t kept = 0, tied_from = 0;
  for (size_t i = 0; i < o->count; i++) {
    __builtin_prefetch(&spans[span_in(o->members[MIN(i + PREFETCH_AHEAD, o->count - 1)])].q);
    const span *e = &spans[span_in(o->members[i])];
    const bool ends_tie = i + 1 == o->count || o->heights[i + 1] != o->heights[i];
    if (e->strips.end > k) {
      o->members[kept] = o->members[i];
      o->heights[kept++] = (int64_t)rounded_height_at(e->p, e->q, right);
    }
    if (ends_tie && kept - tied_from > 1) break_tie(r, tied_from, kept);
    if (ends_tie) tied_from = kept;
  }
  o->count = kept;
}

static legible_status count_strip(strip_run *r, worker *w) {
  const step_context *s = r->all->step;
  strip_order *o = &r->order;
  const uint32_t forced = s->job->tuning.strip_swaps;
  const uint64_t most_swaps =
      forced ? forced : o->count * (o->wants_angles ? SWAPS_WITH_ANGLES : SWAPS_WITHOUT);
  o->swaps = 0;
  o->deviations = 0;
  o->is_sorted = false;
  if (!r->prefers_merge) s->vector->insert_members(o, most_swaps);
  if (!o->is_sorted) TRY(lg_merge_members(o, &w->scratch));
  r->prefers_merge = o->swaps > most_swaps;
  w->sum.of[crossings_total(r->all->orientation)] += 2 * (wide)o->swaps;
  w->sum.of[deviations_total(r->all->orientation)] += 2 * o->deviations;
  return LEGIBLE_OK;
}

static legible_status count_strips(void *data, size_t task, worker *w) {
  strip_run r = {data};
  r.begin = (uint32_t)dealt_item(r.all->step->share, task) * r.all->run_length;
  r.end = MIN(r.begin + r.all->run_length, r.all->grid.count);
  TRY(open_run(&r, &w->scratch));
  for (uint32_t k = r.begin; k < r.end; k++) {
    TRY(lg_checkpoint(w));
    admit_members(&r, k);
    cross_strip(&r, k);
    TRY(count_strip(&r, w));
  }
  return LEGIBLE_OK;
}

legible_status lg_count_by_strips(const step_context *s, legible_orientation orientation) {
  strips all = {s, orientation, s->job->grids[orientation], .spans = NULL};
  if (all.grid.count == 0) return LEGIBLE_OK;
  const size_t runs = RUNS_PER_THREAD * (size_t)s->threads_per_share * s->share.count;
  all.run_length = (uint32_t)MIN(divide_up(all.grid.count, runs), LONGEST_RUN);
  const size_t m = s->job->graph->edge_count;
  arena *memory = &s->pool->shared;
  const arena_mark kept = lg_mark(memory);
  keyed *spare;
  TAKE(memory, all.by_slope, m);
  TAKE(memory, spare, m);
  TAKE(memory, all.spans, m);
  TAKE(memory, all.ranges, m);

  TRY(lg_for_runs(s->pool, m, key_by_slope, &all));
  TRY(lg_sort_together(s->pool, all.by_slope, spare, m));
  TRY(lg_for_runs(s->pool, m, gather_spans, &all));
  const bool another =
      orientation == LEGIBLE_STRIPS_VERTICAL && s->job->grids[LEGIBLE_STRIPS_HORIZONTAL].count;
  lg_advance_to(s->pool, another ? 0.5 : 1);
  TRY(lg_for_each(s->pool, dealt_count(s->share, divide_up(all.grid.count, all.run_length)), count_strips,
                  &all));
  lg_release(memory, kept);
  return LEGIBLE_OK;
}
