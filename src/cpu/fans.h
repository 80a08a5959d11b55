/* Measures the angles around a range of nodes. A score does this for all nodes, and a move for a few. */
#pragma once

#include "cpu/sort.h"
#include "cpu/steps.h"

/* Each has room for the edges' ends at the nodes that are measured together. */
typedef struct {
  point *offsets;
  uint64_t *directions;
  keyed *sorted, *spare;
} fan_buffers;

legible_status lg_take_fan_buffers(fan_buffers *b, size_t ends, arena *memory);
void lg_add_fans(const step_context *s, index_range nodes, const fan_buffers *b, totals *sum);
