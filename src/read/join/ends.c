/* Decides which node each end of an edge refers to. The nodes have several possible readings, and so may the
 * edges. Each combination is tried, the usual one first, and the first that fits is taken. If another fits
 * and gives a different drawing, the user gets a doubt. If none fits, the files are refused. */
#include "core/invariant.h"
#include "read/join/join.h"
#include "read/join/rivals.h"

typedef struct {
  reader *reader;
  reading taken, tried; /* `taken.edges` is NULL until one fits */
  uint32_t *scratch;
  const edge_reading *edges;
  size_t edge_reading_count;
  bool keeps_usual_pair; /* of columns: no other may be taken yet */
} chooser;

static const node_reading by_id = {BY_ID};
static const node_reading by_index[] = {{FROM_0}, {FROM_1}};

typedef struct {
  size_t count;
  uint32_t hit, miss; /* the first end that does and does not match, or NONE */
} misses;

static misses find_misses(const reading *x) {
  const end_run run = lg_ends_in(x->input, x->edges);
  misses found = {0, NONE, NONE};
  for (size_t i = run.count; i-- > 0;) {
    const uint32_t name = run.names[i];
    if (x->record_of[name] != NONE) {
      found.hit = name;
    } else {
      found.miss = name;
      found.count++;
    }
  }
  return found;
}

/* Returns an id that two nodes have, or NONE. */
static uint32_t try_nodes(chooser *c, const node_reading *nodes) {
  c->tried.nodes = nodes;
  const input *in = c->reader->input;
  return lg_find_records(in, nodes, lg_ends_in(in, c->edges), c->tried.record_of, c->scratch);
}

/* Makes `tried` the reading of the edges that comes nearest to fitting. */
static misses try_best_edges(chooser *c) {
  reading x = c->tried;
  misses best = {SIZE_MAX};
  for (x.edges = c->edges; x.edges < c->edges + c->edge_reading_count; x.edges++) {
    const misses found = find_misses(&x);
    if (best.count != SIZE_MAX &&
        (found.count >= best.count || !lg_skips_no_edge(x.input, x.edges, x.record_of)))
      continue;
    best = found;
    c->tried.edges = x.edges;
  }
  return best;
}

/* ---- Several fit ---- */

static void doubt_node_reading(const chooser *c) {
  reader *r = c->reader;
  const node_reading *taken = c->taken.nodes, *other = c->tried.nodes;
  const end_run run = lg_ends_in(r->input, c->taken.edges);
  bool differs = taken->skipped != other->skipped;
  for (size_t i = 0; i < run.count && !differs; i++)
    differs = c->taken.record_of[run.names[i]] != c->tried.record_of[run.names[i]];
  if (!differs) return;
  const reading_title first = lg_title_of(r, taken), second = lg_title_of(r, other);
  if (taken->skipped != other->skipped)
    DOUBT(r, "the first row of the nodes, 0 and 1, was read as %s: if it is not, give {header %s}",
          taken->skipped ? "pandas' header" : "a node",
          taken->skipped ? "none (or edges)" : "nodes (or both)");
  else
    DOUBT(r,
          "the rows of nodes were matched to the edges one way (%s), but fit another way too (%s): if that "
          "is meant, give %s",
          first.phrase, second.phrase, SPELT(&r->input->log, second.option));
}

/* ---- None fits ---- */

/* In UTF-8: U+0300 to U+037F, or the two marks of Japanese kana. */
static bool has_combining_mark(slice text) {
  for (size_t i = 0; i < text.size; i++)
    if (text.at[i] == '\xCC' || text.at[i] == '\xCD' ||
        (text.at[i] == '\xE3' && text.at[i + 1] == '\x82' &&
         (text.at[i + 2] == '\x99' || text.at[i + 2] == '\x9A')))
      return true;
  return false;
}

#define IF_XYZ " (see {ends}; if the columns are x, y and z, give {x-column 1} {y-column 2})"

static const char *advice_for_repeats(const reader *r) {
  if (r->choices.has_three_columns) return IF_XYZ;
  return r->choices.id_heading[0] ? " (see {id-column})" : "";
}

static const char *advice_for(chooser *c, slice end) {
  const reader *r = c->reader;
  if (!is_ascii(end) && has_combining_mark(contents_of(&r->input->names.text)))
    return ". An accent is a character of its own in some ids: if that is all that differs, normalise them "
           "to NFC";
  if (r->choices.has_three_columns) return IF_XYZ;
  for (size_t i = 0; i < LENGTH(by_index) && r->ends_take_option; i++) {
    try_nodes(c, &by_index[i]);
    if (lg_all_match(&c->tried))
      return i ? ": if the ends are indices in the list of nodes, from 1, give {ends index1}"
               : ": if the ends are indices in the list of nodes, give {ends index}";
  }
  if (r->input->edge_list.is_read) return " (see {ends}, {id-column} and {source-column})";
  return r->ends_take_option ? " (see {ends})" : "";
}

