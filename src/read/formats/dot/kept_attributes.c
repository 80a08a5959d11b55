/* Keeps the label and cluster attributes of a DOT graph's nodes, edges and subgraphs until the graph is
 * complete, and then makes its labels and clusters of them. */
#include "read/formats/dot/dot_graph.h"
#include "read/formats/edge_lengths.h"

static legible_status add_set(dot_graph *g, kept_attributes made, uint32_t *index) {
  if (g->attribute_set_count == NONE - 1 || g->attribute_texts.size >= NONE)
    return REFUSE(g->reader, "the labels are over the limit of 4 GiB");
  RESERVE(g->attribute_sets, g->attribute_set_capacity, g->attribute_set_count + 1);
  g->attribute_sets[g->attribute_set_count++] = made;
  *index = (uint32_t)g->attribute_set_count;
  return LEGIBLE_OK;
}

static const char *name_of_length(const dot_graph *g) {
  return length_name(g->reader) ? length_name(g->reader) : "len";
}

/* KEPT_COUNT for an attribute that is not kept. */
static int slot_of(const dot_graph *g, int owner, slice name) {
  if (owner == EDGE && wants_lengths(g->reader->input) && spells(name, name_of_length(g))) return KEPT_LENGTH;
  int which = is_as_drawn(g->reader) ? 0 : ATTRIBUTE_COUNT;
  while (which < ATTRIBUTE_COUNT && !(name.size && *name.at == *lg_graphviz_attribute_names[which] &&
                                      spells(name, lg_graphviz_attribute_names[which])))
    which++;
  const bool is_idle = which == ATTRIBUTE_STYLE && owner != GRAPH;
  return which == ATTRIBUTE_COUNT || is_idle ? KEPT_COUNT : which;
}

legible_status lg_keep_attribute(dot_graph *g, uint32_t *attributes, int owner, slice name, slice text) {
  const int which = slot_of(g, owner, name);
  if (which == KEPT_COUNT) return LEGIBLE_OK;
  if (!*attributes) TRY(add_set(g, (kept_attributes){0}, attributes));
  g->attribute_sets[*attributes - 1].starts[which] = (uint32_t)g->attribute_texts.size + 1;
  TRY(append(&g->attribute_texts, text.at, text.size));
  return append(&g->attribute_texts, "", 1);
}

legible_status lg_overlay_attributes(dot_graph *g, uint32_t *to, uint32_t from) {
  if (!*to) *to = from;
  if (!from || *to == from) return LEGIBLE_OK;
  kept_attributes both = g->attribute_sets[from - 1];
  for (int which = 0; which < KEPT_COUNT; which++)
    if (!both.starts[which]) both.starts[which] = g->attribute_sets[*to - 1].starts[which];
  return add_set(g, both, to);
}

static slice attribute_in(const dot_graph *g, uint32_t attributes, unsigned which) {
  const uint32_t start = attributes ? g->attribute_sets[attributes - 1].starts[which] : 0;
  return slice_of(start ? g->attribute_texts.bytes + start - 1 : NULL);
}

legible_status lg_hand_over_length(dot_graph *g, uint32_t attributes) {
  const slice text = attribute_in(g, attributes, KEPT_LENGTH);
  const size_t edge = edges_so_far(g->reader) - 1;
  g->has_lengths |= text.size > 0;
  if (!text.size && strcmp(name_of_length(g), "len") == 0) return lg_set_length(g->reader, edge, 1);
  return lg_take_length(g->reader, edge, text);
}

graphviz_attributes *lg_spell_out(dot_graph *g, uint32_t attributes, uint32_t first, uint32_t second) {
  const uint32_t ids[] = {first, second};
  for (graphviz_attribute which = 0; which < ATTRIBUTE_COUNT; which++)
    g->attributes.of[which] = attribute_in(g, attributes, which);
  for (int i = 0; i < 2; i++) g->attributes.names[i] = name_of(&g->reader->input->names, ids[i]);
  return &g->attributes;
}

/* ---- Subgraphs ---- */

legible_status lg_add_subgraph(dot_graph *g, uint32_t parent, slice name, uint32_t *index) {
  RESERVE(g->subgraphs, g->subgraph_capacity, g->subgraph_count + 1);
  *index = (uint32_t)g->subgraph_count++;
  dot_subgraph *made = &g->subgraphs[*index];
  *made = (dot_subgraph){.parent = parent};
  return lg_intern(&g->texts, name.at ? name : slice_of("subgraph"), &made->name);
}

/* A subgraph's id is a text that no node can have, as UTF-8 has no byte 0xFF. But fdp lets an edge end on a
 * cluster, as a node of that name with no position, which then serves as its record. */
static legible_status find_record(dot_graph *g, uint32_t index, node_record **record) {
  reader *r = g->reader;
  node_record made = {NAN, NAN, NAN, NAN, NAN};
  TRY(lg_intern_id(r, name_of(&g->texts, g->subgraphs[index].name), &made.label));
  *record = made.label < g->node_count ? &r->input->records[made.label] : NULL;
  if (*record && isnan((*record)->x) && !((*record)->flags & IS_GROUP)) return LEGIBLE_OK;
  TRY(join_in(&g->attributes.text, slice_of("\xFF"), "", DECIMAL(index)));
  TRY(lg_intern_id(r, contents_of(&g->attributes.text), &made.id));
  TRY(lg_add_record(r, made));
  *record = last_record(r);
  return LEGIBLE_OK;
}

legible_status lg_hand_over_subgraphs(dot_graph *g) {
  for (uint32_t i = 1; i < g->subgraph_count; i++) {
    dot_subgraph *s = &g->subgraphs[i];
    node_record *record;
    TRY(find_record(g, i, &record));
    s->id = record->id;
    const uint32_t name = record->label != NONE ? record->label : record->id;
    graphviz_attributes *a = lg_spell_out(g, s->attributes, name, name);
    /* Graphviz writes the graph's title first even if it was set last, when no cluster has inherited it. */
    const graphviz_attribute first = a->of[ATTRIBUTE_LP].size ? ATTRIBUTE_LABEL : ATTRIBUTE_FONTSIZE;
    for (graphviz_attribute which = first; which <= ATTRIBUTE_STYLE; which++)
      for (uint32_t above = i; above && !a->of[which].at;) {
        above = g->subgraphs[above].parent;
        a->of[which] = attribute_in(g, g->subgraphs[above].attributes, which);
      }
    TRY(lg_make_cluster(g->reader, a, record));
    if (s->parent) TRY(push_names(&g->reader->input->members, s->id, g->subgraphs[s->parent].id));
  }
  for (const uint32_t *pair = g->members.items; pair && pair < g->members.items + g->members.count; pair += 2)
    TRY(push_names(&g->reader->input->members, pair[0], g->subgraphs[pair[1]].id));
  return LEGIBLE_OK;
}
