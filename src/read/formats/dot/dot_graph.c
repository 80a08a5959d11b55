#include "read/formats/dot/dot_graph.h"

#include <stdlib.h>

#include "read/formats/formats.h"
#include "read/formats/unread.h"

/* ---- Attributes ---- */

static int attribute_named(const reader *r, slice name) {
  static const char *const keys[NODE_ATTRIBUTES] = {"x",      "y",   "z",     "width",
                                                    "height", "pos", "style", "shape"};
  char *const *settings = r->input->settings;
  if (spells(name, settings[SET_X_COLUMN])) return spells(name, settings[SET_Y_COLUMN]) ? NODE_POS : X;
  if (spells(name, settings[SET_Y_COLUMN])) return Y;
  int found = 0;
  while (found < NODE_ATTRIBUTES && !(name.size && *name.at == *keys[found] && spells(name, keys[found])))
    found++;
  return found;
}

static uint32_t *fault_of(node_values *v, int attribute) {
  if (attribute <= Y) return &v->faults[attribute];
  return attribute == NODE_POS ? &v->faults[FAULT_OF_POS] : NULL;
}

static bool declares(const node_values *v, int attribute) {
  return v->declared >> attribute & 1;
}

legible_status lg_set_node_value(dot_graph *g, node_values *v, slice name, slice text, int *stray_numbers) {
  const int attribute = attribute_named(g->reader, name);
  char *const *settings = g->reader->input->settings;
  g->has_chosen_names |= spells(name, settings[SET_X_COLUMN]) || spells(name, settings[SET_Y_COLUMN]);
  if (attribute == NODE_ATTRIBUTES) {
    lg_notice(g->reader, ON_NODE, name, text);
    if (!is_one_of(name,
                   "label|xlabel|tooltip|fontsize|penwidth|peripheries|sides|skew|distortion|orientation|"
                   "margin|color|fillcolor|fontcolor|group|id|sortv"))
      lg_note_stray(g->reader, stray_numbers, name, text);
    return LEGIBLE_OK;
  }
  quantities f = {0};
  v->declared |= (uint8_t)(1U << attribute);
  if (attribute == NODE_STYLE) {
    v->is_invisible = lg_is_invisible(text);
  } else if (attribute == NODE_SHAPE) {
    v->is_box = text.size && !is_round_shape(text);
  } else if (attribute == NODE_POS) {
    lg_take_position(&f, text);
    memcpy(v->pos, f.of, sizeof v->pos);
    v->pos_given = (uint8_t)f.given;
  } else {
    lg_take_quantity(g->reader, &f, (quantity)attribute, text);
    v->of[attribute] = f.of[attribute];
    v->given = (uint8_t)((v->given & ~quantity_bit((quantity)attribute)) | f.given);
  }
  uint32_t fault = NONE;
  if (f.fault[0]) TRY(lg_intern(&g->texts, slice_of(f.fault), &fault));
  if (fault_of(v, attribute)) *fault_of(v, attribute) = fault + 1;
  return LEGIBLE_OK;
}

/* OGDF's pos has only the bends, each with a blank after it. */
static legible_status set_route(dot_graph *g, edge_values *v, slice text) {
  sketch *s = &g->reader->sketch;
  const bool has_only_bends =
      !g->is_laid_out && (!text.size || text.at[text.size - 1] == ' ') && !(text.size && is_letter(*text.at));
  g->bend_lists += has_only_bends;
  if (!is_as_drawn(g->reader)) {
    v->is_bent = has_only_bends ? trimmed(text).size > 0 : lg_path_is_bent(text, true);
    return LEGIBLE_OK;
  }
  sketched_route route = {has_only_bends ? BENDS_ONLY : WHOLE_PATH};
  TRY(has_only_bends ? lg_sketch_points(s, text, &route.kind) : lg_sketch_splines(s, text, &route.kind));
  TRY(lg_end_route(s, route));
  v->route = (uint32_t)s->route_count;
  return LEGIBLE_OK;
}

legible_status lg_set_edge_value(dot_graph *g, edge_values *v, slice name, slice text) {
  if (spells(name, "style")) {
    v->declared |= EDGE_STYLE;
    v->is_invisible = lg_is_invisible(text);
  } else if (spells(name, "pos")) {
    v->declared |= EDGE_POS;
    return set_route(g, v, text);
  } else if (spells(name, "key")) {
    TRY(lg_intern(&g->texts, text, &v->key));
    v->key++;
    g->has_keys = true;
  } else if (spells(name, "lhead") || spells(name, "ltail")) { /* the route stops at a cluster */
    g->reader->route_slack = INFINITY;
  } else {
    lg_notice(g->reader, ON_EDGE | ON_ROUTE, name, text);
  }
  return LEGIBLE_OK;
}

legible_status lg_overlay_node(dot_graph *g, node_values *to, const node_values *from) {
  for (quantity q = X; q < RADIUS; q++) {
    if (!declares(from, (int)q)) continue;
    to->of[q] = from->of[q];
    to->given = (uint8_t)((to->given & ~quantity_bit(q)) | (from->given & quantity_bit(q)));
    if (q <= Y) to->faults[q] = from->faults[q];
  }
  if (declares(from, NODE_POS)) {
    memcpy(to->pos, from->pos, sizeof to->pos);
    to->pos_given = from->pos_given;
    to->faults[FAULT_OF_POS] = from->faults[FAULT_OF_POS];
  }
  if (declares(from, NODE_STYLE)) to->is_invisible = from->is_invisible;
  if (declares(from, NODE_SHAPE)) to->is_box = from->is_box;
  to->declared |= from->declared;
  return lg_overlay_attributes(g, &to->attributes, from->attributes);
}

