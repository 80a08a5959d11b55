/* Mermaid's SVG. Its flowcharts and its class, state and ER diagrams come from one renderer. The id of an
 * edge may not name its ends, so they are found by their places. */
#include "read/formats/svg/nearest_ends.h"

#define KINDS "flowchart-v2|flowchart-elk|class|classdiagram|statediagram|er"
#define TOO_OLD "this SVG is from an old Mermaid, which legible does not read: draw it with Mermaid 11"
#define LOOP "-cyclic-special"

/* A minifier may have taken out the id. */
static bool is_marked(const svg_element *e) {
  if (e->depth > 1) return false;
  const slice kind = attribute_of(e, "aria-roledescription");
  return kind.at && (attribute_of(e, "id").at || is_one_of(kind, KINDS));
}

static legible_status interpret_root(svg_picture *p, const svg_element *e) {
  const slice kind = attribute_of(e, "aria-roledescription"), id = attribute_of(e, "id");
  if (is_one_of(kind, "error"))
    return REFUSE(p->reader, "this is Mermaid's picture of a syntax error: mend the diagram's source");
  if (!is_one_of(kind, KINDS))
    return DECLINE(
        p,
        "this is a Mermaid \"%.*s\" diagram, which legible does not read: it reads flowcharts, and "
        "class, state and ER diagrams",
        SHOWN(kind));
  lg_describe(p->reader, "%.*s", SHOWN(kind));
  p->own_id = (text_span){p->characters.size, id.size};
  return append(&p->characters, id.at, id.size);
}

static legible_status interpret(svg_picture *p, const svg_element *e, element_sense *sense) {
  if (e->depth == 1) return interpret_root(p, e);
  const slice data_id = attribute_of(e, "data-id"), id = data_id.at ? data_id : attribute_of(e, "id");
  const bool is_g = is_one_of(e->name, "g");
  if (e->item) {
    /* A node's text is within its outline, where the style sheet centres it. */
    if (e->parent_role == INSCRIPTION) return LEGIBLE_OK;
    if (is_g && has_class(e, "label|cluster-label"))
      sense->role = e->item->kind == NODE_ITEM && is_box(e->item->outline) ? INSCRIPTION : CAPTION;
    else if (e->item->kind == GROUP_ITEM && e->parent_role == OUTLINE && is_unpainted(e))
      sense->role = UNPAINTED;
    if (e->item->kind == LABEL_ITEM) sense->name = data_id;
  } else if (e->parent_role == ROUTES && is_one_of(e->name, "path")) {
    *sense =
        (element_sense){ROUTE, EDGE_ITEM, id, has_class(e, "edge-thickness-invisible") || has_no_stroke(e)};
  } else if (is_g && has_class(e, "node|rough-node|icon-shape|image-shape")) {
    *sense = (element_sense){OUTLINE, NODE_ITEM, id};
  } else if (is_g && has_class(e, "cluster|statediagram-cluster")) {
    *sense = (element_sense){OUTLINE, GROUP_ITEM, id};
  } else if (is_g && has_class(e, "edgelabel") &&
             !has_class(e, "label")) { /* with both, it is a corner of a loop */
    *sense = (element_sense){CAPTION, LABEL_ITEM};
  } else if (is_g) {
    if (has_class(e, "edgepaths")) sense->role = ROUTES;
    p->reader->labels.at_ends += has_class(e, "edgeterminals");
    p->boards += has_class(e, "nodes");
  }
  return LEGIBLE_OK;
}

/* ---- Nodes and groups ---- */

static bool take_prefix(slice *text, slice prefix) {
  const bool has = starts_with_bytes(*text, prefix.at, prefix.size) && text->size > prefix.size + 1 &&
                   text->at[prefix.size] == '-';
  if (has) *text = after(*text, prefix.size + 1);
  return has;
}

/* The author's "a" becomes "chart-flowchart-a-7". A subgraph may have no id of the author's, and then has its
 * title. */
static slice name_of_item(const svg_picture *p, const svg_item *item) {
  slice name = spelling_of(p, item->name), kinds = slice_of("flowchart classId state entity");
  take_prefix(&name, spelling_of(p, p->own_id));
  for (slice kind = next_word(&kinds); kind.at; kind = next_word(&kinds)) {
    size_t size = name.size;
    while (size && is_digit(name.at[size - 1])) size--;
    if (size > kind.size + 2 && size < name.size && name.at[size - 1] == '-' && take_prefix(&name, kind))
      return (slice){name.at, size - kind.size - 2};
  }
  const size_t stem = strlen("subGraph");
  const bool is_numbered =
      name.size > stem && starts_with_bytes(name, "subGraph", stem) && is_digit(name.at[stem]);
  const bool is_made_up = !name.size || spells(name, "[object Object]") || is_numbered;
  return is_made_up && item->texts.begin < item->texts.end
             ? trimmed(spelling_of(p, p->texts[item->texts.begin].span))
             : name;
}

/* ---- Edges ---- */

