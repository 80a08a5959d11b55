/* Draws a layout as it was scored: as vectors when it is small, and as pixels when it is large. */
#include "geometry/meeting.h"
#include "report/figures.h"

enum { LEAST_LETTER = 12, MOST_LETTER = 24, DOT = 5 };

void lg_open_picture(FILE *out, const picture *p, const char *kind, const char *label) {
  const double height = p->frame.height * VIEW;
  fprintf(out, "<figure><svg class='%s' role='img' aria-label='%s' viewBox='0 %.1f %d %.1f'>", kind, label,
          (VIEW - height) / 2, VIEW, height);
}

bool lg_put_image(FILE *out, const char *attributes, const uint8_t *pixels, uint32_t side,
                  const colour *palette) {
  fprintf(out, "<image %s width='%d' height='%d' href='", attributes, VIEW, VIEW);
  const bool written = lg_put_png_address(out, pixels, side, palette);
  fputs("'/>", out);
  return written;
}

bool lg_is_covered(const layout_view *v, frame f) {
  const box square = {{0, 0}, {1, 1}};
  double covered = 0;
  for (uint32_t node = 0; node < node_count_of(v); node++) {
    const point at = v->job.at[node], half = outline_of(&v->job, node).half;
    const point a = nearest_in(square, framed(f, (point){at.x - half.x, at.y - half.y}, 1));
    const point b = nearest_in(square, framed(f, (point){at.x + half.x, at.y + half.y}, 1));
    covered += fabs((b.x - a.x) * (b.y - a.y));
  }
  return covered > 1;
}

static void write_edges(FILE *out, const picture *p) {
  const layout_view *v = p->layout;
  const char *stroke = edge_count_of(v) > 1000  ? "stroke-opacity='0.45' stroke-width='0.7'"
                       : edge_count_of(v) < 100 ? "stroke-opacity='0.80' stroke-width='2.0'"
                                                : "stroke-opacity='0.60' stroke-width='1.3'";
  fprintf(out, "<path id='edges%zu' fill='none' stroke='" INK "' %s d='", p->id, stroke);
  for (uint32_t route = 0; route < edge_count_of(v); route++) {
    point pen = {NAN, NAN};
    for (uint32_t i = 1; i <= pieces_in(&v->job, route); i++) {
      point a = point_on(&v->job, route, i - 1), b = point_on(&v->job, route, i);
      if (!lg_frame_segment(p->frame, &a, &b, VIEW)) continue;
      if (!same_point(a, pen)) fprintf(out, "M%.1f %.1f", a.x, a.y);
      fprintf(out, "L%.1f %.1f", b.x, b.y);
      pen = b;
    }
  }
  fputs("'/>", out);
}

/* A node in the picture's units. False if it lies outside. */
static bool place_node(const picture *p, uint32_t node, point *at, point *half) {
  const point size = outline_of(&p->layout->job, node).half;
  *at = framed(p->frame, p->layout->job.at[node], VIEW);
  *half = (point){greater(size.x / p->frame.side * VIEW, 2), greater(size.y / p->frame.side * VIEW, 2)};
  if (p->has_dots) *half = (point){lesser(half->x, DOT), lesser(half->y, DOT)};
  return fabs(at->x - VIEW / 2.0) < VIEW / 2.0 + half->x && fabs(at->y - VIEW / 2.0) < VIEW / 2.0 + half->y;
}

/* They are translucent, so that what passes through them shows. */
static void write_nodes(FILE *out, const picture *p, bool occluded) {
  fputs(occluded ? "<g class='occluded' fill='" VERMILION
                   "' fill-opacity='.6' stroke='#000' stroke-width='1.2'>"
                 : "<g fill='" BLUE "' fill-opacity='.3' stroke='" BLUE "' stroke-width='1.5'>",
        out);
  for (uint32_t node = 0; node < node_count_of(p->layout); node++) {
    point at, half;
    char number[NUMBER_SIZE];
    if (is_occluded(p->layout, node) != occluded || !place_node(p, node, &at, &half)) continue;
    const bool is_box = outline_of(&p->layout->job, node).is_box, is_circle = !is_box && half.x == half.y;
    if (is_box)
      fprintf(out, "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f'>", at.x - half.x, at.y - half.y,
              2 * half.x, 2 * half.y);
    else if (is_circle)
      fprintf(out, "<circle cx='%.1f' cy='%.1f' r='%.1f'>", at.x, at.y, half.x);
    else
      fprintf(out, "<ellipse cx='%.1f' cy='%.1f' rx='%.1f' ry='%.1f'>", at.x, at.y, half.x, half.y);
    lg_put_text(out, "<title>", id_of(number, p->layout, node), "</title>");
    fputs(is_box ? "</rect>" : is_circle ? "</circle>" : "</ellipse>", out);
  }
  fputs("</g>", out);
}

/* In each node that has room for its id. */
static void write_labels(FILE *out, const picture *p) {
  for (uint32_t node = 0; node < node_count_of(p->layout); node++) {
    point at, half;
    char number[NUMBER_SIZE];
    if (!place_node(p, node, &at, &half)) continue;
    const char *id = id_of(number, p->layout, node);
    const double letter =
        lesser(lesser(1.3 * half.y, 2.8 * half.x / greater((double)strlen(id), 1)), MOST_LETTER);
    if (letter < LEAST_LETTER) continue;
    fprintf(out, "<text x='%.1f' y='%.1f' font-size='%.0f'", at.x, at.y + 0.35 * letter, letter);
    lg_put_text(out, ">", id, "</text>");
  }
}

static void write_caption(FILE *out, const picture *p) {
  const layout_view *v = p->layout;
  char number[NUMBER_SIZE];
  int64_t occluded = 0;
  for (uint32_t node = 0; node < node_count_of(v); node++) occluded += is_occluded(v, node);
  if (p->whole)
    fprintf(out, "<figcaption><b>The dense part</b>, enlarged %.3g times", p->whole->side / p->frame.side);
  else
    fprintf(out, "<figcaption><b>The layout</b>, with y pointing %s",
            v->y_axis == LEGIBLE_Y_DOWN ? "down" : "up");
  fprintf(out, "%s%s. ", is_small(v) ? "" : ", rasterised", p->has_dots ? ", with nodes shrunk to dots" : "");
  if (p->dense) fputs("The dashed square is enlarged below. ", out);
  if (!p->whole) {
    fprintf(out,
            "<span class='key'><i class='dot node'></i> node</span> "
            "<span class='key'><i class='dot occluded'></i> occluded node (%s)</span> ",
            grouped(number, occluded));
    if (is_small(v)) lg_write_key_to_marks(out, v);
  }
  fputs("</figcaption></figure>\n", out);
}

bool lg_write_drawing(FILE *out, const picture *p) {
  lg_open_picture(out, p, "drawing", p->whole ? "The dense part" : "The layout");
  if (is_small(p->layout)) {
    write_edges(out, p);
    write_nodes(out, p, false);
    write_nodes(out, p, true);
    write_labels(out, p);
    lg_write_marks(out, p);
  } else if (!lg_write_rasters(out, p)) {
    return false;
  }
  if (p->dense) {
    const point at = framed(p->frame, p->dense->centre, VIEW);
    const double side = greater(p->dense->side / p->frame.side * VIEW, 12);
    fprintf(out, "<rect class='part' x='%.1f' y='%.1f' width='%.1f' height='%.1f'/>", at.x - side / 2,
            at.y - side / 2, side, side);
  }
  fputs("</svg>", out);
  write_caption(out, p);
  return true;
}
