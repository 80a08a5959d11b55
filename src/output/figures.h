/* The pictures of the report, as HTML figures. Those that allocate return false if they cannot. */
#pragma once

#include "output/crossing_map.h"
#include "output/png.h"

/* From Okabe and Ito's colour-blind-safe set. The heat map is one ramp, ordered by lightness alone. */
#define INK "#22272e"
#define BLUE "#0072b2"
#define VERMILION "#d55e00"

enum { VIEW = 1000 }; /* the side of a drawing, in SVG units */

/* The heat map shows the drawing's edges again, and finds them by `serial`. */
bool write_drawing(FILE *out, const layout_view *v, frame f, size_t serial);
bool write_heat_map(FILE *out, const crossing_map *map, size_t serial);

/* An SVG element that stretches square pixels over the whole view. */
bool put_image(FILE *out, const char *attributes, const uint8_t *pixels, uint32_t side,
               const colour *palette);

void write_angle_histogram(FILE *out, const layout_view *v, const crossing_map *map);
void write_length_histogram(FILE *out, const layout_view *v);
