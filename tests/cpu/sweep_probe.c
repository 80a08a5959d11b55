#include "sweep_probe.h"

#define VARIANT portable
#define LANES 2
#include "cpu/exact/queries.h"
#include "cpu/exact/standing.h"

static legible_status probe(step_context *step, int *standings, totals *swept) {
  sweep_plan plan = {.step = step, .ideal = step->job->ideal};
  slab s;
  traces t;
  TRY(lg_order_nodes(step, NULL));
  TRY(lg_find_sites(&plan, &step->order));
  TRY(lg_rank_segments(&plan));
  TRY(lg_cut_slabs(&plan));
  TRY(lg_open_slab(&s, &plan, 0, step->pool->workers));
  trace_ends(&s, 0, &t);
  for (size_t i = 0; i < s.end_count; i++)
    for (uint32_t slot = 0; slot < s.site_count; slot++)
      *standings++ = relative_standing(&s, &s.upright, &t, i, course_of(&s, &t, i), &s.ends[i], slot);
  slab_queries queries;
  TRY(lg_list_queries(&s, &queries));
  return step->vector->sweep(&s, &queries, swept);
}

legible_status probe_sweep(const job *j, int *standings, totals *swept) {
  thread_pool pool = {0};
  progress silent = {0};
  step_context step = {j, {0, 1}, 1, &pool, lg_vector_variant(0)};
  legible_status status = lg_start_pool(&pool, 1, 1000, &silent);
  if (status == LEGIBLE_OK) status = probe(&step, standings, swept);
  lg_free_pool(&pool);
  return status;
}

/* A table of vector loops whose sweep counts its calls. */
typedef struct {
  vector_variant loops; /* first, so that a pointer to it is a pointer to the whole */
  int *calls;
} counting_variant;

static legible_status counted_sweep(slab *s, const slab_queries *queries, totals *sum) {
  const counting_variant *own = (const counting_variant *)s->plan->step->vector;
  ++*own->calls;
  return lg_vector_variant(0)->sweep(s, queries, sum);
}

legible_status count_swept_slabs(const job *j, int *slabs) {
  *slabs = 0;
  counting_variant counting = {*lg_vector_variant(0), slabs};
  counting.loops.sweep = counted_sweep;
  thread_pool pool = {0};
  progress silent = {0};
  step_context step = {j, {0, 1}, 1, &pool, &counting.loops};
  legible_status status = lg_start_pool(&pool, 1, 1000, &silent);
  if (status == LEGIBLE_OK) status = lg_count_crossings(&step);
  lg_free_pool(&pool);
  return status;
}
