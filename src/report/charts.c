/* The report's histograms and its Shepard diagram, as SVG. */
#include "report/figures.h"

enum { WIDTH = 480, HEIGHT = 200, LEFT = 48, RIGHT = 16, TOP = 16, BOTTOM = 40, MOST_BINS = 40 };

typedef struct {
  double range, tick; /* it starts at 0 */
} axis;

typedef struct {
  const char *kind, *label;
  axis across, up;
  const char *unit; /* of the values upwards */
} chart;

double lg_round_step(double value) {
  const double power = pow(10, floor(log10(value)));
  if (value <= power) return power;
  if (value <= 2 * power) return 2 * power;
  if (value <= 5 * power) return 5 * power;
  return 10 * power;
}

/* With about this many ticks, and a range that is over `most`. */
static axis axis_past(double most, double ticks) {
  const double tick = most > 0 ? lg_round_step(most / ticks) : 1;
  return (axis){(floor(most / tick) + 1) * tick, tick};
}

static double x_at(const chart *c, double value) {
  return LEFT + value / c->across.range * (WIDTH - LEFT - RIGHT);
}

static double y_at(const chart *c, double value) {
  return HEIGHT - BOTTOM - value / c->up.range * (HEIGHT - TOP - BOTTOM);
}

static void open_chart(FILE *out, const chart *c) {
  fprintf(out, "<figure><svg class='%s' role='img' aria-label='%s' viewBox='0 0 %d %d'>", c->kind, c->label,
          WIDTH, HEIGHT);
  for (int i = 0; i * c->up.tick <= c->up.range * 1.001; i++) {
    const double y = y_at(c, i * c->up.tick);
    fprintf(out, "<path class='%s' d='M%d %.1fH%d'/><text x='%d' y='%.1f' text-anchor='end'>%g%s</text>",
            i ? "grid" : "axis", LEFT, y, WIDTH - RIGHT, LEFT - 6, y + 4, i * c->up.tick, c->unit);
  }
  for (int i = 0; i * c->across.tick <= c->across.range * 1.001; i++) {
    const double x = x_at(c, i * c->across.tick), y = y_at(c, 0);
    fprintf(out,
            "<path class='axis' d='M%.1f %.1fv4'/><text x='%.1f' y='%.1f' text-anchor='middle'>%g</text>", x,
            y, x, y + 17, i * c->across.tick);
  }
  fprintf(out, "<text x='%.1f' y='%d' text-anchor='middle'>%s</text>", x_at(c, c->across.range / 2),
          HEIGHT - 5, c->label);
}

/* ---- Histograms ---- */

/* Bars are percentages of the whole. A dashed line at `marked` has the label `mark`. */
static void write_histogram(FILE *out, const char *label, axis across, const double *bins, int bin_count,
                            double marked, const char *mark) {
  double total = 0, most = 0;
  for (int i = 0; i < bin_count; i++) {
    total += bins[i];
    most = greater(most, bins[i]);
  }
  const double scale = total > 0 ? 100 / total : 0;
  const double width = across.range / bin_count;
  const chart c = {"histogram", label, across, axis_past(0.999 * greater(most * scale, 1), 4), "%"};
  open_chart(out, &c);
  for (int i = 0; i < bin_count; i++) {
    const double y = y_at(&c, bins[i] * scale);
    fprintf(out, "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='" BLUE "'/>",
            x_at(&c, i * width) + 0.5, y, x_at(&c, width) - LEFT - 1, y_at(&c, 0) - y);
  }
  const double x = x_at(&c, marked);
  fprintf(out,
          "<path class='mark' d='M%.1f %.1fV%d'/><text x='%.1f' y='%d' text-anchor='middle'>%s</text></svg>",
          x, y_at(&c, 0), TOP - 2, x, TOP - 5, mark);
}

