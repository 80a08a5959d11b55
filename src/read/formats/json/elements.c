/* Reads one node or edge, which cJSON has parsed. */
#include <math.h>

#include "read/formats/dot/lexer.h"
#include "read/formats/edge_lengths.h"
#include "read/formats/json/document.h"
#include "read/formats/unread.h"

/* ---- Ids ---- */

/* NetworkX writes a tuple that names a node as an array. */
static legible_status spell_tuple(const cJSON *value, buffer *to) {
  if (!cJSON_IsArray(value)) {
    const slice text = cJSON_IsObject(value) ? (slice){0} : lg_json_as_text(value);
    return append(to, text.at, text.size);
  }
  TRY(append(to, "(", 1));
  for (const cJSON *item = value->child; item; item = item->next) {
    TRY(spell_tuple(item, to));
    if (item->next) TRY(append(to, ", ", 2));
  }
  return append(to, ")", 1);
}

static legible_status id_text(const cJSON *value, buffer *room, slice *id) {
  *id = json_text(value);
  if (!cJSON_IsArray(value) && !cJSON_IsBool(value)) return LEGIBLE_OK;
  room->size = 0;
  TRY(spell_tuple(value, room));
  *id = contents_of(room);
  return LEGIBLE_OK;
}

static legible_status push_pair(json_document *d, name_list *list, uint32_t first, slice second) {
  TRY(push_name(list, first));
  return lg_push_id(d->reader, list, second);
}

/* ---- Nodes ---- */

/* An element's own style hides it for every writer that has one. */
static uint32_t hiding_flags(const cJSON *element, const dialect *writer) {
  if (!lg_json_find(element, "style|css")) return 0;
  if (lg_json_has_mark(element, "style.display=none|css.display=none")) return IS_HIDDEN | HIDES_ITS_EDGES;
  const bool is_hidden =
      lg_json_has_mark(element,
                       "style.visibility=hidden|css.visibility=hidden|style.opacity=0|css.opacity=0") ||
      lg_is_invisible(json_text(lg_json_find(element, writer->paths[FIELD_STYLE])));
  return is_hidden ? IS_HIDDEN : 0;
}

/* Whether a member says nothing, given the rest of its element. */
static bool is_idle(const cJSON *element, const cJSON *member) {
  const slice key = slice_of(member->string);
  if (is_one_of(key, "fx|fy")) /* D3 has moved the node there if it has run since */
    return same_text(json_text(member), json_text(lg_json_find(element, member->string + 1)));
  if (is_one_of(key, "dx"))
    return !lg_json_has_mark(element, "dy+value"); /* otherwise a layout's last step */
  if (is_one_of(key, "attrs")) return !lg_json_find(element, "width|size.width");
  return lg_json_has_mark(member, "enabled=false");
}

void lg_notice_json(reader *r, const cJSON *element, unsigned owners) {
  static const char holders[] = "data|attributes|metadata|style|css|options|linestyle|itemstyle|normal|color";
  for (const cJSON *member = cJSON_IsObject(element) ? element->child : NULL; member; member = member->next) {
    const slice key = slice_of(member->string);
    if (cJSON_IsObject(member) && is_one_of(key, holders))
      lg_notice_json(r, member, owners);
    else if (!is_idle(element, member))
      lg_notice(r, owners, key, lg_json_as_text(member));
  }
}

/* Whether "hidden" hides depends on the writer, which a later element may show. */
static legible_status note_looks(json_document *d, const cJSON *element, bool is_edge, size_t first) {
  reader *r = d->reader;
  const bool says_hidden = lg_json_has_mark(element, "hidden=true|attributes.hidden=true");
  const size_t end = is_edge ? edges_so_far(r) : r->input->record_count;
  name_list *hidden = is_edge ? &d->hidden_edges : &d->hidden_nodes;
  for (size_t index = first; says_hidden && index < end; index++) TRY(push_name(hidden, (uint32_t)index));
  if (!says_hidden && (is_edge || !last_record(r)->flags))
    lg_notice_json(r, element, is_edge ? ON_EDGE : ON_NODE);
  return d->has_aspects || lg_json_find(element, "data") ? lg_tag_element(r, &d->styles, element, is_edge)
                                                         : LEGIBLE_OK;
}

