/* GraphML, with positions in attributes or in the geometry of yEd and yFiles. */
#include "read/formats/edge_lengths.h"
#include "read/formats/formats.h"
#include "read/formats/xml/plain_xml.h"
#include "read/formats/xml/ports.h"

typedef struct {
  xml_key key;    /* of the <key> or <data> that is open */
  int data_depth; /* of the open <data>, or 0; what is inside it is no part of the graph */
  int edge_depth; /* of the open <edge>, or 0 */
  bool edge_is_bent;
  bool key_is_of_edges;    /* the last that was declared */
  quantities usual_length; /* as its WIDTH */
  size_t edge;             /* its index */
  sketched_route route;    /* its route, as drawn */
  int path_depth;          /* of its open <Path>, or 0 */
  bool is_curved;          /* through its bends, when it is painted */
  int realizers_depth;
  uint64_t active_realizer, realizer_count;
  bool is_yfiles; /* yEd Live or the library, and not yEd itself */
  int view_depth; /* of an open <ViewState>, which has what a folder or an edge looks like when folded */
  port_table ports;
  uint32_t port; /* whose place the open <data> or <default> gives, or NONE */
  uint32_t last_port;
  names folded; /* the ids within closed folders */
  label_record label;
  int label_depth; /* of yEd's open <NodeLabel> or <EdgeLabel>, or 0 */
  bool was_collecting;
} graphml;

static legible_status declare_key(xml_reader *x, graphml *g, const char **attributes) {
  const slice id = lg_xml_attribute(attributes, "id"), domain = lg_xml_attribute(attributes, "for");
  const slice name = lg_xml_attribute(attributes, "attr.name");
  g->is_yfiles |= is_one_of(name, "nodegeometry");
  g->key_is_of_edges = !domain.at || is_one_of(domain, "edge|all");
  return lg_xml_declare(x, id, name.at ? name : id, !domain.at || is_one_of(domain, "node|all"), &g->key);
}

static void take_value(xml_reader *x, const graphml *g, attribute_set *to) {
  lg_take_attribute(x->reader, to, g->key.meaning, slice_of(g->key.name), contents_of(&x->text));
}

/* yEd gives the top-left corner. What --anchor says instead is done once the file is read. */
static void move_to_centre(const reader *r, quantities *f) {
  if (r->input->settings[SET_ANCHOR]) return;
  f->of[X] += f->of[WIDTH] / 2;
  f->of[Y] += f->of[HEIGHT] / 2;
}

/* That is on a screen's axes. */
static void take_geometry(reader *r, open_node *node, const char **attributes) {
  quantities *f = &node->drawn;
  lg_take_quantity(r, f, X, lg_xml_attribute(attributes, "x"));
  lg_take_quantity(r, f, Y, lg_xml_attribute(attributes, "y"));
  lg_take_quantity(r, f, WIDTH, lg_xml_attribute(attributes, "width"));
  lg_take_quantity(r, f, HEIGHT, lg_xml_attribute(attributes, "height"));
  move_to_centre(r, f);
  node->has_geometry = r->input->y_points_down = true;
}

/* yFiles keeps the box of a closed group apart, as "x,y,width,height". */
static void take_folder_box(reader *r, open_node *node, slice text) {
  static const quantity order[] = {X, Y, WIDTH, HEIGHT};
  for (size_t i = 0; i < LENGTH(order) && text.size; i++)
    lg_take_quantity(r, &node->drawn, order[i], next_token(&text, ", "));
  move_to_centre(r, &node->drawn);
}

static open_node *owner_of_data(xml_reader *x, const graphml *g) {
  open_node *node = innermost_node(x);
  return node && node->depth + 1 == g->data_depth ? node : NULL;
}

static void take_shape(open_node *node, slice name) {
  node->has_shape = true;
  node->drawn.is_round = is_round_shape(trimmed(name));
  node->drawn.is_rough = is_rough_shape(trimmed(name));
}

/* An absent coordinate is 0. */
static point point_named(graphml *g, const char **attributes, const char *x, const char *y) {
  const slice texts[] = {lg_xml_attribute(attributes, x), lg_xml_attribute(attributes, y)};
  double xy[] = {0, 0};
  for (int i = 0; i < 2; i++)
    if (texts[i].size && !lg_parse_real(trimmed(texts[i]), &xy[i])) g->route.kind = BROKEN_PATH;
  return (point){xy[0], xy[1]};
}

