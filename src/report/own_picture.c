/* Shows an SVG itself, under the numbers of its faults. In an <img>, it can run and fetch nothing. */
#include "report/figures.h"

enum { PAGE_WIDTH = 1100 }; /* pixels */

/* The frame is as wide as the page, so a small picture keeps its size. One that is too wide shrinks only so
 * far that it can be read, and then scrolls. */
void lg_write_own_picture(FILE *out, const layout_view *v) {
  const legible_looks *looks = v->looks;
  const point centre = {looks->svg_x + looks->svg_width / 2, looks->svg_y + looks->svg_height / 2};
  const double side = greater(looks->svg_width, VIEW);
  const frame f = {centre, side, looks->svg_height / side, .down = 1};
  const double pixels = greater(0.5 * side, PAGE_WIDTH);
  fputs("<figure><div class='scroll'><div class='own'", out);
  if (pixels > PAGE_WIDTH) fprintf(out, " style='width:%.0fpx'", pixels);
  fprintf(out, "><img alt='The diagram' style='width:%.4f%%;aspect-ratio:%.6g/%.6g' src='",
          100 * looks->svg_width / side, looks->svg_width, looks->svg_height);
  lg_put_svg_address(out, looks->svg);
  fprintf(out, "'><svg viewBox='0 %.3f %d %.3f'>", VIEW * (1 - f.height) / 2, VIEW, VIEW * f.height);
  lg_write_numbers(out, v, f, PAGE_WIDTH / pixels);
  fputs("</svg></div></div></figure>\n", out);
}
