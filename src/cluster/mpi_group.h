/* Makes a process group from an MPI communicator. */
#pragma once

#include <mpi.h>

#include "cluster/group.h"

/* Collective. `group` is zeroed; whatever this returns, lg_ranks_leave() releases it. */
legible_status lg_ranks_join(process_group *group, MPI_Comm communicator, messages *log);
