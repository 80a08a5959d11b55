/* The page of a study: for each metric, its table coloured by rank, and a plot of its means. */
#include "base/study_table.h"
#include "core/study.h"
#include "report/figures.h"
#include "report/page.h"

enum { PLOT_WIDTH = 1000, NAMES_WIDTH = 170, RIGHT_MARGIN = 40, AXIS_HEIGHT = 26, LONGEST_NAME = 22 };
enum { LANE_HEIGHT = 5, ROW_PADDING = 14 }; /* a row of the plot has a lane for each method */

/* ---- The table ---- */

static void write_study_cell(FILE *out, const study_table *t, size_t row, size_t method) {
  const double mean = in_cell(t, row, method, LEGIBLE_STUDY_MEAN);
  const double sd = in_cell(t, row, method, LEGIBLE_STUDY_SD);
  const double rank = in_cell(t, row, method, LEGIBLE_STUDY_RANK);
  char number[NUMBER_SIZE];
  if (isnan(mean)) {
    fputs("<td></td>", out);
    return;
  }
  const double shade = ((double)t->method_count - rank) / (double)MAX(t->method_count - 1, 1);
  fprintf(out, "<td%s style='background:" BLUE "%02x' title='rank %g, runs %g'>%s%s",
          in_cell(t, row, method, LEGIBLE_STUDY_IS_BEST) == 1 ? " class='best'" : "", (unsigned)(100 * shade),
          rank, in_cell(t, row, method, LEGIBLE_STUDY_RUNS), lg_mark_of(accuracy_in(t, row, method)),
          shown_number(number, t, mean, mean));
  if (!isnan(sd)) fprintf(out, " <span>&plusmn; %s</span>", shown_number(number, t, mean, sd));
  fputs("</td>", out);
}

static void write_study_table(FILE *out, const study_table *t) {
  fputs("<div class='scroll'><table class='study'><thead><tr><th>Graph</th>", out);
  for (size_t method = 0; method < t->method_count; method++)
    lg_put_text(out, "<th>", t->methods[method], "</th>");
  fputs("</tr></thead>\n", out);
  for (size_t row = 0; row < t->graph_count; row++) {
    lg_put_text(out, "<tr><td>", t->graphs[row], "</td>");
    for (size_t method = 0; method < t->method_count; method++) write_study_cell(out, t, row, method);
    fputs("</tr>\n", out);
  }
  const double ranked = in_cell(t, 0, 0, LEGIBLE_STUDY_RANKED_GRAPHS);
  fprintf(out, "<tfoot><tr><td>Mean rank, on %.0f graph%s</td>", ranked, ranked == 1 ? "" : "s");
  for (size_t method = 0; method < t->method_count; method++)
    fprintf(out, ranked > 0 ? "<td>%.2f</td>" : "<td></td>", in_cell(t, 0, method, LEGIBLE_STUDY_MEAN_RANK));
  fputs("</tr></tfoot></table></div>\n", out);
}

/* ---- The plot. Its axis is linear, or else that of log(1 + value) ---- */

typedef struct {
  double low, high, tick;
  bool is_logarithmic;
} value_axis;

static value_axis axis_for(const study_table *t) {
  double least = INFINITY;
  double most = 0;
  for (size_t row = 0; row < t->graph_count; row++)
    for (size_t method = 0; method < t->method_count; method++) {
      least = fmin(least, in_cell(t, row, method, LEGIBLE_STUDY_MEAN));
      most = fmax(most, in_cell(t, row, method, LEGIBLE_STUDY_MEAN));
    }
  if (most > 100 * (least + 1)) return (value_axis){0, pow(10, ceil(log10(most))), .is_logarithmic = true};
  const double low = legible_about_metric(t->metric)->lower_is_better || least == most ? 0 : least;
  const double tick = most > low ? lg_round_step((most - low) / 6) : 1;
  return (value_axis){floor(low / tick) * tick, (floor(most / tick) + 1) * tick, tick};
}

static double x_on(value_axis a, double value) {
  value = fmin(fmax(value, a.low), a.high);
  const double part = a.is_logarithmic ? log1p(value) / log1p(a.high) : (value - a.low) / (a.high - a.low);
  return NAMES_WIDTH + part * (PLOT_WIDTH - NAMES_WIDTH - RIGHT_MARGIN);
}

