#include "read/formats/dot/dot_graph.h"

#include <stdlib.h>

#include "core/graph.h"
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
    v->is_rough = is_rough_shape(text);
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

void lg_overlay_node_values(node_values *to, const node_values *from) {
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
  if (declares(from, NODE_SHAPE)) {
    to->is_box = from->is_box;
    to->is_rough = from->is_rough;
  }
  to->declared |= from->declared;
}

legible_status lg_overlay_node(dot_graph *g, node_values *to, const node_values *from) {
  lg_overlay_node_values(to, from);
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

legible_status lg_make_room_for_dot_edges(dot_graph *g, uint64_t count) {
  if (g->edge_count + count > MOST_ITEMS)
    return REFUSE(g->reader, "the edges are over the limit of %d", MOST_ITEMS);
  RESERVE(g->edges, g->edge_capacity, g->edge_count + count);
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
