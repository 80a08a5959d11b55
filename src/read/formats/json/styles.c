#include "read/formats/json/styles.h"

#include "read/formats/json/lookup.h"
#include "read/formats/unread.h"

enum { STRAIGHT, BENT_IF_PARALLEL, BENT };

#define DEFAULT_SIDE 30            /* of a node in Cytoscape.js */
#define BYPASS (UINT64_C(1) << 62) /* outranks any rule */

/* A property with `true_values` is true if its value is one of them. */
static const struct {
  const char *keys, *true_values;
} properties[PROPERTIES] = {
    [IS_REMOVED] = {"display|node_visible|edge_visible|node_visibility|edge_visibility", "none|false"},
    [IS_UNSEEN] = {"visibility", "hidden"},
    [IS_CLEAR] = {"opacity", "0|0.0"},
    [CURVE] = {"curve-style|edge_bend|edge_control_points"},
    [STYLE_WIDTH] = {"width|node_width"},
    [STYLE_HEIGHT] = {"height|node_height"},
    [STYLE_SIZE] = {"node_size"},
    [PADDING] = {"padding"},
    [IS_OVAL] = {"shape|node_shape", "ellipse"}};

/* ---- Rules ---- */

static unsigned property_bit(property p) {
  return 1U << p;
}

static property property_of(const cJSON *member) {
  property p = 0;
  while (p < PROPERTIES && !is_one_of(slice_of(member->string), properties[p].keys)) p++;
  return p;
}

/* Whether mapData(field, from, to, least, greatest) never gives 0. */
static bool maps_above_zero(slice text) {
  if (!text.at || !begins_with(text.at, "mapdata(")) return false;
  for (int i = 0; i < 3; i++) next_token(&text, ",");
  double least, greatest;
  return lg_parse_real(trimmed(next_token(&text, ",")), &least) &&
         lg_parse_real(trimmed(next_token(&text, ",)")), &greatest) && least > 0 && greatest > 0;
}

static double value_of(property p, const cJSON *member) {
  slice text = lg_json_as_text(member);
  double number;
  if (p == CURVE) {
    if (!text.size || is_one_of(text, "straight|straight-triangle|haystack")) return STRAIGHT;
    return is_one_of(text, "bezier") ? BENT_IF_PARALLEL : BENT;
  }
  if (p == IS_CLEAR && maps_above_zero(text)) return 0;
  if (text.at && (strchr(text.at, '(') || spells(text, ANY_VALUE))) return NAN;
  if (properties[p].true_values) return is_one_of(text, properties[p].true_values);
  if (text.at && text.size > 2 && begins_with(text.at + text.size - 2, "px")) text.size -= 2;
  return lg_parse_real(text, &number) ? number : NAN;
}

static legible_status add_rule(style_sheet *sheet, slice tag, const cJSON *members, uint64_t rank) {
  const size_t known = sheet->selected.count;
  uint32_t name;
  RESERVE(sheet->styles, sheet->capacity, known + 1);
  TRY(lg_intern(&sheet->selected, tag, &name));
  style *s = &sheet->styles[name];
  if (name == known) *s = (style){{0}};
  for (const cJSON *member = cJSON_IsObject(members) ? members->child : NULL; member; member = member->next) {
    const property p = property_of(member);
    if (p == PROPERTIES) continue;
    s->values[p] = value_of(p, member);
    sheet->rule_count++;
    s->ranks[p] = rank + sheet->rule_count;
  }
  return LEGIBLE_OK;
}

/* For a rule whose elements are not known. One that keeps them straight does no harm, and one that shows them
 * matters only if another hides some. */
static void pass_over_rule(style_sheet *sheet, const cJSON *members, bool may_select_nodes) {
  for (const cJSON *member = cJSON_IsObject(members) ? members->child : NULL; member; member = member->next) {
    const property p = property_of(member);
    if (p < PROPERTIES && (p <= CURVE ? value_of(p, member) != 0 : may_select_nodes))
      sheet->unfollowed |= property_bit(p);
    if (p < CURVE) sheet->may_show |= property_bit(p);
  }
}

/* The tag is `kind` and then `rest`. */
static legible_status add_rule_for(style_sheet *sheet, const char *kind, slice rest, const cJSON *members) {
  TRY(join_in(&sheet->text, slice_of(kind), "", rest));
  return add_rule(sheet, contents_of(&sheet->text), members, 0);
}

