/* legible on several processes, for programs that already use MPI. Present only in builds with MPI.
 * The library makes MPI calls only from the thread that calls it, so MPI_THREAD_FUNNELED is enough. */
#ifndef LEGIBLE_LEGIBLE_MPI_H
#define LEGIBLE_LEGIBLE_MPI_H

#include <legible/legible.h>
#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Collective. From now on so are legible_score(), its two forms for batches, and legible_destroy(), which
 * must precede MPI_Finalize. Every rank sets the same graph and options and passes the same positions,
 * computes one share, and gets the whole score. If any rank fails, even in an earlier legible_set_graph() or
 * legible_set_radii(), every rank's legible_score() returns that failure and its message. Only after
 * LEGIBLE_MPI_ERROR may ranks disagree; abort then. The communicator is duplicated. MPI_COMM_NULL makes the
 * context work alone again. */
LEGIBLE_API legible_status legible_set_communicator(legible_context *context, MPI_Comm communicator);

/* Collective. Gives every rank all of rank 0's layout that a score needs: positions, ends, radii, routes,
 * shapes, groups, labels and traits. Ids, the texts of labels and the notes stay on rank 0. If rank 0's last
 * read failed, every rank returns that failure. */
LEGIBLE_API legible_status legible_layout_broadcast(legible_layout *layout, MPI_Comm communicator);

#ifdef __cplusplus
}
#endif

#endif
