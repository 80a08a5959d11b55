/* Sorts the edges by exact slope, and replaces edges that overlap on a line by weighted segments. Otherwise
 * every node on a line would be tested against every edge along it. If several processes share the work, each
 * sorts the edges in one range of slopes. */
#include "base/random.h"
#include "cpu/exact/plan.h"
#include "cpu/sort.h"

enum { BATCH = 256, MOST_OWNERS = 256, SAMPLE_PER_OWNER = 64, TIE_TASKS_PER_PART = 8 };

/* An edge is sorted as key = (slope, p), payload = (q, flag, edge). Zero-length edges come last. */
#define SAME_LINE (UINT64_C(1) << 31) /* as the edge before it */

static uint32_t p_of(keyed e) {
  return (uint32_t)e.key;
}

static uint32_t q_of(keyed e) {
  return (uint32_t)(e.payload >> 32);
}

static uint32_t edge_of(keyed e) {
  return (uint32_t)(e.payload & (SAME_LINE - 1));
}

static int32_t slope_in(keyed e) {
  return (int32_t)((int64_t)(e.key >> 32) - QUARTER_TURN);
}

typedef struct {
  sweep_plan *plan;
  keyed *all;           /* by rank */
  keyed *edges, *spare; /* those that this share ranks */
  size_t count;
  size_t *run_begins; /* of each part: never inside a run of one slope */
  atomic_size_t overlaps;
} ranking;

/* Up to a batch of items, whose payloads are edges. */
static void key_batch(const sweep_plan *plan, keyed *items, size_t count) {
  if (count == 0) return;
  const step_context *s = plan->step;
  point p[BATCH], q[BATCH];
  int32_t slopes[BATCH];
  edge edges[BATCH];
  for (size_t i = 0; i < count; i++) edges[i] = s->job->graph->edges[items[i].payload];
  for (size_t i = 0; i < count; i++) {
    const edge e = edges[i];
    const uint64_t a = plan->site_of[e.u], b = plan->site_of[e.v];
    const edge ordered = reversed_if(e, b < a);
    p[i] = s->job->at[ordered.u];
    q[i] = s->job->at[ordered.v];
    items[i] = (keyed){MIN(a, b), MAX(a, b) << 32 | items[i].payload};
  }
  s->vector->find_slopes(p, q, count, slopes);
  for (size_t i = 0; i < count; i++) items[i].key |= (uint64_t)(slopes[i] + QUARTER_TURN) << 32;
}

static void key_edges(void *data, item_run run) {
  const ranking *r = data;
  if (!r->plan->peers) /* or else take_own_edges() has chosen them */
    for (size_t i = run.begin; i < run.end; i++) r->edges[i].payload = i;
  for (size_t i = run.begin; i < run.end; i += BATCH)
    key_batch(r->plan, r->edges + i, MIN(BATCH, run.end - i));
}

/* ---- Dividing the edges among processes ---- */

typedef struct {
  const sweep_plan *plan;
  index_range own;               /* of the edges whose owners this share finds */
  int32_t steepest[MOST_OWNERS]; /* slope of each owner */
  uint8_t *owners;
} slope_split;

/* Splits the slopes at quantiles of a sample. Every share draws the same sample. */
static legible_status divide_slopes(slope_split *d) {
  const size_t owners = MIN(d->plan->peers->part.count, MOST_OWNERS), size = SAMPLE_PER_OWNER * owners;
  keyed *sample;
  TAKE(&d->plan->step->pool->shared, sample, 2 * size);
  for (size_t i = 0; i < size; i++) sample[i].payload = scramble(i) % d->plan->step->job->graph->edge_count;
  for (size_t i = 0; i < size; i += SAMPLE_PER_OWNER) key_batch(d->plan, sample + i, SAMPLE_PER_OWNER);
  lg_sort(sample, sample + size, size);
  for (size_t i = 0; i < MOST_OWNERS; i++)
    d->steepest[i] = i + 1 < owners ? slope_in(sample[SAMPLE_PER_OWNER * (i + 1)]) : NO_SLOPE;
  return LEGIBLE_OK;
}

static void find_owners(void *data, item_run run) {
  const slope_split *d = data;
  for (size_t begin = run.begin; begin < run.end; begin += BATCH) {
    const size_t count = MIN(BATCH, run.end - begin), first = d->own.begin + begin;
    keyed items[BATCH];
    for (size_t i = 0; i < count; i++) items[i].payload = first + i;
    key_batch(d->plan, items, count);
    for (size_t i = 0; i < count; i++) {
      size_t owner = 0; /* found by a binary search without branches */
      for (size_t step = MOST_OWNERS / 2; step > 0; step /= 2)
        owner += step & (0 - (size_t)(d->steepest[owner + step - 1] < slope_in(items[i])));
      d->owners[first + i] = (uint8_t)owner;
    }
  }
}