/* yEd's <Path> has the ports, from the centres, and holds the bends. yFiles has a <Bend> for each. */
static legible_status start_inside_edge(xml_reader *x, graphml *g, slice name, const char **attributes) {
  sketch *s = &x->reader->sketch;
  g->is_curved |= is_one_of(name, "splineedge|bezieredge|quadcurveedge|bezieredgestyle");
  if (is_one_of(name, "arcedge|arcedgestyle")) g->route.kind = PAINTED_PATH;
  if (is_one_of(name, "path")) {
    g->path_depth = x->depth;
    g->route.ports[0] = point_named(g, attributes, "sx", "sy");
    g->route.ports[1] = point_named(g, attributes, "tx", "ty");
  }
  if (g->path_depth && is_one_of(name, "point"))
    return lg_add_step(s, STEP_TO, point_named(g, attributes, "x", "y"));
  const slice bend = is_one_of(name, "bend") ? lg_xml_attribute(attributes, "location") : (slice){0};
  return bend.size ? lg_sketch_points(s, bend, &g->route.kind) : LEGIBLE_OK;
}

/* An edge within a closed folder is not drawn. yFiles routes one that leaves a folder afresh. */
static legible_status start_edge(xml_reader *x, graphml *g, const char **attributes) {
  static const char *const keys[2][2] = {{"source", "sourceport"}, {"target", "targetport"}};
  reader *r = x->reader;
  r->hidden_edges += closed_folder(x) != NULL;
  if (closed_folder(x)) return LEGIBLE_OK;
  g->edge_depth = x->depth;
  g->edge_is_bent = g->is_curved = false;
  g->edge = edges_so_far(r);
  g->route = (sketched_route){BENDS_ONLY};
  TRY(lg_xml_add_edge(x, attributes));
  if (length_name(r)) TRY(lg_set_length(r, g->edge, given_or_nan(&g->usual_length, WIDTH)));
  for (int end = 0; end < 2 && g->is_yfiles && is_as_drawn(r); end++) {
    const slice node = lg_xml_attribute(attributes, keys[end][0]);
    const slice name = lg_xml_attribute(attributes, keys[end][1]);
    if (name.at) TRY(lg_find_port(&g->ports, node, name, &g->route.ports[end]));
    if (isnan(g->route.ports[end].x) || lg_find_name(&g->folded, node) != NONE) g->route.kind = PAINTED_PATH;
  }
  return LEGIBLE_OK;
}

static legible_status start_node(xml_reader *x, graphml *g, const char **attributes) {
  const slice id = lg_xml_attribute(attributes, "id");
  const slice kind = lg_xml_attribute(attributes, "yfiles.foldertype");
  uint32_t name;
  TRY(lg_xml_open_node(x, attributes));
  if (closed_folder(x)) return lg_intern(&g->folded, id, &name);
  innermost_node(x)->is_closed = is_one_of(kind, "folder");
  return kind.at && !is_one_of(kind, "folder") ? lg_mark_container(x->reader, id) : LEGIBLE_OK;
}

/* The place of a port is the first element in its <data>, or in its key's <default>. One with a key is
 * shared. */
static legible_status start_for_ports(xml_reader *x, graphml *g, slice name, const char **attributes) {
  const open_node *node = innermost_node(x);
  const bool gives_place = is_one_of(slice_of(g->key.name), "portlocationparameter");
  const slice shared = g->data_depth && !node ? lg_xml_attribute(attributes, "key") : (slice){0};
  uint32_t number = g->port;
  g->port = NONE;
  if (is_one_of(name, "port") && node && !g->data_depth)
    return lg_add_port(&g->ports, name_of(&x->reader->input->names, node->id),
                       lg_xml_attribute(attributes, "name"),
                       (point){node->drawn.of[WIDTH], node->drawn.of[HEIGHT]}, &g->last_port);
  if (is_one_of(name, "default") && gives_place)
    return lg_add_port(&g->ports, (slice){0}, (slice){0}, (point){0, 0}, &g->port);
  if (is_one_of(name, "data")) {
    g->port = gives_place ? g->last_port : NONE;
    return LEGIBLE_OK;
  }
  if (shared.size && number == NONE) TRY(lg_add_port(&g->ports, (slice){0}, shared, (point){0, 0}, &number));
  return number == NONE ? LEGIBLE_OK : lg_place_port(&g->ports, number, name, attributes);
}

static legible_status end_edge(reader *r, graphml *g) {
  g->edge_depth = 0;
  if (g->is_curved && r->sketch.step_count > r->sketch.open) g->route.kind = PAINTED_PATH;
  if (is_as_drawn(r)) return lg_end_route_of(&r->sketch, g->edge, g->route);
  r->bent_edges += g->edge_is_bent;
  return LEGIBLE_OK;
}

