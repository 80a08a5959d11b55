/* A program with communicators of its own. Four ranks split in two, and each pair scores its own layout. */
#include <legible/legible_mpi.h>
#include <stdio.h>

int main(int count, char **arguments) {
  int rank;
  MPI_Comm pair;
  MPI_Init(&count, &arguments);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_split(MPI_COMM_WORLD, rank / 2, rank, &pair);

  const uint32_t ends[] = {0, 1, 2, 3};
  double xy[] = {0, 0, 4, 4, 0, 4, rank < 2 ? 4 : 1, rank < 2 ? 0 : 3};
  legible_context *context = legible_create();
  legible_set_communicator(context, pair);
  legible_set_graph(context, 4, 2, ends);
  legible_score(context, xy);
  const long long crossings = legible_count(context, LEGIBLE_EDGE_CROSSINGS);
  const double ranks = legible_get(context, LEGIBLE_FACT_RANKS);

  xy[0] = rank;
  legible_score(context, xy);
  printf("%d: %lld on %.0f, then %s\n", rank, crossings, ranks, legible_error(context));
  legible_destroy(context);
  MPI_Comm_free(&pair);
  return MPI_Finalize();
}
