/* The walk over an SVG's elements, which is the same for every writer. */
#include "read/formats/formats.h"
#include "read/formats/svg/strokes.h"
#include "read/formats/svg/texts.h"

#define SHAPES "path|rect|circle|ellipse|polygon|polyline|line|image"
#define NEVER_DRAWN "defs|marker|mask|clippath|pattern|symbol|filter|style|script|title|desc|metadata"

enum { DEFAULT_FONT_SIZE = 16 };

static const svg_writer *const writers[] = {&lg_mermaid_svg, &lg_d2_svg, &lg_graphviz_svg, NULL};

typedef struct {
  svg_picture picture;
  const svg_writer *writer;              /* once an element has shown it */
  svg_state states[DEEPEST_NESTING + 1]; /* by depth */
  int item_depth;                        /* of the open item, or 0 */
  text_gatherer text;
  sketch pen; /* the shape at hand */
} svg_walk;

static svg_item *open_item(svg_walk *w) {
  return w->item_depth ? &w->picture.items[w->picture.item_count - 1] : NULL;
}

/* ---- What an element inherits ---- */

static void inherit(svg_state *s, const svg_element *e) {
  const double font_size = lg_svg_length(property_of(e, "font-size"), s->font_size, NAN);
  const int anchor = rank_among(property_of(e, "text-anchor"), "start|middle|end");
  s->transform = lg_svg_transform(s->transform, attribute_of(e, "transform"));
  if (!isnan(font_size)) s->font_size = font_size;
  if (anchor) s->alignment = (anchor - 1) / 2.0;
  s->is_hidden |= is_one_of(property_of(e, "display"), "none") ||
                  is_one_of(property_of(e, "visibility"), "hidden") ||
                  lg_svg_length(property_of(e, "opacity"), 0, 1) == 0;
}

/* ---- Shapes ---- */

static legible_status trace(svg_walk *w, const svg_element *e, const svg_state *s, box *bounds) {
  bool is_valid;
  TRY(lg_trace_svg_shape(&w->pen, e->name, e->attributes, s->transform, s->font_size, &is_valid));
  if (!is_valid)
    return REFUSE(
        w->picture.reader, "a <%.*s> %s", SHOWN(e->name),
        isnan(s->transform.origin.x + s->transform.origin.y)
            ? "has no position: it is under a transform that is not valid, such as translate(NaN, 0)"
            : "has a number or a path that is not valid");
  *bounds = lg_bounds_of_steps(&w->pen);
  return LEGIBLE_OK;
}

static legible_status add_shape(svg_walk *w, const svg_element *e, const svg_state *s) {
  svg_picture *p = &w->picture;
  svg_item *item = e->item;
  box b;
  TRY(trace(w, e, s, &b));
  if (!is_box(b)) return LEGIBLE_OK;
  if (s->role == HOLES) {
    RESERVE(p->holes, p->hole_capacity, p->hole_count + 1);
    p->holes[p->hole_count++] = b;
  } else if (s->role == UNPAINTED) {
    item->unpainted = box_around(item->unpainted, b);
  } else if (s->role == OUTLINE) {
    item->outline = box_around(item->outline, b);
    item->is_angular |= !is_one_of(e->name, "circle|ellipse");
  } else if (s->role == CAPTION && is_one_of(e->name, "rect")) {
    item->background = box_around(item->background, b);
  } else if (s->role == ROUTE && is_one_of(e->name, "path")) {
    return lg_extend_svg_route(&p->reader->sketch, &w->pen, item);
  } else if (s->role == ROUTE && is_one_of(e->name, "polygon|ellipse")) {
    lg_add_arrowhead(item, b);
  }
  return LEGIBLE_OK;
}

/* An <svg> within an item is an icon in an outline, and elsewhere a text that is sized. */
static legible_status draw(xml_reader *x, svg_walk *w, const svg_element *e, svg_state *s) {
  const bool is_icon = s->role == OUTLINE && is_one_of(e->name, "svg");
  if (is_one_of(e->name, SHAPES) || is_icon) TRY(add_shape(w, e, s));
  if (is_icon) s->role = IGNORED;
  if (is_icon || !e->item) return LEGIBLE_OK;
  box sized = no_box();
  if (is_one_of(e->name, "foreignobject|svg")) {
    TRY(trace(w, e, s, &sized));
    if (!is_box(sized)) s->role = IGNORED;
    e->item->background = box_around(e->item->background, sized);
  }
  if (is_box(sized) || is_one_of(e->name, "text") || s->role == NAME)
    lg_open_svg_text(x, &w->picture, &w->text, e, *s, sized);
  return LEGIBLE_OK;
}

/* ---- Elements ---- */

