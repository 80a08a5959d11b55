/* Hands a finished DOT graph to the reader, with its edges in the order in which Graphviz lists them. */
#include <stdatomic.h>
#include <stdlib.h>

#include "core/grouping.h"
#include "read/formats/dot/dot_graph.h"
#include "read/formats/formats.h"

/* ---- One at a time ---- */

/* Its sizes are in the units of its positions, and not in inches. */
static bool is_ogdfs(const dot_graph *g) {
  return g->bend_lists && g->bend_lists == g->edge_count;
}

static void keep_fault(const dot_graph *g, quantities *f, uint32_t fault) {
  if (fault) lg_keep_example(f->fault, name_of(&g->texts, fault - 1));
}

static quantities quantities_of(const dot_graph *g, const node_values *v) {
  char *const *settings = g->reader->input->settings;
  const bool has_x_and_y = v->given & quantity_bit(X) && v->given & quantity_bit(Y);
  const bool is_chosen = settings[SET_X_COLUMN] && has_x_and_y;
  const bool is_one_name = g->has_chosen_names && settings[SET_X_COLUMN] &&
                           spells(slice_of(settings[SET_X_COLUMN]), settings[SET_Y_COLUMN]);
  quantities f = {.given = v->given,
                  .is_round = !v->is_box,
                  .is_rough = v->is_rough,
                  .is_chosen = g->has_chosen_names && (is_one_name || has_x_and_y)};
  memcpy(f.of, v->of, sizeof v->of);
  for (quantity q = WIDTH; q <= HEIGHT && !is_ogdfs(g); q++) f.of[q] *= POINTS_PER_INCH;
  for (quantity q = X; q <= Z && !is_chosen; q++)
    if (v->pos_given & quantity_bit(q)) set_quantity(&f, q, v->pos[q]);
  /* Of the faults that matter, the first is kept: that of pos, then of y, then of x. */
  if (!is_chosen) keep_fault(g, &f, v->faults[FAULT_OF_POS]);
  if (!(v->pos_given & quantity_bit(Y))) keep_fault(g, &f, v->faults[Y]);
  if (!(v->pos_given & quantity_bit(X))) keep_fault(g, &f, v->faults[X]);
  return f;
}

static legible_status hand_over_node(dot_graph *g, uint32_t node) {
  const node_values *v = &g->nodes[node];
  const quantities f = quantities_of(g, v);
  TRY(lg_add_named_node(g->reader, node, (slice){0}, &f));
  last_record(g->reader)->flags = v->is_invisible ? IS_HIDDEN : 0;
  if (!v->attributes) return LEGIBLE_OK;
  return lg_add_graphviz_labels(g->reader, lg_spell_out(g, v->attributes, node, node), node, false);
}

static legible_status hand_over_edge(dot_graph *g, const dot_edge *e) {
  reader *r = g->reader;
  r->hidden_edges += e->values.is_invisible;
  if (e->values.is_invisible) return LEGIBLE_OK;
  r->bent_edges += e->values.is_bent && e->tail != e->head;
  if (e->values.route) TRY(lg_give_route(&r->sketch, edges_so_far(r), e->values.route - 1));
  if (e->values.attributes)
    TRY(lg_add_graphviz_labels(r, lg_spell_out(g, e->values.attributes, e->tail, e->head),
                               (uint32_t)edges_so_far(r), true));
  const bool is_reversed = e->values.attributes && points_back(&g->attributes);
  TRY(is_reversed ? lg_add_named_edge(r, e->head, e->tail) : lg_add_named_edge(r, e->tail, e->head));
  return wants_lengths(r->input) ? lg_hand_over_length(g, e->values.attributes) : LEGIBLE_OK;
}

/* ---- On threads, if none needs a message, a label or a route ---- */

typedef struct {
  const dot_graph *graph;
  atomic_bool needs_care;
  atomic_size_t count; /* of nodes that have a z, or of edges that are bent */
} handing;

