/* The data for the heat map of crossings and for the histogram of their angles. */
#pragma once

#include "report/frame.h"

enum { MAP_SIDE = 160, ANGLE_BINS = 18 };

typedef struct {
  double heat[MAP_SIDE * MAP_SIDE]; /* crossings in each square of the picture, row by row */
  double angles[ANGLE_BINS]; /* and in each range of angles from 0 to 90 degrees, as the metric has them */
  bool sampled;              /* so these are estimates */
} crossing_map;

/* False if out of memory. */
bool lg_map_crossings(crossing_map *map, const layout_view *v, frame f);
