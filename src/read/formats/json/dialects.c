#include "read/formats/json/dialects.h"

#include "read/formats/json/elk.h"
#include "read/formats/json/graphviz_objects.h"

/* In order of priority. The last has no mark. */
enum {
  GRAPHVIZ,
  ELK,
  CX,
  DAGRE,
  CANVAS,
  REACT_FLOW,
  LIKE_REACT_FLOW,
  G6,
  G6_4,
  WEBCOLA,
  VIS,
  CYTOSCAPE,
  ECHARTS,
  USUAL,
  DIALECTS
};

_Static_assert(DIALECTS <= 32, "a set of dialects has a bit for each");

#define REACT_FLOW_TRAITS                                                                            \
  .paths = {[FIELD_POSITION] = "position",                                                           \
            [FIELD_ORIGIN] = "origin",                                                               \
            [FIELD_PARENT] = "parentId|parentNode",                                                  \
            [FIELD_WIDTH] = "measured.width|width|dimensions.width|style.width|initialWidth",        \
            [FIELD_HEIGHT] = "measured.height|height|dimensions.height|style.height|initialHeight"}, \
  .group_mark = "type=group", .gives_corners = true, .is_relative = true, .ends_are_ids = true,      \
  .paints_curves = true, .hidden = HIDDEN_HIDES

/* Of the rows that may be a plotter's file with some extra keys. */
#define GENERIC_TRAITS .yields_its_name = true, .hidden = HIDDEN_MAY_HIDE

