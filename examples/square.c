/* Scores a square with its diagonals, then moves a corner inside to undo the crossing. */
#include <legible/legible.h>
#include <stdio.h>

int main(void) {
  const uint32_t ends[] = {0, 1, 1, 2, 2, 3, 3, 0, 0, 2, 1, 3};
  double xy[] = {0, 0, 1, 0, 1, 1, 0, 1};

  legible_context *context = legible_create();
  if (!context) return 1;
  legible_status status = legible_set_graph(context, 4, 6, ends);
  for (int step = 0; step < 2 && status == LEGIBLE_OK; step++) {
    status = legible_score(context, xy);
    if (status == LEGIBLE_OK)
      printf("crossings: %lld\n", (long long)legible_count(context, LEGIBLE_EDGE_CROSSINGS));
    xy[4] = xy[5] = 0.3;
  }
  if (status != LEGIBLE_OK) fprintf(stderr, "%s\n", legible_error(context));
  legible_destroy(context);
  return status != LEGIBLE_OK;
}
