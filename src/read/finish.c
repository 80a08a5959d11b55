/* Turns what was read into a layout: matches ends to nodes, drops containers, and checks what is left. */
#include <math.h>
#include <stdlib.h>

#include "read/reader.h"

typedef struct {
  reader *reader;
  legible_layout *layout;
  uint32_t *by_id, *by_label; /* the record that each name stands for, or NONE */
  uint32_t *meaning;          /* the same for names that are ends, under the rule in force */
  uint32_t *node_of;          /* each record, or NONE if it is left out */
  bool labels_distinct;
} finishing;

static const char *name_text(const finishing *f, uint32_t name) {
  return text_of(&f->layout->names, name);
}

static legible_status check_decimal_marks(const reader *r) {
  const char(*seen)[EXAMPLE_SIZE] = r->mark_examples;
  const char *point = seen[POINT][0] ? seen[POINT] : seen[DOUBTFUL_POINT];
  const char *comma = seen[COMMA][0] ? seen[COMMA] : seen[DOUBTFUL_COMMA];
  if (point[0] && comma[0])
    return REFUSE(r,
                  "the numbers \"%s\" and \"%s\" leave the decimal mark open: give --decimal point or comma",
                  point, comma);
  if (comma[0] && !seen[COMMA][0] && !r->comma_is_usual)
    return REFUSE(r, "the comma in \"%s\" may mark decimals or thousands: give --decimal comma or point",
                  comma);
  return LEGIBLE_OK;
}

static legible_status index_records(finishing *f) {
  f->labels_distinct = f->reader->labels_name_nodes;
  for (uint32_t i = 0; i < f->layout->record_count; i++) {
    const node_record *record = &f->layout->records[i];
    if (f->by_id[record->id] != NONE)
      return REFUSE(f->reader, "two nodes have the id \"%.80s\"", name_text(f, record->id));
    f->by_id[record->id] = i;
    if (record->label == NONE || f->by_label[record->label] != NONE)
      f->labels_distinct = false;
    else
      f->by_label[record->label] = i;
  }
  return LEGIBLE_OK;
}

/* Whole numbers that have passed through floats read "7.0" or, from R, "1e+05". */
static bool is_whole_number(const finishing *f, uint32_t name, uint64_t *whole) {
  const slice text = slice_of(name_text(f, name));
  double value;
  if (lg_parse_count(text, whole)) return *text.at != '0' || text.size == 1;
  if (!lg_parse_real(text, &value) || !(value >= 0 && value < 0x1p53) || value != floor(value)) return false;
  *whole = (uint64_t)value;
  return true;
}

/* The name that spells the same whole number plainly, or NONE. */
static uint32_t plain_spelling(const finishing *f, uint32_t name) {
  char digits[DECIMAL_SIZE];
  uint64_t whole;
  return is_whole_number(f, name, &whole) ? lg_find_name(&f->layout->names, lg_decimal(digits, whole)) : NONE;
}

/* Lets a node answer to the plain spelling of its id, unless another node has that. */
static void add_plain_spellings(const finishing *f) {
  for (uint32_t i = 0; i < f->layout->record_count; i++) {
    const uint32_t plain = plain_spelling(f, f->layout->records[i].id);
    if (plain != NONE && f->by_id[plain] == NONE) f->by_id[plain] = i;
  }
}

static uint32_t record_for(const finishing *f, uint32_t name, ends_rule rule) {
  if (rule == ENDS_ARE_LABELS) return f->labels_distinct ? f->by_label[name] : NONE;
  if (rule == ENDS_ARE_IDS) {
    const uint32_t id = f->by_id[name] != NONE ? name : plain_spelling(f, name);
    return id == NONE ? NONE : f->by_id[id];
  }
  uint64_t index;
  return is_whole_number(f, name, &index) && index < f->layout->record_count ? (uint32_t)index : NONE;
}

typedef struct {
  uint32_t hit, miss; /* the first end that does and does not match, or NONE */
} matching;

static matching match_ends(const finishing *f, ends_rule rule) {
  const legible_layout *layout = f->layout;
  matching found = {NONE, NONE};
  for (uint32_t name = 0; name < layout->names.count; name++) f->meaning[name] = record_for(f, name, rule);
  for (size_t i = layout->link_count; i-- > 0;) {
    layout->ends[i] = f->meaning[layout->links[i]];
    *(layout->ends[i] == NONE ? &found.miss : &found.hit) = layout->links[i];
  }
  return found;
}

static legible_status resolve_open_ends(const finishing *f, matching ids) {
  const matching indices = match_ends(f, ENDS_ARE_INDICES);
  if (indices.miss == NONE && ids.hit == NONE) return LEGIBLE_OK;
  if (indices.miss == NONE)
    return REFUSE(
        f->reader,
        "the end \"%.80s\" is a node's id but \"%.80s\" is not: if ends are places in the list of nodes, "
        "give --ends index",
        name_text(f, ids.hit), name_text(f, ids.miss));
  return REFUSE(f->reader,
                "an edge ends on \"%.80s\", which is no node's id, and the ends are not indices either "
                "(see --ends)",
                name_text(f, ids.hit == NONE ? indices.miss : ids.miss));
}

