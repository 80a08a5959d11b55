/* The labels of JSON's nodes and edges, and Graphviz's clusters. */
#include "read/formats/json/document.h"

static double number_at(const cJSON *element, const char *key, double otherwise) {
  double number;
  return lg_parse_real(json_text(lg_json_find(element, key)), &number) ? number : otherwise;
}

static point size_of(const cJSON *element) {
  return (point){number_at(element, "width", 0), number_at(element, "height", 0)};
}

static const cJSON *first_in(const cJSON *element, const char *key) {
  const cJSON *list = lg_json_find(element, key);
  return cJSON_IsArray(list) ? list->child : NULL;
}

/* ---- ELK ---- */

/* ELK places only the labels that it is given a size for. */
static legible_status add_elk_labels(reader *r, const cJSON *element, label_record made, bool are_placed) {
  const point shift = made.at;
  for (const cJSON *label = first_in(element, "labels"); label; label = label->next) {
    const slice text = json_text(lg_json_find(label, "text"));
    made.size = size_of(label);
    made.at = (point){shift.x + number_at(label, "x", 0) + made.size.x / 2,
                      shift.y + number_at(label, "y", 0) + made.size.y / 2};
    if (made.is_of_edge && lg_is_at_an_end(lg_json_find(label, "layoutOptions|properties")))
      r->labels.at_ends += !lg_is_blank(text);
    else if (!are_placed || made.size.x == 0 || made.size.y == 0)
      r->labels.unplaced += !lg_is_blank(text);
    else
      TRY(lg_add_label(&r->labels, made, text));
  }
  return LEGIBLE_OK;
}

/* FROM_CORNER is for those that follow the root's option, which may come later. */
legible_status lg_add_elk_labels(reader *r, const cJSON *node, uint32_t id, elk_frame frame) {
  const point size = frame == TO_PARENT ? size_of(node) : (point){0, 0};
  for (const cJSON *port = first_in(node, "ports"); port; port = port->next)
    r->labels.at_ends += (size_t)cJSON_GetArraySize(lg_json_find(port, "labels"));
  return add_elk_labels(r, node,
                        (label_record){.at = {-size.x / 2, -size.y / 2},
                                       .owner = id,
                                       .frame = frame == TO_ROOT     ? FROM_ORIGIN
                                                : frame == TO_PARENT ? FROM_CENTRE
                                                                     : FROM_CORNER},
                        true);
}

/* ---- Graphviz ---- */

static legible_status take_words(graphviz_words *w, const cJSON *element) {
  for (graphviz_word word = 0; word < WORD_COUNT; word++)
    w->of[word] = json_text(lg_json_find(element, lg_graphviz_words[word]));
  w->names[0] = json_text(lg_json_find(element, "name|tail"));
  w->names[1] = json_text(lg_json_find(element, "name|head"));
  double font_size = 0;
  for (const cJSON *o = first_in(element, "_ldraw_"); o; o = o->next) {
    font_size = number_at(o, "size", font_size);
    const int alignment = place_among(json_text(lg_json_find(o, "align")), "l|c|r");
    if (!alignment) continue;
    TRY(lg_add_text_operation(w, (text_operation){{number_at(o, "pt.0", NAN), number_at(o, "pt.1", NAN)},
                                                  alignment - 2,
                                                  number_at(o, "width", NAN),
                                                  font_size}));
  }
  return LEGIBLE_OK;
}

static legible_status add_graphviz_object(json_document *d, const cJSON *object) {
  reader *r = d->reader;
  const uint32_t id = last_record(r)->id;
  TRY(take_words(&d->words, object));
  if (lg_json_find(object, "pos") || !lg_json_find(object, "bb|nodes|subgraphs"))
    return lg_add_graphviz_labels(r, &d->words, id, false);
  for (int of_nodes = 0; of_nodes < 2; of_nodes++)
    for (const cJSON *member = first_in(object, of_nodes ? "nodes" : "subgraphs"); member;
         member = member->next) {
      if (!json_text(member).at) continue;
      TRY(lg_push_id(r, &r->input->members, json_text(member)));
      TRY(push_name(&r->input->members, id));
    }
  if (!d->words.of[WORD_LP].size) d->words.of[WORD_LABEL] = (slice){0}; /* it is only inherited */
  return lg_make_cluster(r, &d->words, last_record(r));
}

/* ---- Any writer ---- */

legible_status lg_add_json_node_labels(json_document *d, const cJSON *node, const dialect *writer) {
  if (writer == &lg_dialects[GRAPHVIZ]) return add_graphviz_object(d, node);
  if (writer == &lg_dialects[CYTOSCAPE] || lg_json_has_mark(node, writer->group_mark))
    d->reader->labels.unplaced += !lg_is_blank(json_text(lg_json_find(node, "*label")));
  return LEGIBLE_OK;
}

legible_status lg_add_json_edge_labels(json_document *d, const cJSON *edge, const dialect *writer,
                                       uint32_t place) {
  reader *r = d->reader;
  label_record made = {.owner = place, .is_of_edge = true};
  if (writer == &lg_dialects[GRAPHVIZ]) {
    uint32_t *ends = r->input->links.items + 2 * (size_t)place;
    const uint32_t tail = ends[0];
    TRY(take_words(&d->words, edge));
    if (points_back(&d->words)) ends[0] = ends[1], ends[1] = tail;
    return lg_add_graphviz_labels(r, &d->words, place, true);
  }
  elk_route *route = d->elk_route_count ? &d->elk_routes[d->elk_route_count - 1] : NULL;
  const bool is_routed = route && route->route == route_of_edge(&r->sketch, place);
  if (is_routed) route->labels.begin = (uint32_t)r->labels.count;
  TRY(add_elk_labels(r, edge, made, is_routed));
  if (is_routed) route->labels.end = (uint32_t)r->labels.count;

  /* dagre makes room for a label that has a size, and need not be told its text. */
  const cJSON *value = writer == &lg_dialects[DAGRE] ? lg_json_find(edge, "value") : NULL;
  const slice text = json_text(lg_json_find(edge, "*label|value.label"));
  made.at = (point){number_at(value, "x", NAN), number_at(value, "y", NAN)}, made.size = size_of(value);
  if (!isnan(made.at.x) && made.size.x > 0)
    return lg_add_label(&r->labels, made, text.at ? text : slice_of("label"));
  r->labels.unplaced += !lg_is_blank(text);
  return LEGIBLE_OK;
}
