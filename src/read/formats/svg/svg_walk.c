/* The walk over an SVG's elements, which is the same for every writer. */
#include "read/formats/formats.h"
#include "read/formats/svg/strokes.h"
#include "read/formats/svg/texts.h"
#include "read/formats/svg/viewport.h"

#define SHAPES "path|rect|circle|ellipse|polygon|polyline|line|image"
#define NEVER_DRAWN "defs|marker|mask|clippath|pattern|symbol|filter|style|script|title|desc|metadata"

enum { DEFAULT_FONT_SIZE = 16 };

static const svg_writer *const writers[] = {&lg_mermaid_svg, &lg_d2_svg, &lg_graphviz_svg, NULL};

typedef struct {
  svg_picture picture;
  const svg_writer *writer;              /* once an element has shown it */
  svg_state states[DEEPEST_NESTING + 1]; /* by depth */
  int mark_depth;                        /* of that element. Deep down, a mark may be chance */
  int item_depth;                        /* of the open item, or 0 */
  size_t strays;                         /* shapes of no item. An empty diagram has one, as its background */
  text_gatherer text;
  sketch pen;                /* the shape at hand */
  box view;                  /* that of the first item */
  size_t frame;              /* the same */
  size_t frames;             /* that have been numbered */
  char unread[EXAMPLE_SIZE]; /* a property that may move or show something */
} svg_walk;

static svg_item *open_item(svg_walk *w) {
  return w->item_depth ? &w->picture.items[w->picture.item_count - 1] : NULL;
}

/* ---- What an element inherits ---- */

static bool is_at_zero(slice origin) {
  for (slice word = next_word(&origin); word.at; word = next_word(&origin))
    if (!is_one_of(word, "left|top|0%") && lg_svg_length(word, 1, 0) != 0) return false;
  return true;
}

/* A transform of the root moves the whole picture, and so changes no score. */
static void apply_transform(svg_walk *w, svg_state *s, const svg_element *e) {
  static const char *const others[] = {"translate", "rotate", "scale"};
  const slice styled = e->depth > 1 ? style_of(e, "transform|-webkit-transform") : (slice){0};
  const bool is_styled = styled.at && !lg_lacks_units(styled);
  const transform outer = s->transform;
  s->transform = lg_svg_transform(outer, is_styled ? styled : attribute_of(e, "transform"));
  const bool turns =
      !same_point(outer.across, s->transform.across) || !same_point(outer.down, s->transform.down);
  if (turns && (!is_at_zero(property_of(e, "transform-origin")) || style_of(e, "transform-box").at))
    lg_keep_example(w->unread, slice_of("transform-origin"));
  for (size_t i = 0; e->depth > 1 && i < LENGTH(others); i++)
    if (style_of(e, others[i]).at && !is_one_of(style_of(e, others[i]), "none"))
      lg_keep_example(w->unread, slice_of(others[i]));
}

/* Unlike "display", "visibility" can be switched on again further in. */
static void apply_visibility(svg_walk *w, svg_state *s, const svg_element *e) {
  const slice visibility = property_of(e, "visibility");
  if (is_one_of(visibility, "hidden|collapse")) s->is_invisible = true;
  if (is_one_of(visibility, "visible")) s->is_invisible = false;
  if (is_one_of(visibility, "visible") && e->item && e->item->is_hidden)
    lg_keep_example(w->unread, slice_of("visibility"));
  s->is_off |=
      is_one_of(property_of(e, "display"), "none") || lg_svg_length(property_of(e, "opacity"), 0, 1) == 0;
}

static void inherit(svg_walk *w, svg_state *s, const svg_element *e) {
  const double font_size = lg_svg_length(property_of(e, "font-size"), s->font_size, NAN);
  const int anchor = rank_among(property_of(e, "text-anchor"), "start|middle|end");
  if (!isnan(font_size)) s->font_size = font_size;
  if (anchor) s->alignment = (anchor - 1) / 2.0;
  if (is_one_of(e->name, "svg") && !e->item) {
    s->view = lg_view_within(e, s->view);
    if (attribute_of(e, "x|y|viewbox").at) s->frame = ++w->frames;
  }
  apply_transform(w, s, e);
  apply_visibility(w, s, e);
}

static bool is_hidden(const svg_state *s) {
  return s->is_off || s->is_invisible;
}

/* ---- Shapes ---- */

static legible_status trace(svg_walk *w, const svg_element *e, const svg_state *s, box *bounds) {
  bool is_valid;
  TRY(lg_trace_svg_shape(&w->pen, e->name, e->attributes, s->transform, s->font_size, &is_valid));
  if (!is_valid)
    return REFUSE(w->picture.reader, "a <%.*s> %s", SHOWN(e->name),
                  isnan(s->transform.origin.x + s->transform.origin.y)
                      ? "has no position: it is under a transform that is not valid, such as translate(NaN, "
                        "0), or that "
                        "legible does not read, such as one with percentages"
                      : "has a number or a path that is not valid");
  *bounds = lg_bounds_of_steps(&w->pen);
  return LEGIBLE_OK;
}

/* A minifier may have made one path of them all. */
static legible_status add_holes(svg_picture *p, const sketch *pen) {
  for (size_t next = 0; next < pen->step_count;) {
    const sketch stroke = next_stroke(pen, &next);
    RESERVE(p->holes, p->hole_capacity, p->hole_count + 1);
    p->holes[p->hole_count++] = lg_bounds_of_steps(&stroke);
  }
  return LEGIBLE_OK;
}

