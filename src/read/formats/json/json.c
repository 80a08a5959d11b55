/* Reads a JSON layout: walks its lists, chooses its dialect, and settles what that implies for its edges and
 * nodes. */
#include <stdlib.h>

#include "read/formats/formats.h"
#include "read/formats/json/walk.h"

static const dialect *choose_dialect(const walk *w) {
  const json_document *d = &w->document;
  if (lg_is_mere_tree(d)) return &lg_dialects[USUAL];
  dialect_id best = MIN(d->of_nodes, d->of_edges);
  if (lg_dialects[best].edge_mark && best != d->of_edges && d->reader->input->links.count) best = USUAL;
  if (w->has_viewport && d->has_position_objects && best >= REACT_FLOW && !w->has_elements) best = REACT_FLOW;
  if (best > G6_4 && (w->has_combos || d->has_end_points)) best = G6_4;
  if (lg_dialect_with_parents(&d->amendments) && best > LIKE_REACT_FLOW &&
      is_set_to(d->reader->input, SET_ANCHOR, "corner"))
    best = REACT_FLOW;
  return &lg_dialects[best];
}

static legible_status settle_edges(const walk *w, const dialect *writer) {
  const json_document *d = &w->document;
  reader *r = d->reader;
  const bool has_list = w->has_edge_list || d->has_nested_edges;
  for (size_t i = 0; !has_list && i < d->neighbours.count; i += 2)
    TRY(lg_add_named_edge(r, d->neighbours.items[i], d->neighbours.items[i + 1]));
  if (!has_list && !r->input->links.count && w->depth > 0 && !writer->needs_no_edges && !w->is_cx2)
    return REFUSE(r, "the JSON has no list called \"links\" or \"edges\"");
  if (w->stray_edges)
    DOUBT(r, "%zu element%s of the list of edges with no ends, left out", COUNTED(w->stray_edges));
  if (d->hyperedges)
    NOTE(r, "%zu hyperedge%s scored as an edge from each source to each target", COUNTED(d->hyperedges));

  const bool has_ids = d->seen & (TEXT_IDS | NUMBER_IDS);
  const bool mixes_kinds = (d->seen & TEXT_IDS || writer == &lg_dialects[ECHARTS]) && d->seen & NUMBER_ENDS &&
                           writer != &lg_dialects[CYTOSCAPE];
  const bool means_indices = w->has_series && d->seen & NUMBER_ENDS && !r->input->settings[SET_ENDS];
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
  return LEGIBLE_OK;
}

static legible_status admit_outsiders(walk *w) {
  const json_document *d = &w->document;
  input *in = d->reader->input;
  bool *is_wanted;
  TAKE_ZEROED(&in->scratch, is_wanted, in->names.count);
  for (size_t i = 0; i < in->links.count; i++) is_wanted[in->links.items[i]] = true;
  for (size_t i = 0; i < in->record_count; i++) is_wanted[in->records[i].id] = false;
  for (size_t i = 0; i < d->outsiders.count; i++)
    if (is_wanted[d->outsiders.items[i].id]) {
      w->groups -= w->groups > 0;
      TRY(lg_add_record(d->reader, d->outsiders.items[i]));
    }
  return LEGIBLE_OK;
}

/* Graphviz lists its subgraphs before its nodes. Those that have been made clusters stay. */
static void drop_subgraphs(input *in, uint64_t count) {
  size_t kept = 0;
  for (size_t i = 0; i < in->record_count; i++)
    if (i >= count || in->records[i].flags & IS_CLUSTER) in->records[kept++] = in->records[i];
  in->record_count = kept;
}

static legible_status settle_nodes(walk *w, const dialect *writer) {
  json_document *d = &w->document;
  reader *r = d->reader;
  input *in = r->input;
  if (writer == &lg_dialects[GRAPHVIZ]) drop_subgraphs(in, w->subgraphs);
  for (size_t i = 0; writer->group_mark && i < d->groups.count; i++)
    TRY(push_name(&in->containers, d->groups.items[i]));
  if (d->outsiders.count && (writer->ends_are_ids || !(d->seen & NUMBER_ENDS))) TRY(admit_outsiders(w));
  if (w->groups) NOTE(r, "%zu combo%s of nodes left out", COUNTED(w->groups));
  if (d->of_nodes == ELK) TRY(lg_settle_elk_nodes(d));
  return lg_place_json_nodes(d, writer);
}

