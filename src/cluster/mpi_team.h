#pragma once

#include <mpi.h>

#include "cluster/team.h"

/* Collective. `t` is zeroed; whatever this returns, lg_team_leave() releases it. */
legible_status lg_team_join(team *t, MPI_Comm communicator, messages *log);