static legible_status resolve_ends(const finishing *f) {
  const int chosen = place_among(slice_of(f->layout->settings[SET_ENDS]), "id|index");
  ends_rule rule = f->reader->ends;
  if (chosen && (rule == ENDS_ARE_OPEN || f->layout->has_edge_list))
    rule = chosen == 1 ? ENDS_ARE_IDS : ENDS_ARE_INDICES;
  if (rule == ENDS_ARE_LABELS && match_ends(f, rule).miss == NONE) return LEGIBLE_OK;

  matching found = match_ends(f, rule == ENDS_ARE_INDICES ? rule : ENDS_ARE_IDS);
  if (found.miss != NONE && rule != ENDS_ARE_INDICES) {
    add_plain_spellings(f);
    found = match_ends(f, ENDS_ARE_IDS);
  }
  if (found.miss == NONE) return LEGIBLE_OK;
  if (rule == ENDS_ARE_OPEN) return resolve_open_ends(f, found);
  if (rule == ENDS_ARE_INDICES)
    return REFUSE(f->reader, "an edge ends on \"%.80s\", which is not an index below %zu (see --ends)",
                  name_text(f, found.miss), f->layout->record_count);
  const matching labels = match_ends(f, ENDS_ARE_LABELS);
  if (labels.miss == NONE && found.hit == NONE) return LEGIBLE_OK;
  return REFUSE(f->reader, "an edge ends on \"%.80s\", which is no node's id%s",
                name_text(f, labels.hit != NONE && found.hit == NONE ? labels.miss : found.miss),
                f->layout->has_edge_list ? " (see --ends, --id-column and --source-column)" : "");
}

static size_t number_nodes(const finishing *f) {
  legible_layout *layout = f->layout;
  memset(f->node_of, 0, layout->record_count * sizeof *f->node_of);
  for (size_t i = 0; i < layout->container_count; i++)
    if (f->by_id[layout->containers[i]] != NONE) f->node_of[f->by_id[layout->containers[i]]] = NONE;
  for (size_t i = 0; layout->container_count && i < layout->link_count; i++) f->node_of[layout->ends[i]] = 0;

  uint32_t count = 0;
  for (size_t i = 0; i < layout->record_count; i++)
    if (f->node_of[i] != NONE) f->node_of[i] = count++;
  for (size_t i = 0; count < layout->record_count && i < layout->link_count; i++)
    layout->ends[i] = f->node_of[layout->ends[i]];
  return count;
}

static legible_status copy_nodes(const finishing *f) {
  legible_layout *layout = f->layout;
  size_t unplaced = 0;
  uint32_t example = NONE;
  for (size_t i = 0; i < layout->record_count; i++) {
    const node_record *record = &layout->records[i];
    const size_t node = f->node_of[i];
    if (node == NONE) continue;
    layout->xy[2 * node] = record->x;
    layout->xy[2 * node + 1] = record->y;
    layout->radii[node] = record->radius;
    layout->ids[node] = f->labels_distinct ? record->label : record->id;
    if (isnan(record->x) && !unplaced++) example = layout->ids[node];
  }
  if (unplaced && unplaced == layout->node_count) return lg_refuse_unplaced(f->reader);
  if (unplaced)
    return REFUSE(f->reader, "node \"%.80s\" has no position (%zu of %zu nodes have none)",
                  name_text(f, example), unplaced, layout->node_count);
  return LEGIBLE_OK;
}

static void note_what_is_ignored(const reader *r, size_t containers) {
  messages *log = &r->layout->log;
  if (containers)
    lg_add_note(log, "%zu group node%s left out", containers, containers == 1 ? " is" : "s are");
  if (r->bent_edges)
    lg_add_note(log, "%zu edge%s with bends or splines %s scored as straight lines", r->bent_edges,
                r->bent_edges == 1 ? "" : "s", r->bent_edges == 1 ? "is" : "are");
  if (r->raised_nodes)
    lg_add_note(log, "z is ignored on %zu node%s", r->raised_nodes, r->raised_nodes == 1 ? "" : "s");
}

static legible_status finish(finishing *f) {
  legible_layout *layout = f->layout;
  TRY(check_decimal_marks(f->reader));
  TRY(index_records(f));
  TRY(lg_size_layout(layout, layout->record_count, layout->link_count / 2));
  TRY(resolve_ends(f));
  layout->node_count = number_nodes(f);
  TRY(copy_nodes(f));
  note_what_is_ignored(f->reader, layout->record_count - layout->node_count);
  return LEGIBLE_OK;
}

legible_status lg_finish_layout(reader *r) {
  const size_t name_count = r->layout->names.count;
  uint32_t *tables = lg_allocate(3 * name_count + r->layout->record_count, sizeof *tables);
  if (!tables) return LEGIBLE_NO_MEMORY;
  memset(tables, 0xFF, 2 * name_count * sizeof *tables);
  r->at = NULL;
  finishing f = {
      r, r->layout, tables, tables + name_count, tables + 2 * name_count, tables + 3 * name_count, false};
  const legible_status status = finish(&f);
  free(tables);
  return status;
}
