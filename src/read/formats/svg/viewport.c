#include "read/formats/svg/viewport.h"

#include <stdio.h>

static box view_box_of(const svg_element *e) {
  slice text = attribute_of(e, "viewbox");
  double n[4];
  for (size_t i = 0; i < LENGTH(n); i++)
    if (!lg_take_svg_number(&text, &n[i])) return no_box();
  return n[2] > 0 && n[3] > 0 ? (box){{n[0], n[1]}, {n[0] + n[2], n[1] + n[3]}} : no_box();
}

/* NaN counts as 100%. */
static double side_of(const svg_element *e, const char *name, double whole) {
  const double given = lg_svg_length(attribute_of(e, name), NAN, NAN);
  return given > 0 ? given : whole;
}

/* A nested element fits its viewBox into its own box, centred. */
box lg_view_within(const svg_element *e, box outer) {
  const box own = view_box_of(e);
  const point whole = is_box(outer) ? size_of_box(outer) : (point){NAN, NAN};
  const point size = {side_of(e, "width", whole.x), side_of(e, "height", whole.y)};
  if (e->depth == 1) return is_box(own) || isnan(size.x + size.y) ? own : (box){{0, 0}, size};
  if (!is_box(outer)) return own;
  const point at = {lg_svg_length(attribute_of(e, "x"), NAN, 0), lg_svg_length(attribute_of(e, "y"), NAN, 0)};
  const box shown = is_box(own) ? own : (box){{0, 0}, size};
  const double scale = greater(size_of_box(shown).x / size.x, size_of_box(shown).y / size.y);
  const point shift = {centre_of(shown).x - scale * (at.x + size.x / 2),
                       centre_of(shown).y - scale * (at.y + size.y / 2)};
  return lg_transformed_box((transform){{scale, 0}, {0, scale}, shift}, outer);
}

static box view_of_items(const svg_picture *p) {
  enum { PADDING = 20 };
  box all = no_box();
  for (size_t i = 0; i < p->item_count; i++) all = box_around(all, p->items[i].outline);
  for (size_t i = 0; i < p->text_count; i++) all = box_around(all, p->texts[i].bounds);
  const sketch *routes = &p->reader->sketch;
  for (size_t i = 0; i < routes->step_count; i++)
    if (routes->steps[i].kind == STEP_TO) all = box_around(all, box_of(routes->steps[i].at));
  return (box){{floor(all.low.x) - PADDING, floor(all.low.y) - PADDING},
               {ceil(all.high.x) + PADDING, ceil(all.high.y) + PADDING}};
}

/* Doxygen leaves the view to a script, which an image cannot run. So the picture goes inside one that has a
 * view. */
static legible_status wrap(buffer *copy, const char *root, box view) {
  char start[300];
  const point size = size_of_box(view);
  snprintf(start, sizeof start,
           "<svg xmlns='http://www.w3.org/2000/svg' viewBox='%.0f %.0f %.0f %.0f'>"
           "<style>svg{overflow:visible}#navigator,#arrow_out{display:none}</style>",
           view.low.x, view.low.y, size.x, size.y);
  buffer wrapped = {0};
  const legible_status status = join_in(&wrapped, slice_of(start), root, slice_of("</svg>"));
  free(copy->bytes);
  *copy = wrapped;
  return status;
}

legible_status lg_finish_svg_copy(svg_picture *p, box view) {
  reader *r = p->reader;
  const char *root = r->copy.size ? strstr(r->copy.bytes, "<svg") : NULL;
  r->copy_view = is_box(view) ? view : view_of_items(p);
  const double extent = fabs(r->copy_view.low.x) + fabs(r->copy_view.low.y) + longer_side(r->copy_view);
  if (!root || !strstr(root, "xmlns=") || !is_box(r->copy_view) || !(extent < 1e9)) {
    r->copy.size = 0;
    return LEGIBLE_OK;
  }
  if (!is_box(view)) return wrap(&r->copy, root, r->copy_view);
  const char *declared = begins_with(r->copy.bytes, "<?xml ") ? strstr(r->copy.bytes, "?>") : NULL;
  if (declared)
    memset(r->copy.bytes, ' ', (size_t)(declared + 2 - r->copy.bytes)); /* the text is UTF-8 now */
  return LEGIBLE_OK;
}
