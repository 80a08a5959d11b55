/* The processes that share a job. A zeroed team is one process alone, which needs no MPI; so nothing but
 * mpi_team.c calls MPI, and a build without it lacks only that file. Every operation is collective. */
#pragma once

#include "core/error.h"
#include "core/totals.h"

typedef struct team team;

typedef enum { LEAST, SUM } reduction;

typedef struct {
  legible_status (*reduce)(const team *t, uint64_t *values, size_t count, reduction how, messages *log);
  legible_status (*broadcast)(const team *t, void *bytes, size_t size, int root, messages *log);
  void (*leave)(team *t);
} team_transport;

struct team {
  const team_transport *transport;
  int64_t link;              /* the transport's handle */
  int rank, peers;           /* `peers` leaves this process out */
  int node_rank, node_peers; /* the same among those on this machine */
};

legible_status lg_team_reduce(const team *t, uint64_t *values, size_t count, reduction how, messages *log);
legible_status lg_team_broadcast(const team *t, void *bytes, size_t size, int root, messages *log);
legible_status lg_team_add(const team *t, totals *sum, messages *log);

/* Every rank returns the status, and gets the message, of the first rank that failed. */
legible_status lg_team_agree(const team *t, legible_status status, messages *log);

void lg_team_leave(team *t);
