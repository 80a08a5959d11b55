/* Reads ELK's nested nodes and its labels, and decides whether their positions are absolute. */
#include "read/formats/json/document.h"
#include "read/formats/unread.h"

/* ---- Labels ---- */

/* ELK places only the labels that it is given a size for. */
static legible_status add_labels(reader *r, const cJSON *element, label_record made, bool are_placed) {
  const point shift = made.at;
  for (const cJSON *label = lg_json_first(element, "labels"); label; label = label->next) {
    const slice text = json_text(lg_json_find(label, "text"));
    made.size = lg_json_size(label);
    made.at = (point){shift.x + lg_json_number(label, "x", 0) + made.size.x / 2,
                      shift.y + lg_json_number(label, "y", 0) + made.size.y / 2};
    if (made.is_of_edge && lg_is_at_an_end(lg_json_find(label, "layoutOptions|properties")))
      r->labels.at_ends += !lg_is_blank(text);
    else if (!are_placed || made.size.x == 0 || made.size.y == 0)
      r->labels.unplaced += !lg_is_blank(text);
    else
      TRY(lg_add_label(&r->labels, made, text));
  }
  return LEGIBLE_OK;
}

static legible_status add_node_labels(reader *r, const cJSON *node, uint32_t id, elk_frame frame) {
  for (const cJSON *port = lg_json_first(node, "ports"); port; port = port->next)
    r->labels.at_ends += (size_t)cJSON_GetArraySize(lg_json_find(port, "labels"));
  const point size = frame == TO_PARENT ? lg_json_size(node) : (point){0, 0};
  /* FROM_CORNER is for those that follow the root's option, which may come later. */
  label_record made = {.at = {-size.x / 2, -size.y / 2}, .owner = id, .frame = FROM_CORNER};
  if (frame == TO_ROOT) made.frame = FROM_ORIGIN;
  if (frame == TO_PARENT) made.frame = FROM_CENTRE;
  return add_labels(r, node, made, true);
}

legible_status lg_add_elk_edge_labels(json_document *d, const cJSON *edge, uint32_t index) {
  reader *r = d->reader;
  elk_route *route = d->elk.route_count ? &d->elk.routes[d->elk.route_count - 1] : NULL;
  const bool is_routed = route && route->route == route_of_edge(&r->sketch, index);
  const uint32_t first = (uint32_t)r->labels.count;
  TRY(add_labels(r, edge, (label_record){.owner = index, .is_of_edge = true}, is_routed));
  if (is_routed) route->labels = (index_range){first, (uint32_t)r->labels.count};
  return LEGIBLE_OK;
}

/* ---- Nodes ---- */

static legible_status add_record(json_document *d, const cJSON *node, const dialect *writer) {
  quantities f = lg_json_quantities(d->reader, node, writer);
  d->elk.has_positions |= f.of[X] != 0 || f.of[Y] != 0;
  d->elk.has_sizes |= has_quantity(&f, WIDTH);
  set_quantity(&f, X, f.of[X]); /* which is 0 if it was left out */
  set_quantity(&f, Y, f.of[Y]);
  return lg_add_node(d->reader, json_text(lg_json_find(node, "id")), (slice){0}, &f);
}

static legible_status add_edges_within(json_document *d, const cJSON *node, uint32_t id, elk_frame frame) {
  const cJSON *edges = lg_json_find(node, "edges");
  d->has_nested_edges |= edges != NULL;
  d->elk.holder = id;
  d->elk.edge_frame = frame;
  for (const cJSON *edge = edges ? edges->child : NULL; edge; edge = edge->next)
    TRY(lg_add_json_edge(d, edge));
  d->elk.holder = NONE;
  d->elk.edge_frame = AS_INHERITED;
  return LEGIBLE_OK;
}

