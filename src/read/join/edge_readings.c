#include "read/join/edge_readings.h"

#include <stdio.h>

#include "base/random.h"

enum { FEW_ROWS = 16, FEW_COLUMNS = 4 }; /* in so few, weights look like neighbours by chance */
enum { REPEAT_REACH = 8 };               /* a cell is compared with so many before it */

static const name_list *links_of(const input *in, const edge_reading *e) {
  return e->pair ? &in->edge_list.other_links[e->pair - 1] : &in->links;
}

end_run lg_ends_in(const input *in, const edge_reading *e) {
  const name_list *links = links_of(in, e);
  return (end_run){e->skipped ? links->items + 2 * e->skipped : links->items, links->count - 2 * e->skipped};
}

typedef struct {
  const uint32_t *names, *node_of;
  uint32_t *to;
} end_writing;

static void write_run(void *data, item_range run) {
  const end_writing w = *(end_writing *)data;
  if (w.node_of)
    for (size_t i = run.begin; i < run.end; i++) w.to[i] = w.node_of[w.names[i]];
  else
    for (size_t i = run.begin; i < run.end; i++) w.to[i] = w.names[i];
}

void lg_write_ends(const input *in, end_run ends, const uint32_t *node_of, uint32_t *to) {
  lg_for_items(in, ends.count, write_run, &(end_writing){ends.names, node_of, to});
}

legible_status lg_copy_lengths(const input *in, const edge_reading *e, layout_arrays *out) {
  if (!wants_lengths(in)) return LEGIBLE_OK;
  TRY(lg_size_lengths(out));
  const size_t known = in->lengths ? lg_ends_in(in, e).count / 2 : 0;
  for (size_t i = 0; i < out->edge_count; i++)
    out->lengths[i] = i < known ? in->lengths[e->skipped + i] : NAN;
  return LEGIBLE_OK;
}

bool lg_skips_no_edge(const input *in, const edge_reading *e, const uint32_t *node_of) {
  const uint32_t *ends = links_of(in, e)->items;
  for (size_t row = 0; row < e->skipped; row++) {
    const unsigned nodes = (unsigned)(node_of[ends[2 * row]] != NONE) + (node_of[ends[2 * row + 1]] != NONE);
    if (nodes > (row + 1 < e->skipped ? ONE_END : e->in_header)) return false;
  }
  return true;
}

static bool has_edge(end_run run, const uint32_t *edge) {
  for (size_t i = 0; i < run.count; i++)
    if (run.names[i] == edge[0] && run.names[i ^ 1] == edge[1]) return true;
  return false;
}

static bool are_same_edges(end_run a, end_run b) {
  for (size_t i = 0; i < a.count && a.count == b.count; i += 2)
    if (memcmp(a.names + i, b.names + i, 2 * sizeof *a.names) != 0 &&
        (a.names[i] != b.names[i + 1] || a.names[i + 1] != b.names[i]))
      return false;
  return a.count == b.count;
}

void lg_doubt_edge_reading(reader *r, const edge_reading *taken, const edge_reading *other) {
  const input *in = r->input;
  char option[80];
  if (are_same_edges(lg_ends_in(in, taken), lg_ends_in(in, other))) return;
  if (taken->is_two_rows || other->is_two_rows) {
    snprintf(option, sizeof option, "{edge-format %s}", other->is_two_rows ? "two-rows" : "list");
  } else if (!are_same_columns(taken->columns, other->columns)) {
    snprintf(option, sizeof option, "{source-column %zu} {target-column %zu}", other->columns[0] + 1,
             other->columns[1] + 1);
  } else {
    const edge_reading *headed = taken->skipped ? taken : other;
    if (in->settings[SET_HEADER] ||
        (headed->skipped == 1 && has_edge(lg_ends_in(in, headed), links_of(in, headed)->items)))
      return;
    snprintf(option, sizeof option, "{header %s}", other->skipped ? "edges (or both)" : "none (or nodes)");
  }
  DOUBT(r, "the edges were read with %s, but fit with %s too: if that is meant, give %s", taken->description,
        other->description, SPELT(&r->input->log, option));
}

/* ---- Columns beside the ends ---- */

typedef struct {
  size_t cells, nodes, distinct;
  bool has_text;
} column_survey;

static column_survey survey_column(const table_head *head, size_t top, size_t column, const node_set *nodes) {
  column_survey found = {0};
  for (size_t row = top; row < head->count; row++) {
    const slice cell = cell_at(head, row, column);
    if (!cell.at) continue;
    found.cells++;
    if (!nodes->has(nodes->context, cell)) continue;
    found.nodes++;
    found.distinct += is_new_in_column(head, top, row, column);
    found.has_text |= is_text(cell);
  }
  return found;
}