/* A self loop may be three paths, whose ids end in LOOP and "-1", "-mid" or "-2". */
static slice key_of(const svg_picture *p, const svg_item *item) {
  const slice name = spelling_of(p, item->name);
  const char *loop = find_in(name, LOOP "-");
  return loop ? slice_between(name.at, loop + strlen(LOOP)) : name;
}

/* `index` receives that of the edge, or NONE. */
static legible_status add_edge(svg_picture *p, end_finder *finder, const svg_item *link, uint32_t *index) {
  reader *r = p->reader;
  const slice name = spelling_of(p, link->name);
  const bool is_loop = find_in(name, LOOP "-");
  *index = NONE;
  if (is_loop && !find_in(name, LOOP "-1")) return LEGIBLE_OK;
  r->hidden_edges += link->is_hidden;
  if (link->is_hidden) return LEGIBLE_OK;
  if (!name.size && !p->own_id.size)
    DOUBT(r, "the edges have lost their ids, so a self loop may be read as three edges");
  uint32_t ends[2] = {0, 0};
  TRY(is_loop ? lg_find_svg_start(finder, link->points, ends) : lg_find_svg_ends(finder, link->points, ends));
  *index = (uint32_t)edges_so_far(r);
  return lg_add_svg_edge(p, link, ends[0], ends[!is_loop]);
}

/* The edge of each path in order, and of each key. */
typedef struct {
  const svg_item **paths;
  uint32_t *of_path, *of_key;
  size_t count;
} edge_indices;

static legible_status add_edges(svg_picture *p, edge_indices *e) {
  arena *memory = &p->reader->input->scratch;
  TAKE(memory, e->paths, p->item_count); /* NOLINT(bugprone-sizeof-expression): they are pointers */
  TAKE(memory, e->of_path, p->item_count);
  TAKE(memory, e->of_key, p->item_count);
  set_all_to_none(e->of_key, p->item_count);
  const svg_item **shapes;
  TAKE(memory, shapes, p->item_count); /* NOLINT(bugprone-sizeof-expression): they are pointers */
  for (size_t i = 0, id = 0; i < p->item_count; i++)
    if (p->items[i].kind <= GROUP_ITEM) shapes[id++] = &p->items[i];
  end_finder finder;
  TRY(lg_open_end_finder(&finder, p->reader, shapes));
  for (size_t i = 0; i < p->item_count; i++) {
    if (p->items[i].kind != EDGE_ITEM) continue;
    uint32_t key;
    e->paths[e->count] = &p->items[i];
    TRY(add_edge(p, &finder, &p->items[i], &e->of_path[e->count]));
    TRY(lg_intern(&p->keys, key_of(p, &p->items[i]), &key));
    if (e->of_key[key] == NONE) e->of_key[key] = e->of_path[e->count];
    e->count++;
  }
  return LEGIBLE_OK;
}

/* Labels come in the order of the paths. Their data-id says so too, but not in every version, and two edges
 * may have the same one. */
static legible_status add_label(svg_picture *p, const edge_indices *e, const svg_item *label, size_t turn,
                                bool has_turns) {
  if (label->texts.begin == label->texts.end || label->is_hidden) return LEGIBLE_OK;
  const bool is_in_turn =
      has_turns && (!label->name.size || same_text(key_of(p, label), key_of(p, e->paths[turn])));
  const uint32_t key = lg_find_name(&p->keys, key_of(p, is_in_turn ? e->paths[turn] : label));
  const svg_text *text = &p->texts[label->texts.begin];
  if (key == NONE)
    return REFUSE(p->reader,
                  "the label \"%.*s\" belongs to no edge. If an old Mermaid drew it, use Mermaid 11",
                  SHOWN(trimmed(spelling_of(p, text->span))));
  const bool is_own = is_in_turn && !find_in(spelling_of(p, e->paths[turn]->name), LOOP "-");
  return lg_add_svg_label(p, text, text->is_sized ? no_box() : label->background,
                          is_own ? e->of_path[turn] : e->of_key[key], true);
}

static legible_status hand_over(svg_picture *p) {
  if (!p->boards) return DECLINE(p, TOO_OLD);
  size_t labels = 0;
  for (size_t i = 0; i < p->item_count; i++) {
    uint32_t id;
    labels += p->items[i].kind == LABEL_ITEM;
    if (is_box(p->items[i].unpainted))
      p->reader->route_slack = greater(p->reader->route_slack, longer_side(p->items[i].unpainted));
    if (p->items[i].kind <= GROUP_ITEM)
      TRY(lg_add_svg_shape(p, &p->items[i], name_of_item(p, &p->items[i]), &id));
  }
  edge_indices edges = {0};
  TRY(add_edges(p, &edges));
  for (size_t i = 0, turn = 0; i < p->item_count; i++)
    if (p->items[i].kind == LABEL_ITEM)
      TRY(add_label(p, &edges, &p->items[i], turn++, labels == edges.count));
  return LEGIBLE_OK;
}

const svg_writer lg_mermaid_svg = {"Mermaid", is_marked,   interpret, hand_over, "--mermaid-font-family",
                                   TOO_OLD,   .hops = true};