/* The last few dialects have marks that any file might have. */
static void name_writer(const walk *w, dialect_id id) {
  const bool is_sure = id == CYTOSCAPE ? w->has_elements || w->depth == 0
                       : id == ECHARTS ? w->has_series
                                       : id != USUAL;
  const char *name = w->is_cx2                 ? "Cytoscape (CX2)"
                     : w->plotter && id >= VIS ? w->plotter
                     : is_sure                 ? lg_dialects[id].name
                                               : "";
  lg_keep_example(w->document.reader->writer, slice_of(name));
}

static legible_status expect_end(json_scanner *s) {
  TRY(lg_json_skip_space(s));
  s->reader->file.at = *s->at ? s->at : NULL;
  return *s->at ? REFUSE(s->reader, "there is more text after the JSON: give one layout a file") : LEGIBLE_OK;
}

static legible_status read_document(json_scanner *s, walk *w) {
  reader *r = s->reader;
  TRY(lg_walk_json(s, w));
  TRY(expect_end(s));
  if (!w->has_nodes) return REFUSE(r, "the JSON has no list called \"nodes\", \"elements\" or \"children\"");
  const dialect *writer = choose_dialect(w);
  if (writer == &lg_dialects[GRAPHVIZ]) r->layout_advice = "dot -Tjson GRAPH.gv | legible -";
  if (w->is_cx2 || writer == &lg_dialects[CX])
    r->layout_advice = "in Cytoscape, and export the network with its view";
  r->input->y_points_down = writer != &lg_dialects[GRAPHVIZ] && !w->plotter;
  if (w->document.of_nodes == ELK) TRY(lg_check_elk_positions(&w->document));
  TRY(settle_edges(w, writer));
  /* To NetworkX and D3, "hidden" is just an attribute. */
  const dialect_id id = (dialect_id)(writer - lg_dialects);
  const bool obeys_hidden =
      id == REACT_FLOW || id == LIKE_REACT_FLOW ||
      (id >= VIS && !w->document.has_links && !w->has_elements && !spells(slice_of(w->plotter), NETWORKX));
  name_writer(w, id);
  TRY(lg_revise_json_elements(&w->document, writer, obeys_hidden));
  return settle_nodes(w, writer);
}

/* ---- Positions alone: an object with one for each id, or a list ---- */

static legible_status read_position(json_scanner *s, slice key, void *data) {
  const bool is_graph = *s->at == '[' && is_one_of(key, "nodes|links|edges|elements|children") &&
                        strchr("{[]", *skip_space(s->at + 1));
  if (is_graph || is_one_of(key, "multigraph|_subgraph_cnt"))
    return REFUSE(
        s->reader,
        "this is a graph file (JSON) and not a table of positions: give it without --edges and --nodes");
  TRY(lg_json_parse(s));
  return lg_add_json_node(data, s->value, key);
}

static legible_status read_positions(json_scanner *s, walk *w) {
  json_document *d = &w->document;
  TRY(lg_json_each(s, read_position, d));
  TRY(expect_end(s));
  const dialect *writer = choose_dialect(w);
  const bool has_labels = s->reader->input->record_count && last_record(s->reader)->label != NONE;
  s->reader->ends = d->seen & (TEXT_IDS | NUMBER_IDS) ? ENDS_ARE_IDS
                    : has_labels                      ? ENDS_ARE_LABELS
                                                      : ENDS_ARE_ROWS;
  TRY(lg_revise_json_elements(d, writer, false));
  return lg_place_json_nodes(d, writer);
}

legible_status lg_read_json(reader *r) {
  json_scanner s = {r, r->file.text};
  walk w = {{r, USUAL, USUAL, .elk.holder = NONE}};
  const legible_status status = r->wanted == NODES_ONLY ? read_positions(&s, &w) : read_document(&s, &w);
  cJSON_Delete(s.value);
  lg_free_style_sheet(&w.document.styles);
  lg_free_graphviz_words(&w.document.words);
  const json_document *d = &w.document;
  void *const arrays[] = {s.element.bytes,       s.key.bytes,           d->texts[0].bytes,
                          d->texts[1].bytes,     d->parents.items,      d->elk.root_parents.items,
                          d->groups.items,       d->neighbours.items,   d->placements.items,
                          d->outsiders.items,    d->amendments.items,   d->hidden_nodes.items,
                          d->hidden_edges.items, d->elk.routings.items, d->elk.routes};
  for (size_t i = 0; i < LENGTH(arrays); i++) free(arrays[i]);
  return status;
}
