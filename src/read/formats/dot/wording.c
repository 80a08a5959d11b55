/* Keeps the words of a DOT graph's nodes, edges and subgraphs until the graph is complete, and then makes its
 * labels and clusters of them. */
#include "read/formats/dot/dot_graph.h"

static legible_status add_wording(dot_graph *g, wording made, uint32_t *index) {
  if (g->wording_count == NONE - 1 || g->word_texts.size >= NONE)
    return REFUSE(g->reader, "the labels are over the limit of 4 GiB");
  RESERVE(g->wordings, g->wording_capacity, g->wording_count + 1);
  g->wordings[g->wording_count++] = made;
  *index = (uint32_t)g->wording_count;
  return LEGIBLE_OK;
}

legible_status lg_set_word(dot_graph *g, uint32_t *words, int owner, slice name, slice text) {
  graphviz_word word = 0;
  while (word < WORD_COUNT &&
         !(name.size && *name.at == *lg_graphviz_words[word] && spells(name, lg_graphviz_words[word])))
    word++;
  if (word == WORD_COUNT || (word == WORD_STYLE && owner != GRAPH) || (word == WORD_LABEL && owner == NODE))
    return LEGIBLE_OK;
  if (!*words) TRY(add_wording(g, (wording){0}, words));
  g->wordings[*words - 1].starts[word] = (uint32_t)g->word_texts.size + 1;
  TRY(append(&g->word_texts, text.at, text.size));
  return append(&g->word_texts, "", 1);
}

legible_status lg_overlay_words(dot_graph *g, uint32_t *to, uint32_t from) {
  if (!*to) *to = from;
  if (!from || *to == from) return LEGIBLE_OK;
  wording both = g->wordings[from - 1];
  for (graphviz_word word = 0; word < WORD_COUNT; word++)
    if (!both.starts[word]) both.starts[word] = g->wordings[*to - 1].starts[word];
  return add_wording(g, both, to);
}

static slice word_in(const dot_graph *g, uint32_t words, graphviz_word word) {
  const uint32_t start = words ? g->wordings[words - 1].starts[word] : 0;
  return slice_of(start ? g->word_texts.bytes + start - 1 : NULL);
}

graphviz_words *lg_spell_out(dot_graph *g, uint32_t words, uint32_t first, uint32_t second) {
  const uint32_t ids[] = {first, second};
  for (graphviz_word word = 0; word < WORD_COUNT; word++) g->words.of[word] = word_in(g, words, word);
  for (int i = 0; i < 2; i++) g->words.names[i] = name_of(&g->reader->input->names, ids[i]);
  return &g->words;
}

/* ---- Subgraphs ---- */

legible_status lg_add_subgraph(dot_graph *g, uint32_t parent, slice name, uint32_t *index) {
  RESERVE(g->subgraphs, g->subgraph_capacity, g->subgraph_count + 1);
  dot_subgraph *made = &g->subgraphs[ *index = (uint32_t)g->subgraph_count++];
  *made = (dot_subgraph){.parent = parent};
  return lg_intern(&g->texts, name.at ? name : slice_of("subgraph"), &made->name);
}

/* A subgraph's id is a text that no node can have. But fdp lets an edge end on a cluster, as a node of that
 * name with no position, which then serves as its record. */
static legible_status find_record(dot_graph *g, uint32_t index, node_record **record) {
  reader *r = g->reader;
  node_record made = {NAN, NAN, NAN, NAN, NAN};
  TRY(lg_intern_id(r, name_of(&g->texts, g->subgraphs[index].name), &made.label));
  *record = made.label < g->node_count ? &r->input->records[made.label] : NULL;
  if (*record && isnan((*record)->x) && !((*record)->flags & IS_GROUP)) return LEGIBLE_OK;
  TRY(join_in(&g->words.text, slice_of("\xFF"), "", DECIMAL(index)));
  TRY(lg_intern_id(r, contents_of(&g->words.text), &made.id));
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
    graphviz_words *w = lg_spell_out(g, s->words, name, name);
    /* Graphviz writes the graph's title first even if it was set last, when no cluster has inherited it. */
    for (graphviz_word word = w->of[WORD_LP].size ? WORD_LABEL : WORD_FONTSIZE; word <= WORD_STYLE; word++)
      for (uint32_t above = i; above && !w->of[word].at;)
        w->of[word] = word_in(g, g->subgraphs[above = g->subgraphs[above].parent].words, word);
    TRY(lg_make_cluster(g->reader, w, record));
    if (s->parent) TRY(push_names(&g->reader->input->members, s->id, g->subgraphs[s->parent].id));
  }
  for (const uint32_t *pair = g->members.items; pair && pair < g->members.items + g->members.count; pair += 2)
    TRY(push_names(&g->reader->input->members, pair[0], g->subgraphs[pair[1]].id));
  return LEGIBLE_OK;
}
