#include "read/formats/svg/texts.h"

static void move_pen(text_gatherer *g, const svg_element *e) {
  const double size = g->state.font_size;
  g->pen = (point){
      lg_svg_length(attribute_of(e, "x"), size, g->pen.x) + lg_svg_length(attribute_of(e, "dx"), size, 0),
      lg_svg_length(attribute_of(e, "y"), size, g->pen.y) + lg_svg_length(attribute_of(e, "dy"), size, 0)};
}

void lg_open_svg_text(xml_reader *x, svg_picture *p, text_gatherer *g, const svg_element *e, svg_state state,
                      box sized) {
  *g = (text_gatherer){e->depth, p->characters.size, state, .sized = sized, .last = g->last};
  move_pen(g, e);
  x->collecting = true;
  x->text.size = 0;
}

/* Blank lines before the first only move the pen. */
static legible_status end_line(xml_reader *x, svg_picture *p, text_gatherer *g) {
  const slice line = trimmed(contents_of(&x->text));
  const bool is_first = p->characters.size == g->start;
  x->text.size = 0;
  if (is_first && !line.size) return LEGIBLE_OK;
  if (is_first) g->anchor = g->pen;
  for (size_t i = 0; i < line.size; i++)
    if (!is_space(line.at[i]) || !is_space(line.at[i - 1]))
      TRY(append(&p->characters, is_space(line.at[i]) ? " " : line.at + i, 1));
  return append(&p->characters, "\n", 1);
}

legible_status lg_start_within_text(xml_reader *x, svg_picture *p, text_gatherer *g, const svg_element *e) {
  if (!is_one_of(e->name, "br|p|div|li|text") && !attribute_of(e, "y|dy").at) return LEGIBLE_OK;
  TRY(end_line(x, p, g));
  move_pen(g, e);
  return LEGIBLE_OK;
}

static box estimate_bounds(const text_gatherer *g, slice text) {
  const point size = lg_estimate_size(text, g->state.font_size);
  const point corner = {g->anchor.x - g->state.alignment * size.x,
                        g->anchor.y - TEXT_ASCENT * g->state.font_size};
  return (box){corner, {corner.x + size.x, corner.y + size.y}};
}

/* Graphviz writes an element for each line of a label, and for each cell and each font of an HTML label.
 * Centred lines share their anchor, and the others are close together. A node's own text and its xlabel stay
 * apart. */
static bool continues(const text_gatherer *g, const svg_item *item, const svg_text *last,
                      const svg_text *next) {
  const double size = g->state.font_size, drop = g->anchor.y - g->last.anchor.y;
  if (last->is_sized || next->is_sized) return false;
  const bool last_is_inside = gap_to(item->outline, centre_of(last->bounds)) <= 0;
  const bool next_is_inside = gap_to(item->outline, centre_of(next->bounds)) <= 0;
  if (last_is_inside != next_is_inside) return false;
  if (g->state.alignment == 0.5 && g->last.alignment == 0.5)
    return g->anchor.x == g->last.anchor.x && drop > 0.5 * size && drop < 1.6 * size;
  return gap_to(g->last.bounds, g->anchor) < (g->state.alignment == g->last.alignment ? 4 : 1.2) * size;
}

static legible_status add_text(svg_picture *p, text_gatherer *g, svg_item *item, text_span span) {
  const box own = estimate_bounds(g, spelling_of(p, span));
  const svg_text made = {is_box(g->sized) ? g->sized : lg_transformed_box(g->state.transform, own), span,
                         g->state.font_size, is_box(g->sized)};
  const box b = made.bounds;
  if (!is_length(fabs(b.low.x) + fabs(b.low.y) + fabs(b.high.x) + fabs(b.high.y)) || !is_box(b))
    return REFUSE(p->reader, "a text has a position, a font size or a transform that is not valid");
  svg_text *last = item->texts.begin < item->texts.end ? &p->texts[p->text_count - 1] : NULL;
  const bool goes_on =
      last && last->span.start + last->span.size == span.start && continues(g, item, last, &made);
  g->last.bounds = goes_on ? box_around(g->last.bounds, own) : own;
  g->last.anchor = g->anchor;
  g->last.alignment = g->state.alignment;
  if (goes_on) {
    last->bounds = box_around(last->bounds, b);
    last->span.size += span.size;
    return LEGIBLE_OK;
  }
  RESERVE(p->texts, p->text_capacity, p->text_count + 1);
  p->texts[p->text_count++] = made;
  item->texts.end++;
  return LEGIBLE_OK;
}

/* As «interface», above the name of a class. */
static bool is_stereotype(slice text) {
  return starts_with_bytes(text, "«", strlen("«"));
}

legible_status lg_close_svg_text(xml_reader *x, svg_picture *p, text_gatherer *g, svg_item *item,
                                 slice name) {
  g->depth = 0;
  x->collecting = false;
  if (g->state.role == NAME) {
    item->name = (text_span){p->characters.size, x->text.size};
    return append(&p->characters, x->text.bytes, x->text.size);
  }
  TRY(end_line(x, p, g));
  if (g->state.role == INSCRIPTION) {
    const text_span own = {g->start, p->characters.size - g->start};
    if (!item->inscription.size && !is_stereotype(spelling_of(p, own))) item->inscription = own;
    return LEGIBLE_OK;
  }
  if (p->characters.size == g->start && is_one_of(name, "svg"))
    TRY(append(&p->characters, "(formula)", strlen("(formula)")));
  return p->characters.size > g->start
             ? add_text(p, g, item, (text_span){g->start, p->characters.size - g->start})
             : LEGIBLE_OK;
}
