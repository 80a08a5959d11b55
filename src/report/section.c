/* One layout's part of the page: its pictures, its charts, and its worst nodes and edges. */
#include <stdlib.h>

#include "base/threads.h"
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
  if (count == 0 && is_small_diagram(v)) return;
  lg_put_text(out, "<table class='worst'><caption>", about->worst, "</caption>");
  lg_put_text(out, of_edges ? "<tr><th>Edge</th><th>" : "<tr><th>Node</th><th>", about->title, "</th></tr>");
  for (size_t i = 0; i < count; i++) {
    char number[NUMBER_SIZE];
    fputs("<tr><td>", out);
    if (of_edges)
      lg_put_edge_name(out, v, (uint32_t)worst[i]);
    else
      lg_put_text(out, "", node_name(number, v, (uint32_t)worst[i]), "");
    if (about->is_count)
      grouped(number, (int64_t)values[worst[i]]);
    else
      snprintf(number, sizeof number, "%.*g", of_edges ? 5 : 3, values[worst[i]]);
    fprintf(out, "</td><td>%s</td></tr>", number);
  }
  fputs(count ? "</table>\n" : "<tr><td>None</td><td></td></tr></table>\n", out);
}

static void write_worst_of_kind(FILE *out, const layout_view *v, bool per_edge, bool is_count) {
  for (unsigned detail = 0; detail < DETAILS; detail++) {
    const legible_detail_info *about = legible_about_detail((legible_detail)detail);
    if (has(v->listed_details, detail) && about->is_per_edge == per_edge && about->is_count == is_count)
      write_worst(out, v, about, v->detail[detail]);
  }
}

/* Nodes before edges, and counts before measures. */
static void write_all_worst(FILE *out, const layout_view *v) {
  for (int per_edge = 0; per_edge <= 1; per_edge++) {
    write_worst_of_kind(out, v, per_edge, true);
    write_worst_of_kind(out, v, per_edge, false);
  }
}

static void write_faults(FILE *out, const layout_view *v) {
  const fault_list *list = &v->faults;
  const part_names all = lg_names_in(v);
  const size_t numbered = numbered_faults(v);
  if (!list->count) return;
  fputs("<table class='faults'><caption>Faults</caption><tr><th>Mark</th><th>Fault</th><th>Metric</th></tr>",
        out);
  for (size_t i = 0; i < numbered; i++) {
    fprintf(out, "<tr><td>%zu</td><td>", i + 1);
    put_fault(out, &all, &list->items[i]);
    fprintf(out, "</td><td>%s</td></tr>", legible_about_metric(list->items[i].metric)->title);
  }
  if (list->count > numbered)
    fprintf(out, "<tr><td></td><td>%s%zu %s</td><td></td></tr>", numbered ? "and " : "",
            list->count - numbered, numbered ? "more" : "faults, which are too many to mark");
  fputs("</table>\n", out);
}

static void write_heading(FILE *out, const layout_view *v) {
  const double *facts = v->scored->facts;
  char nodes[NUMBER_SIZE], edges[NUMBER_SIZE];
  fprintf(out, "<section id='layout%zu'>", v->serial);
  lg_put_text(out, "<h2>", v->name, "</h2>");
  fprintf(out, "<p>%s node%s, %s edge%s. ", grouped(nodes, node_count_of(v)),
          node_count_of(v) == 1 ? "" : "s", grouped(edges, edge_count_of(v)),
          edge_count_of(v) == 1 ? "" : "s");
  if (facts[LEGIBLE_FACT_MARGIN] != 0)
    fprintf(out, "Occlusions are counted with a margin of %g. ", facts[LEGIBLE_FACT_MARGIN]);
  if (v->job.radii || v->job.drawing->outlines)
    fprintf(out, "Nodes have their own %s. ", v->job.radii ? "radii" : "shapes");
  else
    fprintf(out, "Node radius %.4g. ", facts[LEGIBLE_FACT_RADIUS]);
  if (!isnan(facts[LEGIBLE_FACT_HOPS]))
    fprintf(out, "Hops in a neighbourhood: %.0f. ", facts[LEGIBLE_FACT_HOPS]);
  fprintf(out, "Ideal crossing angle %g&deg;.</p>\n", facts[LEGIBLE_FACT_IDEAL_ANGLE]);
}

