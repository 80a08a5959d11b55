/* Graphviz's SVG. Each node, cluster and edge is a <g> of that class, and is named by its <title>,
 * unless a minifier has taken that out. */
#include <stdio.h>

#include "read/formats/svg/nearest_ends.h"

#define KEEP_APART "have it keep the titles or the ids"

enum { MOST_ARROWS = 16 }; /* that are tried in one title */

enum { WIDEST_GAP = 20 }; /* between the tip of an edge and its node */

/* Doxygen puts the graph in an <svg> of that class, or within others. */
static bool is_marked(const svg_element *e) {
  return e->depth > 1 && is_one_of(e->name, "g|svg") && has_class(e, "graph");
}

static legible_status interpret(svg_picture *p, const svg_element *e, element_sense *sense) {
  slice classes = e->classes;
  const int kind = is_one_of(e->name, "g") ? rank_among(next_word(&classes), "node|cluster|edge|graph") : 0;
  if (e->item) {
    if (is_one_of(e->name, "title") && !e->item->name.size) sense->role = NAME;
    if (is_unpainted(e) && e->item->kind != NODE_ITEM) sense->role = IGNORED;
  } else if (is_one_of(attribute_of(e, "id"), "navigator|arrow_out") && !kind) { /* Doxygen's buttons */
    sense->role = IGNORED;
  } else if (has_class(e, "layer") && !kind) {
    p->layers++;
  } else if (kind >
             EDGE_ITEM) { /* the graph itself, which each layer has again. The first opened before the mark */
    p->boards++;
    if (p->boards > p->layers + 1)
      return REFUSE(p->reader, "a second graph starts here: give one layout a file");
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

/* With its arrowhead. */
static point tip_of(const svg_item *link, int end) {
  const point at = link->points[end];
  const point head = is_box(link->heads[end]) ? centre_of(link->heads[end]) : at;
  return (point){2 * head.x - at.x, 2 * head.y - at.y};
}

typedef enum { MIDDLE_LABEL, LIKELY_AT_AN_END, SURELY_AT_AN_END } label_place;

/* Only its place marks a headlabel or a taillabel: it has a corner on a tip of the edge or, with
 * labeldistance, its centre near one. Another label has a corner on the middle, measured with or without the
 * arrowheads, or is far from both tips. On a short edge the two are hard to tell apart. */
static label_place place_of(const svg_item *link, const svg_text *text) {
  const point tips[] = {tip_of(link, 0), tip_of(link, 1)};
  point middle = link->points[ROUTE_MIDDLE];
  for (int end = 0; end < 2; end++) {
    middle.x += (tips[end].x - link->points[end].x) / 2;
    middle.y += (tips[end].y - link->points[end].y) / 2;
  }
  const point centre = centre_of(text->bounds);
  const double size = text->font_size;
  const double to_tip = lesser(gap_to_corner(text, tips[0]), gap_to_corner(text, tips[1]));
  const double to_middle =
      lesser(gap_to_corner(text, middle), gap_to_corner(text, link->points[ROUTE_MIDDLE]));
  const double clearance =
      lesser(gap_to(text->bounds, middle), gap_to(text->bounds, link->points[ROUTE_MIDDLE]));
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

typedef struct {
  end_finder finder; /* of the shapes that are drawn */
  bool tells_ends;   /* some label is surely at the end of an edge */
  size_t unseen;     /* nodes that only an edge's title names */
} edge_work;

static legible_status find_ends(svg_picture *p, const svg_item *link, edge_work *w, uint32_t ends[2]) {
  reader *r = p->reader;
  const slice title = spelling_of(p, link->name);
  const point tips[] = {tip_of(link, 0), tip_of(link, 1), link->points[ROUTE_MIDDLE]};
  if (!title.size) return lg_find_svg_ends(&w->finder, tips, ends);
  const char *arrow = find_arrow(&r->input->names, title);
  if (!arrow) return REFUSE(r, "the title of an edge, \"%.*s\", does not name its ends", SHOWN(title));
  declare_undirected(r, arrow[1] == '-');
  TRY(take_end(p, slice_between(title.at, arrow), link->points[0], &ends[0], &w->unseen));
  return take_end(p, slice_between(arrow + 2, title.at + title.size), link->points[1], &ends[1], &w->unseen);
}

static legible_status add_edge(svg_picture *p, const svg_item *link, edge_work *w) {
  reader *r = p->reader;
  uint32_t ends[2] = {0, 0};
  TRY(find_ends(p, link, w, ends));
  for (uint32_t i = link->texts.begin; i < link->texts.end; i++) {
    const bool is_left_out = place_of(link, &p->texts[i]) >=
                             (w->tells_ends && ends[0] != ends[1] ? LIKELY_AT_AN_END : SURELY_AT_AN_END);
    r->labels.at_ends += is_left_out;
    if (!is_left_out) TRY(lg_add_svg_label(p, &p->texts[i], no_box(), (uint32_t)edges_so_far(r), true));
  }
  const bool points_back = is_box(link->heads[0]) && !is_box(link->heads[1]);
  return lg_add_svg_edge(p, link, ends[points_back], ends[!points_back]);
}

/* All layers are shown at once, and a part may be in several. */
static legible_status drop_repeats(svg_picture *p) {
  for (svg_item *item = p->items; item && item < p->items + p->item_count; item++) {
    char place[200];
    const box b =
        item->kind == EDGE_ITEM ? (box){item->points[0], item->points[ROUTE_MIDDLE]} : item->outline;
    const size_t known = p->keys.count;
    uint32_t key;
    snprintf(place, sizeof place, " %d %d %a %a %a %a ", item->kind, item->is_hidden, b.low.x, b.low.y,
             b.high.x, b.high.y);
    const slice text =
        item->texts.begin < item->texts.end ? spelling_of(p, p->texts[item->texts.begin].span) : slice_of("");
    TRY(join_in(&p->scratch[0], spelling_of(p, item->name), place, text));
    TRY(lg_intern(&p->keys, contents_of(&p->scratch[0]), &key));
    if (key < known) item->kind = NO_ITEM;
  }
  return LEGIBLE_OK;
}

/* With no title, it is known by its text. */
static legible_status add_shape(svg_picture *p, const svg_item *item) {
  slice name = spelling_of(p, item->name);
  uint32_t id;
  if (!name.size && item->texts.begin < item->texts.end) {
    slice lines = spelling_of(p, p->texts[item->texts.begin].span);
    name = next_token(&lines, "\n");
  }
  return lg_add_svg_shape(p, item, name, &id);
}

/* scour joins neighbouring groups that have neither a title nor an id. Nothing tells their parts apart. An
 * edge with `decorate` looks the same as two that were joined. */
static legible_status check_apart(const svg_picture *p) {
  for (const svg_item *item = p->items; item && item < p->items + p->item_count; item++) {
    if (item->name.size || !item->looks_merged) continue;
    if (item->kind != EDGE_ITEM)
      return REFUSE(p->reader, "a minifier has merged several shapes: " KEEP_APART);
    DOUBT(p->reader, "an edge has a second line, which is left out. If a minifier merged edges, " KEEP_APART);
  }
  return LEGIBLE_OK;
}

static legible_status hand_over(svg_picture *p) {
  reader *r = p->reader;
  TRY(check_apart(p));
  if (p->layers) TRY(drop_repeats(p));
  for (item_kind kind = NODE_ITEM; kind <= GROUP_ITEM; kind++)
    for (const svg_item *item = p->items; item && item < p->items + p->item_count; item++) {
      if (item->kind != kind) continue;
      r->groups += kind == GROUP_ITEM && !is_box(item->outline);
      if (kind == NODE_ITEM || is_box(item->outline)) TRY(add_shape(p, item));
    }
  edge_work w = {.tells_ends = has_end_labels(p)};
  TRY(lg_open_end_finder(&w.finder, r, NULL));
  for (const svg_item *item = p->items; item && item < p->items + p->item_count; item++) {
    if (item->kind != EDGE_ITEM) continue;
    const bool has_line = item->route != NONE && r->sketch.routes[item->route].kind != PAINTED_PATH;
    if (item->is_hidden)
      r->hidden_edges++;
    else if (has_line || item->name.size)
      TRY(add_edge(p, item, &w));
    else
      DOUBT(r, "a tapered edge is left out, since it has no title to name its ends");
  }
  if (w.unseen) NOTE(r, "%zu invisible node%s scored as a point at the end of an edge", COUNTED(w.unseen));
  if (w.finder.widest_gap > WIDEST_GAP)
    DOUBT(r,
          "the edges have no titles, and one ends far from any shape. It was joined to the nearest, but may "
          "end on an invisible node");
  r->route_slack = INFINITY; /* lhead stops a route at a cluster, and leaves no sign of it */
  return LEGIBLE_OK;
}

const svg_writer lg_graphviz_svg = {"Graphviz", is_marked, interpret, hand_over, .draws_arrowheads = true};