/* clang-format off */
static const dialect dialects[DIALECTS] = {
  [GRAPHVIZ] = {"Graphviz", "_gvid", "_gvid",
    .own_keys = "objects|_subgraph_cnt",
    .paths = {[FIELD_ID] = "_gvid", [FIELD_LABEL] = "name", [FIELD_POSITION] = "pos", [FIELD_STYLE] = "style",
              [FIELD_SOURCE] = "tail", [FIELD_TARGET] = "head", [FIELD_STOPS_AT] = "lhead|ltail"},
    .sizes_are_inches = true, .is_round = true, .labels_name_nodes = true, .y_points_up = true,
    .ends_are_ids = true, .needs_no_edges = true, .lists_subgraphs = true,
    .layout_advice = "dot -Tjson GRAPH.gv | legible -",
    .add_own_node = lg_add_graphviz_object,
    .add_node_labels = lg_add_graphviz_node_labels, .add_edge_labels = lg_add_graphviz_edge_labels},
  [ELK] = {"ELK",
    .own_keys = "children|ports", .end_lists_mark = "!source+sources",
    .paths = {[FIELD_SOURCE] = "sources", [FIELD_TARGET] = "targets", [FIELD_ROUTE] = "sections|bendPoints"},
    .gives_corners = true, .is_relative = true, .ends_are_ids = true,
    .add_own_node = lg_add_elk_child, .is_mistaken = lg_is_mere_tree,
    .check_nodes = lg_check_elk_positions, .settle_nodes = lg_settle_elk_nodes},
  [CX] = {"Cytoscape (CX)", "@id+!id", "s+t+!source+!from",
    .paths = {[FIELD_ID] = "@id", [FIELD_SOURCE] = "s", [FIELD_TARGET] = "t"},
    .needs_edge_mark = true, .ends_are_ids = true, .needs_no_edges = true, .comes_in_fragments = true,
    .layout_advice = "in Cytoscape, and export the network with its view"},
  [DAGRE] = {"dagre", "v+value+!id+!key+!x+!pos+!position|v+parent+!id+!key+!x", "v+w+!source+!from",
    .paths = {[FIELD_ID] = "v", [FIELD_POSITION] = "value", [FIELD_WIDTH] = "value.width",
              [FIELD_HEIGHT] = "value.height", [FIELD_PARENT] = "parent", [FIELD_SOURCE] = "v",
              [FIELD_TARGET] = "w", [FIELD_ROUTE] = "value.points", [FIELD_SHAPE] = "value.shape",
              [FIELD_LABEL_BOX] = "value"},
    .needs_edge_mark = true, .ends_are_ids = true},
  [CANVAS] = {"JSON Canvas",
    "type=text+text+x+width|type=file+file+x+width|type=link+url+x+width|type=group+x+width", "fromNode",
    .paths = {[FIELD_TEXT] = "text|file|url", [FIELD_SOURCE] = "fromNode", [FIELD_TARGET] = "toNode"},
    .group_mark = "type=group", .gives_corners = true, .ends_are_ids = true, .needs_no_edges = true,
    .needs_edge_mark = true, .paints_curves = true},
  [REACT_FLOW] = {"React Flow",
    "positionAbsolute|computedPosition|position+measured|position+extent=parent|"
    "position+sourcePosition|position+targetPosition|position+dragging",
    REACT_FLOW_TRAITS, .shown_by = SIGN_VIEWPORT, .not_shown_with = SIGN_ELEMENTS, .hint_mark = "position.x",
    .amending_keys = "measured|dimensions|style|initialWidth|initialHeight|origin|width|height|type|"
                     "parentId|parentNode"},
  [LIKE_REACT_FLOW] = {"React Flow",
    "id+position.x+data+width|id+position.x+data+style.width|id+position.x+data+type|"
    "position+data+parentId|position+data+parentNode",
    REACT_FLOW_TRAITS, .guessed_dialect = &dialects[REACT_FLOW]},
  [G6] = {"G6", "style.x+!x+!position",
    .own_keys = "combos|cygroups",
    .paths = {[FIELD_POSITION] = "style", [FIELD_WIDTH] = "style.size.0|style.size",
              [FIELD_HEIGHT] = "style.size.1|style.size", [FIELD_SHAPE] = "type"},
    .is_round = true, .ends_are_ids = true, .needs_no_edges = true},
  [G6_4] = {"G6 4", "x+style+type=circle|x+style+type=ellipse|x+style+type=rect|x+labelCfg|x+anchorPoints|x+comboId",
    .paths = {[FIELD_WIDTH] = "size.0", [FIELD_HEIGHT] = "size.1", [FIELD_SHAPE] = "type"},
    .shown_by = SIGN_COMBOS | SIGN_END_POINTS, .size_is_diameter = true, .is_round = true},
  [WEBCOLA] = {"WebCola", "bounds.X+!x",
    .paths = {[FIELD_POSITION] = ".|bounds", [FIELD_FAR_CORNER] = "bounds"}},
  [VIS] = {"vis-network", "connections+id",
    .paths = {[FIELD_NEIGHBOURS] = "connections"},
    GENERIC_TRAITS},
  [CYTOSCAPE] = {"Cytoscape.js", "data",
    .paths = {[FIELD_POSITION] = "position", [FIELD_PARENT] = "data.parent", [FIELD_ALIAS] = "data.value"},
    GENERIC_TRAITS, .has_weak_marks = true, .named_by = SIGN_ELEMENTS | SIGN_BARE_LIST,
    .shows_node_labels = true, .numbers_spell_ids = true, .hides_members = true},
  [ECHARTS] = {"ECharts", "symbolSize|itemStyle|category",
    .paths = {[FIELD_LABEL] = "name"},
    GENERIC_TRAITS, .has_weak_marks = true, .named_by = SIGN_SERIES, .numbers_may_be_indices = true},
  [USUAL] = {"", /* D3, NetworkX, graphology, sigma.js, GEG and the Graph Drawing Contest */
    .paths = {[FIELD_ID] = "id|key|*id", [FIELD_POSITION] = ".|*position|*pos|*viz.position",
              [FIELD_WIDTH] = "*width", [FIELD_HEIGHT] = "*height", [FIELD_SOURCE] = "*source|*from|*tail",
              [FIELD_TARGET] = "*target|*to|*head", [FIELD_SHAPE] = "*shape|style.shape",
              [FIELD_ROUTE] = "path|pos|bends|points|controlPoints|style.controlPoints"},
    GENERIC_TRAITS, .has_weak_marks = true, .has_short_way = true},
};
/* clang-format on */

static const json_plotter plotters[] = {{"NetworkX", "multigraph", .ignores_hidden = true},
                                        {"graphology", "attributes"}};

/* A sign is an outer key, or the mark of an edge. */
static const struct {
  unsigned sign;
  const char *key, *edge_mark;
} sign_sources[] = {{SIGN_LINKS, "links"},       {SIGN_ELEMENTS, "elements"},
                    {SIGN_VIEWPORT, "viewport"}, {SIGN_COMBOS, "combos"},
                    {SIGN_CX2, "cxversion"},     {SIGN_END_POINTS, .edge_mark = "startPoint+endPoint"}};

/* The keys that are read in every dialect, though no row has them, and the holders that '*' looks in. */
static const char other_keywords[] = "x|y|z|name|radius|r|size|attributes|metadata|classes";

