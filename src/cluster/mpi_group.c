/* Reduces, broadcasts and gathers among the ranks of a process group, with MPI. */
#include "cluster/mpi_group.h"

#include "core/memory.h"

enum { LARGEST_MESSAGE = 1 << 20 }; /* MPI counts are ints; this size is small enough that tests cross it */

static legible_status checked(int code, const char *call, messages *log) {
  if (code == MPI_SUCCESS) return LEGIBLE_OK;
  char text[MPI_MAX_ERROR_STRING];
  int size;
  return FAILURE(log, LEGIBLE_MPI_ERROR, "%s failed: %s", call,
                 MPI_Error_string(code, text, &size) == MPI_SUCCESS ? text : "unknown error");
}

#define TRY_MPI(function, ...) TRY(checked(function(__VA_ARGS__), #function, log))

static MPI_Comm communicator_of(const process_group *group) {
  return MPI_Comm_f2c((MPI_Fint)group->link);
}

static legible_status reduce(const process_group *group, uint64_t *values, size_t count, reduction how,
                             messages *log) {
  for (size_t sent = 0; sent < count; sent += LARGEST_MESSAGE)
    TRY_MPI(MPI_Allreduce, MPI_IN_PLACE, values + sent, (int)MIN(count - sent, LARGEST_MESSAGE), MPI_UINT64_T,
            how == SUM ? MPI_SUM : MPI_MIN, communicator_of(group));
  return LEGIBLE_OK;
}

static legible_status broadcast(const process_group *group, void *bytes, size_t size, int root,
                                messages *log) {
  for (size_t sent = 0; sent < size; sent += LARGEST_MESSAGE)
    TRY_MPI(MPI_Bcast, (char *)bytes + sent, (int)MIN(size - sent, LARGEST_MESSAGE), MPI_BYTE, root,
            communicator_of(group));
  return LEGIBLE_OK;
}

static legible_status gather_typed(const process_group *group, void *items, MPI_Datatype *item,
                                   const int *counts, const int *begins, messages *log) {
  TRY_MPI(MPI_Type_commit, item);
  TRY_MPI(MPI_Allgatherv, MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, items, counts, begins, *item,
          communicator_of(group));
  return LEGIBLE_OK;
}

/* Counting in items keeps the counts within an int. */
static legible_status gather(const process_group *group, void *items, size_t item_size, const int *counts,
                             const int *begins, messages *log) {
  MPI_Datatype item;
  TRY_MPI(MPI_Type_contiguous, (int)item_size, MPI_BYTE, &item);
  const legible_status status = gather_typed(group, items, &item, counts, begins, log);
  TRY_MPI(MPI_Type_free, &item);
  return status;
}

/* MPI_Finalize has released the communicator if it came first, and nothing can be done if freeing fails. */
static void leave(process_group *group) {
  int finalized;
  if (MPI_Finalized(&finalized) != MPI_SUCCESS || finalized) return;
  MPI_Comm communicator = communicator_of(group);
  (void)MPI_Comm_free(&communicator);
}

static legible_status locate(MPI_Comm communicator, int *rank, int *peers, messages *log) {
  TRY_MPI(MPI_Comm_rank, communicator, rank);
  TRY_MPI(MPI_Comm_size, communicator, peers);
  --*peers;
  return LEGIBLE_OK;
}

legible_status lg_ranks_join(process_group *group, MPI_Comm communicator, messages *log) {
  static const group_transport over_mpi = {reduce, broadcast, gather, leave};
  int started, finalized;
  TRY_MPI(MPI_Initialized, &started);
  TRY_MPI(MPI_Finalized, &finalized);
  if (!started || finalized || communicator == MPI_COMM_NULL)
    return FAILURE(log, LEGIBLE_BAD_ARGUMENT, "MPI is not running, or the communicator is null");

  MPI_Comm own, machine;
  TRY_MPI(MPI_Comm_dup, communicator, &own);
  group->transport = &over_mpi;
  group->link = MPI_Comm_c2f(own);
  TRY_MPI(MPI_Comm_set_errhandler, own, MPI_ERRORS_RETURN);
  TRY(locate(own, &group->rank, &group->peers, log));
  TRY_MPI(MPI_Comm_split_type, own, MPI_COMM_TYPE_SHARED, group->rank, MPI_INFO_NULL, &machine);
  const legible_status status = locate(machine, &group->local_rank, &group->local_peers, log);
  TRY_MPI(MPI_Comm_free, &machine);
  return status;
}
