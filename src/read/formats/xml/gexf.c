/* GEXF 1.0 to 1.3. A hierarchy is given by nesting, by "pid", or by <parent for="...">. */
#include "read/formats/formats.h"
#include "read/formats/xml/xml.h"

typedef struct {
  bool declaring_for_nodes, is_dynamic;
  char edge_key[EXAMPLE_SIZE], edge_title[EXAMPLE_SIZE]; /* an attribute of edges that is noticed */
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
    lg_notice(x->reader, NODE_ASPECTS, slice_of(key.name), lg_xml_attribute(attributes, "value"));
  if (q <= Z || q >= POSITION)
    lg_take_attribute(x->reader, &node->attributes, key.meaning, slice_of(key.name),
                      lg_xml_attribute(attributes, "value"));
}

static void notice_edge_attribute(xml_reader *x, gexf *g, slice name, const char **attributes) {
  if (is_one_of(name, "attribute") && lg_is_noticed(lg_xml_attribute(attributes, "title")) &&
      !g->edge_title[0]) {
    lg_keep_example(g->edge_key, lg_xml_attribute(attributes, "id"));
    lg_keep_example(g->edge_title, lg_xml_attribute(attributes, "title"));
  }
  if (g->edge_title[0] && is_one_of(name, "attvalue") &&
      spells(lg_xml_attribute(attributes, "for|id"), g->edge_key))
    lg_notice(x->reader, EDGE_ASPECTS, slice_of(g->edge_title), lg_xml_attribute(attributes, "value"));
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

  x->collecting = is_one_of(name, "creator");
  open_node *node = innermost_node(x);
  if (!node) notice_edge_attribute(x, g, name, attributes);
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

legible_status lg_read_gexf(reader *r) {
  static const xml_format syntax = {"gexf", start, end};
  gexf g = {false};
  TRY(lg_read_xml(r, &syntax, &g));
  if (g.is_dynamic)
    DOUBT(r,
          "the graph is dynamic: all its moments are scored as one drawing, each node at its last position");
  return LEGIBLE_OK;
}
