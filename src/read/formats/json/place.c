/* Applies the dialect to what came before it showed, and turns its positions into absolute centres. */
#include <math.h>
#include <stdlib.h>

#include "read/formats/json/document.h"

static bool hides(const dialect *writer, const name_list *hidden, size_t i) {
  return &lg_dialects[hidden->items[i + 1]] == writer;
}

static void drop_hidden_edges(const json_document *d, const dialect *writer) {
  name_list *links = &d->reader->layout->links;
  size_t kept = 0;
  for (size_t i = 0; i < d->hidden_edges.count; i += 2)
    if (hides(writer, &d->hidden_edges, i)) links->items[2 * d->hidden_edges.items[i]] = NONE;
  for (size_t i = 0; i < links->count; i += 2) {
    if (links->items[i] == NONE) continue;
    move_route(&d->reader->sketch, i / 2, kept);
    memmove(links->items + 2 * kept++, links->items + i, 2 * sizeof *links->items);
  }
  d->reader->hidden_edges += links->count / 2 - kept;
  links->count = 2 * kept;
}

legible_status lg_revise_json_elements(json_document *d, const dialect *writer) {
  legible_layout *layout = d->reader->layout;
  for (size_t i = 0; writer->is_relative && i < d->as_flow.count; i++) {
    node_record *record = &layout->records[d->as_flow.items[i].label];
    const uint32_t label = record->label;
    *record = d->as_flow.items[i];
    record->label = label;
  }
  for (size_t i = 0; writer->is_relative && i < d->flow_parents.count; i++) {
    TRY(push_name(&d->parents, d->flow_parents.items[i]));
    if (i % 2) TRY(push_name(&layout->containers, d->flow_parents.items[i]));
  }
  for (size_t i = 0; i < d->hidden_nodes.count; i += 2)
    if (hides(writer, &d->hidden_nodes, i)) layout->records[d->hidden_nodes.items[i]].flags = IS_HIDDEN;
  if (d->hidden_edges.count) drop_hidden_edges(d, writer);
  return LEGIBLE_OK;
}

static legible_status apply_placements(const json_document *d, const uint32_t *record_of) {
  legible_layout *layout = d->reader->layout;
  for (size_t i = 0; i < d->placements.count; i++) {
    const node_record *p = &d->placements.items[i];
    const char *id = text_of(&layout->names, p->id);
    if (record_of[p->id] == NONE)
      return REFUSE(d->reader, "\"cartesianLayout\" places \"%.80s\", which is no node's id", id);
    node_record *record = &layout->records[record_of[p->id]];
    if (!isnan(record->x))
      return REFUSE(d->reader, "node \"%.80s\" has two positions: export one view of the network", id);
    record->x = p->x;
    record->y = p->y;
  }
  return LEGIBLE_OK;
}

/* A parent may come after its child, so this makes the parent absolute first. It then has no parent left. */
static legible_status make_absolute(const json_document *d, uint32_t *parent_of, uint32_t node, int depth) {
  node_record *records = d->reader->layout->records;
  const uint32_t parent = parent_of[node];
  if (parent == NONE) return LEGIBLE_OK;
  if (depth == DEEPEST_NESTING)
    return REFUSE(d->reader, "nodes are their own parents, or their nesting is over the limit of %d", depth);
  TRY(make_absolute(d, parent_of, parent, depth + 1));
  records[node].x += records[parent].x;
  records[node].y += records[parent].y;
  parent_of[node] = NONE;
  return LEGIBLE_OK;
}

static legible_status add_parents(const json_document *d, const uint32_t *record_of, uint32_t *parent_of) {
  const legible_layout *layout = d->reader->layout;
  for (size_t i = 0; i < d->parents.count; i += 2) {
    const uint32_t child = d->parents.items[i], parent = d->parents.items[i + 1];
    if (record_of[parent] == NONE)
      return REFUSE(d->reader, "a node's position is relative to \"%.80s\", which is no node's id",
                    text_of(&layout->names, parent));
    parent_of[child] = record_of[parent];
  }
  for (uint32_t node = 0; node < layout->record_count; node++) TRY(make_absolute(d, parent_of, node, 0));
  return LEGIBLE_OK;
}

static legible_status resolve(const json_document *d, bool is_relative) {
  const legible_layout *layout = d->reader->layout;
  const size_t name_count = layout->names.count, count = name_count + layout->record_count;
  uint32_t *record_of = lg_allocate(count, sizeof *record_of);
  if (!record_of) return LEGIBLE_NO_MEMORY;
  memset(record_of, 0xFF, count * sizeof *record_of);
  for (uint32_t i = 0; i < layout->record_count; i++) record_of[layout->records[i].id] = i;
  legible_status status = apply_placements(d, record_of);
  if (status == LEGIBLE_OK && is_relative) status = add_parents(d, record_of, record_of + name_count);
  if (status == LEGIBLE_OK && d->elk_route_count) lg_place_elk_routes(d, record_of);
  free(record_of);
  return status;
}

static void move_to_centres(const json_document *d, const dialect *writer) {
  const reader *r = d->reader;
  size_t sizeless = 0;
  for (size_t i = 0; i < r->layout->record_count; i++) {
    node_record *record = &r->layout->records[i];
    sizeless += isnan(record->width) || isnan(record->height);
    record->x += isnan(record->width) ? 0 : record->width / 2;
    record->y += isnan(record->height) ? 0 : record->height / 2;
  }
  if (sizeless)
    NOTE(r, "%zu node%s with no width or height, and so scored at the top left corner that the file gives",
         COUNTED(sizeless));
  if (writer->is_doubtful && sizeless < r->layout->record_count && !r->layout->settings[SET_ANCHOR])
    NOTE(r,
         "the positions were read as top left corners, as %s has them: if they are centres, give --anchor "
         "centre",
         writer->name);
}

legible_status lg_place_json_nodes(json_document *d, const dialect *writer) {
  const legible_layout *layout = d->reader->layout;
  const bool is_told = layout->settings[SET_ANCHOR] != NULL;
  const bool is_relative = writer->is_relative && d->parents.count &&
                           !(writer->is_doubtful && is_set_to(layout, SET_ANCHOR, "centre|center"));
  if (is_relative && writer->is_doubtful && !is_told)
    NOTE(d->reader,
         "positions were read as relative to the parent's, as %s has them: if they are absolute centres, "
         "give --anchor centre",
         writer->name);
  if (!writer->is_relative && d->flow_parents.count && !is_told)
    NOTE(d->reader,
         "nodes have parents, and their positions were read as absolute: if they are corners relative to the "
         "parent's, give --anchor corner");
  if (is_relative || d->placements.count || d->elk_route_count) TRY(resolve(d, is_relative));
  if (is_told ? is_set_to(layout, SET_ANCHOR, "corner") : writer->gives_corners) move_to_centres(d, writer);
  return LEGIBLE_OK;
}
