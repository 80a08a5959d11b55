/* Places the nodes of an edge list at random. With no file of nodes to test its readings against, a text
 * counts as a node if it appears as an end twice. */
#include <inttypes.h>

#include "base/random.h"
#include "read/join/edge_readings.h"
#include "read/join/join.h"

/* A file may declare this many nodes with no edge, and so many more for each that has one. */
enum { FREE_NODES = 10000000, NODES_PER_END = 16 };
enum { FEW_EDGES = 2 };

/* `repeats` is NONE for a name that is an end less than twice. `empty` is the name of no text, or NONE. */
static bool fits(const input *in, const edge_reading *e, uint32_t empty, const uint32_t *repeats) {
  const end_run run = lg_ends_in(in, e);
  for (size_t i = 0; empty != NONE && i < run.count; i++)
    if (run.names[i] == empty) return false;
  edge_reading wary = *e; /* a node of one edge is not known here */
  if (wary.in_header == ONE_END) wary.in_header = NEITHER_END;
  if (!e->is_unlikely) return lg_skips_no_edge(in, &wary, repeats);
  if (e->is_two_rows) return false;
  /* What looks like a header is an edge only if its ends come again. */
  const uint32_t *header = run.names + 2 * in->edge_list.header_row;
  return repeats[header[0]] != NONE || repeats[header[1]] != NONE ||
         (repeats[run.names[0]] != NONE && repeats[run.names[1]] != NONE);
}

typedef struct {
  const names *names;
  const uint32_t *seen; /* NONE for a name that is no end */
} end_set;

static bool is_an_end(const void *ends, slice text) {
  const end_set *set = ends;
  const uint32_t name = lg_find_name(set->names, text);
  return name != NONE && set->seen[name] != NONE;
}

/* With no ids to match, texts that differ are different nodes. That is doubtful for 7 and 7.0, and for text
 * in the first row of a list of numbers. */
static void doubt_odd_ends(reader *r, end_run run, const end_set *ends) {
  size_t texts = 0;
  size_t hashed_left = ends->names->hashed_count; /* the other names are small numbers, and never odd */
  for (uint32_t name = 0; hashed_left > 0 && name < ends->names->count; name++) {
    const slice text = name_of(ends->names, name);
    hashed_left -= small_number(text) == NONE;
    uint64_t whole;
    if (ends->seen[name] == NONE || lg_parse_count(text, &whole)) continue;
    texts += is_text(text);
    if (lg_parse_whole(text, &whole) && is_an_end(ends, DECIMAL(whole))) {
      DOUBT(r, "\"%.*s\" and \"%" PRIu64 "\" were read as two nodes: spell each id one way", SHOWN(text),
            whole);
      return;
    }
  }
  if (run.count > 2 * FEW_EDGES && texts == 1U + (run.names[0] != run.names[1]) &&
      is_text(name_of(ends->names, run.names[0])) && is_text(name_of(ends->names, run.names[1])))
    DOUBT(r, "only the first edge joins words and not numbers: remove it if it is a second header");
}

/* `table` has room for two numbers a name. Its first half is left with NONE for each name that is no end. */
static legible_status choose(reader *r, uint32_t *table, const edge_reading **taken) {
  const input *in = r->input;
  const edge_reading *all = in->edge_list.readings;
  const size_t count = MAX(in->edge_list.reading_count, 1);
  uint32_t *seen = table, *repeats = table + in->names.count;
  memset(table, 0xFF, 2 * in->names.count * sizeof *table);
  for (size_t i = 0; i < in->links.count; i++) {
    const uint32_t name = in->links.items[i];
    repeats[name] = seen[name];
    seen[name] = 0;
  }
  const uint32_t empty = lg_find_name(&in->names, slice_of(""));
  if (empty != NONE) repeats[empty] = NONE;
  *taken = NULL;
  for (const edge_reading *e = all; e < all + count; e++) {
    const bool is_ruled_out = *taken && (*taken)->is_sure && !e->is_sure && (*taken)->pair != e->pair;
    if (is_ruled_out || !fits(in, e, empty, repeats)) continue;
    if (*taken) lg_doubt_edge_reading(r, *taken, e);
    if (!*taken) *taken = e;
  }
  if (!*taken)
    return REFUSE(r,
                  "a row at the top looks like an edge, but stands above a header or is one: see {header}");
  size_t commented = 0;
  const size_t commented_rows = in->edge_list.commented.count / 2 - in->edge_list.has_repeated_header;
  for (size_t row = 0; row < commented_rows; row++)
    commented += seen[in->edge_list.commented.items[2 * row + 1]] != NONE;
  if (commented) lg_doubt_commented_rows(r, commented, "an edge");
  r->edge_description = (*taken)->description;
  return LEGIBLE_OK;
}

/* The nodes of a matrix that have no edge come after the others. */
static legible_status name_isolated_nodes(reader *r) {
  input *in = r->input;
  const edge_list *list = &in->edge_list;
  if (list->node_count > FREE_NODES + NODES_PER_END * in->names.count)
    return REFUSE(r, "the file declares %" PRIu64 " nodes, which is over the limit for so few edges",
                  list->node_count);
  for (uint64_t index = 0; index < list->node_count; index++) {
    uint32_t name;
    TRY(intern_number(&in->names, list->first_index + index, &name));
  }
  return LEGIBLE_OK;
}

/* In order of first appearance. That is the order of the names, unless some belong to other readings or the
 * reader has sorted them. */
static legible_status number_nodes(reader *r, layout_arrays *out) {
  input *in = r->input;
  const edge_reading *taken;
  uint32_t *node_of;
  TAKE(&in->scratch, node_of, 2 * in->names.count);
  TRY(choose(r, node_of, &taken));
  const end_run run = lg_ends_in(in, taken);
  const bool are_all_nodes = in->edge_list.reading_count == 0 && !in->edge_list.is_named_out_of_order;
  uint32_t count = 0;
  if (!are_all_nodes) {
    memset(node_of, 0xFF, in->names.count * sizeof *node_of);
    for (size_t i = 0; i < run.count; i++)
      if (node_of[run.names[i]] == NONE) node_of[run.names[i]] = count++;
  }
  const end_set ends = {&in->names, node_of}; /* as numbered here, or else as choose() saw them */
  doubt_odd_ends(r, run, &ends);
  TRY(lg_check_other_columns(r, taken, &(node_set){is_an_end, &ends, in->names.count}));
  for (; are_all_nodes && count < in->names.count; count++) node_of[count] = count;
  TRY(lg_size_layout(out, count, run.count / 2));
  lg_write_ends(in, run, node_of, out->ends);
  TRY(lg_copy_lengths(in, taken, out));
  for (uint32_t name = 0; name < in->names.count; name++)
    if (node_of[name] != NONE) out->ids[node_of[name]] = name;
  return LEGIBLE_OK;
}

legible_status lg_join_at_random(reader *r, uint64_t seed, layout_arrays *out) {
  TRY(name_isolated_nodes(r));
  TRY(number_nodes(r, out));
  lg_free_arena(&r->input->scratch); /* before the positions are filled */
  for (size_t i = 0; i < 2 * out->node_count; i++) out->xy[i] = next_fraction(&seed) * 100;
  for (size_t node = 0; node < out->node_count; node++) out->radii[node] = NAN;
  return LEGIBLE_OK;
}
