/* A uniform grid. Its outermost cells extend to infinity, so every point is in a cell. */
#pragma once

#include "geometry/point.h"

#define FINE_BITS 16
#define MOST_GRID_LINES INT16_MAX

typedef struct {
  double origin, scale;
  uint32_t lines; /* columns, or rows */
} grid_axis;

typedef struct {
  grid_axis across, up;
} grid_axes;

/* A coordinate in units of 2^-FINE_BITS of a column or row. The mapping is monotone, so rounding never
 * separates two boxes that intersect. */
GEOMETRY int32_t fine_coordinate(grid_axis along, double a) {
  const double per_line = 1 << FINE_BITS;
  const double last = along.lines - 1 / per_line;
  return (int32_t)(lesser(greater((a - along.origin) * along.scale, 0), last) * per_line);
}

GEOMETRY uint32_t line_at(int32_t fine) {
  return (uint32_t)fine >> FINE_BITS;
}

typedef struct {
  int32_t left, right, bottom, top;
} fine_box;

GEOMETRY fine_box fine_box_of(grid_axes grid, point a, point b) {
  return (fine_box){fine_coordinate(grid.across, lesser(a.x, b.x)),
                    fine_coordinate(grid.across, greater(a.x, b.x)),
                    fine_coordinate(grid.up, lesser(a.y, b.y)), fine_coordinate(grid.up, greater(a.y, b.y))};
}

GEOMETRY uint32_t columns_in(fine_box b) {
  return line_at(b.right) - line_at(b.left) + 1;
}

GEOMETRY uint32_t rows_in(fine_box b) {
  return line_at(b.top) - line_at(b.bottom) + 1;
}