static size_t count_below(const uint8_t *owners, size_t count, uint8_t owner) {
  enum { RUN = 192 }; /* whole vectors, whose count fits in a byte */
  size_t below = 0;
  for (size_t begin = 0; begin < count; begin += RUN) {
    uint8_t few = 0; /* narrow, so that the loop has the widest vectors */
    for (size_t i = begin, end = MIN(begin + RUN, count); i < end; i++)
      few = (uint8_t)(few + (owners[i] < owner));
    below += few;
  }
  return below;
}

/* Narrows the ranking to this share's ranks, and makes its edges their payloads. */
static legible_status take_own_edges(ranking *r) {
  const exchange *peers = r->plan->peers;
  thread_pool *pool = r->plan->step->pool;
  const size_t m = r->count;
  slope_split d = {r->plan, own_run(peers, m)};
  TAKE(&pool->shared, d.owners, m);
  TRY(divide_slopes(&d));
  TRY(lg_for_runs(pool, d.own.end - d.own.begin, find_owners, &d));
  TRY(gather_runs(peers, d.owners, sizeof *d.owners, d.own));
  r->count = 0;
  if (peers->part.index >= MOST_OWNERS) return LEGIBLE_OK;
  const uint8_t self = (uint8_t)peers->part.index;
  r->edges += count_below(d.owners, m, self);
  const uint8_t *at = memchr(d.owners, self, m);
  while (at) {
    const size_t index = (size_t)(at - d.owners);
    r->edges[r->count++].payload = index;
    at = memchr(at + 1, self, m - index - 1);
  }
  return LEGIBLE_OK;
}

/* ---- Ties and overlaps ---- */

/* By slope, then parallel lines from the bottom up. 0 for edges on one line. */
static int compare_lines(const point *at, keyed a, keyed b) {
  const int turn = cross_sign(at[p_of(b)], at[q_of(b)], at[p_of(a)], at[q_of(a)]);
  return turn ? turn : side_of(at[p_of(b)], at[q_of(b)], at[p_of(a)]);
}

static bool line_before(const void *at, keyed a, keyed b) {
  return compare_lines(at, a, b) < 0;
}

/* Edges with one rounded slope are put in exact order. The sort is stable, so a line's stay ordered by p. */
static legible_status order_ties(void *data, size_t part, worker *w) {
  ranking *r = data;
  keyed *e = r->edges;
  const size_t past = r->run_begins[part + 1];
  size_t overlaps = 0;
  for (size_t begin = r->run_begins[part], end = begin + 1; begin < past; begin = end++) {
    while (end < past && slope_in(e[end]) == slope_in(e[begin])) end++;
    if (end - begin == 1) continue;
    TRY(lg_checkpoint(w));
    merge_sort(e + begin, r->spare + begin, end - begin, line_before, r->plan->at);
    uint32_t reach = q_of(e[begin]);
    for (size_t i = begin + 1; i < end; i++) {
      const bool joins = p_of(e[i]) < reach && compare_lines(r->plan->at, e[i - 1], e[i]) == 0;
      e[i].payload |= joins ? SAME_LINE : 0;
      reach = joins ? MAX(reach, q_of(e[i])) : q_of(e[i]);
      overlaps += joins;
    }
  }
  r->overlaps += overlaps;
  return LEGIBLE_OK;
}

static legible_status order_all_ties(ranking *r) {
  thread_pool *pool = r->plan->step->pool;
  const size_t parts = TIE_TASKS_PER_PART * lg_part_count(pool, r->count);
  TAKE(&pool->shared, r->run_begins, parts + 1);
  for (size_t part = 0, begin = 0; part <= parts; part++) {
    begin = MAX(begin, part_begin(part, parts, r->count));
    while (begin > 0 && begin < r->count && slope_in(r->edges[begin]) == slope_in(r->edges[begin - 1]))
      begin++;
    r->run_begins[part] = begin;
  }
  return lg_for_each(pool, parts, order_ties, r);
}

static void emit_edge(const sweep_plan *plan, keyed e, uint32_t rank) {
  const segment g = {p_of(e), q_of(e), slope_in(e), 1};
  memcpy(&plan->segments[rank], &g, sizeof g); /* which may be where `e` was */
  if (plan->edge_segments) plan->edge_segments[edge_of(e)] = (index_range){rank, rank + 1};
}

static void emit_edges(void *data, item_run run) {
  const ranking *r = data;
  for (size_t i = run.begin; i < run.end; i++)
    emit_edge(r->plan, r->edges[i], (uint32_t)(r->edges + i - r->all));
}

