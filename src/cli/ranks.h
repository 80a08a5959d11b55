/* The processes (MPI ranks) that run one command. Unless a launcher started several, there is one process,
 * and it never calls MPI. */
#pragma once

#include "output/result.h"

typedef struct {
  int rank, count;
  int local_rank, local_count; /* on this machine */
  double start_seconds;
} ranks;

/* Starts MPI if `allowed` and there is a launcher. A failure is reported here, and gives false. */
bool join_ranks(ranks *r, bool allowed);

/* Every rank returns rank 0's status. */
int leave_ranks(const ranks *r, int status);

/* These are collective, and do nothing for a process alone. An error of MPI's own ends the whole job. */
bool all_ranks(const ranks *r, bool succeeded);
uint64_t of_rank_zero(const ranks *r, uint64_t value);
void share_bytes(const ranks *r, char *bytes, size_t size); /* rank 0's */
void share_context(const ranks *r, legible_context *context);
legible_status share_layout(const ranks *r, legible_layout *layout, legible_status read);
void abort_if_mpi_failed(const ranks *r, legible_status status, const char *message);

/* Each result is zero on all ranks but one. Rank 0 gets them all. */
void gather_results(const ranks *r, result *results, size_t count);