void lg_write_angle_histogram(FILE *out, const layout_view *v, const crossing_map *map) {
  const double ideal = v->scored->facts[LEGIBLE_FACT_IDEAL_ANGLE];
  write_histogram(out, "crossing angle (degrees)", (axis){90, 15}, map->angles, ANGLE_BINS, ideal, "ideal");
  const char *counted = v->job.proper_angles ? "of all proper crossings" : "of all crossings";
  fprintf(out, "<figcaption><b>Crossing angles</b>, %s.</figcaption></figure>\n",
          map->sampled ? "estimated from a sample" : counted);
}

void lg_write_length_histogram(FILE *out, const layout_view *v) {
  const double *lengths = v->detail[LEGIBLE_PER_EDGE_LENGTH];
  double longest = 0, mean = 0, bins[MOST_BINS] = {0};
  for (size_t i = 0; i < edge_count_of(v); i++) {
    longest = greater(longest, lengths[i]);
    mean += lengths[i] / edge_count_of(v);
  }
  const axis across = axis_past(longest, 7);
  const int ticks = (int)lround(across.range / across.tick);
  const int count = ticks * (ticks > 5 ? 4 : 5);
  for (size_t i = 0; i < edge_count_of(v); i++)
    bins[(int)lesser(lengths[i] / across.range * count, count - 1)]++;
  write_histogram(out, "edge length (layout units)", across, bins, count, mean, "mean");
  fputs("<figcaption><b>Edge lengths</b>, of all edges.</figcaption></figure>\n", out);
}

/* ---- The Shepard diagram ---- */

static void write_bin(FILE *out, const chart *c, profile_bin bin, double unit, double most_pairs) {
  const double x = x_at(c, bin.hops);
  const double mean = bin.mean * unit;
  const double deviation = bin.deviation * unit;
  fprintf(out,
          "<path class='spread' d='M%.1f %.1fV%.1f'/><circle cx='%.1f' cy='%.1f' r='%.1f' fill='" BLUE
          "'><title>%.4g hops: %.4g &plusmn; %.4g</title></circle>",
          x, y_at(c, greater(mean - deviation, 0)), y_at(c, mean + deviation), x, y_at(c, mean),
          1.5 + 4 * sqrt(bin.pairs / most_pairs), bin.hops, mean, deviation);
}

void lg_write_shepard_diagram(FILE *out, const layout_view *v) {
  const hop_profile *h = &v->scored->hops;
  const double most_hops = h->bins[h->bin_count - 1].hops;
  const double per_hop = h->per_hop * h->unit;
  double longest = 0, most_pairs = 0;
  for (const profile_bin *bin = h->bins; bin < h->bins + h->bin_count; bin++) {
    longest = greater(longest, (bin->mean + bin->deviation) * h->unit);
    most_pairs = greater(most_pairs, bin->pairs);
  }
  const chart c = {"shepard", "hops apart", axis_past(most_hops, lesser(most_hops, 8)), axis_past(longest, 4),
                   ""};
  const double end = per_hop > 0 ? lesser(c.across.range, c.up.range / per_hop) : c.across.range;
  open_chart(out, &c);
  fprintf(out, "<path class='mark' d='M%d %.1fL%.1f %.1f'/>", LEFT, y_at(&c, 0), x_at(&c, end),
          y_at(&c, end * per_hop));
  for (uint32_t i = 0; i < h->bin_count; i++) write_bin(out, &c, h->bins[i], h->unit, most_pairs);
  fputs("</svg><figcaption><b>Shepard diagram</b>: the mean drawn distance and its standard deviation", out);
  if (h->hops_per_bin > 1) fprintf(out, ", for each %" PRIu32 " hops", h->hops_per_bin);
  if (!isnan(v->scored->facts[LEGIBLE_FACT_SAMPLE])) fputs(", from a sample", out);
  fputs(
      ". Larger dots have more pairs. With no stress, all would lie on the dashed "
      "line.</figcaption></figure>\n",
      out);
}
