/* Counts the crossings of each edge, with a second sweep. Every term of the sweep involves two segments: a
 * "reader", which reads a tally at its end, and a segment that was added to that tally. This sweep adds the
 * term to both. For that it keeps a second value at each site: the weight of the readers still to come, minus
 * the weight of the past ones. */
#include "cpu/exact/trace.h"

typedef struct {
  const sweep_plan *plan;
  _Atomic int64_t *halves; /* twice what an edge gains from each segment along it */
  uint32_t *edges_at;      /* each site: how many edges contain it */
} credits;

/* One ladder's part of the tallies and of the readers' weights. Sums over cells are Fenwick trees. */
typedef struct {
  int64_t *above_cell, *own;
  int64_t *cell_readers, *readers;
} ladder_sums;

typedef struct {
  slab *slab;
  const credits *credits;
  int64_t everywhere, all_readers;
  ladder_sums upright, tilted;
} sweep;

static void fenwick_add(int64_t *tree, size_t size, size_t index, int64_t value) {
  for (index++; index <= size; index += index & (0 - index)) tree[index] += value;
}

static int64_t fenwick_before(const int64_t *tree, size_t index) {
  int64_t sum = 0;
  for (; index > 0; index &= index - 1) sum += tree[index];
  return sum;
}

static int64_t part_at(const ladder_sums *sums, uint32_t slot) {
  return fenwick_before(sums->above_cell, slot / CELL_SLOTS) + sums->own[slot];
}

static int64_t tally_at(const sweep *w, uint32_t slot) {
  const uint32_t *tilted_slot = w->slab->tilted_slot;
  if (slot == OUTSIDE) return 0;
  return w->everywhere + part_at(&w->upright, slot) +
         (tilted_slot ? part_at(&w->tilted, tilted_slot[slot]) : 0);
}

static int64_t read_ends(const sweep *w, const slab_end *e) {
  return tally_at(w, e->q_slot) - tally_at(w, e->p_slot);
}

static void add_ladder_reader(const slab *s, const ladder_sums *sums, uint32_t slot, int64_t weight) {
  sums->readers[slot] += weight;
  fenwick_add(sums->cell_readers, s->upright.cell_count, slot / CELL_SLOTS, weight);
}

static void add_reader(sweep *w, uint32_t slot, int64_t weight) {
  const slab *s = w->slab;
  if (slot == OUTSIDE) return;
  w->all_readers += weight;
  add_ladder_reader(s, &w->upright, slot, weight);
  if (s->tilted_slot) add_ladder_reader(s, &w->tilted, s->tilted_slot[slot], weight);
}

static void add_readers(sweep *w, const slab_end *e, int64_t sign) {
  add_reader(w, e->q_slot, sign * e->weight);
  add_reader(w, e->p_slot, -sign * e->weight);
}

static void add_segment(sweep *w, const ladder *on, const slab_end *e, const traces *t, size_t i) {
  slab *s = w->slab;
  const ladder_sums *sums = on == &s->tilted ? &w->tilted : &w->upright;
  const int64_t enters = e->p_slot == OUTSIDE, borders = enters + (e->q_slot == OUTSIDE),
                weight = t->of[i].weight;
  const uint32_t past = t->last_cell[i] + 1;
  int64_t credit = read_ends(w, e);
  add_readers(w, e, -1);

  credit += borders * (w->all_readers - fenwick_before(sums->cell_readers, past)) - enters * w->all_readers;
  w->everywhere -= enters * weight;
  fenwick_add(sums->above_cell, on->cell_count, past - 1, borders * weight);
  for (uint32_t slot = t->first_cell[i] * CELL_SLOTS; slot < MIN(past * CELL_SLOTS, s->site_count); slot++) {
    const int here = standing(s, on, t, i, e, slot);
    sums->own[slot] += here * weight;
    credit += here * sums->readers[slot];
  }

  add_readers(w, e, -1);
  w->credits->halves[t->rank[i]] += credit + read_ends(w, e);
}

static size_t size_of_sums(const slab *s) {
  return 2 * ((size_t)s->upright.cell_count + 1 + s->site_count);
}

static legible_status take_sums(const slab *s, ladder_sums *sums) {
  TAKE_ZEROED(&s->worker->scratch, sums->above_cell, size_of_sums(s));
  sums->own = sums->above_cell + s->upright.cell_count + 1;
  sums->cell_readers = sums->own + s->site_count;
  sums->readers = sums->cell_readers + s->upright.cell_count + 1;
  return LEGIBLE_OK;
}

/* Moves the old tilted ladder's tallies to the upright ladder, and copies the readers' weights from the
 * upright ladder to the new tilted one. */