/* Graphviz draws a shape before its centred text, and the rings of a node around one centre. */
static bool starts_another_outline(const svg_walk *w, const svg_element *e, box bounds) {
  const svg_item *item = e->item;
  const bool follows_text = item->texts.begin < item->texts.end && w->text.last.alignment == 0.5;
  if (follows_text) return lg_area_of_steps(&w->pen) > 0 || is_one_of(e->name, "circle|ellipse");
  return is_box(item->outline) && is_one_of(e->name, "circle|ellipse") &&
         distance(centre_of(bounds), centre_of(item->outline)) > 1;
}

static legible_status add_shape(svg_walk *w, const svg_element *e, const svg_state *s) {
  svg_picture *p = &w->picture;
  svg_item *item = e->item;
  box b;
  TRY(trace(w, e, s, &b));
  if (!is_box(b)) return LEGIBLE_OK;
  if (s->role == HOLES) return add_holes(p, &w->pen);
  if (s->role == UNPAINTED) {
    item->unpainted = box_around(item->unpainted, b);
  } else if (s->role == OUTLINE) {
    item->looks_merged |= starts_another_outline(w, e, b);
    item->outline = box_around(item->outline, b);
    item->is_angular |= !is_one_of(e->name, "circle|ellipse");
    item->fullest = greater(item->fullest, lg_area_of_steps(&w->pen));
  } else if (s->role == CAPTION && is_one_of(e->name, "rect")) {
    item->background = box_around(item->background, b);
  } else if (s->role == ROUTE && is_one_of(e->name, "path")) {
    return lg_add_svg_strokes(&p->reader->sketch, &w->pen, item, w->writer);
  } else if (s->role == ROUTE && is_one_of(e->name, "polygon|ellipse|circle|rect") &&
             w->writer->draws_arrowheads) {
    lg_add_arrowhead(item, b);
  }
  return LEGIBLE_OK;
}

/* An <svg> within an item is an icon in an outline, and elsewhere a text that is sized. */
static legible_status draw(xml_reader *x, svg_walk *w, const svg_element *e, svg_state *s) {
  if (s->role == INSCRIPTION) {
    if (is_one_of(e->name, "foreignobject|text")) lg_open_svg_text(x, &w->picture, &w->text, e, *s, no_box());
    return LEGIBLE_OK;
  }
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
    *e->item = (svg_item){sense.starts,           .is_hidden = is_hidden(s) || sense.is_hidden,
                          .outline = no_box(),    .unpainted = no_box(),
                          .background = no_box(), .texts = {texts, texts},
                          .route = NONE,          .heads = {no_box(), no_box()}};
    w->item_depth = e->depth;
    s->is_off = s->is_invisible = false; /* an edge may end on a hidden node, which then needs its place */
    if (p->item_count == 1) {
      w->view = s->view;
      w->frame = s->frame;
    }
    if (s->frame != w->frame) lg_keep_example(w->unread, slice_of("<svg>"));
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
  for (size_t i = 0; !w->writer && writers[i]; i++)
    if (writers[i]->is_marked(&e)) {
      w->writer = writers[i];
      w->mark_depth = x->depth;
    }
  inherit(w, s, &e);
  element_sense sense = {AS_ITS_PARENT};
  if (w->writer) TRY(w->writer->interpret(&w->picture, &e, &sense));
  TRY(apply_sense(w, &e, s, sense));
  if (is_hidden(s) && s->role == OUTLINE && is_one_of(name, SHAPES)) {
    s->role = UNPAINTED;
    return add_shape(w, &e, s);
  }
  if (s->role == IGNORED || is_hidden(s)) return LEGIBLE_OK;
  const bool is_explained = s->role == HOLES || (e.item && e.item->kind != LABEL_ITEM);
  if (!is_explained && is_one_of(name, "path|polyline|line")) w->picture.reader->shows_no_other_lines = false;
  w->strays += !is_explained && is_one_of(name, SHAPES);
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
  static const xml_format syntax = {"svg", start, end, .needs_no_graph = true, .keeps_text = true};
  const char *refusal = NULL; /* the signs are sought now, since the window moves on */
  for (size_t i = 0; writers[i]; i++)
    if (writers[i]->sign && strstr(r->file.text, writers[i]->sign)) refusal = writers[i]->refusal;
  TRY(lg_read_xml(r, &syntax, w));
  r->file.at = NULL;
  if (!w->writer && refusal) return DECLINE(&w->picture, "%s", refusal);
  const bool is_chance_mark = !w->picture.item_count && (w->mark_depth > 2 || w->strays > 1);
  const bool declines_itself = w->writer == &lg_mermaid_svg; /* as too old, which says more */
  if (!w->writer || (is_chance_mark && !declines_itself))
    return DECLINE(
        &w->picture,
        "this SVG is not as Graphviz, Mermaid or D2 writes it, and legible reads no other: give it "
        "unedited (from dot -Tsvg, not -Tsvg:cairo), or export the graph itself from its tool, as "
        "GEXF or GraphML");
  lg_keep_example(r->writer, slice_of(w->writer->name));
  TRY(w->writer->hand_over(&w->picture));
  if (w->unread[0])
    DOUBT(r, "\"%s\" is not understood here. It may move or show parts of the picture", w->unread);
  TRY(lg_finish_svg_copy(&w->picture, w->view));
  return lg_align_svg_nodes(&w->picture);
}

legible_status lg_read_svg(reader *r) {
  svg_walk *w = calloc(1, sizeof *w);
  if (!w) return LEGIBLE_NO_MEMORY;
  svg_picture *p = &w->picture;
  p->reader = r;
  w->states[0] = (svg_state){{{1, 0}, {0, 1}}, DEFAULT_FONT_SIZE, .role = NOTHING, .view = no_box()};
  w->view = no_box();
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