static legible_status add_node(json_document *d, const cJSON *node, const dialect *writer, uint32_t parent,
                               elk_options outer) {
  reader *r = d->reader;
  TRY(add_record(d, node, writer));
  const uint32_t id = last_record(r)->id;
  if (parent != NONE) TRY(lg_add_member(r, id, parent));
  lg_notice_json(r, node, ON_NODE);
  if (parent != NONE && outer.shapes != TO_ROOT) {
    name_list *pairs = outer.shapes == TO_PARENT ? &d->parents : &d->elk.root_parents;
    TRY(push_names(pairs, (uint32_t)r->input->record_count - 1, parent));
  }
  if (!outer.includes_children) outer.routing = ELK_UNSAID;
  const elk_options own = lg_elk_options(lg_json_find(node, "layoutOptions|properties"), outer);
  if (is_as_drawn(r)) {
    TRY(push_name(&d->elk.routings, own.routing));
    TRY(add_node_labels(r, node, id, own.shapes));
  }
  const cJSON *ports = lg_json_find(node, "ports");
  for (const cJSON *port = ports ? ports->child : NULL; port; port = port->next)
    TRY(lg_add_alias(r, json_text(lg_json_find(port, "id")), id));
  const cJSON *children = lg_json_find(node, "children");
  for (const cJSON *child = children ? children->child : NULL; child; child = child->next)
    TRY(add_node(d, child, writer, id, own));
  return add_edges_within(d, node, id, own.edges);
}

legible_status lg_add_elk_child(json_document *d, const cJSON *node, const dialect *writer) {
  d->evidence.of_nodes = writer;
  return add_node(d, node, writer, NONE, (elk_options){0});
}

/* ---- Once the file is read ---- */

static bool is_surely_elk(const json_document *d) {
  return d->elk.has_sizes || d->has_end_lists;
}

/* ELK never calls its edges "links". */
bool lg_is_mere_tree(const json_document *d) {
  return d->elk.root_parents.count && (d->evidence.signs & SIGN_LINKS || !is_surely_elk(d));
}

/* ELK leaves out a coordinate that is 0, but not those of every node. */
legible_status lg_check_elk_positions(const json_document *d) {
  reader *r = d->reader;
  if (d->elk.has_positions || (r->input->record_count == 1 && is_surely_elk(d))) return LEGIBLE_OK;
  if (!is_surely_elk(d) || r->stray_coordinates[0]) return lg_refuse_unplaced(r);
  return REFUSE(r,
                "this ELK graph has no positions. Lay it out first, and save what ELK returns, as from "
                "elkjs's layout()");
}

/* Whether a box lies within the parent's, if that has its corner at `origin`. ELK may round by a little. */
static bool lies_within(const node_record *child, const node_record *parent, point origin) {
  const double x = child->x - origin.x, y = child->y - origin.y, slack = 1;
  return !(x < -slack || y < -slack || x + child->width > parent->width + slack ||
           y + child->height > parent->height + slack);
}

/* Whether nested nodes lie within their parents only if their positions are absolute. */
static legible_status are_positions_absolute(const json_document *d, bool *found) {
  input *in = d->reader->input;
  uint32_t *record_of;
  TRY(lg_index_records(in, &record_of));
  bool fits_as_relative = true, fits_as_absolute = true;
  for (size_t i = 0; i < d->elk.root_parents.count; i += 2) {
    const node_record *child = &in->records[d->elk.root_parents.items[i]];
    const node_record *parent = &in->records[record_of[d->elk.root_parents.items[i + 1]]];
    fits_as_relative &= lies_within(child, parent, (point){0, 0});
    fits_as_absolute &= lies_within(child, parent, (point){parent->x, parent->y});
  }
  *found = fits_as_absolute && !fits_as_relative;
  return LEGIBLE_OK;
}

legible_status lg_settle_elk_nodes(json_document *d) {
  reader *r = d->reader;
  const elk_state *elk = &d->elk;
  if (lg_is_mere_tree(d)) {
    r->input->containers.count = 0;
    r->input->members.count = 0;
    DOUBT(
        r,
        "the nested nodes are not as ELK writes them, so their positions were read as absolute; the root is "
        "left out, and nesting makes no edge");
  }
  bool are_absolute = elk->root.shapes == TO_ROOT;
  if (elk->root.shapes == AS_INHERITED && elk->root_parents.count)
    TRY(are_positions_absolute(d, &are_absolute));
  if (are_absolute) {
    for (size_t i = 0; i < r->labels.count; i++)
      if (r->labels.items[i].frame == FROM_CORNER) r->labels.items[i].frame = FROM_ORIGIN;
  } else {
    for (size_t i = 0; i < elk->root_parents.count; i++)
      TRY(push_name(&d->parents, elk->root_parents.items[i]));
  }
  return LEGIBLE_OK;
}
