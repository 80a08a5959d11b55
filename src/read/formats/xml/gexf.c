/* GEXF 1.0 to 1.3. A hierarchy is given by nesting, by "pid", or by <parent for="...">. */
#include "read/formats/formats.h"
#include "read/formats/xml/plain_xml.h"
#include "read/formats/xml/xml.h"

typedef struct {
  bool declaring_for_nodes, is_dynamic;
  names noticed_ids;   /* of the attributes of edges that are noticed */
  name_list titles_of; /* each of those: its title, among the `titles` */
  names titles;
} gexf;

static legible_status take_position(reader *r, open_node *node, const char **attributes) {
  if (node->has_geometry)
    return REFUSE(r, "a node has several positions: export one moment of a dynamic graph");
  node->has_geometry = true;
  lg_take_quantity(r, &node->drawn, X, lg_xml_attribute(attributes, "x"));
  lg_take_quantity(r, &node->drawn, Y, lg_xml_attribute(attributes, "y"));
  lg_take_quantity(r, &node->drawn, Z, lg_xml_attribute(attributes, "z"));
  return LEGIBLE_OK;
}

/* Where there is no <position>, attributes called x and y serve. GEXF 1.0 refers to them by "id". */
static void take_attribute(xml_reader *x, open_node *node, const char **attributes) {
  const xml_key key = lg_xml_key(x, lg_xml_attribute(attributes, "for|id"));
  const quantity q = key.meaning.quantity;
  if (key.is_noticed)
    lg_notice(x->reader, ON_NODE, slice_of(key.name), lg_xml_attribute(attributes, "value"));
  if (q <= Z || q >= POSITION)
    lg_take_attribute(x->reader, &node->attributes, key.meaning, slice_of(key.name),
                      lg_xml_attribute(attributes, "value"));
}

static legible_status declare_edge_attribute(const reader *r, gexf *g, const char **attributes) {
  const slice id = lg_xml_attribute(attributes, "id");
  const slice title = lg_xml_attribute(attributes, "title");
  if (!id.at || !lg_is_noticed(r, ON_EDGE | ON_ROUTE, title)) return LEGIBLE_OK;
  uint32_t number, name;
  TRY(lg_intern(&g->noticed_ids, id, &number));
  TRY(lg_intern(&g->titles, title, &name));
  return number < g->titles_of.count ? LEGIBLE_OK : push_name(&g->titles_of, name);
}

static void notice_within_edge(reader *r, const gexf *g, slice name, const char **attributes) {
  const slice value = lg_xml_attribute(attributes, "value");
  if (is_one_of(name, "color"))
    lg_notice(r, ON_EDGE, slice_of("alpha"), lg_xml_attribute(attributes, "a|alpha"));
  if (is_one_of(name, "thickness")) lg_notice(r, ON_EDGE, name, value);
  if (!g->titles_of.count || !is_one_of(name, "attvalue")) return;
  const slice id = lg_xml_attribute(attributes, "for|id");
  const uint32_t number = id.at ? lg_find_name(&g->noticed_ids, id) : NONE;
  if (number != NONE)
    lg_notice(r, ON_EDGE | ON_ROUTE, name_of(&g->titles, g->titles_of.items[number]), value);
}

static bool shows_time(slice name, const char **attributes) {
  return is_one_of(name, "spell|slice") ||
         (is_one_of(name, "node|edge|attvalue") &&
          lg_xml_attribute(attributes, "start|end|startopen|endopen|timestamp|timestamps|intervals").at);
}

static legible_status start(xml_reader *x, slice name, const char **attributes) {
  gexf *g = x->state;
  reader *r = x->reader;
  xml_key key;
  g->is_dynamic = g->is_dynamic || shows_time(name, attributes);
  if (is_one_of(name, "edge")) return lg_xml_add_edge(x, attributes);
  if (is_one_of(name, "parent")) return lg_mark_container(r, lg_xml_attribute(attributes, "for"));
  if (is_one_of(name, "node")) {
    TRY(lg_mark_container(r, lg_xml_attribute(attributes, "pid")));
    return lg_xml_open_node(x, attributes);
  }
  if (is_one_of(name, "attributes"))
    g->declaring_for_nodes = is_one_of(lg_xml_attribute(attributes, "class"), "node");
  if (is_one_of(name, "attribute") && g->declaring_for_nodes)
    return lg_xml_declare(x, lg_xml_attribute(attributes, "id"), lg_xml_attribute(attributes, "title"), true,
                          &key);
  if (is_one_of(name, "attribute")) return declare_edge_attribute(r, g, attributes);

  x->collecting = is_one_of(name, "creator");
  open_node *node = innermost_node(x);
  if (!node) notice_within_edge(r, g, name, attributes);
  if (node && node->depth + 2 == x->depth && is_one_of(name, "attvalue")) take_attribute(x, node, attributes);
  if (!node || node->depth + 1 != x->depth) return LEGIBLE_OK;
  if (is_one_of(name, "size"))
    lg_take_quantity(r, &node->drawn, RADIUS, lg_xml_attribute(attributes, "value"));
  return is_one_of(name, "position") ? take_position(r, node, attributes) : LEGIBLE_OK;
}

