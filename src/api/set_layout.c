/* Gives a context or a report a layout that was read from a file. It is a file of its own so that a program
 * that reads no files links no reader. */
#include <stdlib.h>

#include "api/context.h"
#include "report/page.h"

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

/* As far as the looks go, which have a text for each node and group. */
static bool is_set_from(const legible_context *context, const legible_layout *layout) {
  return context->drawing.graph.node_count == legible_layout_node_count(layout) &&
         context->drawing.diagram.group_count == legible_layout_diagram(layout)->group_count;
}

legible_status legible_report_add_layout(legible_report *report, legible_context *context,
                                         const legible_layout *layout, const char *name) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  const size_t count = legible_layout_node_count(layout);
  if (!legible_layout_positions(layout) || !is_set_from(context, layout))
    return FAILURE(&context->space.log, LEGIBLE_BAD_ARGUMENT, "this is not the layout that the context has");
  const char **ids = calloc(count + 1, sizeof *ids);
  if (!ids) return lg_conclude(&context->space.log, LEGIBLE_NO_MEMORY);
  for (size_t node = 0; node < count; node++) ids[node] = legible_layout_id(layout, node);
  const layout_view given = {name, ids, legible_layout_y_axis(layout), legible_layout_looks(layout)};
  const legible_status status = lg_add_to_report(report, context, legible_layout_positions(layout), &given);
  free((void *)ids);
  return status;
}