/* Seven colours and four shapes tell 28 methods apart. */
static void write_marker(FILE *out, size_t method, double x, double y, double left, double right) {
  static const char *const colours[] = {BLUE, VERMILION, GREEN, PURPLE, "#e69f00", "#56b4e9", INK};
  static const char *const shapes[] = {"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0", "m-3.5-3.5h7v7h-7z",
                                       "m0-5l5 9h-10z", "m0-5l5 5-5 5-5-5z"};
  const char *paint = colours[method % LENGTH(colours)];
  fprintf(out, "<path stroke='%s' d='M%.1f %.1fH%.1f'/><path fill='%s' d='M%.1f %.1f%s'/>", paint, left, y,
          right, paint, x, y, shapes[method % LENGTH(shapes)]);
}

static void write_ticks(FILE *out, value_axis a, double height) {
  for (int i = 0;; i++) {
    const double power = i ? pow(10, i) : 0;
    const double value = a.is_logarithmic ? power : a.low + i * a.tick;
    if (value > a.high + a.tick / 2) return;
    fprintf(out,
            "<path class='grid' d='M%.1f %dV%.0f'/><text x='%.1f' y='14' text-anchor='middle'>%.7g</text>",
            x_on(a, value), AXIS_HEIGHT - 6, height, x_on(a, value), value);
  }
}

static void write_plot_row(FILE *out, const study_table *t, value_axis a, size_t row, double top,
                           double height) {
  char name[LONGEST_NAME + sizeof "..."];
  const char *whole = t->graphs[row];
  int size = (int)MIN(strlen(whole), LONGEST_NAME);
  while (size && (whole[size] & 0xC0) == 0x80) size--; /* within a character of UTF-8 */
  snprintf(name, sizeof name, "%.*s%s", size, whole, whole[size] ? "..." : "");
  fprintf(out, "<path class='grid' d='M0 %.0fH%d'/><text x='0' y='%.1f'>", top, PLOT_WIDTH - RIGHT_MARGIN,
          top + height / 2 + 4);
  lg_put_text(out, "", name, "</text>");
  for (size_t method = 0; method < t->method_count; method++) {
    const double mean = in_cell(t, row, method, LEGIBLE_STUDY_MEAN);
    const double sd = fmax(in_cell(t, row, method, LEGIBLE_STUDY_SD), 0);
    const double y = top + (ROW_PADDING + LANE_HEIGHT) / 2.0 + LANE_HEIGHT * (double)method;
    if (!isnan(mean)) write_marker(out, method, x_on(a, mean), y, x_on(a, mean - sd), x_on(a, mean + sd));
  }
  fputc('\n', out);
}

static void write_plot(FILE *out, const study_table *t) {
  const value_axis a = axis_for(t);
  const double row_height = ROW_PADDING + LANE_HEIGHT * (double)t->method_count;
  const double height = AXIS_HEIGHT + row_height * (double)t->graph_count;
  fputs("<figure><figcaption>", out);
  for (size_t method = 0; method < t->method_count; method++) {
    fputs("<span class='key'><svg viewBox='0 0 14 12'>", out);
    write_marker(out, method, 7, 7, 7, 7);
    lg_put_text(out, "</svg>", t->methods[method], "</span> ");
  }
  fprintf(out, "The mean and one standard deviation%s.</figcaption>\n",
          a.is_logarithmic ? ", on a log scale" : "");
  fprintf(out, "<svg class='means' role='img' aria-label='%s by graph' viewBox='0 0 %d %.0f'>",
          legible_about_metric(t->metric)->title, PLOT_WIDTH, height);
  write_ticks(out, a, height);
  for (size_t row = 0; row < t->graph_count; row++)
    write_plot_row(out, t, a, row, AXIS_HEIGHT + row_height * (double)row, row_height);
  fputs("</svg></figure>\n", out);
}

bool lg_write_study_page(FILE *out, const void *study) {
  const legible_study *s = study;
  lg_open_page(out);
  fprintf(out,
          "<p>Each cell has the mean and the standard deviation of its runs. A darker cell has a better "
          "rank, and the "
          "best is in bold. Mean ranks use only the graphs that every method has. ~ marks an estimate, and "
          "&ge; or "
          "&le; a bound. Scored by legible %s.</p>\n",
          legible_version());
  for (legible_metric metric = 0; metric < LEGIBLE_METRIC_COUNT; metric++) {
    if (!s->cells[metric]) continue;
    const legible_metric_info *about = legible_about_metric(metric);
    study_table t = {s, s->graph_count, s->method_count, s->graphs, s->methods, metric};
    choose_decimals(&t);
    lg_put_text(out, "<h2>", about->title, "</h2>");
    lg_put_text(out, "<p>", about->meaning,
                about->lower_is_better ? "; lower is better</p>\n" : "; higher is better</p>\n");
    write_study_table(out, &t);
    write_plot(out, &t);
  }
  fputs("</body></html>\n", out);
  return true;
}
