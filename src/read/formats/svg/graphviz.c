/* Graphviz's SVG. Each node, cluster and edge is a <g> of that class, and is named by its <title>. */
#include "read/formats/svg/picture.h"

enum { MOST_ARROWS = 16 }; /* that are tried in one title */

static bool is_marked(const svg_element *e) {
  return is_one_of(e->name, "g") && has_class(e, "graph");
}

static legible_status interpret(svg_picture *p, const svg_element *e, element_sense *sense) {
  slice classes = e->classes;
  const int kind = is_one_of(e->name, "g") ? rank_among(next_word(&classes), "node|cluster|edge|graph") : 0;
  if (e->item) {
    if (is_one_of(e->name, "title") && !e->item->name.size) sense->role = NAME;
    if (is_unpainted(e) && e->item->kind != NODE_ITEM) sense->role = IGNORED;
  } else if (kind > EDGE_ITEM) { /* the graph itself */
    p->boards++;
    if (p->boards > 1) return REFUSE(p->reader, "a second graph starts here: give one layout a file");
  } else if (kind && kind <= EDGE_ITEM) {
    *sense = (element_sense){kind == EDGE_ITEM ? ROUTE : OUTLINE, (item_kind)kind};
  }
  return LEGIBLE_OK;
}

/* ---- The ends of an edge ---- */

/* An end may have a port and a point of the compass after it. fdp writes a cluster as "__0:name". */
static uint32_t find_end(const names *all, slice end) {
  const char *colon = starts_with_bytes(end, "__", 2) ? find_in(end, ":") : NULL;
  uint32_t found = colon ? lg_find_name(all, slice_between(colon + 1, end.at + end.size)) : NONE;
  for (int part = 0; found == NONE && part < 3 && (end.size || !part); part++) {
    found = lg_find_name(all, end);
    while (end.size && end.at[--end.size] != ':') continue;
  }
  return found;
}

/* A name may have an arrow in it too, so this takes the arrow that leaves the most ends that are known. */
static const char *find_arrow(const names *all, slice title) {
  const char *best = NULL, *past = title.at + title.size;
  int most = -1, tries = 0;
  for (const char *at = title.at; at + 1 < past && tries < MOST_ARROWS; at++) {
    if (*at != '-' || (at[1] != '>' && at[1] != '-')) continue;
    const int known = (find_end(all, slice_between(title.at, at)) != NONE) +
                      (find_end(all, slice_between(at + 2, past)) != NONE);
    if (known > most) {
      most = known;
      best = at;
    }
    tries++;
  }
  return best;
}

/* A node that is not drawn is put where its first edge ends. */
static legible_status take_end(svg_picture *p, slice name, point at, uint32_t *id, size_t *unseen) {
  input *in = p->reader->input;
  *id = find_end(&in->names, name);
  if (*id == NONE) {
    const svg_item invisible = {NODE_ITEM, .outline = no_box(), .unpainted = no_box(),
                                .background = no_box()};
    TRY(lg_add_svg_shape(p, &invisible, name, id));
  }
  node_record *record = &in->records[*id];
  if (isnan(record->x)) {
    record->x = at.x;
    record->y = at.y;
    ++*unseen;
  }
  return LEGIBLE_OK;
}

/* How far a point is from a corner of a text, as Graphviz sizes it. The width is less sure than the height.
 */
static double gap_to_corner(const svg_text *text, point at) {
  const point centre = centre_of(text->bounds);
  const point half = {text->bounds.high.x - centre.x,
                      text->bounds.high.y - centre.y - 0.04 * text->font_size};
  return fabs(fabs(at.y - centre.y) - half.y) + fabs(fabs(at.x - centre.x) - half.x) / 6;
}

typedef enum { MIDDLE_LABEL, LIKELY_AT_AN_END, SURELY_AT_AN_END } label_place;

/* Only its place marks a headlabel or a taillabel: it has a corner on a tip of the edge or, with
 * labeldistance, its centre near one. Another label has a corner on the middle, measured with or without the
 * arrowheads, or is far from both tips. On a short edge the two are hard to tell apart. */
