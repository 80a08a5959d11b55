#include "read/formats/json/walk.h"

#include "read/formats/unread.h"

/* A weak list gives way to any other, since its key is a common one. So do the lists in a weak holder, and a
 * dialect's own list of nodes. */
static const struct {
  const char *keys;
  list_kind if_array, if_object;
  bool is_weak;
} lists[] = {{"nodes", NODES, NODES},
             {"links|edges", EDGES, EDGES},
             {"elements", MIXED, HOLDER},                                /* Cytoscape.js */
             {"graph", NO_LIST, HOLDER},                                 /* JGF */
             {"series", HOLDER, HOLDER},                                 /* ECharts */
             {"data", NODES, HOLDER, true},                              /* ECharts, Langflow */
             {"cartesianlayout", PLACEMENTS, NO_LIST},                   /* CX */
             {"ports", ROOT_PORTS, NO_LIST},                             /* ELK */
             {"style|stylesheet", CSS_RULES, NO_LIST},                   /* Cytoscape.js */
             {"cyvisualproperties|visualproperties", CX_RULES, NO_LIST}, /* CX, CX2 */
             {"nodebypasses", NODE_BYPASSES, NO_LIST},                   /* CX2 */
             {"edgebypasses", EDGE_BYPASSES, NO_LIST},
             {"combos|cygroups", GROUPS, NO_LIST}}; /* G6, CX */

#define AS_TABLES "for --nodes and --edges, write a table of the centres of its "

/* Writers whose files would otherwise be half read: a key at the top, how its value starts, and the marks of
 * their elements. */
static const struct {
  const char *title, *keys, *value, *mark, *advice;
} foreign[] = {{"an Excalidraw board", "type", "\"excalidraw", "versionNonce|startBinding|endBinding",
                AS_TABLES "shapes, and one of each arrow's startBinding and endBinding"},
               {"a LiteGraph or ComfyUI workflow", "last_node_id|last_link_id", "",
                "origin_slot|pos+size+flags+order+mode+type",
                AS_TABLES "nodes, and one of the second and fourth value of each link"}};

/* A CX file is an array of objects, each with one *aspect*. It starts with one of these. */
#define CX_ASPECTS                                                                                           \
  "numberverification|metadata|cxversion|hasfragments|nodes|edges|cartesianlayout|networkattributes|"        \
  "@context|provenancehistory|ndexstatus|attributedeclarations|nodeattributes|edgeattributes|"               \
  "visualproperties|visualeditorproperties|nodebypasses|edgebypasses|cyvisualproperties|cyhiddenattributes|" \
  "cytablecolumn|cygroups|cysubnetworks|cyviews|cynetworkrelations"

static legible_status refuse_foreign(reader *r, size_t which) {
  r->file.at = NULL;
  return REFUSE(r, "this is %s, which legible does not read: %s", foreign[which].title,
                foreign[which].advice);
}

/* ---- Lists ---- */

static bool is_edge(const cJSON *element) {
  const slice group = json_text(lg_json_find(element, "group"));
  return is_one_of(group, "nodes|edges") ? is_one_of(group, "edges")
                                         : lg_json_has_mark(element, "*source+*target");
}

/* An object of elements has their ids as keys. A table that was saved by columns has its headings. */
static bool is_column(const walk *w, const cJSON *element, slice key) {
  if (w->kind > EDGES || !element->child) return false;
  if (!is_one_of(key, w->kind == NODES ? "id|name|x|y" : "source|target|from|to")) return false;
  if (cJSON_IsObject(element)) return is_digit(*element->child->string);
  return w->kind == EDGES || lg_json_find(element, "3") || !json_is_number(element->child);
}

