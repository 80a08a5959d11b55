/* Lets a caller that matched edges to positions itself test that match, as the readers do. */
#include "core/matches.h"

static bool are_below(const uint32_t *rows, size_t count, size_t limit) {
  uint32_t greatest = 0;
  for (size_t i = 0; i < count; i++) greatest = rows[i] > greatest ? rows[i] : greatest;
  return count == 0 || greatest < limit;
}

legible_status legible_test_order(size_t node_count, const double *xy, size_t edge_count,
                                  const uint32_t *ends, legible_order order, const uint32_t *rows,
                                  double *ratio) {
  if (!ratio || (node_count && !xy) || (edge_count && !ends)) return LEGIBLE_BAD_ARGUMENT;
  if ((unsigned)order > LEGIBLE_ORDER_AS_TEXT || (order == LEGIBLE_ORDER_GIVEN && node_count && !rows))
    return LEGIBLE_BAD_ARGUMENT;
  if (!are_below(ends, 2 * edge_count, node_count)) return LEGIBLE_BAD_INPUT;
  const position_rows positions = {xy, 2, node_count};
  if (order != LEGIBLE_ORDER_GIVEN) return lg_weigh_order(positions, ends, edge_count, order, 0, ratio);

  if (!are_below(rows, node_count, node_count)) return LEGIBLE_BAD_INPUT;
  edge_sample usual;
  lg_sample_edges(ends, edge_count, &usual);
  edge_sample rival = usual;
  for (size_t i = 0; i < 2 * usual.count; i++) rival.ends[i] = rows[usual.ends[i]];
  *ratio = lg_weigh_rival(positions, &usual, &rival);
  return LEGIBLE_OK;
}
