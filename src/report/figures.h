/* Writes the pictures of the report, as HTML figures. The functions that allocate return false if they run
 * out of memory. */
#pragma once

#include "report/crossing_map.h"
#include "report/html.h"
#include "report/png.h"

/* From Okabe and Ito's colour-blind-safe set. The heat map is one ramp, ordered by lightness alone, and the
 * marks differ in shape too. */
#define INK "#22272e"
#define BLUE "#0072b2"
#define VERMILION "#d55e00"
#define PURPLE "#b0307f"
#define GREEN "#009e73"
#define YELLOW "#f0e442"

enum { VIEW = 1000 }; /* the side of a drawing, in SVG units */

/* One view of a layout. Its heat map shows its drawing's edges again, and finds them by `id`. */
typedef struct {
  const layout_view *layout;
  frame frame;
  size_t id;
  const frame *whole; /* if this is an enlarged part of that */
  const frame *dense; /* if that part of this is shown enlarged */
  bool has_dots;      /* in place of nodes that would hide the edges */
} picture;

void lg_open_picture(FILE *out, const picture *p, const char *kind, const char *label);

/* An SVG element that stretches square pixels over the whole view. */
bool lg_put_image(FILE *out, const char *attributes, const uint8_t *pixels, uint32_t side,
                  const colour *palette);

/* Whether the boxes around the nodes add up to more than a picture of a part of the layout. */
bool lg_is_covered(const layout_view *v, frame f);

bool lg_write_drawing(FILE *out, const picture *p);
void lg_write_own_picture(FILE *out, const layout_view *v); /* of a layout whose looks have an SVG */
bool lg_write_heat_map(FILE *out, const picture *p, const crossing_map *map);

/* Parts of a drawing: a large layout's edges and nodes, and the marks and their key. */
bool lg_write_rasters(FILE *out, const picture *p);
void lg_write_marks(FILE *out, const picture *p);
void lg_write_numbers(FILE *out, const layout_view *v, frame f, double pixel); /* which is so many units */
void lg_write_key_to_marks(FILE *out, const layout_view *v);

/* The least of 1, 2 and 5 times a power of ten that is not under `value`. */
double lg_round_step(double value);

void lg_write_angle_histogram(FILE *out, const layout_view *v, const crossing_map *map);
void lg_write_length_histogram(FILE *out, const layout_view *v);
void lg_write_shepard_diagram(FILE *out, const layout_view *v);