static legible_status tilt(sweep *w, traces *passing, size_t i) {
  slab *s = w->slab;
  for (uint32_t slot = 0; s->tilted_slot && slot < s->site_count; slot++)
    w->upright.own[slot] += part_at(&w->tilted, s->tilted_slot[slot]);
  memset(w->tilted.above_cell, 0, size_of_sums(s) * sizeof *w->tilted.above_cell);
  TRY(tilt_after(s, passing, i));
  for (uint32_t slot = 0; slot < s->site_count; slot++)
    add_ladder_reader(s, &w->tilted, s->tilted_slot[slot], w->upright.readers[slot]);
  return LEGIBLE_OK;
}

static void add_ends_before(sweep *w, uint32_t rank, size_t *next, traces *t) {
  slab *s = w->slab;
  for (; *next < s->end_count && s->end_ranks[*next] < rank; ++*next) {
    if (*next % BATCH == 0)
      trace_segments(s, &s->upright, s->end_ranks + *next, MIN(BATCH, s->end_count - *next), t);
    add_segment(w, &s->upright, &s->ends[*next], t, *next % BATCH);
  }
}

static legible_status sweep_segments(sweep *w) {
  slab *s = w->slab;
  const slab_end passes = {.p_slot = OUTSIDE, .q_slot = OUTSIDE};
  traces passing = {0}, ending = {0};
  size_t next_end = 0;
  for (size_t i = 0; i < passing.count || (i = 0, trace_passing(s, &passing));) {
    if (i == 0) TRY(lg_checkpoint(s->worker));
    add_ends_before(w, passing.rank[i], &next_end, &ending);
    add_segment(w, passing_ladder(s), &passes, &passing, i);
    const bool tilts = charge_extra_tests(s, &passing, i);
    if (tilts) TRY(tilt(w, &passing, i));
    i = tilts ? 0 : i + 1;
  }
  add_ends_before(w, UINT32_MAX, &next_end, &ending);
  return s->status;
}

/* Subtracts the halves of segments that start or end together here. Adds to each arriving segment the edges
 * that it meets here for the first time. */
static void credit_site(const credits *all, uint32_t site, const contact *contacts, size_t count) {
  int64_t arriving = 0, leaving = 0, present = all->plan->point_edges ? all->plan->point_edges[site] : 0;
  for (size_t i = 0; i < count; i++) {
    arriving += contacts[i].arriving;
    leaving += contacts[i].leaving;
    present += contacts[i].arriving + contacts[i].leaving - contacts[i].through;
  }
  all->edges_at[site] = (uint32_t)present;
  for (const contact *c = contacts; c < contacts + count; c++)
    all->halves[c->rank] += (c->arriving ? 2 * (present - c->arriving) - (arriving - c->arriving) : 0) -
                            (c->leaving ? leaving - c->leaving : 0);
}

static legible_status credit_slab(void *data, size_t index, worker *at_work) {
  const credits *all = data;
  slab s;
  TRY(lg_open_slab(&s, all->plan, index, at_work));
  sweep w = {.slab = &s, .credits = all};
  TRY(take_sums(&s, &w.upright));
  TRY(take_sums(&s, &w.tilted));

  for (size_t i = 0; i < s.end_count; i++) add_readers(&w, &s.ends[i], 1);
  TRY(sweep_segments(&w));
  for (size_t i = 0; i < s.end_count; i++) all->halves[s.end_ranks[i]] -= read_ends(&w, &s.ends[i]);

  TRY(lg_group_contacts(&s));
  for (uint32_t slot = 0; slot < s.site_count; slot++)
    credit_site(all, site_in(&s.upright, slot), s.contacts + s.first_contact[slot],
                s.first_contact[slot + 1] - s.first_contact[slot]);
  return LEGIBLE_OK;
}

legible_status lg_count_each_edge(const sweep_plan *plan, double *each) {
  thread_pool *pool = plan->step->pool;
  const graph *g = plan->step->job->graph;
  credits all = {.plan = plan};
  int64_t *before; /* the sum of the halves of all lower ranks */
  TAKE(&pool->shared, all.halves, plan->segment_count);
  TAKE(&pool->shared, all.edges_at, plan->site_count);
  TAKE(&pool->shared, before, (size_t)plan->segment_count + 1);
  for (size_t rank = 0; rank < plan->segment_count; rank++) atomic_init(&all.halves[rank], 0);
  TRY(lg_for_each(pool, plan->slab_count, credit_slab, &all));

  before[0] = 0;
  for (size_t rank = 0; rank < plan->segment_count; rank++)
    before[rank + 1] = before[rank] + all.halves[rank];
  for (size_t i = 0; i < g->edge_count; i++) {
    const edge e = g->edges[i];
    const index_range along = plan->edge_segments[i];
    const int64_t at_start = all.edges_at[MIN(plan->site_of[e.u], plan->site_of[e.v])] - 1;
    const int64_t sharing = degree_of(g, e.u) + degree_of(g, e.v) - 2;
    const int64_t crossings = (before[along.end] - before[along.begin]) / 2 + at_start - sharing;
    each[i] = (double)crossings;
  }
  return LEGIBLE_OK;
}