static double number_named(const char **attributes, const char *name) {
  double number;
  return lg_parse_real(trimmed(lg_xml_attribute(attributes, name)), &number) ? number : NAN;
}

/* yEd gives a label's top-left corner, from its node's or from where its edge leaves the source. yFiles gives
 * only a rule for placing it. */
static void start_label(xml_reader *x, graphml *g, const open_node *node, slice name,
                        const char **attributes) {
  x->reader->labels.unplaced += g->is_yfiles && is_one_of(name, "label");
  if (!is_one_of(name, node ? "nodelabel" : "edgelabel") ||
      is_one_of(lg_xml_attribute(attributes, "visible"), "false"))
    return;
  const point size = {number_named(attributes, "width"), number_named(attributes, "height")};
  g->label =
      (label_record){{number_named(attributes, "x") + size.x / 2, number_named(attributes, "y") + size.y / 2},
                     size,
                     node ? node->id : (uint32_t)g->edge,
                     !node,
                     .frame = node ? FROM_CORNER : FROM_EXIT};
  g->label_depth = x->depth;
  g->was_collecting = x->collecting;
  x->collecting = true;
  x->text.size = 0;
}

static legible_status end_label(xml_reader *x, graphml *g) {
  const slice text = contents_of(&x->text);
  g->label_depth = 0;
  x->collecting = g->was_collecting;
  if (!isnan(g->label.at.x + g->label.at.y)) return lg_add_label(&x->reader->labels, g->label, text);
  x->reader->labels.unplaced += !lg_is_blank(text);
  return g->label.is_of_edge ? LEGIBLE_OK : lg_add_inscription(&x->reader->labels, g->label.owner, text);
}

/* Whether the open <data> is that of a node or an edge which no closed folder hides. */
static bool is_owner_drawn(xml_reader *x, const graphml *g, const open_node *node) {
  if (!node) return g->edge_depth != 0;
  const open_node *folder = closed_folder(x);
  return !folder || folder == node;
}

static void start_inside_data(xml_reader *x, graphml *g, slice name, const char **attributes) {
  if (!g->view_depth && is_one_of(name, "viewstate")) g->view_depth = x->depth;
  if (g->edge_depth && !g->view_depth && is_one_of(name, "point|bend")) g->edge_is_bent = true;
  if (is_one_of(name, "realizers")) {
    g->realizers_depth = x->depth;
    g->realizer_count = 0;
    (void)lg_parse_count(lg_xml_attribute(attributes, "active"), &g->active_realizer);
  }
  g->realizer_count += g->realizers_depth && x->depth == g->realizers_depth + 1;
  open_node *node = owner_of_data(x, g);
  const bool active = !g->realizers_depth || g->realizer_count == g->active_realizer + 1;
  const bool is_geometry =
      is_one_of(name, "geometry") || (is_one_of(name, "rectd") && x->depth == g->data_depth + 1);
  if (node && active && is_geometry && !node->has_geometry) take_geometry(x->reader, node, attributes);
  if (node && active && is_geometry)
    lg_keep_example(x->reader->writer, slice_of(is_one_of(name, "geometry") ? "yEd" : "yEd Live or yFiles"));
  if (node && node->is_closed && is_one_of(name, "foldernodestate") &&
      lg_xml_attribute(attributes, "layout").size)
    take_folder_box(x->reader, node, lg_xml_attribute(attributes, "layout"));
  if (is_as_drawn(x->reader) && active && !g->view_depth && is_owner_drawn(x, g, node))
    start_label(x, g, node, name, attributes);
  if (node && active && is_one_of(name, "shape|shapenodestyle"))
    take_shape(node, lg_xml_attribute(attributes, "type|shape"));
}

static legible_status start_element(xml_reader *x, graphml *g, slice name, const char **attributes) {
  if (g->data_depth) {
    start_inside_data(x, g, name, attributes);
    if (g->edge_depth && !g->view_depth && is_as_drawn(x->reader))
      return start_inside_edge(x, g, name, attributes);
  } else if (is_one_of(name, "data|default")) {
    if (is_one_of(name, "data")) {
      g->key = lg_xml_key(x, lg_xml_attribute(attributes, "key"));
      g->data_depth = x->depth;
    }
    x->collecting = g->key.meaning.quantity != NO_QUANTITY || g->key.holds_bends || g->key.holds_shape ||
                    g->key.is_noticed || g->key.holds_length || g->is_yfiles ||
                    (!g->edge_depth && !x->reader->stray_coordinates[0] && x->open_count);
    x->text.size = 0;
  } else if (is_one_of(name, "node")) {
    return start_node(x, g, attributes);
  } else if (is_one_of(name, "edge")) {
    return start_edge(x, g, attributes);
  } else if (is_one_of(name, "key")) {
    return declare_key(x, g, attributes);
  } else if (is_one_of(name, "hyperedge")) {
    return REFUSE(x->reader, "a hyperedge cannot be scored as a straight line");
  }
  return LEGIBLE_OK;
}