static legible_status add_selector(style_sheet *sheet, slice selector, const cJSON *members) {
  const bool of_nodes = !begins_with(selector.at, "edge"), of_edges = !begins_with(selector.at, "node");
  const slice rest = after(selector, of_nodes && of_edges ? *selector.at == '*' : strlen("node"));
  slice name = after(rest, rest.size > 0);
  if (is_one_of(rest, ":selected|:active|:grabbed|:parent|:loop"))
    return LEGIBLE_OK; /* which are never scored so */
  const size_t size = name.size;
  if (rest.size && (!strchr(".#", *rest.at) || next_token(&name, ".#:[ >$").size != size)) {
    pass_over_rule(sheet, members, of_nodes);
    return LEGIBLE_OK;
  }
  if (of_nodes) TRY(add_rule_for(sheet, "n", rest, members));
  if (of_edges) TRY(add_rule_for(sheet, "e", rest, members));
  return LEGIBLE_OK;
}

legible_status lg_add_css_rule(style_sheet *sheet, const cJSON *rule) {
  for (slice selectors = json_text(lg_json_find(rule, "selector")); selectors.size;) {
    const slice one = trimmed(next_token(&selectors, ","));
    if (one.size) TRY(add_selector(sheet, one, lg_json_find(rule, "style|css")));
  }
  return LEGIBLE_OK;
}

legible_status lg_add_cx_rule(style_sheet *sheet, const cJSON *rule, char kind) {
  const slice owner = json_text(lg_json_find(rule, "properties_of"));
  sheet->is_size_locked |= lg_json_has_mark(rule, "dependencies.nodeSizeLocked=true");
  pass_over_rule(sheet, lg_json_find(rule, "mappings|nodeMapping"), true);
  pass_over_rule(sheet, lg_json_find(rule, "edgeMapping"), false);
  TRY(add_rule(sheet, slice_of("n"),
               lg_json_find(rule, is_one_of(owner, "nodes:default") ? "properties" : "default.node"), 0));
  TRY(add_rule(sheet, slice_of("e"),
               lg_json_find(rule, is_one_of(owner, "edges:default") ? "properties" : "default.edge"), 0));
  if (is_one_of(owner, "nodes|edges")) kind = lower_case(*owner.at);
  if (!kind) return LEGIBLE_OK;
  TRY(join_in(&sheet->text, (slice){&kind, 1}, "#", json_text(lg_json_find(rule, "applies_to|id"))));
  return add_rule(sheet, contents_of(&sheet->text), lg_json_find(rule, "properties|v"), BYPASS);
}

/* ---- Elements ---- */

static legible_status add_tag(style_sheet *sheet, bool is_edge, size_t index, const char *mark, slice name) {
  uint32_t number;
  if (!name.size) return LEGIBLE_OK;
  TRY(join_in(&sheet->text, slice_of(is_edge ? "e" : "n"), mark, name));
  TRY(lg_intern(&sheet->tags, contents_of(&sheet->text), &number));
  return push_names(&sheet->tagged[is_edge], (uint32_t)index, number);
}

legible_status lg_tag_element(reader *r, style_sheet *sheet, const cJSON *element, bool is_edge) {
  const size_t index = (is_edge ? edges_so_far(r) : r->input->record_count) - 1;
  const cJSON *classes = lg_json_find(element, "classes");
  TRY(add_tag(sheet, is_edge, index, "#", json_text(lg_json_find(element, "data.id|@id|id"))));
  for (slice rest = json_text(classes); rest.size;)
    TRY(add_tag(sheet, is_edge, index, ".", next_token(&rest, " ")));
  for (const cJSON *item = classes ? classes->child : NULL; item; item = item->next)
    TRY(add_tag(sheet, is_edge, index, ".", json_text(item)));
  /* Cytoscape.js keeps the id in "data". Other writers mean other things by an element's style. */
  const cJSON *own = lg_json_find(element, "id|source") ? NULL : lg_json_find(element, "style|css");
  if (!own) return LEGIBLE_OK;
  TRY(add_tag(sheet, is_edge, index, "@", DECIMAL(index)));
  return add_rule(sheet, contents_of(&sheet->text), own, BYPASS);
}

static void overlay(const style_sheet *sheet, slice tag, style *to) {
  const uint32_t name = lg_find_name(&sheet->selected, tag);
  for (property p = 0; name != NONE && p < PROPERTIES; p++)
    if (sheet->styles[name].ranks[p] > to->ranks[p]) {
      to->ranks[p] = sheet->styles[name].ranks[p];
      to->values[p] = sheet->styles[name].values[p];
    }
}

/* The elements are taken in order. `*next` is the first of the tags that have not been used. */
static style style_of(style_sheet *sheet, bool is_edge, size_t index, size_t *next) {
  const name_list *tagged = &sheet->tagged[is_edge];
  style found = {{0}};
  overlay(sheet, slice_of(is_edge ? "e" : "n"), &found);
  for (; *next < tagged->count && tagged->items[*next] <= index; *next += 2)
    overlay(sheet, name_of(&sheet->tags, tagged->items[*next + 1]), &found);
  for (property p = IS_REMOVED; p <= IS_CLEAR; p++)
    if (isnan(found.values[p]) ||
        (found.values[p] == 1 && found.ranks[p] < BYPASS && sheet->may_show & property_bit(p)))
      sheet->unfollowed |= property_bit(p);
  return found;
}

