/* Reads a JSON layout: walks its lists, chooses its dialect, and settles what that implies for its edges and
 * nodes. */
#include <stdlib.h>

#include "read/formats/edge_lengths.h"
#include "read/formats/formats.h"
#include "read/formats/json/walk.h"

static ends_rule rule_of_ends(const json_document *d, const dialect *writer, bool means_indices) {
  const bool has_ids = d->seen & (TEXT_IDS | NUMBER_IDS);
  if (writer->ends_are_ids || d->ends_are_names) return ENDS_ARE_IDS;
  if (d->seen & INDEX_ENDS || means_indices) return ENDS_ARE_INDICES;
  if (!has_ids && d->seen & TEXT_ENDS) return ENDS_ARE_LABELS;
  if (!(d->seen & NUMBER_ENDS) || writer->numbers_spell_ids) return ENDS_ARE_OPEN;
  return d->seen & TEXT_IDS || writer->numbers_may_be_indices ? ENDS_MAY_BE_INDICES : ENDS_ARE_OPEN;
}

static legible_status refuse_as_lost(walk *w, const char *keys) {
  reader *r = w->document.reader;
  w->is_lost = true;
  return REFUSE(r, "the JSON has no list called %s%s", keys,
                can_rewind(&r->file) ? "" : ". Other keys are searched in a file, but not in so long a pipe");
}

static legible_status settle_edges(walk *w, const json_writer *writer) {
  const json_document *d = &w->document;
  reader *r = d->reader;
  const bool has_list = w->has_edge_list || d->has_nested_edges;
  for (size_t i = 0; !has_list && i < d->neighbours.count; i += 2)
    TRY(lg_add_named_edge(r, d->neighbours.items[i], d->neighbours.items[i + 1]));
  if (!has_list && !r->input->links.count && w->depth > 0 && !writer->needs_no_edges)
    return refuse_as_lost(w, "\"links\" or \"edges\"");
  if (w->stray_edges)
    DOUBT(r, "%zu element%s of the list of edges with no ends, left out", COUNTED(w->stray_edges));
  if (d->hyperedges)
    NOTE(r, "%zu hyperedge%s scored as an edge from each source to each target", COUNTED(d->hyperedges));

  const bool means_indices =
      d->evidence.signs & SIGN_SERIES && d->seen & NUMBER_ENDS && !r->input->settings[SET_ENDS];
  if (means_indices && d->seen & TEXT_ENDS)
    return REFUSE(
        r,
        "some ends are names and others are numbers, which to ECharts are indices: write them all one way");
  r->ends = rule_of_ends(d, writer->row, means_indices);
  r->ends_take_option = r->ends >= ENDS_ARE_OPEN;
  r->sketch.paints_the_rest |= writer->row->paints_curves;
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

/* The first `count` records are subgraphs. Those that have been made clusters stay. */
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
  if (writer->lists_subgraphs) drop_subgraphs(in, w->subgraphs);
  for (size_t i = 0; writer->group_mark && i < d->groups.count; i++)
    TRY(push_name(&in->containers, d->groups.items[i]));
  if (d->outsiders.count && (writer->ends_are_ids || !(d->seen & NUMBER_ENDS))) TRY(admit_outsiders(w));
  if (w->groups) NOTE(r, "%zu combo%s of nodes left out", COUNTED(w->groups));
  if (d->evidence.of_nodes->settle_nodes) TRY(d->evidence.of_nodes->settle_nodes(d));
  return lg_place_json_nodes(d, writer);
}

static legible_status expect_end(json_scanner *s) {
  TRY(lg_json_skip_space(s));
  s->reader->file.at = *s->at ? s->at : NULL;
  return *s->at ? REFUSE(s->reader, "there is more text after the JSON: give one layout a file") : LEGIBLE_OK;
}

static bool has_any_position(const input *in) {
  for (size_t i = 0; i < in->record_count; i++)
    if (!isnan(in->records[i].x)) return true;
  return false;
}

static legible_status read_document(json_scanner *s, walk *w) {
  reader *r = s->reader;
  TRY(lg_walk_json(s, w));
  if (!w->location.is_found) TRY(expect_end(s));
  r->file.at = NULL;
  if (!w->has_nodes) return refuse_as_lost(w, "\"nodes\", \"elements\" or \"children\"");
  if (w->location.path[0]) lg_describe(r, "the graph in \"%s\"", w->location.path);
  json_document *d = &w->document;
  const json_writer writer = lg_choose_writer(d);
  lg_keep_example(r->writer, slice_of(writer.name));
  if (writer.layout_advice) r->layout_advice = writer.layout_advice;
  r->input->y_points_down = !writer.y_points_up;
  if (d->evidence.of_nodes->check_nodes) TRY(d->evidence.of_nodes->check_nodes(d));
  TRY(settle_edges(w, &writer));
  TRY(lg_revise_json_elements(d, writer.row, writer.obeys_hidden));
  TRY(settle_nodes(w, writer.row));
  w->is_lost = r->input->record_count && !has_any_position(r->input);
  return LEGIBLE_OK;
}

/* ---- Positions alone: an object with one for each id, or a list ---- */

typedef struct {
  json_document *document;
  bool has_fault; /* which counts only if the file does not turn out to be a whole layout */
} position_walk;

