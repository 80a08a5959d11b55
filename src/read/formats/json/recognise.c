#include "read/formats/json/recognise.h"

#include "read/formats/json/document.h"

/* An element with no strong mark of its own is in the dialect of those before it. */
static const dialect *dialect_to_read(const dialect *own, const dialect *before) {
  return own->has_weak_marks ? lg_better_dialect(own, before) : own;
}

const dialect *lg_recognise_node(json_evidence *e, const cJSON *node) {
  const dialect *own = lg_dialect_of(node, false);
  e->of_nodes = lg_better_dialect(e->of_nodes, own);
  return dialect_to_read(own, best_shown(e));
}

const dialect *lg_recognise_edge(json_evidence *e, const cJSON *edge) {
  const dialect *own = lg_dialect_of(edge, true);
  e->of_edges = lg_better_dialect(e->of_edges, own);
  e->signs |= lg_signs_of_edge(edge);
  return dialect_to_read(own, e->of_nodes);
}

static bool is_shown_by_signs(const json_evidence *e, const dialect *row) {
  const bool lacks_hint = row->hint_mark && !(e->hinted & lg_dialect_bit(row));
  return e->signs & row->shown_by && !(e->signs & row->not_shown_with) && !lacks_hint;
}

static const dialect *choose_dialect(const json_document *d) {
  const json_evidence *e = &d->evidence;
  const input *in = d->reader->input;
  if (e->of_nodes->is_mistaken && e->of_nodes->is_mistaken(d)) return lg_usual_dialect();

  const dialect *best = best_shown(e);
  if (best->needs_edge_mark && best != e->of_edges && in->links.count) best = lg_usual_dialect();
  for (const dialect *row = lg_next_dialect(NULL); row; row = lg_next_dialect(row))
    if (is_shown_by_signs(e, row)) best = lg_better_dialect(best, row);

  /* The user is advised to give this option if the nodes have parents in such a dialect. */
  const dialect *with_parents = lg_dialect_with_parents(&d->amendments);
  if (with_parents && is_set_to(in, SET_ANCHOR, "corner")) best = lg_better_dialect(best, with_parents);
  return best;
}

json_writer lg_choose_writer(const json_document *d) {
  return lg_json_writer(choose_dialect(d), d->evidence.signs, d->evidence.plotter);
}