static label_place place_of(const svg_item *edge, const svg_text *text) {
  point tips[2], middle = edge->points[ROUTE_MIDDLE];
  for (int end = 0; end < 2; end++) {
    const point at = edge->points[end], head = is_box(edge->heads[end]) ? centre_of(edge->heads[end]) : at;
    tips[end] = (point){2 * head.x - at.x, 2 * head.y - at.y};
    middle = (point){middle.x + head.x - at.x, middle.y + head.y - at.y};
  }
  const point centre = centre_of(text->bounds);
  const double size = text->font_size;
  const double to_tip = lesser(gap_to_corner(text, tips[0]), gap_to_corner(text, tips[1]));
  const double to_middle =
      lesser(gap_to_corner(text, middle), gap_to_corner(text, edge->points[ROUTE_MIDDLE]));
  const double clearance =
      lesser(gap_to(text->bounds, middle), gap_to(text->bounds, edge->points[ROUTE_MIDDLE]));
  if (clearance > size && lesser(distance(centre, tips[0]), distance(centre, tips[1])) < 1.5 * size)
    return SURELY_AT_AN_END;
  if (clearance > 0.3 * size && to_tip < 0.15 * size) return SURELY_AT_AN_END;
  return to_tip < lesser(0.35 * size, to_middle) ? LIKELY_AT_AN_END : MIDDLE_LABEL;
}

/* Most pictures have none, and then no label is taken for one in doubt. */
static bool has_end_labels(const svg_picture *p) {
  for (const svg_item *item = p->items; item && item < p->items + p->item_count; item++)
    for (uint32_t i = item->texts.begin; item->kind == EDGE_ITEM && i < item->texts.end; i++)
      if (place_of(item, &p->texts[i]) == SURELY_AT_AN_END) return true;
  return false;
}

static legible_status add_edge(svg_picture *p, const svg_item *edge, bool tells_ends, size_t *unseen) {
  reader *r = p->reader;
  const slice title = spelling_of(p, edge->name);
  const char *arrow = find_arrow(&r->input->names, title);
  if (!arrow) return REFUSE(r, "the title of an edge, \"%.*s\", does not name its ends", SHOWN(title));
  declare_undirected(r, arrow[1] == '-');
  uint32_t ends[2];
  TRY(take_end(p, slice_between(title.at, arrow), edge->points[0], &ends[0], unseen));
  TRY(take_end(p, slice_between(arrow + 2, title.at + title.size), edge->points[1], &ends[1], unseen));
  for (uint32_t i = edge->texts.begin; i < edge->texts.end; i++) {
    const bool is_left_out = place_of(edge, &p->texts[i]) >=
                             (tells_ends && ends[0] != ends[1] ? LIKELY_AT_AN_END : SURELY_AT_AN_END);
    r->labels.at_ends += is_left_out;
    if (!is_left_out) TRY(lg_add_svg_label(p, &p->texts[i], no_box(), (uint32_t)edges_so_far(r), true));
  }
  const bool points_back = is_box(edge->heads[0]) && !is_box(edge->heads[1]);
  return lg_add_svg_edge(p, edge, ends[points_back], ends[!points_back]);
}

static legible_status hand_over(svg_picture *p) {
  reader *r = p->reader;
  const bool tells_ends = has_end_labels(p);
  size_t unseen = 0;
  uint32_t id;
  for (item_kind kind = NODE_ITEM; kind <= EDGE_ITEM; kind++)
    for (const svg_item *item = p->items; item && item < p->items + p->item_count; item++) {
      if (item->kind != kind) continue;
      r->hidden_edges += kind == EDGE_ITEM && item->is_hidden;
      r->groups += kind == GROUP_ITEM && !is_box(item->outline);
      if (kind == EDGE_ITEM && !item->is_hidden) TRY(add_edge(p, item, tells_ends, &unseen));
      if (kind == NODE_ITEM || is_box(item->outline))
        TRY(lg_add_svg_shape(p, item, spelling_of(p, item->name), &id));
    }
  if (unseen) NOTE(r, "%zu invisible node%s scored as a point at the end of an edge", COUNTED(unseen));
  r->route_slack = INFINITY; /* lhead stops a route at a cluster, and leaves no sign of it */
  return LEGIBLE_OK;
}

const svg_writer lg_graphviz_svg = {"Graphviz", is_marked, interpret, hand_over};