static legible_status end(xml_reader *x, slice name) {
  if (x->collecting && is_one_of(name, "creator"))
    lg_keep_example(x->reader->writer, trimmed(contents_of(&x->text)));
  x->collecting = false;
  return LEGIBLE_OK;
}

/* ---- The fast path ---- */

static const char *scan_attvalue(const reader *r, const void *how, const char *at, const plain_tag *tag,
                                 plain_element *found) {
  const xml_reader *x = how;
  const gexf *g = x->state;
  const slice id = value_in(tag, XML_FOR);
  const slice value = value_in(tag, XML_VALUE);
  if (tag->kind != TAG_ATTVALUE || !tag->is_empty || !id.at || value_in(tag, XML_ID).at) return NULL;
  if (found->is_edge) {
    const uint32_t number = lg_find_name(&g->noticed_ids, id);
    const slice title = number == NONE ? (slice){0} : name_of(&g->titles, g->titles_of.items[number]);
    return title.at && may_be_noticed(r, ON_EDGE | ON_ROUTE, title, value) ? NULL : at;
  }
  const xml_key key = lg_xml_key(x, id);
  if (key.meaning.quantity <= Z || key.meaning.quantity == POSITION) return NULL;
  return key.is_noticed && may_be_noticed(r, ON_NODE, slice_of(key.name), value) ? NULL : at;
}

static bool take_plain_position(const reader *r, const plain_tag *tag, plain_node *node) {
  for (quantity q = X; q <= Z; q++) {
    const slice text = value_in(tag, (tag_attribute)(XML_X + q));
    if (text.at ? !take_plain_quantity(r, node, q, text) : q != Z) return false;
  }
  return true;
}

static const char *scan_child(const reader *r, const void *how, const char *at, const plain_tag *tag,
                              plain_element *found) {
  if (tag->kind == TAG_ATTVALUES) return lg_scan_children(r, how, at, tag, scan_attvalue, found);
  const slice value = value_in(tag, XML_VALUE);
  const slice alpha = value_in(tag, XML_A);
  bool is_plain = tag->kind == TAG_SHAPE;
  if (tag->kind == TAG_COLOR)
    is_plain = !found->is_edge || !alpha.at || !lg_would_notice(r, ON_EDGE, slice_of("alpha"), alpha);
  if (found->is_edge && tag->kind == TAG_THICKNESS)
    is_plain = !may_be_noticed(r, ON_EDGE, slice_of("thickness"), value);
  if (!found->is_edge && tag->kind == TAG_SIZE)
    is_plain = value.at && take_plain_quantity(r, &found->node, RADIUS, value);
  if (!found->is_edge && tag->kind == TAG_POSITION) is_plain = take_plain_position(r, tag, &found->node);
  return is_plain ? lg_scan_content(at, tag, &(slice){0}) : NULL;
}

static const char *scan_element(const reader *r, const void *how, const char *at, plain_element *found) {
  return lg_scan_xml_element(r, how, at, scan_child, found);
}

legible_status lg_read_gexf(reader *r) {
  static const plain_syntax plain = {lg_guess_xml_start, scan_element};
  static const xml_format syntax = {"gexf", start, end, .plain = &plain};
  gexf g = {false};
  const legible_status status = lg_read_xml(r, &syntax, &g);
  lg_free_names(&g.noticed_ids);
  lg_free_names(&g.titles);
  empty_list(&g.titles_of);
  if (status == LEGIBLE_OK && g.is_dynamic)
    DOUBT(r,
          "the graph is dynamic: all its moments are scored as one drawing, each node at its last position");
  return status;
}
