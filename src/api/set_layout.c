/* Gives a context a layout that was read from a file. It is a file of its own so that a program that reads no
 * files links no reader. */
#include "api/context.h"

legible_status legible_set_layout(legible_context *context, const legible_layout *layout) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  if (!legible_layout_positions(layout))
    return FAILURE(&context->space.log, LEGIBLE_BAD_ARGUMENT, "the layout is not complete");
  TRY(legible_set_routed_graph(context, legible_layout_node_count(layout), legible_layout_edge_count(layout),
                               legible_layout_ends(layout), legible_layout_route_starts(layout),
                               legible_layout_route_points(layout)));
  TRY(legible_set_shapes(context, legible_layout_sizes(layout), legible_layout_boxes(layout)));
  TRY(legible_set_lengths(context, legible_layout_lengths(layout)));
  TRY(legible_set_diagram(context, legible_layout_diagram(layout)));
  context->drawing.diagram.was_not_read = !(legible_layout_traits(layout) & LEGIBLE_READ_AS_DRAWN);
  return LEGIBLE_OK;
}