static void write_records(void *data, item_range run) {
  handing *h = data;
  const dot_graph *g = h->graph;
  size_t raised = 0;
  for (size_t node = run.begin; node < run.end; node++) {
    const node_values *v = &g->nodes[node];
    const quantities f = quantities_of(g, v);
    const bool is_sound =
        is_placed(&f) && fabs(f.of[X]) <= LARGEST_COORDINATE && fabs(f.of[Y]) <= LARGEST_COORDINATE;
    if (!is_sound || f.fault[0] || v->attributes) {
      h->needs_care = true;
      return;
    }
    node_record *record = &g->reader->input->records[node];
    *record = record_with((uint32_t)node, &f);
    record->flags = v->is_invisible ? IS_HIDDEN : 0;
    raised += has_quantity(&f, Z) && f.of[Z] != 0;
  }
  h->count += raised;
}

static legible_status hand_over_nodes(dot_graph *g) {
  reader *r = g->reader;
  input *in = r->input;
  handing h = {g, in->no_short_ways || in->settings[SET_X_COLUMN] || in->settings[SET_Y_COLUMN]};
  TRY(lg_make_room_for_nodes(r, g->node_count));
  if (!h.needs_care) lg_for_items(in, g->node_count, write_records, &h);
  if (h.needs_care) {
    for (uint32_t node = 0; node < g->node_count; node++) TRY(hand_over_node(g, node));
    return LEGIBLE_OK;
  }
  in->record_count = g->node_count;
  r->raised_nodes += h.count;
  return LEGIBLE_OK;
}

static void write_links(void *data, item_range run) {
  handing *h = data;
  uint32_t *ends = h->graph->reader->input->links.items;
  size_t bent = 0;
  bool needs_care = false;
  for (size_t i = run.begin; i < run.end; i++) {
    const dot_edge *e = &h->graph->edges[i];
    needs_care |= e->values.is_invisible || e->values.route || e->values.attributes;
    bent += e->values.is_bent && e->tail != e->head;
    ends[2 * i] = e->tail;
    ends[2 * i + 1] = e->head;
  }
  if (needs_care) h->needs_care = true;
  h->count += bent;
}

static legible_status hand_over_edges(dot_graph *g) {
  reader *r = g->reader;
  handing h = {g, r->input->no_short_ways || wants_lengths(r->input)};
  TRY(lg_make_room_for_edges(r, g->edge_count));
  if (!h.needs_care) lg_for_items(r->input, g->edge_count, write_links, &h);
  if (h.needs_care) {
    for (const dot_edge *e = g->edges; e < g->edges + g->edge_count; e++) TRY(hand_over_edge(g, e));
    return LEGIBLE_OK;
  }
  r->input->links.count = 2 * g->edge_count;
  r->bent_edges += h.count;
  return LEGIBLE_OK;
}

/* ---- Sorting ---- */

typedef enum { BY_KEY, BY_SECOND_END, BY_FIRST_END } sort_field;

static inline uint32_t field_of(const dot_edge *e, sort_field field, bool is_directed) {
  const bool swapped = !is_directed && e->head < e->tail;
  if (field == BY_KEY) return e->values.key;
  if (field == BY_FIRST_END) return swapped ? e->head : e->tail;
  return swapped ? e->tail : e->head;
}

typedef struct {
  const dot_edge *edges;
  sort_field field;
  bool is_directed;
  const uint32_t *order; /* of the edges so far, or NULL for that of the file */
  dot_edge *sorted;
} edge_sort;

static size_t load_fields(void *data, size_t first, size_t count, keyed_value *to) {
  const edge_sort *s = data;
  for (size_t i = 0; i < count; i++) {
    const uint32_t index = s->order ? s->order[first + i] : (uint32_t)(first + i);
    to[i] = (keyed_value){field_of(&s->edges[index], s->field, s->is_directed), index};
  }
  return count;
}

