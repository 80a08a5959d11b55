/* Which part of the plane an SVG shows, so that the report can put marks on the picture itself. */
#pragma once

#include "read/formats/svg/picture.h"

/* What the whole picture shows, in the coordinates within an <svg> element. `outer` is the same for its
 * parent. Each is no_box() if it is not known. */
box lg_view_within(const svg_element *e, box outer);

/* Makes the reader's copy fit to be an image, or empties it. */
legible_status lg_finish_svg_copy(svg_picture *p, box view);