static legible_status add_relations(json_document *d, const cJSON *node, const dialect *writer) {
  reader *r = d->reader;
  const uint32_t id = last_record(r)->id;
  const cJSON *alias = lg_json_find(node, writer->paths[FIELD_ALIAS]);
  const cJSON *neighbours = lg_json_find(node, writer->paths[FIELD_NEIGHBOURS]);
  slice text = json_text(lg_json_find(node, writer->paths[FIELD_PARENT]));
  if (text.at) TRY(push_pair(d, &d->parents, (uint32_t)r->input->record_count - 1, text));
  if (text.at) TRY(lg_add_member(r, id, d->parents.items[d->parents.count - 1]));
  if (lg_json_has_mark(node, writer->group_mark)) TRY(push_name(&d->groups, id));
  if (cJSON_IsArray(alias)) {
    TRY(id_text(alias, &d->texts[0], &text));
    if (text.size <= LONGEST_ID) TRY(lg_add_alias(r, text, id));
  }
  for (const cJSON *end = cJSON_IsArray(neighbours) ? neighbours->child : NULL; end; end = end->next)
    if (json_text(end).at) TRY(push_pair(d, &d->neighbours, id, json_text(end)));
  return LEGIBLE_OK;
}

static legible_status set_aside(reader *r, record_list *list, slice id, const quantities *f) {
  TRY(lg_add_node(r, id, (slice){0}, f)); /* which checks it */
  RESERVE(list->items, list->capacity, list->count + 1);
  list->items[list->count++] = *last_record(r);
  r->input->record_count--;
  return LEGIBLE_OK;
}

/* Keeps what `other` would read differently in the node that was just added. */
static legible_status amend_node(json_document *d, const cJSON *node, const dialect *other) {
  reader *r = d->reader;
  const uint32_t id = last_record(r)->id;
  const slice parent_id = json_text(lg_json_find(node, other->paths[FIELD_PARENT]));
  uint32_t parent = NONE;
  if (parent_id.at) TRY(lg_intern_id(r, parent_id, &parent));
  if (lg_json_has_mark(node, other->group_mark)) TRY(push_name(&d->groups, id));
  const quantities f = lg_json_quantities(r, node, other);
  node_record record;
  TRY(lg_make_record(r, id, (slice){0}, &f, &record));
  return lg_amend_last_record(r, &d->amendments, other, record, parent);
}

/* The node was read as `writer` has it, but the rest of the file may show another dialect. */
static legible_status take_hints(json_document *d, const cJSON *node, const dialect *writer, bool has_id) {
  for (const dialect *other = lg_next_dialect(NULL); other; other = lg_next_dialect(other)) {
    if (!other->hint_mark || !lg_json_has_mark(node, other->hint_mark)) continue;
    d->evidence.hinted |= lg_dialect_bit(other);
    if (has_id && !reads_as(writer, other) && lg_json_find(node, other->amending_keys))
      TRY(amend_node(d, node, other));
  }
  return LEGIBLE_OK;
}

legible_status lg_add_json_node(json_document *d, const cJSON *node, slice key) {
  reader *r = d->reader;
  const dialect *writer = lg_recognise_node(&d->evidence, node);
  const cJSON *value = lg_json_field(node, writer, FIELD_ID);
  slice id = key;
  if (!key.at) TRY(id_text(value, &d->texts[0], &id));
  if (!id.at)
    d->seen |= NO_IDS;
  else
    d->seen |= key.at || !json_is_number(value) ? TEXT_IDS : NUMBER_IDS;

  r->labels_name_nodes |= !id.at || writer->labels_name_nodes;

  const quantities f = lg_json_quantities(r, node, writer);
  const char *label = id.at ? writer->paths[FIELD_LABEL] : "*name";
  TRY(lg_add_node(r, id, json_text(lg_json_find(node, d->ends_are_names ? "*name|*label" : label)), &f));
  last_record(r)->flags = hiding_flags(node, writer);
  TRY(note_looks(d, node, false, r->input->record_count - 1));
  if (is_as_drawn(r)) TRY(lg_add_json_node_labels(d, node, writer));
  TRY(take_hints(d, node, writer, id.at != NULL));
  return add_relations(d, node, writer);
}

legible_status lg_add_placement(json_document *d, const cJSON *placement) {
  reader *r = d->reader;
  quantities f = {0};
  const slice id = json_text(lg_json_find(placement, "node"));
  if (!id.at) return REFUSE(r, "a position in \"cartesianLayout\" has no \"node\"");
  lg_take_json_position(r, &f, placement);
  return set_aside(r, &d->placements, id, &f);
}

legible_status lg_add_outsider(json_document *d, const cJSON *element, const dialect *writer) {
  const slice id = json_text(lg_json_find(element, "id"));
  if (!id.at) return LEGIBLE_OK;
  const quantities f = lg_json_quantities(d->reader, element, writer);
  return set_aside(d->reader, &d->outsiders, id, &f);
}

/* ---- Edges ---- */