static legible_status add_element(walk *w, const cJSON *element, slice key) {
  json_document *d = &w->document;
  if (w->is_weak && w->kind == EDGES && !lg_json_find(element, "1|*source|*from|sources|fromNode|v|s")) {
    w->stray_edges++;
    return LEGIBLE_OK;
  }
  if (((w->is_weak && w->kind != EDGES) || w->kind > GROUPS) && !cJSON_IsObject(element)) return LEGIBLE_OK;
  for (size_t i = 0; i < LENGTH(foreign) && w->kind <= MIXED; i++)
    if (lg_json_has_mark(element, foreign[i].mark)) return refuse_foreign(d->reader, i);
  if (!cJSON_IsObject(element) && !cJSON_IsArray(element)) {
    if (w->kind == NODES) return lg_add_node(d->reader, json_text(element), (slice){0}, &(quantities){0});
    w->is_lost = true;
    return REFUSE(d->reader, "an element should be an object");
  }
  if (is_column(w, element, key))
    return REFUSE(d->reader,
                  "\"%.*s\" is a column of values: write an object for each node and each edge, as pandas "
                  "does with orient=\"records\"",
                  SHOWN(key));
  switch (w->kind) {
    case OWN_NODES:
      return w->owner->add_own_node(d, element, w->owner);
    case PLACEMENTS:
      return lg_add_placement(d, element);
    case GROUPS:
      lg_notice_json(d->reader, element, ON_GROUP);
      w->groups += !lg_json_find(element, "@id");
      TRY(lg_add_outsider(d, element, w->owner));
      return lg_mark_container(d->reader, json_text(lg_json_find(element, "@id")));
    case ROOT_PORTS:
      return lg_add_outsider(d, element, w->owner);
    case CSS_RULES:
      return lg_add_css_rule(&d->styles, element);
    case CX_RULES:
      return lg_add_cx_rule(&d->styles, element, '\0');
    case NODE_BYPASSES:
      return lg_add_cx_rule(&d->styles, element, 'n');
    case EDGE_BYPASSES:
      return lg_add_cx_rule(&d->styles, element, 'e');
    default:
      return w->kind == EDGES || (w->kind == MIXED && is_edge(element)) ? lg_add_json_edge(d, element)
                                                                        : lg_add_json_node(d, element, key);
  }
}

/* Each failure doubles the wait, so a list with no plain elements pays next to nothing. */
static legible_status try_short_way(json_scanner *s, walk *w) {
  enum { MOST_PATIENCE = 255 };
  if (!w->is_array || w->is_weak || w->kind > EDGES) return LEGIBLE_OK;
  if (w->next_try > 0) {
    w->next_try--;
    return LEGIBLE_OK;
  }
  const char *before = s->at;
  TRY(lg_take_plain_json(s, &w->document, w->kind == EDGES));
  w->patience = s->at != before ? 0 : MIN(2 * w->patience + 1, MOST_PATIENCE);
  w->next_try = w->patience;
  return LEGIBLE_OK;
}

static legible_status read_element(json_scanner *s, slice key, void *data) {
  TRY(try_short_way(s, data));
  TRY(lg_json_parse(s));
  return add_element(data, s->value, key);
}

static void forget_labels(label_list *labels, bool of_edges) {
  for (size_t i = 0; i < labels->count; i++)
    if (labels->items[i].is_of_edge == of_edges) labels->items[i].owner = NONE;
}

static void forget_weak_edges(walk *w) {
  json_document *d = &w->document;
  forget_labels(&d->reader->labels, true);
  d->reader->input->links.count = d->hidden_edges.count = d->reader->sketch.route_of.count = 0;
  d->styles.tagged[1].count = w->stray_edges = 0;
  if (w->has_weak_edges) {
    d->evidence.of_edges = lg_usual_dialect();
    d->seen &= TEXT_IDS | NUMBER_IDS | NO_IDS;
  }
  w->has_edge_list &= !w->has_weak_edges;
  w->has_weak_edges = false;
}

