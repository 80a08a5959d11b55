#include "read/formats/json/dialects.h"

#include "read/formats/unread.h"

#define REACT_FLOW_TRAITS                                                                            \
  .paths = {[FIELD_POSITION] = "position",                                                           \
            [FIELD_ORIGIN] = "origin",                                                               \
            [FIELD_PARENT] = "parentId|parentNode",                                                  \
            [FIELD_WIDTH] = "measured.width|width|dimensions.width|style.width|initialWidth",        \
            [FIELD_HEIGHT] = "measured.height|height|dimensions.height|style.height|initialHeight"}, \
  .group_mark = "type=group", .gives_corners = true, .is_relative = true, .ends_are_ids = true,      \
  .paints_curves = true

/* clang-format off */
const dialect lg_dialects[USUAL + 1] = {
  [GRAPHVIZ] = {"Graphviz", "_gvid",
    .paths = {[FIELD_ID] = "_gvid", [FIELD_LABEL] = "name", [FIELD_POSITION] = "pos", [FIELD_STYLE] = "style",
              [FIELD_SOURCE] = "tail", [FIELD_TARGET] = "head"},
    .sizes_are_inches = true, .is_round = true, .ends_are_ids = true, .needs_no_edges = true},
  [ELK] = {"ELK", /* known by its list, "children" */
    .paths = {[FIELD_SOURCE] = "sources", [FIELD_TARGET] = "targets", [FIELD_ROUTE] = "sections|bendPoints"},
    .gives_corners = true, .is_relative = true, .ends_are_ids = true},
  [CX] = {"Cytoscape (CX)", "@id+!id", "s+t+!source+!from",
    .paths = {[FIELD_ID] = "@id", [FIELD_SOURCE] = "s", [FIELD_TARGET] = "t"},
    .ends_are_ids = true, .needs_no_edges = true},
  [DAGRE] = {"dagre", "v+value+!id+!key+!x+!pos+!position|v+parent+!id+!key+!x", "v+w+!source+!from",
    .paths = {[FIELD_ID] = "v", [FIELD_POSITION] = "value", [FIELD_WIDTH] = "value.width",
              [FIELD_HEIGHT] = "value.height", [FIELD_PARENT] = "parent", [FIELD_SOURCE] = "v",
              [FIELD_TARGET] = "w", [FIELD_ROUTE] = "value.points", [FIELD_SHAPE] = "value.shape"},
    .ends_are_ids = true},
  [CANVAS] = {"JSON Canvas",
    "type=text+text+x+width|type=file+file+x+width|type=link+url+x+width|type=group+x+width", "fromNode",
    .paths = {[FIELD_SOURCE] = "fromNode", [FIELD_TARGET] = "toNode"},
    .group_mark = "type=group", .gives_corners = true, .ends_are_ids = true, .needs_no_edges = true,
    .paints_curves = true},
  [REACT_FLOW] = {"React Flow",
    "positionAbsolute|computedPosition|position+measured|position+extent=parent|"
    "position+sourcePosition|position+targetPosition|position+dragging",
    REACT_FLOW_TRAITS, .hint_mark = "position.x",
    .amending_keys = "measured|dimensions|style|initialWidth|initialHeight|origin|width|height|type|parentId|parentNode"},
  [LIKE_REACT_FLOW] = {"React Flow",
    "id+position.x+data+width|id+position.x+data+style.width|id+position.x+data+type|"
    "position+data+parentId|position+data+parentNode",
    REACT_FLOW_TRAITS, .guess_at = &lg_dialects[REACT_FLOW]},
  [G6] = {"G6", "style.x+!x+!position",
    .paths = {[FIELD_POSITION] = "style", [FIELD_WIDTH] = "style.size.0|style.size",
              [FIELD_HEIGHT] = "style.size.1|style.size", [FIELD_SHAPE] = "type"},
    .is_round = true, .ends_are_ids = true, .needs_no_edges = true},
  [G6_4] = {"G6 4", "x+style+type=circle|x+style+type=ellipse|x+style+type=rect|x+labelCfg|x+anchorPoints|x+comboId",
    .paths = {[FIELD_WIDTH] = "size.0", [FIELD_HEIGHT] = "size.1", [FIELD_SHAPE] = "type"},
    .size_is_diameter = true, .is_round = true},
  [WEBCOLA] = {"WebCola", "bounds.X+!x",
    .paths = {[FIELD_POSITION] = ".|bounds", [FIELD_FAR_CORNER] = "bounds"}},
  [VIS] = {"vis-network", "connections+id",
    .paths = {[FIELD_NEIGHBOURS] = "connections"}},
  [CYTOSCAPE] = {"Cytoscape.js", "data",
    .paths = {[FIELD_POSITION] = "position", [FIELD_PARENT] = "data.parent", [FIELD_ALIAS] = "data.value"}},
  [ECHARTS] = {"ECharts", "symbolSize|itemStyle|category",
    .paths = {[FIELD_LABEL] = "name"}},
  [USUAL] = {"", /* D3, NetworkX, graphology, sigma.js, GEG and the Graph Drawing Contest */
    .paths = {[FIELD_ID] = "id|key|*id", [FIELD_POSITION] = ".|*position|*pos|*viz.position",
              [FIELD_WIDTH] = "*width", [FIELD_HEIGHT] = "*height", [FIELD_SOURCE] = "*source|*from|*tail",
              [FIELD_TARGET] = "*target|*to|*head", [FIELD_SHAPE] = "*shape|style.shape",
              [FIELD_ROUTE] = "path|pos|bends|points|controlPoints|style.controlPoints"}},
};
/* clang-format on */

/* What elements.c looks up by itself, and the holders that '*' looks in. */
static const char other_keywords[] = "x|y|z|name|radius|r|size|attributes|metadata|classes";

const cJSON *lg_json_field(const cJSON *element, const dialect *d, json_field field) {
  const cJSON *found = lg_json_find(element, d->paths[field]);
  return found || d == &lg_dialects[USUAL] ? found : lg_json_find(element, lg_dialects[USUAL].paths[field]);
}

dialect_id lg_dialect_of(const cJSON *element, bool is_edge) {
  if (is_edge && lg_json_has_mark(element, lg_dialects[GRAPHVIZ].node_mark)) return GRAPHVIZ;
  dialect_id id = 0;
  while (id < USUAL &&
         !lg_json_has_mark(element, is_edge ? lg_dialects[id].edge_mark : lg_dialects[id].node_mark))
    id++;
  return id;
}

bool lg_is_json_keyword(slice key) {
  bool found = key.size == 1 || lg_starts_a_path(other_keywords, key) || lg_is_noticed(key);
  for (const dialect *d = lg_dialects; d <= lg_dialects + USUAL && !found; d++)
    found = lg_starts_a_path(d->node_mark, key) || lg_starts_a_path(d->edge_mark, key);
  for (json_field field = 0; field < FIELD_COUNT && !found; field++)
    found = field != FIELD_SHAPE && lg_starts_a_path(lg_dialects[USUAL].paths[field], key);
  return found;
}