static legible_status start(xml_reader *x, slice name, const char **attributes) {
  graphml *g = x->state;
  TRY(start_element(x, g, name, attributes));
  return g->is_yfiles && is_as_drawn(x->reader) ? start_for_ports(x, g, name, attributes) : LEGIBLE_OK;
}

static legible_status end(xml_reader *x, slice name) {
  graphml *g = x->state;
  if (x->depth == g->label_depth) return end_label(x, g);
  if (x->depth == g->realizers_depth) g->realizers_depth = 0;
  if (x->depth == g->path_depth) g->path_depth = 0;
  if (x->depth == g->view_depth) g->view_depth = 0;
  if (x->depth == g->data_depth) {
    open_node *node = owner_of_data(x, g);
    if (node) take_value(x, g, &node->attributes);
    const slice text = trimmed(contents_of(&x->text));
    if (node && g->key.holds_shape) take_shape(node, text);
    if (node && g->is_yfiles && spells(slice_of(g->key.name), "Expanded") && is_one_of(text, "false"))
      node->is_closed = true;
    if (g->key.is_noticed && !g->key.holds_bends && (node || g->edge_depth))
      lg_notice(x->reader, g->edge_depth ? ON_EDGE | ON_ROUTE : ON_NODE, slice_of(g->key.name), text);
    if (g->key.holds_length && g->edge_depth) TRY(lg_take_length(x->reader, g->edge, text));
    if (g->key.holds_bends && text.size) {
      g->edge_is_bent = true;
      if (g->edge_depth && is_as_drawn(x->reader))
        TRY(lg_sketch_points(&x->reader->sketch, text, &g->route.kind));
    }
    g->data_depth = 0;
    x->collecting = false;
  } else if (!g->data_depth && is_one_of(name, "default")) {
    take_value(x, g, &x->defaults);
    if (g->key.holds_length && g->key_is_of_edges)
      lg_take_quantity(x->reader, &g->usual_length, WIDTH, contents_of(&x->text));
    if (g->key.holds_shape) x->is_round = is_round_shape(trimmed(contents_of(&x->text)));
    x->collecting = false;
  } else if (x->depth == g->edge_depth) {
    return end_edge(x->reader, g);
  }
  return LEGIBLE_OK;
}

/* ---- The fast path ---- */

static const char *scan_data(const reader *r, const void *how, const char *at, const plain_tag *tag,
                             plain_element *found) {
  const slice id = value_in(tag, XML_KEY);
  slice text;
  if (tag->kind != TAG_DATA || !id.at) return NULL;
  at = lg_scan_content(at, tag, &text);
  const xml_key key = lg_xml_key(how, id);
  const unsigned owners = found->is_edge ? ON_EDGE | ON_ROUTE : ON_NODE;
  if (!at || key.holds_bends || (key.is_noticed && may_be_noticed(r, owners, slice_of(key.name), text)))
    return NULL;
  if (found->is_edge) return at;
  const quantity q = key.meaning.quantity;
  if (key.holds_shape || q == POSITION) return NULL;
  return q == NO_QUANTITY || take_plain_quantity(r, &found->node, q, text) ? at : NULL;
}

static const char *scan_element(const reader *r, const void *how, const char *at, plain_element *found) {
  const xml_reader *x = how;
  at = lg_scan_xml_element(r, how, at, scan_data, found);
  if (!at || found->is_edge) return at;
  found->node.marks = x->is_round ? MARK_ROUND : 0;
  for (spelling way = 0; way < SPELLINGS; way++)
    if (x->defaults.by[way].given & ~(unsigned)found->node.given) return NULL;
  return at;
}

static bool allows_plain(const xml_reader *x) {
  const graphml *g = x->state;
  return !g->data_depth && !g->edge_depth && !g->is_yfiles;
}

legible_status lg_read_graphml(reader *r) {
  static const plain_syntax plain = {lg_guess_xml_start, scan_element};
  static const xml_format syntax = {"graphml", start, end, .plain = &plain, .allows_plain = allows_plain};
  graphml g = {.key.meaning = {NO_QUANTITY}, .port = NONE, .last_port = NONE};
  TRY(lg_expect_lengths(r));
  const legible_status status = lg_read_xml(r, &syntax, &g);
  lg_free_ports(&g.ports);
  lg_free_names(&g.folded);
  return status;
}