typedef struct {
  bool has_row_for_each; /* no two rows start with the same node */
  bool has_repeats;      /* of a node within a row */
  bool is_mutual;        /* each node is listed by those that it lists */
} row_survey;

static row_survey survey_rows(const table_head *head, size_t top) {
  row_survey found = {true};
  uint64_t imbalance = 0; /* each listing adds a hash, which its reverse takes away */
  for (size_t i = top; i < head->count; i++) {
    const table_row *row = &head->rows[i];
    found.has_row_for_each &= is_new_in_column(head, top, i, 0);
    for (size_t k = 1; k < row->count; k++) {
      const uint64_t node = lg_hash_text(row->fields[0]), neighbour = lg_hash_text(row->fields[k]);
      imbalance += scramble(3 * node + neighbour) - scramble(3 * neighbour + node);
      for (size_t before = k - MIN(k, REPEAT_REACH); before < k; before++)
        found.has_repeats |= same_text(row->fields[before], row->fields[k]);
    }
  }
  found.is_mutual = imbalance == 0;
  return found;
}

/* What the columns from `first` on hold, below the header. */
typedef struct {
  size_t first;
  size_t width;
  size_t row_count;
  bool is_ragged;
  bool are_nodes; /* in every column */
  bool has_text;  /* among those nodes */
  size_t varied;  /* the first such column, or NO_COLUMN */
} other_columns;

/* Weights may be nodes by chance, but they take few values. So a column counts only if it is *varied*: over
 * half of its cells, or of the nodes, differ. */
static other_columns survey_other_columns(const table_head *head, const edge_reading *taken,
                                          const node_set *nodes) {
  const size_t top = taken->skipped;
  other_columns found = {.first = taken->has_names ? head->widths[top - 1] : taken->columns[1] + 1,
                         .row_count = head->count - MIN(top, head->count),
                         .is_ragged = !common_width(head, top),
                         .are_nodes = true,
                         .varied = NO_COLUMN};
  for (size_t row = top; row < head->count; row++) found.width = MAX(found.width, head->rows[row].count);
  for (size_t column = found.first; column < MIN(found.width, HEAD_ROWS); column++) {
    const column_survey c = survey_column(head, top, column, nodes);
    bool holds_nodes = 2 * c.nodes > c.cells;
    if (nodes->is_complete)
      holds_nodes = c.nodes == c.cells;
    else if (found.is_ragged)
      holds_nodes = c.nodes > 0 || column > found.first;
    found.are_nodes &= holds_nodes;
    found.has_text |= c.has_text;
    const bool is_varied = c.cells > 1 && 2 * c.distinct > MIN(c.nodes, nodes->count);
    if (holds_nodes && is_varied && found.varied == NO_COLUMN) found.varied = column;
  }
  return found;
}

static bool is_adjacency_list(const table_head *head, size_t top, const other_columns *c) {
  if (!c->are_nodes) return false;
  const row_survey s = survey_rows(head, top);
  if (c->is_ragged) return s.has_row_for_each || c->has_text || c->width > c->first + 1;
  const bool is_no_chance = c->has_text || c->width > FEW_COLUMNS || (c->row_count > 3 && s.is_mutual) ||
                            (c->row_count > FEW_ROWS && c->varied != NO_COLUMN);
  return c->row_count > 1 && s.has_row_for_each && !s.has_repeats && is_no_chance;
}

legible_status lg_check_other_columns(reader *r, const edge_reading *taken, const node_set *nodes) {
  if (taken->is_two_rows) return LEGIBLE_OK;
  const table_head *head = &r->input->edge_list.head;
  const other_columns c = survey_other_columns(head, taken, nodes);
  if (c.width <= c.first) return LEGIBLE_OK;
  const char *form = c.row_count == 2 && !c.is_ragged ? "two-rows" : "adjacency-list";
  if (is_adjacency_list(head, taken->skipped, &c)) {
    TRY(lg_blame(r->input, r->input->edge_list.path.bytes));
    return REFUSE(r,
                  "rows name more than two nodes, as in an adjacency list or a 2 x m array: give "
                  "{edge-format %s}, or {edge-format list} to read only the first two columns",
                  form);
  }
  if (c.varied != NO_COLUMN || (c.are_nodes && c.has_text))
    DOUBT(r,
          "column %zu of the edges is ignored, though it holds ids: if it has ends, give {source-column} and "
          "{target-column}, or {edge-format %s}",
          (c.varied == NO_COLUMN ? c.first : c.varied) + 1, form);
  return LEGIBLE_OK;
}
