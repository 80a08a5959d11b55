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

/* The more edges there are, the fainter each is. */
static const char *stroke_for(uint32_t edge_count) {
  if (edge_count < 100) return "stroke-opacity='0.80' stroke-width='2.0'";
  if (edge_count <= 1000) return "stroke-opacity='0.60' stroke-width='1.3'";
  return "stroke-opacity='0.45' stroke-width='0.7'";
}

static void write_edges(FILE *out, const picture *p) {
  const layout_view *v = p->layout;
  const char *stroke = stroke_for(edge_count_of(v));
  fprintf(out, "<path id='edges%zu' fill='none' stroke='" INK "' %s d='", p->id, stroke);
  for (uint32_t route = 0; route < edge_count_of(v); route++) {
    point pen = {NAN, NAN};
    for (uint32_t i = 1; i <= pieces_in(&v->job, route); i++) {
      point a = point_on(&v->job, route, i - 1);
      point b = point_on(&v->job, route, i);
      if (!lg_frame_segment(p->frame, &a, &b, VIEW)) continue;
      if (!same_point(a, pen)) fprintf(out, "M%.1f %.1f", a.x, a.y);
      fprintf(out, "L%.1f %.1f", b.x, b.y);
      pen = b;
    }
  }
  fputs("'/>", out);
}

/* A part in the picture's units. False if it lies outside, or is left out. */
static bool place_part(const picture *p, legible_part part, placed_shape *placed) {
  const placed_shape drawn = lg_drawn_part(&p->layout->job, part.kind, part.index);
  const point at = framed(p->frame, drawn.at, VIEW);
  point half = {greater(drawn.shape.half.x / p->frame.side * VIEW, 2),
                greater(drawn.shape.half.y / p->frame.side * VIEW, 2)};
  if (p->has_dots && part.kind == LEGIBLE_KIND_NODE) half = (point){lesser(half.x, DOT), lesser(half.y, DOT)};
  *placed = (placed_shape){at, {half, drawn.shape.is_box}};
  return !drawn.shape.is_left_out && fabs(at.x - VIEW / 2.0) < VIEW / 2.0 + half.x &&
         fabs(at.y - VIEW / 2.0) < VIEW / 2.0 + half.y;
}

static void write_shape(FILE *out, const picture *p, legible_part part) {
  placed_shape s;
  if (!place_part(p, part, &s)) return;
  const point at = s.at, half = s.shape.half;
  const part_names all = lg_names_in(p->layout);
  if (s.shape.is_box)
    fprintf(out, "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f'><title>", at.x - half.x, at.y - half.y,
            2 * half.x, 2 * half.y);
  else if (half.x == half.y)
    fprintf(out, "<circle cx='%.1f' cy='%.1f' r='%.1f'><title>", at.x, at.y, half.x);
  else
    fprintf(out, "<ellipse cx='%.1f' cy='%.1f' rx='%.1f' ry='%.1f'><title>", at.x, at.y, half.x, half.y);
  if (part.kind == LEGIBLE_KIND_NODE)
    put_part_name(out, &all, part, "");
  else
    put_part(out, &all, part);
  const char *round_element = half.x == half.y ? "circle" : "ellipse";
  fprintf(out, "</title></%s>", s.shape.is_box ? "rect" : round_element);
}

/* They are translucent, so that what passes through them shows. */
static void write_nodes(FILE *out, const picture *p, bool occluded) {
  fputs(occluded ? "<g class='occluded' fill='" VERMILION
                   "' fill-opacity='.6' stroke='#000' stroke-width='1.2'>"
                 : "<g fill='" BLUE "' fill-opacity='.3' stroke='" BLUE "' stroke-width='1.5'>",
        out);
  for (uint32_t node = 0; node < node_count_of(p->layout); node++)
    if (is_occluded(p->layout, node) == occluded)
      write_shape(out, p, (legible_part){LEGIBLE_KIND_NODE, node});
  fputs("</g>", out);
}

/* The groups or the labels. */
static void write_boxes(FILE *out, const picture *p, legible_kind kind) {
  const uint32_t count = part_count(&p->layout->job, kind);
  if (count == 0 || count > MOST_VECTORS) return;
  fprintf(out, "<g class='%ss'>", kind_name(kind));
  for (uint32_t i = 0; i < count; i++) write_shape(out, p, (legible_part){kind, i});
  fputs("</g>", out);
}

/* In each node or label that has room for its id or its text. A full-width picture can have smaller letters.
 */
static void write_names(FILE *out, const picture *p, legible_kind kind) {
  const layout_view *v = p->layout;
  const double least = is_small_diagram(v) ? LEAST_LETTER / 2.5 : LEAST_LETTER;
  for (uint32_t i = 0; i < part_count(&v->job, kind); i++) {
    placed_shape s;
    char number[NUMBER_SIZE];
    const char *name =
        kind == LEGIBLE_KIND_NODE ? node_name(number, v, i) : diagram_of(&v->job)->labels[i].text;
    if (!name || !place_part(p, (legible_part){kind, i}, &s)) continue;
    const point half = s.shape.half;
    const double to_fit_height = 1.3 * half.y;
    const double to_fit_width =
        (kind == LEGIBLE_KIND_NODE ? 2.8 : 3.5) * half.x / greater((double)strlen(name), 1);
    const double letter = lesser(lesser(to_fit_height, to_fit_width), MOST_LETTER);
    if (letter < least) continue;
    fprintf(out, "<text x='%.1f' y='%.1f' font-size='%.0f'", s.at.x, s.at.y + 0.35 * letter, letter);
    lg_put_text(out, ">", name, "</text>");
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
    if (diagram_of(&v->job)->label_count)
      fputs("<span class='key'><i class='dot label'></i> label</span> ", out);
    if (diagram_of(&v->job)->group_count)
      fputs("<span class='key'><i class='dot group'></i> group</span> ", out);
    lg_write_key_to_marks(out, v);
  }
  fputs("</figcaption></figure>\n", out);
}

bool lg_write_drawing(FILE *out, const picture *p) {
  lg_open_picture(out, p, "drawing", p->whole ? "The dense part" : "The layout");
  write_boxes(out, p, LEGIBLE_KIND_GROUP);
  if (is_small(p->layout)) {
    write_edges(out, p);
    write_nodes(out, p, false);
    write_nodes(out, p, true);
    write_boxes(out, p, LEGIBLE_KIND_LABEL);
    write_names(out, p, LEGIBLE_KIND_NODE);
    write_names(out, p, LEGIBLE_KIND_LABEL);
  } else if (!lg_write_rasters(out, p)) {
    return false;
  }
  lg_write_marks(out, p);
  if (!p->whole && !p->layout->looks->svg) lg_write_numbers(out, p->layout, p->frame, 1);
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
