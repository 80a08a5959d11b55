/* The outer levels of a JSON layout: finds its lists, and at the end settles what its dialect implies. */
#include <math.h>
#include <stdlib.h>

#include "read/formats/formats.h"
#include "read/formats/json/document.h"

typedef enum {
  NODES,
  EDGES,
  MIXED,
  GRAPHVIZ_OBJECTS,
  ELK_CHILDREN,
  PLACEMENTS,
  GROUPS,
  ROOT_PORTS,
  BYPASSES,
  HOLDER,
  NO_LIST
} list_kind;

/* A weak list of nodes gives way to any other, since its key is a common word. */
static const struct {
  const char *keys;
  list_kind if_array, if_object;
  bool is_weak;
} lists[] = {{"nodes", NODES, NODES},
             {"links|edges", EDGES, EDGES},
             {"elements", MIXED, HOLDER},                      /* Cytoscape.js */
             {"graph", NO_LIST, HOLDER},                       /* JGF */
             {"series", HOLDER, HOLDER},                       /* ECharts */
             {"data", NODES, NO_LIST, true},                   /* ECharts */
             {"objects", GRAPHVIZ_OBJECTS, NO_LIST, true},     /* Graphviz */
             {"children", ELK_CHILDREN, NO_LIST, true},        /* ELK */
             {"cartesianlayout", PLACEMENTS, NO_LIST},         /* CX */
             {"ports", ROOT_PORTS, NO_LIST},                   /* ELK */
             {"nodebypasses|edgebypasses", BYPASSES, NO_LIST}, /* CX2 */
             {"combos|cygroups", GROUPS, NO_LIST}};            /* G6, CX */

/* A CX file is an array of objects, each with one *aspect*. It starts with one of these. */
#define CX_ASPECTS                                                                                           \
  "numberverification|metadata|cxversion|hasfragments|nodes|edges|cartesianlayout|networkattributes|"        \
  "@context|provenancehistory|ndexstatus|attributedeclarations|nodeattributes|edgeattributes|"               \
  "visualproperties|visualeditorproperties|nodebypasses|edgebypasses|cyvisualproperties|cyhiddenattributes|" \
  "cytablecolumn|cygroups|cysubnetworks|cyviews|cynetworkrelations"

typedef struct {
  json_document document;
  list_kind kind; /* of the list being read */
  bool is_weak, is_array;
  size_t next_try, patience; /* of the short way, in elements */
  int depth;
  bool has_nodes, has_strong_nodes, has_edge_list, has_viewport, has_elements, has_aspects, is_cx2;
  uint64_t subgraphs; /* with which Graphviz's objects start */
  size_t groups, bypassed;
  bool has_series; /* as only ECharts has */
  bool has_links;  /* which is not ELK's word */
  bool is_plotted; /* by NetworkX or graphology, whose y points up */
} walk;

/* ---- Lists ---- */

static bool is_edge(const cJSON *element) {
  const slice group = json_text(lg_json_find(element, "group"));
  return is_one_of(group, "nodes|edges") ? is_one_of(group, "edges")
                                         : lg_json_has_mark(element, "*source+*target");
}

static legible_status add_element(walk *w, const cJSON *element, slice key) {
  json_document *d = &w->document;
  if ((w->is_weak || w->kind > GROUPS) && !cJSON_IsObject(element)) return LEGIBLE_OK;
  if (!cJSON_IsObject(element) && !cJSON_IsArray(element))
    return w->kind == NODES ? lg_add_node(d->reader, json_text(element), (slice){0}, &(quantities){0})
                            : REFUSE(d->reader, "an element should be an object");
  switch (w->kind) {
    case ELK_CHILDREN:
      return lg_add_elk_node(d, element, NONE, (elk_options){0});
    case PLACEMENTS:
      return lg_add_placement(d, element);
    case GROUPS:
      w->groups += !lg_json_find(element, "@id");
      TRY(lg_add_outsider(d, element, G6));
      return lg_mark_container(d->reader, json_text(lg_json_find(element, "@id")));
    case ROOT_PORTS:
      return lg_add_outsider(d, element, ELK);
    case BYPASSES:
      w->bypassed += lg_json_has_mark(element, "v.EDGE_VISIBILITY=none|v.NODE_VISIBILITY=none");
      return LEGIBLE_OK;
    case GRAPHVIZ_OBJECTS:
      return lg_json_find(element, "_gvid") ? lg_add_json_node(d, element, key) : LEGIBLE_OK;
    default:
      return w->kind == EDGES || (w->kind == MIXED && is_edge(element)) ? lg_add_json_edge(d, element)
                                                                        : lg_add_json_node(d, element, key);
  }
}