/* If every end is unknown, the edge list was probably misread. If only some are, the table lacks nodes. */
static legible_status refuse(chooser *c, const node_reading *usual) {
  reader *r = c->reader;
  input *in = r->input;
  const edge_list *list = &in->edge_list;
  if (usual->key == BY_ORDER)
    return REFUSE(r, "there are only %zu positions, and the edges have more nodes", in->record_count);
  const uint32_t repeated = try_nodes(c, usual);
  misses found = try_best_edges(c);
  if (repeated != NONE && usual->key == BY_ID)
    return REFUSE(r, "two nodes have the id \"%.80s\"%s", text_of(&in->names, repeated),
                  SPELT(&in->log, advice_for_repeats(r)));
  const bool blames_edges = list->is_read && (found.hit == NONE || found.miss == NONE || is_by_index(usual));
  if (blames_edges) TRY(lg_blame(in, list->path.bytes));
  if (found.miss == NONE && repeated != NONE)
    return REFUSE(r, "two nodes have the name \"%.80s\"", text_of(&in->names, repeated));
  if (found.miss == NONE)
    return REFUSE(r, "a row at the top joins two nodes, but stands above a header or is one: see {header}");
  if (found.hit == NONE && may_be_indices(r->ends) && usual->key == BY_ID && !list->is_read) {
    /* Name an end that is no index either. */
    try_nodes(c, &by_index[0]);
    const misses as_indices = find_misses(&c->tried);
    if (as_indices.count) found.miss = as_indices.miss;
  }
  const slice end = name_of(&in->names, found.miss);
  if (is_by_index(usual))
    return REFUSE(r, "an edge ends on \"%.*s\", which is not an index %s %zu (see {ends}%s)", SHOWN(end),
                  usual->key == FROM_0 ? "below" : "from 1 to", in->record_count - usual->skipped,
                  list->is_read ? SPELT(&in->log, " and {id-column}") : "");
  const char *advice = SPELT(&in->log, advice_for(c, end));
  if (!list->is_read)
    return REFUSE(r, "an edge ends on \"%.*s\", which is no node's id%s", SHOWN(end), advice);
  return REFUSE(r, "an edge ends on \"%.*s\", which is no node's id%s; the %s in %.200s", SHOWN(end), advice,
                blames_edges ? "nodes are" : "edges are", blames_edges ? r->path : list->path.bytes);
}

/* ---- Choosing ---- */

/* Once a reading is taken, another is its rival if only the nodes or only the edges are read differently, or
 * if it has other columns of ends and the header leaves those open. */
static bool is_worth_trying(const chooser *c) {
  const edge_reading *taken = c->taken.edges, *tried = c->tried.edges;
  if (!taken) return !c->keeps_usual_pair || tried->pair == c->edges->pair;
  return c->taken.nodes == c->tried.nodes || taken == tried ||
         (taken->has_names && !taken->is_sure && taken->pair != tried->pair);
}

static void try_edges(chooser *c) {
  for (c->tried.edges = c->edges; c->tried.edges < c->edges + c->edge_reading_count; c->tried.edges++) {
    const reading *x = &c->tried;
    if (x->nodes->key == BY_ORDER)
      lg_find_records(x->input, x->nodes, lg_ends_in(x->input, x->edges), x->record_of, c->scratch);
    if (!is_worth_trying(c) || !lg_skips_no_edge(x->input, x->edges, x->record_of) || !lg_all_match(x))
      continue;
    if (!c->taken.edges) {
      c->taken.nodes = c->tried.nodes;
      c->taken.edges = c->tried.edges;
      memcpy(c->taken.record_of, c->tried.record_of,
             c->taken.input->names.count * sizeof *c->taken.record_of);
    } else if (c->taken.edges != c->tried.edges) {
      lg_doubt_edge_reading(c->reader, c->taken.edges, c->tried.edges);
    } else {
      doubt_node_reading(c);
    }
  }
}

/* Returns whether some ends are ids, but not all. The rest then more likely name missing nodes than all are
 * row numbers. */
static bool try_all(chooser *c, const node_reading_list *all) {
  bool some_are_ids = false;
  for (const node_reading *how = all->items; how < all->items + all->count; how++) {
    const bool is_barred = some_are_ids && how->key != BY_ID && how->key != BY_COLUMN && !how->is_xyz;
    if (c->taken.edges ? !how->is_rival : is_barred) continue;
    const bool has_repeats = try_nodes(c, how) != NONE;
    if (!has_repeats) try_edges(c);
    if (how == all->items && how->key == BY_ID && !c->taken.edges)
      some_are_ids = try_best_edges(c).hit != NONE || (has_repeats && !c->taken.input->edge_list.is_read);
  }
  return some_are_ids;
}

