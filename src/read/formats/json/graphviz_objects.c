#include "read/formats/json/graphviz_objects.h"

#include "read/formats/json/document.h"

legible_status lg_add_graphviz_object(json_document *d, const cJSON *object, const dialect *writer) {
  if (!lg_json_has_mark(object, writer->node_mark)) return LEGIBLE_OK;
  return lg_add_json_node(d, object, (slice){0});
}

static legible_status take_attributes(graphviz_attributes *a, const cJSON *element) {
  for (graphviz_attribute which = 0; which < ATTRIBUTE_COUNT; which++)
    a->of[which] = json_text(lg_json_find(element, lg_graphviz_attribute_names[which]));
  a->names[0] = json_text(lg_json_find(element, "name|tail"));
  a->names[1] = json_text(lg_json_find(element, "name|head"));
  double font_size = 0;
  for (const cJSON *o = lg_json_first(element, "_ldraw_"); o; o = o->next) {
    font_size = lg_json_number(o, "size", font_size);
    const int alignment = rank_among(json_text(lg_json_find(o, "align")), "l|c|r");
    if (!alignment) continue;
    TRY(lg_add_text_operation(
        a, (text_operation){{lg_json_number(o, "pt.0", NAN), lg_json_number(o, "pt.1", NAN)},
                            alignment - 2,
                            lg_json_number(o, "width", NAN),
                            font_size}));
  }
  return LEGIBLE_OK;
}

static legible_status add_members(reader *r, const cJSON *subgraph, const char *key, uint32_t id) {
  for (const cJSON *member = lg_json_first(subgraph, key); member; member = member->next) {
    if (!json_text(member).at) continue;
    TRY(lg_push_id(r, &r->input->members, json_text(member)));
    TRY(push_name(&r->input->members, id));
  }
  return LEGIBLE_OK;
}

legible_status lg_add_graphviz_node_labels(json_document *d, const cJSON *object) {
  reader *r = d->reader;
  const uint32_t id = last_record(r)->id;
  TRY(take_attributes(&d->attributes, object));
  const bool is_subgraph = !lg_json_find(object, "pos") && lg_json_find(object, "bb|nodes|subgraphs");
  if (!is_subgraph) return lg_add_graphviz_labels(r, &d->attributes, id, false);
  TRY(add_members(r, object, "subgraphs", id));
  TRY(add_members(r, object, "nodes", id));
  if (!d->attributes.of[ATTRIBUTE_LP].size)
    d->attributes.of[ATTRIBUTE_LABEL] = (slice){0}; /* it is only inherited */
  return lg_make_cluster(r, &d->attributes, last_record(r));
}

legible_status lg_add_graphviz_edge_labels(json_document *d, const cJSON *edge, uint32_t index) {
  TRY(take_attributes(&d->attributes, edge));
  if (points_back(&d->attributes)) {
    uint32_t *ends = d->reader->input->links.items + 2 * (size_t)index;
    const uint32_t tail = ends[0];
    ends[0] = ends[1];
    ends[1] = tail;
  }
  return lg_add_graphviz_labels(d->reader, &d->attributes, index, true);
}