static void forget_weak_nodes(walk *w) {
  json_document *d = &w->document;
  input *in = d->reader->input;
  if (d->has_nested_edges) forget_weak_edges(w);
  forget_labels(&d->reader->labels, false);
  in->record_count = in->containers.count = in->members.count = in->aliases.count = 0;
  d->parents.count = d->groups.count = d->neighbours.count = 0;
  d->elk.root_parents.count = d->amendments.count = d->hidden_nodes.count = 0;
  d->elk.routings.count = d->styles.tagged[0].count = 0;
  d->evidence.of_nodes = lg_usual_dialect();
  d->reader->unchosen_node[0] = '\0';
  d->seen &= TEXT_ENDS | NUMBER_ENDS | INDEX_ENDS;
  d->has_nested_edges = d->reader->labels_name_nodes = false;
}

static legible_status read_list(json_scanner *s, walk *w, list_kind kind, bool is_weak) {
  json_document *d = &w->document;
  const input *in = d->reader->input;
  const bool has_nodes = kind != EDGES && kind < PLACEMENTS;
  if (is_weak && (kind == EDGES ? w->has_edge_list : w->has_strong_nodes || in->record_count))
    return lg_json_skip(s);
  if (w->has_weak_edges && !is_weak && kind <= MIXED && kind != NODES) forget_weak_edges(w);
  w->has_weak_edges |= is_weak && kind == EDGES;
  if (has_nodes && !is_weak && !w->has_strong_nodes) forget_weak_nodes(w);
  const size_t nodes = in->record_count, links = d->has_nested_edges ? 0 : in->links.count;
  w->kind = kind;
  w->is_weak = is_weak;
  w->is_array = *s->at == '[';
  w->next_try = w->patience = 0;
  TRY(lg_json_each(s, read_element, w));
  w->has_strong_nodes |= has_nodes && !is_weak;
  w->has_nodes |= w->has_strong_nodes || in->record_count;
  w->has_edge_list |= kind == EDGES || (kind == MIXED && w->depth > 0);

  const bool may_be_fragment = d->evidence.signs & SIGN_CX2 || best_shown(&d->evidence)->comes_in_fragments;
  if (d->has_aspects && may_be_fragment) return LEGIBLE_OK;
  if (links && in->links.count > links && kind != OWN_NODES)
    return REFUSE(d->reader, "there are two lists of edges, such as \"links\" and \"edges\": keep one");
  if (nodes && in->record_count > nodes) return REFUSE(d->reader, "there are two lists of nodes: keep one");
  return LEGIBLE_OK;
}

/* ---- What holds them ---- */

static json_visitor read_member;

static legible_status read_holder(json_scanner *s, slice key, void *data) {
  (void)key;
  return *s->at == '{' ? lg_json_each(s, read_member, data) : lg_json_skip(s);
}

typedef enum {
  NO_SETTING,
  SUBGRAPH_COUNT,
  ELK_OPTIONS,
  VIS_OPTIONS,
  NODE_DEFAULTS,
  EDGE_DEFAULTS,
  CSS_TEXT,
  LEGEND,
  GRAPH_TEXT
} setting_kind;

/* Members that hold for the whole graph. */
static setting_kind setting_at(const walk *w, slice key, char start) {
  if (is_one_of(key, "_subgraph_cnt")) return SUBGRAPH_COUNT;
  if (start == '"' && is_one_of(key, "style|stylesheet")) return CSS_TEXT;
  if (start == '"' && is_one_of(key, "type|layout|layerselect")) return GRAPH_TEXT;
  if ((start == '{' || start == '[') && is_one_of(key, "legend")) return LEGEND;
  if (start != '{') return NO_SETTING;
  if (is_one_of(key, "layoutoptions|properties") && !w->has_strong_nodes) return ELK_OPTIONS;
  if (is_one_of(key, "options")) return VIS_OPTIONS;
  if (is_one_of(key, "defaultnode|itemstyle")) return NODE_DEFAULTS;
  return is_one_of(key, "defaultedge|linestyle") ? EDGE_DEFAULTS : NO_SETTING;
}