/* At the value of a member of the outermost object. */
static bool starts_graph(slice key, const char *value) {
  if (is_one_of(key, "multigraph|_subgraph_cnt")) return true;
  if (!is_one_of(key, "nodes|links|edges|elements|children|graph") || (*value != '[' && *value != '{'))
    return false;
  const char *inside = skip_space(value + 1);
  if (*value == '[') return strchr("{[]", *inside) != NULL;
  return !begins_with(inside, "\"x\"") && !begins_with(inside, "\"y\"");
}

static legible_status read_position(json_scanner *s, slice key, void *data) {
  static const char graph_marks[] =
      "source+target|data.source+data.target|nodes|CXVersion|numberVerification";
  position_walk *w = data;
  reader *r = s->reader;
  r->is_whole_layout = starts_graph(key, s->at);
  if (!r->is_whole_layout) TRY(lg_json_parse(s));
  r->is_whole_layout |= !key.at && lg_json_has_mark(s->value, graph_marks);
  if (r->is_whole_layout)
    return REFUSE(r, "the nodes of a JSON graph can be taken from a file, but not from so long a pipe");
  const legible_status status = w->has_fault ? LEGIBLE_OK : lg_add_json_node(w->document, s->value, key);
  w->has_fault |= status == LEGIBLE_BAD_INPUT;
  return w->has_fault ? LEGIBLE_OK : status;
}

static legible_status read_positions(json_scanner *s, walk *w) {
  json_document *d = &w->document;
  position_walk positions = {d};
  TRY(lg_json_each(s, read_position, &positions));
  if (positions.has_fault) return LEGIBLE_BAD_INPUT;
  TRY(expect_end(s));
  const dialect *writer = lg_choose_writer(d).row;
  const bool has_labels = s->reader->input->record_count && last_record(s->reader)->label != NONE;
  if (d->seen & (TEXT_IDS | NUMBER_IDS))
    s->reader->ends = ENDS_ARE_IDS;
  else
    s->reader->ends = has_labels ? ENDS_ARE_LABELS : ENDS_ARE_ROWS;
  TRY(lg_revise_json_elements(d, writer, false));
  return lg_place_json_nodes(d, writer);
}

/* ---- Passes over the file. Most files need one ---- */

static void free_scanner(json_scanner *s) {
  cJSON_Delete(s->value);
  free(s->element.bytes);
  free(s->key.bytes);
}

/* What one pass leaves for the next. */
typedef struct {
  bool is_lost;
  graph_location location;
  bool ends_are_names;
} lessons;

static legible_status read_once(reader *r, lessons *learnt) {
  json_scanner s = {r, r->file.text};
  walk w = {.document = {.reader = r,
                         .evidence = {.of_nodes = lg_usual_dialect(), .of_edges = lg_usual_dialect()},
                         .ends_are_names = learnt->ends_are_names,
                         .elk.holder = NONE},
            .location = learnt->location};
  const legible_status status = r->wanted == NODES_ONLY ? read_positions(&s, &w) : read_document(&s, &w);
  learnt->is_lost = w.is_lost;
  free_scanner(&s);
  lg_free_style_sheet(&w.document.styles);
  lg_free_graphviz_attributes(&w.document.attributes);
  const json_document *d = &w.document;
  void *const arrays[] = {
      d->texts[0].bytes,   d->texts[1].bytes,     d->parents.items,      d->elk.root_parents.items,
      d->groups.items,     d->neighbours.items,   d->placements.items,   d->outsiders.items,
      d->amendments.items, d->hidden_nodes.items, d->hidden_edges.items, d->elk.routings.items,
      d->elk.routes};
  for (size_t i = 0; i < LENGTH(arrays); i++) free(arrays[i]);
  return status;
}

static legible_status read_again(reader *r, lessons *learnt) {
  TRY(lg_start_over(r));
  return read_once(r, learnt);
}

static legible_status search(reader *r, graph_location *found) {
  TRY(lg_rewind(&r->file, r->input->settings[SET_ENCODING]));
  json_scanner s = {r, r->file.text};
  const legible_status status = lg_find_lists(&s, found);
  const legible_status at_end = status == LEGIBLE_OK ? expect_end(&s) : status;
  free_scanner(&s);
  return at_end;
}

/* Nodes that have ids are read without their names, which would take as much memory again. */
static bool may_end_on_names(const reader *r) {
  const input *in = r->input;
  if (!in->links.count || in->aliases.count || r->labels_name_nodes || in->settings[SET_ENDS]) return false;
  const uint32_t end = in->links.items[0];
  for (size_t i = 0; i < in->record_count; i++)
    if (in->records[i].id == end) return false;
  return is_text(name_of(&in->names, end));
}

legible_status lg_read_json(reader *r) {
  lessons learnt = {0};
  if (r->wanted != NODES_ONLY) TRY(lg_expect_lengths(r));
  legible_status status = read_once(r, &learnt);
  if (!can_rewind(&r->file)) return status;
  if (r->is_whole_layout) return lg_rewind(&r->file, r->input->settings[SET_ENCODING]);
  if (r->wanted == NODES_ONLY) return status;
  if (learnt.is_lost) TRY(search(r, &learnt.location));
  if (learnt.location.is_found) status = read_again(r, &learnt);
  learnt.ends_are_names = status == LEGIBLE_OK && may_end_on_names(r);
  return learnt.ends_are_names ? read_again(r, &learnt) : status;
}