static bool is_invisible(const style *s) {
  return s->values[IS_REMOVED] == 1 || s->values[IS_UNSEEN] == 1 || s->values[IS_CLEAR] == 1;
}

static void size_node(reader *r, const style_sheet *sheet, const style *s, node_record *node) {
  const property across = sheet->is_size_locked ? STYLE_SIZE : STYLE_WIDTH;
  const property down = sheet->is_size_locked ? STYLE_SIZE : STYLE_HEIGHT;
  const double width = s->ranks[across] ? s->values[across] : DEFAULT_SIDE;
  const double height = s->ranks[down] ? s->values[down] : DEFAULT_SIDE;
  if (sheet->unfollowed & (property_bit(across) | property_bit(down) | property_bit(PADDING)) ||
      isnan(width + height + s->values[PADDING])) {
    if (is_as_drawn(r)) DOUBT(r, "the style gives some nodes a size by their data, which was not followed");
  } else if (s->ranks[across] || s->ranks[down] || s->ranks[PADDING] || s->ranks[IS_OVAL]) {
    node->width = width + 2 * s->values[PADDING];
    node->height = height + 2 * s->values[PADDING];
    node->is_unframed = true;
    node->is_round = !s->ranks[IS_OVAL] || s->values[IS_OVAL] == 1;
    if (is_as_drawn(r) && (sheet->unfollowed & property_bit(IS_OVAL) || isnan(s->values[IS_OVAL])))
      DOUBT(r,
            "the style gives some nodes a shape by their data, which was not followed; they have the usual "
            "shape");
  }
}

static uint64_t pair_at(const uint32_t *ends) {
  return (uint64_t)MIN(ends[0], ends[1]) << 32 | MAX(ends[0], ends[1]);
}

static int by_value(const void *a, const void *b) {
  return (*(const uint64_t *)a > *(const uint64_t *)b) - (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* `pairs` has those of all edges, sorted. */
static bool is_parallel(const reader *r, const uint64_t *pairs, size_t edge) {
  const uint64_t pair = pair_at(r->input->links.items + 2 * edge);
  const uint64_t *at = bsearch(&pair, pairs, edges_so_far(r), sizeof pair, by_value);
  return (at > pairs && at[-1] == pair) || (at + 1 < pairs + edges_so_far(r) && at[1] == pair);
}

static legible_status style_edges(reader *r, style_sheet *sheet, name_list *hidden) {
  const size_t count = is_as_drawn(r) ? edges_so_far(r) : 0;
  uint64_t *pairs;
  TAKE(&r->input->scratch, pairs, count);
  for (size_t edge = 0; edge < count; edge++) pairs[edge] = pair_at(r->input->links.items + 2 * edge);
  qsort(pairs, count, sizeof *pairs, by_value);
  for (size_t edge = 0, next = 0; edge < edges_so_far(r); edge++) {
    const style s = style_of(sheet, true, edge, &next);
    if (is_invisible(&s)) TRY(push_name(hidden, (uint32_t)edge));
    if (!is_as_drawn(r) || route_of_edge(&r->sketch, edge) != NONE) continue;
    if (s.values[CURVE] == BENT || sheet->unfollowed & property_bit(CURVE) ||
        (s.values[CURVE] == BENT_IF_PARALLEL && is_parallel(r, pairs, edge)))
      TRY(lg_end_route_of(&r->sketch, edge, (sketched_route){PAINTED_PATH}));
  }
  return LEGIBLE_OK;
}

legible_status lg_apply_styles(reader *r, style_sheet *sheet, name_list *hidden_edges) {
  if (!sheet->rule_count && !sheet->unfollowed) return LEGIBLE_OK;
  for (size_t node = 0, next = 0; node < r->input->record_count; node++) {
    const style s = style_of(sheet, false, node, &next);
    node_record *record = &r->input->records[node];
    if (is_invisible(&s))
      record->flags |= s.values[IS_REMOVED] == 1 ? IS_HIDDEN | HIDES_ITS_EDGES : IS_HIDDEN;
    size_node(r, sheet, &s, record);
  }
  TRY(style_edges(r, sheet, hidden_edges));
  if (sheet->unfollowed & (property_bit(IS_REMOVED) | property_bit(IS_UNSEEN) | property_bit(IS_CLEAR)))
    DOUBT(r,
          "the style hides or shows nodes or edges by a rule that was not followed, so they were scored as "
          "if it were not there");
  return LEGIBLE_OK;
}

void lg_free_style_sheet(style_sheet *sheet) {
  lg_free_names(&sheet->selected);
  lg_free_names(&sheet->tags);
  free(sheet->styles);
  free(sheet->text.bytes);
  for (size_t i = 0; i < LENGTH(sheet->tagged); i++) empty_list(&sheet->tagged[i]);
}