/* ---- The pictures. Each one's drawing and its map of crossings are tasks for threads. ---- */

enum { MOST_PICTURES = 2 };

typedef struct {
  size_t count;
  picture of[MOST_PICTURES];
  frame dense;
  char *drawings[MOST_PICTURES];
  crossing_map maps[MOST_PICTURES];
  bool is_mapped[MOST_PICTURES];
} pictures;

static bool write_drawing(FILE *out, const void *p) {
  return lg_write_drawing(out, p);
}

/* An enlarged part takes longer than the whole, so it comes first. A failure stops no other task: it
 * shows as a missing result. */
static bool make_part(void *data, size_t task, int thread) {
  pictures *all = data;
  const size_t i = all->count - 1 - task / 2;
  const picture *p = &all->of[i];
  (void)thread;
  if (task % 2)
    all->drawings[i] = lg_html_of(write_drawing, p);
  else
    all->is_mapped[i] = lg_map_crossings(&all->maps[i], p->layout, p->frame);
  return true;
}

static bool write_pictures(FILE *out, const layout_view *v, pictures *all) {
  const frame whole = lg_whole_frame(v);
  all->count = 1 + lg_dense_frame(v, whole, &all->dense);
  all->of[0] = (picture){
      .layout = v, .frame = whole, .id = 2 * v->serial, .has_dots = !is_small(v) && lg_is_covered(v, whole)};
  if (all->count > 1) {
    all->of[0].dense = &all->dense;
    all->of[1] = (picture){.layout = v,
                           .frame = all->dense,
                           .id = 2 * v->serial + 1,
                           .whole = &all->of[0].frame,
                           .has_dots = lg_is_covered(v, all->dense)};
  }
  spread_tasks(is_small(v) ? 1 : MIN(v->threads, 2 * MOST_PICTURES), 2 * all->count, make_part, all);
  for (size_t i = 0; i < all->count; i++) {
    if (!all->drawings[i] || !all->is_mapped[i]) return false;
    fputs("<div class='row'>", out);
    fputs(all->drawings[i], out);
    if (!lg_write_heat_map(out, &all->of[i], &all->maps[i])) return false;
    fputs("</div>", out);
  }
  return true;
}

/* ---- The section ---- */

/* The drawing alone, at the full width. */
static bool write_diagram(FILE *out, const layout_view *v) {
  fputs("<div class='row'>", out);
  const bool written = lg_write_drawing(out, &(picture){v, lg_whole_frame(v), 2 * v->serial});
  fputs("</div>", out);
  return written;
}

static void write_charts(FILE *out, const layout_view *v, const crossing_map *map) {
  fputs("<div class='row'>", out);
  lg_write_length_histogram(out, v);
  lg_write_angle_histogram(out, v, map);
  if (v->scored->hops.bin_count) lg_write_shepard_diagram(out, v);
  fputs("</div>", out);
}

/* Where the file's own picture is shown, the rest is folded away. */
static bool write_section(FILE *out, const layout_view *v, pictures *all) {
  const bool has_own_picture = v->looks->svg;
  write_heading(out, v);
  if (has_own_picture) {
    lg_write_own_picture(out, v);
    write_faults(out, v);
    fputs("<details><summary>As legible read it</summary>", out);
  }
  if (!(is_small_diagram(v) ? write_diagram(out, v) : write_pictures(out, v, all))) return false;
  if (is_diagram(v) && !has_own_picture) write_faults(out, v);
  if (!is_small_diagram(v)) write_charts(out, v, &all->maps[0]);
  fputs("<div class='row lists'>", out);
  write_all_worst(out, v);
  fputs(has_own_picture ? "</div></details></section>\n" : "</div></section>\n", out);
  return true;
}

bool lg_write_section(FILE *out, const void *view) {
  pictures *all = calloc(1, sizeof *all);
  const bool written = all && write_section(out, view, all);
  for (size_t i = 0; all && i < all->count; i++) free(all->drawings[i]);
  free(all);
  return written;
}