/* ---- Rows ---- */

const dialect *lg_usual_dialect(void) {
  return &dialects[USUAL];
}

const dialect *lg_next_dialect(const dialect *d) {
  if (!d) return dialects;
  return d == &dialects[USUAL] ? NULL : d + 1;
}

const dialect *lg_better_dialect(const dialect *a, const dialect *b) {
  return a < b ? a : b;
}

uint32_t lg_dialect_bit(const dialect *d) {
  return UINT32_C(1) << (d - dialects);
}

const dialect *lg_dialect_of(const cJSON *element, bool is_edge) {
  for (const dialect *d = dialects; d < &dialects[USUAL]; d++)
    if (lg_json_has_mark(element, is_edge ? d->edge_mark : d->node_mark)) return d;
  return &dialects[USUAL];
}

const dialect *lg_dialect_of_end_lists(const cJSON *edge) {
  for (const dialect *d = dialects; d < dialects + DIALECTS; d++)
    if (d->end_lists_mark && lg_json_has_mark(edge, d->end_lists_mark)) return d;
  return NULL;
}

const dialect *lg_dialect_of_key(slice outer_key) {
  for (const dialect *d = dialects; d < dialects + DIALECTS; d++)
    if (d->own_keys && is_one_of(outer_key, d->own_keys)) return d;
  return NULL;
}

const json_plotter *lg_plotter_of_key(slice top_key) {
  for (size_t i = 0; i < LENGTH(plotters); i++)
    if (is_one_of(top_key, plotters[i].key)) return &plotters[i];
  return NULL;
}

/* ---- Signs ---- */

unsigned lg_signs_of_key(slice outer_key) {
  unsigned signs = 0;
  for (size_t i = 0; i < LENGTH(sign_sources); i++)
    if (sign_sources[i].key && is_one_of(outer_key, sign_sources[i].key)) signs |= sign_sources[i].sign;
  return signs;
}

unsigned lg_signs_of_edge(const cJSON *edge) {
  unsigned signs = 0;
  for (size_t i = 0; i < LENGTH(sign_sources); i++)
    if (sign_sources[i].edge_mark && lg_json_has_mark(edge, sign_sources[i].edge_mark))
      signs |= sign_sources[i].sign;
  return signs;
}

/* "links" is a sign of D3, and "elements" of Cytoscape. To both, "hidden" is just an attribute. */
static bool obeys_hidden(const dialect *row, unsigned signs, const json_plotter *plotter) {
  if (row->hidden != HIDDEN_MAY_HIDE) return row->hidden == HIDDEN_HIDES;
  return !(signs & (SIGN_LINKS | SIGN_ELEMENTS)) && !(plotter && plotter->ignores_hidden);
}

json_writer lg_json_writer(const dialect *row, unsigned signs, const json_plotter *plotter) {
  json_writer writer = {.row = row,
                        .name = row->name,
                        .layout_advice = row->layout_advice,
                        .y_points_up = row->y_points_up || plotter,
                        .obeys_hidden = obeys_hidden(row, signs, plotter),
                        .needs_no_edges = row->needs_no_edges};
  if (row->named_by && !(signs & row->named_by)) writer.name = "";
  if (plotter && row->yields_its_name) writer.name = plotter->name;
  if (signs & SIGN_CX2) { /* whose elements have no mark of their own */
    writer.name = "Cytoscape (CX2)";
    writer.layout_advice = dialects[CX].layout_advice;
    writer.needs_no_edges = true;
  }
  return writer;
}

/* ---- Fields ---- */

const cJSON *lg_json_field(const cJSON *element, const dialect *d, json_field field) {
  const cJSON *found = lg_json_find(element, d->paths[field]);
  return found || d == &dialects[USUAL] ? found : lg_json_find(element, dialects[USUAL].paths[field]);
}

bool lg_is_json_keyword(slice key) {
  bool found = key.size == 1 || lg_starts_a_path(other_keywords, key);
  for (const dialect *d = dialects; d <= dialects + USUAL && !found; d++)
    found = lg_starts_a_path(d->node_mark, key) || lg_starts_a_path(d->edge_mark, key);
  for (json_field field = 0; field < FIELD_COUNT && !found; field++)
    found = field != FIELD_SHAPE && lg_starts_a_path(dialects[USUAL].paths[field], key);
  return found;
}
