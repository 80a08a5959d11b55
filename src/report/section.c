/* One layout's part of the page: its pictures, its charts, and its worst nodes and edges. */
#include <stdlib.h>

#include "report/figures.h"
#include "report/page.h"

enum { WORST = 8 };

static size_t find_worst(const legible_detail_info *about, const double *values, size_t count,
                         size_t worst[WORST]) {
  const double sign = about->lower_is_better ? 1 : -1;
  size_t found = 0;
  for (size_t i = 0; i < count; i++) {
    const double badness = sign * values[i];
    if (!(badness > sign * about->best)) continue;
    size_t at = found < WORST ? found++ : WORST;
    for (; at > 0 && badness > sign * values[worst[at - 1]]; at--)
      if (at < WORST) worst[at] = worst[at - 1];
    if (at < WORST) worst[at] = i;
  }
  return found;
}

static void write_worst(FILE *out, const layout_view *v, const legible_detail_info *about,
                        const double *values) {
  const bool of_edges = about->is_per_edge;
  size_t worst[WORST];
  const size_t count = find_worst(about, values, of_edges ? edge_count_of(v) : node_count_of(v), worst);
  lg_put_text(out, "<table class='worst'><caption>", about->worst, "</caption>");
  lg_put_text(out, of_edges ? "<tr><th>Edge</th><th>" : "<tr><th>Node</th><th>", about->title, "</th></tr>");
  for (size_t i = 0; i < count; i++) {
    char number[NUMBER_SIZE];
    fputs("<tr><td>", out);
    if (of_edges)
      lg_put_edge_name(out, v, (uint32_t)worst[i]);
    else
      lg_put_text(out, "", id_of(number, v, (uint32_t)worst[i]), "");
    if (about->is_count)
      grouped(number, (int64_t)values[worst[i]]);
    else
      snprintf(number, sizeof number, "%.*g", of_edges ? 5 : 3, values[worst[i]]);
    fprintf(out, "</td><td>%s</td></tr>", number);
  }
  fputs(count ? "</table>\n" : "<tr><td>None</td><td></td></tr></table>\n", out);
}

/* Nodes before edges, and counts before measures. */
static void write_all_worst(FILE *out, const layout_view *v) {
  for (int turn = 0; turn < 4; turn++)
    for (unsigned detail = 0; detail < DETAILS; detail++) {
      const legible_detail_info *about = legible_about_detail((legible_detail)detail);
      if (has(v->listed_details, detail) && 2 * about->is_per_edge + !about->is_count == turn)
        write_worst(out, v, about, v->detail[detail]);
    }
}

static void write_heading(FILE *out, const layout_view *v) {
  const double *facts = v->scored->facts;
  char nodes[NUMBER_SIZE], edges[NUMBER_SIZE];
  fprintf(out, "<section id='layout%zu'>", v->serial);
  lg_put_text(out, "<h2>", v->name, "</h2>");
  fprintf(out, "<p>%s node%s, %s edge%s. ", grouped(nodes, node_count_of(v)),
          node_count_of(v) == 1 ? "" : "s", grouped(edges, edge_count_of(v)),
          edge_count_of(v) == 1 ? "" : "s");
  if (v->job.radii || v->job.outlines)
    fprintf(out, "Nodes have their own %s. ", v->job.radii ? "radii" : "shapes");
  else
    fprintf(out, "Node radius %.4g. ", facts[LEGIBLE_FACT_RADIUS]);
  if (!isnan(facts[LEGIBLE_FACT_HOPS]))
    fprintf(out, "Hops in a neighbourhood: %.0f. ", facts[LEGIBLE_FACT_HOPS]);
  fprintf(out, "Ideal crossing angle %g&deg;.</p>\n", facts[LEGIBLE_FACT_IDEAL_ANGLE]);
}

static bool write_pictures(FILE *out, const picture *p, crossing_map *map) {
  fputs("<div class='row'>", out);
  const bool written = lg_map_crossings(map, p->layout, p->frame) && lg_write_drawing(out, p) &&
                       lg_write_heat_map(out, p, map);
  fputs("</div>", out);
  return written;
}

static bool write_section(FILE *out, const layout_view *v, crossing_map maps[2]) {
  const frame whole = lg_whole_frame(v);
  frame dense;
  const bool has_dense_part = lg_dense_frame(v, whole, &dense);
  write_heading(out, v);
  const picture all = {
      v, whole, 2 * v->serial, NULL, has_dense_part ? &dense : NULL, !is_small(v) && lg_is_covered(v, whole)};
  if (!write_pictures(out, &all, &maps[0]) ||
      (has_dense_part &&
       !write_pictures(out, &(picture){v, dense, all.id + 1, &whole, NULL, lg_is_covered(v, dense)},
                       &maps[1])))
    return false;
  fputs("<div class='row'>", out);
  lg_write_length_histogram(out, v);
  lg_write_angle_histogram(out, v, &maps[0]);
  if (v->scored->hops.bin_count) lg_write_shepard_diagram(out, v);
  fputs("</div><div class='row lists'>", out);
  write_all_worst(out, v);
  fputs("</div></section>\n", out);
  return true;
}

bool lg_write_section(FILE *out, const void *view) {
  crossing_map *maps = calloc(2, sizeof *maps);
  const bool written = maps && write_section(out, view, maps);
  free(maps);
  return written;
}
