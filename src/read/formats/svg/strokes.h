/* The route of an edge in SVG, which may be drawn in several strokes. */
#pragma once

#include "read/formats/svg/picture.h"

/* Adds a path to the sketch's open route, unless it starts away from where that ends. */
legible_status lg_extend_svg_route(sketch *s, const sketch *pen, svg_item *edge);

/* Adds a shape to the arrowhead at the nearer end. */
void lg_add_arrowhead(svg_item *edge, box shape);
