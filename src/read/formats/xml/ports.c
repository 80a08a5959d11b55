#include "read/formats/xml/ports.h"

#define SEPARATOR "\1" /* in a key, between the node's id and the port's name. XML has no such character */

static legible_status intern_port(port_table *all, slice node, slice name, uint32_t *number) {
  const size_t known = all->keys.count;
  TRY(join_in(&all->text, node, SEPARATOR, name));
  RESERVE(all->items, all->capacity, known + 1);
  TRY(lg_intern(&all->keys, contents_of(&all->text), number));
  if (*number == known) all->items[known] = (port){{NAN, NAN}, .reference = NONE};
  return LEGIBLE_OK;
}

legible_status lg_add_port(port_table *all, slice node, slice name, point size, uint32_t *number) {
  const uint32_t usual = lg_find_name(&all->keys, slice_of(SEPARATOR));
  TRY(intern_port(all, node, name, number));
  all->items[*number] = (port){{0.5, 0.5}, {0, 0}, size, node.size ? usual : NONE};
  return LEGIBLE_OK;
}

static point pair_in(slice text, point usual) {
  quantities f = {0};
  lg_take_position(&f, text);
  if (is_placed(&f)) return (point){f.of[X], f.of[Y]};
  return text.at ? (point){NAN, NAN} : usual;
}

/* On one axis, whose two sides are called `low` and `high`. */
static double ratio_in(const char *name, const char *low, const char *high) {
  if (strstr(name, low)) return 0;
  return strstr(name, high) ? 1 : 0.5;
}

static point anchor_named(slice member) {
  const char *name = PLAIN_NAME(member).at;
  if (!strstr(name, "anchored") && !strstr(name, "center")) return (point){NAN, NAN};
  return (point){ratio_in(name, "left", "right"), ratio_in(name, "top", "bottom")};
}

legible_status lg_place_port(port_table *all, uint32_t number, slice element, const char **attributes) {
  const slice ratio = lg_xml_attribute(attributes, "ratio"), offset = lg_xml_attribute(attributes, "offset");
  port found = {{NAN, NAN}, {0, 0}, all->items[number].size, NONE};
  if (is_one_of(element, "graphmlreference"))
    TRY(intern_port(all, (slice){0}, lg_xml_attribute(attributes, "resourcekey"), &found.reference));
  if (is_one_of(element, "static")) found.ratio = anchor_named(lg_xml_attribute(attributes, "member"));
  if (is_one_of(element, "freenodeportlocationmodelparameter")) {
    found.ratio =
        pair_in(ratio.at ? ratio : offset, (point){0, 0}); /* early versions call the ratio "Offset" */
    found.offset = pair_in(ratio.at ? offset : ratio, (point){0, 0});
  }
  all->items[number] = found;
  return LEGIBLE_OK;
}

legible_status lg_find_port(port_table *all, slice node, slice name, point *place) {
  TRY(join_in(&all->text, node, SEPARATOR, name));
  const uint32_t number = lg_find_name(&all->keys, contents_of(&all->text));
  *place = (point){NAN, NAN};
  if (number == NONE) return LEGIBLE_OK;
  const port *own = &all->items[number], *at = own;
  for (int step = 0; step < 2 && at->reference != NONE; step++)
    at = &all->items[at->reference]; /* the default may refer on */
  *place = (point){(at->ratio.x - 0.5) * own->size.x + at->offset.x,
                   (at->ratio.y - 0.5) * own->size.y + at->offset.y};
  return LEGIBLE_OK;
}

void lg_free_ports(port_table *all) {
  lg_free_names(&all->keys);
  free(all->items);
  free(all->text.bytes);
}