/* The usual columns did not fit. If they look meant, the two files may not belong together, and the columns
 * that were taken may fit by chance, as small numbers do. */
static void doubt_unusual_columns(const chooser *c, bool some_are_ids) {
  reader *r = c->reader;
  const reading *x = &c->taken;
  const end_run run = lg_ends_in(r->input, x->edges);
  const bool are_numbers = run.count && is_whole_number(name_of(&r->input->names, run.names[0]));
  if (x->nodes->key == BY_COLUMN &&
      (some_are_ids || (are_numbers && !x->nodes->is_rival && r->ends == ENDS_ARE_IDS)))
    DOUBT(r, "not all ends are in %s, so the ids were read from %s; see {id-column}", r->choices.id_heading,
          x->nodes->column->heading);
  if (some_are_ids && x->nodes->is_xyz)
    DOUBT(r,
          "the three columns were read as x, y and z: if the first holds ids, give {id-column 1} {x-column "
          "2} {y-column 3}");
  if (x->edges->pair == c->edges->pair || x->edges->skipped != c->edges->skipped) return;
  const misses found = find_misses(&(reading){r->input, x->nodes, c->edges, x->record_of});
  const slice miss = found.count ? name_of(&r->input->names, found.miss) : (slice){0};
  if (2 * found.count < lg_ends_in(r->input, c->edges).count ||
      (c->edges->is_sure && !x->edges->is_sure && (!is_number(miss) || is_whole_number(miss))))
    DOUBT(r, "the edges were read with %s, since not all ends are nodes with %s", x->edges->description,
          c->edges->description);
}

static legible_status choose(chooser *c, const node_reading_list *all) {
  if (!c->taken.input->edge_list.is_read && all->items->key != BY_ID && try_nodes(c, &by_id) != NONE)
    return refuse(c, &by_id);
  c->keeps_usual_pair = c->edges->is_sure;
  bool some_are_ids = try_all(c, all);
  c->keeps_usual_pair = false;
  if (!c->taken.edges && c->edges->is_sure) some_are_ids = try_all(c, all);
  if (!c->taken.edges) return refuse(c, all->items);
  doubt_unusual_columns(c, some_are_ids);
  return LEGIBLE_OK;
}

static bool is_node(const void *taken, slice text) {
  const reading *x = taken;
  return lg_record_named(x->input, x->nodes, x->record_of, text) != NONE;
}

/* A row that starts with '#' is an edge if it joins two nodes. */
static legible_status write_ends(const reading *x, layout_arrays *out) {
  const name_list *commented = &x->input->edge_list.commented;
  const end_run run = lg_ends_in(x->input, x->edges);
  TRY(lg_size_layout(out, x->input->record_count - x->nodes->skipped, (run.count + commented->count) / 2));
  lg_write_ends(x->input, run, lg_are_names_records(x) ? NULL : x->record_of, out->ends);
  out->edge_count = run.count / 2;
  for (size_t i = 0; i < commented->count; i += 2) {
    uint32_t *edge = out->ends + 2 * out->edge_count;
    edge[0] = x->record_of[commented->items[i]];
    edge[1] = x->record_of[commented->items[i + 1]];
    out->edge_count += edge[0] != NONE && edge[1] != NONE;
  }
  return LEGIBLE_OK;
}

legible_status lg_match_ends(reader *r, layout_arrays *out) {
  input *in = r->input;
  chooser c = {.reader = r,
               .taken = {in},
               .tried = {in},
               .edges = in->edge_list.readings,
               .edge_reading_count = MAX(in->edge_list.reading_count, 1)};
  TAKE(&in->scratch, c.taken.record_of, in->names.count);
  TAKE(&in->scratch, c.tried.record_of, 2 * in->names.count);
  c.scratch = c.tried.record_of + in->names.count;
  node_reading_list all;
  TRY(lg_list_node_readings(r, &all));
  TRY(choose(&c, &all));
  const reading *x = &c.taken;
  TRY(lg_check_other_columns(r, x->edges, &(node_set){is_node, x, in->record_count, .is_complete = true}));
  INVARIANT(lg_all_match(x));
  TRY(write_ends(x, out));
  TRY(lg_copy_lengths(in, x->edges, out));
  r->edge_description = x->edges->description;
  if (in->edge_list.is_read || x->nodes->key != BY_ID) lg_describe(r, "%s", lg_title_of(r, x->nodes).phrase);
  rival best;
  lg_weigh_readings(r, x, &all, c.tried.record_of, &best);
  TRY(lg_adopt_node_reading(r, x));
  return lg_doubt_match(r, x, out, &best);
}
