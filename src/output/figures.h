/* The pictures of the report, as HTML figures. Those that allocate return false if they cannot. */
#pragma once

#include "output/crossing_map.h"

/* From Okabe and Ito's colour-blind-safe set. The heat map is one ramp, ordered by lightness alone. */
#define INK "#22272e"
#define BLUE "#0072b2"
#define VERMILION "#d55e00"

/* The drawing with its occluded nodes marked, and again under the heat map of its crossings. `serial`
 * keeps the ids of one layout's elements apart from another's. */
bool write_drawings(FILE *out, const layout_view *v, frame f, const crossing_map *map, size_t serial);

void write_angle_histogram(FILE *out, const layout_view *v, const crossing_map *map);
void write_length_histogram(FILE *out, const layout_view *v);
