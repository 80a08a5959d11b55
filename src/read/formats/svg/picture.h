/* Reads the SVG of a diagram in two passes. One walk over the elements gathers *items*: a node, a group, an
 * edge or a label, each with its outline, its route and its texts. The writer's row says which elements those
 * are. The writer then names the items, finds the ends of the edges, and hands them to the reader.
 *
 * Nothing is fetched, and no script or style sheet is run. */
#pragma once

#include "read/formats/svg/css.h"
#include "read/formats/svg/svg_geometry.h"

typedef enum { NO_ITEM, NODE_ITEM, GROUP_ITEM, EDGE_ITEM, LABEL_ITEM } item_kind;

/* What the shapes within an element stand for. */
typedef enum {
  AS_ITS_PARENT,
  NOTHING,
  IGNORED, /* with all that it holds */
  OUTLINE,
  UNPAINTED,  /* it only gives the item a position */
  CAPTION,    /* a rectangle is the background of its text */
  ROUTE,      /* a path is the route, and other shapes are arrowheads */
  ROUTES,     /* the writer makes an item of each path */
  HOLES,      /* in a mask */
  NAME,       /* its text names the item */
  INSCRIPTION /* its text is within the item's outline, and is kept only to name it to people */
} svg_role;

/* A part of the picture's `characters`. */
typedef struct {
  size_t start, size;
} text_span;

/* One or more lines. */
typedef struct {
  box bounds;
  text_span span;
  double font_size;
  bool is_sized; /* by the file */
} svg_text;

enum { ROUTE_MIDDLE = 2 };

typedef struct {
  item_kind kind;
  text_span name, inscription;
  bool is_hidden, is_angular;         /* some part of its outline is no ellipse */
  box outline, unpainted, background; /* each may be no_box() */
  double fullest;                     /* the greatest area of a part of its outline */
  index_range texts;
  bool looks_merged; /* it has a second outline or route, unlike any one part of Graphviz's */

  uint32_t route;  /* in the sketch, or NONE if it has no path */
  point points[3]; /* of the route: its start, its end, and at ROUTE_MIDDLE roughly its middle */
  box heads[2];    /* the arrowheads at its start and its end */
} svg_item;

typedef struct {
  slice name, classes;
  const char **attributes;
  int depth; /* the root's is 1 */
  svg_role parent_role;
  svg_item *item; /* that is open, or NULL */
} svg_element;

/* What a writer makes of an element. */
typedef struct {
  svg_role role;
  item_kind starts;
  slice name; /* of that item, or of the open one */
  bool is_hidden;
} element_sense;

typedef struct svg_picture svg_picture;

typedef struct {
  const char *name;
  bool (*is_marked)(const svg_element *e); /* asked of each element, until one is */
  legible_status (*interpret)(svg_picture *p, const svg_element *e, element_sense *sense);
  legible_status (*hand_over)(svg_picture *p);
  const char *sign, *refusal; /* of a file from this writer that is not marked, and why that is not read */
  bool draws_arrowheads;      /* among the shapes of an edge, and not as markers */
  bool hops;                  /* over other edges, in small arcs */
} svg_writer;

extern const svg_writer lg_graphviz_svg, lg_mermaid_svg, lg_d2_svg;

struct svg_picture {
  reader *reader;
  svg_item *items;
  size_t item_count, item_capacity;
  svg_text *texts;
  size_t text_count, text_capacity;
  box *holes;
  size_t hole_count, hole_capacity;
  buffer characters;

  /* For the writer. */
  size_t boards; /* the diagrams that it has seen */
  size_t layers;
  text_span own_id; /* of the root */
  buffer scratch[2];
  names keys;
};

static inline slice spelling_of(const svg_picture *p, text_span span) {
  return (slice){span.size ? p->characters.bytes + span.start : "", span.size};
}

static inline slice attribute_of(const svg_element *e, const char *name) {
  return lg_xml_attribute(e->attributes, name);
}

/* From its style attribute. */
static inline slice style_of(const svg_element *e, const char *name) {
  return lg_css_value(attribute_of(e, "style"), name);
}

/* From that, or else from the attribute of that name. */
static inline slice property_of(const svg_element *e, const char *name) {
  const slice styled = style_of(e, name);
  return styled.at ? styled : attribute_of(e, name);
}

/* For a picture that is sound, but of a kind that is not read. */
#define DECLINE(p, ...) ((p)->reader->input->is_other_picture = true, REFUSE((p)->reader, __VA_ARGS__))

static inline bool has_no_stroke(const svg_element *e) {
  return is_one_of(property_of(e, "stroke"), "none|transparent") ||
         lg_svg_length(property_of(e, "stroke-width"), 1, 1) == 0;
}

static inline bool is_unpainted(const svg_element *e) {
  return is_one_of(property_of(e, "fill"), "none|transparent") && has_no_stroke(e);
}

/* `wanted` is names in lower case, separated by '|'. */
static inline bool has_class(const svg_element *e, const char *wanted) {
  slice rest = e->classes;
  for (slice name = next_word(&rest); name.at; name = next_word(&rest))
    if (is_one_of(name, wanted)) return true;
  return false;
}

/* ---- Handing items to the reader. A record's index is also the number of its id ---- */

/* A name that is taken gets a number. An item with no outline is its background, or else its first text, or
 * else a point in the middle of what is unpainted. With none of those it is hidden, and has no position. */
legible_status lg_add_svg_shape(svg_picture *p, const svg_item *item, slice name, uint32_t *id);

legible_status lg_add_svg_edge(svg_picture *p, const svg_item *item, uint32_t from, uint32_t to);

/* Writers round each corner, so the centres of nodes in one row can differ slightly, and an edge along the
 * row would seem to point up or down. This makes such coordinates equal. */
legible_status lg_align_svg_nodes(svg_picture *p);

/* With `sized` instead of the text's own bounds, unless it is no_box(). */
legible_status lg_add_svg_label(svg_picture *p, const svg_text *text, box sized, uint32_t owner,
                                bool is_of_edge);
