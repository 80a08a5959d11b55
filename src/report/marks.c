/* Marks each crossing on a small drawing, and each fault. A diagram's first faults also get their numbers. */
#include "report/figures.h"

/* Marks are smaller when there are many, so that they do not hide the drawing. */
static double mark_size(const picture *p, size_t count) {
  return lesser(greater(60 / sqrt((double)count + 1), 2), is_small_diagram(p->layout) ? 4 : 7);
}

static void mark_crossings(FILE *out, const picture *p) {
  const crossing_list *list = &p->layout->crossings;
  const double size = mark_size(p, list->count);
  fprintf(out, "<g class='crossings' stroke-width='%.1f'>", size / 2.5);
  for (const legible_crossing *c = list->items; c < list->items + list->count; c++) {
    const point at = framed(p->frame, (point){c->x, c->y}, VIEW);
    if (!is_in_picture(at, VIEW)) continue;
    fprintf(out, "<circle cx='%.1f' cy='%.1f' r='%.1f'><title>", at.x, at.y, size);
    lg_put_edge_name(out, p->layout, c->first);
    if (isnan(c->angle))
      fputs(" runs along ", out);
    else
      fputs(c->is_touching ? " touches " : " crosses ", out);
    lg_put_edge_name(out, p->layout, c->second);
    if (!isnan(c->angle)) fprintf(out, " at %.0f&deg;", c->angle);
    fputs("</title></circle>", out);
  }
  fputs("</g>", out);
}

/* A diamond for a pass, and a square for the others. */
static void mark_faults(FILE *out, const picture *p) {
  const fault_list *list = &p->layout->faults;
  const part_names all = lg_names_in(p->layout);
  const double size = 1.4 * mark_size(p, list->count);
  fputs("<g class='passes'>", out);
  for (const legible_fault *f = list->items; f && f < list->items + list->count; f++) {
    const point at = framed(p->frame, (point){f->x, f->y}, VIEW);
    if (!is_in_picture(at, VIEW)) continue;
    if (f->relation == LEGIBLE_PASSES_THROUGH)
      fprintf(out, "<path d='M%.1f %.1fl%.1f %.1f %.1f %.1f %.1f %.1fz'><title>", at.x - size, at.y, size,
              -size, size, size, -size, size);
    else
      fprintf(out, "<path class='overlap' d='M%.1f %.1fh%.1fv%.1fh%.1fz'><title>", at.x - 0.7 * size,
              at.y - 0.7 * size, 1.4 * size, 1.4 * size, -1.4 * size);
    put_fault(out, &all, f);
    fputs("</title></path>", out);
  }
  fputs("</g>", out);
}

/* Beside the mark, so that the fault shows, and as far as it can be from the earlier numbers. */
static point place_number(point mark, const point *earlier, size_t count, double radius) {
  enum { DIRECTIONS = 8, RINGS = 3 };
  point best = mark;
  double most_room = -1;
  for (int i = 0; i < DIRECTIONS * RINGS && most_room < 2 * radius; i++) {
    const int ring = 1 + i / DIRECTIONS;
    const double angle = 2 * HALF_CIRCLE * (i - 1) / DIRECTIONS;
    const point at = {mark.x + 2.4 * radius * ring * cos(angle), mark.y + 2.4 * radius * ring * sin(angle)};
    double room = INFINITY;
    for (size_t k = 0; k < count; k++) room = lesser(room, hypot(at.x - earlier[k].x, at.y - earlier[k].y));
    if (room <= most_room) continue;
    most_room = room;
    best = at;
  }
  return best;
}

void lg_write_numbers(FILE *out, const layout_view *v, frame f, double pixel) {
  const size_t count = numbered_faults(v);
  if (!count) return;
  const part_names all = lg_names_in(v);
  const double radius = 9 * pixel;
  point taken[2 * MOST_NUMBERED]; /* by the marks, and then by their numbers */
  for (size_t i = 0; i < count; i++)
    taken[i] = framed(f, (point){v->faults.items[i].x, v->faults.items[i].y}, VIEW);
  fprintf(out, "<g class='numbers' stroke-width='%.2f' font-size='%.2f'>", 2 * pixel, 11 * pixel);
  for (size_t i = 0; i < count; i++) {
    const point mark = taken[i];
    const point at = place_number(mark, taken, count + i, radius);
    taken[count + i] = at;
    fputs("<g><title>", out);
    put_fault(out, &all, &v->faults.items[i]);
    fprintf(out, "</title><path d='M%.2f %.2fL%.2f %.2f'/>", mark.x, mark.y, at.x, at.y);
    fprintf(out, "<circle cx='%.2f' cy='%.2f' r='%.2f'/>", mark.x, mark.y, radius / 4);
    fprintf(out, "<circle cx='%.2f' cy='%.2f' r='%.2f'/>", at.x, at.y, radius - pixel);
    fprintf(out, "<text x='%.2f' y='%.2f'>%zu</text></g>", at.x, at.y + 4 * pixel, i + 1);
  }
  fputs("</g>", out);
}

void lg_write_marks(FILE *out, const picture *p) {
  const layout_view *v = p->layout;
  if (is_small(v) && v->crossings.count <= MOST_MARKS) mark_crossings(out, p);
  if (v->faults.items && !p->has_dots) mark_faults(out, p);
}

static void write_key(FILE *out, const char *kind, const char *what, size_t count) {
  char number[NUMBER_SIZE];
  fprintf(out, "<span class='key'><i class='dot %s'></i> %s (%s%s)</span> ", kind, what,
          grouped(number, (int64_t)count), count > MOST_MARKS ? ": too many to mark" : "");
}

void lg_write_key_to_marks(FILE *out, const layout_view *v) {
  const fault_list *list = &v->faults;
  size_t overlaps = 0;
  for (size_t i = 0; list->items && i < list->count; i++)
    overlaps += list->items[i].relation != LEGIBLE_PASSES_THROUGH;
  if (is_small(v)) write_key(out, "crossing", "crossing", v->crossings.count);
  if (is_small(v) && !is_diagram(v)) write_key(out, "pass", "edge through a node", list->count);
  if (!is_diagram(v)) return;
  write_key(out, "pass", list->count > MOST_MARKS ? "fault" : "edge through a shape", list->count - overlaps);
  if (list->count <= MOST_MARKS) write_key(out, "overlap", "overlap", overlaps);
}
