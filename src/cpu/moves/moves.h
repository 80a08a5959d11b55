/* Keeps the totals of a layout up to date as its nodes move.
 *
 * One node at a time is *lifted*: what it and its edges add to the totals is counted, and subtracted. The
 * totals at any other place are the rest, plus what it adds there. All are integers, so nothing drifts. */
#pragma once

#include "cpu/fans.h"
#include "cpu/moves/index.h"

/* The layout with the lifted node at one place. */
typedef struct {
  totals sum;
  totals own; /* the lifted node's part of the sum */
  double length_scale;
  most_crossed most; /* if the job has max_edge_crossings */
} outcome;

/* It points into itself, so it must not be copied. */
typedef struct {
  job job;
  point *at; /* the job's positions */
  outcome present;
  uint32_t lifted;    /* or LEGIBLE_NONE */
  edge_counts counts; /* if the job counts crossings */

  uint32_t *edges_at; /* the edge that leads to each of the graph's `neighbours` */
  move_index index;
  fan_buffers fans;
  step_context step;
  thread_pool pool;
  progress silence;
} moving_layout;

/* From a job of straight edges that has been scored, with the crossings of each edge if it counts any. Takes
 * more of the job's `memory`. Free it whatever this returns. */
legible_status lg_start_moves(moving_layout *l, const job *j, const totals *sum, arena *memory);
void lg_free_moves(moving_layout *l);

/* Changes no score. Lifting the same node again is free. */
legible_status lg_lift(moving_layout *l, uint32_t node);

void lg_try_place(moving_layout *l, point place, outcome *found);
void lg_move_to(moving_layout *l, point place);
