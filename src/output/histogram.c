/* The report's histograms, as SVG. */
#include "output/figures.h"

enum { WIDTH = 480, HEIGHT = 200, LEFT = 48, RIGHT = 16, TOP = 16, BOTTOM = 40, MOST_BINS = 40 };

typedef struct {
  const char *label;
  const double *bins;
  int bin_count;
  double range, tick; /* of the axis, which starts at 0 */
} histogram;

/* The least of 1, 2 and 5 times a power of ten that is not under `value`. */
static double round_step(double value) {
  const double power = pow(10, floor(log10(value)));
  return power * (value <= power ? 1 : value <= 2 * power ? 2 : value <= 5 * power ? 5 : 10);
}

static double x_at(const histogram *h, double value) {
  return LEFT + value / h->range * (WIDTH - LEFT - RIGHT);
}

static double y_at(double fraction) {
  return HEIGHT - BOTTOM - fraction * (HEIGHT - TOP - BOTTOM);
}

/* Leaves the picture open for additions. Bars are percentages of the whole. */
static void begin_histogram(FILE *out, const histogram *h) {
  double total = 0, most = 0;
  for (int i = 0; i < h->bin_count; i++) {
    total += h->bins[i];
    most = greater(most, h->bins[i]);
  }
  const double scale = total > 0 ? 100 / total : 0, step = round_step(greater(most * scale, 1) / 4);
  const int steps = (int)ceil(greater(most * scale, 1) / step);
  fprintf(out, "<figure><svg class='histogram' role='img' aria-label='%s' viewBox='0 0 %d %d'>", h->label,
          WIDTH, HEIGHT);
  for (int i = 0; i <= steps; i++) {
    const double y = y_at((double)i / steps);
    fprintf(out, "<path class='%s' d='M%d %.1fH%d'/><text x='%d' y='%.1f' text-anchor='end'>%g%%</text>",
            i ? "grid" : "axis", LEFT, y, WIDTH - RIGHT, LEFT - 6, y + 4, i * step);
  }
  for (int i = 0; i < h->bin_count; i++) {
    const double y = y_at(h->bins[i] * scale / (steps * step)), x = x_at(h, h->range * i / h->bin_count);
    fprintf(out, "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='" BLUE "'/>", x + 0.5, y,
            x_at(h, h->range / h->bin_count) - LEFT - 1, y_at(0) - y);
  }
  for (int i = 0; i * h->tick <= h->range * 1.001; i++)
    fprintf(out,
            "<path class='axis' d='M%.1f %.1fv4'/><text x='%.1f' y='%.1f' text-anchor='middle'>%g</text>",
            x_at(h, i * h->tick), y_at(0), x_at(h, i * h->tick), y_at(0) + 17, i * h->tick);
  fprintf(out, "<text x='%.1f' y='%d' text-anchor='middle'>%s</text>", x_at(h, h->range / 2), HEIGHT - 5,
          h->label);
}

static void mark_value(FILE *out, const histogram *h, double value, const char *label) {
  fprintf(out, "<path class='mark' d='M%.1f %.1fV%d'/><text x='%.1f' y='%d' text-anchor='middle'>%s</text>",
          x_at(h, value), y_at(0), TOP - 2, x_at(h, value), TOP - 5, label);
}

void write_angle_histogram(FILE *out, const layout_view *v, const crossing_map *map) {
  const histogram h = {"crossing angle (degrees)", map->angles, ANGLE_BINS, 90, 15};
  begin_histogram(out, &h);
  mark_value(out, &h, v->result->fact[LEGIBLE_FACT_IDEAL_ANGLE], "ideal");
  fprintf(out, "</svg><figcaption><b>Crossing angles</b>%s.</figcaption></figure>\n",
          map->sampled ? ", estimated from a sample" : ", of all crossings");
}

void write_length_histogram(FILE *out, const layout_view *v) {
  const double *lengths = v->detail[LEGIBLE_PER_EDGE_LENGTH];
  double longest = 0, mean = 0, bins[MOST_BINS] = {0};
  for (size_t edge = 0; edge < v->edge_count; edge++) {
    longest = greater(longest, lengths[edge]);
    mean += lengths[edge] / (double)v->edge_count;
  }
  const double tick = longest > 0 ? round_step(longest / 7) : 1, ticks = floor(longest / tick) + 1;
  const histogram h = {"edge length (layout units)", bins, (int)ticks * (ticks > 5 ? 4 : 5), ticks * tick,
                       tick};
  for (size_t edge = 0; edge < v->edge_count; edge++)
    bins[(int)lesser(lengths[edge] / h.range * h.bin_count, h.bin_count - 1)]++;
  begin_histogram(out, &h);
  mark_value(out, &h, mean, "mean");
  fputs("</svg><figcaption><b>Edge lengths</b>, of all edges.</figcaption></figure>\n", out);
}
