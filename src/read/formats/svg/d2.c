/* D2's SVG. Each shape and connection is a <g> that has its full name, such as "a.b" or "a.(b -> c)[0]": as
 * its first class, HTML-escaped and in base64, or before version 0.6.9 as its id. */
#include "core/box_tree.h"
#include "read/formats/svg/picture.h"
#include "read/text/entities.h"

#define ISOMETRIC \
  "this is an isometric view from D2, which legible does not read: draw it without --isometric"

enum { MOST_TRIES = 64 }; /* at parting one name */

static bool is_marked(const svg_element *e) {
  return e->depth <= 2 && is_one_of(e->name, "svg") &&
         (attribute_of(e, "data-d2-version|d2version").at || has_class(e, "d2-svg") ||
          spells(attribute_of(e, "id"), "d2-svg"));
}

/* Leaves `*name` absent if the text is not base64. */
static legible_status decode_name(svg_picture *p, slice text, slice *name) {
  static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
  buffer *bytes = &p->scratch[0];
  bytes->size = 0;
  if (!text.size || text.size % 4) return LEGIBLE_OK;
  for (uint32_t i = 0, bits = 0; i < text.size && text.at[i] != '='; i++) {
    const char *digit = strchr(digits, text.at[i]);
    if (!digit) return LEGIBLE_OK;
    bits = bits << 6 | (uint32_t)(digit - digits);
    const char byte = (char)(bits >> (6 - 2 * (i % 4)));
    if (i % 4 && byte) TRY(append(bytes, &byte, 1));
  }
  *name = contents_of(bytes);
  return lg_decode_entities(name, &p->scratch[1]);
}

/* An item is a node once it shows a shape, and an edge once it shows a connection. */
static void interpret_within(const svg_element *e, element_sense *sense) {
  if (is_one_of(e->name, "g") && has_class(e, "shape") && e->item->kind != EDGE_ITEM) {
    e->item->kind = NODE_ITEM;
    sense->role = OUTLINE;
  } else if (is_one_of(e->name, "path") && has_class(e, "connection") && e->item->kind != NODE_ITEM) {
    e->item->kind = EDGE_ITEM;
    sense->role = attribute_of(e, "transform").at ? IGNORED : ROUTE; /* a hand-drawn arrowhead has one */
  } else if (e->parent_role == OUTLINE && is_unpainted(e)) {         /* as the spacers of a grid are */
    sense->role = UNPAINTED;
  } else if (has_class(e, "dark-code") || find_in(e->classes, "sketch-overlay")) {
    sense->role = IGNORED; /* a second copy, or a texture that even a spacer gets */
  }
}

static legible_status interpret(svg_picture *p, const svg_element *e, element_sense *sense) {
  if (e->item) {
    interpret_within(e, sense);
    return LEGIBLE_OK;
  }
  if (is_one_of(e->name, "svg") && has_class(e, "d2-isometric")) return DECLINE(p, ISOMETRIC);
  if (has_class(e, "shape") && e->depth == 2)
    return DECLINE(p, "this SVG is from a D2 so old that it does not name its shapes: draw it again");
  if (is_one_of(e->name, "mask")) sense->role = HOLES;
  const bool is_white = is_one_of(attribute_of(e, "fill"), "white|#fff|#ffffff");
  if (e->parent_role == HOLES && (!is_one_of(e->name, "rect|path") || is_white)) sense->role = IGNORED;
  if (!is_one_of(e->name, "g") || e->parent_role == HOLES) return LEGIBLE_OK;
  if (find_in(attribute_of(e, "style"), "d2Transition")) {
    p->boards++;
    if (p->boards == 1) return LEGIBLE_OK;
    return DECLINE(p, "this is a D2 animation of several boards: draw one board, with d2 --target");
  }
  if (attribute_of(e, "transform").at) { /* a legend's sample, or an icon */
    sense->role = IGNORED;
    return LEGIBLE_OK;
  }
  slice classes = e->classes, name = attribute_of(e, "id");
  if (!name.at) TRY(decode_name(p, next_word(&classes), &name));
  if (name.at) *sense = (element_sense){CAPTION, LABEL_ITEM, name};
  return LEGIBLE_OK;
}

/* ---- Names ---- */

/* A dot in quotes leaves no known name before it. */
static legible_status add_to_container(reader *r, uint32_t id) {
  slice name = name_of(&r->input->names, id);
  for (int tries = 0; name.size && tries < MOST_TRIES;) {
    name.size--;
    if (name.at[name.size] != '.') continue;
    const uint32_t container = lg_find_name(&r->input->names, name);
    if (container != NONE) return lg_add_member(r, id, container);
    tries++;
  }
  return LEGIBLE_OK;
}

static legible_status find_shape(svg_picture *p, slice container, slice name, uint32_t *id) {
  TRY(join_in(&p->scratch[0], container, "", name));
  *id = lg_find_name(&p->reader->input->names, contents_of(&p->scratch[0]));
  return LEGIBLE_OK;
}