static legible_status apply_sense(svg_walk *w, svg_element *e, svg_state *s, element_sense sense) {
  svg_picture *p = &w->picture;
  if (sense.starts && !e->item) {
    const uint32_t texts = (uint32_t)p->text_count;
    RESERVE(p->items, p->item_capacity, p->item_count + 1);
    e->item = &p->items[p->item_count++];
    *e->item = (svg_item){sense.starts,           .is_hidden = s->is_hidden || sense.is_hidden,
                          .outline = no_box(),    .unpainted = no_box(),
                          .background = no_box(), .texts = {texts, texts},
                          .route = NONE,          .heads = {no_box(), no_box()}};
    w->item_depth = e->depth;
    s->is_hidden = false; /* an edge may end on a hidden node, which then needs its place */
  }
  if (sense.role)
    s->role = sense.role;
  else if (is_one_of(e->name, NEVER_DRAWN))
    s->role = IGNORED;
  if (!sense.name.at || !e->item) return LEGIBLE_OK;
  e->item->name = (text_span){p->characters.size, sense.name.size};
  return append(&p->characters, sense.name.at, sense.name.size);
}

static legible_status start(xml_reader *x, slice name, const char **attributes) {
  svg_walk *w = x->state;
  svg_state *s = &w->states[x->depth];
  *s = s[-1];
  svg_element e = {name, lg_xml_attribute(attributes, "class"), attributes, x->depth, s->role, open_item(w)};
  if (w->text.depth) return lg_start_within_text(x, &w->picture, &w->text, &e);
  if (s->role == IGNORED) return LEGIBLE_OK;
  for (size_t i = 0; !w->writer && x->depth <= 2 && writers[i]; i++)
    if (writers[i]->is_marked(&e)) w->writer = writers[i];
  inherit(s, &e);
  element_sense sense = {AS_ITS_PARENT};
  if (w->writer) TRY(w->writer->interpret(&w->picture, &e, &sense));
  TRY(apply_sense(w, &e, s, sense));
  if (s->is_hidden && s->role == OUTLINE && is_one_of(name, SHAPES)) {
    s->role = UNPAINTED;
    return add_shape(w, &e, s);
  }
  if (s->role == IGNORED || s->is_hidden) return LEGIBLE_OK;
  const bool is_explained = s->role == HOLES || (e.item && e.item->kind != LABEL_ITEM);
  if (!is_explained && is_one_of(name, "path|polyline|line")) w->picture.reader->shows_no_other_lines = false;
  return e.item || s->role == HOLES ? draw(x, w, &e, s) : LEGIBLE_OK;
}

/* Only its arrowheads show an edge that is drawn as a filled shape. */
static legible_status close_item(svg_walk *w, svg_item *item) {
  sketch *s = &w->picture.reader->sketch;
  const bool has_path = s->step_count > s->open;
  w->item_depth = 0;
  if (!has_path && !is_box(item->heads[0]) && !is_box(item->heads[1])) {
    item->is_hidden |= item->kind == EDGE_ITEM;
    return LEGIBLE_OK;
  }
  item->route = (uint32_t)s->route_count;
  return lg_end_route(s, (sketched_route){has_path ? WHOLE_PATH : PAINTED_PATH});
}

static legible_status end(xml_reader *x, slice name) {
  svg_walk *w = x->state;
  if (x->depth == w->text.depth) TRY(lg_close_svg_text(x, &w->picture, &w->text, open_item(w), name));
  return x->depth == w->item_depth ? close_item(w, open_item(w)) : LEGIBLE_OK;
}

static legible_status read_picture(reader *r, svg_walk *w) {
  static const xml_format syntax = {"svg", start, end, .needs_no_graph = true};
  const char *refusal = NULL; /* the signs are sought now, since the window moves on */
  for (size_t i = 0; writers[i]; i++)
    if (writers[i]->sign && strstr(r->file.text, writers[i]->sign)) refusal = writers[i]->refusal;
  TRY(lg_read_xml(r, &syntax, w));
  r->file.at = NULL;
  if (!w->writer && refusal) return REFUSE(r, "%s", refusal);
  if (!w->writer)
    return REFUSE(r,
                  "this SVG is not as Graphviz, Mermaid or D2 writes it, and legible reads no other: give it "
                  "unedited (from dot -Tsvg, not -Tsvg:cairo), or export the graph itself from its tool, as "
                  "GEXF or GraphML");
  lg_keep_example(r->writer, slice_of(w->writer->name));
  TRY(w->writer->hand_over(&w->picture));
  return lg_align_svg_nodes(&w->picture);
}

legible_status lg_read_svg(reader *r) {
  svg_walk *w = calloc(1, sizeof *w);
  if (!w) return LEGIBLE_NO_MEMORY;
  svg_picture *p = &w->picture;
  p->reader = r;
  w->states[0] = (svg_state){{{1, 0}, {0, 1}}, DEFAULT_FONT_SIZE, .role = NOTHING};
  r->traits |= LEGIBLE_IS_PICTURE;
  r->input->y_points_down = r->shows_no_other_lines = true;
  const legible_status status = read_picture(r, w);
  void *const arrays[] = {p->items,           p->texts, p->holes, p->characters.bytes, p->scratch[0].bytes,
                          p->scratch[1].bytes};
  for (size_t i = 0; i < LENGTH(arrays); i++) free(arrays[i]);
  lg_free_names(&p->keys);
  lg_free_sketch(&w->pen);
  free(w);
  return status;
}
