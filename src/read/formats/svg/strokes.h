/* The route of an edge in SVG, which may be drawn in several strokes. */
#pragma once

#include "read/formats/svg/picture.h"

/* Adds a path to the sketch's open route, unless it starts away from where that ends. It is first rid of the
 * writer's arrowheads and hops. */
legible_status lg_add_svg_strokes(sketch *s, sketch *pen, svg_item *edge, const svg_writer *writer);

/* Adds a shape to the arrowhead at the nearer end. */
void lg_add_arrowhead(svg_item *edge, box shape);