/* Each failure doubles the wait, so a list with no plain elements pays next to nothing. */
static legible_status try_short_way(json_scanner *s, walk *w) {
  if (!w->is_array || w->is_weak || w->kind > EDGES || w->next_try-- > 0) return LEGIBLE_OK;
  const char *before = s->at;
  TRY(lg_take_plain_json(s, &w->document, w->kind == EDGES));
  w->next_try = w->patience = s->at != before ? 0 : MIN(2 * w->patience + 1, 255);
  return LEGIBLE_OK;
}

static legible_status read_element(json_scanner *s, slice key, void *data) {
  cJSON *element;
  TRY(try_short_way(s, data));
  TRY(lg_json_parse(s, &element));
  const legible_status status = add_element(data, element, key);
  cJSON_Delete(element);
  return status;
}

static void forget_weak_nodes(walk *w) {
  json_document *d = &w->document;
  legible_layout *layout = d->reader->layout;
  if (d->has_elk_edges) layout->links.count = d->hidden_edges.count = d->reader->sketch.route_of.count = 0;
  layout->record_count = layout->containers.count = layout->aliases.count = 0;
  d->parents.count = d->groups.count = d->neighbours.count = 0;
  d->flow_parents.count = d->root_parents.count = d->as_flow.count = d->hidden_nodes.count = 0;
  d->routings.count = 0;
  d->of_nodes = USUAL;
  d->reader->unchosen_node[0] = '\0';
  d->seen &= TEXT_ENDS | NUMBER_ENDS | INDEX_ENDS;
  d->has_elk_edges = d->reader->labels_name_nodes = false;
}

static legible_status read_list(json_scanner *s, walk *w, list_kind kind, bool is_weak) {
  json_document *d = &w->document;
  const legible_layout *layout = d->reader->layout;
  const bool has_nodes = kind != EDGES && kind < PLACEMENTS;
  if (is_weak && (w->has_strong_nodes || layout->record_count)) return lg_json_skip(s);
  if (has_nodes && !is_weak && !w->has_strong_nodes) forget_weak_nodes(w);
  const size_t nodes = layout->record_count, links = d->has_elk_edges ? 0 : layout->links.count;
  w->kind = kind;
  w->is_weak = is_weak;
  w->is_array = *s->at == '[';
  w->next_try = w->patience = 0;
  TRY(lg_json_each(s, read_element, w));
  w->has_strong_nodes |= has_nodes && !is_weak;
  w->has_nodes |= w->has_strong_nodes || layout->record_count;
  w->has_edge_list |= kind == EDGES || (kind == MIXED && w->depth > 0);

  if (w->has_aspects && (w->is_cx2 || MIN(d->of_nodes, d->of_edges) == CX))
    return LEGIBLE_OK; /* in fragments */
  if (links && layout->links.count > links && kind != ELK_CHILDREN)
    return REFUSE(d->reader, "there are two lists of edges, such as \"links\" and \"edges\": keep one");
  if (nodes && layout->record_count > nodes)
    return REFUSE(d->reader, "there are two lists of nodes: keep one");
  return LEGIBLE_OK;
}

/* ---- What holds them ---- */

static json_visitor read_member;

static legible_status read_holder(json_scanner *s, slice key, void *data) {
  (void)key;
  return *s->at == '{' ? lg_json_each(s, read_member, data) : lg_json_skip(s);
}

static legible_status read_subgraph_count(json_scanner *s, walk *w) {
  cJSON *count;
  TRY(lg_json_parse(s, &count));
  if (!lg_parse_count(json_text(count), &w->subgraphs)) w->subgraphs = 0;
  cJSON_Delete(count);
  w->document.of_edges = GRAPHVIZ;
  w->has_nodes = true;
  return LEGIBLE_OK;
}

static legible_status read_elk_options(json_scanner *s, walk *w) {
  cJSON *options;
  TRY(lg_json_parse(s, &options));
  w->document.root = lg_elk_options(options, w->document.root);
  cJSON_Delete(options);
  return LEGIBLE_OK;
}

static legible_status read_stylesheet(json_scanner *s, walk *w) {
  cJSON *rules;
  TRY(lg_json_parse(s, &rules));
  lg_take_stylesheet(&w->document, rules);
  cJSON_Delete(rules);
  return LEGIBLE_OK;
}

