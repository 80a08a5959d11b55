/* Once the dialect is known, corrects the elements that were read before, drops the hidden ones, and turns
 * positions into absolute centres. */
#include <math.h>

#include "read/formats/json/document.h"
#include "read/formats/unread.h"

/* What a hidden group holds is hidden too. */
static legible_status hide_members(input *in) {
  uint32_t *record_of;
  TRY(lg_index_records(in, &record_of));
  bool has_spread = true;
  for (int depth = 0; has_spread && depth < DEEPEST_NESTING; depth++) {
    has_spread = false;
    for (const uint32_t *pair = in->members.items; pair < in->members.items + in->members.count; pair += 2) {
      const uint32_t member = record_of[pair[0]];
      const uint32_t group = record_of[pair[1]];
      if (member == NONE || group == NONE) continue;
      uint32_t *flags = &in->records[member].flags;
      const uint32_t more = in->records[group].flags & ~*flags;
      has_spread |= more != 0;
      *flags |= more;
    }
  }
  return LEGIBLE_OK;
}

static legible_status hide_elements(json_document *d, const dialect *writer, bool obeys_hidden) {
  reader *r = d->reader;
  if (!obeys_hidden && d->hidden_nodes.count + d->hidden_edges.count) {
    lg_notice(r, ON_NODE, slice_of("hidden"), slice_of("true"));
    d->hidden_nodes.count = d->hidden_edges.count = 0;
  }
  for (size_t i = 0; i < d->hidden_nodes.count; i++)
    r->input->records[d->hidden_nodes.items[i]].flags = IS_HIDDEN | HIDES_ITS_EDGES;
  TRY(lg_apply_styles(r, &d->styles, &d->hidden_edges));
  name_list *links = &r->input->links;
  for (size_t i = 0; i < d->hidden_edges.count; i++) links->items[2 * d->hidden_edges.items[i]] = NONE;
  size_t edge_count = edges_so_far(r);
  if (d->hidden_edges.count) TRY(lg_drop_edges(r, links->items, r->input->lengths, &edge_count));
  links->count = 2 * edge_count;
  return writer->hides_members && r->input->members.count ? hide_members(r->input) : LEGIBLE_OK;
}

legible_status lg_revise_json_elements(json_document *d, const dialect *writer, bool obeys_hidden) {
  input *in = d->reader->input;
  TRY(lg_apply_amendments(d->reader, &d->amendments, writer, &d->parents));
  for (size_t i = 0; writer->size_is_diameter && i < in->record_count; i++) in->records[i].radius /= 2;
  return hide_elements(d, writer, obeys_hidden);
}

static legible_status apply_placements(const json_document *d, const uint32_t *record_of) {
  input *in = d->reader->input;
  for (size_t i = 0; i < d->placements.count; i++) {
    const node_record *p = &d->placements.items[i];
    const char *id = text_of(&in->names, p->id);
    if (record_of[p->id] == NONE)
      return REFUSE(d->reader, "\"cartesianLayout\" places \"%.80s\", which is no node's id", id);
    node_record *record = &in->records[record_of[p->id]];
    if (!isnan(record->x))
      return REFUSE(d->reader, "node \"%.80s\" has two positions: export one view of the network", id);
    record->x = p->x;
    record->y = p->y;
  }
  return LEGIBLE_OK;
}

/* A parent may come after its child, so this makes the parent absolute first. It then has no parent left. */
static legible_status make_absolute(const json_document *d, uint32_t *parent_of, uint32_t node, int depth) {
  node_record *records = d->reader->input->records;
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
  const input *in = d->reader->input;
  for (size_t i = 0; i < d->parents.count; i += 2) {
    const uint32_t child = d->parents.items[i], parent = d->parents.items[i + 1];
    if (record_of[parent] == NONE)
      return REFUSE(d->reader, "a node's position is relative to \"%.80s\", which is no node's id",
                    text_of(&in->names, parent));
    parent_of[child] = record_of[parent];
  }
  for (uint32_t node = 0; node < in->record_count; node++) TRY(make_absolute(d, parent_of, node, 0));
  return LEGIBLE_OK;
}

static legible_status resolve(const json_document *d, bool is_relative) {
  input *in = d->reader->input;
  uint32_t *record_of, *parent_of;
  TRY(lg_index_records(in, &record_of));
  TAKE(&in->scratch, parent_of, in->record_count);
  set_all_to_none(parent_of, in->record_count);
  TRY(apply_placements(d, record_of));
  if (is_relative) TRY(add_parents(d, record_of, parent_of));
  /* That has used up `parent_of`, which ELK's routes need again. */
  for (size_t i = 0; d->elk.route_count && i < in->members.count; i += 2)
    if (record_of[in->members.items[i]] != NONE)
      parent_of[record_of[in->members.items[i]]] = record_of[in->members.items[i + 1]];
  if (d->elk.route_count) lg_place_elk_routes(d, record_of, parent_of);
  return LEGIBLE_OK;
}

static void move_to_centres(reader *r, const dialect *writer) {
  const size_t moved = lg_move_to_centres(r);
  if (writer->guessed_dialect && moved && !r->input->settings[SET_ANCHOR])
    DOUBT(r,
          "the positions were read as top left corners, as %s has them: if they are centres, give {anchor "
          "centre}",
          writer->name);
}

legible_status lg_place_json_nodes(json_document *d, const dialect *writer) {
  const input *in = d->reader->input;
  const bool is_told = in->settings[SET_ANCHOR] != NULL;
  const bool is_relative = writer->is_relative && d->parents.count &&
                           !(writer->guessed_dialect && is_set_to(in, SET_ANCHOR, "centre|center"));
  if (is_relative && writer->guessed_dialect && !is_told)
    DOUBT(d->reader,
          "positions were read as relative to the parent's, as %s has them: if they are absolute centres, "
          "give {anchor centre}",
          writer->name);
  if (!writer->is_relative && lg_dialect_with_parents(&d->amendments) && !is_told)
    DOUBT(d->reader,
          "nodes have parents, and their positions were read as absolute: if they are corners relative to "
          "the parent's, give {anchor corner}");
  if (is_relative || d->placements.count || d->elk.route_count) TRY(resolve(d, is_relative));
  const bool are_corners = is_told ? is_set_to(in, SET_ANCHOR, "corner") : writer->gives_corners;
  if (are_corners) move_to_centres(d->reader, writer);
  lg_describe(d->reader, "positions are %s%s", are_corners ? "top left corners" : "centres",
              is_relative ? " relative to the parent's" : "");
  return LEGIBLE_OK;
}