/* ECharts hides the categories that its legend has not selected. */
static void notice_legend(reader *r, const cJSON *legend) {
  const cJSON *selected = lg_json_find(legend, "selected|0.selected");
  for (const cJSON *category = selected ? selected->child : NULL; category; category = category->next)
    if (cJSON_IsFalse(category)) lg_notice(r, ON_GRAPH, slice_of("legend"), slice_of("false"));
}

/* In a chart, "layout" says how to draw the graph. Elsewhere it says how the positions were found. */
static void notice_graph_text(walk *w, slice key, slice value) {
  reader *r = w->document.reader;
  if (is_one_of(key, "type"))
    w->is_chart |= spells(value, "graph");
  else if (is_one_of(key, "layout"))
    lg_keep_example(w->layout, value);
  else
    lg_notice(r, ON_GRAPH, key, value);
  if (w->is_chart) lg_notice(r, ON_GRAPH, slice_of("layout"), slice_of(w->layout));
}

static legible_status read_setting(json_scanner *s, walk *w, slice key, setting_kind kind) {
  reader *r = s->reader;
  TRY(lg_json_parse(s));
  const cJSON *value = s->value;
  const char *css = json_text(value).at;
  if (kind == SUBGRAPH_COUNT) {
    if (!lg_parse_count(json_text(value), &w->subgraphs)) w->subgraphs = 0;
    w->document.evidence.of_edges = w->owner;
    w->has_nodes = true;
  } else if (kind == ELK_OPTIONS) {
    w->document.elk.root = lg_elk_options(value, w->document.elk.root);
  } else if (kind == VIS_OPTIONS) {
    const cJSON *groups = lg_json_find(value, "groups");
    declare_undirected(r, lg_json_has_mark(value, "type=undirected")); /* graphology's */
    lg_notice_json(r, lg_json_find(value, "nodes"), ON_NODE);
    lg_notice_json(r, lg_json_find(value, "edges"), ON_EDGE | ON_ROUTE);
    for (const cJSON *group = groups ? groups->child : NULL; group; group = group->next)
      lg_notice_json(r, group, ON_NODE);
  } else if (kind == LEGEND) {
    notice_legend(r, value);
  } else if (kind == GRAPH_TEXT) {
    notice_graph_text(w, key, json_text(value));
  } else if (kind != CSS_TEXT) {
    lg_notice_json(r, value, kind == NODE_DEFAULTS ? ON_NODE : ON_EDGE | ON_ROUTE);
  } else if (css && strchr(css, '{') &&
             (is_as_drawn(r) || strstr(css, "display") || strstr(css, "visibility") ||
              strstr(css, "opacity"))) {
    DOUBT(r, "the style sheet is a text, which was not followed: save it as a list, as cy.json() does");
  }
  return LEGIBLE_OK;
}

/* Notes what a key says of the writer, and refuses one whose files would be half read. */
static legible_status note_key(json_scanner *s, walk *w, slice key) {
  json_evidence *evidence = &w->document.evidence;
  evidence->signs |= lg_signs_of_key(key);
  declare_undirected(s->reader, is_one_of(key, "directed") && *s->at == 'f');
  if (w->depth != 1) return LEGIBLE_OK;
  const json_plotter *plotter = lg_plotter_of_key(key);
  if (plotter) evidence->plotter = plotter;
  for (size_t i = 0; i < LENGTH(foreign); i++)
    if (is_one_of(key, foreign[i].keys) && begins_with(s->at, foreign[i].value))
      return refuse_foreign(s->reader, i);
  return LEGIBLE_OK;
}

