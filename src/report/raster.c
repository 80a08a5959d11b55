/* Draws a large layout as pixels. */
#include <stdlib.h>

#include "report/figures.h"

enum { PIXELS = 1200, AREA = PIXELS * PIXELS, INK_SHADES = 32 };

/* One sample for each pixel of length, shared between the two pixels across the line. */
static void ink_line(float *ink, point a, point b) {
  const bool steep = fabs(b.y - a.y) > fabs(b.x - a.x);
  if (steep) {
    a = transposed(a);
    b = transposed(b);
  }
  const point from = a.x < b.x ? a : b;
  const point to = a.x < b.x ? b : a;
  const double gradient = to.x > from.x ? (to.y - from.y) / (to.x - from.x) : 0;
  const float weight = (float)(sqrt(1 + gradient * gradient) * lesser(to.x - from.x, 1));
  /* Steep lines go to a transposed layer, so that every line walks along rows. */
  float *layer = ink + (steep ? AREA : 0);
  double y = from.y - 0.5;
  for (int x = (int)from.x; x <= (int)to.x; x++) {
    const int row = (int)y;
    const float lower = (float)(y - row) * weight;
    layer[row * PIXELS + x] += weight - lower;
    layer[(row + 1) * PIXELS + x] += lower;
    y += gradient;
  }
}

/* Darkness follows the logarithm of the number of edges, so that thin and dense parts both show. */
static bool write_edges(FILE *out, const picture *p, uint8_t *pixels) {
  const layout_view *v = p->layout;
  float *ink = calloc(2 * (size_t)AREA, sizeof *ink);
  float most = 2;
  if (!ink) return false;
  for (uint32_t route = 0; route < edge_count_of(v); route++)
    for (uint32_t i = 1; i <= pieces_in(&v->job, route); i++) {
      point a = point_on(&v->job, route, i - 1);
      point b = point_on(&v->job, route, i);
      if (lg_frame_segment(p->frame, &a, &b, PIXELS)) ink_line(ink, a, b);
    }
  for (size_t i = 0; i < AREA; i++) {
    ink[i] += ink[(PIXELS + i % PIXELS) * PIXELS + i / PIXELS];
    most = fmaxf(most, ink[i]);
  }
  for (size_t i = 0; i < AREA; i++)
    pixels[i] = (uint8_t)lroundf((INK_SHADES - 1) * log1pf(2 * ink[i]) / log1pf(2 * most));
  free(ink);

  colour palette[PALETTE_SIZE] = {{0}};
  for (int shade = 0; shade < INK_SHADES; shade++)
    palette[shade] = (colour){0x22, 0x27, 0x2E, (uint8_t)(255 * shade / (INK_SHADES - 1))};
  char id[NUMBER_SIZE];
  snprintf(id, sizeof id, "id='edges%zu'", p->id);
  return lg_put_image(out, id, pixels, PIXELS, palette);
}

static outline in_pixels(const picture *p, outline o, double least, double most) {
  const double scale = PIXELS / p->frame.side;
  return (outline){
      {lesser(greater(o.half.x * scale, least), most), lesser(greater(o.half.y * scale, least), most)},
      o.is_box};
}

/* The first pixel whose middle is not before a coordinate. */
static int pixel_from(double coordinate) {
  return (int)lesser(greater(ceil(coordinate - 0.5), 0), PIXELS);
}

static void fill_shape(uint8_t *pixels, point at, outline o, uint8_t mark) {
  for (int y = pixel_from(at.y - o.half.y); y < pixel_from(at.y + o.half.y); y++) {
    const double rise = (y + 0.5 - at.y) / o.half.y;
    const double half = o.half.x * (o.is_box ? 1 : sqrt(greater(1 - rise * rise, 0)));
    for (int x = pixel_from(at.x - half); x < pixel_from(at.x + half); x++)
      pixels[y * PIXELS + x] = MAX(pixels[y * PIXELS + x], mark);
  }
}

static bool write_nodes(FILE *out, const picture *p, uint8_t *pixels) {
  enum { EMPTY, LABEL, NODE, OCCLUDED_NODE }; /* each is drawn over those before it */
  static const colour palette[PALETTE_SIZE] = {[EMPTY] = {0},
                                               [LABEL] = {0x00, 0x9E, 0x73, 70},
                                               [NODE] = {0x00, 0x72, 0xB2, 150},
                                               [OCCLUDED_NODE] = {0xD5, 0x5E, 0x00, 150}};
  const layout_view *v = p->layout;
  size_t occluded = 0;
  for (uint32_t node = 0; node < node_count_of(v); node++) occluded += is_occluded(v, node);
  memset(pixels, EMPTY, AREA);
  for (uint32_t i = 0; i < diagram_of(&v->job)->label_count; i++) {
    const placed_shape label = lg_drawn_part(&v->job, LEGIBLE_KIND_LABEL, i);
    fill_shape(pixels, framed(p->frame, label.at, PIXELS), in_pixels(p, label.shape, 0, INFINITY), LABEL);
  }
  for (uint32_t node = 0; node < node_count_of(v); node++) {
    const outline shape = lg_drawn_part(&v->job, LEGIBLE_KIND_NODE, node).shape;
    double least = p->has_dots ? 1.3 : 0.75;
    if (is_occluded(v, node) && occluded < MOST_VECTORS) least = 2.5; /* so that a few stand out */
    fill_shape(pixels, framed(p->frame, v->job.at[node], PIXELS),
               in_pixels(p, shape, least, p->has_dots ? least : INFINITY),
               is_occluded(v, node) ? OCCLUDED_NODE : NODE);
  }
  return lg_put_image(out, "", pixels, PIXELS, palette);
}

bool lg_write_rasters(FILE *out, const picture *p) {
  uint8_t *pixels = malloc(AREA);
  const bool written = pixels && write_edges(out, p, pixels) && write_nodes(out, p, pixels);
  free(pixels);
  return written;
}
