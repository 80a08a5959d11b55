/* GEXF 1.0 to 1.3. A hierarchy is given by nesting, by "pid", or by <parent for="...">. */
#include "read/formats.h"
#include "read/xml.h"

static legible_status start(xml_reader *x, slice name, const char **attributes) {
  reader *r = x->reader;
  if (is_one_of(name, "edge")) return lg_xml_add_edge(x, attributes);
  if (is_one_of(name, "parent")) return lg_mark_container(r, lg_xml_attribute(attributes, "for"));
  if (is_one_of(name, "node")) {
    TRY(lg_mark_container(r, lg_xml_attribute(attributes, "pid")));
    return lg_xml_open_node(x, attributes, &(figures){0});
  }

  open_node *node = innermost_node(x);
  if (!node || node->depth + 1 != x->depth) return LEGIBLE_OK;
  if (is_one_of(name, "size"))
    lg_take_figure(r, &node->figures, RADIUS, lg_xml_attribute(attributes, "value"));
  if (!is_one_of(name, "position")) return LEGIBLE_OK;
  if (node->has_geometry)
    return REFUSE(r, "a node has several positions: export one moment of a dynamic graph");
  node->has_geometry = true;
  lg_take_figure(r, &node->figures, X, lg_xml_attribute(attributes, "x"));
  lg_take_figure(r, &node->figures, Y, lg_xml_attribute(attributes, "y"));
  lg_take_figure(r, &node->figures, Z, lg_xml_attribute(attributes, "z"));
  return LEGIBLE_OK;
}

legible_status lg_read_gexf(reader *r) {
  static const xml_format gexf = {"gexf", start, NULL};
  return lg_read_xml(r, &gexf, NULL);
}
