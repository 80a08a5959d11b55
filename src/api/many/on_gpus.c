/* Scores whole layouts on this rank's GPUs, a chunk at a time. The lanes plan the chunk's jobs, the devices
 * find their totals, and the lanes then do the steps that have no kernels and derive the scores. */
#include <stdlib.h>

#include "api/many/many.h"

/* A chunk has enough small layouts to fill a large device twice, and bounds the host's memory. */
enum { CHUNK_LAYOUTS = 2048, CHUNK_ITEMS = 1 << 24 };

typedef struct {
  size_t index;          /* of its layout */
  graph_drawing drawing; /* these two if each layout has its own graph */
  search_plan searches;
  scoring scoring;
  job part; /* for the GPU */
  totals sum;
} chunk_slot;

typedef struct {
  layout_batch *batch;
  chunk_slot *slots;
  gpu_item *items; /* of each slot */
  size_t count, capacity;
} layout_chunk;

/* Takes layouts from `next` on, and returns the one after the last. Each device gets at least one. */
static size_t fill_chunk(layout_chunk *c, size_t next) {
  const layout_batch *b = c->batch;
  const size_t devices = b->context->space.gpus.count;
  size_t size = 0;
  for (c->count = 0; next < b->count && c->count < c->capacity; next++) {
    if (size >= CHUNK_ITEMS && c->count % devices == 0) break;
    if (b->scored_by[next] != ON_A_GPU) continue;
    c->slots[c->count++].index = next;
    size += size_of_layout(b, next);
  }
  return next;
}

/* The plan of the searches of a graph that all share is made already, so the lanes only read it. */
static legible_status plan_slot(void *data, size_t i, lane *own) {
  const layout_chunk *c = data;
  const layout_batch *b = c->batch;
  chunk_slot *slot = &c->slots[i];
  search_plan *searches = b->graphs ? &slot->searches : &b->context->space.searches;
  own->index = slot->index;
  const graph_drawing *d = lg_drawing_of(b, slot->index, &slot->drawing, searches, &own->space.log);
  TRY(lg_begin_another(&slot->scoring, &own->space, d, searches, &b->in_lane, positions_of(b, slot->index),
                       NULL));
  const job *j = &slot->scoring.job;
  const bool is_small = lg_gpu_takes_as_small(j);
  slot->part = lg_part_for_gpu(j, is_small ? lg_gpu_small_steps_of(j) : lg_gpu_steps_of(j));
  if (b->graphs) slot->part.graph_version = 0;
  c->items[i] = (gpu_item){&slot->part, &slot->sum};
  return LEGIBLE_OK;
}

static legible_status finish_slot(void *data, size_t i, lane *own) {
  const layout_chunk *c = data;
  chunk_slot *slot = &c->slots[i];
  progress silent = {0};
  scoring s = slot->scoring;
  own->index = slot->index;
  s.space = &own->space;
  s.request.log = &own->space.log;
  s.request.progress = &silent;
  s.is_alone = true;
  s.used_gpus = true;
  s.kernel_steps = slot->part.steps;
  TRY(lg_add_rest(&s, &s.job, slot->part.steps, &slot->sum));
  lg_conclude_score(&s, &slot->sum, &c->batch->context->many[slot->index]);
  return LEGIBLE_OK;
}

/* The chunk's layouts and all later ones go to the CPU, unless a GPU was demanded. */
static legible_status survive_failure(const layout_chunk *c, legible_status status) {
  layout_batch *b = c->batch;
  workspace *w = &b->context->space;
  lg_close_gpus_alone(&w->gpus);
  if (status == LEGIBLE_CANCELLED || demands_gpu(&b->each)) return status;
  for (size_t i = c->slots[0].index; i < b->count; i++)
    if (b->scored_by[i] == ON_A_GPU) b->scored_by[i] = (uint8_t)lg_cpu_taker(b, i);
  INVARIANT(b->begun >= c->count);
  b->begun -= c->count;
  return lg_note_gpu_failure(&w->log, status);
}

static legible_status score_chunk(layout_chunk *c) {
  layout_batch *b = c->batch;
  workspace *w = &b->context->space;
  begin_layouts(b, c->count);
  const progress_span whole = b->reporter.span;
  for (int i = 0; i < b->lane_count; i++) lg_empty_arena(&b->lanes[i].space.job_memory, 0);

  b->reporter.span = part_of(whole, 0, 0.1);
  TRY(lg_run_lanes(b, c->count, plan_slot, c));
  b->reporter.span = part_of(whole, 0.1, 0.8);
  const legible_status status =
      lg_gpu_compute_whole(w->gpus.backend, c->items, c->count, b->gpus.sharers, &b->reporter, &w->log);
  if (status != LEGIBLE_OK) return survive_failure(c, status);
  b->reporter.span = part_of(whole, 0.9, 0.1);
  return lg_run_lanes(b, c->count, finish_slot, c);
}

static legible_status score_chunks(layout_chunk *c) {
  if (!c->slots || !c->items) return LEGIBLE_NO_MEMORY;
  for (size_t next = fill_chunk(c, 0); c->count; next = fill_chunk(c, next)) TRY(score_chunk(c));
  return LEGIBLE_OK;
}

legible_status lg_score_on_gpus(layout_batch *b) {
  const size_t count = count_scored_by(b, ON_A_GPU);
  INVARIANT(count == 0 || b->context->space.gpus.count > 0);
  layout_chunk c = {b, .capacity = MIN(count, CHUNK_LAYOUTS * b->context->space.gpus.count)};
  if (c.capacity == 0) return LEGIBLE_OK;
  if (b->each.of[LEGIBLE_OPTION_REDUCE] == LEGIBLE_REDUCE_NCCL)
    lg_add_note(&b->context->space.log, "layouts that one GPU scores whole leave nothing for NCCL to add");
  c.slots = calloc(c.capacity, sizeof *c.slots);
  c.items = calloc(c.capacity, sizeof *c.items);
  const legible_status status = score_chunks(&c);
  for (size_t i = 0; b->graphs && c.slots && i < c.capacity; i++) {
    lg_free_drawing(&c.slots[i].drawing);
    lg_free_arena(&c.slots[i].searches.memory);
  }
  free(c.slots);
  free(c.items);
  return status;
}
