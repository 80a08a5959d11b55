/* The public functions that need MPI: they give a context its ranks, and broadcast a layout from rank 0. */
#include <legible/legible_mpi.h>

#include "api/context.h"
#include "cluster/mpi_group.h"
#include "read/layout.h"

legible_status legible_set_communicator(legible_context *context, MPI_Comm communicator) {
  if (!context) return LEGIBLE_BAD_ARGUMENT;
  lg_close_gpus(&context->space.gpus);
  lg_ranks_leave(&context->space.group);
  const legible_status status = communicator == MPI_COMM_NULL
                                    ? LEGIBLE_OK
                                    : lg_ranks_join(&context->space.group, communicator, &context->space.log);
  if (status != LEGIBLE_OK) lg_ranks_leave(&context->space.group);
  return lg_conclude(&context->space.log, status);
}

static legible_status state_of(legible_layout *layout) {
  if (layout->status != LEGIBLE_OK || layout->arrays.xy) return layout->status;
  return FAILURE(&layout->input.log, LEGIBLE_BAD_ARGUMENT, "rank 0 has no complete layout to hand out");
}

static legible_status hand_out_routes(legible_layout *layout, const process_group *group, size_t points) {
  messages *log = &layout->input.log;
  TRY(lg_ranks_agree(group, group->rank == 0 ? LEGIBLE_OK : lg_size_routes(&layout->arrays, points), log));
  TRY(lg_ranks_broadcast(group, layout->arrays.route_starts,
                         (layout->arrays.edge_count + 1) * sizeof *layout->arrays.route_starts, 0, log));
  return lg_ranks_broadcast(group, layout->arrays.route_points,
                            2 * points * sizeof *layout->arrays.route_points, 0, log);
}

static legible_status hand_out_shapes(legible_layout *layout, const process_group *group) {
  messages *log = &layout->input.log;
  TRY(lg_ranks_agree(group, group->rank == 0 ? LEGIBLE_OK : lg_size_shapes(&layout->arrays), log));
  TRY(lg_ranks_broadcast(group, layout->arrays.sizes,
                         2 * layout->arrays.node_count * sizeof *layout->arrays.sizes, 0, log));
  return lg_ranks_broadcast(group, layout->arrays.boxes,
                            layout->arrays.node_count * sizeof *layout->arrays.boxes, 0, log);
}

static legible_status hand_out_lengths(legible_layout *layout, const process_group *group) {
  messages *log = &layout->input.log;
  layout_arrays *a = &layout->arrays;
  TRY(lg_ranks_agree(group, group->rank == 0 ? LEGIBLE_OK : lg_size_lengths(a), log));
  return lg_ranks_broadcast(group, a->lengths, a->edge_count * sizeof *a->lengths, 0, log);
}

/* Without the texts, as the nodes come without their ids. */
static legible_status hand_out_diagram(legible_layout *layout, const process_group *group, size_t groups,
                                       size_t labels) {
  messages *log = &layout->input.log;
  layout_arrays *a = &layout->arrays;
  TRY(lg_ranks_agree(group, group->rank == 0 ? LEGIBLE_OK : lg_size_groups(a, groups), log));
  TRY(lg_ranks_agree(group, group->rank == 0 ? LEGIBLE_OK : lg_size_labels(a, labels), log));
  TRY(lg_ranks_broadcast(group, a->groups, groups * sizeof *a->groups, 0, log));
  TRY(lg_ranks_broadcast(group, a->group_of, groups ? a->node_count * sizeof *a->group_of : 0, 0, log));
  TRY(lg_ranks_broadcast(group, a->labels, labels * sizeof *a->labels, 0, log));
  for (size_t i = 0; group->rank > 0 && i < groups; i++) a->groups[i].id = NULL;
  for (size_t i = 0; group->rank > 0 && i < labels; i++) a->labels[i].text = NULL;
  return LEGIBLE_OK;
}

static legible_status hand_out(legible_layout *layout, const process_group *group) {
  messages *log = &layout->input.log;
  if (group->rank > 0) {
    lg_clear_messages(log);
    lg_clear_input(&layout->input);
  }
  TRY(lg_ranks_agree(group, group->rank == 0 ? state_of(layout) : LEGIBLE_OK, log));
  layout_arrays *a = &layout->arrays;
  enum { NODES, EDGES, ROUTE_POINTS, HAS_SHAPES, HAS_LENGTHS, GROUPS, LABELS, TRAITS };
  uint64_t header[] = {[NODES] = a->node_count,
                       [EDGES] = a->edge_count,
                       [ROUTE_POINTS] = a->route_starts ? a->route_starts[a->edge_count] : 0,
                       [HAS_SHAPES] = a->sizes != NULL,
                       [HAS_LENGTHS] = a->lengths != NULL,
                       [GROUPS] = a->diagram.group_count,
                       [LABELS] = a->diagram.label_count,
                       [TRAITS] = a->traits};
  TRY(lg_ranks_broadcast(group, header, sizeof header, 0, log));
  TRY(lg_ranks_agree(group, group->rank == 0 ? LEGIBLE_OK : lg_size_layout(a, header[NODES], header[EDGES]),
                     log));
  if (group->rank > 0) memset(a->ids, 0xFF, a->node_count * sizeof *a->ids); /* no node has an id */
  TRY(lg_ranks_broadcast(group, a->xy, 2 * a->node_count * sizeof *a->xy, 0, log));
  TRY(lg_ranks_broadcast(group, a->radii, a->node_count * sizeof *a->radii, 0, log));
  if (header[ROUTE_POINTS]) TRY(hand_out_routes(layout, group, header[ROUTE_POINTS]));
  if (header[HAS_SHAPES]) TRY(hand_out_shapes(layout, group));
  if (header[HAS_LENGTHS]) TRY(hand_out_lengths(layout, group));
  if (header[GROUPS] || header[LABELS]) TRY(hand_out_diagram(layout, group, header[GROUPS], header[LABELS]));
  a->traits = (unsigned)header[TRAITS];
  return lg_ranks_broadcast(group, a->ends, 2 * a->edge_count * sizeof *a->ends, 0, log);
}

legible_status legible_layout_broadcast(legible_layout *layout, MPI_Comm communicator) {
  if (!layout) return LEGIBLE_BAD_ARGUMENT;
  process_group group = {0};
  legible_status status = lg_ranks_join(&group, communicator, &layout->input.log);
  if (status == LEGIBLE_OK) status = hand_out(layout, &group);
  lg_ranks_leave(&group);
  if (status != LEGIBLE_OK) lg_empty_layout(&layout->arrays);
  layout->status = lg_conclude(&layout->input.log, status);
  return layout->status;
}