static legible_status read_member(json_scanner *s, slice key, void *data) {
  walk *w = data;
  if (is_one_of(key, "layoutoptions|properties") && *s->at == '{' && !w->has_strong_nodes)
    return read_elk_options(s, w);
  if (is_as_drawn(s->reader) && is_one_of(key, "style") && *s->at == '[') return read_stylesheet(s, w);

  w->has_links |= is_one_of(key, "links");
  if (is_one_of(key, "_subgraph_cnt")) return read_subgraph_count(s, w);
  w->is_plotted |= w->depth == 1 && is_one_of(key, "multigraph|attributes");
  w->has_viewport |= is_one_of(key, "viewport");
  w->has_elements |= is_one_of(key, "elements");
  w->is_cx2 |= is_one_of(key, "cxversion");
  size_t row = 0;
  while (row < LENGTH(lists) && !is_one_of(key, lists[row].keys)) row++;
  const list_kind kind = row == LENGTH(lists) ? NO_LIST
                         : *s->at == '['      ? lists[row].if_array
                         : *s->at == '{'      ? lists[row].if_object
                                              : NO_LIST;
  if (kind == NO_LIST || (kind == HOLDER && w->depth > 1)) return lg_json_skip(s);
  if (kind != HOLDER) return read_list(s, w, kind, lists[row].is_weak);

  w->has_edge_list |= is_one_of(key, "elements"); /* Cytoscape leaves out a list that is empty */
  const bool is_series = is_one_of(key, "series") && !w->has_nodes;
  w->depth++;
  const legible_status status = lg_json_each(s, *s->at == '[' ? read_holder : read_member, w);
  w->depth--;
  w->has_series |= is_series && w->has_nodes;
  return status;
}

/* Whether the array's first element starts with an aspect, and not with a node's own member of that name. */
static bool starts_with_an_aspect(const char *at) {
  at = skip_space(at + 1);
  if (*at != '{' || *(at = skip_space(at + 1)) != '"') return false;
  const slice key = {at + 1, strcspn(at + 1, "\"")};
  const char *value = key.at + key.size + strspn(key.at + key.size, "\": \t\n");
  return is_one_of(key, CX_ASPECTS) && (*value == '[' || is_one_of(key, "cxversion|hasfragments"));
}

static legible_status read_root(json_scanner *s, walk *w) {
  TRY(lg_json_skip_space(s));
  w->has_aspects = *s->at == '[' && starts_with_an_aspect(s->at);
  if (*s->at == '[' && !w->has_aspects) return read_list(s, w, MIXED, false);
  w->depth = 1;
  return lg_json_each(s, w->has_aspects ? read_holder : read_member, w);
}

/* ---- The whole ---- */

/* D3's hierarchies have "children" too. */
static bool is_mere_tree(const walk *w) {
  const json_document *d = &w->document;
  return d->of_nodes == ELK && d->root_parents.count && (w->has_links || !d->is_surely_elk);
}

static const dialect *choose_dialect(const walk *w) {
  const json_document *d = &w->document;
  if (is_mere_tree(w)) return &lg_dialects[USUAL];
  dialect_id best = MIN(d->of_nodes, d->of_edges);
  if (lg_dialects[best].edge_mark && best != d->of_edges && d->reader->layout->links.count) best = USUAL;
  if (w->has_viewport && d->has_position_objects && best >= REACT_FLOW && !w->has_elements) best = REACT_FLOW;
  if (d->flow_parents.count && best > LIKE_REACT_FLOW && is_set_to(d->reader->layout, SET_ANCHOR, "corner"))
    best = REACT_FLOW;
  return &lg_dialects[best];
}

static legible_status settle_edges(const walk *w, const dialect *writer) {
  const json_document *d = &w->document;
  reader *r = d->reader;
  const bool has_list = w->has_edge_list || d->has_elk_edges;
  for (size_t i = 0; !has_list && i < d->neighbours.count; i += 2)
    TRY(lg_add_named_edge(r, d->neighbours.items[i], d->neighbours.items[i + 1]));
  if (!has_list && !r->layout->links.count) {
    if (w->depth > 0 && !writer->needs_no_edges && !w->is_cx2)
      return REFUSE(r, "the JSON has no list called \"links\" or \"edges\"");
    NOTE(r, "the file lists nodes and no edges, so most scores are perfect");
  }
  if (d->hyperedges)
    NOTE(r, "%zu hyperedge%s scored as an edge from each source to each target", COUNTED(d->hyperedges));

  const bool has_ids = d->seen & (TEXT_IDS | NUMBER_IDS);
  const bool mixes_kinds = (d->seen & TEXT_IDS || writer == &lg_dialects[ECHARTS]) && d->seen & NUMBER_ENDS &&
                           writer != &lg_dialects[CYTOSCAPE];
  const bool means_indices = w->has_series && d->seen & NUMBER_ENDS && !r->layout->settings[SET_ENDS];
  if (means_indices && d->seen & TEXT_ENDS)
    return REFUSE(
        r,
        "some ends are names and others are numbers, which to ECharts are indices: write them all one way");
  r->ends = writer->ends_are_ids                    ? ENDS_ARE_IDS
            : d->seen & INDEX_ENDS || means_indices ? ENDS_ARE_INDICES
            : !has_ids && d->seen & TEXT_ENDS       ? ENDS_ARE_LABELS
            : mixes_kinds                           ? ENDS_MAY_BE_INDICES
                                                    : ENDS_ARE_OPEN;
  r->ends_take_option = r->ends >= ENDS_ARE_OPEN;
  r->sketch.paints_the_rest |= writer->paints_curves;
  r->hiding_takes_edges = writer->hiding_takes_edges;
  return LEGIBLE_OK;
}

