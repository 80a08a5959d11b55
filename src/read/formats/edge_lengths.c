#include "read/formats/edge_lengths.h"

legible_status lg_expect_lengths(reader *r) {
  r->settings_taken |= only(SET_LENGTH_COLUMN);
  if (length_name(r) || !wants_lengths(r->input)) return LEGIBLE_OK;
  r->file.at = NULL;
  return REFUSE(
      r, "weighted_stress needs the edges' lengths: name their column or attribute with {length-column}");
}

legible_status lg_set_length(reader *r, size_t edge, double length) {
  input *in = r->input;
  RESERVE(in->lengths, in->length_capacity, edge + 1);
  in->lengths[edge] = length;
  return LEGIBLE_OK;
}

/* A length is written as a width is, with the file's decimal mark. */
legible_status lg_take_length(reader *r, size_t edge, slice text) {
  quantities f = {0};
  lg_take_quantity(r, &f, WIDTH, text);
  return lg_set_length(r, edge, given_or_nan(&f, WIDTH));
}

legible_status lg_check_lengths_read(reader *r) {
  if (!wants_lengths(r->input) || r->wanted == NODES_ONLY || has(r->settings_taken, SET_LENGTH_COLUMN))
    return LEGIBLE_OK;
  return REFUSE(r,
                "lengths are not read from %s: {length-column} is for lists of edges, JSON, GraphML and DOT",
                r->format_title);
}