/* Names may hold brackets and arrows too, so this tries each, until both ends are known. */
static legible_status find_ends(svg_picture *p, slice name, uint32_t ends[2]) {
  const char *close = end_of_text(name);
  while (close > name.at && *--close != ')') continue;
  int tries = 0;
  for (const char *open = name.at; open < close && tries < MOST_TRIES; open++) {
    if (*open != '(' || (open > name.at && open[-1] != '.')) continue;
    tries++;
    for (const char *at = open + 1; at < close && tries < MOST_TRIES; at++) {
      const char *stop = *at == ' ' ? memchr(at + 1, ' ', (size_t)MIN(close - at - 1, 4)) : NULL;
      const int arrow = stop ? rank_among(slice_between(at + 1, stop), "<-|->|--|<->") : 0;
      if (!arrow) continue;
      tries++;
      if (stop + 1 == close)
        return DECLINE(p, "this is a D2 sequence diagram, or holds one, which legible does not read");
      const slice container = slice_between(name.at, open);
      const bool points_left = arrow == 1;
      TRY(find_shape(p, container, slice_between(open + 1, at), &ends[points_left]));
      TRY(find_shape(p, container, slice_between(stop + 1, close), &ends[!points_left]));
      if (ends[0] != NONE && ends[1] != NONE) return LEGIBLE_OK;
    }
  }
  return REFUSE(p->reader, "the connection \"%.*s\" ends on a shape that the picture does not have",
                SHOWN(name));
}

/* ---- Edges ---- */

/* The mask has a hole for the label of each edge, in their order, and none for the labels at their ends. */
typedef struct {
  const svg_picture *picture;
  box_tree tree;
  size_t next; /* the hole after the last that was taken */
  const svg_text *text;
  size_t fewest_skipped; /* from that one, to reach a hole that fits the text */
} hole_finder;

static legible_status open_hole_finder(hole_finder *f, const svg_picture *p) {
  arena *memory = &p->reader->input->scratch;
  tree_shape *shapes;
  *f = (hole_finder){p};
  TAKE(memory, shapes, p->hole_count);
  for (uint32_t i = 0; i < p->hole_count; i++) {
    const point size = size_of_box(p->holes[i]);
    shapes[i] = (tree_shape){centre_of(p->holes[i]), {size.x / 2, size.y / 2}, i, true};
  }
  return lg_make_box_tree(&f->tree, shapes, (uint32_t)p->hole_count, memory);
}

static void consider_hole(void *data, const tree_shape *found) {
  hole_finder *f = data;
  const size_t count = f->picture->hole_count;
  if (fabs(f->picture->holes[found->index].low.y - f->text->bounds.low.y) <= 0.3 * f->text->font_size)
    f->fewest_skipped = MIN(f->fewest_skipped, (found->index + count - f->next) % count);
}

static box find_hole(hole_finder *f, const svg_text *text) {
  const probe centre = lg_box_probe(centre_of(text->bounds), (point){0, 0});
  f->text = text;
  f->fewest_skipped = SIZE_MAX;
  lg_search_boxes(&f->tree, &centre, consider_hole, f);
  if (f->fewest_skipped == SIZE_MAX) return no_box();
  const size_t hole = (f->next + f->fewest_skipped) % f->picture->hole_count;
  f->next = hole + 1;
  return f->picture->holes[hole];
}

static legible_status add_edge(svg_picture *p, const svg_item *link, hole_finder *holes) {
  reader *r = p->reader;
  uint32_t ends[2];
  TRY(find_ends(p, spelling_of(p, link->name), ends));
  r->hidden_edges += link->is_hidden;
  if (link->is_hidden) return LEGIBLE_OK;
  const svg_text *first = link->texts.begin < link->texts.end ? &p->texts[link->texts.begin] : NULL;
  const box hole = first ? find_hole(holes, first) : no_box();
  r->labels.at_ends += link->texts.end - link->texts.begin - is_box(hole);
  if (is_box(hole)) TRY(lg_add_svg_label(p, first, hole, (uint32_t)edges_so_far(r), true));
  return lg_add_svg_edge(p, link, ends[0], ends[1]);
}

/* An invisible shape is still a node of the graph, but has no size for anything to overlap. */
static legible_status add_shape(svg_picture *p, svg_item shape) {
  uint32_t id;
  if (shape.is_hidden) {
    shape.unpainted = box_around(shape.unpainted, shape.outline);
    shape.outline = shape.background = no_box();
    shape.texts.end = shape.texts.begin;
    shape.is_hidden = false;
  }
  if (!is_box(shape.outline) && !is_box(shape.background) && shape.texts.begin == shape.texts.end)
    NOTE(p->reader, "an invisible shape is scored as a point");
  return lg_add_svg_shape(p, &shape, spelling_of(p, shape.name), &id);
}

static legible_status hand_over(svg_picture *p) {
  p->reader->route_slack = INFINITY; /* a route stops at the box of a text, which is not drawn */
  for (size_t i = 0; i < p->item_count; i++)
    if (p->items[i].kind == NODE_ITEM) TRY(add_shape(p, p->items[i]));
  for (uint32_t id = 0; id < p->reader->input->record_count; id++) TRY(add_to_container(p->reader, id));
  hole_finder holes;
  TRY(open_hole_finder(&holes, p));
  for (size_t i = 0; i < p->item_count; i++)
    if (p->items[i].kind == EDGE_ITEM) TRY(add_edge(p, &p->items[i], &holes));
  return LEGIBLE_OK;
}

const svg_writer lg_d2_svg = {"D2", is_marked, interpret, hand_over, "<title>D2 isometric", ISOMETRIC};
