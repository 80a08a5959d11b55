/* Draws the heat map of crossings over the drawing's edges. */
#include <stdlib.h>

#include "report/figures.h"

static const colour heat_ramp[] = {{0xFF, 0xE9, 0x8A, 170},
                                   {0xFD, 0xB0, 0x4A, 220},
                                   {0xE5, 0x5C, 0x30, 235},
                                   {0x9B, 0x1D, 0x5A, 245},
                                   {0x2B, 0x0A, 0x4E, 255}};

static uint8_t blend(uint8_t a, uint8_t b, double t) {
  return (uint8_t)lround(a + t * (b - a));
}

static colour heat_colour(int level) {
  const size_t spans = LENGTH(heat_ramp) - 1;
  const double along = (level - 1) / 254.001 * (double)spans;
  const double t = along - floor(along);
  const colour a = heat_ramp[(int)along], b = heat_ramp[(int)along + 1];
  return (colour){blend(a.red, b.red, t), blend(a.green, b.green, t), blend(a.blue, b.blue, t),
                  blend(a.alpha, b.alpha, t)};
}

typedef struct {
  uint32_t side;
  double *squares, most;
  bool logarithmic;
} heat_map;

/* A few crossings would be specks on the finest squares, so this many are merged along each side. */
static uint32_t squares_to_merge(double crossings) {
  if (crossings < 5000) return 4;
  return crossings < 50000 ? 2 : 1;
}

/* A linear scale would show only the core of a layout whose crossings crowd into a small part of it. */
static void settle_heat(heat_map *heat, const crossing_map *map) {
  double total = 0, occupied = 0;
  for (size_t i = 0; i < LENGTH(map->heat); i++) total += map->heat[i];
  const uint32_t merged = squares_to_merge(total);
  heat->side = MAP_SIDE / merged;
  for (size_t i = 0; i < LENGTH(map->heat); i++) {
    const size_t row = i / MAP_SIDE / merged;
    const size_t column = i % MAP_SIDE / merged;
    heat->squares[row * heat->side + column] += map->heat[i];
  }
  for (size_t i = 0; i < LENGTH(map->heat); i++) {
    heat->most = greater(heat->most, heat->squares[i]);
    occupied += heat->squares[i] > 0;
  }
  heat->logarithmic = heat->most * occupied > 5 * total;
}

static uint8_t heat_level(const heat_map *heat, double crossings) {
  const double top = greater(heat->most, 2);
  if (crossings == 0) return 0;
  const double along = heat->logarithmic ? log(crossings) / log(top) : (crossings - 1) / (top - 1);
  return (uint8_t)(1 + lround(254 * along));
}

static void write_heat_caption(FILE *out, const heat_map *heat, bool sampled) {
  char number[NUMBER_SIZE];
  fprintf(out, "<figcaption><b>Crossings</b> in squares of 1/%u of the width%s. ", heat->side,
          sampled ? ", estimated from a sample" : "");
  if (heat->most == 0) {
    fputs("None found.</figcaption>", out);
    return;
  }
  fputs("<span class='key'>1 <i class='ramp' style='background:linear-gradient(90deg", out);
  for (size_t i = 0; i < LENGTH(heat_ramp); i++)
    fprintf(out, ",#%02x%02x%02x", heat_ramp[i].red, heat_ramp[i].green, heat_ramp[i].blue);
  fprintf(out, ")'></i> %s%s</span></figcaption>", grouped(number, llround(greater(heat->most, 2))),
          heat->logarithmic ? " (log scale)" : "");
}

bool lg_write_heat_map(FILE *out, const picture *p, const crossing_map *map) {
  uint8_t pixels[MAP_SIDE * MAP_SIDE];
  heat_map heat = {.squares = calloc(LENGTH(map->heat), sizeof *heat.squares)};
  if (!heat.squares) return false;
  settle_heat(&heat, map);
  for (size_t i = 0; i < LENGTH(map->heat); i++) pixels[i] = heat_level(&heat, heat.squares[i]);
  free(heat.squares);
  colour palette[PALETTE_SIZE] = {{0}};
  for (int level = 1; level < PALETTE_SIZE; level++) palette[level] = heat_colour(level);

  lg_open_picture(out, p, "heat", "Heat map of crossings");
  fprintf(out, "<use href='#edges%zu' opacity='.55'/>", p->id);
  const bool written = lg_put_image(out, "style='image-rendering:pixelated'", pixels, heat.side, palette);
  fputs("</svg>", out);
  write_heat_caption(out, &heat, map->sampled);
  fputs("</figure>\n", out);
  return written;
}