/* `start` is the first character of the key's value. */
static list_kind kind_of_list(const walk *w, slice key, char start, bool *is_weak) {
  if (start != '[' && start != '{') return NO_LIST;
  for (size_t i = 0; i < LENGTH(lists); i++) {
    if (!is_one_of(key, lists[i].keys)) continue;
    *is_weak = lists[i].is_weak;
    return start == '[' ? lists[i].if_array : lists[i].if_object;
  }
  *is_weak = true;
  return start == '[' && w->owner && w->owner->add_own_node ? OWN_NODES : NO_LIST;
}

/* The lists that were found are the only ones of nodes and edges. */
static list_kind kind_by_location(const walk *w, uint64_t offset, list_kind by_key, bool *is_weak) {
  const bool has_nodes = offset == w->location.nodes;
  const bool has_edges = offset == w->location.edges;
  if (!has_nodes && !has_edges)
    return by_key <= OWN_NODES || (by_key == HOLDER && *is_weak) ? NO_LIST : by_key;
  if (by_key == OWN_NODES) return by_key;
  *is_weak = false;
  if (has_nodes && has_edges) return MIXED;
  return has_nodes ? NODES : EDGES;
}

static legible_status enter_holder(json_scanner *s, walk *w, slice key, bool is_weak) {
  if (w->depth > 1 || (is_weak && w->has_nodes)) return lg_json_skip(s);
  w->has_edge_list |= is_one_of(key, "elements"); /* Cytoscape leaves out a list that is empty */
  const bool is_series = is_one_of(key, "series") && !w->has_nodes;
  w->depth++;
  w->is_in_weak_holder = is_weak;
  const legible_status status = lg_json_each(s, *s->at == '[' ? read_holder : read_member, w);
  w->is_in_weak_holder = false;
  w->depth--;
  if (is_series && w->has_nodes) w->document.evidence.signs |= SIGN_SERIES;
  return status;
}

static legible_status read_member(json_scanner *s, slice key, void *data) {
  walk *w = data;
  w->owner = lg_dialect_of_key(key);
  TRY(note_key(s, w, key));
  bool is_weak = false;
  list_kind kind = kind_of_list(w, key, *s->at, &is_weak);
  if (w->location.is_found) kind = kind_by_location(w, offset_of(&s->reader->file, s->at), kind, &is_weak);
  const setting_kind setting = setting_at(w, key, *s->at);
  if (setting != NO_SETTING && kind > MIXED) return read_setting(s, w, key, setting);
  if (kind == NO_LIST) return lg_json_skip(s);
  if (kind == HOLDER) return enter_holder(s, w, key, is_weak);
  return read_list(s, w, kind, is_weak || (w->is_in_weak_holder && kind <= EDGES));
}

/* Whether the array's first element starts with an aspect, and not with a node's own member of that name. */
static bool starts_with_an_aspect(const char *at) {
  at = skip_space(at + 1);
  if (*at != '{') return false;
  at = skip_space(at + 1);
  if (*at != '"') return false;
  const slice key = {at + 1, strcspn(at + 1, "\"")};
  const char *value = key.at + key.size + strspn(key.at + key.size, "\": \t\n");
  return is_one_of(key, CX_ASPECTS) && (*value == '[' || is_one_of(key, "cxversion|hasfragments"));
}

legible_status lg_walk_json(json_scanner *s, walk *w) {
  window *file = &s->reader->file;
  while (w->location.holder >= offset_of(file, file->text + file->size) && file->more) {
    s->at = file->text + file->size;
    TRY(lg_slide(file, &s->at));
  }
  if (w->location.is_found) s->at = file->text + MIN(w->location.holder - file->bytes_passed, file->size);
  TRY(lg_json_skip_space(s));
  w->document.has_aspects = *s->at == '[' && starts_with_an_aspect(s->at);
  if (*s->at == '[' && !w->document.has_aspects) {
    w->document.evidence.signs |= SIGN_BARE_LIST;
    return read_list(s, w, MIXED, false);
  }
  w->depth = 1;
  return lg_json_each(s, w->document.has_aspects ? read_holder : read_member, w);
}