legible_status lg_overlay_edge(dot_graph *g, edge_values *to, const edge_values *from) {
  if (from->declared & EDGE_STYLE) to->is_invisible = from->is_invisible;
  if (from->declared & EDGE_POS) {
    to->is_bent = from->is_bent;
    to->route = from->route;
  }
  to->declared |= from->declared;
  return lg_overlay_attributes(g, &to->attributes, from->attributes);
}

/* ---- The finished graph ---- */

/* Its sizes are in the units of its positions, and not in inches. */
static bool is_ogdfs(const dot_graph *g) {
  return g->bend_lists && g->bend_lists == g->edge_count;
}

static void keep_fault(const dot_graph *g, quantities *f, uint32_t fault) {
  if (fault) lg_keep_example(f->fault, name_of(&g->texts, fault - 1));
}

static legible_status hand_over_node(dot_graph *g, uint32_t node) {
  const node_values *v = &g->nodes[node];
  char *const *settings = g->reader->input->settings;
  const bool has_x_and_y = v->given & quantity_bit(X) && v->given & quantity_bit(Y);
  const bool is_chosen = settings[SET_X_COLUMN] && has_x_and_y;
  const bool is_one_name = g->has_chosen_names && settings[SET_X_COLUMN] &&
                           spells(slice_of(settings[SET_X_COLUMN]), settings[SET_Y_COLUMN]);
  quantities f = {.given = v->given,
                  .is_round = !v->is_box,
                  .is_chosen = g->has_chosen_names && (is_one_name || has_x_and_y)};
  memcpy(f.of, v->of, sizeof v->of);
  for (quantity q = WIDTH; q <= HEIGHT && !is_ogdfs(g); q++) f.of[q] *= POINTS_PER_INCH;
  for (quantity q = X; q <= Z && !is_chosen; q++)
    if (v->pos_given & quantity_bit(q)) set_quantity(&f, q, v->pos[q]);
  /* Of the faults that matter, the first is kept: that of pos, then of y, then of x. */
  if (!is_chosen) keep_fault(g, &f, v->faults[FAULT_OF_POS]);
  if (!(v->pos_given & quantity_bit(Y))) keep_fault(g, &f, v->faults[Y]);
  if (!(v->pos_given & quantity_bit(X))) keep_fault(g, &f, v->faults[X]);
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
  return e->values.attributes && points_back(&g->attributes) ? lg_add_named_edge(r, e->head, e->tail)
                                                             : lg_add_named_edge(r, e->tail, e->head);
}

typedef enum { BY_KEY, BY_SECOND_END, BY_FIRST_END } sort_field;

static inline uint32_t field_of(const dot_edge *e, sort_field field, bool is_directed) {
  const bool swapped = !is_directed && e->head < e->tail;
  if (field == BY_KEY) return e->values.key;
  if (field == BY_FIRST_END) return swapped ? e->head : e->tail;
  return swapped ? e->tail : e->head;
}

/* Stable counting sorts, by each field from `first` on. */
static legible_status sort_edges(dot_graph *g, sort_field first, bool is_directed) {
  const size_t values = MAX(g->node_count, g->texts.count) + 2;
  dot_edge *spare = lg_allocate(g->edge_count, sizeof *spare);
  uint32_t *starts = lg_allocate(values, sizeof *starts);
  const bool allocated = spare && starts;
  for (sort_field field = first; allocated && field <= BY_FIRST_END; field++) {
    dot_edge *edges = g->edges;
    memset(starts, 0, values * sizeof *starts);
    for (size_t i = 0; i < g->edge_count; i++) starts[field_of(&edges[i], field, is_directed) + 1]++;
    for (size_t i = 1; i < values; i++) starts[i] += starts[i - 1];
    for (size_t i = 0; i < g->edge_count; i++)
      spare[starts[field_of(&edges[i], field, is_directed)]++] = edges[i];
    g->edges = spare;
    spare = edges;
  }
  free(spare);
  free(starts);
  return allocated ? LEGIBLE_OK : LEGIBLE_NO_MEMORY;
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
  for (uint32_t node = 0; node < g->node_count; node++) TRY(hand_over_node(g, node));
  TRY(lg_hand_over_subgraphs(g));
  declare_undirected(r, !g->is_directed);
  if (g->edge_count == 0) return LEGIBLE_OK;
  if (g->is_strict || g->has_keys) TRY(merge_restated_edges(g));
  if (!is_sorted(g)) TRY(sort_edges(g, BY_SECOND_END, true)); /* the order in which Graphviz lists them */
  for (const dot_edge *e = g->edges; e < g->edges + g->edge_count; e++) TRY(hand_over_edge(g, e));
  return LEGIBLE_OK;
}

void lg_free_dot_graph(dot_graph *g) {
  free(g->nodes);
  free(g->edges);
  free(g->attribute_sets);
  free(g->attribute_texts.bytes);
  free(g->subgraphs);
  free(g->members.items);
  lg_free_graphviz_attributes(&g->attributes);
  lg_free_names(&g->texts);
}