static void gather_edges(void *data, item_range run) {
  const edge_sort *s = data;
  for (size_t i = run.begin; i < run.end; i++) s->sorted[i] = s->edges[s->order[i]];
}

/* Stable counting sorts, by each field from `first` on. */
static legible_status sort_edges(dot_graph *g, sort_field first, bool is_directed) {
  input *in = g->reader->input;
  edge_sort s = {g->edges, first, is_directed};
  grouping job = {load_fields, &s, g->edge_count, (uint32_t)MAX(g->node_count, g->texts.count + 1),
                  lg_reading_threads(in)};
  const arena_mark kept = lg_mark(&in->scratch);
  uint32_t *starts, *orders;
  TAKE(&in->scratch, starts, (size_t)job.key_count + 1);
  TAKE(&in->scratch, orders, 2 * g->edge_count);
  TAKE(&in->scratch, job.spare, g->edge_count);
  for (; s.field <= BY_FIRST_END; s.field++) {
    uint32_t *order = orders + s.field % 2 * g->edge_count;
    TRY(lg_group(job, order, starts));
    s.order = order;
  }
  s.sorted = lg_allocate(g->edge_count, sizeof *s.sorted);
  if (!s.sorted) return LEGIBLE_NO_MEMORY;
  lg_for_items(in, g->edge_count, gather_edges, &s);
  free(g->edges);
  g->edges = s.sorted;
  g->edge_capacity = g->edge_count;
  lg_release(&in->scratch, kept);
  return LEGIBLE_OK;
}

/* An edge with the ends of an earlier one restates it, if the graph is strict or the two have one key. */
static legible_status merge_restated_edges(dot_graph *g) {
  TRY(sort_edges(g, g->is_strict ? BY_SECOND_END : BY_KEY, g->is_directed));
  size_t kept = 1;
  for (const dot_edge *e = g->edges + 1; e < g->edges + g->edge_count; e++) {
    dot_edge *last = &g->edges[kept - 1];
    const bool same_ends =
        field_of(e, BY_FIRST_END, g->is_directed) == field_of(last, BY_FIRST_END, g->is_directed) &&
        field_of(e, BY_SECOND_END, g->is_directed) == field_of(last, BY_SECOND_END, g->is_directed);
    const bool same_key = e->values.key ? e->values.key == last->values.key : g->is_strict;
    if (same_ends && same_key)
      TRY(lg_overlay_edge(g, &last->values, &e->values));
    else if (!same_ends || !g->is_strict)
      g->edges[kept++] = *e;
  }
  g->edge_count = kept;
  return LEGIBLE_OK;
}

static bool is_sorted(const dot_graph *g) {
  for (const dot_edge *e = g->edges + 1; e < g->edges + g->edge_count; e++)
    if (e[-1].tail > e->tail || (e[-1].tail == e->tail && e[-1].head > e->head)) return false;
  return true;
}

legible_status lg_hand_over_graph(dot_graph *g) {
  reader *r = g->reader;
  r->file.at = NULL;
  if (g->is_laid_out)
    lg_keep_example(r->writer, slice_of("Graphviz"));
  else if (is_ogdfs(g))
    lg_keep_example(r->writer, slice_of("OGDF"));
  r->assumes_inches = !r->writer[0];
  TRY(hand_over_nodes(g));
  TRY(lg_hand_over_subgraphs(g));
  declare_undirected(r, !g->is_directed);
  if (g->edge_count == 0) return LEGIBLE_OK;
  if (g->is_strict || g->has_keys) TRY(merge_restated_edges(g));
  if (!is_sorted(g)) TRY(sort_edges(g, BY_SECOND_END, true));
  TRY(hand_over_edges(g));
  if (wants_lengths(r->input) && !g->has_lengths) NOTE(r, "no edge has a \"len\", so each has a length of 1");
  return LEGIBLE_OK;
}
