/* The labels of a JSON node or edge, for a dialect that has no code of its own for them. Most writers give
 * only the text, and such a label is counted as left out. */
#include "read/formats/json/document.h"

legible_status lg_add_json_node_labels(json_document *d, const cJSON *node, const dialect *writer) {
  if (writer->add_node_labels) return writer->add_node_labels(d, node);
  if (writer->shows_node_labels || lg_json_has_mark(node, writer->group_mark))
    d->reader->labels.unplaced += !lg_is_blank(json_text(lg_json_find(node, "*label")));
  const cJSON *text = lg_json_find(node, writer->paths[FIELD_TEXT]);
  return lg_add_inscription(&d->reader->labels, last_record(d->reader)->id,
                            json_text(text ? text : lg_json_find(node, "*label")));
}

legible_status lg_add_json_edge_labels(json_document *d, const cJSON *edge, const dialect *writer,
                                       uint32_t index) {
  reader *r = d->reader;
  if (writer->add_edge_labels) return writer->add_edge_labels(d, edge, index);
  TRY(lg_add_elk_edge_labels(d, edge, index)); /* any edge may have a list of them, as ELK's do */

  /* A writer that makes room for a label of a given size need not be told its text. */
  const cJSON *room = lg_json_find(edge, writer->paths[FIELD_LABEL_BOX]);
  const slice text = json_text(lg_json_find(edge, "*label|value.label"));
  const label_record made = {.at = {lg_json_number(room, "x", NAN), lg_json_number(room, "y", NAN)},
                             .size = lg_json_size(room),
                             .owner = index,
                             .is_of_edge = true};
  if (!isnan(made.at.x) && made.size.x > 0)
    return lg_add_label(&r->labels, made, text.at ? text : slice_of("label"));
  r->labels.unplaced += !lg_is_blank(text);
  return LEGIBLE_OK;
}