/* Cuts a chain of overlapping edges, ordered by p, at each of their ends. */
static void emit_bundle(sweep_plan *plan, const keyed *edges, size_t count, keyed *stops, keyed *spare) {
  for (size_t i = 0; i < count; i++) stops[i] = (keyed){q_of(edges[i]), edge_of(edges[i])};
  lg_sort(stops, spare, count);

  size_t started = 0, stopped = 0;
  for (uint32_t site = p_of(edges[0]);;) {
    for (; stopped < count && stops[stopped].key == site; stopped++)
      if (plan->edge_segments) plan->edge_segments[stops[stopped].payload].end = plan->segment_count;
    if (stopped == count) return;
    const uint32_t carried = (uint32_t)(started - stopped);
    for (; started < count && p_of(edges[started]) == site; started++)
      if (plan->edge_segments) plan->edge_segments[edge_of(edges[started])].begin = plan->segment_count;

    const uint32_t next =
        (uint32_t)MIN(stops[stopped].key, started < count ? p_of(edges[started]) : UINT32_MAX);
    plan->carried[plan->segment_count] = carried;
    plan->segments[plan->segment_count++] =
        (segment){site, next, slope_in(edges[0]), (uint32_t)(started - stopped)};
    site = next;
  }
}

static legible_status emit_bundles(const ranking *r, size_t count, size_t overlaps) {
  sweep_plan *plan = r->plan;
  keyed *stops;
  arena *memory = &plan->step->pool->shared;
  const size_t most = count + overlaps; /* k edges make at most 2k - 1 segments */
  TAKE(memory, plan->segments, most);
  TAKE_ZEROED(memory, plan->carried, most);
  TAKE(memory, stops, overlaps + 1);
  for (size_t begin = 0, end = 1; begin < count; begin = end++) {
    while (end < count && r->all[end].payload & SAME_LINE) end++;
    if (end - begin == 1)
      emit_edge(plan, r->all[begin], plan->segment_count++);
    else
      emit_bundle(plan, r->all + begin, end - begin, stops, r->spare);
  }
  return LEGIBLE_OK;
}

static legible_status count_point_edges(sweep_plan *plan, const keyed *edges, size_t count) {
  if (count) TAKE_ZEROED(&plan->step->pool->shared, plan->point_edges, plan->site_count);
  for (size_t i = 0; i < count; i++) plan->point_edges[p_of(edges[i])]++;
  return LEGIBLE_OK;
}

typedef struct {
  size_t with_length, overlaps;
} ranked_counts;

static legible_status add_ranked_counts(const ranking *r, ranked_counts *sum) {
  const share part = share_in(r->plan->peers);
  ranked_counts *each;
  TAKE(&r->plan->step->pool->shared, each, part.count);
  each[part.index] = (ranked_counts){r->count, r->overlaps};
  TRY(gather_runs(r->plan->peers, each, sizeof *each, (index_range){part.index, part.index + 1}));
  for (size_t i = 0; i < part.count; i++)
    *sum = (ranked_counts){sum->with_length + each[i].with_length, sum->overlaps + each[i].overlaps};
  return LEGIBLE_OK;
}

legible_status lg_rank_segments(sweep_plan *plan) {
  thread_pool *pool = plan->step->pool;
  const size_t m = plan->step->job->graph->edge_count;
  ranking r = {.plan = plan, .count = m};
  TAKE(&pool->shared, r.all, m);
  r.edges = r.all;
  const arena_mark kept = lg_mark(&pool->shared);
  TAKE(&pool->shared, r.spare, m);
  if (plan->peers) TRY(take_own_edges(&r));
  const index_range own = {(uint32_t)(r.edges - r.all), (uint32_t)(r.edges + r.count - r.all)};
  TRY(lg_for_runs(pool, r.count, key_edges, &r));
  TRY(lg_sort_together(pool, r.edges, r.spare, r.count));
  while (r.count && slope_in(r.edges[r.count - 1]) == NO_SLOPE) r.count--;
  TRY(order_all_ties(&r));
  ranked_counts found = {0};
  TRY(add_ranked_counts(&r, &found));

  /* A share that notes the rank of every edge needs the others' edges before they become segments. */
  const bool gathers_edges = found.overlaps || plan->edge_segments;
  if (gathers_edges) {
    TRY(gather_runs(plan->peers, r.all, sizeof *r.all, own));
    r.edges = r.all;
    r.count = found.with_length;
  }
  if (found.overlaps) {
    TRY(count_point_edges(plan, r.all + found.with_length, m - found.with_length));
    return emit_bundles(&r, found.with_length, found.overlaps);
  }

  _Static_assert(sizeof(segment) == sizeof(keyed), "without overlaps, each segment overwrites its edge");
  lg_release(&pool->shared, kept);
  plan->segments = (segment *)r.all;
  plan->segment_count = (uint32_t)found.with_length;
  TRY(lg_for_runs(pool, r.count, emit_edges, &r));
  if (!gathers_edges) TRY(gather_runs(plan->peers, r.all, sizeof *r.all, own));
  return count_point_edges(plan, r.all + found.with_length, m - found.with_length);
}
