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
    REACT_FLOW_TRAITS},
  [LIKE_REACT_FLOW] = {"React Flow",
    "id+position.x+data+width|id+position.x+data+style.width|id+position.x+data+type|"
    "position+data+parentId|position+data+parentNode",
    REACT_FLOW_TRAITS, .is_doubtful = true},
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

/* ---- Paths and marks ---- */

/* Takes the text up to a separator off a slice. */
static slice cut(slice *text, char separator) {
  const char *found = memchr(text->at, separator, text->size);
  const slice first = {text->at, found ? (size_t)(found - text->at) : text->size};
  *text = after(*text, first.size + (found != NULL));
  return first;
}

static const cJSON *child(const cJSON *parent, slice key) {
  const cJSON *found = parent ? parent->child : NULL;
  if (found && cJSON_IsArray(parent))
    found = is_digit(*key.at) ? cJSON_GetArrayItem(parent, *key.at - '0') : NULL;
  else
    while (found && (found->string[0] != *key.at || strncmp(found->string, key.at, key.size) != 0 ||
                     found->string[key.size]))
      found = found->next;
  return found && !cJSON_IsNull(found) ? found : NULL;
}

/* Most paths that are tried lead nowhere, which their first letter shows. */
static bool may_lead_on(const cJSON *element, const char *path) {
  const bool looks_inside = *path == '*';
  if (!element || element->type != cJSON_Object || !is_letter(path[looks_inside])) return true;
  for (const cJSON *member = element->child; member; member = member->next)
    if (*member->string == path[looks_inside] || (looks_inside && member->type == cJSON_Object)) return true;
  return false;
}

const cJSON *lg_json_follow(const cJSON *element, slice path) {
  static const slice holders[] = {{"data", 4}, {"attributes", 10}, {"metadata", 8}};
  if (path.size > 1 && !may_lead_on(element, path.at)) return NULL;
  while (element && path.size) {
    const slice step = cut(&path, '.');
    if (!step.size) continue;
    const bool looks_inside = *step.at == '*' && step.size > 1;
    const slice key = after(step, looks_inside);
    const cJSON *found = child(element, key);
    for (size_t i = 0; looks_inside && !found && i < LENGTH(holders); i++)
      found = child(child(element, holders[i]), key);
    element = found;
  }
  return element;
}

slice lg_next_path(const char **paths) {
  if (!*paths || !**paths) return (slice){0};
  const slice path = {*paths, strcspn(*paths, "|")};
  *paths += path.size + (path.at[path.size] == '|');
  return path;
}

const cJSON *lg_json_find(const cJSON *element, const char *paths) {
  const cJSON *found = NULL;
  for (slice path; !found && (path = lg_next_path(&paths)).at;) found = lg_json_follow(element, path);
  return found;
}

const cJSON *lg_json_field(const cJSON *element, const dialect *d, json_field field) {
  const cJSON *found = lg_json_find(element, d->paths[field]);
  return found || d == &lg_dialects[USUAL] ? found : lg_json_find(element, lg_dialects[USUAL].paths[field]);
}

slice lg_json_word(const cJSON *value) {
  if (cJSON_IsBool(value)) return slice_of(cJSON_IsTrue(value) ? "true" : "false");
  return value && value->child ? slice_of(ANY_VALUE) : json_text(value);
}

static bool holds(const cJSON *element, slice term) {
  if (*term.at == '!') return !lg_json_follow(element, after(term, 1));
  const cJSON *value = lg_json_follow(element, cut(&term, '='));
  return value && (!term.size || same_text(term, lg_json_word(value)));
}

bool lg_json_has_mark(const cJSON *element, const char *marks) {
  for (slice mark; (mark = lg_next_path(&marks)).at;) {
    bool all_hold = true;
    while (all_hold && mark.size) all_hold = holds(element, cut(&mark, '+'));
    if (all_hold) return true;
  }
  return false;
}

dialect_id lg_dialect_of(const cJSON *element, bool is_edge) {
  if (is_edge && lg_json_has_mark(element, lg_dialects[GRAPHVIZ].node_mark)) return GRAPHVIZ;
  dialect_id id = 0;
  while (id < USUAL &&
         !lg_json_has_mark(element, is_edge ? lg_dialects[id].edge_mark : lg_dialects[id].node_mark))
    id++;
  return id;
}

/* Only the first step of a path can be an element's own member. */
static bool starts_a_path(const char *paths, slice key) {
  for (const char *at = paths; at && *at; at += *at != '\0') {
    at += strspn(at, "*!");
    if (strncmp(at, key.at, key.size) == 0 && strchr("|+.=", at[key.size])) return true;
    at += strcspn(at, "|+");
  }
  return false;
}

bool lg_is_json_keyword(slice key) {
  bool found = key.size == 1 || starts_a_path(other_keywords, key) || lg_is_noticed(key);
  for (const dialect *d = lg_dialects; d <= lg_dialects + USUAL && !found; d++)
    found = starts_a_path(d->node_mark, key) || starts_a_path(d->edge_mark, key);
  for (json_field field = 0; field < FIELD_COUNT && !found; field++)
    found = field != FIELD_SHAPE && starts_a_path(lg_dialects[USUAL].paths[field], key);
  return found;
}
