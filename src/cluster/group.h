/* Collective operations among the processes (MPI ranks) that share a job: every rank must make each call. A
 * zeroed group is a single process, which needs no MPI. A larger group reaches MPI only through its
 * transport. */
#pragma once

#include "core/exchange.h"
#include "core/totals.h"

typedef struct process_group process_group;

typedef enum { LEAST, SUM } reduction;

typedef struct {
  legible_status (*reduce)(const process_group *group, uint64_t *values, size_t count, reduction how,
                           messages *log);
  legible_status (*broadcast)(const process_group *group, void *bytes, size_t size, int root, messages *log);
  /* Each rank has one run of the items, and gets the others. */
  legible_status (*gather)(const process_group *group, void *items, size_t item_size, const int *counts,
                           const int *begins, messages *log);
  void (*leave)(process_group *group);
} group_transport;

struct process_group {
  const group_transport *transport;
  int64_t link;                /* the transport's handle */
  int rank, peers;             /* `peers` leaves this process out */
  int local_rank, local_peers; /* the same among those on this machine */
};

legible_status lg_ranks_reduce(const process_group *group, uint64_t *values, size_t count, reduction how,
                               messages *log);
legible_status lg_ranks_broadcast(const process_group *group, void *bytes, size_t size, int root,
                                  messages *log);

/* Adds up `sum`, the job's totals for each hop, and the words of its details. */
legible_status lg_ranks_add(const process_group *group, const job *j, totals *sum, messages *log);

/* Every rank returns the status, and gets the message, of the first rank that failed. */
legible_status lg_ranks_agree(const process_group *group, legible_status status, messages *log);

/* Every rank ends with the notes of all. */
legible_status lg_ranks_share_notes(const process_group *group, messages *log);

/* Lets the ranks exchange data during a computation. A rank that fails makes no further exchange. So each
 * exchange starts by checking that no rank has failed, and the computation must end with lg_end_exchange()
 * instead of lg_ranks_agree(). */
typedef struct {
  exchange peers;
  const process_group *group;
  arena *memory;
  messages *log;
  bool has_agreed_to_fail;
} rank_exchange;

/* NULL for a process alone. */
const exchange *lg_begin_exchange(rank_exchange *e, const process_group *group, arena *memory, messages *log);
legible_status lg_end_exchange(const rank_exchange *e, legible_status status);

void lg_ranks_leave(process_group *group);