/* D3 replaces each end by the node itself, to which it has added an "index". */
static legible_status end_text(json_document *d, const cJSON *end, buffer *room, slice *text) {
  if (cJSON_IsObject(end)) {
    const cJSON *id = lg_json_find(end, "*id|*key"), *index = lg_json_find(end, "index");
    if (!id && index) d->seen |= INDEX_ENDS;
    if (id || index)
      end = id ? id : index;
    else
      end = lg_json_find(end, "name");
    if (!end) return REFUSE(d->reader, "an edge ends on an object with no \"id\", \"index\" or \"name\"");
  }
  d->seen |= json_is_number(end) ? NUMBER_ENDS : TEXT_ENDS;
  return id_text(end, room, text);
}

static legible_status join(json_document *d, const cJSON *from, const cJSON *to) {
  slice ends[2];
  TRY(end_text(d, from, &d->texts[0], &ends[0]));
  TRY(end_text(d, to, &d->texts[1], &ends[1]));
  return lg_add_edge(d->reader, ends[0], ends[1]);
}

/* ELK's lists of sources and of targets. */
static legible_status join_all(json_document *d, const cJSON *from, const cJSON *to) {
  enum { MOST_BRANCHES = 1 << 16 };
  const int64_t count = (int64_t)cJSON_GetArraySize(from) * cJSON_GetArraySize(to);
  if (count == 0) return REFUSE(d->reader, "an edge has no %s", from->child ? "target" : "source");
  if (count > MOST_BRANCHES)
    return REFUSE(d->reader, "the branches of a hyperedge are over the limit of %d", MOST_BRANCHES);
  d->hyperedges += count > 1;
  for (const cJSON *u = from->child; u; u = u->next)
    for (const cJSON *v = to->child; v; v = v->next) TRY(join(d, u, v));
  return LEGIBLE_OK;
}

static legible_status spell_points(const cJSON *value, buffer *to) {
  const cJSON *x = lg_json_find(value, "x"), *y = lg_json_find(value, "y");
  const slice texts[] = {json_text(x ? x : value), slice_of(" "), json_text(y), slice_of(" ")};
  for (size_t i = 0; i < LENGTH(texts); i++) TRY(append(to, texts[i].at, texts[i].size));
  for (const cJSON *inner = cJSON_IsArray(value) ? value->child : NULL; inner; inner = inner->next)
    TRY(spell_points(inner, to));
  return LEGIBLE_OK;
}

static legible_status count_bent(json_document *d, const cJSON *route) {
  if (!route) return LEGIBLE_OK;
  d->texts[0].size = 0;
  TRY(spell_points(route, &d->texts[0]));
  const bool has_only_bends = is_one_of(slice_of(route->string), "bends|bendpoints|controlpoints");
  const bool is_spline = is_one_of(slice_of(route->string), "pos");
  d->reader->bent_edges += has_only_bends ? route->child != NULL
                                          : lg_json_find(route, "0.bendPoints.0|1.startPoint") ||
                                                lg_path_is_bent(contents_of(&d->texts[0]), is_spline);
  return LEGIBLE_OK;
}

legible_status lg_add_json_edge(json_document *d, const cJSON *edge) {
  if (cJSON_IsArray(edge) && lg_json_find(edge, "4"))
    DOUBT(d->reader, "edges are lists of five values or more, and the first two were read as the ends");
  if (cJSON_IsArray(edge)) return join(d, lg_json_find(edge, "0"), lg_json_find(edge, "1"));
  const dialect *writer = lg_dialect_of_end_lists(edge);
  const bool has_lists = writer != NULL;
  d->has_end_lists |= has_lists;
  if (!has_lists) writer = lg_recognise_edge(&d->evidence, edge);
  if (lg_json_find(edge, writer->paths[FIELD_STOPS_AT])) d->reader->route_slack = INFINITY;
  if (hiding_flags(edge, writer)) {
    d->reader->hidden_edges++;
    return LEGIBLE_OK;
  }
  const size_t first = edges_so_far(d->reader);
  if (!is_as_drawn(d->reader)) TRY(count_bent(d, lg_json_field(edge, writer, FIELD_ROUTE)));
  const cJSON *from = lg_json_field(edge, writer, FIELD_SOURCE);
  const cJSON *to = lg_json_field(edge, writer, FIELD_TARGET);
  TRY(has_lists && cJSON_IsArray(from) && cJSON_IsArray(to) ? join_all(d, from, to) : join(d, from, to));
  for (size_t i = first; length_name(d->reader) && i < edges_so_far(d->reader); i++)
    TRY(lg_set_length(d->reader, i, lg_json_length(d->reader, edge)));
  TRY(note_looks(d, edge, true, first));
  if (!is_as_drawn(d->reader)) return LEGIBLE_OK;
  TRY(lg_add_json_route(d, edge, first));
  return lg_add_json_edge_labels(d, edge, writer, (uint32_t)first);
}
