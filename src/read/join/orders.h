/* Matches ends to rows of positions that are in an order which the edges themselves give. */
#pragma once

#include "read/join/edge_readings.h"

/* Writes each name's row among `row_count`, or NONE. `scratch` has room for a number for each name. `order`
 * is one of first appearance, or that of the texts. */
void lg_find_rows_in_order(const input *in, legible_order order, end_run run, size_t row_count,
                           uint32_t *row_of, uint32_t *scratch);