static legible_status admit_outsiders(walk *w) {
  const json_document *d = &w->document;
  const legible_layout *layout = d->reader->layout;
  bool *is_wanted = calloc(layout->names.count, sizeof *is_wanted);
  legible_status status = is_wanted ? LEGIBLE_OK : LEGIBLE_NO_MEMORY;
  for (size_t i = 0; is_wanted && i < layout->links.count; i++) is_wanted[layout->links.items[i]] = true;
  for (size_t i = 0; is_wanted && i < layout->record_count; i++) is_wanted[layout->records[i].id] = false;
  for (size_t i = 0; status == LEGIBLE_OK && i < d->outsiders.count; i++)
    if (is_wanted[d->outsiders.items[i].id]) {
      w->groups -= w->groups > 0;
      status = lg_add_record(d->reader, d->outsiders.items[i]);
    }
  free(is_wanted);
  return status;
}

static legible_status settle_nodes(walk *w, const dialect *writer) {
  json_document *d = &w->document;
  reader *r = d->reader;
  legible_layout *layout = r->layout;
  const size_t subgraphs = writer == &lg_dialects[GRAPHVIZ] ? MIN(w->subgraphs, layout->record_count) : 0;
  if (subgraphs)
    memmove(layout->records, layout->records + subgraphs,
            (layout->record_count -= subgraphs) * sizeof *layout->records);
  for (size_t i = 0; writer->group_mark && i < d->groups.count; i++)
    TRY(push_name(&layout->containers, d->groups.items[i]));
  if (d->outsiders.count && (writer->ends_are_ids || !(d->seen & NUMBER_ENDS))) TRY(admit_outsiders(w));
  if (w->bypassed)
    NOTE(r, "%zu element%s hidden by a bypass of the style, and scored all the same", COUNTED(w->bypassed));
  if (w->groups) NOTE(r, "%zu combo%s of nodes left out", COUNTED(w->groups));
  if (d->of_nodes == ELK && !d->has_elk_positions) return lg_refuse_unplaced(r);
  if (is_mere_tree(w)) {
    layout->containers.count = 0;
    NOTE(r,
         "the nested nodes are not as ELK writes them, so their positions were read as absolute; the root is "
         "left out, and nesting makes no edge");
  }
  for (size_t i = 0; d->root.shapes != TO_ROOT && i < d->root_parents.count; i++)
    TRY(push_name(&d->parents, d->root_parents.items[i]));
  return lg_place_json_nodes(d, writer);
}

static legible_status read_document(json_scanner *s, walk *w) {
  reader *r = s->reader;
  TRY(read_root(s, w));
  TRY(lg_json_skip_space(s));
  r->file.at = s->at;
  if (*s->at) return REFUSE(r, "there is more text after the JSON: give one layout a file");
  r->file.at = NULL;
  if (!w->has_nodes) return REFUSE(r, "the JSON has no list called \"nodes\", \"elements\" or \"children\"");
  const dialect *writer = choose_dialect(w);
  if (writer == &lg_dialects[GRAPHVIZ]) r->layout_advice = "dot -Tjson GRAPH.gv | legible -";
  if (w->is_cx2 || writer == &lg_dialects[CX])
    r->layout_advice = "in Cytoscape, and export the network with its view";
  r->layout->y_points_down = writer != &lg_dialects[GRAPHVIZ] && !w->is_plotted;
  TRY(settle_edges(w, writer));
  TRY(lg_revise_json_elements(&w->document, writer));
  return settle_nodes(w, writer);
}

legible_status lg_read_json(reader *r) {
  json_scanner s = {r, r->file.text};
  walk w = {{r, USUAL, USUAL, .holder = NONE}};
  const legible_status status = read_document(&s, &w);
  const json_document *d = &w.document;
  void *const arrays[] = {
      s.element.bytes,       s.key.bytes,           d->texts[0].bytes,     d->texts[1].bytes,
      d->parents.items,      d->flow_parents.items, d->root_parents.items, d->groups.items,
      d->neighbours.items,   d->placements.items,   d->outsiders.items,    d->as_flow.items,
      d->hidden_nodes.items, d->hidden_edges.items, d->routings.items,     d->elk_routes};
  for (size_t i = 0; i < LENGTH(arrays); i++) free(arrays[i]);
  return status;
}
